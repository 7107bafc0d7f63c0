"""The commands that compute one result."""

import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

from ..errors import InputError, NoFormulaError, NotRationalError, Undefined
from ..notices import ONE_POLYNOMIAL
from . import note
from .declarations import Option, is_number_list, number
from .options import Factored, Limits, Method, Modulus, Output, Product, Question, Variable, is_file_name

if TYPE_CHECKING:
    from ..answers.inquiry import Inquiry
    from ..model.polynomial import Value
    from ..model.problem import Problem
    from ..results import GeneratingFunction

Level = Annotated[
    int | None, Option("The row's number, from 0. A product between numbers needs none.", "N", ("-n",))
]

_NOTED_SECONDS = 3


def _echoed(problem: "Problem") -> "Problem":
    """Show the problem on a terminal, since standard output has the bare numbers."""
    from ..output.formats import problem_lines, table

    if sys.stderr.isatty():
        print(table(problem_lines(problem)), file=sys.stderr)
    return problem


def _check_function_output(
    output: Output, var: str | None, parameters: Sequence[str] = (), formats: Sequence[str] = ()
) -> None:
    from ..output.formats import FORMATS
    from .prechecks import require_variable

    output.check(formats or FORMATS)
    require_variable(output.style, var, parameters)


def _note_cost_of_proof(inquiry: "Inquiry", function: "GeneratingFunction", data: Mapping[str, Any]) -> None:
    from ..checker.stating.guide import first_widths
    from ..model.polynomial import numbers_only
    from ..planning.proof_cost import proof_seconds
    from .progress import duration

    bits = max(c.numerator.bit_length() for c in numbers_only(function.denominator))
    if (
        seconds := proof_seconds(inquiry.planner.solution, function.order, bits, first_widths(data))
    ) > _NOTED_SECONDS:
        note(f"the program will run for roughly {duration(seconds)}")


def _write_not_rational(output: Output, inquiry: "Inquiry") -> None:
    from ..output.orders import render_order

    if order := inquiry.planner.not_rational:
        output.write(render_order(order, inquiry.problem, "json"))


def _note_unused_by(method: str, limits: Limits) -> None:
    unused = {"expansion": ("checkpoint", "scheduler", "limit"), "offsets": ("checkpoint", "scheduler")}
    limits.note_unused(f"--method {method}", *unused.get(method.lower(), ()))


def _write_list(output: Output, name: str, values: "Sequence[Value]", start: int = 0) -> None:
    from ..output.formats import OEIS_WIDTH, oeis_count
    from ..output.values import render_list

    text = render_list(name, values, output.style, start)
    if output.style == "oeis" and (count := oeis_count(values)) < len(values):
        note(
            f"the OEIS takes about {OEIS_WIDTH} characters, so {count} terms are given; --format bfile has all"
        )
    output.write(text)


def gf(
    product: Product,
    limits: Limits,
    output: Output,
    question: Question,
    var: Variable = None,
    factored: Factored = False,
) -> None:
    """The proved generating function of the sums u(n).

    Formats: text, json, latex, maple, mathematica, pari, sage, sympy, oeis, and proof: a short Python program
    that proves the result on its own.
    """
    from ..output.formats import FUNCTION_FORMATS
    from .prechecks import first_terms, require_printable

    with limits.resources() as resources:
        study = product.study(resources)
        alpha = question.about(study)
        _check_function_output(output, var, study.parameters, FUNCTION_FORMATS)
        inquiry = study.inquiry(alpha)
        limits.note_unused("a generating function, which has no time limit", "max_seconds")
        if output.style == "proof":
            from ..output.proof_program import stated

            if var or factored:
                note("--var and --factor have no effect on a proof")
            if inquiry.planner.not_rational:
                inquiry.gf()  # it says why there is nothing to prove
            statement, _ = stated(inquiry.problem)
        require_printable(output.style, study, lambda: first_terms(study, alpha))
        try:
            function = inquiry.gf()
        except NotRationalError:
            if output.style == "json":
                _write_not_rational(output, inquiry)
            raise
        if output.style == "proof":
            _note_cost_of_proof(inquiry, function, statement.data)
    output.write(function.format(output.style, var=var, factor=factored, full=output.whole))


def terms(
    product: Product,
    limits: Limits,
    output: Output,
    question: Question,
    count: Annotated[int | None, Option("How many. Default: 20.", "N")] = None,
    mod: Modulus = None,
    method: Method = "auto",
    offset: Annotated[
        int, Option("Begin with u(N), as an OEIS entry with this offset does.", "N", within=(0, 10**6))
    ] = 0,
    n: Annotated[int | None, Option("The last n: -n 8 is --count 9.", "N", ("-n",), within=(0, None))] = None,
) -> None:
    """The first terms, exactly, one a line.

    A max or a min over no k at all is shown as none.

    Formats: text, json, latex, maple, mathematica, pari, sage, sympy, oeis, bfile.
    """
    from ..model.brief import shortened
    from ..output.documents import dumps
    from ..output.values import LIST_FORMATS, render_with_gaps, terms_document
    from .prechecks import first_terms, require_listed, require_printable, with_offset_advice

    output.check(LIST_FORMATS)
    _note_unused_by(method, limits)
    if n is not None:
        if count is not None or n < offset:
            raise InputError("-n is the last n of the terms", "give it or --count, and no less than --offset")
        count = n + 1 - offset
        note(f"these are the terms up to u({n}). --count gives their number, and `sterngf term` one of them")
    if offset and output.style == "json":
        raise InputError(
            "a JSON file holds the terms from u(0) on", "drop --offset, or choose --format bfile"
        )
    with limits.resources() as resources:
        study = product.study(resources)
        alpha = question.about(study)
        inquiry = study.inquiry(alpha)
        problem = _echoed(inquiry.problem)
        if count is None:
            count = 1 if inquiry.is_constant else 20
        require_printable(output.style, study, lambda: first_terms(study, alpha, count, mod))
        try:
            values = inquiry.terms(count, mod, method, offset)
        except Undefined as error:
            raise with_offset_advice(error, study, alpha, offset) from None
    if question == Question():
        require_listed(study, values[offset:], lambda: first_terms(study, alpha)[offset:] if mod else [])
    if any(values[:offset]):
        note(f"--offset {offset} leaves out terms that are not 0")
    if output.style == "json":
        output.write(dumps(terms_document(problem, values, mod)))
    elif gaps := [n for n, value in enumerate(values[offset:], offset) if value is None]:
        text = render_with_gaps(values[offset:], output.style, offset)
        note(
            f"no k meets the conditions for n = {shortened(', '.join(map(str, gaps)), 60)}, so there is no term"
        )
        output.write(text)
    else:
        _write_list(output, "terms", values[offset:], offset)


def term(
    product: Product,
    limits: Limits,
    output: Output,
    question: Question,
    n: Level = None,
    mod: Modulus = None,
    method: Method = "auto",
) -> None:
    """One term u(n), exactly.

    Formats: text, json, latex, maple, mathematica, pari, sage, sympy, oeis, bfile.
    """
    from ..answers.inquiry import level_of
    from ..output.values import LIST_FORMATS, render_term
    from .prechecks import first_terms, require_listed, require_printable_at

    output.check(LIST_FORMATS)
    with limits.resources() as resources:
        study = product.study(resources)
        alpha = question.about(study)
        inquiry = study.inquiry(alpha)
        problem = _echoed(inquiry.problem)
        _note_unused_by(method, limits)
        if n is not None and inquiry.is_constant:
            note(ONE_POLYNOMIAL)
        n = level_of(n, inquiry.is_constant)
        require_printable_at(
            output.style, study, lambda quick, level: quick.inquiry(alpha).term(level, mod=mod), n
        )
        value = inquiry.term(n, mod=mod, method=method)
    if question == Question():
        require_listed(study, [value], lambda: first_terms(study, alpha))
    output.write(render_term(problem, n, value, mod, output.style))


def row(
    product: Product,
    limits: Limits,
    output: Output,
    n: Annotated[
        str | None, Option("The row's number, from 0, or a range such as 0..20.", "N", ("-n",))
    ] = None,
    mod: Modulus = None,
    alpha: Annotated[str | None, Option(None)] = None,  # accepted, so that only the command need be changed
    ask: Annotated[str | None, Option(None)] = None,
) -> None:
    """The coefficients a(n,k) of row n, one a line; for several variables, a grid.

    With a range, each row gets a line; as a b-file or for the OEIS, the triangle is read by rows.

    Formats: text, json, latex, maple, mathematica, pari, sage, sympy, oeis, bfile.
    """
    from ..model.product import is_fixed
    from ..output import values
    from ..output.documents import dumps
    from .prechecks import least_whole_entry, require_printable_at

    output.check(values.LIST_FORMATS)
    limits.note_unused("a row", "limit", "checkpoint", "scheduler")
    if alpha is not None or ask is not None:
        note("--alpha and --ask have no effect on a row; `sterngf term` answers a question")
    if n is not None and not all(end.strip() for end in n.split("..", 1)):
        raise InputError("-n needs a number, or both ends of a range, as in -n 0..20")
    ends = [None] if n is None else [int(number(end, "-n", int, None)) for end in n.split("..", 1)]
    with limits.resources() as resources:
        study = product.study(resources)
        problem = _echoed(study.problem)
        output.check(values.GRID_FORMATS if problem.vars else values.LIST_FORMATS)
        if n is not None and is_fixed(study.product):
            note(ONE_POLYNOMIAL)
        first, last = study.level(ends[0]), study.level(ends[-1])
        if first > last:
            raise InputError("the range of rows is empty", "put the lower number first")
        require_printable_at(output.style, study, partial(least_whole_entry, mod=mod), last)
        rows = study.rows(first, last, mod)
    entries, start = rows[0].entries, rows[0].start
    if len(ends) > 1 and output.style in ("oeis", "bfile"):
        _write_list(output, "rows", [entry for one_row in rows for entry in one_row.entries], first)
    elif len(ends) > 1:
        is_json = output.style == "json"
        output.write(
            dumps(values.rows_document(problem, first, rows, mod))
            if is_json
            else values.render_rows(first, rows, output.style)
        )
    elif output.style == "json":
        output.write(dumps(values.row_document(problem, first, entries, start, mod)))
    elif isinstance(start, tuple):
        output.write(values.render_grid(entries, start, output.style))
    else:
        _write_list(output, "row", entries, start)


def matrix(
    product: Product,
    limits: Limits,
    output: Output,
    question: Question,
    part: Annotated[str, Option("With --format mtx: matrix, start or output.", "NAME")] = "matrix",
) -> None:
    """The sparse linear system with u(n) = output . M^n . start, unsolved.

    Formats: text, json, mtx (Matrix Market).
    """
    from ..answers.study import Study
    from ..output.matrices import MATRIX_FORMATS, check_part, matrix_market_warnings
    from .prechecks import first_terms, require_numbers

    output.check(MATRIX_FORMATS)
    limits.note_unused("a matrix", "max_seconds", "checkpoint", "scheduler")
    part = check_part(part, output.style)
    with limits.resources() as resources:
        study = product.study(resources)
        alpha = question.about(study)
        if output.style == "mtx" and part == "matrix" and study.parameters:
            # A prefactor may stay out of the matrix.
            bare = Study.of_problem(replace(study.problem, prefactor="1"), resources)
            require_numbers(first_terms(bare, alpha), "a Matrix Market file")
        text = study.inquiry(alpha).system().format(output.style, part=part, full=output.whole)
    for warning in matrix_market_warnings(text) if output.style == "mtx" else ():
        note(warning)
    output.write(text)


def guess(
    product: Product,
    limits: Limits,
    output: Output,
    question: Question,
    count: Annotated[int | None, Option("How many terms. Default: as needed.", "N", within=(1, None))] = None,
    listed: Annotated[str | None, Option("Fit these terms, not an array's.", "LIST", ("--terms",))] = None,
    file: Annotated[str | None, Option("Fit a b-file or a list; - is standard input.", "FILE")] = None,
    method: Method = "auto",
    var: Variable = None,
    factored: Factored = False,
) -> None:
    """A rational function fitted to terms: a conjecture, unless they meet a proved bound.

    In place of FACTOR, a list such as 1,3,13,59,269,1227 or a file such as b000045.txt will do.

    Formats: text, json, latex, maple, mathematica, pari, sage, sympy, oeis.
    """
    from ..array import guess as fit
    from ..output.documents import document, dumps
    from ..parsing.files import read_text
    from ..parsing.lists import read_terms
    from .prechecks import first_terms, require_printable

    _check_function_output(output, var)
    if product.text is not None and listed is None and file is None:
        word = product.text.strip()
        if is_number_list(word):
            product, listed = product._replace(text=None), word
        elif word == "-" or is_file_name(word) or re.fullmatch(r".*\.[A-Za-z]{3,4}", word):
            product, file = product._replace(text=None), word
    if sum(source is not None for source in (product.text, listed, file)) != 1:
        raise InputError("give exactly one of FACTOR, --terms and --file")
    if product.text is None and (product != Product() or question != Question() or method != "auto"):
        raise InputError(
            "a list is fitted as it stands",
            "drop --alpha, --ask, --method and all other options that describe an array",
        )
    try:
        if product.text is not None:
            with limits.resources() as resources:
                study = product.study(resources)
                window = question.about(study)
                require_printable(output.style, study, lambda: first_terms(study, window))
                function = study.inquiry(window).guess(count, method=method)
        else:
            text = listed or "" if file is None else read_text(file)
            read = read_terms(text, "--terms" if file is None else file, count)
            note(f"read {read}")
            limits.note_unused("a list", *Limits._fields)
            function = fit(read.terms, read.offset)
    except NoFormulaError as error:
        if output.style == "json" and output.path is None:
            output.write(
                dumps(
                    document(
                        "no-formula", None, terms_used=error.terms_used, order_at_least=error.order_at_least
                    )
                )
            )
        raise
    output.write(function.format(output.style, var=var, factor=factored, full=output.whole))


def stanley(
    limits: Limits,
    output: Output,
    r: Annotated[int, Option("The power.", "R", ("-r",))],
    k: Annotated[
        int | None, Option("The order of the k-bonacci numbers. Default: symbolic.", "K", ("-k",))
    ] = None,
    t: Annotated[str | None, Option("A number for t. Default: symbolic.", "VALUE")] = None,
    var: Variable = None,
    factored: Factored = False,
) -> None:
    """Stanley's J_r^(k)(t,x): proved, for all k at once or for a given k.

    Formats: text, json, latex, maple, mathematica, pari, sage, sympy; with -k and --t also oeis.
    """
    from ..paper.stanley import stanley as compute
    from ..reading.constants import read_number

    _check_function_output(output, var, [name for name, value in (("t", t), ("k", k)) if value is None])
    if output.style == "oeis" and (k is None or t is None or not isinstance(read_number(t, "--t"), int)):
        raise InputError("the OEIS takes integers only", "give -k, and a whole number for --t")
    if k is None and factored:
        raise InputError("--factor needs a value for k", "add -k")
    with limits.resources() as resources:
        if k is None:
            text = compute(r, t=t, resources=resources).format(output.style, var=var, full=output.whole)
        else:
            text = compute(r, k, t=t, resources=resources).format(
                output.style, var=var, factor=factored, full=output.whole
            )
    output.write(text)
