"""Factors as the tracks see them, one *stage* for each.

A track that compares choices of terms knows each by its offset from the reference: the difference of the exponents
taken so far. The offsets that can still matter are numbered, with 0 for the reference's own, and a stage has the
table of how they move. Above the starting row the offsets are sequences, and one stage serves every level. Below it
they are integers. A *landing* between the two gives each sequence its value.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from operator import sub
from typing import Any, Literal

from ...model.product import Exponent, Factor
from ...model.ring import Scalar
from ...model.sparse import extremes, plus
from ...model.tree import Place
from ...resources import Resources
from ...runtime.limits import require_memory
from ..basis import dot, lattice_of
from ..overlaps import ClosureError, close_overlaps

_MOST_MOVES = 30_000_000


@dataclass
class Stage:
    """Offset o goes to moves[(o * terms + ref) * terms + own] when a choice takes the term `own` and the reference
    takes `ref`; -1 says that it can no longer matter. `meet` tells the same of the difference of two offsets."""

    kind: Literal["symbolic", "landing", "concrete"]
    positions: Sequence[Any]  # the terms' exponents: sequences or integers, one for each axis
    coefficients: Sequence[Scalar]
    scale: int = 1
    moves: "array[int]" = field(default_factory=lambda: array("i"))
    offsets: Sequence[Any] = ()  # after the moves
    meet: Callable[[int, int], bool] = lambda *_: True


def _tabulate(
    stage: Stage,
    sources: Sequence[Any],
    targets: list[Any],
    digits: Sequence[Place],
    step: Callable[[Any], Place],
    alive: Callable[[Place], bool],
    resources: Resources,
) -> None:
    """Fills in the moves, and adds to `targets`. If that list is `sources`, this is a closure."""
    numbers = {offset: j for j, offset in enumerate(targets)}
    if len(digits) ** 2 > _MOST_MOVES:
        raise ClosureError(f"a factor has {len(digits):,} terms, too many for this question")
    differences = [tuple(map(sub, own, ref)) for ref in digits for own in digits]
    distinct = dict.fromkeys(differences)
    for source in sources:
        stepped, found = step(source), {}
        for difference in distinct:
            if (offset := plus(stepped, difference)) not in numbers and alive(offset):
                numbers[offset] = len(targets)
                targets.append(offset)
            found[difference] = numbers.get(offset, -1)
        stage.moves.extend(map(found.__getitem__, differences))
        if len(targets) > 4 * resources.limit + 10_000 or len(stage.moves) > _MOST_MOVES:
            raise ClosureError(f"the closure passed the limit of {resources.limit:,} states")
        require_memory(resources, 4 * len(stage.moves) + 300 * len(targets), "the offsets")
    stage.offsets = targets
    stage.meet = cache(lambda a, b: alive(tuple(map(sub, targets[a], targets[b]))))


def symbolic_stage(
    exponents: Sequence[Exponent], margins: Sequence[int], resources: Resources
) -> tuple[Stage, list[Place]]:
    """Without its coefficients; and the values of its offsets at level 0. An offset must matter on every axis."""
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

    stage, offsets = Stage("symbolic", exponents, ()), [(0,) * ends[-1]]
    digits = [sum(parts, ()) for parts in zip(*(lattice.digits for lattice in lattices), strict=True)]
    _tabulate(stage, offsets, offsets, digits, step, alive, resources)
    values = [lattice.levels(1)[0] for lattice in lattices]
    return stage, [tuple(map(dot, split(offset), values)) for offset in offsets]


class Sight:
    """The entries that a part looks at. A last stage moves the reference from one of them back to k.

    For a(k) and a(k+1), a choice of terms with the sum s tells about k = s and k = s - 1.
    """

    def __init__(self, shifts: Sequence[Place], weighed: bool) -> None:
        """A `weighed` reference is itself a choice for the entry at the first shift."""
        self.shifts = list(dict.fromkeys(shifts))
        self.widths = [high - low for low, high in extremes(shifts, 0)]
        self.positions = [tuple(-x for x in shift) for shift in self.shifts[: 1 if weighed else None]]

    def offset(self, shift: Place) -> Place:
        """Where the choices that make up a(k + shift) lie in the end."""
        return tuple(map(sub, shift, self.shifts[0]))


def concrete_stages(
    factors: Sequence[Factor], sight: Sight, landed: Sequence[Place] | None, resources: Resources
) -> Iterator[Stage]:
    """The landing, the factors with the widest first, and the sight's. Without `landed` offsets, no moves."""
    dimension = len(sight.widths)
    spans = [[high - low for low, high in extremes(factor.terms, dimension)] for factor in factors]
    order = sorted(range(len(factors)), key=lambda j: -sum(spans[j]))
    stages = [Stage("landing", [(0,) * dimension], [1])]
    stages += [
        Stage("concrete", list(terms), list(terms.values()), scale)
        for terms, scale, _ in map(factors.__getitem__, order)
    ]
    stages.append(Stage("concrete", sight.positions, [1] + [0] * (len(sight.positions) - 1)))
    reach, offsets = plus(sight.widths, map(sum, zip(*spans, strict=True))), landed
    for number, span in enumerate([[0] * dimension, *map(spans.__getitem__, order), [0] * dimension]):
        stage, reach = stages[number], tuple(map(sub, reach, span))
        if offsets is not None:

            def alive(offset: Place, reach: Place = reach) -> bool:
                return all(-most <= x <= most for x, most in zip(offset, reach, strict=True))

            _tabulate(stage, offsets, [(0,) * dimension], stage.positions, tuple, alive, resources)
            offsets = stage.offsets
        yield stage
        stages[number] = stages[-1]  # its table is not needed any more
