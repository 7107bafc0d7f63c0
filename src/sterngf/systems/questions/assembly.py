"""A sum or a count for all n, as one linear system.

Each part gives a system for each progression of rows. Those are interleaved and added, and the terms before the
progressions start are put in front.

>>> from sterngf.answers.study import Study
>>> stern = Study.of("1 + x + x^2", base=2)
>>> system = question_system(stern.product, stern.question("count(a(k) mod 2 = 1)"), Resources()).system
>>> system.term(2)  # of 1, 1, 2, 1, 2, 1, 1
5
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from math import lcm, prod
from operator import add
from typing import NamedTuple

from ...errors import InputError, Undefined, recast, within
from ...model.product import Irregular, WithFactors, factors_of, is_plain
from ...model.quantities import parameters_in
from ...model.question import Question
from ...model.scale import Scale
from ...model.sequence import CFinite
from ...model.system import LinearSystem
from ...model.tree import Expr, Place, Quantity, Setting, of_sequence
from ...model.window import Window
from ...resources import Resources
from ...runtime.budget import Budget
from ...runtime.limits import thread_count
from ...runtime.reporting import report
from ...sequences.eventually import Unproved
from ..basis import lattice_of
from ..construction import Construction
from ..levels import choose_start
from ..lumping import lump, trim
from ..powers import window_system
from .automaton import PartAutomaton, PartSystem, margins_of
from .expansion import MOST_POWER
from .parts import Bound, Part, Unsupported
from .progressions import MOST_FACTORS, Progression, candidates, deciding_factors
from .resolving import unchanged
from .summand import Summand, UnboundedQuestion
from .walk import highest_entry, walked
from .zero_system import zero_system
from .zeros import InfiniteSum, Zeros

_WIDEST_WINDOW = 100_000
_WIDEST_CLOSED = 200  # the start values of a window cost its width, and those of the tracks its digits
_MANY_COPIES = 12  # as which the nearby entries count when a starting row is chosen


def as_window(part: Part, widest: int = _WIDEST_WINDOW) -> Window | None:
    """Return the window, if the part is one times a constant."""
    simple = not (
        part.bounds or any(part.powers) or part.needs.shifts or part.needs.modulus > 1 or part.needs.sequences
    )
    if not simple or not part.weight.is_constant() or len(part.powers) > 1:
        return None
    (first,), (last,) = part.copies[0], part.copies[-1]
    return (
        Window(tuple(part.copies.count((d,)) for d in range(first, last + 1)))
        if last - first < widest
        else None
    )


def first_term(summand: Summand, n: int, resources: Resources) -> Quantity:
    product, rows = summand.product, n
    if product.infinite:
        highest = highest_entry(summand, n)
        rows = deciding_factors(summand.proofs, highest)
    return walked(summand, n, summand.first_factors(rows), Budget(), resources)


def _growing_denominator(expr: Expr) -> int:
    """Return a number d for which the coefficients of d^n times the polynomial have bounded denominators."""
    if expr.op == "sequence":
        return lcm(*(c.denominator for c in expr.value.recurrence))
    if expr.op in ("power", "binomial") and expr.operands[1].op == "number":
        return int(
            _growing_denominator(expr.operands[0]) ** min(max(0, int(expr.operands[1].value)), MOST_POWER)
        )
    inner = map(_growing_denominator, expr.operands)
    return prod(inner) if expr.op == "product" else lcm(*inner) if expr.op in ("sum", "negative") else 1


def question_system(
    product: WithFactors, question: Question, resources: Resources, below_zero: bool = False
) -> Construction:
    """A weight such as 1/4^n is cleared first: the system is that of 4^n u(n)."""
    if isinstance(factors := factors_of(product), Irregular):
        raise (Unsupported if factors.last_row is None else Undefined)(factors.reason)
    if (base := _growing_denominator(question.expression)) > 1:
        clearing = of_sequence(CFinite((base,), (1,)))
        question = replace(question, expression=Expr("product", (clearing, question.expression)))
    try:
        built = _assembled(Summand(product, question, below_zero), resources)
        return replace(built, rough=built.system.divided(Scale(ratio=base)))
    except (InfiniteSum, UnboundedQuestion):
        raise
    except InputError as error:  # it may concern a value that no entry has
        raise within(recast(error, Unsupported), "for some values of the entries or of n") from None


class _Demands(NamedTuple):
    """This is what a question asks of the rows that its system covers."""

    directions: list[
        Place
    ]  # along which the exponents must be in order: those of the bounds and of the row's ends
    comparing: list[Part]  # the parts that need offsets
    shifts: list[Place]  # of all the entries
    bounds: set[Bound]


def _demands(summand: Summand) -> _Demands:
    directions: set[Place] = set()

    def note_the_ends() -> tuple[()]:
        axes = range(summand.dimension)
        directions.update(tuple(int(j == axis) for j in axes) for axis in axes)
        return ()

    parts = summand.parts(unchanged, note_the_ends)
    summand.zero_parts(unchanged, note_the_ends)
    directions.update(bound.direction for part in parts for bound in part.bounds)
    comparing = [part for part in parts if len(part.copies) > 1 or part.needs.shifts]
    shifts = [shift for part in parts for shift in (*part.copies, *part.needs.shifts)]
    return _Demands(list(directions), comparing, shifts, {bound for part in parts for bound in part.bounds})


def _assembled(summand: Summand, resources: Resources) -> Construction:
    """Build the system with the first period for which all that is needed can be proved."""
    demands, failure = _demands(summand), Unproved()
    for progressions in candidates(summand, bool(demands.comparing or demands.directions), demands.shifts):
        try:
            ordered = _in_order(progressions, demands.directions)
            steps = max(
                _steps_to_few_offsets(progression, demands.comparing, resources) for progression in ordered
            )
            steps = max(steps, *(progression.steps_past_constants(demands.bounds) for progression in ordered))
            return _combined(summand, [progression.later(steps) for progression in ordered], resources)
        except Unproved as error:
            failure = error
    raise recast(failure, Unsupported)


def _in_order(progressions: Sequence[Progression], directions: Sequence[Place]) -> list[Progression]:
    """Start the progressions where the exponents obey their recurrences without a transient, and keep their order."""
    exponents = [e for term in progressions[0].product.terms for e in term.exponent]
    transient = max(next((j for j, c in enumerate(e.recurrence) if c), e.order) for e in exponents)
    progressions = [progression.later(transient if directions else 0) for progression in progressions]
    steps = max(progression.steps_to_order(directions) for progression in progressions)
    if steps * progressions[0].group > MOST_FACTORS:
        raise Unsupported(f"the exponents still change places after {MOST_FACTORS:,} factors")
    return [progression.later(steps) for progression in progressions]


def _steps_to_few_offsets(progression: Progression, comparing: Sequence[Part], resources: Resources) -> int:
    """Any number would give a right system. This one gives a small one."""
    if not comparing:
        return 0
    has_nearby = any(part.needs.shifts for part in comparing)
    copies = _MANY_COPIES if has_nearby else max(len(part.copies) for part in comparing)
    margins = map(max, zip(*(margins_of(part, progression.initial) for part in comparing), strict=True))
    axes = zip(*(term.exponent for term in progression.repeated), strict=True)
    lattices = (lattice_of([e - axis[0] for e in axis]) for axis in axes)
    return max(choose_start(*pair, copies, resources)[0] for pair in zip(lattices, margins, strict=True))


def _part_systems(summand: Summand, progression: Progression, resources: Resources) -> list[PartSystem]:
    product, systems = progression.product, []
    initial, repeated, scale = progression.initial, progression.repeated, product.scale**progression.group
    if zeros := summand.zero_parts(progression.resolve, progression.extent):
        systems.append(zero_system(Zeros(zeros, product.ring), resources))
    for part in summand.parts(progression.resolve, progression.extent):
        if (
            is_plain(summand.product)
            and progression.period == 1
            and (window := as_window(part, _WIDEST_CLOSED))
        ):
            systems.append(_window(part, window, progression, resources))
        else:
            systems.append(PartAutomaton(part, initial, repeated, scale, product.ring, resources).system())
    return systems


def _combined(summand: Summand, progressions: Sequence[Progression], resources: Resources) -> Construction:
    """Interleave and add the systems of all parts and progressions, and put the earlier terms in front."""
    product, jobs = progressions[0].product, thread_count(resources)
    first, period, group = progressions[0].first, progressions[0].period, progressions[0].group
    pieces = [
        (progression, piece)
        for progression in progressions
        for piece in _part_systems(summand, progression, resources)
    ]
    early = [first_term(summand, n, resources) for n in range(first)]
    most_copies = max((piece.copies for _, piece in pieces), default=0)
    factors_per_row = -(-group // period)  # rounded up
    row_denominator = product.scale ** (most_copies * factors_per_row)
    systems, states = [], 0
    report(resources, "lumping")
    for progression, piece in pieces:
        trimmed = trim(piece.system)[0]
        states += trimmed.size
        system = lump(trimmed, jobs)
        systems.append(
            system.spread(period, progression.first - first, row_denominator) if period > 1 else system
        )
    whole = (reduce(add, systems) if systems else LinearSystem.of((), [], [], product.ring)).delayed(early)
    if len(systems) > 1 or early:
        whole = lump(trim(whole)[0], jobs)
    return Construction(whole, states, max((piece.offsets for _, piece in pieces), default=0))


def _window(part: Part, window: Window, progression: Progression, resources: Resources) -> PartSystem:
    """The native closure for windows is far quicker than the tracks."""
    ring, built = progression.product.ring, window_system(progression.product, window, resources)
    weight = part.value(Setting(len, parameters=parameters_in(ring)))((0,))
    return PartSystem(built.system.shifted(progression.first).scaled(weight), window.r, built.offsets)
