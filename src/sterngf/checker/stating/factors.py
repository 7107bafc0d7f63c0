"""The product in a problem, as lists of terms."""

from collections.abc import Iterator
from math import lcm
from typing import NamedTuple, TypeAlias

from ..annihilators import common_multiple, cycle, shortest
from ..prover.sequences import extend
from ..regular import Exponent, Regular, recurrence_of
from ..rows import Budget, Rows, unpacked
from ..sequences import Formula
from ..trees import Beyond, Exact, Tree, letters

# A period of coefficients, and the first exponents for each variable
Term: TypeAlias = tuple[list[Exact], list[list[int]]]

_STEPS = 3e6
_LONGEST_PERIOD = 1000


class Factors(NamedTuple):
    """Row n is the prefactor times length[0]*n + length[1] factors."""

    prefactor: list[tuple[Exact, list[int]]]
    recurrence: list[int]
    terms: list[Term]
    length: list[int]
    divisors: list["Factors"]  # none of these may have a factor that is 0


def factors_of(rows: Rows) -> Factors:
    if not rows.has_polynomial_prefactor or rows.step < 0:
        raise Beyond("the row is no polynomial times a growing number of factors")
    first = rows.prefactor if rows.step or rows.infinite else rows.row(0, Budget(_STEPS))
    prefactor = [(c, list(unpacked(e, rows.dimension))) for e, c in sorted(first.items())]
    if not rows.step:
        return Factors(prefactor, [1], [([1], [[0]] * rows.dimension)], [1, 0], [])
    regular = Regular(rows)
    levels = range(_period(regular.tree, rows))
    divisors = zip(*map(regular.divisors, levels), strict=True)
    return _listed(list(map(regular.terms, levels)), regular.recurrence)._replace(
        prefactor=prefactor,
        length=[rows.step, rows.extra],
        divisors=[_listed(list(divisor), regular.recurrence) for divisor in divisors],
    )


def _coefficients(tree: Tree) -> Iterator[Tree]:
    if letters(tree) & {"x_"}:
        yield from (found for part in tree[1:] for found in _coefficients(part)) if tree != "x_" else ()
    elif "i" in letters(tree):
        yield tree


def _period(tree: Tree, rows: Rows) -> int:
    period = 1
    for coefficient in _coefficients(tree):
        found = cycle(Formula(coefficient, rows.names), rows.start)
        if found is None or found[0] or (period := lcm(period, found[1])) > _LONGEST_PERIOD:
            raise Beyond("a coefficient depends on i, and is not periodic")
    return period


def _listed(levels: list[dict[Exponent, Exact]], recurrence: list[int]) -> Factors:
    """List the terms of one period of factors, with the shortest recurrence that will do."""
    exponents = sorted({exponent for terms in levels for exponent in terms})
    values = [[extend(list(first), recurrence, 2 * len(recurrence) + 2) for first in e] for e in exponents]
    rule = recurrence_of(common_multiple(shortest(axis) for exponent in values for axis in exponent)) or [1]
    terms = []
    for exponent, axes in zip(exponents, values, strict=True):
        coefficients = [level.get(exponent, 0) for level in levels]
        terms.append(
            (coefficients if len(set(coefficients)) > 1 else coefficients[:1], [e[: len(rule)] for e in axes])
        )
    return Factors([], rule, terms, [1, 0], [])
