"""The Pisot test, exactly: how many roots lie outside, on and inside the unit circle.

>>> classify(fmpz_poly([-1, -1, 1])).kind, classify(fmpz_poly([2, -3, 1])).kind
('pisot', 'unit-circle')
"""

from typing import NamedTuple

from flint import fmpz_poly

from ..runtime.balls import working_precision
from .roots import roots_by_size


class Verdict(NamedTuple):
    """Roots are counted with multiplicity."""

    outside: int
    on_circle: int
    inside: int

    @property
    def kind(self) -> str:
        if self.outside > 1:
            return "second-root-outside"
        if self.on_circle:
            return "unit-circle"
        return "pisot" if self.outside else "trivial"

    @property
    def finite(self) -> bool:
        """Tell whether the closure is finite by the termination theorem. Otherwise it still may be."""
        return self.kind in ("pisot", "trivial")

    @property
    def finding(self) -> str:
        """State the verdict without what follows from it for a window."""
        return {
            "pisot": "Pisot: one simple root lies outside the unit circle and all others strictly inside",
            "trivial": "the exponents of a factor are eventually all equal",
            "unit-circle": "not Pisot: a root lies on the unit circle",
            "second-root-outside": "not Pisot: a second root (counting repeats) lies outside the unit circle"
            + (" and a root lies on it" if self.on_circle else ""),
        }[self.kind]

    def __str__(self) -> str:
        consequence = (
            "is finite and the generating function is rational" if self.finite else "need not be finite"
        )
        return f"{self.finding}, so the closure {consequence}"


def classify(polynomial: fmpz_poly) -> Verdict:
    outside = on_circle = 0
    for factor, multiplicity in polynomial.factor()[1]:
        beyond, on = _count_roots(factor)
        outside += multiplicity * beyond
        on_circle += multiplicity * on
    return Verdict(outside, on_circle, polynomial.degree() - outside - on_circle)


def _count_roots(factor: fmpz_poly) -> tuple[int, int]:
    """Count the roots outside and on the circle, for a monic irreducible polynomial.

    A root z on the circle has the conjugate 1/z, so the polynomial is palindromic, and z + 1/z is a root
    in (-2, 2) of its trace polynomial. No remaining comparison is a tie, so more precision settles each.
    """
    coefficients, degree = factor.coeffs(), factor.degree()
    if degree == 1:
        return int(abs(coefficients[0]) > 1), int(abs(coefficients[0]) == 1)
    palindromic = coefficients == coefficients[::-1]
    polynomial, threshold = (_trace_polynomial(factor), 2) if palindromic else (factor, 1)
    bits = 64
    while True:
        with working_precision(bits):
            roots = [root for root, _ in roots_by_size(polynomial)]
            sizes = [abs(root) for root in roots if not palindromic or root.imag.is_zero()]
            below = sum(size < threshold for size in sizes)
            if below + sum(size > threshold for size in sizes) == len(sizes):
                return (degree // 2 - below, 2 * below) if palindromic else (degree - below, 0)
        bits *= 2


def _trace_polynomial(palindrome: fmpz_poly) -> fmpz_poly:
    """Return g with palindrome(z) = z^half * g(z + 1/z)."""
    half = palindrome.degree() // 2
    result, previous, current = fmpz_poly([palindrome[half]]), fmpz_poly([2]), fmpz_poly([0, 1])
    for k in range(1, half + 1):
        result += palindrome[half + k] * current
        previous, current = current, current.left_shift(1) - previous
    return result
