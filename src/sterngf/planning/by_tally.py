"""What it costs to answer any question from expanded rows, or from the expanded start of a series."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import inf, prod
from typing import TypeVar

from flint import fmpq

from ..errors import InputError, LimitError, Undefined
from ..model.polynomial import Value
from ..model.product import Finite, Infinite, Unranged
from ..model.question import Question
from ..model.tree import Expr, compiled
from ..resources import Resources
from ..rows.finite import Entries
from ..rows.truncated import series_of
from ..systems.questions.endless import factors_needed
from ..terms.boxes import volume_of
from ..terms.congruences import modulus_seen
from ..terms.expansion import question_terms
from ..terms.indices import depends_on_place
from ..terms.infinite import highest_index, is_running_sum, is_single_entry, series_terms
from ..terms.tally import Tallier
from . import footprints
from .estimator import Estimator
from .magnitudes import multiply_seconds, writing_seconds
from .plan import Method, Plan, Request, TermsPlan, hopeless
from .reach import FAR, OVERRUN
from .series_costs import ENDLESS, Cost, series_cost
from .sizes import MOST_FACTORS, RowSizes
from .speeds import ENTRY, LEVEL, SPARSE_TERM

_MOST_TERMS, _MOST_BINOMIALS = 10**8, 10**8

# In seconds
_NODE = SPARSE_TERM / 2  # one operation of a question at one place
_PATTERN = 8 * SPARSE_TERM  # one place, if only the entries there matter
_PLACED_ENTRY = 3 * ENTRY  # one entry, filed under its place
_REGION = 30 * LEVEL  # finding the places for one n


_SomeProduct = TypeVar("_SomeProduct", bound=Unranged, covariant=True)


class _ByTally(Estimator[_SomeProduct]):
    def __init__(self, product: _SomeProduct, question: Question, resources: Resources) -> None:
        super().__init__(product, question.degree, resources)
        self.place_seconds = _NODE * sum(1 for part in question.parts for _ in part.walk())
        self.tallier = Tallier(product, question, resources.max_seconds / self.place_seconds, resources)

    def _weight_bits(self, n: int) -> int:
        """Estimate how many bits the answer gains from parts of the question that depend on n alone, as n! does."""
        question, bits = self.tallier.question, 0
        setting = self.tallier.setting(n, lambda place: 0)  # no entry is looked at
        for weight in _weights(question.expression):
            with suppress(InputError if question.conditions else Undefined):  # a condition may guard it
                bits += fmpq(compiled(weight, setting)(())).height_bits()
        return bits


def _weights(expression: Expr) -> Iterator[Expr]:
    if not expression.has("entry", "place", "parameter"):
        yield expression
    elif expression.op in ("sum", "product", "negative", "inverse", "power"):  # min or mod would shorten it
        for operand in expression.operands:
            yield from _weights(operand)


class ByRows(_ByTally[Finite]):
    def __init__(self, product: Finite, question: Question, resources: Resources) -> None:
        super().__init__(product, question, resources)
        self.sizes = RowSizes(product, resources)

    def plan(self, request: Request) -> TermsPlan:
        (first, last, _), sizes, tallier = request, self.sizes, self.tallier
        expanding = sizes.seconds(last, footprints.SPARSE_ENTRY)
        if expanding == inf or (size := sizes.of(last)) is None:
            return hopeless(Method.EXPANSION)
        measured = sizes.known[first : last + 1]
        entries = sum(earlier.filled for earlier in measured) + (request.length - len(measured)) * size.filled
        by_place = depends_on_place([*tallier.summand.bounds(last)[1], tallier.question.expression])
        each = _PLACED_ENTRY + self.weight(last) * (self.place_seconds if by_place else _PATTERN)
        each += self.weight(last) * multiply_seconds(size.bits * self.degree / 2)

        def run() -> list[Value]:
            return question_terms(tallier, self.product, first, last, sizes.confirmed(last).storage)

        weighing = request.length * writing_seconds(self._weight_bits(last) / 2)
        return Plan(Method.EXPANSION, f"{size.storage} rows", expanding + entries * each + weighing, run)


class BySeries(_ByTally[_SomeProduct]):
    """The series is expanded once, for all the terms. The estimate takes the last term to look farthest."""

    def plan(self, request: Request) -> TermsPlan:
        if request.length > _MOST_TERMS:
            return hopeless(Method.EXPANSION)
        (first, last, _), tallier = request, self.tallier
        region, modulus = tallier.region(last), modulus_seen(tallier.question, request.modulus)
        highest = highest_index(tallier, last, region)
        if (cost := self._cost(highest, modulus)).seconds == inf:
            return hopeless(Method.EXPANSION)
        bits = (cost.bits * self.degree + self._weight_bits(last)) / 2  # of a term, on average
        if is_single_entry(tallier):
            tallying = 0.0
        else:
            each = self.place_seconds + (multiply_seconds(bits / 2) if self.degree > 1 else 0)
            rounds = 1 if is_running_sum(tallier, region) else request.length
            tallying = (last - first) * _REGION + rounds * volume_of(region.box) * each
            volume = min(FAR, prod(max(0, h) + 1 for h in highest))
            tallying = self.within_memory(tallying + volume * _PLACED_ENTRY, volume * footprints.SPARSE_ENTRY)
        run = partial(series_terms, tallier, first, last, partial(self._expanded, modulus=modulus))
        seconds = cost.seconds + tallying + request.length * writing_seconds(0 if request.modulus else bits)
        return Plan(Method.EXPANSION, "the start of the series", seconds, run)

    @abstractmethod
    def _cost(self, highest: Sequence[int], modulus: int) -> Cost: ...

    @abstractmethod
    def _series(self, highest: Sequence[int], modulus: int) -> Entries | list[int]: ...

    def _expanded(self, highest: Sequence[int], modulus: int) -> Entries | list[int]:
        if self._cost(highest, modulus).seconds > OVERRUN * self.resources.max_seconds:
            raise LimitError("an earlier term looks much farther into the series", "ask for single terms")
        return self._series(highest, modulus)


class ByFirstFactors(BySeries[Infinite]):
    def _count(self, highest: Sequence[int]) -> int | None:
        most = _MOST_BINOMIALS if self.product.binomials else MOST_FACTORS
        return factors_needed(self.tallier.summand.proofs, highest, most)

    def _series(self, highest: Sequence[int], modulus: int) -> Entries | list[int]:
        count = self._count(highest)
        assert count is not None, "its cost was finite"
        return series_of(self.product, count, highest, self.resources, modulus)

    def _cost(self, highest: Sequence[int], modulus: int) -> Cost:
        volume, count = prod(max(0, h) + 1 for h in highest), self._count(highest)
        if count is None or volume > FAR:
            return ENDLESS
        cost = series_cost(self.product, count, highest, modulus)
        return cost._replace(seconds=self.within_memory(cost.seconds, cost.memory))
