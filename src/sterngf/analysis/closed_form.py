"""u(n) in powers of the characteristic roots, exactly, where the denominator's factors are small.

For n >= valid_from, u(n) is a rational combination of the sequences n^j * (sum of root^(n+s) over the roots
of one factor). One linear solve finds the combination. For 1/(1 - 2x)^2 the factor is z - 2, and u(n) = (1 + n) 2^n.
"""

from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ..model.function import RationalFunction, first_terms, numeric_sides
from ..model.numbers import to_flint
from ..model.polynomial import numbers_only
from .asymptotics import characteristic_factors

MAX_FACTOR_DEGREE = 4
MAX_ORDER = 100


class Contribution(NamedTuple):
    """A contribution is the sum over the factor's roots r of (weights[0](n) + weights[1](n) r + ...) r^n."""

    factor: fmpz_poly
    weights: list[fmpq_poly]


class ClosedForm(NamedTuple):
    contributions: list[Contribution]
    valid_from: int
    status: str


def closed_form(function: RationalFunction) -> ClosedForm | None:
    _, denominator = numeric_sides(function)
    if function.order > MAX_ORDER:
        return None
    factors = sorted(characteristic_factors(denominator), key=lambda pair: -pair[0].degree())
    if any(factor.degree() > MAX_FACTOR_DEGREE for factor, _ in factors):
        return None
    begin = max(0, function.valid_from - function.order)
    levels = range(begin, begin + function.order)
    columns = []
    for factor, multiplicity in factors:
        sums = _power_sums(factor, levels.stop + factor.degree())
        columns += [
            [n**j * sums[n + s] for n in levels] for s in range(factor.degree()) for j in range(multiplicity)
        ]
    terms = [[to_flint(term)] for term in numbers_only(first_terms(function, levels.stop)[begin:])]
    solution = iter(fmpq_mat(columns).transpose().solve(fmpq_mat(terms)).entries() if columns else ())
    parts = []
    for factor, multiplicity in factors:
        weights = [fmpq_poly([next(solution) for _ in range(multiplicity)]) for _ in range(factor.degree())]
        parts.append(Contribution(factor, weights))
    return ClosedForm(parts, begin, function.status)


def _power_sums(factor: fmpz_poly, count: int) -> list[fmpq]:
    monic, degree = fmpq_poly(factor) / factor.leading_coefficient(), factor.degree()
    sums = [fmpq(degree)]
    for n in range(1, count):  # Newton's identities
        earlier = sum(monic[degree - j] * (sums[n - j] if j < n else n) for j in range(1, min(n, degree) + 1))
        sums.append(-fmpq(earlier))
    return sums
