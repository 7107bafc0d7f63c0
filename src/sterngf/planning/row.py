"""One row of the array, whole."""

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from itertools import chain, islice
from math import inf, prod
from typing import Any

from ..errors import InputError
from ..model.memo import map_chunks
from ..model.polynomial import Value
from ..model.product import Product
from ..model.sparse import multiply
from ..model.tree import as_value
from ..resources import Resources
from ..rows.dense import dense_rows
from ..runtime.limits import memory_cap
from ..speeds import VALUE
from ..terms.expansion import Shape
from ..terms.method import FAR
from .reach import affordable, out_of_reach


def expand_row(product: Product, n: int, resources: Resources) -> tuple[tuple[Value, ...], int]:
    """The entries up to the last that is not zero, and the index of the first: 0 unless an exponent is negative."""
    shape = Shape(product, product.sparse_factors(), resources)

    def seconds(level: int) -> float:
        if (total := affordable(lambda: shape.seconds(level))) == inf:
            return inf
        length = min(FAR, max(0, shape.highest[level + 1]) - min(0, shape.lowest[level + 1]))
        return total + length * VALUE if length * (200 + shape.bits(level)) <= memory_cap(resources) else inf

    if seconds(n) > resources.max_seconds:
        raise out_of_reach(seconds, n, resources)
    factors, denominator = (
        [product.sparse_prefactor, *islice(product.sparse_factors(), n)],
        product.denominator(n, 1),
    )
    if shape.is_dense(n):
        value = partial(product.ring.value, denominator=denominator)
        lowest = shape.lowest[n + 1]
        chunks: Iterable[Sequence[Value]] = next(dense_rows(factors, n, resources, shared=True))
        if denominator != 1:
            chunks = map_chunks(value, chunks)
        entries = (0,) * max(0, lowest) + tuple(chain.from_iterable(chunks))
        end = next((k for k in range(len(entries), 0, -1) if entries[k - 1]), 0)
        return (entries[:end], min(0, lowest)) if end else ((0,), 0)
    row = reduce(multiply, factors)
    start = min([0, *row])
    places = range(start, max(row, default=0) + 1)
    return tuple(product.ring.value(row[k], denominator) if k in row else 0 for k in places), start


def expand_sheet(product: Product, n: int, resources: Resources) -> tuple[tuple[Any, ...], tuple[int, ...]]:
    """The same for any finite product, with one level of tuples and one first index for each variable."""
    from ..terms.sheets import Sheets

    if product.infinite:
        raise InputError('an infinite product has no rows; `terms` with the question "a(n)" lists its series')
    sheets = Sheets(product, resources)

    def box(level: int) -> list[range]:
        return [range(min(0, low), max(0, high) + 1) for low, high in sheets.extent(level)]

    def seconds(level: int) -> float:
        if (total := sheets.seconds(level)) == inf:
            return inf
        volume = prod(axis.stop - axis.start for axis in box(level))
        return total + volume * 2 * VALUE if volume * 200 <= memory_cap(resources) else inf

    if affordable(lambda: seconds(n)) > resources.max_seconds:
        raise out_of_reach(lambda level: affordable(lambda: seconds(level)), n, resources)
    sheet, axes = next(sheets.rows(n, n)), box(n)

    def nested(place: tuple[int, ...]) -> Any:
        if len(place) == len(axes):
            return as_value(sheet.get(place, 0))
        return tuple(nested((*place, k)) for k in axes[len(place)])

    return nested(()), tuple(axis.start for axis in axes)
