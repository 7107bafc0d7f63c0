"""The conditions of a sum, as a box."""

from itertools import product
from typing import Any

from .rows import Box, Frame, Unsettled
from .sequences import at_most, require


def bounded(conditions: list[tuple[Any, str, Any]], frame: Frame, row: Box) -> Box | None:
    """Return the box of the k that meet the conditions, or None if there are none.

    A condition on n alone is one on an index that must be 0. The extreme terms of a product of polynomials do not
    cancel, so the box `row` is the smallest for its row, unless a factor is 0.
    """
    axes, (zero, one) = frame.data["AXES"], frame.place([0, 1])
    ends: dict[Any, Any] = {axis: {">=": [], "<": []} for axis in axes} | {0: {">=": [zero], "<": [one]}}
    for axis, sign, bound in conditions:
        if (sign, bound) != ("in", "row"):
            ends[axis][sign] += frame.place([bound])
        elif is_zero(frame):
            return None
        else:
            for side, end in zip(ends[axis].values(), row[axes.index(axis)], strict=True):
                side.append(end)
    pairs = {axis: list(product(*sides.values())) for axis, sides in ends.items()}
    if any(at_most(high, low) for axis in pairs for low, high in pairs[axis]):
        return None
    box = []
    for axis, (lows, highs) in ((axis, sides.values()) for axis, sides in ends.items()):
        first = next((low for low in lows if all(at_most(other, low) for other in lows)), None)
        end = next((high for high in highs if all(at_most(high, other) for other in highs)), None)
        is_open = all(at_most(low if axis else low + one, high) for low, high in pairs[axis])
        if (lows and not first) or (highs and not end) or not is_open:
            raise Unsettled("the bounds are not shown to keep an order")
        box.append((first, end))
    return tuple(box[:-1])


def is_zero(frame: Frame) -> bool:
    data, numbers = frame.data, Frame(frame.data, 0)
    components = [term[2:] for term in (*data["PREFACTOR"], *data["FACTOR"])]
    require(not any(map(any, components)), "the ends of a row with several components are not known")
    if not all(map(numbers.factor, range(-1, frame.count))):
        return True
    later = range(frame.count, Frame(data, frame.n + data["PERIOD"]).count) if frame.rule else ()
    if not all(map(frame.factor, later)):
        raise Unsettled("a later factor is 0")
    return False
