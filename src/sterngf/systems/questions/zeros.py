"""What the summand adds up to if every entry is 0. The machines add what the true entries change.

For count(a(k) mod 3 = 0) this is the length of the row. In general it is a sum of powers of k over stretches between
the bounds and over residue classes, which Bernoulli's polynomials give without a loop.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from math import lcm, prod

from flint import fmpq, fmpq_poly, fmpz_poly

from ...errors import InputError
from ...model.quantities import cleared, parameters_in
from ...model.ring import Ring
from ...model.sequence import CFinite, common_polynomial
from ...model.system import LinearSystem
from ...model.tree import Place, Quantity, Setting, quantity
from ...resources import Resources
from ...runtime.reporting import report
from ...sequences.eventually import ordered_from, proposed_order
from ...sequences.periods import grouped_polynomial
from ..basis import dot
from .automaton import Built
from .parts import Part, Unsupported
from .places import products_of

_MOST_CLASSES = 100_000
_ONE = CFinite.constant(1)


class InfiniteSum(InputError):
    def __str__(self) -> str:
        return (
            "this sum runs over all integers k, and is infinite: the summand is not 0 where the entries are 0. Add "
            "bounds such as 0 <= k < 2^n or a condition such as a(k) != 0, or use count(...)"
        )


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
        # On each axis, the answer can change where k reaches one of these numerators over its denominator.
        self.cuts: list[list[tuple[CFinite, int]]] = [[] for _ in range(self.dimension)]
        for direction, offset, equal in self.bounds:
            if sum(map(bool, direction)) > 1:
                raise Unsupported("a bound ties two indices together, and places without an entry count")
            for axis, c in enumerate(direction):
                for least in [0, 1][: 1 + equal] if c else ():
                    top = CFinite.constant(least) - offset if c > 0 else offset + CFinite.constant(1 - least)
                    self.cuts[axis].append((top, abs(c)))

    def value(self, m: int) -> Quantity:
        setting = Setting(len, lambda sequence: quantity(sequence.at(m)), parameters_in(self.ring))
        ends = [sorted({-(-int(top.at(m)) // bottom) for top, bottom in cuts}) for cuts in self.cuts]
        functions, total = [part.value(setting) for part in self.parts], fmpq(0)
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
                    weight = function(residue) * int(part.weight.at(m))
                    coefficients[part.powers] = coefficients.get(part.powers, 0) + weight
                for powers, c in coefficients.items():
                    total += c and c * prod(map(self._power_sum, cell, residue, powers))
        return total

    def _power_sum(self, stretch: tuple[int | None, int | None], first: int, power: int) -> Quantity:
        """Of first^power, (first + modulus)^power, ... within the stretch."""
        if stretch[0] is None or stretch[1] is None:
            raise InfiniteSum
        count, polynomial = -((first - stretch[1]) // self.modulus), fmpq_poly.bernoulli_poly(power + 1)
        begin = fmpq(first, self.modulus)
        return fmpq(polynomial(begin + count) - polynomial(begin)) * self.modulus**power / (power + 1)

    def system(self, resources: Resources) -> Built:
        """Once the cuts keep their order, the value on a residue class of m is a polynomial in them and the weights."""
        cuts = [cut for own in self.cuts for cut in own]
        settled = []
        for own in self.cuts:
            ascending = proposed_order(top.scaled(Fraction(1, bottom)) for top, bottom in own)
            settled.append(ordered_from(ascending, strictly=False))
        settled += [bound.settled_from() for bound in self.bounds if not any(bound.direction)]
        residual = [top for top, _ in cuts] + [s for part in self.parts for s in part.needs.sequences]
        before, period = _cycle(
            residual, self.modulus * lcm(*(bottom for _, bottom in cuts)), resources.limit
        )
        degree = max(sum(part.powers) for part in self.parts) + self.dimension
        growth, weights = (
            common_polynomial([_ONE, *(top for top, _ in cuts)]),
            common_polynomial(p.weight for p in self.parts),
        )
        polynomial = grouped_polynomial(reduce(products_of, [growth] * degree, weights), period).inflate(
            period
        )
        recurrence = fmpz_poly(polynomial).left_shift(max([before, *settled])).coeffs()
        if (size := len(recurrence) - 1) > resources.limit:
            raise Unsupported(f"the places without an entry need more than {resources.limit:,} states")
        values = []
        for m in range(size):
            report(resources, "places without an entry", m / size)
            values.append(self.value(m))
        entries = [(j, j + 1, 1) for j in range(size - 1)] + [
            (size - 1, j, -int(c)) for j, c in enumerate(recurrence[:-1])
        ]
        start, divisor = cleared(values, self.ring)
        return Built(LinearSystem.of(entries, start, [1] + [0] * (size - 1), self.ring), divisor, 0, 0)


def _classes(low: int | None, high: int | None, modulus: int) -> range:
    """The first member of each residue class in the stretch."""
    if low is None:
        return range((high or 0) - modulus, high or 0)
    return range(low, low + modulus if high is None else min(high, low + modulus))


def _cycle(sequences: Sequence[CFinite], modulus: int, limit: int) -> tuple[int, int]:
    """A level from which the sequences are periodic modulo the number, and their period."""
    seen: dict[object, int] = {}
    windows = tuple(tuple(int(value) % modulus for value in s.initial) for s in sequences if s.order)
    recurrences = [tuple(map(int, s.recurrence)) for s in sequences if s.order]
    while windows not in seen:
        if len(seen) > limit:
            raise Unsupported(f"the bounds have a period above {limit:,} modulo {modulus}")
        seen[windows] = len(seen)
        windows = tuple((*w[1:], dot(w, r) % modulus) for w, r in zip(windows, recurrences, strict=True))
    return seen[windows], len(seen) - seen[windows]
