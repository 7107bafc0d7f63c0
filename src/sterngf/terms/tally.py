"""The answer to any question from one expanded row.

A *tally* lists the expression's values at the places that meet the conditions, and how often each occurs. For
count(a(k) = 1) and the row 1, 1, 2, 1, 2, 1, 1 it is the value 1, five times.

>>> from sterngf.model.examples import STERN
>>> from sterngf.model.question import Kind, ONE, places
>>> is_one = Expr("=", (Expr("entry", places(1)), ONE))
>>> tallier = Tallier(STERN, Question(Kind.COUNT, ONE, (is_one,)), inf, Resources())
>>> tallier.answer(2, {(k,): c for k, c in enumerate([1, 1, 2, 1, 2, 1, 1])}, tallier.region(2))
5
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from typing import TypeAlias, assert_never

from flint import fmpq

from ..errors import EmptyRange, LimitError, Undefined, in_row
from ..model.numbers import from_flint
from ..model.product import Unranged
from ..model.quantities import parameters_in
from ..model.question import Kind, Question
from ..model.tree import Expr, Place, Quantity, Setting, compiled, numeric, quantity
from ..resources import Resources
from ..rows.finite import Entries
from ..runtime.reporting import report
from ..systems.basis import dot
from ..systems.questions.parts import Unsupported
from ..systems.questions.resolving import at_level
from ..systems.questions.summand import Summand, constants
from ..systems.questions.zeros import InfiniteSum, Zeros
from ..wording import Message
from .boxes import Box, Region, as_conditions, narrowed, places_in, volume_of
from .indices import EntryIndices, Index, Line, depends_on_place, index_at, touched

Tally: TypeAlias = Iterable[tuple[Quantity, int]]
_Function: TypeAlias = Callable[
    [Place], Quantity | None
]  # the expression at a place; None where a condition fails

_TOO_MANY = Message(
    "k runs over too many places for this question", "bound it on both sides, or more narrowly"
)
_FEW_PLACES = 50  # are visited without a look at the indices
_PLACES_PER_ENTRY, _SPARE_PLACES = 20, 10_000  # in a box with more, the gaps of the row are not visited
_PLACES_PER_REPORT = 50_000


class Tallier:
    """`most_places` may be visited for one n."""

    def __init__(
        self, product: Unranged, question: Question, most_places: float, resources: Resources
    ) -> None:
        self.product, self.question, self.most_places, self.resources = (
            product,
            question,
            most_places,
            resources,
        )
        self.summand, self.indices = Summand(product, question), EntryIndices(question, product.dimension)
        self.parameters = parameters_in(product.ring)

    def setting(self, n: int, entry: Callable[[Place], Quantity]) -> Setting:
        return Setting(entry, lambda sequence: quantity(sequence.at(n)), self.parameters)

    def region(self, n: int) -> Region:
        bounds, others = self.summand.bounds(n)
        box: Box = [(-inf, inf)] * self.product.dimension
        if self.product.infinite:
            box = [(0, highest) for highest in self.summand.highest_place(n)]
        elif self.summand.within_row:
            box = [*self.summand.first_extent(n)]
        return Region(*narrowed(box, bounds), others)

    def answer(self, n: int, row: Entries, region: Region) -> Quantity:
        try:
            return self._total(self._tally(n, row, region))
        except Undefined as error:
            raise in_row(error, n) from None

    def _total(self, tally: Tally) -> Quantity:
        match self.question.kind:
            case Kind.SUM | Kind.COUNT:
                return sum(value * count for value, count in tally)
            case Kind.DISTINCT:
                return len({str(value) if self.parameters else fmpq(value) for value, _ in tally})
            case Kind.MAX:
                return max(self._numbers(tally))
            case Kind.MIN:
                return min(self._numbers(tally))
        assert_never(self.question.kind)

    def _numbers(self, tally: Tally) -> list[Quantity]:
        if not (values := [numeric(value) for value, _ in tally]):
            raise EmptyRange(f"no k meets the conditions, so there is no {self.question.kind}", "relax them")
        return values

    def _tally(self, n: int, row: Entries, region: Region) -> Tally:
        setting, volume = self.setting(n, lambda place: row.get(place, 0)), volume_of(region.box)
        function = _function(setting, region, self.question.expression)
        lines = self.indices.lines(setting) if volume > _FEW_PLACES else None
        if lines is None:
            return self._at_every_place(function, region.box)
        if not (
            region.bounds or self.parameters or depends_on_place([*region.others, self.question.expression])
        ):
            return _by_pattern(function, row, region.box, list(lines.values()))
        if self.question.kind.adds_up and volume > _PLACES_PER_ENTRY * len(row) + _SPARE_PLACES:
            return self._near_entries(function, n, row, region, lines)
        return self._at_every_place(function, region.box)

    def _at_every_place(self, function: _Function, box: Box) -> Tally:
        if volume_of(box) > self.most_places:
            raise LimitError(*_TOO_MANY)
        return ((value, 1) for value in map(function, self._reported(places_in(box))) if value is not None)

    def _near_entries(
        self, function: _Function, n: int, row: Entries, region: Region, lines: dict[Expr, Index]
    ) -> Tally:
        """The sum with 0 for every entry has a closed form. The true entries change it at few places."""
        origin = (0,) * self.product.dimension
        fixed = {
            entry: row.get(index_at(index, origin), 0) for entry, index in lines.items() if not index[0].slope
        }
        expression = _with(self.question.expression, fixed)
        conditions = (
            *as_conditions(region.box),
            *(_with(condition, fixed) for condition in self.question.conditions),
        )
        summand = Summand(self.product, Question(self.question.kind, expression, conditions))
        try:
            parts = summand.zero_parts(at_level(n), lambda: constants(self.summand.first_extent(n)))
        except Unsupported:
            raise LimitError(*_TOO_MANY) from None
        others = [_with(condition, fixed) for condition in region.others]
        with_zeros = _function(self.setting(n, lambda _: 0), region._replace(others=others), expression)
        places = self._reported(touched(row, region.box, lines.values()))
        change = sum(
            (function(place) or 0) - (with_zeros(place) or 0) for place in places
        )  # None adds nothing
        return [(change, 1), (Zeros(parts, self.product.ring).value(0) if parts else 0, 1)]

    def _reported(self, places: Iterable[Place]) -> Iterator[Place]:
        for number, place in enumerate(places, 1):
            if number % _PLACES_PER_REPORT == 0:
                report(self.resources, f"places: {number:,}")
            yield place


def _function(setting: Setting, region: Region, summand: Expr) -> _Function:
    tests, expression = [compiled(test, setting) for test in region.others], compiled(summand, setting)
    bounds = region.bounds

    def function(place: Place) -> Quantity | None:
        for direction, offset, equal in bounds:
            if (excess := dot(direction, place) + offset.first) < 0 or (equal and excess):
                return None
        return expression(place) if all(test(place) for test in tests) else None

    return function


def _by_pattern(function: _Function, row: Entries, box: Box, indices: Sequence[Index]) -> Tally:
    """Only the values of the entries matter, so one place serves for all that have the same."""
    places = list(touched(row, box, indices))
    columns = [
        map(row.get, places if set(index) == {Line(1, 0)} else [index_at(index, k) for k in places])
        for index in indices
    ]
    patterns = list(zip(*columns, strict=True))
    example, counts = dict(zip(patterns, places, strict=True)), Counter(patterns)
    tally = [(function(example[pattern]), count) for pattern, count in counts.items()]
    if (volume := volume_of(box)) > len(places):
        widest = max((abs(x) for place in row for x in place), default=0)
        beyond = 1 + widest + max((abs(line.start) for index in indices for line in index), default=0)
        value = function((beyond,) * len(box))  # where every entry that varies is 0
        if volume == inf and value:
            raise InfiniteSum.found()
        tally.append((value, 0 if volume == inf else int(volume) - len(places)))
    return [(value, count) for value, count in tally if value is not None]


def _with(expr: Expr, entries: dict[Expr, Quantity]) -> Expr:
    """Put numbers in place of these entries."""
    if expr in entries:
        return Expr("number", value=from_flint(fmpq(numeric(entries[expr]))))
    return expr._replace(operands=tuple(_with(operand, entries) for operand in expr.operands))
