"""A divisor is not 0 at a level where one of its exponents stands apart from all the others."""

from collections.abc import Sequence
from contextlib import suppress

from ..model.product import Exponent
from ..parsing.syntax.grammar import Node
from ..sequences.eventually import Unproved, nonzero_from
from .sequences import Exponents

_PROOF_COST = 300  # in the units of `Exponents.spend`


def apart_from(arithmetic: Exponents, node: Node, exponents: Sequence[Exponent]) -> int:
    """A level from which one of the exponents differs from each of the others."""
    for chosen in exponents:
        with suppress(Unproved):
            return max(
                _different_from(arithmetic, node, chosen, other) for other in exponents if other != chosen
            )
    raise Unproved


def _different_from(arithmetic: Exponents, node: Node, one: Exponent, other: Exponent) -> int:
    for a, b in zip(one, other, strict=True):
        arithmetic.spend(node, _PROOF_COST)
        with suppress(Unproved):
            return nonzero_from(arithmetic.add(node, a, -b))
    raise Unproved
