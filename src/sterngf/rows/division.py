"""A row whose factors are quotients that leave no remainder only all together, as in a Gaussian binomial.

>>> from sterngf.answers.study import Study
>>> row = Study.of("Product_{k=1..n} (1-q^(n+k))/(1-q^k)").product.at_row(3)
>>> [c for _, c in sorted(divided_out(row).prefactor.terms.items())]
[1, 1, 2, 3, 3, 3, 3, 2, 1, 1]
"""

from math import prod
from operator import sub

from flint import fmpz_mpoly, fmpz_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from ..errors import Undefined
from ..model.product import Factor, FactorTerm, OneRow, Regular
from ..model.sequence import CFinite
from ..model.sparse import extremes, plus
from ..model.tree import Place


def divided_out(row: OneRow) -> Regular:
    """Return the product whose row 0 is this row. If it is a polynomial, then so is the quotient after each divisor."""
    product, dimension, ring = row.finite, row.product.dimension, row.product.ring
    context = fmpz_mpoly_ctx.get([f"v{j}" for j in range(dimension + len(ring.names))], "lex")
    corner: Place = (0,) * dimension

    def polynomial(factor: Factor, sign: int) -> fmpz_mpoly:
        """Return the factor without the power of each variable that divides it."""
        nonlocal corner
        lowest = [low for low, _ in extremes(factor.terms, dimension)]
        corner = plus(corner, (sign * low for low in lowest))
        return context.from_dict(
            {
                (*map(sub, place, lowest), *powers): c
                for place, scalar in factor.terms.items()
                for powers, c in ring.terms(scalar)
            }
        )

    factors = product.first_factors(row.level)
    whole = prod((polynomial(factor, 1) for factor in factors), start=context.constant(1))
    scale = prod(factor.scale for factor in factors)
    for divisor in row.divisors:
        content, primitive = polynomial(divisor, -1).primitive()
        try:
            whole, scale = whole / primitive * divisor.scale, scale * int(content)
        except DomainError:
            raise Undefined(
                "the product is not a polynomial",
                lambda say: (
                    "its quotients must leave no remainder, at least all together. For the power "
                    f"series of a product between numbers, add {say.infinite}"
                ),
            ) from None
    coefficients: dict[Place, dict[tuple[int, ...], int]] = {}
    for powers, c in whole.terms():
        place = plus(map(int, powers[:dimension]), corner)
        coefficients.setdefault(place, {})[tuple(map(int, powers[dimension:]))] = int(c) * (
            1 if scale > 0 else -1
        )
    prefactor = Factor({place: ring.scalar(terms) for place, terms in coefficients.items()}, abs(scale))
    return Regular(dimension, ring, prefactor, (FactorTerm((CFinite.constant(0),) * dimension, (1,)),))
