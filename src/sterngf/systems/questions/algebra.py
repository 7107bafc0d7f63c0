"""Polynomials in the symbols of a question, with sequences in n for coefficients.

>>> algebra = Algebra()
>>> k = algebra.symbol(SymbolKind.PLACE, 0)
>>> product = algebra.times(k, algebra.scaled(k, 3, 1))  # k * (3k + 1)
>>> {monomial: c.first for monomial, c in product.items()}
{((0, 2),): 3, ((0, 1),): 1}
"""

from collections.abc import Iterable
from enum import StrEnum
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple, TypeAlias

from ...model.numbers import Number
from ...model.sequence import CFinite
from ...model.tree import Expr, of_sequence
from .parts import Unsupported

_MOST_PRODUCTS = 50_000  # of two terms, in one multiplication
ZERO, ONE = CFinite.constant(0), CFinite.constant(1)

Powers: TypeAlias = tuple[tuple[int, int], ...]  # a monomial: the numbers of its symbols, with their powers
Expansion: TypeAlias = dict[Powers, CFinite]  # a polynomial


class SymbolKind(StrEnum):
    ENTRY = "entry"  # a(k + shift); the value is the shift
    PLACE = "place"  # k; the value is the axis
    PARAMETER = "parameter"  # the value is its name
    BOUND = "bound"  # such as [k < 2^n], which is 0 or 1; the value is a Bound
    ATOM = "atom"  # such as [a(k) mod 3 = 1], which takes few values; the value is an Expr


class Symbol(NamedTuple):
    kind: SymbolKind
    value: Any


class Algebra:
    """It numbers the symbols in the order in which they occur."""

    def __init__(self) -> None:
        self.symbols: list[Symbol] = []
        self._numbers: dict[Symbol, int] = {}

    def symbol(self, kind: SymbolKind, value: Any) -> Expansion:
        number = self._numbers.setdefault(Symbol(kind, value), len(self.symbols))
        if number == len(self.symbols):
            self.symbols.append(Symbol(kind, value))
        return {((number, 1),): ONE}

    def plus(self, *polynomials: Expansion) -> Expansion:
        total: Expansion = {}
        for polynomial in polynomials:
            for monomial, c in polynomial.items():
                total[monomial] = total.get(monomial, ZERO) + c
        return {monomial: c for monomial, c in total.items() if c.order}

    def times(self, a: Expansion, b: Expansion) -> Expansion:
        if len(a) * len(b) > _MOST_PRODUCTS:
            raise Unsupported(f"the question expands to more than {_MOST_PRODUCTS:,} terms")
        return self.plus(
            *({self._merged(first, second): c * d} for first, c in a.items() for second, d in b.items())
        )

    def _merged(self, first: Powers, second: Powers) -> Powers:
        """A bound is its own square."""
        powers = dict(first)
        for number, power in second:
            powers[number] = (
                1 if self.symbols[number].kind is SymbolKind.BOUND else powers.get(number, 0) + power
            )
        return tuple(sorted(powers.items()))

    def scaled(self, polynomial: Expansion, factor: Number, shift: Number = 0) -> Expansion:
        """Return factor * polynomial + shift."""
        terms = {monomial: c.scaled(factor) for monomial, c in polynomial.items()}
        return self.plus(terms, {(): CFinite.constant(shift)})

    def of_kind(self, monomials: Iterable[Powers], kind: SymbolKind) -> list[Any]:
        """Return the values of those symbols."""
        symbols = (self.symbols[number] for monomial in monomials for number, _ in monomial)
        return [symbol.value for symbol in symbols if symbol.kind is kind]

    def power_as_expr(self, number: int, power: int) -> Expr:
        """Write a power of any symbol but a bound."""
        kind, value = self.symbols[number]
        base: Expr = value if kind is SymbolKind.ATOM else Expr(kind.value, value=value)
        if kind is SymbolKind.ENTRY:
            index = (
                Expr("sum", (Expr("place", value=j), Expr("number", value=d))) for j, d in enumerate(value)
            )
            base = Expr("entry", tuple(index))
        return base if power == 1 else Expr("power", (base, Expr("number", value=power)))

    def as_expr(self, polynomial: Expansion) -> Expr:
        """Write the polynomial as an expression in which every sequence is one of integers."""
        terms = [Expr("number", value=0)] * 2  # a sum has at least two operands
        for monomial, c in polynomial.items():
            unit = denominator([c])
            powers = (self.power_as_expr(*pair) for pair in monomial)
            terms.append(
                Expr(
                    "product", (Expr("number", value=Fraction(1, unit)), of_sequence(c.scaled(unit)), *powers)
                )
            )
        return Expr("sum", tuple(terms))


def denominator(sequences: Iterable[CFinite]) -> int:
    """Return the least number that makes them sequences of integers."""
    result = 1
    for sequence in sequences:
        if any(c.denominator != 1 for c in sequence.recurrence):
            raise Unsupported("a sequence in the question has denominators that grow")
        result = lcm(result, *(value.denominator for value in sequence.initial))
    return result
