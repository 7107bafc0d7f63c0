"""The linear system that u obeys from row N = START on.

Write n = N + PERIOD*m + phase. In each phase, u(n) is a combination of states whose places are sequences in m.
Taking off the factors that row n + 1 has beyond row n writes a state of the one by states of the other.
If only finitely many states arise, that is a linear system. A state counts as 0 in the rows of other phases.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import chain
from math import prod
from typing import Any

from .rows import Box, Expanded, Factor, Frame, Unsettled, lengths, plus, times
from .sequences import Seq, denominator_of, extend, gathered, require, shortest, strided
from .states import Combination, State, Step, Track, each


class Row:
    """One row, multiplied out. It gives the values of states whose places are numbers."""

    def __init__(self, system: "System") -> None:
        self.system, self.box, self.factors = system, system.origin, list[Factor]()
        self.entries: Expanded = {((0,) * len(self.box), 0): 1}

    def multiply(self, factor: Factor) -> None:
        self.box, self.factors = times(self.box, factor), [*self.factors, factor]
        require(prod(lengths(self.box)) <= 10_000, "row START is too long for this file")
        self.entries = gathered(
            ((plus(k, exponent), target), c * entry)
            for (exponent, source, target), c in factor.items()
            for (k, component), entry in self.entries.items()
            if component == source
        )

    def values(self, states: set[State]) -> dict[State, Any]:
        return {state: state.value(self.entries, self.box) for state in states}


class System:
    make_step: Callable[[Factor, Box], Step] = Step

    def __init__(self, data: Mapping[str, Any], parts: Mapping[str, Any]) -> None:
        self.data, self.parts, self.start, self.period = data, parts, data["START"], data["PERIOD"]
        self.rule, self.states = tuple(data["RULE"]), list[tuple[int, State]]()
        self.origin: Box = (Frame(data, 0).place([0, 1]),) * len(data["AXES"])  # type: ignore[assignment]
        (step, extra), coefficients = data["COUNT"], [c for c, *_ in data["FACTOR"]]
        numbers = [step, extra, *(c for c, *_ in data["PREFACTOR"]), *chain(*coefficients)]
        require(all(hasattr(c, "denominator") for c in numbers), "the data are malformed: one is not exact")
        # Each period must add the same positive number of factors, with the same coefficients.
        fits = not any(step * self.period % period for period in (1, *map(len, coefficients)))
        fits &= min(step, self.period) > 0 and min(self.start, step * self.start + extra) >= 0
        require(fits, "the data are malformed: START or PERIOD does not fit COUNT and FACTOR")
        require(sum(self.rule) == 1 and denominator_of(self.rule) == 1, "constants do not obey RULE")
        known = {"times", "test", *parts}
        require(all(known >= set(part) for part in data["SUMS"]), "the file lacks a part that SUMS need")

    def question(self, frame: Frame, row: Box) -> Combination:
        """Return u(n) as a combination of states. The row lies in the box `row`."""
        states = []
        for part in self.data["SUMS"]:
            kinds = [(kind, part[key]) for key, kind in self.parts.items() if key in part and key != "where"]
            tracks: tuple[Track, ...] = tuple(kind.of(given, frame) for kind, given in kinds)
            everywhere = ((None, None),) * len(row)
            if box := self.parts["where"](part["where"], frame, row) if "where" in part else everywhere:
                states.append((State(part.get("test", no_test), box, tracks), part.get("times", 1)))
        return gathered(states)

    def phases(self) -> list[tuple[Combination, list[Step]]]:
        """Return for each phase the question, and the steps down to it from the next."""
        box, boxes, frame, result = self.origin, [], Frame(self.data, 0), []
        counts = [Frame(self.data, self.start + self.period * m).count for m in range(len(self.rule))]
        for i in range(-1, counts[-1]):
            box = times(box, frame.factor(i))
            boxes += [box] * (i + 1 in counts)
        first: Any = tuple(
            tuple(Seq(tuple(end.values[0] for end in ends), self.rule) for ends in zip(*axis, strict=True))
            for axis in zip(*boxes, strict=True)
        )
        row = first
        for n in range(self.start, self.start + self.period):
            frame, steps = Frame(self.data, n, self.rule), list[Step]()
            result.append((self.question(frame, row), steps))
            for i in range(frame.count, Frame(self.data, n + 1).count):
                steps.insert(0, self.make_step(frame.factor(i), row))
                row = times(row, steps[0].factor)
        # These ends of the row are right for m = 0. By induction they are for all m, if the period shifts them.
        if row != tuple((low.later(), high.later()) for low, high in first):
            raise Unsettled("the ends of the rows break RULE")
        return result

    def is_pisot(self) -> bool:
        """Tell by Rouché's theorem whether the gaps between exponents seem to be Pisot. No proof rests on it."""
        frame = Frame(self.data, self.start, self.rule)
        factors = [
            list(frame.factor(i)) for i in range(frame.count, Frame(self.data, frame.n + self.period).count)
        ]
        for axis in range(len(self.origin)):
            gaps = [(e[axis] - terms[0][0][axis]).values for terms in factors for e, _, _ in terms]
            mixed = [sum(v * pow(3, j, 10**9 + 7) for j, v in enumerate(c)) for c in zip(*gaps, strict=True)]
            rule = list(shortest(extend(mixed, self.rule, 2 * len(self.rule))))
            for _ in range(10):
                rule = strided(rule, 2)
            if rule and abs(rule[0]) <= 1 + sum(map(abs, rule[1:])):
                return False
        return True

    @cached_property
    def equations(self) -> tuple[dict[int, Any], list[dict[int, Any]]]:
        """Return u(n), and each state in row n + 1, as combinations of states in row n, for all n >= N."""
        phases, self.states, numbers, matrix = self.phases(), [], dict[Any, int](), []
        most, cause = (200_000, "") if self.is_pisot() else (2000, "the exponents are not Pisot, and ")

        def number(key: tuple[int, State]) -> int:
            if numbers.setdefault(key, len(numbers)) == len(self.states):
                self.states.append(key)
            require(len(numbers) <= most, f"{cause}more than {most} states arise")
            return numbers[key]

        output = {number((j, s)): c for j, (question, _) in enumerate(phases) for s, c in question.items()}
        for phase, state in self.states:  # the list grows on the way
            line = {state: 1} if phase else state.mapped(Seq.later)
            for step in phases[phase - 1][1]:
                line = each(line, step.lowered)
            matrix.append({number(((phase - 1) % self.period, lower)): c for lower, c in line.items()})
        return output, matrix

    @cached_property
    def first_values(self) -> tuple[list[Any], list[Any]]:
        """Return u(0), ..., u(N - 1), and the value of each state in row N."""
        row, values, size = self.parts.get("long rows", Row)(self), [], len(self.equations[1])
        for frame in (Frame(self.data, n) for n in range(self.start + 1)):
            for i in range(len(row.factors) - 1, frame.count):
                row.multiply(frame.factor(i))
            wanted = [self.question(frame, row.box)]
            if frame.n == self.start:
                wanted = [{} if phase else {state: 1} for phase, state in self.states[:size]]
            simplified = self.make_step({}, row.box).simplified
            wanted = [each(each(part, lambda state: state.mapped(Seq.first)), simplified) for part in wanted]
            known = row.values({state for part in wanted for state in part})
            values += [sum(c * known[state] for state, c in part.items()) for part in wanted]
        return values[: self.start], values[self.start :]


def no_test() -> int:
    return 1
