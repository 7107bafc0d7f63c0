"""FLINT's polynomials in one variable, over the integers or modulo any number.

>>> [int(c) for c in (polynomial([1, 1], 4) ** 4).coeffs()]
[1, 0, 2, 0, 1]
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from flint import fmpz_mod_poly_ctx, fmpz_poly, nmod_poly

_WORD = 1 << 63
_context = lru_cache(4)(fmpz_mod_poly_ctx)


def polynomial(coefficients: Sequence[Any], modulus: int | None) -> Any:
    """Return the polynomial modulo `modulus`, or over the integers if that is None or 0."""
    if not modulus:
        return fmpz_poly(list(coefficients))
    return (
        nmod_poly(list(coefficients), modulus) if modulus < _WORD else _context(modulus)(list(coefficients))
    )
