"""The denominators of a sequence that the engine holds as integers.

The sequence 1/2, 3/10, 9/50, ... is held as 1, 3, 9, ..., whose term n is over 2 * 5^n:

>>> Scale(2, 5).values([1, 3, 9], Ring())
[Fraction(1, 2), Fraction(3, 10), Fraction(9, 50)]
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import gcd, lcm, log2

from .polynomial import Value
from .ring import Ring, Scalar


@dataclass(frozen=True)
class Scale:
    """Term n of the sequence is a scalar over divisor * ratio^n. Both numbers are positive."""

    divisor: int = 1
    ratio: int = 1

    def at(self, n: int) -> int:
        """Return the denominator of term n."""
        return int(self.divisor * self.ratio**n)

    def __mul__(self, other: "Scale") -> "Scale":
        return Scale(self.divisor * other.divisor, self.ratio * other.ratio)

    def common(self, other: "Scale") -> "Scale":
        """Return a scale that is a multiple of both."""
        return Scale(lcm(self.divisor, other.divisor), lcm(self.ratio, other.ratio))

    def subsequence(self, step: int, first: int) -> "Scale":
        """Return the scale of the terms first, first + step, ..."""
        return Scale(self.at(first), self.ratio**step)

    @property
    def step_bits(self) -> float:
        """The denominator gains this many bits from one term to the next."""
        return log2(self.ratio)

    def values(self, scalars: Iterable[Scalar], ring: Ring, first: int = 0) -> list[Value]:
        """Return the terms first, first + 1, ... as users' values, given their scalars."""
        return [ring.value(scalar, self.at(n)) for n, scalar in enumerate(scalars, first)]

    def is_invertible_modulo(self, modulus: int) -> bool:
        return gcd(self.divisor * self.ratio, modulus) == 1

    def inverse_at(self, n: int, modulus: int) -> int:
        """Return an inverse of the denominator of term n, which must have one."""
        return pow(self.divisor, -1, modulus) * pow(self.ratio, -n, modulus)

    def scalar_modulus(self, modulus: int | None) -> int | None:
        """Return a number modulo which the scalars decide the terms' residues, or None if they are needed whole.

        It is a multiple of the divisor, so that dividing by that is right even if it has no inverse.
        """
        return modulus * self.divisor if modulus and gcd(self.ratio, modulus) == 1 else None

    def congruent_values(
        self, scalars: Iterable[Scalar], ring: Ring, first: int, modulus: int | None
    ) -> list[Value]:
        """Return values with the terms' residues, given their scalars modulo `scalar_modulus(modulus)`."""
        if self.ratio == 1 or not self.scalar_modulus(modulus):
            return self.values(scalars, ring, first)
        return [
            ring.value(scalar * pow(self.ratio, -n, modulus), self.divisor)
            for n, scalar in enumerate(scalars, first)
        ]


UNSCALED = Scale()
