"""The states of all tracks together, and one transition of them.

For a product of r entries, the reference is a choice of terms for one of them, and r - 1 other copies of the row go
with it. Their offsets make a *hand*. The states of the other tracks make a *side*. Sides are few and are stepped here;
the kernel steps the hands, and pairs the two (native/joint.hpp). In the sum of a(k)^3 over k < 2^n, a hand says where
the second and third a(k) lie, and a side says how much room is left under the bound.

For the squares in Stern's array there is one side, and the other copy lies at 0, 2^n or -2^n:

>>> from sterngf.model.examples import STERN
>>> from sterngf.systems.questions.transitions import symbolic_transition
>>> transition, _ = symbolic_transition([term.exponent for term in STERN.terms], [0], Resources())
>>> transition.coefficients = STERN.coefficients
>>> joint = Joint([], 2, STERN.ring, Resources())
>>> step = joint.closure(joint.roots(1)[0], [transition])
>>> len(step.targets.keys), sorted(step.table[j] for j in step.weights)
(3, [1, 1, 2, 2, 2, 2, 3])
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, compress
from typing import NamedTuple, TypeAlias

from ... import _core
from ...model.ring import Ring, Scalar
from ...model.system import Indices
from ...resources import Resources
from ...runtime.budget import Budget
from ...runtime.limits import memory_cap, require_memory
from ...runtime.reporting import report
from ..overlaps import TooManyStates, closure_error
from .track import State, Track
from .transitions import Transition

Side: TypeAlias = tuple[int, tuple[State, ...]]  # the phase of the coefficients, and a state of each track

_WORD = 1 << 63
_SIDES_PER_BATCH = 20_000
_STARTING_EXCESS = 4  # times the states of the system, which the start values may need at one level

# In bytes
_SIDE, _SIDE_EDGE, _STATE, _WORD_ENTRY, _OBJECT_ENTRY = 600, 40, 200, 40, 250

# In the steps of a budget
_TRANSITION_STEPS = 80  # taking up the next transition
_MOVE_STEPS = 1  # one entry of its table of moves
_FEW_TERMS = 4  # with more, most of those entries are copies of others
_EDGE_STEPS = 2  # one edge of a side, and one more for each track
_WORK_STEPS, _OBJECT_WORK_STEPS = 1 / 8, 1 / 2  # one turn of the kernel, with the entry that it may make


class States(NamedTuple):
    """A key is the number of a side, then an offset, the number of copies there, the next offset, and so on."""

    sides: list[Side]
    keys: list[list[int]]

    def only(self, wanted: Sequence[object]) -> "States":
        """Keep the states that are wanted, without the sides that none of them has."""
        numbers: dict[int, int] = {}
        keys = [[numbers.setdefault(key[0], len(numbers)), *key[1:]] for key in compress(self.keys, wanted)]
        return States([self.sides[number] for number in numbers], keys)


class Step(NamedTuple):
    """The value of source rows[e] is the sum of table[weights[e]] times that of target columns[e]."""

    targets: States
    rows: Indices
    columns: Indices
    weights: Indices
    table: list[Scalar]

    def entries(self) -> Iterator[tuple[int, int, Scalar]]:
        return zip(self.rows, self.columns, map(self.table.__getitem__, self.weights), strict=True)


@dataclass
class _Tables:
    """The kernel reads these tables.

    The edges of side s, if the reference takes term t, start at firsts[s * terms + t].
    """

    moves: "array[int]"
    meet: Callable[[int, int], bool]
    coefficients: list[Sequence[Scalar]]
    phases: "array[int]"
    firsts: "array[int]"
    targets: "array[int]"
    weights: list[Scalar]


def table_steps(transition: Transition) -> float:
    return _TRANSITION_STEPS + len(transition.moves) * _MOVE_STEPS * min(
        1, _FEW_TERMS / max(1, len(transition.positions))
    )


class Joint:
    def __init__(self, tracks: Sequence[Track], copies: int, ring: Ring, resources: Resources) -> None:
        """`copies` counts the reference too, and is 0 if that has no weight."""
        self.tracks, self.copies, self.ring, self.resources = tracks, copies, ring, resources

    def roots(self, period: int) -> tuple[States, list[Scalar]]:
        """Return the first states with their weights, for each phase."""
        states: list[tuple[tuple[State, ...], Scalar]] = [((), 1)]
        for track in self.tracks:
            states = [((*state, root), weight * c) for state, weight in states for root, c in track.roots]
        sides = [(phase, state) for phase in range(period) for state, _ in states]
        hand = [0, self.copies - 1] if self.copies > 1 else []
        weights = [weight for _, weight in states] * period
        return States(sides, [[j, *hand] for j in range(len(sides))]), weights

    def step(self, states: States, transition: Transition, budget: Budget, most_states: float) -> Step:
        """Take the states through one transition, which counts as one call of the budget."""
        tables, numbers = self._tables([transition]), dict[Side, int]()
        self._add_edges(tables, states.sides, [transition], numbers)
        sides = len(states.sides) * len(transition.positions) * (_EDGE_STEPS + len(self.tracks))
        steps = table_steps(transition) + sides + len(states.keys)
        return self._paired(states, tables, numbers, False, budget, steps, most_states)

    def starting_step(self, states: States, transition: Transition, size: int) -> Step:
        """Take a step on the way to the start values of a system of this size."""
        return self.step(states, transition, Budget(), _STARTING_EXCESS * max(self.resources.limit, size))

    def closure(self, roots: States, transitions: Sequence[Transition]) -> Step:
        """The roots are its first targets. A side of phase p takes transition p - 1, which leads to that phase."""
        tables, numbers = self._tables(transitions), {side: j for j, side in enumerate(roots.sides)}
        while (done := len(tables.phases)) < len(numbers):
            self._add_edges(tables, list(numbers)[done : done + _SIDES_PER_BATCH], transitions, numbers)
            report(self.resources, f"states: {len(numbers):,}")
            if len(numbers) > self.resources.limit:
                raise TooManyStates.over(self.resources.limit)
        return self._paired(roots, tables, numbers, True, Budget(), 0, self.resources.limit)

    def _tables(self, transitions: Sequence[Transition]) -> _Tables:
        first, coefficients = transitions[0], [transition.coefficients for transition in transitions]
        return _Tables(first.moves, first.meet, coefficients, array("i"), array("i", [0]), array("i"), [])

    def _add_edges(
        self,
        tables: _Tables,
        sides: Sequence[Side],
        transitions: Sequence[Transition],
        numbers: dict[Side, int],
    ) -> None:
        """Add the edges of these sides, in their order. New sides get the next numbers."""
        by_phase: dict[int, list[tuple[State, ...]]] = {}
        for phase, state in sides:
            by_phase.setdefault((phase - 1) % len(transitions), []).append(state)
        steps = {
            below: [
                track.steps({state[t] for state in states}, transitions[below])
                for t, track in enumerate(self.tracks)
            ]
            for below, states in by_phase.items()
        }
        for phase, state in sides:
            below = (phase - 1) % len(transitions)
            edges = [table[at] for table, at in zip(steps[below], state, strict=True)]
            tables.phases.append(below)
            for term, c in enumerate(transitions[below].coefficients):
                joint = [((), c if self.copies else 1)] if c or not self.copies else []
                for options in edges:
                    joint = [
                        ((*key, reached), weight * d) for key, weight in joint for reached, d in options[term]
                    ]
                for target, weight in joint:
                    tables.targets.append(numbers.setdefault((below, target), len(numbers)))
                    tables.weights.append(weight)
                tables.firsts.append(len(tables.weights))
        require_memory(self.resources, _SIDE * len(numbers) + _SIDE_EDGE * len(tables.weights), "the offsets")

    def _fits_word(self, tables: _Tables) -> bool:
        """No entry exceeds all the edges of its side, times all the choices of the other copies."""
        if self.ring.names:
            return False
        norm = max(1, *(sum(map(abs, of_phase)) for of_phase in tables.coefficients))
        firsts = tables.firsts[:: len(tables.coefficients[0]) or 1]
        edges = max(map(int.__sub__, firsts[1:], firsts), default=0)
        largest = max(map(abs, chain([1], tables.weights)))
        others = max(1, self.copies - 1)
        return bool(others * (norm.bit_length() - 1) < 64 and max(1, edges) * largest * norm**others < _WORD)

    def _paired(
        self,
        states: States,
        tables: _Tables,
        sides: dict[Side, int],
        closing: bool,
        budget: Budget,
        steps: float,
        most_states: float,
    ) -> Step:
        fits_word, table = self._fits_word(tables), list[Scalar]()
        each, cap = _WORK_STEPS if fits_word else _OBJECT_WORK_STEPS, memory_cap(self.resources)
        most_work = int(min(_WORD, max(0, budget.most_steps - budget.spent) / each))
        caps = (
            int(min(most_states, cap // _STATE)),
            cap,
            most_work,
            _WORD_ENTRY if fits_word else _OBJECT_ENTRY,
        )
        try:
            keys, matrix, work = _core.step_joint(
                states.keys,
                closing,
                tables,
                fits_word,
                table,
                caps,
                lambda count: report(self.resources, f"states: {count:,}"),
            )
        except _core.Exceeded as cause:
            if str(cause) == "work":
                budget.spend(steps + (most_work + 1) * each)
            is_memory = str(cause) == "count" and caps[0] < most_states
            raise closure_error(_core.Exceeded("memory") if is_memory else cause, self.resources) from None
        budget.spend(steps + work * each)
        return Step(States(list(sides), keys), *matrix, table)
