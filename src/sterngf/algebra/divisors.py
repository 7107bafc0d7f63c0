"""A divisor is not 0 at a level where one of its exponents stands apart from all the others."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from ..errors import InputError
from ..model.node import Node
from ..model.product import Exponent
from ..model.sparse import gather
from ..sequences.eventually import Unproved, nonzero_from
from .obstacles import Cause, Obstructed
from .polynomials import Polynomials, Terms
from .sequences import Sequences

_LEVELS_FOR_A_CAUSE = 100  # without a proof, a look at these only chooses between two refusals
_PROOF_COST = 300  # in the units of `Sequences.spend`


def require_nonzero(ring: Polynomials, node: Node, divisor: Terms) -> None:
    """Raise `Obstructed` unless the divisor is proved to be non-zero at every level."""
    exponents = list(map(ring.sequences, divisor))
    try:
        levels, proved = _apart_from(ring.exponents, node, exponents), True
    except Unproved:
        levels, proved = _LEVELS_FOR_A_CAUSE, False
    ring.exponents.spend(node, len(divisor) * min(levels, _LEVELS_FOR_A_CAUSE))
    places = zip(*(zip(*exponent, strict=True) for exponent in exponents), strict=True)
    for level, level_places in enumerate(islice(places, levels)):
        if not gather(zip(level_places, divisor.values(), strict=True)):
            index = ring.exponents.start + level
            raise Obstructed.by(
                ring.source.error(
                    node.position,
                    f"division by zero at {ring.exponents.index} = {index}",
                    "start after it, or cancel the divisor",
                ),
                Cause.VANISHING_DIVISOR,
                level,
            )
    if not proved:
        raise Obstructed.by(
            InputError("the divisor is not proved to be non-zero for every i"), Cause.UNPROVED_DIVISOR
        )


def _apart_from(arithmetic: Sequences, node: Node, exponents: Sequence[Exponent]) -> int:
    """Return a level from which one of the exponents differs from each of the others."""
    for chosen in exponents:
        with suppress(Unproved):
            return max(
                _different_from(arithmetic, node, chosen, other) for other in exponents if other != chosen
            )
    raise Unproved


def _different_from(arithmetic: Sequences, node: Node, one: Exponent, other: Exponent) -> int:
    for a, b in zip(one, other, strict=True):
        arithmetic.spend(node, _PROOF_COST)
        with suppress(Unproved):
            return nonzero_from(arithmetic.add(node, a, -b))
    raise Unproved
