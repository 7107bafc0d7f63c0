"""The checker's table of the kinds of question. A test compares it with the engine's."""

from collections.abc import Callable

from .trees import Beyond, Exact


class NoPlace(Beyond):
    """For a max or a min."""


def _not_empty(values: list[Exact]) -> list[Exact]:
    if not values:
        raise NoPlace("no k meets the conditions")
    return values


# What each kind of question makes of the values at the k that count.
AGGREGATES: dict[str, Callable[[list[Exact]], Exact]] = {
    "sum": sum,
    "count": sum,
    "max": lambda values: max(_not_empty(values)),
    "min": lambda values: min(_not_empty(values)),
    "distinct": lambda values: len(set(values)),
}
