"""A growth rate, and the asymptotics and closed form of a generating function, as text or JSON."""

from typing import NamedTuple

from ..analysis.asymptotics import Asymptotics, leading_term
from ..analysis.closed_form import MAX_FACTOR_DEGREE, MAX_ORDER, ClosedForm
from ..model.function import RationalFunction
from ..model.problem import Problem
from .closed_forms import closed_form_text
from .dialects import TEXT
from .documents import Document, document, dumps, texts
from .formats import problem_lines, status_text, table


class Findings(NamedTuple):
    """All that `asymptotics` reports."""

    function: RationalFunction
    digits: int
    leading: Asymptotics
    closed_form: ClosedForm | None


def rate_document(problem: Problem, rate: str, digits: int) -> Document:
    return document("growth", problem, status="proved", digits=digits, rate=rate)


def render_rate(problem: Problem, rate: str, digits: int, style: str) -> str:
    if style == "json":
        return dumps(rate_document(problem, rate, digits))
    status = "proved (within one unit of the last place)"
    return table([*problem_lines(problem), ("Growth rate", rate), ("Status", status)])


def findings_document(findings: Findings) -> Document:
    function, digits, result, form = findings
    return document(
        "asymptotics",
        function.problem,
        status=result.status,
        digits=digits,
        rate=result.rate,
        minimal_polynomial=texts(result.minimal_polynomial),
        power=result.power,
        terms=[{"constant": c, "root": root} for c, root in result.terms],
        closed_form=closed_form_text(form),
    )


def render_findings(findings: Findings, style: str, full: bool) -> str:
    if style == "json":
        return dumps(findings_document(findings))
    function, _, result, form = findings
    polynomial = TEXT.polynomial(result.minimal_polynomial, "z")
    if len(polynomial) > 1000 and not full:
        polynomial = f"of degree {len(result.minimal_polynomial) - 1}; get it with --full or --format json"
    scale = "*".join(filter(None, [TEXT.monomial([("n", result.power)]), "rate^n"]))
    too_large = f"none: it needs factors of degree at most {MAX_FACTOR_DEGREE}, and order at most {MAX_ORDER}"
    return table(
        [
            *problem_lines(function.problem),
            ("Growth rate", result.rate),
            ("Its polynomial", polynomial),
            (
                "Leading term",
                f"u(n) = {leading_term(result)} + o({scale})" if result.terms else "u(n) is eventually 0",
            ),
            ("Closed form", closed_form_text(form) or too_large),
            ("Status", status_text(function)),
        ]
    )
