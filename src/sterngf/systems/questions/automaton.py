"""The tracks of one part, run together: to one value, or to a linear system."""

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
from .nearby import Entries
from .parts import Part
from .places import HOLDS, Moments, Point, Residues
from .track import State, Track
from .transitions import Sight, Stage, concrete_stages, symbolic_stage


class Built(NamedTuple):
    """Its term m, over the divisor and over (the tail's scale)^(copies * m), is the part's sum."""

    system: LinearSystem
    divisor: int
    copies: int
    offsets: int


def _sight(part: Part) -> Sight:
    return Sight([*part.copies, *sorted(part.needs.shifts)], bool(part.copies))


def margins_of(part: Part, base: Sequence[Factor]) -> list[int]:
    """On each axis, what the base and the window add to the span of the tail."""
    spans = ([high - low for low, high in extremes(factor.terms, len(part.powers))] for factor in base)
    return list(map(sum, zip(_sight(part).widths, *spans, strict=True)))


class Machine:
    """For the rows that are the product of `base` (the prefactor first) and of m factors with the terms `tail`.

    It is used once, since its tracks follow the stages.
    """

    def __init__(
        self,
        part: Part,
        base: Sequence[Factor],
        tail: Sequence[FactorTerm],
        scale: int,
        ring: Ring,
        resources: Resources,
    ) -> None:
        self.part, self.base, self.tail, self.scale, self.ring, self.resources = (
            part,
            base,
            tail,
            scale,
            ring,
            resources,
        )
        self.sight = _sight(part)
        exponents, needs = [term.exponent for term in tail], part.needs
        concrete = [*(list(factor.terms) for factor in base), self.sight.positions]
        points = [Point(bound, exponents, concrete) for bound in part.bounds]
        self.tracks: list[Track] = [point for point in points if point.roots != [(HOLDS, 1)]]
        self.residues = self.copies = self.entries = None
        if any(part.powers) or not part.weight.is_constant():
            self.tracks.append(Moments(part.powers, part.weight, exponents))
        if needs.modulus > 1 or needs.sequences:
            self.residues = Residues(needs.modulus, len(part.powers), exponents, list(needs.sequences))
        if len(part.copies) > 1:
            self.copies = Copies(list(map(self.sight.offset, part.copies[1:])))
        if needs.shifts:
            later = Factor(
                {(j,): c for j, c in enumerate(c for term in tail for c in term.coefficients)}, scale
            )
            self.entries = Entries(needs, [*base, later], ring, not part.copies, resources)
        self.tracks += filter(None, [self.residues, self.copies, self.entries])
        self.compares = bool(self.copies or self.entries)

    def roots(self) -> dict[State, Scalar]:
        states: list[tuple[State, Scalar]] = [((), 1)]
        for track in self.tracks:
            states = [((*state, own), weight * c) for state, weight in states for own, c in track.roots]
        return dict(states)

    def advance(self, states: Collection[State], stage: Stage) -> Iterator[tuple[State, dict[State, Scalar]]]:
        tables = [track.steps({state[t] for state in states}, stage) for t, track in enumerate(self.tracks)]
        weights = stage.coefficients if self.part.copies else [1] * len(stage.positions)
        for number, state in enumerate(states):
            if number % 4096 == 4095:
                report(self.resources, f"states: {number:,} of {len(states):,} in a step")
            edges, found = [table[own] for table, own in zip(tables, state, strict=True)], []
            for term, first in enumerate(weights):
                joint = [((), first)] if first else []
                for options in edges:
                    joint = [((*key, own), weight * c) for key, weight in joint for own, c in options[term]]
                found += joint
            yield state, gather(found)

    def stages(self, landed: Sequence[Place]) -> Iterator[Stage]:
        """The prefactor's denominator is not a factor's: the entries' track divides by it at the end."""
        base = [self.base[0]._replace(scale=1), *self.base[1:]]
        return concrete_stages(base, self.sight, landed if self.compares else None, self.resources)

    def finish(self, states: Sequence[State], last: Stage) -> tuple[list[Scalar], int]:
        """Their values after the last stage, and the divisor of everything."""
        place: Place = (0,) * len(self.part.powers)
        weights: dict[Place, Quantity] = {}
        sequences: dict[Any, int] = {}
        values = []

        def entry(index: Place) -> Quantity:
            return weights.get(self.sight.offset(tuple(x - k for x, k in zip(index, place, strict=True))), 0)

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
        scale = prod(factor.scale for factor in self.base) ** len(self.part.copies)
        return scalars, unit * scale * (self.copies.orders if self.copies else 1)

    def value(self, budget: Budget) -> tuple[Scalar, int]:
        """The sum over the base alone, and its divisor."""
        origin = [(0,) * len(self.part.powers)]
        if self.entries and len(self.tracks) == 1:
            values, divisor = self._counted(_core.CountingStates.of([_core.counting_root()]), origin, budget)
            return values[0], divisor
        weights = self.roots()
        for stage in self.stages(origin):
            budget.spend(
                10 + len(stage.moves) / 8 + len(weights) * len(stage.positions) * self._effort(stage)
            )
            require_memory(self.resources, 3000 * len(weights), "the offsets")
            steps = self.advance(weights, stage)
            weights = gather(
                (target, weights[state] * c) for state, edges in steps for target, c in edges.items()
            )
        values, divisor = self.finish(list(weights), stage)
        return sum(weight * value for weight, value in zip(weights.values(), values, strict=True)), divisor

    def _effort(self, stage: Stage) -> float:
        copies = len(self.part.copies)
        return 2 + len(self.tracks) + (copies > 1) * min(copies, 6) ** 2 * len(stage.positions) / 2

    def _counted(
        self, states: _core.CountingStates, landed: Sequence[Place], budget: Budget
    ) -> tuple[list[Scalar], int]:
        """The values of states of the entries' track, if it is the only one: without a Python object for each."""
        assert self.entries is not None
        layers: list[tuple[Indices, int, Sequence[Scalar]]] = []
        for stage in self.stages(landed):
            budget.spend(10 + len(stage.moves) / 8 + len(states) * (1 + len(stage.moves) / 500))
            count, (states, targets) = len(states), self.entries.advance(states, stage)
            weights = stage.coefficients if self.part.copies else [1] * len(stage.positions)
            layers.append((targets, count, weights))
            require_memory(self.resources, sum(4 * len(layer[0]) for layer in layers), "the offsets")
        values, divisor = self.finish([(states[j],) for j in range(len(states))], stage)
        for targets, count, weights in reversed(layers):
            report(self.resources, "start values")
            values.append(0)  # for the target -1
            columns: list[Iterable[Scalar]] = [[0] * count]
            for term, weight in enumerate(weights):
                column = map(values.__getitem__, targets[term :: len(weights)])
                columns.append(column if weight == 1 else [weight * value for value in column])
            values = list(map(sum, zip(*columns, strict=True)))
        return values, divisor

    def start_values(self, states: Sequence[State], landed: Sequence[Place]) -> tuple[list[Scalar], int]:
        layers, wanted = [], states
        for stage in self.stages(landed):
            report(self.resources, "start values")
            layers.append(dict(self.advance(wanted, stage)))
            wanted = list(dict.fromkeys(chain.from_iterable(layers[-1].values())))
            if len(wanted) > 4 * max(self.resources.limit, len(states)):
                raise ClosureError(f"the start values passed the limit of {self.resources.limit:,} states")
            require_memory(self.resources, 1000 * sum(map(len, layers)), "the start values")
        scalars, divisor = self.finish(wanted, stage)
        values = dict(zip(wanted, scalars, strict=True))
        for layer in reversed(layers):
            values = {
                state: sum(c * values[key] for key, c in edges.items()) for state, edges in layer.items()
            }
        return [values[state] for state in states], divisor

    def system(self) -> Built:
        exponents = [term.exponent for term in self.tail]
        landed: list[Place] = []
        stage = Stage("symbolic", exponents, ())
        if self.compares:
            stage, landed = symbolic_stage(exponents, margins_of(self.part, self.base), self.resources)
        phases = zip(*(term.coefficients for term in self.tail), strict=True)
        stages = [replace(stage, coefficients=coefficients, scale=self.scale) for coefficients in phases]
        if self.entries and len(self.tracks) == len(stages) == 1 and not self.part.copies:
            states, targets = self.entries.advance(None, stages[0])
            start, divisor = self._counted(states, landed, Budget())
            table, output = list(range(1, len(exponents) + 1)), [1] + [0] * (len(start) - 1)
            system = LinearSystem(
                *_core.counting_matrix(targets, len(exponents)), table, start, output, self.ring
            )
        else:
            system, divisor = self._closed(stages, landed)
        return Built(system, divisor, len(self.part.copies), len(landed) or 1)

    def _closed(self, stages: Sequence[Stage], landed: Sequence[Place]) -> tuple[LinearSystem, int]:
        """With periodic coefficients, a state stands for its value if m has a given residue, and for 0 otherwise."""
        period, roots = len(stages), self.roots()
        numbers = {
            (phase, root): j for j, (phase, root) in enumerate((p, r) for p in range(period) for r in roots)
        }
        output, fresh = [roots[root] for _, root in numbers], list(numbers)
        rows, columns, values = array("i"), array("i"), []
        while fresh:
            batch, fresh = fresh[-20_000:], fresh[:-20_000]
            for phase in {phase for phase, _ in batch}:
                below = (phase - 1) % period
                for state, edges in self.advance(
                    [state for own, state in batch if own == phase], stages[below]
                ):
                    for target, weight in edges.items():
                        if (below, target) not in numbers:
                            numbers[below, target] = len(numbers)
                            fresh.append((below, target))
                        rows.append(numbers[phase, state])
                        columns.append(numbers[below, target])
                        values.append(weight)
            report(self.resources, f"states: {len(numbers):,}")
            require_memory(self.resources, 600 * len(numbers) + 100 * len(values), "the closure")
            if len(numbers) > self.resources.limit:
                error = ClosureError(f"the closure passed the limit of {self.resources.limit:,} states")
                raise self.entries.failure(error) if self.entries else error
        first = [state for phase, state in numbers if not phase]
        scalars, divisor = self.start_values(first, landed)
        known = iter(scalars)
        start = [0 if phase else next(known) for phase, _ in numbers]
        output += [0] * (len(numbers) - len(output))
        return LinearSystem.of(zip(rows, columns, values, strict=True), start, output, self.ring), divisor
