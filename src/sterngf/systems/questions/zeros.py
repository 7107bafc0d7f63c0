"""What the summand adds up to if every entry is 0. The automata add what the true entries change.

For count(a(k) mod 3 = 0) this is the length of the row. In general it is a sum of powers of k over stretches between
the bounds and over residue classes, which Bernoulli's polynomials give without a loop.

>>> from sterngf import Array
>>> Array("1 + x^(2^i)").term("sum(k, 0 <= k < 10^30, k mod 2 = 1)", 0, method="offsets") == 10**60 // 4
True
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import pairwise, product
from math import lcm, prod
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from ...errors import InputError
from ...model.quantities import parameters_in
from ...model.ring import Ring
from ...model.sequence import CFinite
from ...model.tree import Place, Quantity, Setting, quantity
from ...wording import Joint
from ..basis import dot
from .parts import Bound, Part, Unsupported

_MOST_CLASSES = 100_000


class InfiniteSum(InputError):
    @staticmethod
    def found() -> "InfiniteSum":
        return InfiniteSum(
            "this sum runs over all integers k, and is infinite: the summand is not 0 where the entries are 0",
            "Add bounds such as 0 <= k < 2^n or a condition such as a(k) != 0, or use count(...)",
            Joint.SENTENCE,
        )


class Cut(NamedTuple):
    """A bound's truth may change where k reaches top / bottom."""

    top: CFinite
    bottom: int


def _cuts(bound: Bound, slope: int) -> list[Cut]:
    """Find where slope * k + offset passes 0; for an equation, also where it passes 1."""
    leasts = (0, 1) if bound.equal else (0,)
    if slope > 0:
        return [Cut(CFinite.constant(least) - bound.offset, slope) for least in leasts]
    return [Cut(bound.offset + CFinite.constant(1 - least), -slope) for least in leasts]


class Zeros:
    def __init__(self, parts: Sequence[Part], ring: Ring) -> None:
        self.parts, self.ring = parts, ring
        self.modulus = lcm(*(part.needs.modulus for part in parts))
        self.dimension = len(parts[0].powers)
        self.bounds = {bound for part in parts for bound in part.bounds}
        if self.modulus**self.dimension > _MOST_CLASSES:
            raise Unsupported(
                f"the places with no entry fall into more than {_MOST_CLASSES:,} residue classes"
            )
        self.cuts: list[list[Cut]] = [[] for _ in range(self.dimension)]
        for bound in self.bounds:
            axes = [axis for axis, c in enumerate(bound.direction) if c]
            if len(axes) > 1:
                raise Unsupported("a bound ties two indices together, and places without an entry count")
            for axis in axes:
                self.cuts[axis] += _cuts(bound, bound.direction[axis])

    def _functions(self, m: int) -> list[Callable[[Place], Quantity]]:
        setting = Setting(len, lambda sequence: quantity(sequence.at(m)), parameters_in(self.ring))
        return [cache(part.value(setting)) for part in self.parts]

    @cached_property
    def _constant_functions(self) -> list[Callable[[Place], Quantity]]:
        """Return the parts' functions, or none if they depend on m. They depend on k only through its residue."""
        atoms = (atom for part in self.parts for term in part.terms for atom in term)
        return [] if any(atom.has("sequence") for atom in atoms) else self._functions(0)

    def value(self, m: int) -> Quantity:
        ends = [sorted({-(-int(top.at(m)) // bottom) for top, bottom in cuts}) for cuts in self.cuts]
        functions, total = self._constant_functions or self._functions(m), fmpq(0)
        for cell in product(*(pairwise([None, *points, None]) for points in ends)):
            corner = [low if low is not None else (high or 0) - 1 for low, high in cell]
            excess = {bound: dot(bound.direction, corner) + bound.offset.at(m) for bound in self.bounds}
            present = [
                (part, function)
                for part, function in zip(self.parts, functions, strict=True)
                if all(excess[bound] == 0 if bound.equal else excess[bound] >= 0 for bound in part.bounds)
            ]
            classes = [_classes(low, high, self.modulus) for low, high in cell]
            for residue in product(*classes) if present else ():
                coefficients: dict[Place, Quantity] = {}
                for part, function in present:
                    weight = function(tuple([k % self.modulus for k in residue])) * int(part.weight.at(m))
                    coefficients[part.powers] = coefficients.get(part.powers, 0) + weight
                for powers, c in coefficients.items():
                    total += c and c * prod(map(self._power_sum, cell, residue, powers))
        return total

    def _power_sum(self, stretch: tuple[int | None, int | None], first: int, power: int) -> Quantity:
        """Add up first^power, (first + modulus)^power, ... within the stretch."""
        if stretch[0] is None or stretch[1] is None:
            raise InfiniteSum.found()
        count = -((first - stretch[1]) // self.modulus)
        if not power:
            return count
        polynomial, begin = fmpq_poly.bernoulli_poly(power + 1), fmpq(first, self.modulus)
        return fmpq(polynomial(begin + count) - polynomial(begin)) * self.modulus**power / (power + 1)


def _classes(low: int | None, high: int | None, modulus: int) -> range:
    """Return the first member of each residue class in the stretch."""
    if low is None:
        return range((high or 0) - modulus, high or 0)
    return range(low, low + modulus if high is None else min(high, low + modulus))
