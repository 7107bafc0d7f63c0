"""The places k that a question about an expanded row has to visit: a *box*, with one stretch on each axis.

>>> from sterngf.model.sequence import CFinite
>>> narrowed([(0, inf)], [Bound((-2,), CFinite.constant(7))])  # 7 - 2k >= 0
([(0, 3)], [])
"""

from collections.abc import Iterable
from itertools import product as combinations
from math import inf, prod
from typing import NamedTuple, TypeAlias

from ..model.tree import Expr, Place
from ..systems.questions.parts import Bound

Box: TypeAlias = list[tuple[float, float]]  # the least and greatest index on each axis: an int, or infinite


class Region(NamedTuple):
    """For one n, the region has the places of the box that meet the bounds and the other conditions."""

    box: Box
    bounds: list[Bound]
    others: list[Expr]


def narrowed(box: Box, bounds: Iterable[Bound]) -> tuple[Box, list[Bound]]:
    """Narrow the box by the bounds on one index. Return it with the other bounds."""
    box, others = list(box), []
    for bound in bounds:
        axes = [axis for axis, c in enumerate(bound.direction) if c]
        if len(axes) != 1:
            others.append(bound)
            continue
        [axis] = axes
        c, offset, (low, high) = bound.direction[axis], int(bound.offset.first), box[axis]
        if c > 0 or bound.equal:
            low = max(low, -(offset // c))
        if c < 0 or bound.equal:
            high = min(high, -offset // c)
        box[axis] = low, high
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


def inside(box: Box, places: Iterable[Place]) -> Iterable[Place]:
    for axis, (low, high) in enumerate(box):
        places = [place for place in places if low <= place[axis] <= high]
    return places
