"""A question about a given product, as parts: for one n, or for the rows of a progression.

For count(a(k) mod 3 = 0), one part counts every place of the row as if its entry were 0, and one corrects that
where there is an entry.

>>> from sterngf.answers.study import Study
>>> stern = Study.of("1 + x + x^2", base=2)
>>> summand = Summand(stern.product, stern.question("count(a(k) mod 3 = 0)"))
>>> summand.first_extent(2), [part.needs.period for part in summand.parts(unchanged, tuple)]
([(0, 6)], [3])
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain
from math import lcm
from typing import TypeAlias

from ...errors import InputError, Undefined
from ...model.product import (
    Factor,
    Finite,
    Infinite,
    Regular,
    Unranged,
    extent_of,
    factors_of,
    is_power,
    regular_factors,
)
from ...model.question import Kind, Question
from ...model.sequence import CFinite
from ...model.tree import Expr, of_sequence
from ...sequences.eventually import Unproved, is_proved_nonnegative, upper_bound
from .endless import Rising, rising
from .expansion import Expander
from .parts import Bound, Part, Unsupported
from .resolving import Resolver, at_level, resolved, unchanged
from .splitting import split

Extent: TypeAlias = Sequence[tuple[CFinite, CFinite]]  # on each axis, the first and last place of an entry
Ceiling: TypeAlias = tuple[CFinite, int]  # a numerator and a denominator

_PROPOSING_LEVEL = 240


def constants(ends: Sequence[tuple[int, int]]) -> Extent:
    return [(CFinite.constant(low), CFinite.constant(high)) for low, high in ends]


def proposed_lowest(ceilings: Sequence[Ceiling]) -> Ceiling:
    """Choose the ceiling that seems lowest. Any of them would be valid."""
    return min(ceilings, key=lambda ceiling: ceiling[0].at(_PROPOSING_LEVEL) // ceiling[1])


def _above(ceilings: Sequence[Ceiling]) -> Ceiling:
    common = lcm(*(bottom for _, bottom in ceilings))
    return upper_bound([top.scaled(common // bottom) for top, bottom in ceilings]), common


def _has_positive_numbers(product: Regular) -> bool:
    scalars = [*product.coefficients, *product.prefactor.terms.values()]
    return all(c > 0 and not any(powers) for scalar in scalars for powers, c in product.ring.terms(scalar))


class Summand:
    def __init__(self, product: Unranged, question: Question, below_zero: bool = False) -> None:
        """The places of an infinite product start at 0, unless those `below_zero` are wanted too."""
        self.product, self.question, self.dimension = product, question, product.dimension
        self.places = [Expr("place", value=axis) for axis in range(self.dimension)]
        first = [Expr(">=", (place, Expr("number", value=0))) for place in self.places if product.infinite]
        self.conditions = question.conditions if below_zero else (*first, *question.conditions)
        self._known_factors: list[list[Factor]] = []
        self._known_extents: list[list[tuple[int, int]]] = []
        self.within_row = (
            question.kind is not Kind.SUM and not product.infinite
        )  # k runs over the row's extent only
        self.regular = regular_factors(product)
        self.positive = self.regular is not None and _has_positive_numbers(self.regular)

    @cached_property
    def _factors_of_rows(self) -> Finite:
        factors = factors_of(self.product)
        assert factors, "a series is only ever expanded as a whole"
        return factors

    def first_factors(self, count: int) -> list[Factor]:
        """Return the product's first factors. They are kept, since each of many terms needs them again."""
        known, product = self._known_factors, self._factors_of_rows
        known += map(product.factor, range(len(known), count))
        return [product.prefactor, *chain.from_iterable(known[:count])]

    def first_extent(self, count: int) -> list[tuple[int, int]]:
        """Return the extent of the product of the first factors."""
        if is_power(self.product):
            return self.product.extent_of_power(count)
        known, product, empty = self._known_extents, self._factors_of_rows, [(0, -1)] * self.dimension
        if not known:
            known.append(extent_of([product.prefactor], self.dimension))
        for level in range(len(known) - 1, count):
            of_factor = extent_of(product.factor(level), self.dimension)
            sums = [(low + a, high + b) for (low, high), (a, b) in zip(known[-1], of_factor, strict=True)]
            known.append(empty if empty in (of_factor, known[-1]) else sums)
        return known[count]

    @cached_property
    def proofs(self) -> list[Rising]:
        """They show that an infinite product converges."""
        return rising(self.product) if isinstance(self.product, Infinite) else []

    @cached_property
    def starts_at_zero(self) -> bool:
        """Tell whether no exponent is negative."""
        if self.product.infinite or self.regular is None:
            return self.product.infinite
        exponents = (e for term in self.regular.terms for e in term.exponent)
        lowest = min((min(place) for place in self.regular.prefactor.terms), default=0)
        return lowest >= 0 and all(map(is_proved_nonnegative, exponents))

    def _factors(self, resolve: Resolver, extent: Extent, zero: bool) -> Iterator[Expr]:
        for place, (first, last) in zip(self.places, extent, strict=False):
            # As 1 - [k < first] - [k > last], the main part has no bound, and the others have few states.
            outside = Expr("<", (place, of_sequence(first))), Expr(">", (place, of_sequence(last)))
            yield Expr("sum", (Expr("number", value=1), Expr("negative", (Expr("sum", outside),))))
        for part in (*self.conditions, self.question.expression):
            yield resolved(part, resolve, zero)

    def parts(self, resolve: Resolver, extent: Callable[[], Extent]) -> list[Part]:
        """Return the parts that have entries."""
        if not self.question.kind.adds_up:
            raise Unsupported(f"{self.question.kind}(...) is not a sum over k, so it has no linear system")
        parts = split(Expander(self.dimension, self.positive), self._factors(resolve, (), False))
        if self.within_row and any(any(shift) for part in parts for shift in part.needs.shifts):
            parts = split(Expander(self.dimension, self.positive), self._factors(resolve, extent(), False))
        return [self._without_idle_bounds(part) for part in parts if part.copies or part.needs.shifts]

    def _without_idle_bounds(self, part: Part) -> Part:
        """k >= 0 says nothing where a(k) is a factor, if the row starts at 0."""

        def idle(bound: Bound) -> bool:
            if bound.equal or min(bound.direction) < 0 or not bound.offset.is_constant():
                return False
            behind = [
                sum(c * d for c, d in zip(bound.direction, shift, strict=True))
                for shift in part.copies or part.needs.shifts
            ]
            return (min if part.copies else max)(behind) <= bound.offset.first and self.starts_at_zero

        return part._replace(bounds=tuple(bound for bound in part.bounds if not idle(bound)))

    def zero_parts(self, resolve: Resolver, extent: Callable[[], Extent]) -> list[Part]:
        """Return the parts with 0 for every entry."""
        with suppress(Undefined):  # a condition may guard it
            if resolved(self.question.expression, resolve, True) == Expr("number", value=0):
                return []
        parts = split(Expander(self.dimension), self._factors(resolve, (), True))
        return (
            split(Expander(self.dimension), self._factors(resolve, extent(), True))
            if parts and self.within_row
            else parts
        )

    def _split(self, conditions: Sequence[Expr], resolve: Resolver) -> tuple[list[Bound], list[Expr]]:
        bounds, others = [], []
        for condition in conditions:
            found: list[Bound] = []
            if not condition.has("entry", "parameter"):
                with suppress(Unsupported, InputError):
                    plain = resolved(condition, resolve)
                    found = [] if plain.has("mod") else Expander(self.dimension).bound(plain)
            bounds += found
            others += [] if found else [condition]
        return bounds, others

    @cached_property
    def _general(self) -> tuple[list[Bound], list[Expr]]:
        return self._split(self.conditions, unchanged)

    def bounds(self, n: int | None) -> tuple[list[Bound], list[Expr]]:
        """Return the conditions that are bounds, and the others: for one n, or for all."""
        if n is None:
            return self._general
        more, others = self._split(self._general[1], at_level(n))
        return [Bound(d, at_level(n)(offset), equal) for d, offset, equal in self._general[0]] + more, others

    def _ceilings(
        self, bounds: Sequence[Bound], others: Sequence[Expr], resolve: Resolver
    ) -> list[list[Ceiling]]:
        result: list[list[Ceiling]] = [[] for _ in self.places]
        for direction, offset, equal in bounds:
            for sign in (1, -1)[: 1 + equal]:
                for of_axis, c in zip(result, direction, strict=True):
                    if sign * c < 0 and max(sign * other for other in direction) <= 0:
                        of_axis.append((offset.scaled(sign), abs(c)))
        for choice in (condition for condition in others if condition.op == "or"):
            options = (option.operands if option.op == "and" else [option] for option in choice.operands)
            found = [self._ceilings(*self._split(option, resolve), resolve) for option in options]
            for of_axis, of_options in zip(result, zip(*found, strict=True), strict=True):
                with suppress(Unproved):
                    of_axis += [_above(list(map(proposed_lowest, of_options)))] if all(of_options) else []
        return result

    def highest_place(self, n: int) -> list[int]:
        """Return, for each axis of an infinite product, the highest k that counts."""
        return [min(int(top.first) // bottom for top, bottom in of_axis) for of_axis in self.ceilings(n)]

    def ceilings(self, n: int | None) -> list[list[Ceiling]]:
        """Return, for each axis of an infinite product, numbers that k does not exceed."""
        result = self._ceilings(*self.bounds(n), unchanged if n is None else at_level(n))
        if not all(result):
            raise UnboundedQuestion(
                "an infinite product has infinitely many entries, so the question needs an upper bound on each index, "
                'as in "sum(a(k)^2, k < 2^n)" or "a(n)"'
            )
        return result


class UnboundedQuestion(InputError):
    pass
