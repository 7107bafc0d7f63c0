"""Terms of a rational function: many at once by Newton's iteration, or one by Bostan and Mori's halving."""

from math import log2

from flint import fmpz_poly

from ..model.quotient import Quotient
from ..model.ring import Scalar


def series(quotient: Quotient, count: int) -> list[Scalar]:
    if quotient.ring.names or min(len(quotient.denominator), count) < 100:
        return quotient.series(count)
    denominator, inverse, known = fmpz_poly(quotient.denominator), fmpz_poly([1]), 1
    while known < count:
        known = min(2 * known, count)
        inverse += inverse.mul_low(1 - denominator.mul_low(inverse, known), known)
    terms = fmpz_poly(quotient.numerator).mul_low(inverse, count)
    return [terms[n] for n in range(count)]


def coefficient(quotient: Quotient, n: int, modulus: int | None = None) -> Scalar:
    """[x^n] P(x)/Q(x) = [x^n] P(x)Q(-x) / Q(x)Q(-x), whose denominator is even: so n can be halved.

    Nothing is divided, so the modulus need not be prime.
    """
    ring = quotient.ring

    def product(a: list[Scalar], b: list[Scalar]) -> list[Scalar]:
        if ring.names:
            return ring.split(ring.join(a) * ring.join(b))
        return list(fmpz_poly(a).mul_low(fmpz_poly(b), min(n + 1, len(a) + len(b))).coeffs())

    def reduced(part: list[Scalar]) -> list[Scalar]:
        part = part[: n // 2 + 1]
        if modulus is None:
            return part
        if ring.names:
            return [ring.scalar({powers: c % modulus for powers, c in ring.terms(s)}) for s in part]
        return [c % modulus for c in part]

    top, bottom = quotient.numerator, quotient.denominator
    while n and top:
        mirrored = [-c if k % 2 else c for k, c in enumerate(bottom)]
        top = reduced(product(top, mirrored)[n % 2 :: 2])
        bottom = reduced(product(bottom, mirrored)[::2]) if n > 1 else bottom
        n //= 2
    return top[0] if top else 0


def growth_bits(quotient: Quotient) -> float:
    """About how many bits a term gains at each step: for cost estimates only. It is 0 without growth."""
    order = len(quotient.denominator) - 1
    sums = Quotient([-k * c for k, c in enumerate(quotient.denominator)], quotient.denominator, quotient.ring)
    power_sums = enumerate(sums.series(40))  # the m-th is at most order * (largest root)^m
    return max([0.0, *((log2(abs(int(p))) - log2(order)) / m for m, p in power_sums if p)])
