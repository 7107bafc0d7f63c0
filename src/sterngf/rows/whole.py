"""One row as users get it: every entry from index 0 on, or from the first if that is lower.

>>> from sterngf.model.examples import STERN
>>> whole_row(STERN, 2, Storage.DENSE, Resources())
WholeRow(entries=(1, 1, 2, 1, 2, 1, 1), start=(0,))
"""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from ..model.memo import map_chunks
from ..model.polynomial import Value
from ..model.product import Product, extent_of
from ..model.tree import Place, as_value
from ..resources import Resources
from .finite import ExpandedRow, Storage, expanded_rows


class WholeRow(NamedTuple):
    entries: tuple[Any, ...]  # with one level of tuples for each variable
    start: Place


def whole_row(product: Product, n: int, storage: Storage, resources: Resources) -> WholeRow:
    """A plain product's row ends with its last entry that is not 0; any other reaches index 0 at least."""
    row = next(expanded_rows(product, n, n, storage, resources, kept=True))
    extent = extent_of(product.first_factors(n), product.dimension)
    if extent[0] == (0, -1):  # the row is 0
        return WholeRow(_nested({}, [range(1)] * len(extent), ()), (0,) * len(extent))
    axes = [range(min(0, low), (high if product.is_plain else max(0, high)) + 1) for low, high in extent]
    entries = _line(row, *axes) if len(axes) == 1 else _nested(row.by_place(), axes, ())
    return WholeRow(entries, tuple(axis.start for axis in axes))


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
