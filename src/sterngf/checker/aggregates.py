"""The checker's table of the kinds of question. A test compares it with the engine's.

An aggregate gets each value that the question's expression takes, with the number of places that have it. Row 2 of
Stern's array is 1 1 2 1 2 1 1, so for a(k) it gets:

>>> counts = {1: 5, 2: 2}
>>> [AGGREGATES[kind](counts) for kind in ("sum", "max", "distinct")]
[9, 2, 2]

The values and the counts are exact, however far out the row is. To go further, `answers` takes a short cut for the
kinds that it names, and for no other: a sum or a count gets numbers that only have the right total, perhaps modulo a
number, and a max or a min may get little more than its extreme value.
"""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from .trees import Beyond, Exact

Counts: TypeAlias = Mapping[Exact, int]  # a count is positive, and may be far too large to loop over


class NoPlace(Beyond):
    """No place meets the conditions, and the aggregate has no value without one."""


def _not_empty(counts: Counts) -> Counts:
    if not counts:
        raise NoPlace("no k meets the conditions")
    return counts


def _total(counts: Counts) -> Exact:
    return sum(value * count for value, count in counts.items())


AGGREGATES: dict[str, Callable[[Counts], Exact]] = {
    "sum": _total,
    "count": _total,  # its expression is 1
    "max": lambda counts: max(_not_empty(counts)),
    "min": lambda counts: min(_not_empty(counts)),
    "distinct": len,
}
