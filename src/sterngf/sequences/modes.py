"""Rigorous growth of C-finite sequences, by ball arithmetic on the roots.

Beyond its transient a sequence is a sum of terms c * n^k * root^n. Where one real root is larger than all
the others, the sequence over its leading term tends to a constant, within a bound that holds from a given
level on. A comparison that the balls cannot decide counts as not proved.

Those terms are the *modes* of the recurrence. The Fibonacci numbers have two, 1.618...^n and (-0.618...)^n.

>>> from sterngf.runtime.balls import working_precision
>>> with working_precision(60):
...     print(leading_modes(fmpz_poly([-1, -1, 1])).root.str(5, radius=False))
1.6180
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, acb_mat, arb, fmpq, fmpz_poly

from .roots import roots_by_size


class Modes(NamedTuple):
    """Modes are the terms n^k * root^n of a recurrence, with the leading one first.

    Use it within `working_precision`.
    """

    terms: tuple[tuple[acb, int], ...]
    transient: int

    @property
    def root(self) -> arb:
        return self.terms[0][0].real

    @property
    def is_simple_growth(self) -> bool:
        return self.terms[0][1] == 0 and abs(self.root) > 1

    def expand(self, values: Sequence[Sequence[int | fmpq]]) -> list[list[acb]]:
        """Return the coefficients of each sequence, from its first values. They are not finite if undecided."""
        levels = range(self.transient, self.transient + len(self.terms))
        matrix = acb_mat([[root**n * n**k for root, k in self.terms] for n in levels])
        solution = matrix.solve(acb_mat([[row[n] for row in values] for n in levels]), nonstop=True)
        return [list(row) for row in solution.transpose().tolist()]

    def error(self, coefficients: Sequence[acb], level: int) -> arb:
        """Return a bound on |s(n) / (leading term at n) - coefficients[0]| for all n >= level > transient."""
        total = arb(0)
        for c, (root, k) in zip(coefficients[1:], self.terms[1:], strict=True):
            excess = k - self.terms[0][1]
            if root is self.terms[0][0]:
                total += abs(c) * arb(level) ** excess
                continue
            ratio = (abs(root) / abs(self.root)).upper()
            if not ratio * (1 + 1 / arb(level)) ** max(excess, 0) < 1:  # so that the term only decreases
                return arb("inf")
            total += abs(c) * arb(level) ** excess * ratio**level
        return total


def precision(polynomial: fmpz_poly, value_bits: int = 0) -> int:
    return 192 + 4 * polynomial.degree() * (1 + polynomial.height_bits()) + 3 * value_bits


def leading_modes(polynomial: fmpz_poly) -> Modes | None:
    """Return the modes, or None unless one real root is proved larger in size than every other."""
    transient = next(k for k, c in enumerate(polynomial.coeffs()) if c)
    roots = roots_by_size(polynomial.right_shift(transient))
    if not roots or not all(abs(root) < abs(roots[0][0]) for root, _ in roots[1:]):
        return None
    return Modes(tuple((root, k) for root, count in roots for k in reversed(range(count))), transient)
