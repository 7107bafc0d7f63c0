"""The tree of a factor, to a finite or an infinite product.

The factor is classified once. A fixed sum with periodic coefficients is regular, and any other factor is irregular:

>>> def assemble(text):
...     reader, tree = FactorReader.of_text(text)
...     return finite_product(reader, tree, Factor({(0,): 1}))
>>> assemble("1 + (-1)^i*x^(2^i)").period
2
>>> assemble("1 + i*x^(2^i)").reason
'a coefficient depends on i, and is not periodic'
"""

from fractions import Fraction
from functools import cache, partial

from ...errors import InputError, Undefined, recast
from ...model.node import Node
from ...model.product import Factor, FactorTerm, Finite, Infinite, Irregular, Pieces, Regular
from ...wording import Wording
from ..obstacles import Cause, Obstacle
from ..sequences import TooMuchWork
from .fixed_sum import FactorReader, FixedSum
from .one_level import cleared, evaluated_pieces, polynomial_pieces

_HIGH_POWER = 128
_TRIED_LEVELS = 4  # at which a factor with an obstacle must exist, before it is accepted


def finite_product(reader: FactorReader, tree: Node, prefactor: Factor) -> Finite:
    return _assembled(reader, tree, prefactor, None)


def infinite_product(reader: FactorReader, tree: Node, prefactor: Factor) -> Infinite:
    from ..convergence.powers import convergence

    if _has_high_power(reader, tree):
        reader = FactorReader(reader.exponents, reader.letters, keeps_powers=True)
    proof = convergence(reader, tree, prefactor)
    return Infinite(_assembled(reader, tree, prefactor, proof.powers), *proof)


def _assembled(reader: FactorReader, tree: Node, prefactor: Factor, powers: Pieces | None) -> Finite:
    """Build the regular or irregular product of a factor. `powers` is given only for an infinite product."""
    found, irregular = reader.classify(tree), partial(Irregular, reader.dimension, reader.ring, prefactor)
    if isinstance(found, Obstacle):
        pieces = powers or polynomial_pieces(reader, tree)
        _require_existence(pieces, found, powers is not None)
        return irregular(pieces, _reason(found, reader), found.level)
    if (period := found.period()) is None:
        return irregular(
            cache(evaluated_pieces(found, reader.ring)), "a coefficient depends on i, and is not periodic"
        )
    return _regular(prefactor, found, period, reader)


def _has_high_power(reader: FactorReader, tree: Node) -> bool:
    """Return whether the tree has a power that is not worth multiplying out: it is very high, or its base has no fixed
    coefficients anyway.
    """
    for node in tree.walk():
        if (
            node.kind != "power"
            or node.children[0].kind != "sum"
            or node.children[1].letter(reader.letters.running)
        ):
            continue
        power = abs(Fraction(reader.exponents.evaluate(node.children[1]).first))
        if power > _HIGH_POWER or (power > 1 and not _is_regular(reader, node.children[0])):
            return power.denominator == 1
    return False


def _is_regular(reader: FactorReader, tree: Node) -> bool:
    found = reader.classify(tree)
    return isinstance(found, FixedSum) and found.period() is not None


def _regular(prefactor: Factor, fixed: FixedSum, period: int, reader: FactorReader) -> Regular:
    coefficients = {
        (exponent, level): {powers: sequence.at(level) for powers, sequence in coefficient.items()}
        for exponent, coefficient in fixed.terms.items()
        for level in range(period)
    }
    scalars, scale = cleared(coefficients, reader.ring)
    terms = tuple(
        FactorTerm(exponent, tuple(scalars[exponent, level] for level in range(period)))
        for exponent in fixed.terms
    )
    return Regular(reader.dimension, reader.ring, prefactor, terms or (FactorTerm(reader.zero, (0,)),), scale)


def _require_existence(pieces: Pieces, obstacle: Obstacle, infinite: bool) -> None:
    """Raise an error unless the first factors exist.

    Where one fails, the obstacle is reported if it is the plainer cause.
    """
    cause, error, _ = obstacle
    if error and cause is Cause.LONG_QUOTIENT and not infinite:
        raise recast(error, TooMuchWork)
    vanishing = recast(error, Undefined) if error and cause is Cause.VANISHING_DIVISOR else None
    for level in range(_TRIED_LEVELS):
        try:
            pieces(level)
        except InputError as failure:
            leaves_remainder = cause is Cause.REMAINDER and level == 0 and not infinite
            raise (vanishing or (error if error and leaves_remainder else failure)) from None
    if vanishing and infinite:  # a finite product still has the rows before that level
        raise vanishing


def _reason(obstacle: Obstacle, reader: FactorReader) -> Wording:
    """Say why there is no linear system."""
    if obstacle.error and obstacle.cause in (Cause.VANISHING_DIVISOR, Cause.UNPROVED_DIVISOR):
        return obstacle.error.words
    if obstacle.cause is Cause.NO_RECURRENCE:
        return "the factor has a function of i that is not known to obey a linear recurrence"
    reason = "the factor is not one fixed sum of terms for every i"
    if reader.ring.names:
        return lambda say: f"{reason}. If a second letter is meant as a variable, name it with {say.vars}"
    return reason
