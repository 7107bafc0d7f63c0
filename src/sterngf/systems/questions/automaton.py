"""The tracks of one part, run together as one weighted automaton: to one value, or to a linear system.

>>> from sterngf.model.examples import STERN
>>> from sterngf.model.question import Question
>>> from sterngf.model.window import Window
>>> from sterngf.systems.questions.summand import Summand
>>> [squares] = Summand(STERN, Question.of_window(Window((2,)), 1)).parts(lambda sequence: sequence, tuple)
>>> PartAutomaton(squares, STERN.first_factors(3), (), 1, STERN.ring, Resources()).value(Budget())
(59, 1)
>>> PartAutomaton(squares, [STERN.prefactor], STERN.terms, 1, STERN.ring, Resources()).system().system.size
3
"""

from array import array
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from math import prod
from typing import Any, NamedTuple

from ... import _core
from ...model.product import Factor, FactorTerm
from ...model.quantities import cleared, parameters_in
from ...model.ring import Ring, Scalar
from ...model.sparse import extremes, gather
from ...model.system import Indices, LinearSystem
from ...model.tree import Place, Quantity, Setting
from ...resources import Resources
from ...runtime.budget import Budget
from ...runtime.limits import require_memory
from ...runtime.reporting import report
from ..overlaps import ClosureError
from .copies import Copies
from .nearby import NearbyEntries
from .parts import Part
from .places import HOLDS, BoundTrack, Moments, Residues
from .track import State, Track
from .transitions import Neighbourhood, Transition, TransitionKind, concrete_transitions, symbolic_transition

# In the steps of a budget
_TRANSITION_STEPS = 10  # taking up the next transition
_MOVE_STEPS = 1 / 8  # one entry of its table of moves
_EDGE_STEPS = 2  # one edge, and one more for each track
_NATIVE_MOVE_STEPS = 1 / 500  # one entry of that table, for each state in the kernel
_MOST_DISTINCT_COPIES = 6  # more copies mostly share their offsets

# In bytes
_WALKING_STATE, _STARTING_STATE, _CLOSED_STATE = 3000, 1000, 600  # each with its edges in the tracks
_MATRIX_ENTRY, _NATIVE_EDGE = 100, 4

_STATES_PER_REPORT = 4096
_STATES_PER_BATCH = 20_000
_STARTING_EXCESS = 4  # times the states of the system, which the start values may need at one level


class PartSystem(NamedTuple):
    """Its term m, over the divisor and over (the repeated factor's scale)^(copies * m), is the part's sum."""

    system: LinearSystem
    divisor: int
    copies: int
    offsets: int


def _table_steps(transition: Transition) -> float:
    return _TRANSITION_STEPS + len(transition.moves) * _MOVE_STEPS


def _neighbourhood(part: Part) -> Neighbourhood:
    return Neighbourhood([*part.copies, *sorted(part.needs.shifts)], bool(part.copies))


def margins_of(part: Part, initial: Sequence[Factor]) -> list[int]:
    """On each axis, what the initial factors and the window add to the span of the repeated ones."""
    spans = ([high - low for low, high in extremes(factor.terms, len(part.powers))] for factor in initial)
    return list(map(sum, zip(_neighbourhood(part).widths, *spans, strict=True)))


class PartAutomaton:
    """For the rows that are the product of `initial` (the prefactor first) and of m factors with the terms `repeated`.

    It is used once, since its tracks follow the transitions.
    """

    def __init__(
        self,
        part: Part,
        initial: Sequence[Factor],
        repeated: Sequence[FactorTerm],
        scale: int,
        ring: Ring,
        resources: Resources,
    ) -> None:
        self.part, self.ring, self.resources = part, ring, resources
        self.initial, self.repeated, self.scale = initial, repeated, scale
        self.neighbourhood = _neighbourhood(part)
        exponents, needs = [term.exponent for term in repeated], part.needs
        concrete = [*(list(factor.terms) for factor in initial), self.neighbourhood.positions]
        points = [BoundTrack(bound, exponents, concrete) for bound in part.bounds]
        self.tracks: list[Track] = [point for point in points if point.roots != [(HOLDS, 1)]]
        self.residues = self.copies = self.entries = None
        if any(part.powers) or not part.weight.is_constant():
            self.tracks.append(Moments(part.powers, part.weight, exponents))
        if needs.modulus > 1 or needs.sequences:
            self.residues = Residues(needs.modulus, len(part.powers), exponents, list(needs.sequences))
        if len(part.copies) > 1:
            self.copies = Copies(list(map(self.neighbourhood.offset, part.copies[1:])))
        if needs.shifts:
            later = Factor(
                {(j,): c for j, c in enumerate(c for term in repeated for c in term.coefficients)}, scale
            )
            self.entries = NearbyEntries(needs, [*initial, later], ring, not part.copies, resources)
        self.tracks += filter(None, [self.residues, self.copies, self.entries])
        self.compares = bool(self.copies or self.entries)

    def roots(self) -> dict[State, Scalar]:
        states: list[tuple[State, Scalar]] = [((), 1)]
        for track in self.tracks:
            states = [((*state, own), weight * c) for state, weight in states for own, c in track.roots]
        return dict(states)

    def advance(
        self, states: Collection[State], transition: Transition
    ) -> Iterator[tuple[State, dict[State, Scalar]]]:
        tables = [
            track.steps({state[t] for state in states}, transition) for t, track in enumerate(self.tracks)
        ]
        weights = transition.coefficients if self.part.copies else [1] * len(transition.positions)
        for number, state in enumerate(states):
            if (number + 1) % _STATES_PER_REPORT == 0:
                report(self.resources, f"states: {number:,} of {len(states):,} in a step")
            edges, found = [table[own] for table, own in zip(tables, state, strict=True)], []
            for term, first in enumerate(weights):
                joint = [((), first)] if first else []
                for options in edges:
                    joint = [((*key, own), weight * c) for key, weight in joint for own, c in options[term]]
                found += joint
            yield state, gather(found)

    def transitions(self, start_offsets: Sequence[Place]) -> Iterator[Transition]:
        """The prefactor's denominator is not a factor's: the entries' track divides by it at the end."""
        initial = [self.initial[0]._replace(scale=1), *self.initial[1:]]
        return concrete_transitions(
            initial, self.neighbourhood, start_offsets if self.compares else None, self.resources
        )

    def finish(self, states: Sequence[State], last: Transition) -> tuple[list[Scalar], int]:
        """Their values after the last transition, and the divisor of everything."""
        place: Place = (0,) * len(self.part.powers)
        weights: dict[Place, Quantity] = {}
        sequences: dict[Any, int] = {}
        values = []

        def entry(index: Place) -> Quantity:
            return weights.get(
                self.neighbourhood.offset(tuple(x - k for x, k in zip(index, place, strict=True))), 0
            )

        functions: dict[Any, Callable[[Place], Quantity]] = {}
        for state in states:
            own = dict(zip(self.tracks, state, strict=True))
            lower = any(isinstance(track, Moments) and any(at[0]) for track, at in own.items())
            if lower or (self.copies and not self.copies.arrived(own[self.copies], last)):
                values.append(0)
                continue
            if self.residues:
                place, sequences = self.residues.reading(own[self.residues])
            if (key := tuple(sequences.values())) not in functions:
                functions[key] = self.part.value(
                    Setting(entry, sequences.__getitem__, parameters_in(self.ring))
                )
            weights = {}
            plain = 0 if self.part.copies else functions[key](place)  # `zeros` counts this for every place
            weights = self.entries.reading(own[self.entries], last) if self.entries else {}
            values.append(functions[key](place) - plain)
        scalars, unit = cleared(values, self.ring)
        scale = prod(factor.scale for factor in self.initial) ** len(self.part.copies)
        return scalars, unit * scale * (self.copies.orders if self.copies else 1)

    def value(self, budget: Budget) -> tuple[Scalar, int]:
        """The sum over the initial factors alone, and its divisor."""
        origin = [(0,) * len(self.part.powers)]
        if self.entries and len(self.tracks) == 1:
            values, divisor = self._counted(_core.CountingStates.of([_core.counting_root()]), origin, budget)
            return values[0], divisor
        weights = self.roots()
        for transition in self.transitions(origin):
            budget.spend(_table_steps(transition) + len(weights) * self._state_steps(transition))
            require_memory(self.resources, _WALKING_STATE * len(weights), "the offsets")
            steps = self.advance(weights, transition)
            weights = gather(
                (target, weights[state] * c) for state, edges in steps for target, c in edges.items()
            )
        values, divisor = self.finish(list(weights), transition)
        return sum(weight * value for weight, value in zip(weights.values(), values, strict=True)), divisor

    def _state_steps(self, transition: Transition) -> float:
        """Each of the other copies chooses a term too, and is compared with those before it."""
        terms, copies = len(transition.positions), len(self.part.copies)
        choosing = min(copies, _MOST_DISTINCT_COPIES) ** 2 * terms / 2 if copies > 1 else 0
        return terms * (_EDGE_STEPS + len(self.tracks) + choosing)

    def _counted(
        self, states: _core.CountingStates, start_offsets: Sequence[Place], budget: Budget
    ) -> tuple[list[Scalar], int]:
        """The values of states of the entries' track, if it is the only one: without a Python object for each."""
        assert self.entries is not None
        layers: list[tuple[Indices, int, Sequence[Scalar]]] = []
        for transition in self.transitions(start_offsets):
            budget.spend(
                _table_steps(transition) + len(states) * (1 + len(transition.moves) * _NATIVE_MOVE_STEPS)
            )
            count, (states, targets) = len(states), self.entries.advance(states, transition)
            weights = transition.coefficients if self.part.copies else [1] * len(transition.positions)
            layers.append((targets, count, weights))
            require_memory(
                self.resources, sum(_NATIVE_EDGE * len(layer[0]) for layer in layers), "the offsets"
            )
        values, divisor = self.finish([(states[j],) for j in range(len(states))], transition)
        for targets, count, weights in reversed(layers):
            report(self.resources, "start values")
            values.append(0)  # for the target -1
            columns: list[Iterable[Scalar]] = [[0] * count]
            for term, weight in enumerate(weights):
                column = map(values.__getitem__, targets[term :: len(weights)])
                columns.append(column if weight == 1 else [weight * value for value in column])
            values = list(map(sum, zip(*columns, strict=True)))
        return values, divisor

    def start_values(
        self, states: Sequence[State], start_offsets: Sequence[Place]
    ) -> tuple[list[Scalar], int]:
        layers, wanted = [], states
        for transition in self.transitions(start_offsets):
            report(self.resources, "start values")
            layers.append(dict(self.advance(wanted, transition)))
            wanted = list(dict.fromkeys(chain.from_iterable(layers[-1].values())))
            if len(wanted) > _STARTING_EXCESS * max(self.resources.limit, len(states)):
                raise ClosureError(f"the start values passed the limit of {self.resources.limit:,} states")
            require_memory(self.resources, _STARTING_STATE * sum(map(len, layers)), "the start values")
        scalars, divisor = self.finish(wanted, transition)
        values = dict(zip(wanted, scalars, strict=True))
        for layer in reversed(layers):
            values = {
                state: sum(c * values[key] for key, c in edges.items()) for state, edges in layer.items()
            }
        return [values[state] for state in states], divisor

    def system(self) -> PartSystem:
        exponents = [term.exponent for term in self.repeated]
        start_offsets: list[Place] = []
        transition = Transition(TransitionKind.SYMBOLIC, exponents, ())
        if self.compares:
            transition, start_offsets = symbolic_transition(
                exponents, margins_of(self.part, self.initial), self.resources
            )
        phases = zip(*(term.coefficients for term in self.repeated), strict=True)
        transitions = [
            replace(transition, coefficients=coefficients, scale=self.scale) for coefficients in phases
        ]
        if self.entries and len(self.tracks) == len(transitions) == 1 and not self.part.copies:
            states, targets = self.entries.advance(None, transitions[0])
            start, divisor = self._counted(states, start_offsets, Budget())
            table, output = list(range(1, len(exponents) + 1)), [1] + [0] * (len(start) - 1)
            system = LinearSystem(
                *_core.counting_matrix(targets, len(exponents)), table, start, output, self.ring
            )
        else:
            system, divisor = self._closed(transitions, start_offsets)
        return PartSystem(system, divisor, len(self.part.copies), len(start_offsets) or 1)

    def _closed(
        self, transitions: Sequence[Transition], start_offsets: Sequence[Place]
    ) -> tuple[LinearSystem, int]:
        """With periodic coefficients, a state stands for its value if m has a given residue, and for 0 otherwise."""
        period, roots = len(transitions), self.roots()
        numbers = {
            (phase, root): j for j, (phase, root) in enumerate((p, r) for p in range(period) for r in roots)
        }
        output, fresh = [roots[root] for _, root in numbers], list(numbers)
        rows, columns, values = array("i"), array("i"), []
        while fresh:
            batch, fresh = fresh[-_STATES_PER_BATCH:], fresh[:-_STATES_PER_BATCH]
            for phase in {phase for phase, _ in batch}:
                below = (phase - 1) % period
                for state, edges in self.advance(
                    [state for own, state in batch if own == phase], transitions[below]
                ):
                    for target, weight in edges.items():
                        if (below, target) not in numbers:
                            numbers[below, target] = len(numbers)
                            fresh.append((below, target))
                        rows.append(numbers[phase, state])
                        columns.append(numbers[below, target])
                        values.append(weight)
            report(self.resources, f"states: {len(numbers):,}")
            require_memory(
                self.resources, _CLOSED_STATE * len(numbers) + _MATRIX_ENTRY * len(values), "the closure"
            )
            if len(numbers) > self.resources.limit:
                error = ClosureError(f"the closure passed the limit of {self.resources.limit:,} states")
                raise self.entries.failure(error) if self.entries else error
        first = [state for phase, state in numbers if not phase]
        scalars, divisor = self.start_values(first, start_offsets)
        known = iter(scalars)
        start = [0 if phase else next(known) for phase, _ in numbers]
        output += [0] * (len(numbers) - len(output))
        return LinearSystem.of(zip(rows, columns, values, strict=True), start, output, self.ring), divisor
