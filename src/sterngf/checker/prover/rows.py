"""Factors, and the rows that they make.

A *place* has a sequence for each axis, and a *box* has two: its first index, and the one after its last.
An *entry* (b, component) stands for a(k + b). As k varies, it is a moved *copy* of the row.
"""

from collections.abc import Callable, Mapping
from itertools import pairwise
from math import floor
from typing import Any

from .sequences import Failed, Seq, at_most, cached, extend, gathered, require

Place = tuple[Seq, ...]
Box = tuple[tuple[Any, Any], ...]  # an end is None if it is infinitely far
Entry = tuple[Place, int]
Factor = dict[tuple[Place, int, int], Any]  # the coefficients, by exponent, source and target
Expanded = dict[tuple[tuple[int, ...], int], Any]  # the entries of a row, by indices and component


class Unsettled(Failed):
    """Some sequences are not proved to keep their order from START on."""


@cached
def support(entry: Entry, row: Box) -> Box:
    """Return a box outside which the copy is 0."""
    return tuple((low - b, high - b) for (low, high), b in zip(row, entry[0], strict=True))


@cached
def moved(entry: Entry, by: Place) -> Entry:
    return tuple(b + c for b, c in zip(entry[0], by, strict=True)), entry[1]


def mapped(entry: Entry, change: Callable[[Seq], Seq]) -> Entry:
    return tuple(map(change, entry[0])), entry[1]


@cached
def are_apart(one: Box, other: Box) -> bool:
    return any(at_most(b, c) or at_most(d, a) for (a, b), (c, d) in zip(one, other, strict=True))


def plus(k: tuple[int, ...], numbers: Place) -> tuple[int, ...]:
    return tuple([index + b.values[0] for index, b in zip(k, numbers, strict=True)])


def lengths(numbers: Box) -> list[int]:
    return [(high - low).values[0] for low, high in numbers]


def times(row: Box, factor: Factor) -> Box:
    """Return a box for the row times the factor, whose exponents must keep a strict order on each axis."""
    box = []
    for axis, (low, high) in enumerate(row):
        exponents = sorted({exponent[axis] for exponent, _, _ in factor}) or [low.constant(0)]
        if not all(at_most(e + e.constant(1), f) for e, f in pairwise(exponents)):
            raise Unsettled("the exponents are not shown to keep an order")
        box.append((low + exponents[0], high + exponents[-1]))
    return tuple(box)


@cached
def values_so_far(*rule_and_first: int) -> list[int]:
    return list(rule_and_first[len(rule_and_first) // 2 :])


class Frame:
    """What the data stand for in row n; or, if a rule is given, in the rows n + PERIOD*m for all m."""

    def __init__(self, data: Mapping[str, Any], n: int, rule: tuple[int, ...] | None = None) -> None:
        self.data, self.n, self.rule = data, n, rule
        self.count = max(0, floor(data["COUNT"][0] * n + data["COUNT"][1]))  # of the factors

    def every(self, rule: list[int], first: list[int], at: int, stride: int) -> Seq:
        """Return s(at + stride*m). The error of our rule on it has a rule as long as that of s.

        So the error is always 0 if so many of its values are.
        """
        is_whole = {type(value) for value in (*rule, *first)} == {int}
        require(is_whole and len(rule) == len(first), "the data are malformed: see the exponents and bounds")
        count = len(self.rule) + len(rule) if self.rule else 1
        known, ours = extend(values_so_far(*rule, *first), rule, at + stride * count), self.rule or (1,)
        values = known[at : at + stride * count : stride]
        require(extend(values[: len(ours)], ours, count) == values, "an exponent or a bound breaks RULE")
        return Seq(tuple(values[: len(ours)]), ours)

    def place(self, names: list[Any]) -> Place:
        given = (self.data["SEQUENCES"][b] if isinstance(b, str) else ([1], [b]) for b in names)
        return tuple(self.every(rule, first, self.n, self.data["PERIOD"]) for rule, first in given)

    def factor(self, i: int) -> Factor:
        """Return factor i. The prefactor is number -1, and multiplies a 1 in component 0."""
        if i < 0:
            return gathered(((self.place(e), 0, target), c) for c, e, target in self.data["PREFACTOR"])
        rule, stride = self.data["RECURRENCE"], int(self.data["COUNT"][0] * self.data["PERIOD"])
        return gathered(
            ((tuple(self.every(rule, first, i, stride) for first in e), source, target), c[i % len(c)])
            for c, e, source, target in self.data["FACTOR"]
        )
