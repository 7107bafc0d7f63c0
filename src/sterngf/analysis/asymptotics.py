"""The growth rate and the leading term, with certified digits.

A pole z = 1/root of order m contributes m P(z) (-root)^m / Q^(m)(z) * n^(m-1) * root^n, and lower powers of n.
"""

from dataclasses import dataclass
from typing import Literal

from flint import acb, acb_poly, arb, fmpq_poly, fmpz_poly

from ..model.brief import short_repr, whole_repr
from ..model.function import RationalFunction, numeric_sides
from ..model.numbers import integer
from ..model.polynomial import signed_sum
from ..model.typeset import typeset
from ..runtime.balls import working_precision
from .dominant import Undecided, dominant_roots


@dataclass(frozen=True)
class Asymptotics:
    """u(n) = n^power * (the sum of constant * root^n over `terms`) + o(n^power * rate^n).

    Numbers are decimal text, within one unit of the last place; complex ones are written a + b*I. `terms` is
    empty if u(n) is eventually 0. The minimal polynomial's coefficients ascend. `status` is that of the
    generating function.
    """

    rate: str
    minimal_polynomial: tuple[int, ...]
    power: int
    terms: tuple[tuple[str, str], ...]
    status: Literal["proved", "conjecture"]

    def __repr__(self) -> str:
        return short_repr(self)

    def __str__(self) -> str:
        return whole_repr(self)

    def _repr_latex_(self) -> str | None:
        label = "" if self.status == "proved" else " (conjecture)"
        if not self.terms:
            return f"$u(n) = 0$ for large $n${label}"
        scale = _power_of_n(self.power) + f"{_base(self.rate)}^n"
        return typeset(f"u(n) = {leading_term(self)} + o({scale}){label}")


def _power_of_n(power: int) -> str:
    return {0: "", 1: "n*"}.get(power, f"n^{power}*")


def _base(number: str) -> str:
    return number if number[0] != "-" and "I" not in number else f"({number})"


def leading_term(result: Asymptotics) -> str:
    total = signed_sum(f"{f'({c})' if ' ' in c else c}*{_base(root)}^n" for c, root in result.terms)
    return f"{_power_of_n(result.power)}({total})" if result.power else total


def characteristic_factors(denominator: fmpq_poly) -> list[tuple[fmpz_poly, int]]:
    return list(fmpz_poly(denominator.numer().coeffs()[::-1]).factor()[1])


def asymptotics(function: RationalFunction, digits: int) -> Asymptotics:
    top, bottom = numeric_sides(function)
    if not function.order:
        return Asymptotics("0", (0, 1), 0, (), function.status)
    factors = characteristic_factors(bottom)
    bits = 4 * digits + 128
    while True:
        with working_precision(bits):
            try:
                roots, polynomial = dominant_roots(factors)
                order = max(root.multiplicity for root in roots)
                derivative = bottom
                for _ in range(order):
                    derivative = derivative.derivative()
                leading = [root.value for root in roots if root.multiplicity == order]
                leading.sort(key=lambda z: (-z.real.mid(), -z.imag.mid()))
                constants = [
                    order * acb_poly(top)(1 / z) * (-z) ** order / acb_poly(derivative)(1 / z)
                    for z in leading
                ]
                terms = tuple(
                    (complex_text(c, digits), complex_text(z, digits))
                    for c, z in zip(constants, leading, strict=True)
                )
                rate = complex_text(acb(abs(leading[0])), digits)
                coefficients = tuple(map(integer, polynomial.coeffs()))
                return Asymptotics(rate, coefficients, order - 1, terms, function.status)
            except Undecided:
                bits *= 2


def complex_text(value: acb, digits: int) -> str:
    """Write a non-zero number. A part that is too small to show beside the other is left out."""
    tolerance = abs(value).lower() / arb(10) ** (digits + 2)
    texts = []
    for part in (value.real, value.imag):
        negligible = abs(part) < tolerance
        if not negligible and part.rel_accuracy_bits() < 3.33 * digits + 16:
            raise Undecided
        texts.append("" if negligible else part.str(digits, radius=False))
    real, imaginary = texts
    if not real or not imaginary:
        return real or f"{imaginary}*I"
    return f"{real} {'-' if imaginary[0] == '-' else '+'} {imaginary.lstrip('-')}*I"
