"""An explanation as text, LaTeX or JSON."""

from collections.abc import Iterator
from typing import Any

from flint import fmpz_poly

from ..analysis.explanation import Explanation, Exponents
from ..model.numbers import integer
from ..model.problem import Problem
from .dialects import LATEX, TEXT, Dialect
from .documents import document, dumps, texts
from .echo import definitions_latex, letters, product_latex, row_letter, sum_latex
from .equations import Equations, recurrence_text
from .formats import problem_lines, table
from .orders import order_fields, order_lines, order_theorem
from .typesetting import Latex, Markdown

EXPLAIN_FORMATS = ("text", "latex", "json")


def render_explanation(facts: Explanation, problem: Problem, style: str) -> str:
    """The style may also be markdown, which notebooks show."""
    if style in ("latex", "markdown"):
        return _typeset(Latex() if style == "latex" else Markdown(), facts, problem)
    return (_text if style == "text" else _json)(facts, problem)


def _coefficients(facts: Exponents) -> list[int]:
    return list(map(integer, facts.polynomial.coeffs()))


def _root_list(facts: Exponents) -> str:
    return (
        ", ".join(f"{root} ({count} times)" if count > 1 else root for root, count in facts.roots) or "none"
    )


def _notes(facts: Explanation) -> list[tuple[str, str]]:
    """Return plain sentences, with their labels."""
    lines, known = [], facts.exponents
    if known is not None:
        v, said = known.verdict, str if facts.is_window else lambda verdict: verdict.finding
        lines = [
            ("Unit circle", f"{v.outside} outside, {v.on_circle} on, {v.inside} inside"),
            ("Verdict", said(v)),
        ]
        if known.period > 1:
            lines.append(("Grouped", f"{known.period} factors at a time: {said(known.grouped)}"))
    if facts.sizes is None:
        return [
            *lines,
            (
                "System",
                facts.failure
                if facts.failure.startswith("no ")
                else f"none within the limits: {facts.failure}",
            ),
        ]
    sizes = "offsets {}, states {}, size after lumping {}, non-zero entries {}".format(*facts.sizes)
    proof = (
        []
        if known and known.verdict.finite and facts.is_window
        else [("", "this closure is finite, so the generating function is rational")]
    )
    return [*lines, ("System", sizes), *proof]


def _derivations(facts: Explanation, problem: Problem, dialect: Dialect) -> Iterator[tuple[str, list[str]]]:
    """Yield headings with their equations."""
    n, taken = row_letter(problem), letters(problem)
    for steps in facts.derivations:
        fibonacci = steps.polynomial == fmpz_poly([-1, -1, 1]) and "F" not in taken
        letter = "F" if fibonacci else next((c for c in "bBcCdDgGhHpPqQrRsSvVwW" if c not in taken), "b")
        lines = Equations(steps, dialect, letter, n)
        head = f"; the first exceeds u({n}) by its terms with k below 0" if steps.window.lead else ""
        yield f"The states, summed over all integers k{head}", lines.definitions()
        yield f"Their equations for {n} above {steps.level}, and their start", lines.equations()


def _text(facts: Explanation, problem: Problem) -> str:
    lines = problem_lines(problem)
    if known := facts.exponents:
        recurrence = recurrence_text(known.polynomial, "e", "i", TEXT)
        lines += [
            ("Recurrence", f"{recurrence}, for the differences of the exponents"),
            ("Polynomial", TEXT.polynomial(_coefficients(known), "z")),
            ("Roots", _root_list(known)),
        ]
    lines += _notes(facts)
    if facts.order:
        lines += [("Theorem", "the constants in the exponents drift"), *order_lines(facts.order, problem)]
    blocks = ["\n  ".join([f"{heading}:", *rest]) for heading, rest in _derivations(facts, problem, TEXT)]
    return "\n\n".join([table(lines), *blocks])


def _typeset(page: Markdown, facts: Explanation, problem: Problem) -> str:
    setting = map(page.math, [product_latex(problem), *definitions_latex(problem), sum_latex(problem)])
    blocks = [page.paragraph(f"Let {', '.join(setting)}.")]
    if known := facts.exponents:
        recurrence = page.math(recurrence_text(known.polynomial, "e", "i", LATEX))
        blocks.append(page.paragraph(f"The differences of the exponents satisfy {recurrence}."))
        blocks.append(page.paragraph(f"Roots: {page.escape(_root_list(known))}."))
    for label, text in _notes(facts):
        blocks.append(page.paragraph(page.escape(f"{label}: {text}." if label else f"Hence {text}.")))
    if facts.order:
        blocks.append(order_theorem(page, "Theorem.", facts.order, problem))
    for heading, equations in _derivations(facts, problem, LATEX):
        blocks += [page.paragraph(f"{heading}:"), *(page.paragraph(page.math(line)) for line in equations)]
    return (page.begin("A generalized Stern array") + "".join(blocks) + page.end()).rstrip()


def _json(facts: Explanation, problem: Problem) -> str:
    found: dict[str, Any] = dict.fromkeys(
        ["polynomial", "roots", "outside", "on_circle", "inside", "verdict", "period"]
    )
    if known := facts.exponents:
        roots = [{"value": root, "multiplicity": count} for root, count in known.roots]
        values = texts(_coefficients(known)), roots, *known.verdict, known.verdict.kind, known.period
        found = dict(zip(found, values, strict=True))
    content = document(
        "explanation",
        problem,
        **found,
        system=None if facts.sizes is None else facts.sizes._asdict(),
        limit=facts.failure or None,
        order_of_growth=facts.order and order_fields(facts.order),
        derivation=[line for _, equations in _derivations(facts, problem, TEXT) for line in equations],
    )
    return dumps(content)
