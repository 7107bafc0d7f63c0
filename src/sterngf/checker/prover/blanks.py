"""Boxes without any entry, where the summand is not 0.

Each is cut into boxes whose sides are *units*: sequences whose first values are a single 1 and zeros. Those are
finitely many. Any cut is right, if a sum from A to B counts negatively where B < A. A unit is 1 where its
sequences are numbers, so no negative length is left when the places are added up.
"""

from dataclasses import dataclass
from typing import Any

from .rows import Box, Frame
from .sequences import Seq, cached, require
from .states import Combination, State, Track, each


def at_zero(state: State) -> Combination:
    return state.moved(tuple(first for first, _ in state.box))


@cached
def in_units(state: State) -> Combination:
    """Cut a box that starts at 0. Long sides are halved, so that equal parts are cut only once."""
    for axis, (zero, length) in enumerate(state.box):
        values, size = length.values, sum(map(abs, length.values))
        if size == 1 == sum(values):
            continue
        if size == 0:
            return {}
        j = next(j for j, value in enumerate(values) if value)
        is_long = max(map(abs, values)) > 1
        middle = Seq(tuple(v // 2 if is_long else v * (k == j) for k, v in enumerate(values)), length.rule)
        sides = {(length, zero): -1} if size == 1 else {(zero, middle): 1, (middle, length): 1}
        boxes = {(*state.box[:axis], side, *state.box[axis + 1 :]): c for side, c in sides.items()}
        return each(each(boxes, lambda box: at_zero(state._replace(box=box))), in_units)
    return {state: 1}


@dataclass(frozen=True)
class Blanks(Track):
    @staticmethod
    def of(given: Any, frame: Frame) -> "Blanks":
        return Blanks()

    def simplified(self, state: State, row: Box) -> Combination:
        if any(track.supports(row) or any(getattr(track, "sums", ())) for track in state.tracks):
            return {state: 1}
        require(all(map(all, state.box)), "the sum is not shown to be finite")
        return each(at_zero(state), in_units)
