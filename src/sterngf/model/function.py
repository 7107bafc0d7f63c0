"""A rational generating function with its status, as plain data."""

from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq_poly

from .numbers import to_flint
from .polynomial import Value, names_in, negated, numbers_only
from .problem import Problem
from .quotient import integer_form

MAX_FITTED_TERMS = 20_000


@dataclass(frozen=True)
class Fit:
    """Records what a guess rests on. The terms start at index `offset`."""

    terms_used: int
    spare_terms: int
    order_at_least: int
    offset: int = 0


@dataclass(frozen=True)
class RationalFunction:
    """Coefficients ascend; the fraction is in lowest terms, and the denominator starts with 1."""

    numerator: tuple[Value, ...]
    denominator: tuple[Value, ...]
    status: Literal["proved", "conjecture"]
    problem: Problem | None = field(default=None, compare=False)
    fit: Fit | None = field(default=None, compare=False)
    variable: str = field(default="x", compare=False)

    @property
    def parameters(self) -> tuple[str, ...]:
        return names_in(self.numerator + self.denominator)

    @property
    def order(self) -> int:
        return len(self.denominator) - 1

    @property
    def signature(self) -> tuple[Value, ...]:
        """Return c_1, ..., c_d such that u(n) = c_1 u(n-1) + ... + c_d u(n-d) for n >= valid_from."""
        return tuple(map(negated, self.denominator[1:]))

    @property
    def valid_from(self) -> int:
        length = 0 if self.numerator == (0,) else len(self.numerator)
        return max(length, self.order + (self.fit.offset if self.fit else 0))


def first_terms(function: RationalFunction, count: int) -> tuple[Value, ...]:
    quotient = integer_form(function.numerator[:count], function.denominator[: count + 1])
    return tuple(quotient.scale.values(quotient.series(count), quotient.ring))


def numeric_sides(function: RationalFunction) -> tuple[fmpq_poly, fmpq_poly]:
    sides = function.numerator, function.denominator
    top, bottom = (fmpq_poly(list(map(to_flint, numbers_only(side)))) for side in sides)
    return top, bottom
