"""A product whose row n is not just its first n factors, to a `Ranged` that knows each of its rows.

>>> from sterngf.answers.study import Study
>>> gaussian = Study.of("Product_{k=1..n} (1-q^(n+k))/(1-q^k)").product
>>> row = gaussian.at_row(2)  # (1 - q^3)/(1 - q) is a polynomial, and so is the next factor
>>> row.level, row.divisors
(2, ())
>>> [divisor.terms for divisor in gaussian.at_row(3).divisors]
[{(0,): 1, (2,): -1}]
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from math import inf
from typing import NamedTuple

from ...errors import InputError, LimitError, Undefined, recast, within
from ...model.node import Node
from ...model.numbers import brief
from ...model.product import Factor, Finite, Infinite, Irregular, Length, OneRow, Product, Ranged, extent_of
from ...parsing.syntax.grammar import number_node
from ...parsing.syntax.tokens import Source
from ..obstacles import Cause, Obstacle
from ..quotients import may_divide
from ..sequences import Sequences
from .assembling import finite_product, infinite_product
from .fixed_sum import FactorReader
from .one_level import concrete, quotient_at, quotient_of

_TRIED_ROWS = 4
MOST_READ = 20_000  # factors that are expanded one by one for a row


class ProductParts(NamedTuple):
    """Holds the parts of a product's text. `row` is the letter for n, if that stands in one of the trees."""

    reader: FactorReader
    factor: Node
    before: Source
    prefactor: Node
    length: Length
    infinite: bool
    row: str | None

    def product(self) -> Product:
        """Build the product. It is `Ranged` only if its row n cannot be given as just the first n factors."""
        if self.infinite and not self.row:
            return self._infinite()
        try:
            common = None if self.row else self._finite()
        except InputError:
            may_cancel = self.length.step <= 0 or may_divide(self.prefactor) or self._has_remainder()
            if not may_cancel or not self._may_exist():
                raise
            common = None
        if common and self.length == Length() and not self._has_remainder():
            return common
        reason = (
            "the factors depend on n, or are those of products with different ranges"
            if self.row
            else "the factors are known only one by one"
        )
        reader, at_row = self.reader, lru_cache(2)(self._at_row)
        return Ranged(
            reader.dimension, reader.ring, self.length, at_row, common, bool(self.row), self.infinite, reason
        )

    def _before(self) -> Sequences:
        return Sequences(self.before, self.reader.exponents.definitions)

    def _prefactor(self) -> Factor:
        return concrete(self.reader, self.reader.expander(self._before()).polynomial(self.prefactor))

    def _finite(self) -> Finite:
        return finite_product(self.reader, self.factor, self._prefactor())

    def _infinite(self) -> Infinite:
        return infinite_product(self.reader, self.factor, self._prefactor())

    def _has_remainder(self) -> bool:
        """Return whether the factors leave remainders in a way that other factors might make up for."""
        with suppress(InputError):
            found = self.reader.classify(self.factor)
            if isinstance(found, Obstacle) and found.cause is Cause.REMAINDER:
                divisors = (
                    node.children[0] for node in self.factor.walk() if node.kind in ("inverse", "power")
                )
                return any(
                    node.kind != "name" and node.letter(self.reader.letters.running) for node in divisors
                )
        return False

    def _may_exist(self) -> bool:
        """Return whether the first rows have all their factors, and numerators as wide as their denominators."""
        try:
            rows = [self._expanded(n) for n in range(_TRIED_ROWS if self.length.step > 0 else 1)]
        except InputError:
            return False
        return all(_width(row.finite.first_factors(row.level)) >= _width(row.divisors) for row in rows)

    def _at_row(self, n: int) -> OneRow:
        try:
            return self._filled(n)._for_one_row(n)
        except InputError as error:
            raise within(recast(error, Undefined), f"in row {n}") from None

    def _filled(self, n: int) -> "ProductParts":
        """Return a copy that has the number n for the row's letter, and its own bound on the work."""
        old, number = self.reader.exponents, number_node(n, 0)
        exponents = Sequences(old.source, old.definitions, old.index, old.start)
        return self._replace(
            reader=FactorReader(exponents, self.reader.letters, keeps_powers=self.infinite),
            factor=self.factor.substituted(self.row or "", number),
            prefactor=self.prefactor.substituted(self.row or "", number),
        )

    def _for_one_row(self, n: int) -> OneRow:
        if self.infinite:
            return OneRow(self._infinite(), n)
        with suppress(InputError):  # the factor may fail just beyond its range, or be a true quotient
            divides = may_divide(self.factor)
            if not (divides and isinstance(self.reader.classify(self.factor), Obstacle)):
                product = self._finite()
                if not (divides and isinstance(product, Irregular)):
                    return OneRow(product, self.length.at(n))
        return self._filled(n)._expanded(n)

    def _expanded(self, n: int) -> OneRow:
        if (count := self.length.at(n)) > MOST_READ:
            step, extra = self.length
            remedy = (
                f"take n = {(MOST_READ - extra) // step} or less"
                if step > 0 and extra <= MOST_READ
                else "shorten its range"
            )
            raise LimitError(
                f"this product is read factor by factor, and row {brief(n)} has over {MOST_READ:,}", remedy
            )
        reader = self.reader
        quotients = [quotient_of(reader, reader.expander(self._before()), self.prefactor)]
        quotients += [quotient_at(reader, self.factor, level) for level in range(count)]
        prefactor, *factors = (top for top, _ in quotients)
        product = Irregular(
            reader.dimension,
            reader.ring,
            prefactor,
            lambda level: [factors[level]],
            "its factors are known only one by one",
        )
        return OneRow(product, count, tuple(bottom for _, bottom in quotients if bottom))


def _width(factors: Sequence[Factor]) -> float:
    """Return the width of the factors' product. It is infinite if a factor is 0, since anything divides 0."""
    if not all(factor.terms for factor in factors):
        return inf
    return sum(high - low for low, high in extent_of(factors, 1))
