"""An order of growth L^n n^(-delta), and what it says of recurrences: as a message, text, JSON or a theorem."""

from ..analysis.blurring import Order
from ..model.numbers import number_text
from ..model.problem import Problem
from .dialects import LATEX
from .documents import Document, document, dumps
from .echo import row_letter, sum_latex
from .formats import problem_lines, table
from .typesetting import Markdown

SOURCE = "docs/not-rational.md"
_STATUS = f"proved (the theorem in {SOURCE}, whose hypotheses were checked exactly)"


def _bounds(order: Order, n: str) -> str:
    bounds = f"u({n}) lies between two positive multiples of L^{n}"
    if not order.excludes_rational:
        return f"{bounds}, where L is about {order.rate}"
    exact = order.exact_exponent
    delta = f"about {order.exponent}" if exact is None else number_text(exact)
    return f"{bounds} * {n}^(-delta), where L is about {order.rate} and delta is {delta}"


def _consequence(order: Order) -> str:
    if order.excludes_polynomial_recurrence:
        return "the exponent is irrational, so u obeys no linear recurrence, not even with polynomial coefficients"
    if order.excludes_rational:
        return (
            "the exponent is a fraction, so u obeys no linear recurrence with constant coefficients; one with "
            "polynomial coefficients is not excluded"
        )
    return "this leaves open whether the generating function is rational"


def finding(order: Order, problem: Problem) -> str:
    """Return two sentences, without the last full stop."""
    consequence = _consequence(order)
    return (
        f"The constants in the exponents drift, so by the theorem in {SOURCE}, {_bounds(order, row_letter(problem))}. "
        f"{consequence[0].upper()}{consequence[1:]}"
    )


def order_fields(order: Order) -> Document:
    return {
        "status": "proved",
        "digits": order.digits,
        "rate": order.rate,
        "exponent": order.exponent,
        "polynomial_recurrence_excluded": order.excludes_polynomial_recurrence,
    }


def order_document(order: Order, problem: Problem) -> Document:
    return document(
        "not-rational" if order.excludes_rational else "order-of-growth", problem, **order_fields(order)
    )


def order_lines(order: Order, problem: Problem) -> list[tuple[str, str]]:
    ratio, square = number_text(order.base / order.total**2), number_text(order.base**2)
    formula = f"delta = log({ratio}*L)/log({square})"
    return [
        ("Growth rate", order.rate),
        ("Order of growth", _bounds(order, row_letter(problem))),
        ("Exponent", formula),
        ("Consequence", _consequence(order)),
        ("Status", _STATUS),
    ]


def render_order(order: Order, problem: Problem, style: str) -> str:
    if style == "json":
        return dumps(order_document(order, problem))
    return table([*problem_lines(problem), *order_lines(order, problem)])


def order_theorem(page: Markdown, label: str, order: Order, problem: Problem) -> str:
    n, ratio = row_letter(problem), LATEX.value(order.base / order.total**2)
    bounds = page.math(f"L^{n} {n}^{{-\\delta}}")
    rate = page.math(f"L \\approx {order.rate}")
    exponent = page.math(
        f"\\delta = \\frac{{1}}{{2}} \\log_{{{number_text(order.base)}}} ({ratio} \\cdot L) \\approx {order.exponent}"
    )
    return page.paragraph(
        f"{page.strong(label)} Let {page.math(sum_latex(problem))}. Then {page.math(f'u({n})')} lies between two "
        f"positive multiples of {bounds}, where {rate} is its growth rate without the constants in the exponents, and "
        f"{exponent}. Here {page.escape(_consequence(order))}."
    ) + page.paragraph(page.escape(f"Status: {_STATUS.replace(SOURCE, f'the manual of sterngf, {SOURCE}')}."))
