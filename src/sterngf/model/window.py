"""The window alpha, which defines u(n) = sum_{k>=0} a(n,k)^alpha_0 * a(n,k+1)^alpha_1 * ..."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from math import prod

from .ring import Scalar
from .sparse import Sparse


@dataclass(frozen=True)
class Window:
    """`alpha` has no trailing zeros, and is not empty.

    >>> window = Window((0, 2, 0, 1))
    >>> window.r, window.lead, window.width, window.powers
    (3, 1, 2, ((0, 2), (2, 1)))
    """

    alpha: tuple[int, ...]

    @cached_property
    def r(self) -> int:
        return sum(self.alpha)

    @cached_property
    def lead(self) -> int:
        """Return the number of leading zeros."""
        return next(d for d, power in enumerate(self.alpha) if power)

    @property
    def width(self) -> int:
        return len(self.alpha) - 1 - self.lead

    @cached_property
    def powers(self) -> tuple[tuple[int, int], ...]:
        """Return (shift, power) for each entry that takes part, with shifts counted from the first of them."""
        return tuple((d - self.lead, power) for d, power in enumerate(self.alpha) if power)

    def full_sum(self, row: Sparse) -> Scalar:
        """Return the window's sum over all integers k, in which leading zeros make no difference."""
        if not self.width and all(isinstance(c, int) for c in row.values()):
            return sum(count * c**self.r for c, count in Counter(row.values()).items())
        return correlation(row, self.powers)


def correlation(row: Sparse, powers: tuple[tuple[int, int], ...]) -> Scalar:
    """Return the sum over all k of the product of row[k + shift]^power. One of the shifts must be 0."""
    places = list(row)
    for shift, _ in powers:
        places = [k for k in places if k + shift in row]
    return sum(prod(row[k + shift] ** power for shift, power in powers) for k in places)
