"""Results as SymPy and python-flint objects."""

from importlib import import_module
from typing import Any

from flint import fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ..errors import InputError, LimitError
from ..model.function import RationalFunction, numeric_sides
from ..model.numbers import to_flint
from ..model.polynomial import numbers_only, terms_of
from .matrices import SystemData

MAX_DENSE_SIZE = 8000


def optional(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"this needs {module}", f'install it with pip install ".[{extra}]" in the source folder'
        ) from None


def as_sympy(function: RationalFunction) -> Any:
    sympy = optional("sympy", "sympy")
    x = sympy.Symbol(function.variable)
    top, bottom = (
        sympy.Add(*(sympy.sympify(value, strict=True) * x**k for k, value in enumerate(side)))
        for side in (function.numerator, function.denominator)
    )
    return top / bottom


def system_as_sympy(system: SystemData) -> tuple[Any, Any, Any]:
    sympy = optional("sympy", "sympy")
    matrix = sympy.SparseMatrix(system.size, system.size, {(i, j): value for i, j, value in system.entries})
    return sympy.Matrix(1, system.size, system.output), matrix, sympy.Matrix(system.size, 1, system.start)


def system_as_flint(system: SystemData) -> tuple[fmpq_mat, fmpq_mat, fmpq_mat]:
    if system.size > MAX_DENSE_SIZE:
        raise LimitError(
            f"FLINT's matrices are dense, so the size may be at most {MAX_DENSE_SIZE}", "use `entries`"
        )
    matrix, values = fmpq_mat(system.size, system.size), numbers_only(value for _, _, value in system.entries)
    for (i, j, _), value in zip(system.entries, values, strict=True):
        matrix[i, j] = to_flint(value)
    output, start = (list(map(to_flint, numbers_only(vector))) for vector in (system.output, system.start))
    return fmpq_mat(1, system.size, output), matrix, fmpq_mat(system.size, 1, start)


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
