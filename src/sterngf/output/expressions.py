"""A rational function as one expression, expanded or factored, and its recurrence."""

from collections.abc import Sequence

from ..model.factoring import factors
from ..model.function import RationalFunction
from ..model.polynomial import Value
from .dialects import TEXT, Dialect, bracketed
from .echo import row_letter


def expression(function: RationalFunction, dialect: Dialect = TEXT, factored: bool = False) -> str:
    top, bottom = (
        _factored(dialect, side, function.variable)
        if factored
        else dialect.polynomial(side, function.variable)
        for side in (function.numerator, function.denominator)
    )
    return dialect.quotient(top, bottom)


def _factored(dialect: Dialect, coefficients: Sequence[Value], variable: str) -> str:
    content, found = factors(coefficients)
    found.sort(key=lambda pair: (pair[0][0] != 0, len(pair[0]), TEXT.listing(pair[0])))
    if not content or (content == 1 and [multiplicity for _, multiplicity in found] == [1]):
        return dialect.polynomial(coefficients, variable)
    powers = (dialect.raised(bracketed(dialect.polynomial(f, variable)), m) for f, m in found)
    return dialect.scaled(content, dialect.times.join(powers))


def recurrence(function: RationalFunction, name: str = "u", dialect: Dialect = TEXT) -> tuple[str, str]:
    """Return the equation and its range."""
    n = row_letter(function.problem)
    steps = [dialect.multiple(c, f"{name}({n}-{j})") for j, c in enumerate(function.signature, 1)]
    return f"{name}({n}) = {dialect.total(steps)}", recurrence_range(function)


def recurrence_range(function: RationalFunction) -> str:
    n, start = row_letter(function.problem), function.valid_from
    return f"{n} > {start - 1}" if start else f"{n} >= 0"
