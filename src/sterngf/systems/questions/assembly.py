"""The sum of a question's parts: for one n by a walk on integers, and for all n as one linear system."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from math import lcm, prod
from operator import add

from ...errors import InputError, Undefined
from ...model.product import Factor, Product
from ...model.quantities import as_quantity, cleared, parameters_in
from ...model.question import Question
from ...model.sequence import CFinite
from ...model.system import LinearSystem
from ...model.tree import Expr, Quantity, Setting, of_sequence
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
from .automaton import Built, Machine, margins_of
from .parts import Part, Unsupported
from .progressions import MOST_FACTORS, Frame, candidates, deciding_factors
from .summand import Extent, Summand, UnboundedQuestion, at_level, constants, unchanged
from .zeros import InfiniteSum, Zeros

_WIDEST_WINDOW = 100_000


def as_window(part: Part) -> Window | None:
    """The window, if the part is one times a constant."""
    simple = not (
        part.bounds or any(part.powers) or part.needs.shifts or part.needs.modulus > 1 or part.needs.sequences
    )
    if not simple or not part.weight.is_constant() or len(part.powers) > 1:
        return None
    (first,), (last,) = part.copies[0], part.copies[-1]
    return (
        Window(tuple(part.copies.count((d,)) for d in range(first, last + 1)))
        if last - first < _WIDEST_WINDOW
        else None
    )


def highest_entry(summand: Summand, n: int) -> list[int]:
    """On each axis, the highest entry of an infinite product that u(n) looks at."""
    parts = summand.parts(at_level(n), tuple)
    shifts = [shift for part in parts for shift in (*part.copies, *part.needs.shifts)]
    return [
        highest + max((shift[axis] for shift in shifts), default=0)
        for axis, highest in enumerate(summand.highest_place(n))
    ]


def walked(
    summand: Summand, n: int, factors: Sequence[Factor], budget: Budget, resources: Resources
) -> Quantity:
    """u(n), where the row is the product of these factors, the prefactor first."""
    ring, resolve = summand.product.ring, at_level(n)

    def extent() -> Extent:
        return constants(summand.first_extent(n))

    parts, zeros = summand.parts(resolve, extent), summand.zero_parts(resolve, extent)
    total = Zeros(zeros, ring).value(0) if zeros else 0
    budget.expected_calls = len(parts) * (len(factors) + 2)
    for part in parts:
        total += as_quantity(*Machine(part, factors, (), 1, ring, resources).value(budget), ring)
    return total


def _first_term(summand: Summand, n: int, resources: Resources) -> Quantity:
    product, rows = summand.product, n
    if product.infinite:
        highest = highest_entry(summand, n)
        rows = deciding_factors(summand.proofs, highest)
    return walked(summand, n, product.first_factors(rows), Budget(), resources)


def _growing_denominator(expr: Expr) -> int:
    """A number d for which the coefficients of d^n times the polynomial have bounded denominators."""
    if expr.op == "sequence":
        return lcm(*(c.denominator for c in expr.value.recurrence))
    if expr.op in ("power", "binomial") and expr.operands[1].op == "number":
        return int(_growing_denominator(expr.operands[0]) ** min(max(0, int(expr.operands[1].value)), 1000))
    inner = map(_growing_denominator, expr.operands)
    return prod(inner) if expr.op == "product" else lcm(*inner) if expr.op in ("sum", "negative") else 1


def asked_system(
    product: Product, question: Question, resources: Resources, below_zero: bool = False
) -> Construction:
    """A weight such as 1/4^n is cleared first: the system is that of 4^n u(n)."""
    if product.irregular:
        raise (Unsupported if product.irregular.last_row is None else Undefined)(product.irregular.reason)
    if (ratio := _growing_denominator(question.expression)) > 1:
        clearing = of_sequence(CFinite((ratio,), (1,)))
        question = replace(question, expression=Expr("product", (clearing, question.expression)))
    try:
        built = _assembled(Summand(product, question, below_zero), resources)
        return replace(built, ratio=built.ratio * ratio)
    except (InfiniteSum, UnboundedQuestion):
        raise
    except InputError as error:  # it may concern a value that no entry has
        raise Unsupported(f"for some values of the entries or of n, {error}") from None


def _assembled(summand: Summand, resources: Resources) -> Construction:
    product, ranged = summand.product, []

    def probe() -> tuple[()]:
        ranged.append(True)
        return ()

    parts = summand.parts(unchanged, probe)
    summand.zero_parts(unchanged, probe)
    axes = [tuple(int(j == axis) for j in range(product.dimension)) for axis in range(product.dimension)]
    directions = list(
        {*(bound.direction for part in parts for bound in part.bounds), *(axes if ranged else ())}
    )
    compared = [part for part in parts if len(part.copies) > 1 or part.needs.shifts]
    shifts = [shift for part in parts for shift in (*part.copies, *part.needs.shifts)]
    failure = Unproved()
    for frames in candidates(summand, bool(compared or directions), shifts):
        try:
            frames = _started(frames, directions, compared, resources)
            return _combined(summand, frames, resources)
        except Unproved as error:
            failure = error
    raise Unsupported(str(failure))


def _started(
    frames: list[Frame], directions: Sequence[tuple[int, ...]], compared: Sequence[Part], resources: Resources
) -> list[Frame]:
    """The frames from where the exponents are in order, and few offsets overlap."""
    product = frames[0].product
    transient = max(
        next((j for j, c in enumerate(e.recurrence) if c), e.order) for t in product.terms for e in t.exponent
    )
    frames = [frame.later(transient if directions else 0) for frame in frames]
    steps = max(frame.steps_to_order(directions) for frame in frames)
    if steps * frames[0].group > MOST_FACTORS:
        raise Unsupported(f"the exponents still change places after {MOST_FACTORS:,} factors")
    frames, steps = [frame.later(steps) for frame in frames], 0
    for frame in frames if compared else ():
        tail, widest = frame.tail, max(compared, key=lambda part: len(part.copies))
        margins = [max(own) for own in zip(*(margins_of(part, frame.base) for part in compared), strict=True)]
        for axis, margin in zip(zip(*(term.exponent for term in tail), strict=True), margins, strict=True):
            lattice = lattice_of([e - axis[0] for e in axis])
            r = 12 if any(part.needs.shifts for part in compared) else len(widest.copies)
            steps = max(steps, choose_start(lattice, margin, r, resources)[0])
    return [frame.later(steps) for frame in frames]


def _combined(summand: Summand, frames: Sequence[Frame], resources: Resources) -> Construction:
    product, (_, first, period, _, group) = summand.product, frames[0]
    ring, pieces = product.ring, []
    for frame in frames:
        base, tail = frame.base, frame.tail
        zeros = summand.zero_parts(frame.resolve, frame.extent)
        pieces += [(frame, Zeros(zeros, ring).system(resources))] if zeros else []
        for part in summand.parts(frame.resolve, frame.extent):
            window = as_window(part) if product.is_plain and period == 1 else None
            if window is not None:
                pieces.append((frame, _window(part, window, frame, resources)))
            else:
                pieces.append(
                    (frame, Machine(part, base, tail, product.scale**group, ring, resources).system())
                )
    copies = max((built.copies for _, built in pieces), default=0)
    ratio = product.scale ** (copies * -(-group // period))
    early, unit = cleared([_first_term(summand, n, resources) for n in range(first)], ring)
    divisor, systems, states = lcm(unit, *(built.divisor for _, built in pieces)), [], 0
    report(resources, "lumping")
    for frame, (system, own, count, _) in pieces:
        padding, factor = (
            ratio**period // product.scale ** (group * count),
            divisor // own * ratio**frame.first,
        )
        system = trim(system)[0]
        states += system.size
        system = lump(system, thread_count(resources))
        system = replace(
            system, table=[c * padding for c in system.table], start=[c * factor for c in system.start]
        )
        systems.append(system.spread(period, frame.first - first) if period > 1 else system)
    whole = reduce(add, systems) if systems else LinearSystem.of((), [], [], ring)
    whole = whole.delayed([value * (divisor // unit) * ratio**n for n, value in enumerate(early)])
    if len(systems) > 1 or early:
        whole = lump(trim(whole)[0], thread_count(resources))
    return Construction(whole, divisor, ratio, states, max((built.offsets for _, built in pieces), default=0))


def _window(part: Part, window: Window, frame: Frame, resources: Resources) -> Built:
    """The native closure for windows is far quicker than the tracks."""
    ring, built = frame.product.ring, window_system(frame.product, window, resources)
    [weight], unit = cleared([part.value(Setting(len, parameters=parameters_in(ring)))((0,))], ring)
    start = built.system.start
    for _ in range(frame.first):
        start = built.system.apply(start)
    system = replace(built.system, start=[weight * value for value in start])
    return Built(system, unit * built.divisor * built.ratio**frame.first, window.r, built.offsets)
