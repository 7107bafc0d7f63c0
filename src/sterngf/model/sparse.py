"""Laurent polynomials as dictionaries from exponents to coefficients that are not 0.

>>> multiply({0: 1, 1: 1}, {0: 1, 1: -1})
{0: 1, 2: -1}
"""

from collections.abc import Iterable, Iterator, Sequence
from operator import add
from typing import TypeAlias, TypeVar

from .ring import Scalar
from .sequence import CFinite
from .tree import Place

Sparse: TypeAlias = dict[int, Scalar]  # in one variable
_Key = TypeVar("_Key")


def gather(terms: Iterable[tuple[_Key, Scalar]]) -> dict[_Key, Scalar]:
    sums: dict[_Key, Scalar] = {}
    for exponent, coefficient in terms:
        sums[exponent] = sums[exponent] + coefficient if exponent in sums else coefficient
    return {exponent: c for exponent, c in sums.items() if c}


def multiply(a: Sparse, b: Sparse) -> Sparse:
    return gather((e + f, c * d) for f, d in b.items() for e, c in a.items())


def span(polynomial: Sparse) -> int:
    return max(polynomial) - min(polynomial) if polynomial else 0


def spans(differences: Sequence[CFinite]) -> Iterator[int]:
    """Yield, for n = 0, 1, ..., a bound on the highest less the lowest exponent in the product of n factors."""
    total = 0
    for values in zip(*differences, strict=False):
        yield total
        total += int(max(values) - min(values))


def plus(a: Iterable[int], b: Iterable[int]) -> Place:
    return tuple(map(add, a, b))


def extremes(places: Iterable[Place], dimension: int) -> list[tuple[int, int]]:
    """Return the least and the greatest value on each axis."""
    return [(min(values), max(values)) for values in zip(*places, strict=True)] or [(0, 0)] * dimension
