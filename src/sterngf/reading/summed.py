"""One infinite product over (1 - x^stride)^times is a series that keeps the far terms and proofs of that product."""

from collections.abc import Mapping
from contextlib import suppress
from math import lcm

from flint import fmpq_poly

from ..algebra.evaluation import evaluate
from ..algebra.factors.assembling import infinite_product
from ..algebra.factors.fixed_sum import FactorReader
from ..algebra.factors.one_level import cleared, concrete
from ..algebra.sequences import Sequences
from ..errors import InputError
from ..model.node import Node
from ..model.product import Factor, Summed
from ..model.ring import Ring
from ..model.sequence import Definition
from ..parsing.names.letters import Letters
from ..parsing.syntax.tokens import Source
from .ranges import unwrap

_MOST_SUMMED = 2000  # the degree of (1 - x^stride)^times


def summed(source: Source, tree: Node, definitions: Mapping[str, Definition], variable: str) -> Summed | None:
    """Return the series as a `Summed`, or None unless it is one infinite product times a quotient whose poles are roots
    of unity.
    """
    with suppress(InputError):
        pasted = unwrap(source, tree)
        if pasted.infinite and pasted.prefactor and pasted.start is not None:
            exponents = Sequences(source, definitions, pasted.running, pasted.start)
            reader = FactorReader(exponents, Letters((variable,), pasted.running, ()))
            sides = evaluate(pasted.prefactor, reader.expander(Sequences(source, definitions)))
            factors = [concrete(reader, side) for side in sides]
            is_short = all(0 <= e <= _MOST_SUMMED for side in factors for (e,) in side.terms)
            if is_short and (found := _over_binomial(*map(_polynomial, factors))):
                return Summed(infinite_product(reader, pasted.factor, found[0]), *found[1:])
    return None


def _polynomial(factor: Factor) -> fmpq_poly:
    degree = max((e for (e,) in factor.terms), default=0)
    return fmpq_poly([int(factor.terms.get((e,), 0)) for e in range(degree + 1)], factor.scale)


def _over_binomial(top: fmpq_poly, bottom: fmpq_poly) -> tuple[Factor, int, int] | None:
    """Write top / bottom as a polynomial over (1 - x^stride)^times, and return the polynomial, stride and times.

    Return None if there is no such form of a small degree.
    """
    factors = [(int(part.is_cyclotomic()), times) for part, times in bottom.numer().factor()[1]]
    stride, times = lcm(*(order for order, _ in factors)), max((times for _, times in factors), default=0)
    if not 0 < stride * times <= _MOST_SUMMED:
        return None
    whole = top * (1 - fmpq_poly([1]).left_shift(stride)) ** times // bottom
    return Factor(*cleared({(e,): {(): c} for e, c in enumerate(whole.coeffs()) if c}, Ring())), stride, times
