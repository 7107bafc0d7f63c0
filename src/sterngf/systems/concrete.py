"""The automaton's recursion on plain integers, which gives sums over a row without expanding it.

A tuple of shifts such as (-3, 0) stands for sum_k a(k-3) a(k). Take the factor 1 + x^2 off the row: each copy
keeps its shift or lowers it by 2, so the sum becomes (-3, 0) + (-5, 0) + (-1, 0) + (-3, 0) for the shorter row. A
tuple is dropped when it is wider than the factors that remain. The widest factors go first, the prefactor among
them, so few tuples are alive at a time.

>>> list(move_one((-3, 0), 0, moves_of({0: 1, 2: 1}), reach=9))  # the first copy has chosen
[((-5, 0), 1), ((-3, 0), 1)]
"""

from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice
from typing import TypeAlias

from ..model.product import Regular
from ..model.ring import Scalar
from ..model.sequence import Constants
from ..model.sparse import Sparse, span
from ..model.window import Window
from ..resources import Resources
from ..runtime.budget import Budget, Exhausted
from ..runtime.limits import require_memory
from ..runtime.reporting import report

Shifts: TypeAlias = tuple[int, ...]  # ascending, and ending in 0
Moves: TypeAlias = Sequence[tuple[int, Scalar]]

_EDGE_BYTES, _SHIFT_BYTES = 250, 12
_STATES_PER_REPORT = 1024


def moves_of(factor: Sparse) -> Moves:
    return sorted((-exponent, c) for exponent, c in factor.items())


def move_one(state: Shifts, moved: int, moves: Moves, reach: int) -> Iterator[tuple[Shifts, Scalar]]:
    """The next shift takes its term of the factor.

    Shifts move one at a time, so that equal partial results can merge.
    """
    done, shift, rest = state[:moved], state[moved], state[moved + 1 :]
    floor = moves[0][0] - reach  # the last shift goes to moves[0] or above
    low, high = (max(floor, done[-1] - reach), done[0] + reach) if done else (floor, None)
    for move, c in moves:
        place = shift + move
        if place >= low and (high is None or place <= high):
            at = bisect(done, place)
            key = (*done[:at], place, *done[at:], *rest)
            yield (key if rest else tuple([value - key[-1] for value in key])), c


class Matches:
    """This finds, for a tuple of shifts, the weight of the choices of terms that take it to the window's places, in
    any order.

    Rows that share their narrowest factors share what is known about those. In 1 + x^(3^i - 10^9) the first
    factors are all about as wide, but modulo the constant 10^9 they are not; so widths are also taken modulo that.
    """

    def __init__(
        self, product: Regular, window: Window, level: int, budget: Budget, resources: Resources
    ) -> None:
        self.window, self.budget, self.resources = window, budget, resources
        self.factors = [product.sparse_prefactor, *islice(product.shifted_factors(), level)]
        self.constants = parts = Constants.of(product.differences) or Constants(1, 1, [0])
        self.spans = list(map(span, self.factors))
        self.residual = [span(dict.fromkeys(map(self._residue, factor))) for factor in self.factors]
        widths = [
            residual if width * parts.scale < 2 * parts.stride * parts.spread else width * parts.scale
            for width, residual in zip(self.spans, self.residual, strict=True)
        ]
        self.order = sorted(range(level + 1), key=widths.__getitem__)
        self.rows: dict[tuple[int, int], int] = {}  # (a partial row, one more factor) -> a partial row
        self.known: list[dict[Shifts, Scalar]] = [{}]
        self.goal = tuple(sorted(-shift for shift, power in window.powers for _ in range(power)))
        self.held = 0

    def _residue(self, exponent: int) -> int:
        scale, stride, _ = self.constants
        return (scale * exponent + stride // 2) % stride - stride // 2

    def weights(self, count: int, states: Sequence[Shifts]) -> list[Scalar]:
        """Return the weights of these states for the product of the first `count` factors."""
        chosen = [j for j in self.order if j < count]
        if not all(self.factors[j] for j in chosen):
            return [0] * len(states)
        rows = list(accumulate(chosen, self._extended, initial=0))
        reaches = list(accumulate((self.spans[j] for j in chosen), initial=self.window.width))
        margin = self.constants.scale * self.window.width
        residual = list(accumulate((self.residual[j] for j in chosen), initial=margin))
        layers, wanted, depth = [], set(states), len(chosen)
        while (wanted := wanted - self.known[rows[depth]].keys()) and depth:
            depth -= 1
            moves = moves_of(self.factors[chosen[depth]])
            for moved in range(self.window.r):
                layers.append(self._layer(wanted, moved, moves, reaches[depth]))
                wanted = {key for edges in layers[-1].values() for key, _ in edges}
            if 2 * residual[depth] + 1 < self.constants.stride:
                apart = (
                    state for state in wanted if max(abs(self._residue(s)) for s in state) > residual[depth]
                )
                self.known[rows[depth]].update(dict.fromkeys(apart, 0))
        self.known[0].update((state, int(state == self.goal)) for state in wanted)
        for row_below, row in zip(rows[depth:], rows[depth + 1 :], strict=False):
            values = self.known[row_below]
            for _ in range(self.window.r):
                layer = layers.pop()
                self.held -= sum(map(len, layer.values()))
                values = {state: sum(c * values[key] for key, c in edges) for state, edges in layer.items()}
            self.known[row].update(values)
            self.held += len(values)
        return [self.known[rows[-1]][state] for state in states]

    def _extended(self, row: int, factor: int) -> int:
        if (row, factor) not in self.rows:
            self.rows[row, factor] = len(self.known)
            self.known.append({})
        return self.rows[row, factor]

    def _layer(
        self, states: Iterable[Shifts], moved: int, moves: Moves, reach: int
    ) -> dict[Shifts, list[tuple[Shifts, Scalar]]]:
        layer, each = {}, _EDGE_BYTES + self.window.r * (_SHIFT_BYTES + reach.bit_length() // 8)
        for number, state in enumerate(states):
            layer[state] = list(move_one(state, moved, moves, reach))
            self.budget.spend(len(moves))
            self.held += len(layer[state])
            if number > self.resources.limit:
                raise Exhausted
            if number % _STATES_PER_REPORT == 0:
                require_memory(self.resources, self.held * each, "the start values")
                report(self.resources, "start values")
        return layer
