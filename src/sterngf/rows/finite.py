"""The rows of a finite product, expanded.

The exponents of all variables are packed into one, as the digits of a number. A row is then a polynomial in one
variable, which is stored densely or sparsely as the caller chooses.

>>> from sterngf.model.examples import STERN
>>> [row] = expanded_rows(STERN, 2, 2, Storage.SPARSE, Resources())
>>> sorted(row.by_place().items())[:4]
[((0,), 1), ((1,), 1), ((2,), 2), ((3,), 1)]
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate, chain, islice
from operator import mul
from typing import TypeAlias

from ..model.product import Factor, Finite
from ..model.quantities import as_quantity
from ..model.ring import Ring, Scalar
from ..model.sparse import Sparse, extremes, multiply, plus
from ..model.tree import Place, Quantity
from ..resources import Resources
from ..runtime.reporting import report
from .dense import dense_rows

Entries: TypeAlias = dict[Place, Quantity]  # a row or a series, without its zeros


class Storage(StrEnum):
    DENSE = "dense"  # every entry between the ends; for integers only
    SPARSE = "sparse"


class Packing:
    """A place, counted from the row's corner, is the number with those digits."""

    def __init__(self, factors: Sequence[Factor], dimension: int) -> None:
        ends = [extremes(factor.terms, dimension) for factor in factors]
        self.corners = [tuple(low for low, _ in extent) for extent in ends]  # of each factor
        self.sizes = [1 + sum(high - low for low, high in axis) for axis in zip(*ends, strict=True)]
        self.strides = list(accumulate(self.sizes[:0:-1], mul, initial=1))[::-1]

    def packed(self, factor: Factor, corner: Place) -> Sparse:
        lowest = sum(map(mul, self.strides, corner))
        return {sum(map(mul, self.strides, place)) - lowest: c for place, c in factor.terms.items()}


@dataclass(frozen=True)
class ExpandedRow:
    """The entries times `scale` are kept by their packed places: in `sparse`, or else in `chunks` from `lowest` on.

    The chunks can be read once, and only before the next row is taken.
    """

    packing: Packing
    corner: Place
    scale: int
    ring: Ring
    sparse: Sparse | None
    chunks: Iterable[list[int]] = ()
    lowest: int = 0

    def by_place(self) -> Entries:
        items: Iterable[tuple[int, Scalar]]
        items = (
            enumerate(chain.from_iterable(self.chunks), self.lowest)
            if self.sparse is None
            else self.sparse.items()
        )
        if self.scale > 1 or self.ring.names:
            items = [(k, as_quantity(c, self.scale, self.ring)) for k, c in items]
        if len(self.corner) == 1:
            return {(k + self.corner[0],): c for k, c in items if c}
        axes = list(zip(self.corner, self.packing.strides, self.packing.sizes, strict=True))
        return {tuple([low + k // stride % size for low, stride, size in axes]): c for k, c in items if c}


def expanded_rows(
    product: Finite, first: int, last: int, storage: Storage, resources: Resources, kept: bool = False
) -> Iterator[ExpandedRow]:
    """Expand rows first to last. If a dense one is to be `kept`, its equal entries share their memory."""
    factors = product.first_factors(last)
    packing = Packing(factors, product.dimension)
    packed = list(map(packing.packed, factors, packing.corners))
    corners = islice(accumulate(packing.corners, plus), first, None)
    scales = islice(accumulate((factor.scale for factor in factors), mul), first, None)
    if storage is Storage.SPARSE:
        for row, corner, scale in zip(_sparse_rows(packed, first, resources), corners, scales, strict=True):
            yield ExpandedRow(packing, corner, scale, product.ring, row)
        return
    lowests = islice(accumulate(min(factor, default=0) for factor in packed), first, None)
    rows = dense_rows(packed, first, resources, shared=kept)
    for chunks, corner, scale, lowest in zip(rows, corners, scales, lowests, strict=True):
        yield ExpandedRow(packing, corner, scale, product.ring, None, chunks, lowest)


def _sparse_rows(factors: Sequence[Sparse], first: int, resources: Resources) -> Iterator[Sparse]:
    for n, row in enumerate(accumulate(factors, multiply)):
        report(resources, "expanding", n / len(factors))
        if n >= first:
            yield row
