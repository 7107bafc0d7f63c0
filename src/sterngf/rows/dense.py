"""Rows with few gaps, as lists of integers."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from flint import fmpz_poly

from .. import _core
from ..model.sparse import Sparse, span
from ..resources import Resources
from ..runtime.limits import thread_count
from ..runtime.reporting import report
from ..solving.packing import unpack_integers

_CHUNK = 4096  # entries
_RECENT = 1 << 18


def dense_product(row: fmpz_poly, factor: Sparse) -> fmpz_poly:
    """The row times the factor over its lowest power of x."""
    lowest = min(factor, default=0)
    if len(factor) > 32:
        return row * fmpz_poly([factor.get(lowest + e, 0) for e in range(span(factor) + 1)])
    result = fmpz_poly()
    for exponent, c in factor.items():
        result += (row if c == 1 else row * c).left_shift(exponent - lowest)
    return result


def is_light(factor: Sparse) -> bool:
    """Whether the kernel takes it, and is quicker than FLINT."""
    return len(factor) <= 200 and sum(map(abs, factor.values())) < 1 << 29


def dense_rows(
    factors: Sequence[Sparse], first: int, resources: Resources, shared: bool = False
) -> Iterator[Iterable[list[int]]]:
    """The products of factors[:n + 1] for n = first, first + 1, ..., in chunks, to be read before the next.

    A row starts at the sum of the factors' lowest exponents. If `shared`, equal short entries are mostly one object,
    which saves most of the memory of a long row that is kept.
    """
    if not all(map(is_light, factors)):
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
