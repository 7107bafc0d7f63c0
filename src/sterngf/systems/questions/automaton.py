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

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf, prod
from typing import Any, NamedTuple

from ... import _core
from ...model.product import Factor, FactorTerm
from ...model.quantities import cleared, parameters_in
from ...model.ring import Ring, Scalar
from ...model.scale import Scale
from ...model.sparse import extremes
from ...model.system import Indices, LinearSystem
from ...model.tree import Place, Quantity, Setting
from ...resources import Resources
from ...runtime.budget import Budget
from ...runtime.limits import require_memory
from ...runtime.reporting import report
from ..overlaps import ClosureError
from ..start import arrangements
from .joint import Joint, States, table_steps
from .nearby import NearbyEntries
from .parts import Part
from .places import HOLDS, BoundTrack, Moments, Residues
from .track import State, Track
from .transitions import Neighbourhood, Transition, TransitionKind, concrete_transitions, symbolic_transition

_NATIVE_MOVE_STEPS = 1 / 500  # of a budget: one entry of a table of moves, for each state in the kernel
_NATIVE_EDGE, _LAYER_ENTRY = 4, 12  # bytes


class PartSystem(NamedTuple):
    """Term m of the system is the part's sum after m repeated factors. It is a sum of products of `copies` entries."""

    system: LinearSystem
    copies: int
    offsets: int


def _neighbourhood(part: Part) -> Neighbourhood:
    return Neighbourhood([*part.copies, *sorted(part.needs.shifts)], bool(part.copies))


def _as_sides(states: Sequence[State]) -> States:
    """Turn the states of one track into joint states without other copies."""
    return States([(0, (state,)) for state in states], [[j] for j in range(len(states))])


def margins_of(part: Part, initial: Sequence[Factor]) -> list[int]:
    """Return, for each axis, what the initial factors and the window add to the span of the repeated ones."""
    spans = ([high - low for low, high in extremes(factor.terms, len(part.powers))] for factor in initial)
    return list(map(sum, zip(_neighbourhood(part).widths, *spans, strict=True)))


class PartAutomaton:
    """This automaton covers the rows that are the product of `initial` (the prefactor first) and of m factors with
    the terms `repeated`.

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
        self.residues = self.entries = None
        if any(part.powers) or not part.weight.is_constant():
            self.tracks.append(Moments(part.powers, part.weight, exponents))
        if needs.modulus > 1 or needs.sequences:
            self.residues = Residues(needs.modulus, len(part.powers), exponents, list(needs.sequences))
        if needs.shifts:
            later = Factor(
                {(j,): c for j, c in enumerate(c for term in repeated for c in term.coefficients)}, scale
            )
            self.entries = NearbyEntries(needs, [*initial, later], ring, not part.copies, resources)
        self.tracks += filter(None, [self.residues, self.entries])
        self.goal = Counter(
            map(self.neighbourhood.offset, part.copies[1:])
        )  # of the other copies, in any order
        self.compares = bool(self.goal or self.entries)
        self.joint = Joint(self.tracks, len(part.copies), ring, resources)

    def transitions(self, start_offsets: Sequence[Place]) -> Iterator[Transition]:
        """The prefactor's denominator is not a factor's: the entries' track divides by it at the end."""
        initial = [self.initial[0]._replace(scale=1), *self.initial[1:]]
        return concrete_transitions(
            initial, self.neighbourhood, start_offsets if self.compares else None, self.resources
        )

    def finish(self, states: States, last: Transition) -> tuple[list[Scalar], int]:
        """Return the states' values after the last transition, and their common denominator."""
        place: Place = (0,) * len(self.part.powers)
        weights: dict[Place, Quantity] = {}
        sequences: dict[Any, int] = {}
        values = []

        def entry(index: Place) -> Quantity:
            return weights.get(
                self.neighbourhood.offset(tuple(x - k for x, k in zip(index, place, strict=True))), 0
            )

        functions: dict[Any, Callable[[Place], Quantity]] = {}
        for side, *hand in states.keys:
            if dict(zip(map(last.offsets.__getitem__, hand[::2]), hand[1::2], strict=True)) != dict(
                self.goal
            ):
                values.append(0)
                continue
            state_of = dict(zip(self.tracks, states.sides[side][1], strict=True))
            if any(isinstance(track, Moments) and any(at[0]) for track, at in state_of.items()):
                values.append(0)
                continue
            if self.residues:
                place, sequences = self.residues.reading(state_of[self.residues])
            if (key := tuple(sequences.values())) not in functions:
                functions[key] = self.part.value(
                    Setting(entry, sequences.__getitem__, parameters_in(self.ring))
                )
            weights = {}
            plain = 0 if self.part.copies else functions[key](place)  # `zeros` counts this for every place
            weights = self.entries.reading(state_of[self.entries], last) if self.entries else {}
            values.append(functions[key](place) - plain)
        scalars, unit = cleared(values, self.ring)
        scale = prod(factor.scale for factor in self.initial) ** len(self.part.copies)
        return scalars, unit * scale * arrangements(self.goal.values())  # each order counts the sum once

    def value(self, budget: Budget) -> tuple[Scalar, int]:
        """The sum over the initial factors alone, and its divisor."""
        origin = [(0,) * len(self.part.powers)]
        if self.entries and len(self.tracks) == 1 and not self.goal:
            values, divisor = self._counted(_core.CountingStates.of([_core.counting_root()]), origin, budget)
            return values[0], divisor
        states, weights = self.joint.roots(1)
        for transition in self.transitions(origin):
            step = self.joint.step(states, transition, budget, inf)
            earlier, weights = weights, [0] * len(step.targets.keys)
            for row, column, c in step.entries():
                weights[column] += earlier[row] * c
            states, weights = step.targets.only(weights), list(filter(None, weights))
        values, divisor = self.finish(states, transition)
        return sum(weight * value for weight, value in zip(weights, values, strict=True)), divisor

    def _counted(
        self, states: _core.CountingStates, start_offsets: Sequence[Place], budget: Budget
    ) -> tuple[list[Scalar], int]:
        """Return the values of states of the entries' track, if it is the only one, without a Python object
        for each."""
        assert self.entries is not None
        layers: list[tuple[Indices, int, Sequence[Scalar]]] = []
        for transition in self.transitions(start_offsets):
            budget.spend(
                table_steps(transition) + len(states) * (1 + len(transition.moves) * _NATIVE_MOVE_STEPS)
            )
            count, (states, targets) = len(states), self.entries.advance(states, transition)
            weights = transition.coefficients if self.part.copies else [1] * len(transition.positions)
            layers.append((targets, count, weights))
            require_memory(
                self.resources, sum(_NATIVE_EDGE * len(layer[0]) for layer in layers), "the offsets"
            )
        values, divisor = self.finish(_as_sides([states[j] for j in range(len(states))]), transition)
        for targets, count, weights in reversed(layers):
            report(self.resources, "start values")
            values.append(0)  # for the target -1
            columns: list[Iterable[Scalar]] = [[0] * count]
            for term, weight in enumerate(weights):
                column = map(values.__getitem__, targets[term :: len(weights)])
                columns.append(column if weight == 1 else [weight * value for value in column])
            values = list(map(sum, zip(*columns, strict=True)))
        return values, divisor

    def start_values(self, states: States, start_offsets: Sequence[Place]) -> tuple[list[Scalar], int]:
        layers, size = [], len(states.keys)
        for transition in self.transitions(start_offsets):
            report(self.resources, "start values")
            step = self.joint.starting_step(states, transition, size)
            layers.append((len(states.keys), step._replace(targets=States([], []))))
            states = step.targets
            require_memory(
                self.resources, _LAYER_ENTRY * sum(len(layer.rows) for _, layer in layers), "the start values"
            )
        values, divisor = self.finish(states, transition)
        for count, step in reversed(layers):
            later, values = values, [0] * count
            for row, column, c in step.entries():
                values[row] += c * later[column]
        return values, divisor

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
        copies = len(self.part.copies)
        return PartSystem(system.divided(Scale(divisor, self.scale**copies)), copies, len(start_offsets) or 1)

    def _closed(
        self, transitions: Sequence[Transition], start_offsets: Sequence[Place]
    ) -> tuple[LinearSystem, int]:
        """With periodic coefficients, a state stands for its value if m has a given residue, and for 0 otherwise."""
        roots, output = self.joint.roots(len(transitions))
        try:
            step = self.joint.closure(roots, transitions)
        except ClosureError as error:
            raise (self.entries.failure(error) if self.entries else error) from None
        states = step.targets
        is_first = [not states.sides[key[0]][0] for key in states.keys]
        scalars, divisor = self.start_values(states.only(is_first), start_offsets)
        known = iter(scalars)
        start = [next(known) if at_phase_0 else 0 for at_phase_0 in is_first]
        output += [0] * (len(start) - len(output))
        system = LinearSystem(step.rows, step.columns, step.weights, step.table, start, output, self.ring)
        is_distinct = not self.ring.names and len(set(step.table)) == len(step.table)
        return system if is_distinct else system.with_distinct_table(), divisor
