"""What it costs to divide out a row that is a polynomial only as a whole, as a Gaussian binomial is.

Such a row is read factor by factor, which is too slow for an estimate. So a far row's size is extrapolated from two
early ones, and checked when the row is read.
"""

from contextlib import suppress
from math import inf, log2, prod
from typing import NamedTuple

from ..algebra.factors.row_by_row import MOST_READ
from ..errors import LimitError, Undefined, in_row
from ..model.product import OneRow, Ranged, Regular, extent_of
from ..resources import Resources
from ..rows.division import divided_out
from ..runtime.limits import memory_cap
from . import footprints
from .magnitudes import polynomial_weight
from .reach import FAR, OVERRUN, affordable
from .speeds import PYTHON_ADD_BIT, QUOTIENT_TERM, VALUE

_PILOT_ROW = 64


class _Size(NamedTuple):
    volume: float  # no quotient on the way is wider than the product of the numerators
    terms: float
    factors: float

    @staticmethod
    def of(row: OneRow) -> "_Size":
        factors = row.finite.first_factors(row.level)
        volume = min(FAR, prod(high - low + 1 for low, high in extent_of(factors, row.product.dimension)))
        terms = sum(len(factor.terms) for factor in (*factors, *row.divisors))
        return _Size(max(1, volume) * polynomial_weight(row.product, row.level), terms, len(factors))

    def seconds(self, resources: Resources) -> float:
        if self.volume * footprints.SPARSE_ENTRY > memory_cap(resources):
            return inf
        return self.volume * (2 * self.terms * (QUOTIENT_TERM + self.factors * PYTHON_ADD_BIT) + 10 * VALUE)


def dividing_seconds(ranged: Ranged, n: int, resources: Resources) -> float | None:
    """Estimate the division in row n, or return None if that row has nothing to divide by."""
    with suppress(Undefined):  # an early row need not exist
        if n > _PILOT_ROW and ranged.length.step > 0 and (late := ranged.at_row(_PILOT_ROW)).divisors:
            if ranged.length.at(n) > MOST_READ:
                return inf
            pairs = zip(_Size.of(ranged.at_row(_PILOT_ROW // 2)), _Size.of(late), strict=True)
            grown = (now * (n / _PILOT_ROW) ** log2(max(1, now / before)) for before, now in pairs)
            return affordable(lambda: _Size(*grown).seconds(resources))
    row = ranged.at_row(n)
    return _Size.of(row).seconds(resources) if row.divisors else None


def quotient_row(ranged: Ranged, n: int, resources: Resources) -> Regular:
    """Return a product whose row 0 is row n of the given one."""
    row = ranged.at_row(n)
    if _Size.of(row).seconds(resources) > OVERRUN * resources.max_seconds:
        raise LimitError(
            f"row {n} turns out to be too large",
            lambda say: f"lower n, or raise {say.max_seconds} and {say.memory}",
        )
    try:
        return divided_out(row)
    except Undefined as error:
        raise in_row(error, n) from None
