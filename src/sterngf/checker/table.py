"""The factors of a product as concrete polynomials, and its rows.

A polynomial is a dictionary from exponents to coefficients that are not 0. The exponents of several variables are
packed into one integer, as digits to a huge base.

>>> stern = Rows({"factor": "1 + x^(2^i) + x^(2^(i+1))", "prefactor": "1", "start": 0, "seq": []}, None)
>>> stern.factors(3, Budget(999))[3], sorted(stern.row(2, Budget(999)).items())
({0: 1, 4: 1, 8: 1}, [(0, 1), (1, 1), (2, 2), (3, 1), (4, 2), (5, 1), (6, 1)])
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, reduce
from itertools import count
from operator import le
from secrets import randbits
from typing import Any, TypeAlias

from .named import functions
from .syntax import Beyond, Exact, Tree, evaluate, integer, letters, parse, raised, reduced

Sparse: TypeAlias = dict[int, Exact]

_DIGIT_BITS = 4096
SCANNED = 500  # levels at which the exponents are looked at for crossings
_IDLE = 64
_SCANNED_FACTORS, _SCAN_STEPS = 1500, 150_000
_PERIOD = 12  # exponents that change places with a period that divides this have settled


class Budget:
    """Counts steps, so that the checker takes seconds, and goes equally far on every machine."""

    def __init__(self, steps: float) -> None:
        self.left = steps

    def spend(self, steps: float) -> None:
        self.left -= steps
        if self.left < 0:
            raise Beyond("it would take too long")


def gathered(terms: Iterable[tuple[int, Exact]], modulus: int | None = None) -> Sparse:
    sums: Sparse = {}
    for exponent, c in terms:
        sums[exponent] = sums.get(exponent, 0) + c
    return {exponent: residue for exponent, c in sums.items() if (residue := reduced(c, modulus))}


def times(a: Sparse, b: Sparse, budget: Budget, modulus: int | None = None) -> Sparse:
    budget.spend(len(a) * len(b))
    return gathered(((e + f, c * d) for e, c in a.items() for f, d in b.items()), modulus)


def span(polynomial: Sparse) -> int:
    return max(polynomial, default=0) - min(polynomial, default=0)


def packed(place: Iterable[int]) -> int:
    return reduce(lambda high, low: (high << _DIGIT_BITS) + low, place)


def unpacked(exponent: int, dimension: int) -> tuple[int, ...]:
    if dimension == 1:
        return (exponent,)
    high = (exponent + (1 << _DIGIT_BITS - 1)) >> _DIGIT_BITS
    if (low := exponent - (high << _DIGIT_BITS)).bit_length() > _DIGIT_BITS - 64:
        raise Beyond("an exponent is too large")
    return (*unpacked(high, dimension - 1), low)


def fraction(
    tree: Tree, names: Mapping[str, Any], variables: Sequence[str], budget: Budget
) -> tuple[Sparse, Sparse]:
    """A numerator and a denominator in the variables."""
    if tree in variables:
        return {packed(int(tree == variable) for variable in variables): 1}, {0: 1}
    if letters(tree).isdisjoint(variables):
        return gathered([(0, evaluate(tree, names))]), {0: 1}
    top, bottom = fraction(tree[1], names, variables, budget)
    if tree[0] == "-":
        return {e: -c for e, c in top.items()}, bottom
    if tree[0] == "^":
        exponent = integer(evaluate(tree[2], names))
        sides = (top, bottom) if exponent >= 0 else (bottom, top)
        return _power(sides[0], abs(exponent), budget), _power(sides[1], abs(exponent), budget)
    for part in tree[2:]:
        above, below = fraction(part, names, variables, budget)
        if tree[0] == "*":
            top = times(top, above, budget)
        elif below == bottom:
            top.update({e: top.get(e, 0) + c for e, c in above.items()})
            continue
        else:
            top = gathered([*times(top, below, budget).items(), *times(above, bottom, budget).items()])
        bottom = times(bottom, below, budget)
    return gathered(top.items()), bottom


def _power(base: Sparse, exponent: int, budget: Budget) -> Sparse:
    if len(base) == 1:
        return {e * exponent: raised(c, exponent) for e, c in base.items()}
    result: Sparse = {0: 1}
    for _ in range(exponent):
        budget.spend(1)
        result = times(result, base, budget)
    return result


def _divided(
    top: Sparse, bottom: Sparse, budget: Budget, wanted: Callable[[int], bool] = lambda _: True
) -> Sparse:
    """Long division. It must leave no remainder, unless only some exponents of a series are `wanted`."""
    if not bottom:
        raise Beyond("a factor divides by 0")
    lowest, quotient = min(bottom), {}
    if len(bottom) == 1:
        return gathered((e - lowest, Fraction(c) / bottom[lowest]) for e, c in top.items())
    while top := {e: c for e, c in top.items() if wanted(e - lowest)}:
        budget.spend(len(top) + len(bottom))
        e, c = min(top) - lowest, reduced(Fraction(top[min(top)]) / bottom[lowest], None)
        quotient[e] = c
        top = gathered([*top.items(), *((e + f, -c * d) for f, d in bottom.items())])
    return quotient


class Rows:
    """The array of a saved problem, with a random value for each parameter, modulo `modulus` if there is one."""

    def __init__(self, problem: Mapping[str, Any], modulus: int | None) -> None:
        self.modulus, self.start = modulus, problem["start"]
        self.tree, before = parse(problem["factor"]), parse(problem["prefactor"])
        self.variables, self.infinite = problem.get("vars") or ["x"], problem.get("infinite", False)
        self.dimension = len(self.variables)
        self.point = {
            name: randbits(60) for name in (letters(self.tree) | letters(before)) - {"i", *self.variables}
        }
        self.names = functions(problem["seq"]) | self.point
        self.prefactor = self._polynomial(before, 0, Budget(3e6))
        self._factors: list[Sparse] = []
        self._latest = 0, self.prefactor

    def _polynomial(self, tree: Tree, level: int, budget: Budget) -> Sparse:
        budget.spend(50)
        names = self.names | {"i": self.start + level}
        return gathered(
            _divided(*fraction(tree, names, self.variables, budget), budget=budget).items(), self.modulus
        )

    def factors(self, n: int, budget: Budget) -> list[Sparse]:
        """All that row n is the product of."""
        budget.spend(n)
        while len(self._factors) < n:
            self._factors.append(self._polynomial(self.tree, len(self._factors), budget))
        return [self.prefactor, *self._factors[:n]]

    def row(self, n: int, budget: Budget) -> Sparse:
        level, row = self._latest if self._latest[0] <= n else (0, self.prefactor)
        for factor in self.factors(n, budget)[level + 1 :]:
            row = times(row, factor, budget, self.modulus)
        self._latest = n, row
        return row

    @cached_property
    def _scanned(self) -> list[set[int]]:
        """For the first factors of an infinite product, exponents one of which each term but 1 reaches."""
        found, budget = [], Budget(_SCAN_STEPS)
        with suppress(Beyond):
            for i in range(self.start, self.start + _SCANNED_FACTORS):
                budget.spend(50)
                top, bottom = fraction(self.tree, self.names | {"i": i}, self.variables, budget)
                excess = gathered([*top.items(), *((e, -c) for e, c in bottom.items())])
                found.append({e - min(bottom, default=0) for e in excess})
        return found

    def reaching(self, highest: Sequence[int], budget: Budget) -> list[Sparse]:
        """An infinite product's factors, cut at these exponents.

        They are taken to end where many in a row are 1, after the last of the scanned ones that is not.
        """

        def wanted(exponent: int) -> bool:
            return all(map(le, unpacked(exponent, self.dimension), highest))

        factors, idle, last = [self.prefactor], 0, 0
        with suppress(Beyond):
            for level, exponents in enumerate(self._scanned):
                last = level if any(map(wanted, exponents)) else last
        for level in count():
            budget.spend(50)
            top, bottom = fraction(self.tree, self.names | {"i": self.start + level}, self.variables, budget)
            factor = {e: c for e, c in _divided(top, bottom, budget, wanted).items() if wanted(e)}
            if (idle := idle + 1 if factor == {0: 1} else 0) > _IDLE and level > last:
                break
            factors += [] if idle else [factor]
        return factors

    def series(self, highest: Sequence[int], budget: Budget) -> Sparse:
        row: Sparse = {0: 1}
        for factor in reversed(self.reaching(highest, budget)):
            terms = times(row, factor, budget).items()
            row = {e: c for e, c in terms if all(map(le, unpacked(e, self.dimension), highest))}
        return row

    def spans(self, polynomial: Sparse) -> list[int]:
        """On each axis."""
        places = [unpacked(exponent, self.dimension) for exponent in polynomial or [0]]
        return [max(axis) - min(axis) for axis in zip(*places, strict=True)]

    def last_crossing(self, width: int) -> int:
        """The last level at which exponents change places or shrink, or first outgrow the prefactor and `width`."""
        factors = self.factors(SCANNED + _PERIOD, Budget(2e5))[1:]
        orders = [[(e > 0, c) for e, c in sorted(factor.items())] for factor in factors]
        crossings = [
            level
            for level in range(SCANNED)
            if orders[level] != orders[level + _PERIOD]
            or span(factors[level]) > span(factors[level + _PERIOD])
        ]
        wide = (level for level in range(SCANNED) if span(factors[level]) > span(self.prefactor) + width)
        return max([*crossings, next(wide, 0)])
