"""The places k that a question about an expanded row has to visit."""

from collections.abc import Iterable
from itertools import product as combinations
from math import inf, prod
from typing import TypeAlias

from ..model.sparse import plus
from ..model.tree import Expr, Place
from ..systems.questions.parts import Bound
from .sheets import Sheet

Box: TypeAlias = list[tuple[float, float]]  # the least and greatest index on each axis: an int, or infinite
Line: TypeAlias = list[tuple[int, int]]  # on each axis, the slope and the start of an entry's index


def narrowed(box: Box, bounds: Iterable[Bound]) -> tuple[Box, list[Bound]]:
    """By the bounds on one index; and the other bounds."""
    box, others = list(box), []
    for bound in bounds:
        axes = [axis for axis, c in enumerate(bound.direction) if c]
        others += [bound] * (len(axes) != 1)
        for axis in axes * (len(axes) == 1):
            c, offset, (low, high) = bound.direction[axis], int(bound.offset.first), box[axis]
            low = max(low, -(offset // c)) if c > 0 or bound.equal else low
            box[axis] = low, min(high, -offset // c) if c < 0 or bound.equal else high
    return box, others


def as_conditions(box: Box) -> list[Expr]:
    return [
        Expr(comparison, (Expr("place", value=axis), Expr("number", value=end)))
        for axis, ends in enumerate(box)
        for comparison, end in zip((">=", "<="), ends, strict=True)
        if isinstance(end, int)
    ]


def volume_of(box: Box) -> float:
    if any(high < low for low, high in box):
        return 0
    return (
        inf if any(-inf in ends or inf in ends for ends in box) else prod(high - low + 1 for low, high in box)
    )


def places_in(box: Box) -> Iterable[Place]:
    return combinations(*(range(int(low), int(high) + 1) for low, high in box)) if volume_of(box) else ()


def _inside(box: Box, places: Iterable[Place]) -> Iterable[Place]:
    for axis, (low, high) in enumerate(box):
        places = [place for place in places if low <= place[axis] <= high]
    return places


def index_at(line: Line, place: Place) -> Place:
    return tuple([slope * k + start for (slope, start), k in zip(line, place, strict=True)])


def touched(sheet: Sheet, box: Box, lines: dict[Expr, Line]) -> Iterable[Place]:
    """The places in the box at which some entry that varies is not 0."""
    found: set[Place] = set()
    for line in lines.values():
        back = [-start for _, start in line]
        if all(slope == 1 for slope, _ in line):
            found.update((plus(place, back) for place in sheet) if any(back) else sheet)
        elif line[0][0]:
            pairs = (
                [divmod(x, slope) for x, (slope, _) in zip(plus(place, back), line, strict=True)]
                for place in sheet
            )
            found.update(tuple(k for k, _ in own) for own in pairs if not any(rest for _, rest in own))
    return _inside(box, found)
