"""One row as users get it: every entry from index 0 on, or from the first if that is lower.

>>> from sterngf.model.examples import STERN
>>> next(whole_rows(STERN, 2, 2, Storage.DENSE, Resources()))
WholeRow(entries=(1, 1, 2, 1, 2, 1, 1), start=(0,))
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from ..model.memo import map_chunks
from ..model.polynomial import Value
from ..model.product import Finite, Regular, extent_of, is_plain
from ..model.tree import Place, as_value
from ..resources import Resources
from .finite import ExpandedRow, Storage, expanded_rows
from .reduced import row_modulo


class WholeRow(NamedTuple):
    entries: tuple[Any, ...]  # with one level of tuples for each variable
    start: Place


def whole_rows(
    product: Finite, first: int, last: int, storage: Storage, resources: Resources
) -> Iterator[WholeRow]:
    factors = product.first_factors(last)
    for n, row in enumerate(expanded_rows(product, first, last, storage, resources, kept=True), first):
        axes = _axes(product, extent_of(factors[: n + 1], product.dimension))
        is_line = len(axes) == 1 and all(factor.terms for factor in factors[: n + 1])
        entries = _line(row, *axes) if is_line else _nested(row.by_place(), axes, ())
        yield WholeRow(entries, tuple(axis.start for axis in axes))


def reduced_rows(product: Regular, first: int, last: int, modulus: int) -> list[WholeRow]:
    """Expand the rows of a power modulo a number. Each is as long as the exact row."""
    rows = []
    for n in range(first, last + 1):
        axes = _axes(product, product.extent_of_power(n))
        rows.append(
            WholeRow(_nested(row_modulo(product, n, modulus), axes, ()), tuple(axis.start for axis in axes))
        )
    return rows


def _axes(product: Finite, extent: Sequence[tuple[int, int]]) -> list[range]:
    """A plain product's row ends with its last entry that is not 0; any other reaches index 0 at least."""
    if extent[0] == (0, -1):  # the row is 0
        return [range(1)] * len(extent)
    return [range(min(0, low), (high if is_plain(product) else max(0, high)) + 1) for low, high in extent]


def _line(row: ExpandedRow, axis: range) -> tuple[Value, ...]:
    value, [corner] = partial(row.ring.value, denominator=row.scale), row.corner
    if (sparse := row.sparse) is not None:
        return tuple(value(sparse[k - corner]) if k - corner in sparse else 0 for k in axis)
    chunks: Iterable[Sequence[Value]] = row.chunks if row.scale == 1 else map_chunks(value, row.chunks)
    entries = (0,) * (corner - axis.start) + tuple(chain.from_iterable(chunks))
    return entries[: len(axis)] + (0,) * (len(axis) - len(entries))


def _nested(entries: dict[Place, Any], axes: Sequence[range], above: Place) -> Any:
    if len(above) == len(axes):
        return as_value(entries.get(above, 0))
    return tuple(_nested(entries, axes, (*above, k)) for k in axes[len(above)])
