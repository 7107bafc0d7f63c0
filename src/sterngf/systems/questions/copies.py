"""The track for a product of r entries: the reference is a choice for one of them, and r - 1 others go with it.

A state is the sorted tuple of the offsets of those others. For the squares in Stern's array the states are (0,),
(2^n,) and (-2^n,). At the end, the offsets must be the shifts of the entries, in any order.
"""

from bisect import bisect
from collections import Counter
from collections.abc import Sequence

from ...model.ring import Scalar
from ...model.sparse import gather
from ...model.tree import Place
from ..start import arrangements
from .track import Edges, State, Track
from .transitions import Stage


class Copies(Track):
    def __init__(self, goal: Sequence[Place]) -> None:
        self.goal = sorted(goal)
        self.roots = [((0,) * len(goal), 1)]
        self.orders = arrangements(Counter(goal).values())  # each counts the sum once

    def step(self, state: State, stage: Stage) -> Edges:
        terms, edges = len(stage.positions), []
        for ref in range(terms):
            partial: dict[tuple[int, ...], Scalar] = {(): 1}
            for offset in state:
                moves = stage.moves[(begin := (offset * terms + ref) * terms) : begin + terms]
                partial = gather(
                    ((*done[: bisect(done, target)], target, *done[bisect(done, target) :]), weight * c)
                    for target, c in zip(moves, stage.coefficients, strict=True)
                    if target >= 0 and c
                    for done, weight in partial.items()
                    if all(stage.meet(other, target) for other in set(done))
                )
            edges.append(list(partial.items()))
        return edges

    def arrived(self, state: State, last: Stage) -> bool:
        return sorted(last.offsets[offset] for offset in state) == self.goal
