"""Any question on any product, from its expanded rows."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from itertools import product as combinations
from math import inf
from typing import Any, TypeAlias

from flint import fmpq

from ..errors import InputError, LimitError, Undefined
from ..model.numbers import from_flint
from ..model.polynomial import Value
from ..model.product import Product
from ..model.question import Kind, Question
from ..model.tree import Expr, Place, Quantity, Setting, as_value, compiled, integral, numeric, quantity
from ..resources import Resources
from ..runtime.reporting import report
from ..speeds import LEVEL, SPARSE_TERM
from ..systems.basis import dot
from ..systems.questions.automaton import quantities
from ..systems.questions.parts import Bound, Unsupported
from ..systems.questions.summand import Summand, at_level, constants
from ..systems.questions.zeros import InfiniteSum, Zeros
from .boxes import Box, Line, as_conditions, index_at, narrowed, places_in, touched, volume_of
from .method import FAR, Method
from .sheets import Sheet, Sheets

_TOO_MANY = "k runs over too many places for this question; bound it on both sides, or more narrowly"

Tally: TypeAlias = Iterable[
    tuple[Quantity, int]
]  # the expression's values where the conditions hold, and how often


def _function(
    setting: Setting, bounds: Sequence[Bound], others: Sequence[Expr], summand: Expr
) -> Callable[[Place], Quantity | None]:
    """The expression at a place; None where a condition fails."""
    tests, expression = [compiled(test, setting) for test in others], compiled(summand, setting)

    def function(place: Place) -> Quantity | None:
        for direction, offset, equal in bounds:
            if (excess := dot(direction, place) + offset.first) < 0 or (equal and excess):
                return None
        return expression(place) if all(test(place) for test in tests) else None

    return function


def _outside_entries(expr: Expr) -> Iterator[Expr]:
    yield expr
    for operand in expr.operands if expr.op != "entry" else ():
        yield from _outside_entries(operand)


def _is_linear(expr: Expr, axis: int) -> bool:
    """Whether it is a number times this index, plus something that does not vary with the place."""
    varying = [operand for operand in expr.operands if operand.has("place", "entry")]
    if expr.op in ("sum", "negative") or (expr.op == "product" and len(varying) < 2):
        return all(_is_linear(operand, axis) for operand in varying)
    return expr.value == axis if expr.op == "place" else not expr.has("place", "entry")


class Direct(Method):
    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        super().__init__(product, question, resources)
        self.question, self.summand, self.sheets = (
            question,
            Summand(product, question),
            Sheets(product, resources),
        )
        self.entries = list({node for part in question.parts for node in part.walk() if node.op == "entry"})
        self.linear = all(
            _is_linear(e, axis) for entry in self.entries for axis, e in enumerate(entry.operands)
        )
        self.effort = SPARSE_TERM * sum(1 for part in question.parts for _ in part.walk()) / 2  # at one place
        self.parameters, self.origin = quantities(product.ring), (0,) * product.dimension

    def _setting(self, n: int, entry: Callable[[Place], Quantity]) -> Setting:
        return Setting(entry, lambda sequence: quantity(sequence.at(n)), self.parameters)

    def _box(self, n: int) -> tuple[Box, list[Bound], list[Expr]]:
        """Where k runs, and the bounds and other conditions that remain."""
        bounds, others = self.summand.bounds(n)
        box: Box = [(-inf, inf)] * self.product.dimension
        if self.product.infinite:
            tops = (min(int(top.first) // bottom for top, bottom in own) for own in self.summand.ceilings(n))
            box = [(0, top) for top in tops]
        return *narrowed([*self.sheets.extent(n)] if self.summand.ranged else box, bounds), others

    def _highest(self, n: int, limits: tuple[Box, object, object]) -> list[int]:
        """On each axis, the highest entry of an infinite product that u(n) looks at."""
        box, setting = limits[0], self._setting(n, self._refuse)
        if not self.linear and volume_of(box) * self.effort > self.resources.max_seconds:
            return [FAR] * len(box)
        places: list[Any] = list(combinations(*box) if self.linear and volume_of(box) else places_in(box))
        indices = (
            [compiled(e, setting) for e in axis]
            for axis in zip(*(e.operands for e in self.entries), strict=True)
        )
        found = [
            max((fmpq(f(place)).floor() for f in own for place in places), default=-1) for own in indices
        ]
        return list(map(int, found)) or [-1] * len(box)

    def _refuse(self, _: Place) -> Quantity:
        raise InputError("in an infinite product, an index may not depend on an entry")

    def estimate(self, first: int, last: int, modulus: int | None) -> float:
        if last - first > 10**7:
            return inf
        if self.product.infinite:
            total = self.sheets.series_seconds(self.summand.proofs, self._highest(last, self._box(last)))
            rounds = 1 if self._is_running_sum(*self._box(last)[1:]) else last - first + 1
            return total + (last - first) * 30 * LEVEL + rounds * volume_of(self._box(last)[0]) * self.effort
        if (total := self.sheets.seconds(last)) == inf:
            return inf
        places = self.sheets.entries(first, last) * self.weight(last)
        return total + places * (
            self.effort if self._varies(self.summand.bounds(last)[1]) else 3 * SPARSE_TERM
        )

    def _varies(self, conditions: Sequence[Expr]) -> bool:
        """Whether k matters other than through the entries."""
        parts = (*conditions, self.question.expression)
        return any(node.op == "place" for part in parts for node in _outside_entries(part))

    def _is_running_sum(self, bounds: Sequence[Bound], others: Sequence[Expr]) -> bool:
        """Whether, with these conditions, n matters only through the one stretch that k runs over."""
        fixed = not any(part.has("sequence") for part in (*others, self.question.expression))
        return self.question.kind.adds_up and self.product.dimension == 1 and not bounds and fixed

    def values(self, first: int, last: int, modulus: int | None) -> list[Value]:
        if not self.product.infinite:
            rows = enumerate(self.sheets.rows(first, last), first)
            return [as_value(self._answer(n, sheet, *self._box(n))) for n, sheet in rows]
        if (places := self._single_places(first, last)) is not None:
            sheet = self._series(list(map(max, zip(*places, strict=True))))
            return [as_value(sheet.get(place, 0)) for place in places]
        boxes = [self._box(n) for n in range(first, last + 1)]
        sheet = self._series(
            list(map(max, zip(*map(self._highest, range(first, last + 1), boxes), strict=True)))
        )
        terms = [self._answer(first, sheet, *boxes[0])]
        for n, ((before, *earlier), (box, bounds, others)) in enumerate(pairwise(boxes), first + 1):
            alike = earlier == [bounds, others] and self._is_running_sum(bounds, others)
            onwards = alike and box[0][0] == before[0][0] <= before[0][1] <= box[0][1]
            new = [(before[0][1] + 1, box[0][1])] if onwards else box
            terms.append(self._answer(n, sheet, new, bounds, others) + (terms[-1] if onwards else 0))
        return list(map(as_value, terms))

    def _single_places(self, first: int, last: int) -> list[Place] | None:
        """For each n the place, if the question is just for one entry."""
        bounds, others = self.summand.bounds(None)
        own, places = bounds[len(self.origin) :], self.summand.places
        units = [tuple(int(j == axis) for j in range(len(places))) for axis in range(len(places))]
        if (
            others
            or self.question.kind is not Kind.SUM
            or self.question.expression != Expr("entry", tuple(places))
        ):
            return None
        if [(bound.direction, bound.equal) for bound in own] != [(unit, True) for unit in units]:
            return None
        return [tuple([-int(bound.offset.at(n)) for bound in own]) for n in range(first, last + 1)]

    def _series(self, highest: list[int]) -> Sheet:
        if self.sheets.series_seconds(self.summand.proofs, highest) > 4 * self.resources.max_seconds:
            raise LimitError("an earlier term looks much farther into the series; ask for single terms")
        return self.sheets.series(self.summand.proofs, highest)

    def _answer(
        self, n: int, sheet: Sheet, box: Box, bounds: Sequence[Bound], others: Sequence[Expr]
    ) -> Quantity:
        try:
            return self._total(self._tally(n, sheet, box, bounds, others))
        except Undefined as error:
            raise Undefined(f"at n = {n}, {error}") from None

    def _total(self, tally: Tally) -> Quantity:
        if self.question.kind.adds_up:
            return sum(value * count for value, count in tally)
        if self.question.kind is Kind.DISTINCT:
            return len({str(value) if self.parameters else fmpq(value) for value, _ in tally})
        if not (values := [numeric(value) for value, _ in tally]):
            raise Undefined(f"no k meets the conditions, so there is no {self.question.kind}; relax them")
        return max(values) if self.question.kind is Kind.MAX else min(values)

    def _tally(
        self, n: int, sheet: Sheet, box: Box, bounds: Sequence[Bound], others: Sequence[Expr]
    ) -> Tally:
        setting, volume = self._setting(n, lambda place: sheet.get(place, 0)), volume_of(box)
        function, lines = (
            _function(setting, bounds, others, self.question.expression),
            self._lines(setting) if volume > 50 else None,
        )
        if lines is not None and not bounds and not self._varies(others) and not self.parameters:
            return self._by_pattern(function, sheet, box, lines)
        if volume <= 20 * len(sheet) + 10_000 or lines is None or not self.question.kind.adds_up:
            if volume > self.resources.max_seconds / self.effort:
                raise LimitError(_TOO_MANY)
            return ((value, 1) for value in map(function, self._shown(places_in(box))) if value is not None)
        # Away from the entries the sum has a closed form.
        fixed = {
            entry: setting.entry(index_at(line, self.origin))
            for entry, line in lines.items()
            if not any(c for c, _ in line)
        }
        question = Question(
            self.question.kind,
            _with(self.question.expression, fixed),
            (*as_conditions(box), *(_with(c, fixed) for c in self.question.conditions)),
        )
        try:
            zeros = Summand(self.product, question).zero_parts(
                at_level(n), lambda: constants(self.sheets.extent(n))
            )
        except Unsupported:
            raise LimitError(_TOO_MANY) from None
        empty = _function(
            self._setting(n, lambda _: 0), bounds, [_with(c, fixed) for c in others], question.expression
        )
        changes = (
            (function(place) or 0) - (empty(place) or 0) for place in self._shown(touched(sheet, box, lines))
        )
        return [(sum(changes), 1), (Zeros(zeros, self.product.ring).value(0) if zeros else 0, 1)]

    def _shown(self, places: Iterable[Place]) -> Iterator[Place]:
        for number, place in enumerate(places, 1):
            if number % 50_000 == 0:
                report(self.resources, f"places: {number:,}")
            yield place

    def _lines(self, setting: Setting) -> dict[Expr, Line] | None:
        """For each entry and axis, the slope and the start of its index; None unless all are whole numbers, and
        each entry varies on all axes or on none."""
        if not self.linear:
            return None
        one, lines = (1,) * len(self.origin), {}
        for entry in self.entries:
            ends = [(f(one), f(self.origin)) for f in (compiled(index, setting) for index in entry.operands)]
            if (
                any(fmpq(numeric(x)).q != 1 for pair in ends for x in pair)
                or len({a == b for a, b in ends}) > 1
            ):
                return None
            lines[entry] = [(integral(a - b), integral(b)) for a, b in ends]
        return lines

    def _by_pattern(
        self, function: Callable[[Place], Quantity | None], sheet: Sheet, box: Box, lines: dict[Expr, Line]
    ) -> Tally:
        """Only the values of the entries matter, so one place serves for all that have the same."""
        places = list(touched(sheet, box, lines))
        columns = [
            map(
                sheet.get,
                places if all(pair == (1, 0) for pair in line) else [index_at(line, k) for k in places],
            )
            for line in lines.values()
        ]
        patterns = list(zip(*columns, strict=True))
        example, counts = dict(zip(patterns, places, strict=True)), Counter(patterns)
        tally = [(function(example[pattern]), count) for pattern, count in counts.items()]
        if (volume := volume_of(box)) > len(places):
            far = (
                1
                + max((abs(x) for place in sheet for x in place), default=0)
                + max((abs(b) for line in lines.values() for _, b in line), default=0)
            )
            if (value := function((far,) * len(box))) is not None and volume == inf and value:
                raise InfiniteSum
            tally.append((value, 0 if volume == inf else int(volume) - len(places)))
        return [(value, count) for value, count in tally if value is not None]


def _with(expr: Expr, entries: dict[Expr, Quantity]) -> Expr:
    """With numbers in place of these entries."""
    if expr in entries:
        return Expr("number", value=from_flint(fmpq(numeric(entries[expr]))))
    return expr._replace(operands=tuple(_with(operand, entries) for operand in expr.operands))
