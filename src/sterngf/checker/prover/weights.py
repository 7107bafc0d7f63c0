"""A weight: powers of the indices, times sequences.

Moving a state puts k + b(m) for k, and the binomial theorem applies. Each sequence is then written by those of its
rule whose first values are a single 1 and zeros. They have finitely many products of each degree.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from math import comb, prod
from typing import Any

from .rows import Expanded, Frame, Place
from .sequences import Seq, extend, gathered, require, shortest
from .states import Combination, Track


def by_units(sequences: Iterable[Seq]) -> Combination:
    """Multiply the sequences out."""
    products: dict[tuple[Seq, ...], Any] = {(): 1}
    for values, rule in sequences:
        units = {
            Seq(tuple(int(j == k) for k in range(len(rule))), rule): c for j, c in enumerate(values) if c
        }
        pairs = product(products.items(), units.items())
        products = gathered((tuple(sorted((*chosen, unit))), c * d) for (chosen, c), (unit, d) in pairs)
    return products


@dataclass(frozen=True)
class Weight(Track):
    powers: tuple[int, ...]
    sequences: tuple[Seq, ...]

    @staticmethod
    def of(given: Any, frame: Frame) -> "Weight":
        (powers, *names), period, sequences = given, frame.data["PERIOD"], []
        require(len(powers) == len(frame.data["AXES"]) and min(powers) >= 0, "a weight is malformed")
        for rule, first in (frame.data["WEIGHTS"][name] for name in names):
            require(len(rule) == len(first), "a weight is malformed")
            count = 2 * len(rule) if frame.rule else 1
            values = extend(list(first), rule, frame.n + period * count)[frame.n :: period][:count]
            ours = shortest(values) if frame.rule else (1,)
            sequences.append(Seq(tuple(values[: len(ours)]), ours))
        return Weight(tuple(powers), tuple(sequences))

    def moved(self, by: Place) -> Combination:
        result = []
        for kept in product(*(range(power + 1) for power in self.powers)):
            more = [b for b, power, j in zip(by, self.powers, kept, strict=True) for _ in range(power - j)]
            ways, products = prod(map(comb, self.powers, kept)), by_units([*self.sequences, *more])
            result += [(Weight(kept, units), ways * c) for units, c in products.items()]
        return gathered(result)

    def mapped(self, change: Callable[[Seq], Seq]) -> Combination:
        return {Weight(self.powers, units): c for units, c in by_units(map(change, self.sequences)).items()}

    def at(self, k: tuple[int, ...], row: Expanded) -> tuple[Any, Sequence[Any]]:
        return prod(map(pow, k, self.powers)) * prod(s.values[0] for s in self.sequences), ()
