"""Rows with few gaps, as lists of integers.

>>> [list(chunks) for chunks in dense_rows([{0: 1, 1: 1}, {0: 1, 2: 3}], 0, Resources())]
[[[1, 1]], [[1, 1, 3, 3]]]
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice

from flint import fmpz_poly

from .. import _core
from ..model.sparse import Sparse, span
from ..resources import Resources
from ..runtime.limits import thread_count
from ..runtime.reporting import report
from ..solving.packing import unpack_integers

MOST_SHIFTED_TERMS = 32  # of a factor by which FLINT multiplies term by term
_MOST_KERNEL_TERMS = 200
_KERNEL_NORM = 1 << 29  # the sum of the sizes of a factor's coefficients is below it
_CHUNK = 4096  # entries
_RECENT = 1 << 18  # entries that are remembered, so that equal ones can share their memory


def dense_product(row: fmpz_poly, factor: Sparse) -> fmpz_poly:
    """Multiply the row by the factor over its lowest power of x."""
    lowest = min(factor, default=0)
    if len(factor) > MOST_SHIFTED_TERMS:
        return row * fmpz_poly([factor.get(lowest + e, 0) for e in range(span(factor) + 1)])
    result = fmpz_poly()
    for exponent, c in factor.items():
        result += (row if c == 1 else row * c).left_shift(exponent - lowest)
    return result


def is_light(coefficients: Collection[int]) -> bool:
    """Tell whether the kernel takes a factor with these coefficients, and is quicker than FLINT."""
    return len(coefficients) <= _MOST_KERNEL_TERMS and sum(map(abs, coefficients)) < _KERNEL_NORM


def dense_rows(
    factors: Sequence[Sparse], first: int, resources: Resources, shared: bool = False
) -> Iterator[Iterable[list[int]]]:
    """Yield the products of factors[:n + 1] for n = first, first + 1, ..., in chunks. Read each before the next.

    A row starts at the sum of the factors' lowest exponents. If `shared`, equal short entries are mostly one object,
    which saves most of the memory of a long row that is kept.
    """
    if not all(is_light(factor.values()) for factor in factors):
        polynomial = fmpz_poly([1])
        for n, factor in enumerate(factors):
            report(resources, "expanding", n / len(factors))
            polynomial = dense_product(polynomial, factor)
            if n >= first:
                yield [list(map(int, polynomial.coeffs()))]
        return
    row, terms = _core.DenseRow(), map(_terms, factors)
    for n in range(first, len(factors)):
        report(resources, "expanding", (n - first) / (len(factors) - first))
        row.multiply(
            list(islice(terms, first + 1 if n == first else 1)),
            thread_count(resources),
            lambda done: report(resources, "expanding", done / len(factors)) if done else None,
        )
        recent = [0] * min(_RECENT, 1 << len(row).bit_length()) if shared else None
        yield (_entries(row, begin, recent) for begin in range(0, len(row), _CHUNK))


def _terms(factor: Sparse) -> list[tuple[int, int]]:
    lowest = min(factor, default=0)
    return [(exponent - lowest, int(c)) for exponent, c in factor.items()]


def _entries(row: _core.DenseRow, begin: int, recent: list[int] | None) -> list[int]:
    end = min(len(row), begin + _CHUNK)
    data = row.entries(begin, end)
    if row.entry_bytes() != 8:
        return unpack_integers(data, end - begin)
    return _core.shared_integers(data, recent) if recent else memoryview(data).cast("q").tolist()
