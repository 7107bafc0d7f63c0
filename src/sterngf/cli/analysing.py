"""The commands that say how u(n) grows."""

from typing import Annotated

from .declarations import Option
from .options import Limits, Output, Product, Question

Digits = Annotated[int, Option("Certified digits.", "N", within=(1, 10_000))]


def asymptotics(
    product: Product,
    limits: Limits,
    output: Output,
    question: Question,
    digits: Digits = 20,
) -> None:
    """The growth rate, its minimal polynomial, the leading term, and a closed form if there is a small one.

    For the squares and exponents such as 2^i + 1, the order of growth L^n n^(-delta).

    Formats: text, json.
    """
    from ..analysis.asymptotics import asymptotics as leading
    from ..analysis.closed_form import closed_form
    from ..output.rates import Findings, render_findings
    from .prechecks import first_terms, require_numbers

    output.check(("text", "json"))
    limits.note_unused("asymptotics", "max_seconds")
    with limits.resources() as resources:
        study = product.study(resources)
        alpha = question.about(study)
        require_numbers(first_terms(study, alpha) if study.parameters else (), "asymptotics")
        inquiry = study.inquiry(alpha)
        if order := inquiry.planner.order_of_growth(digits):
            from ..output.orders import render_order

            output.write(render_order(order, inquiry.problem, output.style))
            return
        function = inquiry.gf()
    findings = Findings(function, digits, leading(function, digits), closed_form(function))
    output.write(render_findings(findings, output.style, output.whole))


def growth(
    product: Product,
    limits: Limits,
    output: Output,
    question: Question,
    digits: Digits = 12,
) -> None:
    """The growth rate alone. It reaches far larger systems than gf and asymptotics.

    Formats: text, json.
    """
    from ..output.rates import render_rate
    from .prechecks import first_terms, require_numbers

    output.check(("text", "json"))
    limits.note_unused("growth", "max_seconds")
    with limits.resources() as resources:
        study = product.study(resources)
        alpha = question.about(study)
        require_numbers(first_terms(study, alpha) if study.parameters else (), "growth")
        result = study.inquiry(alpha).growth(digits)
    output.write(render_rate(result.problem, result.rate, digits, output.style))
