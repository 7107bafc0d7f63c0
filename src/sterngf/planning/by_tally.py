"""What it costs to answer any question from expanded rows, or from the expanded start of a series."""

from collections.abc import Sequence
from functools import partial
from math import inf, prod

from ..errors import LimitError
from ..model.polynomial import Value
from ..model.product import Product
from ..model.question import Question
from ..resources import Resources
from ..rows.finite import Entries
from ..rows.truncated import DIRECT, series_of
from ..systems.questions.endless import factors_needed
from ..terms.boxes import volume_of
from ..terms.expansion import question_terms
from ..terms.indices import depends_on_place
from ..terms.infinite import highest_index, is_running_sum, series_terms
from ..terms.tally import Tallier
from . import footprints
from .estimator import Estimator
from .magnitudes import polynomial_weight
from .plan import Method, Plan, Request, TermsPlan, hopeless
from .reach import FAR
from .sizes import MOST_FACTORS, RowSizes
from .speeds import DENSE_BIT, DENSE_LONG, DENSE_WORD, ENTRY, LEVEL, SPARSE_TERM, TUPLE_STEP

_MOST_TERMS = 10**7
_OVERRUN = 4  # times --max-seconds, which an earlier term may need beyond the estimate for the last

# In seconds
_NODE = SPARSE_TERM / 2  # one operation of a question at one place
_PATTERN = 3 * SPARSE_TERM  # one place, if only the entries there matter
_PLACED_ENTRY = 3 * ENTRY  # one entry, filed under its place
_REGION = 30 * LEVEL  # finding the places for one n
_SERIES_FACTOR = 20 * LEVEL  # reading one factor of a series
_TRUNCATED_TERM = 2 * TUPLE_STEP  # a product of two terms of series, in several variables or with fractions

# The coefficients of a series
_BITS_PER_FACTOR = 2
_FACTORS_PER_ROOT = 4  # about so many times the root of k factors matter to coefficient k, as for partitions
_SHORT_BITS = 120  # by that estimate; most coefficients then fit a word
_MOST_MIXED_FACTORS = 100  # whose parameters are taken to meet in one coefficient


class _ByTally(Estimator):
    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        super().__init__(product, question.degree, resources)
        self.place_seconds = _NODE * sum(1 for part in question.parts for _ in part.walk())
        self.tallier = Tallier(product, question, resources.max_seconds / self.place_seconds, resources)


class ByRows(_ByTally):
    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        super().__init__(product, question, resources)
        self.sizes = RowSizes(product, resources)

    def plan(self, request: Request) -> TermsPlan:
        (first, last, _), sizes, tallier = request, self.sizes, self.tallier
        expanding = sizes.seconds(last, footprints.SPARSE_ENTRY)
        if expanding == inf or (size := sizes.of(last)) is None:
            return hopeless(Method.EXPANSION)
        measured = sizes.known[first : last + 1]
        entries = sum(own.filled for own in measured) + (request.length - len(measured)) * size.filled
        by_place = depends_on_place([*tallier.summand.bounds(last)[1], tallier.question.expression])
        each = _PLACED_ENTRY + self.weight(last) * (self.place_seconds if by_place else _PATTERN)

        def run() -> list[Value]:
            return question_terms(tallier, first, last, sizes.confirmed(last).storage)

        return Plan(Method.EXPANSION, f"{size.storage} rows", expanding + entries * each, run)


class BySeries(_ByTally):
    """The estimate takes the last term to look farthest."""

    def plan(self, request: Request) -> TermsPlan:
        if request.length > _MOST_TERMS:
            return hopeless(Method.EXPANSION)
        (first, last, _), tallier = request, self.tallier
        region = tallier.region(last)
        highest = highest_index(tallier, last, region)
        rounds = 1 if is_running_sum(tallier, region) else request.length
        tallying = (last - first) * _REGION + rounds * volume_of(region.box) * self.place_seconds
        run = partial(series_terms, tallier, first, last, self._expanded)
        return Plan(
            Method.EXPANSION, "the start of the series", self._expanding_seconds(highest) + tallying, run
        )

    def _count(self, highest: Sequence[int]) -> int | None:
        return factors_needed(self.tallier.summand.proofs, highest, MOST_FACTORS)

    def _expanded(self, highest: Sequence[int]) -> Entries:
        count = self._count(highest)
        if count is None or self._expanding_seconds(highest) > _OVERRUN * self.resources.max_seconds:
            raise LimitError("an earlier term looks much farther into the series; ask for single terms")
        return series_of(self.product, count, highest, self.resources)

    def _expanding_seconds(self, highest: Sequence[int]) -> float:
        product, volume, count = self.product, prod(max(0, h) + 1 for h in highest), self._count(highest)
        if count is None or volume > FAR:
            return inf
        terms = len(self.tallier.summand.proofs) + 1
        bits = min(count, _FACTORS_PER_ROOT * volume**0.5) * _BITS_PER_FACTOR + 1
        weight = polynomial_weight(product, min(count, _MOST_MIXED_FACTORS))
        if len(highest) > 1 or product.ring.names or product.scale > 1:
            seconds = count * terms * volume * _TRUNCATED_TERM * weight
        else:
            each = DENSE_WORD if bits < _SHORT_BITS else DENSE_LONG + bits * DENSE_BIT
            passes = count if count <= DIRECT else 2 * DIRECT  # the logarithms cost about as much again
            seconds = count * _SERIES_FACTOR + volume * (passes * terms * each + _PLACED_ENTRY)
        return self.within_memory(
            seconds, volume * (footprints.SPARSE_ENTRY + bits * footprints.ENTRY_BIT) * weight
        )
