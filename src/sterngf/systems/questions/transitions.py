"""Factors as the tracks see them: one *transition* for each, from row n + 1 down to row n.

A track that compares choices of terms knows each by its offset from the reference: the difference of the exponents
taken so far. The offsets that can still matter are numbered, with 0 for the reference's own, and a transition has the
table of how they move. For Stern's factor they are 0, 2^n and -2^n, which at level 0 are these:

>>> from sterngf.model.examples import STERN
>>> transition, start_offsets = symbolic_transition([term.exponent for term in STERN.terms], [0], Resources())
>>> sorted(start_offsets)
[(-1,), (0,), (1,)]
"""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from itertools import pairwise
from operator import sub
from typing import Any

from ...model.product import Exponent, Factor
from ...model.ring import Scalar
from ...model.sparse import extremes, plus
from ...model.tree import Place
from ...resources import Resources
from ...runtime.limits import require_memory
from ..basis import dot, lattice_of
from ..overlaps import TooManyStates, TooManyTerms, close_overlaps

_MOST_MOVES = 30_000_000
_OFFSETS_PER_STATE, _SPARE_OFFSETS = 4, 10_000  # that the limit on states allows
_MOVE_BYTES, _OFFSET_BYTES = 4, 300


class TransitionKind(Enum):
    SYMBOLIC = (
        auto()
    )  # above the starting row: the offsets are sequences, and one transition serves every level
    EVALUATING = auto()  # at that row: each sequence gets its value
    CONCRETE = auto()  # below it: the offsets are integers


@dataclass
class Transition:
    """Offset o goes to moves[(o * terms + ref) * terms + taken] when a choice takes the term `taken` and the reference
    takes `ref`; -1 says that it can no longer matter. `meet` tells the same of the difference of two offsets."""

    kind: TransitionKind
    positions: Sequence[Any]  # the terms' exponents: sequences or integers, one for each axis
    coefficients: Sequence[Scalar]
    scale: int = 1
    moves: "array[int]" = field(default_factory=lambda: array("i"))
    offsets: Sequence[Any] = ()  # after the moves
    meet: Callable[[int, int], bool] = lambda *_: True


def _tabulate(
    transition: Transition,
    sources: Sequence[Any],
    targets: list[Any],
    digits: Sequence[Place],
    step: Callable[[Any], Place],
    alive: Callable[[Place], bool],
    resources: Resources,
) -> None:
    """Fill in the moves, and add to `targets`. If that list is `sources`, this is a closure."""
    numbers = {offset: j for j, offset in enumerate(targets)}
    if len(digits) ** 2 > _MOST_MOVES:
        raise TooManyTerms.in_factor(len(digits))
    differences = [tuple(map(sub, taken, ref)) for ref in digits for taken in digits]
    distinct = dict.fromkeys(differences)
    for source in sources:
        stepped, found = step(source), {}
        for difference in distinct:
            if (offset := plus(stepped, difference)) not in numbers and alive(offset):
                numbers[offset] = len(targets)
                targets.append(offset)
            found[difference] = numbers.get(offset, -1)
        transition.moves.extend(map(found.__getitem__, differences))
        if (
            len(targets) > _OFFSETS_PER_STATE * resources.limit + _SPARE_OFFSETS
            or len(transition.moves) > _MOST_MOVES
        ):
            raise TooManyStates.over(resources.limit)
        require_memory(
            resources, _MOVE_BYTES * len(transition.moves) + _OFFSET_BYTES * len(targets), "the offsets"
        )
    transition.offsets = targets
    transition.meet = cache(lambda a, b: alive(tuple(map(sub, targets[a], targets[b]))))


def symbolic_transition(
    exponents: Sequence[Exponent], margins: Sequence[int], resources: Resources
) -> tuple[Transition, list[Place]]:
    """Return the transition without its coefficients, and the values of its offsets at level 0.

    An offset must matter on every axis.
    """
    lattices = [lattice_of([e - axis[0] for e in axis]) for axis in zip(*exponents, strict=True)]
    overlaps = [
        set(close_overlaps(lattice, 0, margin, resources))
        for lattice, margin in zip(lattices, margins, strict=True)
    ]
    ends = [sum(lattice.rank for lattice in lattices[:axis]) for axis in range(len(lattices) + 1)]

    def split(offset: Place) -> Iterator[Place]:
        return (offset[begin:end] for begin, end in pairwise(ends))

    def step(offset: Place) -> Place:
        return sum((lattice.step(part) for lattice, part in zip(lattices, split(offset), strict=True)), ())

    def alive(offset: Place) -> bool:
        return all(part in kept for part, kept in zip(split(offset), overlaps, strict=True))

    transition, offsets = Transition(TransitionKind.SYMBOLIC, exponents, ()), [(0,) * ends[-1]]
    digits = [sum(parts, ()) for parts in zip(*(lattice.digits for lattice in lattices), strict=True)]
    _tabulate(transition, offsets, offsets, digits, step, alive, resources)
    values = [lattice.levels(1)[0] for lattice in lattices]
    return transition, [tuple(map(dot, split(offset), values)) for offset in offsets]


class Neighbourhood:
    """A neighbourhood is the entries that a part looks at. A last transition moves the reference from one of them
    back to k.

    For a(k) and a(k+1), a choice of terms with the sum s tells about k = s and k = s - 1.
    """

    def __init__(self, shifts: Sequence[Place], weighed: bool) -> None:
        """A `weighed` reference is itself a choice for the entry at the first shift."""
        self.shifts = list(dict.fromkeys(shifts))
        self.widths = [high - low for low, high in extremes(shifts, 0)]
        # On each axis, all that an offset between two choices may come to in the end.
        self.distances = [
            sorted({a - b for a in axis for b in axis}) for axis in map(set, zip(*self.shifts, strict=True))
        ]
        self.positions = [tuple(-x for x in shift) for shift in self.shifts[: 1 if weighed else None]]

    def offset(self, shift: Place) -> Place:
        """Tell where the choices that make up a(k + shift) lie in the end."""
        return tuple(map(sub, shift, self.shifts[0]))


def _is_near(offset: int, reach: int, distances: Sequence[int]) -> bool:
    """Tell whether the remaining factors can take the offset to one of these, which are sorted."""
    at = bisect_left(distances, offset - reach)
    return at < len(distances) and distances[at] <= offset + reach


def concrete_transitions(
    factors: Sequence[Factor],
    neighbourhood: Neighbourhood,
    start_offsets: Sequence[Place] | None,
    resources: Resources,
) -> Iterator[Transition]:
    """Yield the evaluating transition, the factors' with the widest first, and the neighbourhood's.

    No offsets give no moves.
    """
    dimension = len(neighbourhood.widths)
    spans = [[high - low for low, high in extremes(factor.terms, dimension)] for factor in factors]
    order = sorted(range(len(factors)), key=lambda j: -sum(spans[j]))
    transitions = [Transition(TransitionKind.EVALUATING, [(0,) * dimension], [1])]
    transitions += [
        Transition(TransitionKind.CONCRETE, list(terms), list(terms.values()), scale)
        for terms, scale, _ in map(factors.__getitem__, order)
    ]
    transitions.append(
        Transition(
            TransitionKind.CONCRETE, neighbourhood.positions, [1] + [0] * (len(neighbourhood.positions) - 1)
        )
    )
    reach, offsets = plus([0] * dimension, map(sum, zip(*spans, strict=True))), start_offsets
    for number, span in enumerate([[0] * dimension, *map(spans.__getitem__, order), [0] * dimension]):
        transition, reach = transitions[number], tuple(map(sub, reach, span))
        if offsets is not None:

            def alive(offset: Place, reach: Place = reach) -> bool:
                return all(map(_is_near, offset, reach, neighbourhood.distances))

            _tabulate(transition, offsets, [(0,) * dimension], transition.positions, tuple, alive, resources)
            offsets = transition.offsets
        yield transition
        transitions[number] = transitions[-1]  # its table is not needed any more
