"""Rational power series over the engine's ring."""

from collections.abc import Sequence
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from flint import fmpz, fmpz_poly

from .polynomial import Value, parameters_of, terms_of
from .ring import Ring, Scalar
from .scale import UNSCALED, Scale


class Quotient(NamedTuple):
    """Term n of the series is that of numerator / denominator, over the scale's denominator for n.

    Both polynomials ascend and have no trailing zeros, and the denominator starts with 1.
    """

    numerator: list[Scalar]
    denominator: list[Scalar]
    ring: Ring
    scale: Scale = UNSCALED

    def reduced(self) -> "Quotient":
        """Cancel the common factor. Its constant term is 1 or -1, because the denominator's is 1."""
        ring = self.ring
        top: Scalar = ring.join(self.numerator) if ring.names else fmpz_poly(self.numerator)
        bottom: Scalar = ring.join(self.denominator) if ring.names else fmpz_poly(self.denominator)
        common = top.gcd(bottom)
        if not common.is_one():
            top, bottom = top / common, bottom / common
        parts = [ring.split(p) if ring.names else p.coeffs() for p in (top, bottom)]
        sign = parts[1][0]
        return Quotient([c * sign for c in parts[0]], [c * sign for c in parts[1]], ring, self.scale)

    def with_least_ratio(self) -> "Quotient":
        """Cancel as much of the scale's ratio as the denominator allows: 1/(1 - 2x) over 2^n is 1/(1 - x)."""
        ring, ratio, common = self.ring, self.scale.ratio, 1
        contents = [gcd(*(c for _, c in ring.terms(s))) for s in self.denominator] if ratio > 1 else []
        for part, most in fmpz(ratio).factor_smooth(16):
            for _ in range(most):
                if any(content % (common * part) ** k for k, content in enumerate(contents)):
                    break
                common *= int(part)
        if common == 1:
            return self
        last = max(0, len(self.numerator) - 1)
        top = [c * common ** (last - k) for k, c in enumerate(self.numerator)]
        bottom = [c // common**k for k, c in enumerate(self.denominator)]
        return Quotient(top, bottom, ring, Scale(self.scale.divisor * common**last, ratio // common))

    def series(self, count: int) -> list[Scalar]:
        """Return the scalars of the first terms, by the recurrence."""
        terms: list[Scalar] = []
        tail = self.denominator[1:]
        for n in range(count):
            first = self.numerator[n] if n < len(self.numerator) else 0
            terms.append(first - sum(map(mul, tail, reversed(terms))))
        return terms

    def values(self) -> tuple[tuple[Value, ...], tuple[Value, ...]]:
        """Return the numerator and the denominator as users' values, with the scale divided out."""
        top = self.scale.values(self.numerator, self.ring)
        bottom = Scale(ratio=self.scale.ratio).values(self.denominator, self.ring)
        return tuple(top) or (0,), tuple(bottom)


def integer_form(numerator: Sequence[Value], denominator: Sequence[Value]) -> Quotient:
    """Clear the fractions. This is the inverse of `Quotient.values`."""

    def missing(value: Value, factor: int) -> int:
        return lcm(*((c * factor).denominator for _, c in terms_of(value)))

    ring, ratio = Ring(parameters_of([*numerator, *denominator])), 1
    for k, c in enumerate(denominator):
        ratio *= missing(c, ratio**k)
    divisor = lcm(*(missing(c, ratio**k) for k, c in enumerate(numerator)))
    top = [ring.cleared(c, divisor * ratio**k) for k, c in enumerate(numerator)]
    bottom = [ring.cleared(c, ratio**k) for k, c in enumerate(denominator)]
    return Quotient(top if any(top) else [], bottom, ring, Scale(divisor, ratio))
