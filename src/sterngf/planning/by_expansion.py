"""What it costs to expand: one whole row, or the rows under a window."""

from functools import partial
from math import inf, prod

from ..errors import InputError
from ..model.product import Product
from ..model.ring import Scalar
from ..model.window import Window
from ..resources import Resources
from ..rows.whole import WholeRow, whole_row
from ..runtime.limits import memory_cap
from ..terms.window_sums import window_sums
from . import footprints
from .estimator import WindowEstimator
from .magnitudes import multiply_seconds
from .plan import Method, Plan, Request, hopeless
from .reach import FAR, affordable, out_of_reach
from .sizes import RowSize, RowSizes
from .speeds import ENTRY, VALUE

_MOST_WINDOW_FACTORS = 100_000  # the estimate visits each, and a window has other methods


def plan_row(product: Product, n: int, resources: Resources) -> Plan[WholeRow]:
    """Raises LimitError if it is out of reach."""
    if product.infinite:
        raise InputError('an infinite product has no rows; `terms` with the question "a(n)" lists its series')
    sizes = RowSizes(product, resources)

    def seconds(level: int) -> float:
        return affordable(lambda: _row_seconds(sizes, level))

    def size_within_limits() -> RowSize:
        if seconds(n) > resources.max_seconds or (size := sizes.of(n)) is None:
            raise out_of_reach(seconds, n, resources)
        return size

    def run() -> WholeRow:
        sizes.measure_up_to(n)
        return whole_row(product, n, size_within_limits().storage, resources)

    return Plan(Method.EXPANSION, f"a {size_within_limits().storage} row", seconds(n), run)


def _row_seconds(sizes: RowSizes, n: int) -> float:
    if (size := sizes.of(n)) is None:
        return inf
    ends = zip(size.lowest, size.highest, strict=True)
    printed = min(FAR, max(size.volume, prod(max(0, high) - min(0, low) + 1 for low, high in ends)))
    memory = printed * (footprints.PRINTED_ENTRY + size.bits * footprints.PRINTED_BIT)
    return (
        sizes.seconds(n) + printed * VALUE * len(size.lowest)
        if memory <= memory_cap(sizes.resources)
        else inf
    )


class WindowByExpansion(WindowEstimator):
    def __init__(self, product: Product, window: Window, resources: Resources) -> None:
        super().__init__(product, window, resources)
        self.sizes = RowSizes(product.shifted, resources, _MOST_WINDOW_FACTORS)

    def plan_full_sums(self, request: Request) -> Plan[list[Scalar]]:
        (first, last, _), window = request, self.window
        if (seconds := self.sizes.seconds(last)) == inf:
            return hopeless(Method.EXPANSION)
        for n, size in enumerate(self.sizes.known[first : last + 1], first):
            each = len(window.powers) * multiply_seconds(
                size.bits * window.r / 2
            )  # half the bits, on average
            seconds += size.stored * (ENTRY + each) * self.weight(n) ** 2
        run = partial(window_sums, self.product.shifted, window, first, last, size.storage, self.resources)
        return Plan(Method.EXPANSION, f"{size.storage} rows", seconds, run)
