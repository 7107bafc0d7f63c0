"""Rational functions as SymPy and python-flint objects."""

from collections.abc import Sequence
from importlib import import_module
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..errors import InputError
from ..model.function import RationalFunction, numeric_sides
from ..model.numbers import to_flint
from ..model.polynomial import Value, terms_of


def optional(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f'this needs {module}; install it with pip install ".[{extra}]" in the source folder'
        ) from None


def as_sympy(function: RationalFunction) -> Any:
    sympy = optional("sympy", "sympy")

    def polynomial(coefficients: Sequence[Value]) -> Any:
        return sympy.Add(
            *(
                sympy.Rational(int(c.numerator), int(c.denominator))
                * sympy.Mul(*(sympy.Symbol(name) ** e for name, e in (*monomial, (function.variable, k))))
                for k, value in enumerate(coefficients)
                for monomial, c in terms_of(value)
            )
        )

    return polynomial(function.numerator) / polynomial(function.denominator)


def as_flint(function: RationalFunction) -> tuple[fmpq_poly, fmpq_poly] | tuple[fmpq_mpoly, fmpq_mpoly]:
    names = function.parameters
    sides = function.numerator, function.denominator
    if not names:
        return numeric_sides(function)
    context = fmpq_mpoly_ctx.get((function.variable, *names), "lex")
    first, second = (
        context.from_dict(
            {
                (k, *(dict(monomial).get(name, 0) for name in names)): to_flint(c)
                for k, value in enumerate(side)
                for monomial, c in terms_of(value)
            }
        )
        for side in sides
    )
    return first, second
