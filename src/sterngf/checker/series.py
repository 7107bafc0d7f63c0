"""The first coefficients of a power series around products, straight from its text.

>>> from sterngf.checker.trees import parse
>>> expanded(parse("(1 - prod(i=1,oo,1 - x^i))/x"), {}, 5, Budget(1e6))
{0: 1, 1: 1, 4: -1}
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from itertools import count
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from .rows import Budget, Sparse, gathered, largest_hint, last_fall
from .trees import Beyond, Tree, calls, evaluate, integer, letters

_SPARE = 32  # terms
_IDLE = 64  # factors in a row that are 1, after which a product is taken to end


class _Cut(NamedTuple):
    """x^shift times a series, of which so many terms are known. It starts with a number other than 0, or is 0."""

    shift: int
    series: fmpq_poly
    known: int

    @staticmethod
    def of(shift: int, series: fmpq_poly, known: int) -> "_Cut":
        series = series.truncate(max(0, known))
        zeros = 0 if series[0] else next((j for j in range(series.length()) if series[j]), known)
        return _Cut(shift + zeros, series.right_shift(max(0, zeros)), known - zeros)


def expanded(tree: Tree, names: Mapping[str, Any], length: int, budget: Budget) -> Sparse:
    budget.spend(length)
    whole = _Expansion(length + _SPARE, budget).of(tree, names)
    if whole.shift + whole.known < length or (whole.series and whole.shift < 0):
        raise Beyond("too many first terms of the series cancel")
    terms = enumerate(whole.series.coeffs(), whole.shift)
    return gathered((e, Fraction(int(c.p), int(c.q))) for e, c in terms if e < length)


class _Expansion:
    def __init__(self, length: int, budget: Budget) -> None:
        self.length, self.budget = length, budget
        self.one = _Cut(0, fmpq_poly([1]), length)

    def of(self, tree: Tree, names: Mapping[str, Any]) -> _Cut:
        self.budget.spend(10)
        if tree == "x":
            return self.one._replace(shift=1)
        if "x" not in letters(tree) and not calls(tree, "prod", "^"):
            return self._constant(Fraction(evaluate(tree, names)))
        match tree:
            case ("-", part):
                operand = self.of(part, names)
                return operand._replace(series=-operand.series)
            case ("+" | "*" as sign, *parts):
                return reduce(
                    self._plus if sign == "+" else self._times, (self.of(part, names) for part in parts)
                )
            case ("^", base, power):
                return self._raised(self.of(base, names), Fraction(evaluate(power, names)))
            case ("prod", ("=", "i", first), last, factor):
                return self._product(factor, names, integer(evaluate(first, names)), last)
        return self._constant(Fraction(evaluate(tree, names)))

    def _constant(self, value: Fraction) -> _Cut:
        return _Cut.of(0, fmpq_poly([value.numerator], value.denominator), self.length)

    def _plus(self, a: _Cut, b: _Cut) -> _Cut:
        a, b = sorted((a, b), key=lambda cut: cut.shift)
        known = min(a.known, b.shift - a.shift + b.known)
        self.budget.spend(known / 100)
        return _Cut.of(a.shift, a.series + b.series.left_shift(min(max(0, known), b.shift - a.shift)), known)

    def _times(self, a: _Cut, b: _Cut) -> _Cut:
        known = min(a.known, b.known)
        self.budget.spend(min(a.series.length(), b.series.length(), known) / 2 + known / 100)
        return _Cut(a.shift + b.shift, a.series.mul_low(b.series, known) if known else fmpq_poly(), known)

    def _raised(self, base: _Cut, power: Fraction) -> _Cut:
        """Uses Miller's recurrence: g = f^p has f g' = p f' g."""
        if not power:
            return self.one
        if not base.series:
            if power < 0 or power.denominator > 1:
                raise Beyond("the series divides by 0, as far as it is known")
            return base._replace(shift=base.shift * power.numerator)
        first, exponent = base.series[0], fmpq(power.numerator, power.denominator)
        root = (
            fmpq(abs(first.p).root(power.denominator), first.q.root(power.denominator))
            if first != 1
            else first
        )
        root = -root if first < 0 else root
        if first != 1 and root**power.denominator != first:
            raise Beyond("a root is not rational")
        result = [root**power.numerator if first != 1 else first]
        if base.series.length() > 1:
            inner, stride = base.series.deflation()
            terms = [(j, c) for j, c in enumerate(inner.coeffs()) if j and c]
            self.budget.spend(base.known / stride * (2 + len(terms)))
            for n in range(1, (base.known - 1) // stride + 1):
                total = sum(
                    (((exponent + 1) * j - n) * c * result[n - j] for j, c in terms if j <= n), fmpq()
                )
                result.append(total / (n * first))
            return _Cut(integer(base.shift * power), _spread(result, stride), base.known)
        return _Cut(integer(base.shift * power), fmpq_poly(result), base.known)

    def _product(self, factor: Tree, names: Mapping[str, Any], first: int, last: Tree) -> _Cut:
        """Where an infinite one ends is a search, and no proof."""
        hint = max(
            2 * largest_hint(factor), first + last_fall(factor, names, first, ["x"]) if last == "oo" else 0
        )
        indices = count(first) if last == "oo" else range(first, integer(evaluate(last, names)) + 1)
        whole, idle = self.one, 0
        for i in indices:
            expanded_factor = self.of(factor, {**names, "i": i})
            idle = idle + 1 if (expanded_factor.shift, expanded_factor.series) == (0, self.one.series) else 0
            if last == "oo" and idle > max(_IDLE, self.length // 8) and i > hint:
                break
            whole = self._times(whole, expanded_factor)
        return whole


def _spread(coefficients: list[fmpq], stride: int) -> fmpq_poly:
    series = fmpq_poly(coefficients)
    return fmpq_poly(series.numer().inflate(stride), series.denom())
