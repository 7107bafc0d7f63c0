"""Polynomials as products of irreducible ones: 2x - 2x^3 is 2 times x, 1 - x and 1 + x."""

from collections.abc import Sequence
from math import lcm

from flint import fmpz_poly

from .numbers import Number, plain
from .polynomial import Value, names_in, terms_of
from .ring import Ring


def factors(coefficients: Sequence[Value]) -> tuple[Number, list[tuple[tuple[Value, ...], int]]]:
    """Return a number, and the irreducible factors with their multiplicities. Each factor's lowest term is positive."""
    ring = Ring(names_in(coefficients))
    scale = lcm(*(c.denominator for value in coefficients for _, c in terms_of(value)))
    cleared = [ring.cleared(value, scale) for value in coefficients]
    content, found = (ring.join(cleared) if ring.names else fmpz_poly(cleared)).factor()
    result = []
    for factor, multiplicity in found:
        parts = factor.coeffs() if isinstance(factor, fmpz_poly) else ring.split(factor)
        sign = 1 if next(c for part in parts for _, c in terms_of(ring.value(part))) > 0 else -1
        content *= sign**multiplicity
        result.append((tuple(ring.value(part * sign) for part in parts), multiplicity))
    return plain(content, scale), result
