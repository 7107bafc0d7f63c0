"""Which rows a system covers, and how they are built up.

A *progression* answers the question for n = first, first + period, ... The row for the m-th of those is the product of
some fixed *initial* factors and m *repeated* factors of one symbolic form. Mostly the period is 1, the prefactor is the
only initial factor, and the repeated one is the product's own. There are more initial factors where the first exponents
are not yet in order. For exponents such as (-2)^i the period is 2, and the repeated factor is two factors in one.

>>> from sterngf.answers.study import Study
>>> rows = Progression(Study.of("1 + x^i + x^243").product, first=0, period=1, rows=0, group=1)
>>> rows.steps_to_order([(1,)])
244
>>> len(rows.later(244).initial)  # with the prefactor
245
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import gcd, lcm
from typing import NamedTuple

from ...model.product import Exponent, Factor, FactorTerm, Regular, extent_of, regular_factors
from ...model.ring import Scalar
from ...model.sequence import CFinite, Constants, common_polynomial
from ...model.sparse import spans
from ...model.tree import Place
from ...sequences.eventually import (
    Unproved,
    is_proved_nonnegative,
    least_and_greatest,
    ordered_from,
    proposed_order,
)
from ...sequences.periods import grouping_period, proposed_periods
from .endless import Rising, factors_needed
from .parts import Bound, Unsupported
from .places import along, running_total
from .summand import Extent, Summand, proposed_lowest

MAX_GROUPED_TERMS = 1024
_SMALL_CONSTANT = 16
_MOST_PERIODS = 6  # that are tried
_MOST_MULTIPLE = 4  # of a period, after which the bound needs a whole number of further factors
_NEARLY_WHOLE = 0.02
_MOST_SPARE_FACTORS = 3  # beyond those that are proposed
MOST_FACTORS = 5000  # that are initial
_PROPOSING_LEVELS = (
    40,
    240,
)  # a look at these proposes progressions for an infinite product, which are then proved


class Progression(NamedTuple):
    product: Regular
    first: int
    period: int
    rows: int  # the number of initial factors after the prefactor
    group: int  # the number of factors that the repeated one stands for

    def resolve(self, sequence: CFinite) -> CFinite:
        return sequence.subsequence(self.period, self.first)

    def later(self, steps: int) -> "Progression":
        return self._replace(first=self.first + self.period * steps, rows=self.rows + self.group * steps)

    @property
    def initial(self) -> list[Factor]:
        return self.product.first_factors(self.rows)

    @property
    def repeated(self) -> list[FactorTerm]:
        """The repeated factor has a term, if only one with the coefficient 0."""
        product, zero = self.product, (CFinite.constant(0),) * self.product.dimension
        phases = range(product.period // gcd(product.period, self.group))
        terms: dict[Exponent, list[Scalar]] = {zero: [1 for _ in phases]}
        for level in range(self.rows, self.rows + self.group):
            if self.group > 1 and len(terms) * len(product.terms) > MAX_GROUPED_TERMS:
                raise Unsupported(f"{self.group} factors together have more than {MAX_GROUPED_TERMS} terms")
            earlier, terms = terms, {}
            for exponent, coefficients in product.terms:
                at_level = [e.subsequence(self.group, level) for e in exponent]
                for before, weights in earlier.items():
                    sums = terms.setdefault(
                        tuple(map(CFinite.__add__, before, at_level)), [0 for _ in phases]
                    )
                    for m in phases:
                        sums[m] += weights[m] * coefficients[(level + self.group * m) % product.period]
        return [FactorTerm(e, tuple(c)) for e, c in terms.items() if any(c)] or [FactorTerm(zero, (0,))]

    def steps_to_order(self, directions: Sequence[Place]) -> int:
        """Return the steps after which the repeated exponents keep their order, and stay apart, along each
        direction."""
        repeated, steps = self.repeated, 0
        for direction in directions:
            steps = max(
                steps, ordered_from(proposed_order(along(direction, term.exponent) for term in repeated))
            )
        return max(steps, int(not any(repeated[0].coefficients)))  # a factor 0 must be initial

    def steps_past_constants(self, bounds: Iterable[Bound]) -> int:
        """Return the steps after which the rows are long against the constant in each bound, such as 2^n - 10^9.

        Any number would give a right system. Before that, a bound has about as many states as its constant is large.
        """
        steps = 0
        for bound in bounds:
            parts = Constants.of([bound.offset])
            constant = abs(parts.stride * parts.multiples[0]) // parts.scale if parts else 0
            if constant > _SMALL_CONSTANT and any(bound.direction):
                lengths = spans([along(bound.direction, term.exponent) for term in self.repeated])
                levels = enumerate(islice(lengths, MOST_FACTORS // self.group))
                steps = max(steps, next((level for level, length in levels if length > 2 * constant), 0))
        return steps

    def extent(self) -> Extent:
        """Return the ends of the rows. Exponents that stay apart on each axis never cancel there."""
        repeated, ends = self.repeated, extent_of(self.initial, self.product.dimension)
        if ends[0] == (0, -1):
            return [(CFinite.constant(0), CFinite.constant(-1))] * len(ends)
        if not all(c for term in repeated for c in term.coefficients):
            raise Unproved("the ends of the rows are not proved to follow a recurrence")
        axes = map(least_and_greatest, zip(*(term.exponent for term in repeated), strict=True))
        return [
            (running_total(least, low), running_total(greatest, high))
            for (least, greatest), (low, high) in zip(axes, ends, strict=True)
        ]


def candidates(summand: Summand, compares: bool, shifts: Sequence[Place]) -> Iterator[list[Progression]]:
    """Yield progressions that cover all n between them, with ever longer periods.

    `compares` says that offsets or bounds matter.
    """
    product = regular_factors(summand.product)
    assert product, "only regular factors have a system"
    axes = list(zip(*(term.exponent for term in product.terms), strict=True))
    least = lcm(*(grouping_period(common_polynomial(e - axis[0] for e in axis)) for axis in axes if compares))
    sequences = [
        node.value for part in summand.question.parts for node in part.walk() if node.op == "sequence"
    ]
    polynomial = common_polynomial(
        [*(e for axis in axes for e in axis), *(s for s in sequences if s.is_integral())]
    )
    proposed = proposed_periods(polynomial)[:_MOST_PERIODS] if polynomial.degree() else [1]
    for period in sorted({lcm(least, period, extra) for period in proposed for extra in (1, product.period)}):
        if not summand.product.infinite:
            yield [Progression(product, phase, period, phase, period) for phase in range(period)]
        else:
            yield _endless(summand, product, period, shifts)


def deciding_factors(proofs: Sequence[Rising], highest: Sequence[int]) -> int:
    """Count the factors of an infinite product that decide its coefficients up to these exponents."""
    if (count := factors_needed(proofs, highest, MOST_FACTORS)) is None:
        raise Unsupported(f"the question reaches more than {MOST_FACTORS:,} factors within its first terms")
    return count


def _endless(summand: Summand, product: Regular, multiple: int, shifts: Sequence[Place]) -> list[Progression]:
    """The row must grow as fast as the bound: for k < 4^n, Stern's product needs two more factors for each n."""
    proofs = summand.proofs
    beyond = [max((shift[axis] for shift in shifts), default=0) for axis in range(product.dimension)]
    near, far = _PROPOSING_LEVELS
    ceilings = list(map(proposed_lowest, summand.ceilings(None)))

    def needed(n: int) -> int:
        highest = [
            int(top.at(n)) // bottom + more for (top, bottom), more in zip(ceilings, beyond, strict=True)
        ]
        return deciding_factors(proofs, highest)

    rate = (needed(2 * far) - needed(far)) / far
    multiple = lcm(multiple, *(proof.period for proof in proofs))
    period = multiple * min(
        range(1, _MOST_MULTIPLE + 1),
        key=lambda p: abs(p * rate - round(p * rate)) > _NEARLY_WHOLE or round(p * rate) < 1,
    )
    group = multiple * max(1, round(period // multiple * rate))

    def is_proved_enough(progression: Progression) -> bool:
        """The next factors start beyond the bound. Later ones lie higher still, if the exponents rise by then."""
        rise = all(progression.rows >= proof.level and group % proof.period == 0 for proof in proofs)
        return rise and all(
            any(
                is_proved_nonnegative(
                    proof.exponent[axis].subsequence(group, level).scaled(ceilings[axis][1])
                    - progression.resolve(ceilings[axis][0])
                    - CFinite.constant(ceilings[axis][1] * beyond[axis] + 1)
                )
                for axis in proof.axes
            )
            for proof in proofs
            for level in range(progression.rows, progression.rows + group)
        )

    progressions = []
    for phase in range(period):
        rows = max(needed(phase + period * m) - group * m for m in range(near))
        options = (
            Progression(product, phase, period, max(0, rows) + more, group)
            for more in range(_MOST_SPARE_FACTORS + 1)
        )
        if (progression := next(filter(is_proved_enough, options), None)) is None:
            raise Unsupported("the bound is not made of the same sequences as the exponents")
        progressions.append(progression)
    return progressions
