"""How large the numbers in a row are.

>>> from sterngf.model.examples import STERN
>>> round(entry_bits(STERN, 100))  # the entries add up to 3^100
159
"""

from collections.abc import Iterable
from math import comb, log2, prod
from typing import Any

from ..model.product import Infinite, Product, Ranged, Series, regular_factors
from ..model.sequence import common_polynomial
from ..sequences.pisot import classify
from .reach import FAR
from .speeds import DECIMAL_BIT, PYTHON_PRODUCT, PYTHON_PRODUCT_DIGITS, VALUE

_DIGIT_BITS = 30  # of Python's integers
_DOUBLING_BITS = 4000  # numbers of this length make a step twice as slow
_FLOAT_BITS = 53
_KARATSUBA_EXPONENT, _DECIMAL_EXPONENT = 1.6, 1.3
FLINT_GAIN = 10  # times quicker than Python, in products of long numbers
_POLYNOMIAL_OVERHEAD = 4.0  # an operation on FLINT's polynomials, in operations on Python's integers
_MONOMIAL_WEIGHT = 1 / 8  # and for each of their terms
_MOST_FACTORS, _MOST_MONOMIALS = 10**7, 10**30  # that are told apart from more


def factor_norm(product: Product) -> int:
    """Return the norm of a regular factor. Nothing is known of any other, and it counts as 1."""
    return regular.norm if (regular := regular_factors(product)) else 1


def entry_bits(product: Product, n: int) -> float:
    """Estimate the bits of an entry of row n. That is a bound only if the factors are regular."""
    if isinstance(product, Ranged | Series):
        return 1
    before = sum(map(product.ring.norm, product.prefactor.terms.values()))
    return min(n, FAR) * log2(factor_norm(product)) + before.bit_length()


def polynomial_weight(product: Product, factors: int) -> float:
    """Estimate how many times dearer parameters make a product of this many coefficients."""
    ring = product.ring
    if not ring.names:
        return 1.0
    factors = min(factors, _MOST_FACTORS)
    coefficients = regular.coefficients if (regular := regular_factors(product)) else ()
    distinct = {powers for c in coefficients for powers, _ in ring.terms(c)} or {(0,) * len(ring.names)}
    by_degrees = prod(factors * max(degrees) + 1 for degrees in zip(*distinct, strict=True))
    by_choices = comb(factors + len(distinct) - 1, min(factors, len(distinct) - 1))
    return _POLYNOMIAL_OVERHEAD + float(min(by_degrees, by_choices, _MOST_MONOMIALS)) * _MONOMIAL_WEIGHT


def multiply_seconds(bits: float) -> float:
    """Estimate the time for one product of Python integers of this size."""
    return PYTHON_PRODUCT + PYTHON_PRODUCT_DIGITS * float((bits / _DIGIT_BITS) ** _KARATSUBA_EXPONENT)


def writing_seconds(bits: float) -> float:
    """Estimate the time to hand out one number of this size, and to write it in decimal."""
    return VALUE + DECIMAL_BIT * float(bits**_DECIMAL_EXPONENT)


def scaling_seconds(bits: float, multiplier_bits: float) -> float:
    """Estimate what a product of Python integers takes beyond one with a multiplier of one digit."""
    return PYTHON_PRODUCT_DIGITS * bits / _DIGIT_BITS * (_passes(multiplier_bits) - 1)


def _passes(multiplier_bits: float) -> float:
    return float(max(1.0, multiplier_bits / _DIGIT_BITS) ** (_KARATSUBA_EXPONENT - 1))


def slowdown(bits: float, multiplier_bits: float) -> float:
    """Estimate how many times longer a step takes if it multiplies a number of so many bits by a shorter one."""
    return 1 + bits / _DOUBLING_BITS * _passes(multiplier_bits)


def has_many_factors(product: Product) -> bool:
    """Tell whether this is an infinite product with an exponent that grows only like a power of i."""
    lowest = product.lowest if isinstance(product, Infinite) else ()
    return any(not classify(common_polynomial(exponent)).outside for exponent in lowest)


def power_bits(terms: Iterable[tuple[int, float]], power: Any, length: int) -> float:
    """Estimate the bits of the first `length` coefficients of (1 + the terms)^power, for a whole or rational power.

    A term is given by its exponent and the bits of its coefficient. If it is used m times, it brings those m times, and
    a binomial coefficient.

    >>> round(power_bits([(1, 0)], 10**30, 500)), round(power_bits([(1, 0)], -1, 500))
    (45346, 1)
    """
    size, bits = log2(max(1, abs(int(power.numerator)))), 0.0
    for exponent, coefficient_bits in terms:
        uses = min(length, FAR) // exponent
        if power.denominator == 1 and 0 <= power < uses:
            uses = int(power)
        if uses:
            ratio = size - log2(uses)
            binomial = ratio if ratio > _FLOAT_BITS else log2(1 + 2**ratio)
            bits = max(bits, uses * (coefficient_bits + binomial + log2(int(power.denominator))))
    return bits
