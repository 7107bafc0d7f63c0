"""The cost of a question that is put together from simpler ones, each of which goes by the same method."""

from collections.abc import Callable, Sequence

from ..model.polynomial import Value
from .estimator import Estimator
from .plan import Plan, Request, TermsPlan


class ByPieces(Estimator):
    """`combine` gets the first n, and the exact terms of each piece from there on."""

    def __init__(
        self, pieces: Sequence[Estimator], combine: Callable[[int, list[list[Value]]], list[Value]]
    ) -> None:
        super().__init__(pieces[0].product, max(piece.degree for piece in pieces), pieces[0].resources)
        self.pieces, self.combine = pieces, combine

    def plan(self, request: Request) -> TermsPlan:
        plans = [piece.plan(request._replace(modulus=None)) for piece in self.pieces]

        def run() -> list[Value]:
            return self.combine(request.first, [plan.run() for plan in plans])

        choices = "; ".join(plan.choices for plan in plans)
        return Plan(plans[0].method, choices, sum(plan.seconds for plan in plans), run)
