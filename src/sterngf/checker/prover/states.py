"""States, and what becomes of one when a factor is taken off the row.

A *state* is a sum over the k in a box. Its summand is a value from each *track*, times a test of what they *see*.
Each operation below turns a state into a combination of states that has the same value.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import chain, product
from math import prod
from typing import Any, NamedTuple

from .rows import Box, Entry, Expanded, Factor, Place, moved
from .sequences import Seq, gathered, require

Combination = Mapping[Any, Any]  # a coefficient for each state, or for each track


class Track:
    """A track follows one part of the summand. What it does not override does not concern it."""

    def supports(self, row: Box) -> Sequence[Box]:  # its value is 0 outside each of these
        return ()

    def lowered(self, step: "Step") -> Combination:  # the same in the row below
        return {self: 1}

    def moved(self, by: Place) -> Combination:  # with k + by for k
        return {self: 1}

    def mapped(self, change: Callable[[Seq], Seq]) -> Combination:  # with m + 1 or with 0 for m
        return {self: 1}

    def simplified(self, state: "State", row: Box) -> Combination:  # its state, in a standard form
        return {state: 1}

    def at(self, k: tuple[int, ...], row: Expanded) -> tuple[Any, Sequence[Any]]:  # its value; what it sees
        return 1, ()


class State(NamedTuple):
    test: Callable[..., Any]
    box: Box
    tracks: tuple[Any, ...]

    def changed(self, of_track: Any, of_end: Any = lambda end, axis: end) -> Combination:
        box = tuple((a and of_end(a, axis), b and of_end(b, axis)) for axis, (a, b) in enumerate(self.box))
        choices = product(*(of_track(track).items() for track in self.tracks))
        return {State(self.test, box, tuple(t for t, _ in c)): prod(n for _, n in c) for c in choices}

    def moved(self, by: Place) -> Combination:
        return self.changed(lambda track: track.moved(by), lambda end, axis: end - by[axis])

    def mapped(self, change: Callable[[Seq], Seq]) -> Combination:
        return self.changed(lambda track: track.mapped(change), lambda end, axis: change(end))

    def value(self, row: Expanded, box: Box) -> Any:
        """Add up the summand place by place, in a row that lies in this box. All sequences are numbers."""
        spans, total = [], 0
        for ends in zip(self.box, *chain(*(track.supports(box) for track in self.tracks)), strict=True):
            firsts, lasts = ([end.values[0] for end in side if end] for side in zip(*ends, strict=True))
            require(firsts and lasts, "the sum is not shown to be finite")
            spans.append(range(max(firsts), min(lasts)))
        for k in product(*spans):
            values, seen = zip(*[track.at(k, row) for track in self.tracks], strict=True)
            total += prod(values) and prod(values) * self.test(*chain(*seen))
        return total


def each(combination: Combination, operation: Callable[[Any], Combination]) -> Combination:
    return gathered((new, c * d) for old, c in combination.items() for new, d in operation(old).items())


class Step:
    """The step from a row times a factor down to that row, which lies in the box `row`."""

    def __init__(self, factor: Factor, row: Box) -> None:
        self.factor, self.row, self.simplified = factor, row, cache(self.simplify)
        self.terms = [(tuple(e.constant(0) - e for e in key[0]), *key[1:], c) for key, c in factor.items()]

    def copies(self, entry: Entry) -> list[tuple[Entry, Any]]:
        """Write a(k + b) as the sum of c * a(k + b - e) in the row below, over the terms c*x^e."""
        return [(moved((entry[0], source), by), c) for by, source, to, c in self.terms if to == entry[1]]

    def lowered(self, state: State) -> Combination:
        return each(state.changed(lambda track: track.lowered(self)), self.simplified)

    def simplify(self, state: State) -> Combination:
        result: Combination = {state: 1}
        for j in range(len(state.tracks)):
            result = each(result, lambda part: part.tracks[j].simplified(part, self.row))  # noqa: B023
        return result
