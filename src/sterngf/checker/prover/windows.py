"""A window: a polynomial in entries at constant distances from k, all of whose terms have one degree r.

Its track has r offsets b, like a product. It stands for the polynomial with each term a(k + s_1) ... a(k + s_r)
replaced by the mean of a(k + b_1 + s_1) ... a(k + b_r + s_r) over the orders of the s. That is symmetric and
linear in the r copies, so a step treats it as a product with wider copies. The s enter only in row N.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .products import Product
from .rows import Box, Entry, Frame, plus, support
from .sequences import Seq, gathered, require
from .states import Combination


@dataclass(frozen=True)
class Window(Product):
    terms: tuple[tuple[Any, tuple[tuple[int, ...], ...]], ...]  # a coefficient, and the r distances
    reach: tuple[tuple[int, int], ...]  # the least and the greatest distance on each axis

    @staticmethod
    def of(given: Any, frame: Frame) -> "Window":
        terms = tuple((c, tuple(sorted(map(tuple, distances)))) for c, distances in given)
        axes, degrees = list(zip(*(s for _, t in terms for s in t), strict=True)), {len(t) for _, t in terms}
        is_whole = all(type(s) is int for axis in axes for s in axis)
        require(is_whole and len(degrees) == 1, "the data are malformed: see the window")
        origin = frame.place([0] * len(axes)), 0
        return Window(((origin, min(degrees)),), terms, tuple((min(axis), max(axis)) for axis in axes))

    def support(self, entry: Entry, row: Box) -> Box:
        ends = zip(support(entry, row), self.reach, strict=True)
        return tuple((a - a.constant(most), b - a.constant(least)) for (a, b), (least, most) in ends)

    def mapped(self, change: Callable[[Seq], Seq]) -> Combination:
        """Once the offsets are numbers, the distances are dealt to them, in all different ways."""
        if change is not Seq.first:
            return super().mapped(change)
        result = []
        for c, distances in self.terms:
            ways: dict[Any, int] = {((), distances): 1}
            for offset, component in (entry for entry, power in self.powers for _ in range(power)):
                at = {s: (plus(s, offset), component) for s in distances}
                ways = gathered(
                    ((tuple(sorted((*dealt, at[left[j]]))), left[:j] + left[j + 1 :]), count)
                    for (dealt, left), count in ways.items()
                    for j in map(left.index, set(left))
                )
            share = Fraction(c, sum(ways.values()))
            for (dealt, _), count in ways.items():
                powers = gathered(
                    ((tuple(Seq((b,), (1,)) for b in k), component), 1) for k, component in dealt
                )
                result.append((Product(tuple(powers.items())), share * count))
        return gathered(result)
