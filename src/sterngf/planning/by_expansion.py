"""What it costs to expand: one whole row, or the rows under a window."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from math import gcd, inf, prod

from ..errors import InputError
from ..model.product import Factor, Finite, Product, Ranged, Regular, extent_of, is_power
from ..model.ring import Scalar
from ..model.window import Window
from ..resources import Resources
from ..rows.reduced import volume_of_power
from ..rows.whole import WholeRow, reduced_rows, whole_rows
from ..runtime.limits import memory_cap
from ..terms.window_sums import window_sums
from . import footprints
from .estimator import WindowEstimator
from .magnitudes import multiply_seconds, writing_seconds
from .plan import Method, Plan, Request, hopeless
from .reach import FAR, affordable, out_of_reach
from .sizes import RowSizes
from .speeds import ENTRY, REDUCED_ENTRY, VALUE

_SHORT_BITS, _LONG_ENTRY = 20, 5 * ENTRY  # short entries recur, and are counted before they are multiplied
_SAMPLES = 200  # rows, at which the cost of many is estimated
_MOST_WINDOW_FACTORS = 100_000  # the estimate visits each, and a window has other methods


def plan_rows(
    product: Product, first: int, last: int, modulus: int | None, resources: Resources
) -> Plan[list[WholeRow]]:
    """Plan rows first to last. With a modulus, any numbers with the entries' residues do. Raise LimitError if they are
    out of reach."""
    if product.infinite:
        raise InputError(
            "an infinite product has no rows", '`terms` with the question "a(n)" lists its series'
        )
    if isinstance(product, Ranged):
        plan = partial(_plan_ranged_rows, product, resources, modulus)
    else:
        plan = partial(_plan_rows, RowSizes(product, resources), modulus)

    def seconds(n: int) -> float:
        return affordable(lambda: plan(min(first, n) if first < last else n, n).seconds)

    if seconds(last) > resources.max_seconds:
        raise out_of_reach(seconds, last, resources)
    return plan(first, last)


def row_shape(product: Finite | Ranged, n: int, resources: Resources) -> list[int] | None:
    """Estimate, on each axis, how many entries row n has as users get it. Return None if it is out of reach."""
    divisors: Sequence[Factor] = ()
    if isinstance(product, Ranged):
        from .by_division import dividing_seconds

        if isinstance(product.common, Regular):
            n, product = product.length.at(n), product.common
        elif (dividing_seconds(product, n, resources) or 0) > resources.max_seconds:
            return None
        else:
            row = product.at_row(n)
            product, n, divisors = row.finite, row.level, row.divisors
    if is_power(product):
        extent = product.extent_of_power(n)
    else:
        sizes = RowSizes(product, resources)
        if (size := sizes.of(n)) is None or size.volume >= FAR:
            return None
        sizes.measure_up_to(n)
        if (size := sizes.of(n)) is None:
            return None
        extent = list(zip(size.lowest, size.highest, strict=True))
    pairs = zip(extent, extent_of(divisors, product.dimension) or [(0, 0)] * product.dimension, strict=True)
    return [_printed([(low - first, high - last)]) for (low, high), (first, last) in pairs]


def _plan_ranged_rows(
    ranged: Ranged, resources: Resources, modulus: int | None, first: int, last: int
) -> Plan[list[WholeRow]]:
    count = min(FAR, last - first + 1)
    dearest = _plan_one_row(ranged, first if ranged.length.step < 0 else last, modulus, resources)

    def one_by_one() -> list[WholeRow]:
        plans = (_plan_one_row(ranged, n, modulus, resources) for n in range(first, last + 1))
        return dearest.run() if count == 1 else [row for plan in plans for row in plan.run()]

    return replace(dearest, seconds=dearest.seconds * (count + 1) / 2, run=one_by_one)


def _plan_rows(sizes: RowSizes, modulus: int | None, first: int, last: int) -> Plan[list[WholeRow]]:
    product, resources, count = sizes.product, sizes.resources, min(FAR, last - first + 1)
    if (
        modulus
        and is_power(product)
        and any(product.coefficients)
        and gcd(modulus, product.scale * product.prefactor.scale) == 1
    ):
        volume = min(FAR, volume_of_power(product.factor(0)[0], last) * len(product.prefactor.terms))
        printed = (_printed(product.extent_of_power(last)) + volume) * (count + 1) / 2
        fits = printed * footprints.PRINTED_ENTRY <= memory_cap(resources)
        run = partial(reduced_rows, product, first, last, modulus)
        return Plan(Method.EXPANSION, f"rows modulo {modulus}", printed * REDUCED_ENTRY if fits else inf, run)
    if (seconds := _row_seconds(sizes, last, count)) == inf:
        return hopeless(Method.EXPANSION)

    def expanded() -> list[WholeRow]:
        sizes.measure_up_to(last)
        size = sizes.of(last)
        if size is None or _row_seconds(sizes, last, count) > resources.max_seconds:
            raise out_of_reach(lambda n: _row_seconds(sizes, n, min(count, n + 1)), last, resources)
        return list(whole_rows(product, first, last, size.storage, resources))

    return Plan(Method.EXPANSION, f"a {(sizes.of(last) or sizes.known[0]).storage} row", seconds, expanded)


def _plan_one_row(ranged: Ranged, n: int, modulus: int | None, resources: Resources) -> Plan[list[WholeRow]]:
    """Plan row n of a product over another range."""
    from .by_division import dividing_seconds, quotient_row

    if isinstance(ranged.common, Regular):
        level = ranged.length.at(n)
        return _plan_rows(RowSizes(ranged.common, resources), modulus, level, level)
    if (seconds := dividing_seconds(ranged, n, resources)) is None:
        row = ranged.at_row(n)
        return _plan_rows(RowSizes(row.finite, resources), modulus, row.level, row.level)

    def run() -> list[WholeRow]:
        return plan_rows(quotient_row(ranged, n, resources), 0, 0, None, resources).run()

    return Plan(Method.EXPANSION, "one quotient", seconds, run)


def _printed(extent: Iterable[tuple[int, int]]) -> int:
    """A row is printed from index 0 on."""
    return min(FAR, prod(max(0, high) - min(0, low) + 1 for low, high in extent))


def _row_seconds(sizes: RowSizes, n: int, count: int) -> float:
    """Estimate the time to expand and print `count` rows that end with row n."""
    if (size := sizes.of(n)) is None:
        return inf
    printed = max(size.volume, _printed(zip(size.lowest, size.highest, strict=True)))
    measured = sizes.known[n + 1 - count : n]
    printed += sum(earlier.volume for earlier in measured) + (count - 1 - len(measured)) * size.volume // 2
    memory = printed * (footprints.PRINTED_ENTRY + size.bits * footprints.PRINTED_BIT)
    writing = printed * VALUE * len(size.lowest) + (count + 1) / 2 * size.filled * writing_seconds(
        size.bits / 2
    )
    return sizes.seconds(n) + writing if memory <= memory_cap(sizes.resources) else inf


class WindowByExpansion(WindowEstimator):
    def __init__(self, product: Regular, window: Window, resources: Resources) -> None:
        super().__init__(product, window, resources)
        self.sizes = RowSizes(product.shifted, resources, _MOST_WINDOW_FACTORS)

    def plan_full_sums(self, request: Request) -> Plan[list[Scalar]]:
        (first, last, _), window = request, self.window
        if (seconds := self.sizes.seconds(last)) == inf:
            return hopeless(Method.EXPANSION)
        samples = range(last, first - 1, -(1 + (last - first) // _SAMPLES))
        seconds += sum(map(self._summing_seconds, samples)) * request.length / len(samples)

        def run() -> list[Scalar]:
            storage = self.sizes.confirmed(last, footprints.DENSE_ENTRY).storage
            return window_sums(self.product.shifted, window, first, last, storage, self.resources)

        return Plan(
            Method.EXPANSION, f"{(self.sizes.of(last) or self.sizes.known[0]).storage} rows", seconds, run
        )

    def _summing_seconds(self, n: int) -> float:
        size, window = self.sizes.of(n) or self.sizes.known[0], self.window
        each = len(window.powers) * multiply_seconds(size.bits * window.r / 2)  # half the bits, on average
        reading = ENTRY if size.bits < _SHORT_BITS else _LONG_ENTRY
        return size.stored * (reading + each) * self.weight(n) ** 2
