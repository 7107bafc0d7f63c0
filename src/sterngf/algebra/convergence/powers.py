"""The factor of an infinite product, as a product of powers of series that start with 1.

The powers stay unexpanded, and a quotient stays a quotient:

>>> reader, tree = FactorReader.of_text("(1 - x^i)^24/(1 + x^i)", start=1)
>>> [(piece.terms, piece.power) for piece in convergence(reader, tree, Factor({(0,): 1})).powers(2)]
[({(0,): 1, (3,): -1}, 24), ({(0,): 1, (3,): 1}, -1)]
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import prod
from typing import NamedTuple, TypeAlias

from ...errors import InputError, Undefined
from ...model.node import Node
from ...model.numbers import Number
from ...model.product import Binomial, Exponent, Factor, Pieces
from ...model.sequence import CFinite
from ...parsing.syntax.grammar import literal
from ...sequences.eventually import Unproved, nonzero_from
from ...wording import Joint, Message
from ..factors.fixed_sum import FactorReader, FixedSum
from ..factors.one_level import evaluated_pieces, exponent_at, series_pieces
from .lower_bounds import lower_bound

_Exponent: TypeAlias = CFinite | Callable[[int], Number]  # of the level; the values are integers
_NO_SERIES = Message(
    "the infinite product is no power series: each factor must be 1 plus terms whose exponents "
    "grow, and no exponent may be negative",
    "If a part of the text is to stand outside the product, put the product in brackets",
    Joint.SENTENCE,
)


class Convergence(NamedTuple):
    """Holds the fields of an `Infinite` product that say why it is a power series."""

    lowest: tuple[Exponent, ...]
    powers: Pieces
    holds_from: int
    binomials: tuple[Binomial, ...]


class _Power(NamedTuple):
    base: Pieces
    exponents: tuple[_Exponent, ...]  # their product is the power
    holds_from: int  # a level, for the lower bounds of the base and of each part around it
    binomial: Binomial | None = None


def convergence(reader: FactorReader, tree: Node, prefactor: Factor) -> Convergence:
    lowest, holds_from = lowest_exponents(reader, tree)
    if any(min(place) < 0 for place in prefactor.terms):
        raise InputError(*_NO_SERIES)
    powers = list(_powers(reader, tree, (), holds_from))
    binomials = tuple(power.binomial for power in powers if power.binomial)
    holds_from = max([holds_from, *(power.holds_from for power in powers)])
    return Convergence(
        lowest, _pieces(reader, powers), holds_from, binomials if len(binomials) == len(powers) else ()
    )


def lowest_exponents(reader: FactorReader, tree: Node) -> tuple[tuple[Exponent, ...], int]:
    """Return exponents and a level from which the factor is 1 plus terms that each reach one of those exponents."""
    nonzero_level = _numbers_nonzero_from(reader, tree)
    bound = lower_bound(reader, tree)
    if bound.constant != 1:
        raise InputError(*_NO_SERIES)
    return tuple(bound.lowest), max(nonzero_level, bound.holds_from)


def _numbers_nonzero_from(reader: FactorReader, tree: Node) -> int:
    """Return a level from which the divisors without a variable are not 0.

    A divisor for which that has no proof is checked in each factor that is used.
    """
    level = 0
    for node in tree.walk():
        if node.kind == "inverse" or (node.kind == "power" and node.children[1].kind != "number"):
            with suppress(InputError, Unproved):
                level = max(level, nonzero_from(reader.exponents.evaluate(node.children[0])))
    return level


def _powers(
    reader: FactorReader, tree: Node, exponents: tuple[_Exponent, ...], holds_from: int
) -> Iterator[_Power]:
    """Yield the powers whose product is the tree, raised to each of the exponents in turn."""
    bases = tree.children if tree.kind == "product" else tree.children[:1]
    if tree.kind == "number" and literal(tree) == 1:
        return
    if tree.kind in ("product", "inverse", "power") and all(
        lower_bound(reader, base).constant == 1 for base in bases
    ):
        exponents += _exponents_of_bases(reader, tree)
        for base in bases:
            yield from _powers(reader, base, exponents, max(holds_from, lower_bound(reader, base).holds_from))
    elif isinstance(found := reader.classify(tree), FixedSum):
        yield _Power(
            evaluated_pieces(found, reader.ring), exponents, holds_from, _binomial(reader, found, exponents)
        )
    else:
        yield _Power(series_pieces(reader, tree), exponents, holds_from)


def _binomial(reader: FactorReader, fixed: FixedSum, powers: tuple[_Exponent, ...]) -> Binomial | None:
    others = {exponent: c for exponent, c in fixed.terms.items() if exponent != reader.zero}
    if reader.dimension > 1 or reader.ring.names or len(others) != 1:
        return None
    [((exponent,), coefficient)] = others.items()
    is_binomial = fixed.terms.get(reader.zero) == {(): CFinite.constant(1)} and coefficient[()].is_integral()
    return Binomial(coefficient[()], exponent, powers) if is_binomial else None


def _at(exponent: _Exponent, level: int) -> int:
    return int(exponent.at(level) if isinstance(exponent, CFinite) else exponent(level))


def _exponents_of_bases(reader: FactorReader, tree: Node) -> tuple[_Exponent, ...]:
    if tree.kind == "product":
        return ()
    sequence = CFinite.constant(-1) if tree.kind == "inverse" else reader.exponent(tree)
    return (partial(exponent_at, reader, tree) if sequence is None else sequence,)


def _pieces(reader: FactorReader, powers: Sequence[_Power]) -> Pieces:
    origin = (0,) * reader.dimension

    def undefined(level: int, cause: str) -> Undefined:
        place = f"{reader.letters.running} = {reader.exponents.start + level}"
        return Undefined(f"at {place}, the factor {cause}", "raise the start past it")

    def require_series(piece: Factor, level: int) -> None:
        if any(min(place) < 0 for place in piece.terms):
            raise undefined(level, "is no power series")
        if piece.power < 0:
            constant = piece.terms.get(origin, 0)
            if not constant:
                raise undefined(level, "divides by 0")
            if any(reader.ring.degrees(constant)):
                raise undefined(level, "divides by a parameter")

    def pieces(level: int) -> list[Factor]:
        found = [
            Factor(
                piece.terms,
                piece.scale,
                piece.power * prod(_at(exponent, level) for exponent in power.exponents),
            )
            for power in powers
            for piece in power.base(level)
        ]
        for piece in found:
            require_series(piece, level)
        return [piece for piece in found if piece.power and piece.terms != {origin: piece.scale}]

    return pieces
