"""The track for a product of r entries: the reference is a choice for one of them, and r - 1 others go with it.

A state is the sorted tuple of the offsets of those others. For the squares in Stern's array the states are (0,),
(2^n,) and (-2^n,). At the end, the offsets must be the shifts of the entries, in any order.

>>> from sterngf.model.examples import STERN
>>> from sterngf.resources import Resources
>>> from sterngf.systems.questions.transitions import symbolic_transition
>>> transition, _ = symbolic_transition([term.exponent for term in STERN.terms], [0], Resources())
>>> transition.coefficients = STERN.coefficients
>>> [len(edges) for edges in Copies([(0,)]).step((0,), transition)]  # for each choice of the reference
[2, 3, 2]
"""

from bisect import bisect
from collections import Counter
from collections.abc import Sequence

from ...model.ring import Scalar
from ...model.sparse import gather
from ...model.tree import Place
from ..start import arrangements
from .track import Edges, State, Track
from .transitions import Transition


class Copies(Track):
    def __init__(self, goal: Sequence[Place]) -> None:
        self.goal = sorted(goal)
        self.roots = [((0,) * len(goal), 1)]
        self.orders = arrangements(Counter(goal).values())  # each counts the sum once

    def step(self, state: State, transition: Transition) -> Edges:
        terms, edges = len(transition.positions), []
        for ref in range(terms):
            partial: dict[tuple[int, ...], Scalar] = {(): 1}
            for offset in state:
                moves = transition.moves[(begin := (offset * terms + ref) * terms) : begin + terms]
                partial = gather(
                    ((*done[: bisect(done, target)], target, *done[bisect(done, target) :]), weight * c)
                    for target, c in zip(moves, transition.coefficients, strict=True)
                    if target >= 0 and c
                    for done, weight in partial.items()
                    if all(transition.meet(other, target) for other in set(done))
                )
            edges.append(list(partial.items()))
        return edges

    def arrived(self, state: State, last: Transition) -> bool:
        return sorted(last.offsets[offset] for offset in state) == self.goal
