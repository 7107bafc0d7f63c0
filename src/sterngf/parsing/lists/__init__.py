"""A list of terms, in whatever shape people keep it.

`entries` finds the terms in a whole document, `cells` cuts their text into rows of numbers, and `shapes`
decides what the rows mean. A shape with two readings, or with a term missing, is refused.

>>> print(read_terms("L := [1, 3, 13, 59];", "the list"))
4 terms from the list, as a list: u(0) = 1, ..., u(3) = 59
>>> read_terms("{{1, 1}, {2, 3}, {3, 13}}", "the list")[:2]
([1, 3, 13], 1)
"""

from typing import NamedTuple

from ...errors import InputError
from ...model.function import MAX_FITTED_TERMS
from ...model.numbers import Number, brief
from .cells import Place, read_rows
from .entries import find_entry
from .shapes import read_shape, refuse_bare_indices


class Listed(NamedTuple):
    terms: list[Number]
    offset: int  # the index of the first
    origin: str
    notes: list[str]

    def __str__(self) -> str:
        ends = dict.fromkeys(
            f"u({self.offset + j}) = {brief(self.terms[j])}" for j in (0, len(self.terms) - 1)
        )
        count = f"{len(self.terms)} term{'s' if len(self.terms) > 1 else ''}"
        return "; ".join([f"{count} from {self.origin}: {', ..., '.join(ends)}", *self.notes])


def read_terms(text: str, label: str, count: int | None = None) -> Listed:
    """Read at most `count` terms from the text. No more of a long text is read than a fit can take."""
    place = Place(label, [])
    entry = find_entry(text, place)
    rows = read_rows(entry.text, place, 2 * MAX_FITTED_TERMS + 2)
    terms, offset, shape = read_shape(rows, place, listed=bool(entry.name))
    if offset is None and not entry.name:
        refuse_bare_indices(rows, entry.text, place)
    if len(terms[:count]) > MAX_FITTED_TERMS:
        raise InputError(
            f"{label} has more than {MAX_FITTED_TERMS:,} terms", lambda say: f"use {say.count} to take fewer"
        )
    first = entry.offset if offset is None else offset
    if first < 0:
        place.notes.append(
            f"the indices start at {first}, and were raised by {-first} to give a power series"
        )
    return Listed(terms[:count], max(0, first), f"{label}, as {entry.name or shape}", place.notes)
