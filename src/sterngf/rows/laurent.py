"""Truncated Laurent series over the rationals, which know how far they are right.

>>> product_of_powers([(Laurent({0: 1, 1: -1}), fmpq(-1, 2))], 3, Resources())
Laurent(terms={0: 1, 1: 1/2, 2: 3/8}, precision=3)
"""

from collections.abc import Iterable, Sequence
from math import inf
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from ..errors import InputError, Undefined
from ..model.sparse import gather, multiply
from ..resources import Resources
from .truncated import exponential, logarithmic_derivative

_SPARSE_PAIRS = 400  # a product with no more pairs of terms is taken exactly
_SPARSE_TERMS = 8  # the logarithm of a series with no more terms is taken term by term
_MOST_BITS = 1 << 26  # of a power of a number


class Unknown(Exception):
    """A series is 0 as far as it is known, and its first term is needed."""


class Laurent(NamedTuple):
    terms: dict[int, Any]  # by their exponents, all below the precision; none is 0
    precision: float = inf  # the terms from this exponent on are not known

    @property
    def lowest(self) -> Any:
        """No term has a lower exponent."""
        return min(self.terms, default=self.precision)

    def cut(self, precision: float) -> "Laurent":
        if precision >= self.precision:
            return self
        return Laurent({e: c for e, c in self.terms.items() if e < precision}, precision)

    def plus(self, other: "Laurent") -> "Laurent":
        whole = Laurent(gather([*self.terms.items(), *other.terms.items()]))
        return whole.cut(min(self.precision, other.precision))

    def times(self, other: "Laurent", length: int) -> "Laurent":
        """To `length` terms at least, if both are known that far."""
        precision = min(_added(self.precision, other.lowest), _added(other.precision, self.lowest))
        if min(len(self.terms), len(other.terms)) < 2 or len(self.terms) * len(other.terms) <= _SPARSE_PAIRS:
            return Laurent(multiply(self.terms, other.terms)).cut(precision)
        lowest = self.lowest + other.lowest
        length = int(min(length, _added(precision, -lowest)))
        return _from_dense(self.dense(length).mul_low(other.dense(length), length), lowest, length)

    def dense(self, length: int) -> fmpq_poly:
        """From its lowest term on."""
        lowest = self.lowest
        last = max(e for e in self.terms if e < lowest + length)
        return fmpq_poly([self.terms.get(e, 0) for e in range(lowest, last + 1)])


def _added(precision: Any, amount: Any) -> Any:
    """An integer may be too large for a float."""
    return inf if inf in (precision, amount) else precision + amount


def _from_dense(polynomial: fmpq_poly, lowest: int, length: int) -> Laurent:
    numbers = polynomial.numer().coeffs() if polynomial.denom() == 1 else polynomial.coeffs()
    return Laurent({e: c for e, c in enumerate(numbers, lowest) if c}, lowest + length)


def number_power(number: Any, power: fmpq) -> Any:
    """The real root, if it is rational."""
    if number == 1:
        return 1
    size, degree = fmpq(abs(number)), int(power.q)
    root = fmpq(size.p.root(degree), size.q.root(degree)) if degree <= size.height_bits() else fmpq(1)
    if root**degree != size or (number < 0 and degree % 2 == 0):
        raise Undefined(
            f"({number})^({power}) is not rational, and coefficients must be", "divide the series by it"
        )
    if root != 1 and root.height_bits() * abs(power.p) > _MOST_BITS:
        raise InputError(f"a power of a number has more than {_MOST_BITS:,} bits", "ask for fewer terms")
    return (-1 if number < 0 and power.p % 2 else 1) * (root ** int(power.p) if root != 1 else 1)


def product_of_powers(powers: Iterable[tuple[Laurent, fmpq]], length: int, resources: Resources) -> Laurent:
    """To `length` terms, or as many as are known of each base.

    Each base is its first term times a series that starts with 1. The logarithms of those are added up, and the product
    is got back from the sum. A long series with the power 1 or -1 is quicker multiplied in as it is.
    """
    lowest, first, is_exact = fmpq(0), fmpq(1), True
    is_known = True  # whether every base has a first term
    logarithm: list[Any] = []  # x f'/f
    rest: list[tuple[fmpq_poly, int]] = []
    for base, power in powers:
        if not power:
            continue
        if not base.terms:
            if base.precision < inf:
                if power < 0 or power.q > 1:
                    raise Unknown
                lowest, is_known = lowest + int(base.precision) * power, False
                continue
            if power < 0:
                raise Undefined("the series divides by 0", "change it, or raise the start of its product")
            first = fmpq(0)
            continue
        low, unit = base.lowest, base.terms[base.lowest]
        lowest, first = lowest + low * power, first * number_power(unit, power)
        length = int(min(length, _added(base.precision, -low)))
        is_exact &= len(base.terms) == 1 and base.precision == inf
        terms = {
            e - low: c if unit == 1 else c / fmpq(unit) for e, c in base.terms.items() if e - low < length
        }
        if len(terms) > _SPARSE_TERMS and power.q == 1 and abs(power) < 1 << 20:
            rest.append((Laurent(terms).dense(length), int(power)))
        elif len(terms) > 1:
            logarithm += [0] * (length - len(logarithm))
            weight = int(power) if power.q == 1 else power
            for e, c in _logarithm(terms, length):
                logarithm[e] += weight * c
    if lowest.q != 1:
        raise Undefined(
            f"the series would start with x^({lowest})", "take that power of x out, or raise it further"
        )
    if first and not is_known:
        return Laurent({}, int(lowest))
    if not first or is_exact:
        return Laurent({int(lowest): first} if first else {})
    row = fmpq_poly(exponential(logarithm[:length], resources) if any(logarithm) else [1])
    return _from_dense(_times_powers(row, rest, length) * first, int(lowest), length)


def _logarithm(terms: dict[int, Any], length: int) -> Iterable[tuple[int, Any]]:
    if len(terms) <= _SPARSE_TERMS:
        return logarithmic_derivative(terms, length)
    series = Laurent(terms).dense(length)
    return enumerate(series.derivative().left_shift(1).mul_low(_inverse(series, length), length).coeffs())


def _times_powers(row: fmpq_poly, powers: Sequence[tuple[fmpq_poly, int]], length: int) -> fmpq_poly:
    divisor = fmpq_poly([1])
    for base, power in powers:
        raised = base.pow_trunc(abs(power), length)
        row, divisor = (
            (row.mul_low(raised, length), divisor) if power > 0 else (row, divisor.mul_low(raised, length))
        )
    return row if divisor.is_one() else row.mul_low(_inverse(divisor, length), length)


def _inverse(series: fmpq_poly, length: int) -> fmpq_poly:
    """By Newton's method, for the constant term 1. FLINT's own series are cut at a length that is global."""
    inverse, known = fmpq_poly([1]), 1
    while known < length:
        known = min(length, 2 * known)
        inverse = inverse.mul_low(2 - series.truncate(known).mul_low(inverse, known), known)
    return inverse
