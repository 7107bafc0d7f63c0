"""A row that is too long to be multiplied out.

Its factors are taken off, by the same steps, until what is left is short. If they commute, the widest goes first.
"""

from bisect import bisect
from functools import cache
from math import prod
from typing import Any

from .rows import Box, Factor, lengths, times
from .sequences import at_most
from .states import Combination, State, Step
from .system import Row, System

SHORT_ROW = 200  # places


class LongRow:
    def __init__(self, system: System) -> None:
        terms = (*system.data["PREFACTOR"], *system.data["FACTOR"])
        self.commute = not any(component for term in terms for component in term[2:])
        self.system, self.box, self.factors, self.short = system, system.origin, list[Factor](), Row(system)
        self.steps: list[Step] = []  # for the factors beyond those of the short row
        self.boxes: list[Box] = []  # of the row above each step
        self.made: dict[int, Step] = {}
        self.known: list[dict[State, Any]] = [{}]  # the values below each step, and above the last

    def width(self, factor: Factor) -> int:
        return sum(lengths(times(self.system.origin, factor)))

    def step(self, factor: Factor, below: Box) -> Step:
        """Any box will do that holds the row. A factor that comes again gets a roomy one, to keep its equations."""
        step = self.made.get(id(factor))
        if step and all(
            at_most(a, c) and at_most(d, b) for (a, b), (c, d) in zip(step.row, below, strict=True)
        ):
            return step
        if step:
            room = (length // 8 for length in lengths(below))
            below = tuple(
                (a - a.constant(r), b + a.constant(r)) for (a, b), r in zip(below, room, strict=True)
            )
        step = self.system.make_step(factor, below)
        if not any("entries" in part for part in self.system.data["SUMS"]):  # those are cut at the true ends
            self.made[id(factor)], step.lowered = step, cache(step.lowered)  # type: ignore[method-assign]
        return step

    def multiply(self, factor: Factor) -> None:
        j = bisect(self.factors, self.width(factor), key=self.width) if self.commute else len(self.factors)
        self.factors.insert(j, factor)
        if j < len(self.short.factors):
            self.short, self.known, j = Row(self.system), [{}], 0
        kept = j - len(self.short.factors)
        del self.steps[kept:], self.boxes[kept:], self.known[kept + 1 :]
        self.box = self.boxes[-1] if self.boxes else self.short.box
        for wider in self.factors[j:]:
            below, self.box = self.box, times(self.box, wider)
            if self.steps or prod(lengths(self.box)) > SHORT_ROW:
                self.steps.append(self.step(wider, below))
                self.boxes.append(self.box)
                self.known.append({})
            else:
                self.short.multiply(wider)
                self.known = [{}]

    def values(self, states: set[State]) -> dict[State, Any]:
        equations: dict[int, dict[State, Combination]] = {}
        for j in reversed(range(len(self.steps))):
            if not states:
                break
            equations[j] = {
                state: self.steps[j].lowered(state) for state in states - self.known[j + 1].keys()
            }
            states = {lower for equation in equations[j].values() for lower in equation}
        self.known[0] = self.known[0] | self.short.values(states - self.known[0].keys())
        for j in reversed(equations):
            for state, equation in equations[j].items():
                self.known[j + 1][state] = sum(c * self.known[j][lower] for lower, c in equation.items())
        return self.known[-1]
