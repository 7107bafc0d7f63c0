"""The commands that explain, collect, draw and check results."""

import os
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

from ..errors import InputError
from ..runtime.storage import require_writable, write_atomically
from ..wording import COMMAND
from . import note, write_output
from .declarations import Argument, Option
from .options import OUTPUT_FLAGS, Limits, Output, Product, Question, asked

if TYPE_CHECKING:
    from ..output.typesetting import Markdown


def explain(product: Product, limits: Limits, output: Output, question: Question) -> None:
    """The Pisot test, the sizes of the system and, for a small one, its derivation.

    Formats: text, latex, json.
    """
    from ..output.explanation import EXPLAIN_FORMATS

    output.check(EXPLAIN_FORMATS)
    limits.note_unused("explain", "max_seconds", "checkpoint", "scheduler")
    with limits.resources() as resources:
        study = product.study(resources)
        text = study.inquiry(question.about(study)).explain(output.style, COMMAND)
    output.write(text)


def book(
    product: Product,
    limits: Limits,
    powers: Annotated[
        int | None, Option("The sums of the powers 1, 2, ..., R.", "R", within=(1, 1000))
    ] = None,
    ones: Annotated[int | None, Option("Products of 1, 2, ..., R neighbours.", "R", within=(1, 1000))] = None,
    ask: Annotated[tuple[str, ...], Option("A question. Repeatable.", "TEXT")] = (),
    paper: Annotated[bool, Option("All the results of the paper's output files.")] = False,
    slow: Annotated[bool, Option("With --paper: also solve what it left as matrices.")] = False,
    style: Annotated[
        str | None, Option("markdown (the default), or latex (for .tex).", "NAME", ("--format",))
    ] = None,
    path: Annotated[str | None, Option("Keep the document here.", "FILE", OUTPUT_FLAGS)] = None,
) -> None:
    """A document of theorems, written result by result."""
    from ..output.typesetting import Latex, Markdown
    from ..paper import book as books

    given = (style or "").lower()
    style = given or ("latex" if (path or "").lower().endswith(".tex") else "markdown")
    if (path or "").lower().endswith(".json") and not given:
        raise InputError("a book is Markdown or LaTeX", "give -o a name that ends in .md or .tex")
    Output(style, path).check(("markdown", "latex"))
    if (
        not given
        and path
        and (ending := os.path.splitext(path)[1].lower()) not in ("", ".md", ".markdown", ".tex", ".txt")
    ):
        note(f"{path} gets Markdown, whatever its ending {ending} suggests; a book is Markdown or LaTeX")
    if (paper, bool(powers or ones or ask)) != (product.text is None, product.text is not None) or (
        slow and not paper
    ):
        raise InputError(
            "give FACTOR with --powers R, --ones R or --ask TEXT", "or give --paper, with --slow if you like"
        )
    if paper and product != Product():
        note("--paper has its own products, so the options that describe one are not used")
    page = Latex() if style == "latex" else Markdown()
    with limits.resources() as resources:
        if paper:
            body = books.paper_book(page, resources, slow)
        else:
            windows = [*books.powers(1, powers or 0), *books.ones(2 if powers else 1, ones or 0)]
            body = books.book(page, product.study(resources), [*windows, *map(asked, ask)])
        _stream(page, body, path)


def _stream(page: "Markdown", body: Iterable[str], path: str | None) -> None:
    """The document is complete, as far as it goes, however the work ends."""
    text = page.begin("Generating functions of generalized Stern arrays")
    if path is not None:
        for part in body:
            text += part
            write_atomically(path, (text + page.end()).encode())
        return
    write_output(text)
    try:
        for part in body:
            write_output(part)
    finally:
        write_output(page.end())


def plot(
    product: Product,
    limits: Limits,
    path: Annotated[str, Option("A .png, .svg or .pdf file.", "FILE", OUTPUT_FLAGS)],
    question: Question,
    kind: Annotated[str, Option("all, row, growth or roots.", "NAME")] = "all",
    n: Annotated[
        int | None,
        Option("The row; of an infinite product, 2^N coefficients. Default: what fits.", "N", ("-n",)),
    ] = None,
    count: Annotated[int | None, Option("The number of terms to draw. Default: 30.", "N")] = None,
    mod: Annotated[int | None, Option("Draw the entries modulo M, as a triangle of colours.", "M")] = None,
) -> None:
    """Draw a row, the growth of u(n), and the denominator's roots."""
    from ..answers.drawing import plot as draw
    from ..output.plots import ENDINGS, figure_data
    from .prechecks import first_terms, require_numbers

    if (ending := path.rpartition(".")[2].lower()) not in ENDINGS:
        raise InputError("the picture's name must end in .png, .svg or .pdf")
    require_writable(path)
    with limits.resources() as resources:
        study = product.study(resources)
        alpha = None if question == Question() else question.about(study)
        if study.parameters and kind.lower() != "row":
            require_numbers(
                first_terms(study, question.about(study), 30 if count is None else count),
                "a picture",
            )
        figure = draw(study, alpha, None, kind, n, count, mod)
    write_atomically(path, figure_data(figure, ending))


def maple(
    limits: Limits,
    call: Annotated[str, Argument("As in 'RS(1+x+x**2,1,2,[5],x,t);'.", "CALL")],
) -> None:
    """Run RS, RSe, RSmat, solve and latex as the paper writes them."""
    from ..maple.calls import run_calls

    with limits.resources() as resources:
        for text in run_calls(call, resources):
            write_output(text + "\n")


def verify(
    limits: Limits,
    path: Annotated[str, Argument("A result saved with --format json.", "FILE")],
    strict: Annotated[bool, Option("Exit with 3 if the result was only recomputed.")] = False,
) -> None:
    """Recheck a saved result from its problem alone. Exits with 1 if it is wrong.

    It prints the problem that it checked. The last line says how much is known: proved, checked or confirmed
    independently; or that it agrees for some n, or was only recomputed.
    """
    from ..output.formats import table
    from ..verification.recheck import judged

    with limits.resources() as resources:
        problem, checks, verdict = judged(path, resources)
    write_output(table(problem) + "\n" + "".join(f"- {check}\n" for check in checks) + f"{verdict}\n")
    if strict and not verdict.is_independent:
        sys.exit(3)
