"""Mapping a function over millions of items that mostly recur."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter
from typing import TypeVar

Key = TypeVar("Key")
Result = TypeVar("Result")

_MOST = 1 << 18  # values that are remembered
_MOST_MISSED = 8000  # new ones in a row


def in_chunks(items: Sequence[Key]) -> Iterator[Sequence[Key]]:
    return (items[at : at + 4096] for at in range(0, len(items), 4096))


def map_chunks(
    function: Callable[[Key], Result], chunks: Iterable[Sequence[Key]]
) -> Iterator[tuple[Result, ...]]:
    """Apply the function to the items of each chunk. Equal items share one result, as long as items keep recurring.

    >>> list(map_chunks(str, [[1, 1], [2]]))
    [('1', '1'), ('2',)]
    """
    known: dict[Key, Result] = {}
    missed = 0
    for chunk in filter(None, chunks):
        if missed > _MOST_MISSED:  # they do not recur after all
            yield tuple(map(function, chunk))
            continue
        look_up = itemgetter(*chunk)
        try:
            found = look_up(known)
        except KeyError:
            if len(known) > _MOST:
                known.clear()
            fresh = set(chunk).difference(known)
            missed = missed + len(fresh) if len(fresh) == len(chunk) else 0
            known.update({item: function(item) for item in fresh})
            found = look_up(known)
        yield found if len(chunk) > 1 else (known[chunk[0]],)
