"""Any question by concrete offsets: the tracks of automaton/asked on integers, one n at a time.

This needs no Pisot property and expands nothing. The coefficient of x^(10^25) in Stern's infinite product takes one
step for each of 84 factors.
"""

from math import inf, log2, prod

from flint import fmpq

from ..errors import LimitError, Undefined
from ..model.polynomial import Value
from ..model.product import Factor, Product
from ..model.question import Kind, Question
from ..model.tree import Expr, Quantity, as_value
from ..resources import Resources
from ..rows.truncated import raised
from ..runtime.reporting import report
from ..sequences.pisot import classify
from ..speeds import LEVEL, TUPLE_STEP
from ..systems.build import exponents_polynomial
from ..systems.concrete import Exhausted
from ..systems.questions.assembly import highest_index, walked
from ..systems.questions.automaton import Allowance, cleared
from ..systems.questions.endless import factors_needed
from ..systems.questions.parts import Unsupported
from ..systems.questions.summand import Summand, at_level
from .largest import largest_entry
from .method import Method
from .sheets import Sheets

_PILOT_STEPS = 150_000
_MOST_FACTORS = 30_000
_SATURATION = 30  # how much wider than its pilot a walk is taken to get, if it is known to stay bounded


class Walk(Method):
    """Its cost is extrapolated from the first stages of the walk itself."""

    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        super().__init__(product, question, resources)
        self.summand, self.sheets = Summand(product, question), Sheets(product, resources)
        self.largest = question.kind is Kind.MAX
        plain = (
            question.expression == Expr("entry", tuple(self.summand.places)) and not self.summand.conditions
        )
        if not question.kind.adds_up and not (self.largest and plain):
            raise Unsupported("offsets answer sums, counts and max(a(k)); choose another --method")
        self.bounded = (
            not self.largest and not product.irregular and classify(exponents_polynomial(product)).finite
        )
        self.known: dict[int, tuple[Quantity, float]] = {}

    def _factors(self, n: int) -> list[Factor] | None:
        """None if they are too many."""
        if not self.product.infinite:
            affordable = n <= _MOST_FACTORS and (not self.product.irregular or self.sheets.are_known(n))
            return self.sheets.factors(n) if affordable else None
        highest = highest_index(self.summand, n, self.summand.parts(at_level(n), tuple))
        if (count := factors_needed(self.summand.proofs, highest, _MOST_FACTORS // 6)) is None:
            return None
        return [f if f.power == 1 else self._expanded(f, highest) for f in self.sheets.factors(count)]

    def _expanded(self, factor: Factor, highest: list[int]) -> Factor:
        if not 0 <= factor.power <= 1000 and max(highest) > 1000:
            raise Unsupported("a factor has too many terms for offsets; choose another --method")
        series = raised(factor, highest, self.product.ring)
        values, scale = cleared(list(series.values()), self.product.ring)
        return Factor(dict(zip(series, values, strict=True)), scale)

    def _term(self, n: int, factors: list[Factor], allowance: Allowance) -> Quantity:
        if not self.largest:
            return walked(self.summand, n, factors, allowance, self.resources)
        if self.product.ring.names or not all(
            factor.terms and min(factor.terms.values()) > 0 for factor in factors
        ):
            raise Unsupported("offsets find the largest entry only if all coefficients are positive numbers")
        largest = largest_entry(factors, self.product.dimension, allowance, self.resources)
        return fmpq(largest, prod(factor.scale for factor in factors))

    def _steps(self, n: int, factors: list[Factor]) -> float:
        if n not in self.known:
            pilot = Allowance(_PILOT_STEPS / self.weight(len(factors)))
            try:
                self.known[n] = self._term(n, factors, pilot), pilot.spent
            except Exhausted:
                done, width = len(pilot.stages), pilot.stages[-1]
                growth, left = width / max(pilot.stages[: done // 2 + 1]), max(0, pilot.expected - done)
                if growth < 1.3 or self.bounded:
                    return pilot.spent + left * width * min(_SATURATION, growth**2)
                if growth < 5:  # taken for polynomial
                    return float(pilot.spent * (1 + left / done) ** (1 + log2(growth)))
                recent = width / pilot.stages[-1 - (span := max(1, done // 4))]
                return float(pilot.spent + left * width * max(1, recent) ** (left / span))
        return self.known[n][1]

    def estimate(self, first: int, last: int, modulus: int | None) -> float:
        if last - first > 10**6 or (factors := self._factors(last)) is None:
            return inf
        levels = len(factors)
        each = self._steps(last, factors) * TUPLE_STEP * self.weight(levels) * (1 + self.bits(levels) / 4000)
        return (each + 300 * LEVEL) * (1 + (last - first) / (1 if self.product.infinite else 2))

    def values(self, first: int, last: int, modulus: int | None) -> list[Value]:
        return list(map(as_value, self.quantities(first, last)))

    def quantities(self, first: int, last: int) -> list[Quantity]:
        allowance, terms = Allowance(2 * self.resources.max_seconds / TUPLE_STEP), []
        try:
            for n in range(first, last + 1):
                report(self.resources, "offsets", (n - first) / (last - first + 1))
                if (factors := self._factors(n)) is None:
                    raise Exhausted
                terms.append(self.known[n][0] if n in self.known else self._term(n, factors, allowance))
        except Undefined as error:
            raise Undefined(f"at n = {first + len(terms)}, {error}") from None
        except Exhausted:
            raise LimitError(
                "the offsets grew far beyond their estimate; lower n, or raise --max-seconds"
            ) from None
        return terms
