"""Terms of a rational function: many at once by Newton's iteration, or one by Bostan and Mori's halving.

These functions give scalars, which the quotient's scale turns into values.
"""

from math import log2

from flint import fmpz_poly

from ..model.quotient import Quotient
from ..model.ring import Ring, Scalar
from ..model.univariate import polynomial

_LONG_STEP = 1000  # bits; beyond it, the coefficients themselves tell the size of the roots well enough


def series(quotient: Quotient, count: int, modulus: int | None = None) -> list[Scalar]:
    """Return the first scalars, or with a modulus any with the same residues."""
    if quotient.ring.names or min(count, count if modulus else len(quotient.denominator)) < 100:
        return quotient.series(count)
    denominator, inverse, known = polynomial(quotient.denominator, modulus), polynomial([1], modulus), 1
    while known < count:
        known = min(2 * known, count)
        inverse += inverse.mul_low(1 - denominator.mul_low(inverse, known), known)
    terms = polynomial(quotient.numerator, modulus).mul_low(inverse, count)
    return [int(terms[n]) if modulus else terms[n] for n in range(count)]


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
    """Estimate how many bits a term gains at each step, if the denominator has no parameters. It proves nothing.

    It is 0 exactly if there is no exponential growth, which by Kronecker's theorem means roots of unity only.
    """
    denominator = [sum(c for _, c in quotient.ring.terms(s)) for s in quotient.denominator]
    order = len(denominator) - 1
    rough = max(int(c).bit_length() / max(1, k) for k, c in enumerate(denominator))
    if rough > _LONG_STEP:
        return rough
    sums = Quotient([-k * c for k, c in enumerate(denominator)], denominator, Ring())
    power_sums = enumerate(series(sums, 40 + min(order, 160)))  # the m-th is at most order * (largest root)^m
    bits = max([0.0, *((log2(abs(int(p))) - log2(order)) / m for m, p in power_sums if p)])
    if bits or all(f.is_cyclotomic() for f, _ in fmpz_poly(denominator[::-1]).factor()[1]):
        return bits
    return max(log2(abs(denominator[-1])), 0.2) / order  # 2^0.2 is below Lehmer's number
