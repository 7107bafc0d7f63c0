"""The cost of a question that is put together from simpler ones, each of which goes by the same method."""

from collections.abc import Callable, Sequence

from ..model.polynomial import Value
from ..model.product import Product
from .estimator import Estimator
from .plan import Plan, Request, TermsPlan


class ByCombination(Estimator[Product]):
    """`combine` gets the first n, and the exact terms of each operand from there on."""

    def __init__(
        self, operands: Sequence[Estimator[Product]], combine: Callable[[int, list[list[Value]]], list[Value]]
    ) -> None:
        super().__init__(
            operands[0].product, max(operand.degree for operand in operands), operands[0].resources
        )
        self.operands, self.combine = operands, combine

    def plan(self, request: Request) -> TermsPlan:
        plans = [operand.plan(request._replace(modulus=None)) for operand in self.operands]

        def run() -> list[Value]:
            return self.combine(request.first, [plan.run() for plan in plans])

        choices = "; ".join(plan.choices for plan in plans)
        return Plan(plans[0].method, choices, sum(plan.seconds for plan in plans), run)
