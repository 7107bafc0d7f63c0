"""Which entries a question looks at, as k moves.

An index such as 2*k + 1 is a *line*: it has a slope and a start. If all indices are lines, the places at which a
question sees any entry that is not 0 can be listed from the row, however wide the range of k is.

>>> list(touched({(5,): 1, (6,): 1}, [(0, 99)], [(Line(2, 1),)]))  # a(2*k + 1)
[(2,)]
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product as combinations
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from ..model.question import Question
from ..model.sparse import plus
from ..model.tree import Expr, Place, Setting, compiled, integral, numeric
from ..rows.finite import Entries
from .boxes import Box, inside, places_in, volume_of


class Line(NamedTuple):
    slope: int
    start: int


Index: TypeAlias = tuple[Line, ...]  # one for each axis


def index_at(index: Index, place: Place) -> Place:
    return tuple([slope * k + start for (slope, start), k in zip(index, place, strict=True)])


def touched(row: Entries, box: Box, indices: Iterable[Index]) -> Iterable[Place]:
    """Find the places in the box at which some entry that varies is not 0."""
    found: set[Place] = set()
    for index in indices:
        back = [-line.start for line in index]
        if all(line.slope == 1 for line in index):
            found.update((plus(place, back) for place in row) if any(back) else row)
        elif index[0].slope:
            for place in row:
                pairs = [divmod(x, line.slope) for x, line in zip(plus(place, back), index, strict=True)]
                if not any(rest for _, rest in pairs):
                    found.add(tuple(k for k, _ in pairs))
    return inside(box, found)


def depends_on_place(parts: Iterable[Expr]) -> bool:
    """Tell whether k matters other than through the entries."""
    return any(node.op == "place" for part in parts for node in _outside_entries(part))


def _outside_entries(expr: Expr) -> Iterator[Expr]:
    yield expr
    for operand in expr.operands if expr.op != "entry" else ():
        yield from _outside_entries(operand)


def _is_linear(expr: Expr, axis: int) -> bool:
    """Tell whether this is a number times the index on this axis, plus something that does not vary with the place."""
    varying = [operand for operand in expr.operands if operand.has("place", "entry")]
    if expr.op in ("sum", "negative") or (expr.op == "product" and len(varying) < 2):
        return all(_is_linear(operand, axis) for operand in varying)
    return expr.value == axis if expr.op == "place" else not expr.has("place", "entry")


class EntryIndices:
    """These are the indices of all the entries in a question."""

    def __init__(self, question: Question, dimension: int) -> None:
        self.dimension = dimension
        self.entries = list({node for part in question.parts for node in part.walk() if node.op == "entry"})
        self.are_linear = all(
            _is_linear(e, axis) for entry in self.entries for axis, e in enumerate(entry.operands)
        )

    def lines(self, setting: Setting) -> dict[Expr, Index] | None:
        """Return each entry's lines, or None unless all are whole and each entry varies on all axes or on none."""
        if not self.are_linear:
            return None
        zero, one, lines = (0,) * self.dimension, (1,) * self.dimension, {}
        for entry in self.entries:
            ends = [(f(zero), f(one)) for f in (compiled(index, setting) for index in entry.operands)]
            are_whole = all(fmpq(numeric(x)).q == 1 for pair in ends for x in pair)
            if not are_whole or len({start == following for start, following in ends}) > 1:
                return None
            lines[entry] = tuple(
                Line(integral(following - start), integral(start)) for start, following in ends
            )
        return lines

    def highest(self, setting: Setting, box: Box) -> list[int]:
        """Find each axis's highest index over a finite box, or -1 if there is none. A line is highest at a corner."""
        places: Sequence[Any] = list(
            combinations(*box) if self.are_linear and volume_of(box) else places_in(box)
        )
        highest = [-1] * self.dimension
        for entry in self.entries:
            for axis, index in enumerate(entry.operands):
                function = compiled(index, setting)
                highest[axis] = max(
                    [highest[axis], *(int(fmpq(function(place)).floor()) for place in places)]
                )
        return highest
