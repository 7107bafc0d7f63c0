"""The factors of a product as concrete polynomials, and its rows.

A polynomial is a dictionary from exponents to coefficients that are not 0. The exponents of several variables are
packed into one integer, as digits to a huge base.

>>> stern = Rows({"factor": "1 + x^(2^i) + x^(2^(i+1))", "prefactor": "1", "start": 0, "seq": []})
>>> stern.factors(3, Budget(999))[3], sorted(stern.row(2, Budget(999)).items())
({0: 1, 4: 1, 8: 1}, [(0, 1), (1, 1), (2, 2), (3, 1), (4, 2), (5, 1), (6, 1)])
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property, reduce
from heapq import heappop, heappush
from itertools import count
from math import comb, gcd
from operator import le
from secrets import randbits
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly, fmpz

from .definitions import functions
from .trees import Beyond, Exact, Tree, calls, evaluate, integer, letters, parse, raised, reduced, subtrees

Sparse: TypeAlias = dict[int, Exact]
Extent: TypeAlias = list[tuple[int, int]]  # the least and the greatest exponent on each axis; empty for 0

_DIGIT_BITS = 4096
_BITS_PER_STEP = 1000  # of a number that is added or multiplied
_IDLE = 64
_PERIOD = 120  # between sampled levels, so that short periods do not show
_SAMPLED_LEVEL, _SAMPLED_BITS = 10**12, 1000
_SCANNED_FACTORS, _SCAN_STEPS, _LARGEST_HINT = 1500, 100, 10_000  # the steps are for each factor


class Remainder(Beyond):
    pass


class Budget:
    """Counts steps, so that the checker takes seconds, and goes equally far on every machine."""

    def __init__(self, steps: float) -> None:
        self.left = steps

    def spend(self, steps: float) -> None:
        if steps > self.left:
            self.left = -1
            raise Beyond("it would take too long")
        self.left -= steps


def gathered(terms: Iterable[tuple[int, Exact]]) -> Sparse:
    sums: Sparse = {}
    for exponent, c in terms:
        sums[exponent] = sums.get(exponent, 0) + c
    return {exponent: reduced(c, None) for exponent, c in sums.items() if c}


def _bits(number: Exact) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def times(a: Sparse, b: Sparse, budget: Budget) -> Sparse:
    budget.spend(len(a) * len(b))
    return gathered((e + f, c * d) for e, c in a.items() for f, d in b.items())


def packed(place: Iterable[int]) -> int:
    return reduce(lambda high, low: (high << _DIGIT_BITS) + low, place)


def unpacked(exponent: int, dimension: int) -> tuple[int, ...]:
    digits = []
    for _ in range(dimension - 1):
        high = (exponent + (1 << _DIGIT_BITS - 1)) >> _DIGIT_BITS
        digits.append(exponent - (high << _DIGIT_BITS))
        if digits[-1].bit_length() > _DIGIT_BITS - 64:
            raise Beyond("an exponent is too large")
        exponent = high
    return (exponent, *reversed(digits))


def extent_of(polynomial: Sparse, dimension: int) -> Extent:
    places = [unpacked(exponent, dimension) for exponent in polynomial]
    return [(min(axis), max(axis)) for axis in zip(*places, strict=True)]


def fraction(
    tree: Tree, names: Mapping[str, Any], variables: Sequence[str], budget: Budget
) -> tuple[Sparse, Sparse]:
    """Return a numerator and a denominator in the variables."""
    if tree in variables:
        return {packed(int(tree == variable) for variable in variables): 1}, {0: 1}
    if letters(tree).isdisjoint(variables):
        return gathered([(0, evaluate(tree, names))]), {0: 1}
    top, bottom = fraction(tree[1], names, variables, budget)
    if tree[0] == "-":
        return {e: -c for e, c in top.items()}, bottom
    if tree[0] == "^":
        exponent = integer(evaluate(tree[2], names))
        if len(variables) > 1 and exponent.bit_length() > _DIGIT_BITS - 64:
            raise Beyond("an exponent is too large")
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
    if len(base) == 2:  # by the binomial theorem
        budget.spend(5 * exponent + exponent**2 // 100)
        (e, c), (f, d) = base.items()
        return {
            e * j + f * (exponent - j): comb(exponent, j) * c**j * d ** (exponent - j)
            for j in range(exponent + 1)
        }
    result: Sparse = {0: 1}
    for _ in range(exponent):
        budget.spend(1)
        result = times(result, base, budget)
    return result


def divided(
    top: Sparse, bottom: Sparse, budget: Budget, wanted: Callable[[int], bool] | None = None
) -> Sparse:
    """Does long division. It must leave no remainder, unless only some exponents of a series are `wanted`."""
    if not bottom:
        raise Beyond("a factor divides by 0")
    lowest, quotient = min(bottom), {}
    if len(bottom) == 1:
        return gathered((e - lowest, Fraction(c) / bottom[lowest]) for e, c in top.items())
    rest, waiting, highest = dict(top), sorted(top), max(top, default=0) - max(bottom)
    while waiting:
        place = heappop(waiting)
        if not rest[place] or (wanted and not wanted(place - lowest)):
            continue
        if not wanted and place - lowest > highest:
            raise Remainder("a division leaves a remainder")
        budget.spend(3 + len(bottom) + _bits(rest[place]) / _BITS_PER_STEP)
        c = quotient[place - lowest] = reduced(Fraction(rest[place]) / bottom[lowest], None)
        for e, d in bottom.items():
            if (target := place - lowest + e) not in rest:
                heappush(waiting, target)
            rest[target] = rest.get(target, 0) - c * d
    return quotient


def _reciprocal(bottom: Sparse, highest: int, budget: Budget) -> Iterator[Sparse]:
    """Yield polynomials whose product is 1/bottom up to x^highest, where bottom is 1 plus positive powers of x.

    1/B(y) = B(-y) / (B(y) B(-y)), and the new divisor has only even powers of y.
    """
    while len(bottom := {e: c for e, c in bottom.items() if e <= highest}) > 1:
        budget.spend(sum(map(_bits, bottom.values())))
        stride = gcd(*bottom)
        mirrored = {e: -c if e // stride % 2 else c for e, c in bottom.items()}
        yield mirrored
        bottom = times(bottom, mirrored, budget)


def largest_hint(tree: Tree) -> int:
    """An exponent such as 2^i*(i-40^2)^2 + 1 returns at one level only, which the numbers in it give away."""
    sizes = [0]
    for part in subtrees(tree):
        if not letters(part):
            with suppress(Beyond):
                sizes.append(abs(int(evaluate(part, {}))))
    return max(size for size in sizes if size < _LARGEST_HINT)


def _starts_late(tree: Tree, variables: Sequence[str]) -> bool:
    """Tells whether its powers may start ever later: it has a variable, and is no sum with a number among its terms."""
    if isinstance(tree, tuple) and tree[0] == "+":
        return all(_starts_late(part, variables) for part in tree[1:])
    return not letters(tree).isdisjoint(variables)


def last_fall(factor: Tree, names: Mapping[str, Any], start: int, variables: Sequence[str]) -> int:
    """Return the last of some ever farther levels at which an exponent in the factor is smaller than at the one
    before."""
    powers = (part for part in calls(factor, "^") if _starts_late(part[1], variables))
    last = 0
    for exponent in {part[2] for part in powers if "i" in letters(part[2])}:
        level, size = 0, 0
        with suppress(Beyond):
            while level < _SAMPLED_LEVEL and size.bit_length() < _SAMPLED_BITS:
                earlier, size = size, abs(int(evaluate(exponent, {**names, "i": start + level})))
                last = max(last, level) if size < earlier else last
                level += _PERIOD * (1 + level // (4 * _PERIOD))
    return last * 4 // 3


class Rows:
    """The array of a saved problem, with a random value for each parameter."""

    def __init__(self, problem: Mapping[str, Any], point: Mapping[str, int] | None = None) -> None:
        """`point` has the parameters' values, if they have been drawn."""
        self.start = problem["start"]
        self.whole = parse(problem["series"]) if problem.get("series") else None  # a series around products
        self.step, self.extra = 1, 0  # row n has step * n + extra factors, or none
        if problem.get("last"):
            at_zero, at_one = (integer(evaluate(parse(problem["last"]), {"n": n})) for n in (0, 1))
            self.step, self.extra = at_one - at_zero, at_zero - self.start + 1
        self.tree = parse(problem["factor"])
        self.prefactor_tree = before = parse(problem["prefactor"])
        self.variables, self.infinite = problem.get("vars") or ["x"], problem.get("infinite", False)
        self.dimension = len(self.variables)
        self.point = dict(point or {}) or {
            name: randbits(60) for name in (letters(self.tree) | letters(before)) - {"i", *self.variables}
        }
        self.names = functions(problem["seq"]) | self.point
        budget = Budget(3e6)
        self.is_power = "i" not in letters(self.tree) and not self.infinite
        self._before = fraction(before, self.names, self.variables, budget)
        try:
            self.prefactor, self._is_one_quotient = divided(*self._before, budget=budget), False
        except Remainder:
            self.prefactor, self._is_one_quotient = {0: 1}, True
        self.has_polynomial_prefactor = not self._is_one_quotient
        least = _IDLE if problem.get("row") else _SCANNED_FACTORS  # that scan is done anew for each n
        self._scanned_factors = max(least, 2 * largest_hint(self.tree))
        self._sides: list[tuple[Sparse, Sparse]] = []
        self._factors = [self.prefactor]
        self._extents: list[Extent] = []
        self._latest = 1, self.prefactor  # the product of so many, the prefactor among them

    def count(self, n: int) -> int:
        return max(0, self.step * n + self.extra)

    def sides(self, level: int, budget: Budget) -> tuple[Sparse, Sparse]:
        """Return a factor's numerator and denominator. The latter is 1 unless it has several terms."""
        while len(self._sides) <= level:
            budget.spend(50)
            names = self.names | {"i": self.start + len(self._sides)}
            top, bottom = fraction(self.tree, names, self.variables, budget)
            self._sides.append((top, bottom) if len(bottom) > 1 else (divided(top, bottom, budget), {0: 1}))
        return self._sides[level]

    def factors(self, n: int, budget: Budget) -> list[Sparse]:
        """Return all that row n is the product of. If some are no polynomials, it is the one quotient of them all."""
        count = self.count(n)
        budget.spend(count // 10)
        try:
            while len(self._factors) <= count and not self._is_one_quotient:
                self._factors.append(divided(*self.sides(len(self._factors) - 1, budget), budget=budget))
        except Remainder:
            self._is_one_quotient = True
        if not self._is_one_quotient:
            return self._factors[: count + 1]
        tops, bottoms = zip(self._before, *(self.sides(level, budget) for level in range(count)), strict=True)
        row = reduce(lambda a, b: times(a, b, budget), tops)
        return [reduce(lambda a, b: divided(a, b, budget), bottoms, row)]

    def row(self, n: int, budget: Budget) -> Sparse:
        factors = self.factors(n, budget)
        done, row = self._latest if self._latest[0] <= len(factors) and len(factors) > 1 else (1, factors[0])
        for factor in factors[done:]:
            row = times(row, factor, budget)
        self._latest = len(factors), row
        return row

    def extent(self, n: int, budget: Budget) -> Extent:
        """Return the extent of row n, without expanding it: the extreme terms of a product do not cancel."""

        def added(before: Extent, factor: Sparse, copies: int = 1) -> Extent:
            pairs = zip(before, extent_of(factor, self.dimension), strict=False)
            return [(a + copies * c, b + copies * d) for (a, b), (c, d) in pairs]

        origin, count = [(0, 0)] * self.dimension, self.count(n)
        if (
            self.is_power
            and count
            and len((sides := self.sides(0, budget))[1]) == 1
            and not self._is_one_quotient
        ):
            return added(added(origin, self.prefactor), sides[0], count)
        if count >= len(self._extents) or self._is_one_quotient:
            factors = self.factors(n, budget)
            if self._is_one_quotient:
                return added(origin, factors[0])
            for factor in factors[len(self._extents) :]:
                self._extents.append(added(self._extents[-1] if self._extents else origin, factor))
        return self._extents[count]

    def factors_modulo(self, n: int, modulus: int, budget: Budget) -> list[Sparse]:
        """Return factors with the row's residues, for a power f^n and a modulus p^e.

        With g = f^(p^(e-1)), g(x)^p and g(x^p) have the same residues.
        """
        if not self.is_power:
            raise Beyond("the row is no power")
        primes = fmpz(modulus).factor() if modulus.bit_length() < 100 else []
        if len(primes) != 1 or self._is_one_quotient:
            raise Beyond("the modulus is no prime power")
        prime, base = int(primes[0][0]), divided(*self.sides(0, budget), budget=budget)

        @cache
        def power(exponent: int) -> Sparse:
            if not exponent:
                return {0: 1}
            square = times(power(exponent // 2), power(exponent // 2), budget)
            terms = (times(square, base, budget) if exponent % 2 else square).items()
            return gathered((e, reduced(c, modulus)) for e, c in terms)

        rest, first = divmod(self.count(n), modulus // prime)
        factors, scale = [self.prefactor, power(first)], 1
        while rest:
            rest, digit = divmod(rest, prime)
            factors.append({e * scale: c for e, c in power(digit * modulus // prime).items()})
            scale *= prime
        return factors

    @cached_property
    def _scanned(self) -> list[set[int]]:
        """Lists, for the first factors of an infinite product, exponents one of which each term but 1 reaches."""
        found, budget = [], Budget(_SCAN_STEPS * self._scanned_factors)
        with suppress(Beyond):
            for level in range(self._scanned_factors):
                top, bottom = self.sides(level, budget)
                excess = gathered([*top.items(), *((e, -c) for e, c in bottom.items())])
                found.append({e - min(bottom) for e in excess})
        return found

    @cached_property
    def _last_fall(self) -> int:
        return last_fall(self.tree, self.names, self.start, self.variables)

    def reaching(self, highest: Sequence[int], budget: Budget, short: bool = False) -> list[Sparse]:
        """Return the factors of an infinite product that matter up to these exponents. A quotient is cut off there, or
        if the factors are to be `short`, written as a product itself.

        They are taken to end where many in a row are 1, after the last of the scanned ones that is not, and after
        all exponents are seen to have stopped falling. That is a search, and no proof.
        """
        if self.whole is not None:
            raise Beyond("the series is more than one product")

        def wanted(exponent: int) -> bool:
            return all(map(le, unpacked(exponent, self.dimension), highest))

        def cut(polynomial: Sparse) -> Sparse:
            return {e: c for e, c in polynomial.items() if wanted(e)}

        factors, idle, last = [self.prefactor], 0, self._last_fall
        budget.spend(2 * len(self._scanned))
        with suppress(Beyond):
            for level, exponents in enumerate(self._scanned):
                last = max(last, level) if any(map(wanted, exponents)) else last
        for level in count():
            budget.spend(5)
            top, bottom = self.sides(level, budget)
            if short and self.dimension == 1 and len(bottom) > 1 and min(bottom.items()) == (0, 1):
                pieces = [] if top == {0: 1} else [top]
                pieces += _reciprocal(bottom, highest[0], budget)
                is_idle = cut(top) == cut(bottom)
            else:
                pieces = [divided(top, bottom, budget, wanted) if len(bottom) > 1 else top]
                is_idle = cut(pieces[0]) == {0: 1}
            idle = idle + 1 if is_idle else 0
            if idle > _IDLE and level > last:
                break
            if not is_idle:
                factors += pieces
        return factors

    def series(self, highest: Sequence[int], budget: Budget) -> Sparse:
        row: Sparse = {0: 1}
        budget.spend(2 * (highest[0] + 1) if self.dimension == 1 else 0)
        factors = reversed(self.reaching(highest, budget))
        if self.dimension == 1:
            return _dense_product(factors, highest[0] + 1, budget)
        for factor in factors:
            terms = times(row, factor, budget).items()
            row = {e: c for e, c in terms if all(map(le, unpacked(e, self.dimension), highest))}
        return row


def _dense_product(factors: Iterable[Sparse], length: int, budget: Budget) -> Sparse:
    """Return the product's first coefficients. With f = 1 + x^low * g, only the product with g takes any work."""
    row = fmpq_poly([1])
    for factor in factors:
        excess = gathered([(0, -1), *((e, c) for e, c in factor.items() if e < length)])
        low = min(excess, default=0)
        bits = row.numer().height_bits() + max(map(_bits, excess.values()), default=0)
        multiplying = (length - low) / 5 if len(excess) > 1 else 0
        budget.spend((length / 50 + multiplying) * (1 + bits / _BITS_PER_STEP))
        rest = fmpq_poly([])
        for e, c in sorted(excess.items(), reverse=True):
            rest[e - low] = fmpq(c.numerator, c.denominator)
        row += row.mul_low(rest, length - low).left_shift(low)
    return gathered((e, Fraction(int(c.p), int(c.q))) for e, c in enumerate(row.coeffs()))
