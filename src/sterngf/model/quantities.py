"""Between the two kinds of number in the engine: *scalars*, whose denominators are cleared, and the *quantities*
that a question computes with, which may be fractions.

>>> from flint import fmpq
>>> cleared([fmpq(1, 2), fmpq(2, 3)], Ring())
([3, 4], 6)
>>> as_quantity(3, 6, Ring())
1/2
"""

from collections.abc import Sequence
from math import lcm, prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly

from .polynomial import Polynomial, Value
from .ring import Ring, Scalar
from .tree import Quantity, quantity


def parameters_in(ring: Ring) -> dict[str, Quantity]:
    """Map the name of each of the ring's parameters to that parameter as a quantity."""
    return dict(zip(ring.names, fmpq_mpoly_ctx.get(ring.names, "lex").gens(), strict=True))


def cleared(values: Sequence[Quantity], ring: Ring) -> tuple[list[Scalar], int]:
    """Return the values' numerators as scalars of the ring, and their common denominator."""
    polynomials = [
        dict(v.terms()) if isinstance(v, fmpq_mpoly) else {(0,) * len(ring.names): fmpq(v)} for v in values
    ]
    unit = lcm(*(int(c.q) for terms in polynomials for c in terms.values()))
    return [
        ring.scalar({powers: int((c * unit).p) for powers, c in terms.items()}) for terms in polynomials
    ], unit


def as_quantity(scalar: Scalar, divisor: int, ring: Ring) -> Quantity:
    if not isinstance(scalar, fmpz_mpoly):
        return scalar if divisor == 1 else fmpq(scalar, divisor)
    return fmpq_mpoly_ctx.get(ring.names, "lex").from_dict(dict(scalar.terms())) / divisor


def from_value(value: Value, ring: Ring) -> Quantity:
    """Convert a value, as it is handed to users, back to a quantity."""
    if not isinstance(value, Polynomial):
        return quantity(value)
    parameters = parameters_in(ring)
    return sum(
        prod((parameters[name] ** e for name, e in powers), start=quantity(c)) for powers, c in value.terms
    )
