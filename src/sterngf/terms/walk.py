"""Any sum or count by concrete offsets: the tracks of `systems.questions` on integers, one n at a time.

This needs no Pisot property and expands nothing. The coefficient of x^(10^25) in Stern's infinite product takes one
transition for each of 84 factors.

>>> from sterngf.model.examples import STERN
>>> from sterngf.model.question import single_entry
>>> walk = Walk(STERN, single_entry([Expr("number", value=4)]), Resources())  # a(4)
>>> walk.term(2, STERN.first_factors(2), Budget())
2
"""

from collections.abc import Mapping
from math import prod

from flint import fmpq

from ..errors import LimitError, Undefined, in_row
from ..model.product import Factor, WithFactors
from ..model.quantities import cleared
from ..model.question import Kind, Question, places
from ..model.tree import Expr, Quantity
from ..resources import Resources
from ..rows.truncated import raised
from ..runtime.budget import Budget, Exhausted
from ..runtime.reporting import report
from ..systems.questions.endless import factors_needed
from ..systems.questions.parts import Unsupported
from ..systems.questions.summand import Summand
from ..systems.questions.walk import highest_entry, walked
from .largest import largest_entry
from .offsets import OVER_BUDGET

MOST_FACTORS = 30_000
_MOST_FACTORS_OF_A_SERIES = 5000
_MOST_TERMS = 1000  # of one factor of a series, once it is expanded
_MOST_BITS = 2 * 10**7  # of all those terms


class Walk:
    def __init__(self, product: WithFactors, question: Question, resources: Resources) -> None:
        self.product, self.resources, self.summand = product, resources, Summand(product, question)
        of_every_entry = (
            question.expression == Expr("entry", places(product.dimension)) and not self.summand.conditions
        )
        self.finds_largest = question.kind is Kind.MAX and of_every_entry
        if not question.kind.adds_up and not self.finds_largest:
            raise Unsupported(
                "offsets answer sums, counts and max(a(k))", lambda say: f"choose another {say.method}"
            )

    def factors(self, n: int) -> list[Factor] | None:
        """Return all the factors that u(n) depends on, or None if they are too many."""
        if not self.product.infinite:
            return self.summand.first_factors(n) if n <= MOST_FACTORS else None
        highest = highest_entry(self.summand, n)
        if (count := factors_needed(self.summand.proofs, highest, _MOST_FACTORS_OF_A_SERIES)) is None:
            return None
        return [f if f.power == 1 else self._expanded(f, highest) for f in self.summand.first_factors(count)]

    def _expanded(self, factor: Factor, highest: list[int]) -> Factor:
        if not 0 <= factor.power <= _MOST_TERMS and max(highest) > _MOST_TERMS:
            raise Unsupported(
                "a factor has too many terms for offsets", lambda say: f"choose another {say.method}"
            )
        uses = max(highest) // min(filter(None, map(sum, factor.terms)), default=1)  # of one of its terms
        uses = min(uses, factor.power) if factor.power >= 0 else uses
        norm = max(factor.scale, *map(self.product.ring.norm, factor.terms.values()))
        if uses**2 * (factor.power * norm).bit_length() > _MOST_BITS:
            raise Unsupported(
                "a factor has too long coefficients for offsets", lambda say: f"choose another {say.method}"
            )
        series = raised(factor, highest, self.product.ring)
        values, scale = cleared(list(series.values()), self.product.ring)
        return Factor(dict(zip(series, values, strict=True)), scale)

    def term(self, n: int, factors: list[Factor], budget: Budget) -> Quantity:
        if not self.finds_largest:
            return walked(self.summand, n, factors, budget, self.resources)
        if self.product.ring.names or not all(
            factor.terms and min(factor.terms.values()) > 0 for factor in factors
        ):
            raise Unsupported("offsets find the largest entry only if all coefficients are positive numbers")
        largest = largest_entry(factors, self.product.dimension, budget, self.resources)
        return fmpq(largest, prod(factor.scale for factor in factors))

    def terms(self, first: int, last: int, budget: Budget, known: Mapping[int, Quantity]) -> list[Quantity]:
        """Those that are `known` are not computed again."""
        terms: list[Quantity] = []
        try:
            for n in range(first, last + 1):
                report(self.resources, "offsets", (n - first) / (last - first + 1))
                if (factors := self.factors(n)) is None:
                    raise Exhausted
                terms.append(known[n] if n in known else self.term(n, factors, budget))
        except Undefined as error:
            raise in_row(error, first + len(terms)) from None
        except Exhausted:
            raise LimitError(*OVER_BUDGET) from None
        return terms
