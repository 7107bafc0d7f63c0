"""A factor at one level, where its exponents and coefficients are numbers.

A fixed sum is evaluated there. Any other factor is expanded anew, with a number in place of the index.

>>> reader, tree = FactorReader.of_text("(1 + x/2)^i")
>>> polynomial_pieces(reader, tree)(2)
[Factor(terms={(0,): 4, (1,): 4, (2,): 1}, scale=4, power=1)]
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from math import lcm
from operator import sub
from typing import Any, NamedTuple

from ...errors import InputError, Undefined, recast, within
from ...model.node import Node
from ...model.product import Factor, Pieces, at
from ...model.ring import Ring, Scalar
from ...model.sparse import gather
from ...model.tree import Place
from ...parsing.syntax.products import plus
from ..evaluation import evaluate
from ..obstacles import Obstructed
from ..polynomials import Key, Terms
from ..quotients import Quotients
from ..sequences import Sequences
from .fixed_sum import FactorReader, FixedSum

_MOST_SCALE_BITS = 1 << 20  # of a common denominator
_MOST_CLEARED_BITS = 1 << 28  # that it adds to all coefficients together


class Cleared(NamedTuple):
    """Holds coefficients over the common denominator `scale`."""

    scalars: dict[Any, Scalar]
    scale: int


def cleared(coefficients: dict[Any, dict[tuple[int, ...], Any]], ring: Ring) -> Cleared:
    """Bring coefficients to a common denominator. Each maps the powers of the parameters to rational numbers."""
    denominators = {int(c.denominator) for polynomial in coefficients.values() for c in polynomial.values()}
    scale = 1
    for denominator in denominators:
        scale = lcm(scale, denominator)
        bits = scale.bit_length()
        if bits > _MOST_SCALE_BITS or bits * len(coefficients) > _MOST_CLEARED_BITS:
            raise InputError("the coefficients' common denominator is too large", "use simpler fractions")
    scalars = {
        key: ring.scalar({powers: int((c * scale).numerator) for powers, c in polynomial.items()})
        for key, polynomial in coefficients.items()
    }
    return Cleared(scalars, scale)


def concrete(reader: FactorReader, terms: Terms) -> Factor:
    """Convert terms whose exponents are constant to a `Factor`."""
    return _factor(_by_place(terms, reader.dimension), reader.ring)


def _factor(terms: dict[Place, Any], ring: Ring, power: int = 1) -> Factor:
    scalars, scale = cleared({place: dict(c.terms()) for place, c in terms.items()}, ring)
    return Factor(scalars, scale, power)


def _by_place(terms: Terms, dimension: int) -> dict[Place, Any]:
    return {_place(key, dimension): c for key, c in terms.items()}


def _place(key: Key, dimension: int) -> Place:
    if isinstance(key, int):
        return (key,) * dimension
    return at(key if isinstance(key, tuple) else (key,), 0)


def evaluated_pieces(fixed: FixedSum, ring: Ring) -> Pieces:
    def with_integers(level: int) -> list[Factor]:
        """Evaluate a factor with integer coefficients, which has no denominators to clear."""
        return [
            Factor(gather([(at(exponent, level), c[()].at(level)) for exponent, c in fixed.terms.items()]))
        ]

    def in_general(level: int) -> list[Factor]:
        coefficients = {
            exponent: {powers: sequence.at(level) for powers, sequence in coefficient.items()}
            for exponent, coefficient in fixed.terms.items()
        }
        scalars, scale = cleared(coefficients, ring)
        return [Factor(gather((at(exponent, level), c) for exponent, c in scalars.items()), scale)]

    has_integers = not ring.names and all(sequence.is_integral() for sequence in fixed.coefficient_sequences)
    return with_integers if has_integers else in_general


def polynomial_pieces(reader: FactorReader, tree: Node) -> Pieces:
    """Return a function that expands the factor at a level. A quotient must leave no remainder."""

    @cache
    def pieces(level: int) -> list[Factor]:
        expander = reader.expander(_without_index(reader))
        with _naming_the_index(reader, level):
            return [concrete(reader, expander.polynomial(_at_level(reader, tree, level)))]

    return pieces


def quotient_at(reader: FactorReader, tree: Node, level: int) -> tuple[Factor, Factor | None]:
    """Return the factor at this level as (polynomial, None) if it divides out, or else as (numerator, denominator)."""
    filled = _at_level(reader, tree, level)
    with _naming_the_index(reader, level):
        return quotient_of(reader, reader.expander(_without_index(reader)), filled)


def quotient_of(reader: FactorReader, expander: Quotients, tree: Node) -> tuple[Factor, Factor | None]:
    """Expand a tree without the index to (polynomial, None) if it divides out, or else to (numerator, denominator)."""
    top, bottom = quotient = evaluate(tree, expander)
    try:
        return concrete(reader, expander.cancelled(quotient) if top else top), None
    except Obstructed:  # there is a remainder, or the quotient is too long
        return concrete(reader, top), concrete(reader, bottom)


def series_pieces(reader: FactorReader, tree: Node) -> Pieces:
    """Return a function that gives, for a level, the factor's numerator and the inverse of its denominator.

    Both are divided by the denominator's lowest term.

    That is the one expansion in rising powers, so it does not matter which quotients were cancelled for `lowest`.
    """

    @cache
    def pieces(level: int) -> list[Factor]:
        expander = reader.expander(_without_index(reader))
        with _naming_the_index(reader, level):
            fraction = evaluate(_at_level(reader, tree, level), expander)
            top, bottom = (_by_place(side, reader.dimension) for side in fraction)
            lowest = tuple(map(min, zip(*bottom, strict=True)))
            if lowest not in bottom or not bottom[lowest].is_constant():
                raise InputError(
                    "the factor is not seen to be a power series", "cancel its quotients, or raise the start"
                )

        def divided(side: dict[Place, Any]) -> dict[Place, Any]:
            return {tuple(map(sub, place, lowest)): c / bottom[lowest] for place, c in side.items()}

        return [_factor(divided(top), reader.ring), _factor(divided(bottom), reader.ring, power=-1)]

    return pieces


def exponent_at(reader: FactorReader, power: Node, level: int) -> int:
    """Return the exponent of a "power" node at this level."""
    with _naming_the_index(reader, level):
        return int(
            reader.expander(_without_index(reader)).ring.exponent(_at_level(reader, power, level)).first
        )


def _without_index(reader: FactorReader) -> Sequences:
    """Return a fresh domain without an index, so that each level has its own bound on the work."""
    return Sequences(reader.exponents.source, reader.exponents.definitions)


def _at_level(reader: FactorReader, tree: Node, level: int) -> Node:
    index = plus(Node("number", 0, text="0"), reader.exponents.start + level)
    return tree.substituted(reader.letters.running or "", index)


@contextmanager
def _naming_the_index(reader: FactorReader, level: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        letter, undefined = reader.letters.running, recast(error, Undefined)
        raise (
            within(undefined, f"at {letter} = {reader.exponents.start + level}") if letter else undefined
        ) from None
