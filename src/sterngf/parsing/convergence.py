"""The factor of an infinite product, as a product of powers of series that start with 1.

The powers stay unexpanded, and a quotient stays a quotient:

>>> reader, tree = FactorReader.of_text("(1 - x^i)^24/(1 + x^i)", start=1)
>>> [(piece.terms, piece.power) for piece in convergence(reader, tree, Factor({(0,): 1})).powers(2)]
[({(0,): 1, (3,): -1}, 24), ({(0,): 1, (3,): 1}, -1)]
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..errors import InputError, Undefined
from ..model.product import Convergence, Factor, Pieces
from ..model.sequence import CFinite
from ..sequences.eventually import Unproved, nonzero_from
from .fixed_sum import FactorReader, FixedSum
from .grammar import Node
from .lowest import lower_bound
from .one_level import evaluated_pieces, series_pieces


class _Power(NamedTuple):
    base: Pieces
    exponent: CFinite
    exceptions: int  # levels at which the lower bound of the base, or of a part around it, may not hold


def convergence(reader: FactorReader, tree: Node, prefactor: Factor) -> Convergence:
    nonzero_level = _numbers_nonzero_from(reader, tree)
    bound = lower_bound(reader, tree)
    if bound.constant != 1 or any(min(place) < 0 for place in prefactor.terms):
        raise InputError(
            "the infinite product is no power series: each factor must be 1 plus terms whose exponents grow, "
            "and no exponent may be negative"
        )
    powers = list(_powers(reader, tree, CFinite.constant(1), bound.exceptions))
    exceptions = max(nonzero_level, *(power.exceptions for power in powers))
    return Convergence(tuple(bound.lowest), _pieces(reader, powers, exceptions), exceptions)


def _numbers_nonzero_from(reader: FactorReader, tree: Node) -> int:
    """A level, for the divisors without a variable. One that has no proof is checked in each factor that is used."""
    level = 0
    for node in tree.walk():
        if node.kind == "inverse" or (node.kind == "power" and node.children[1].kind != "number"):
            with suppress(InputError, Unproved):
                level = max(level, nonzero_from(reader.exponents.evaluate(node.children[0])))
    return level


def _powers(reader: FactorReader, tree: Node, exponent: CFinite, exceptions: int) -> Iterator[_Power]:
    """Those whose product is tree^exponent."""
    bases = tree.children if tree.kind == "product" else tree.children[:1]
    inner = _exponent_of_bases(reader, tree, bases)
    if inner is None:
        found = reader.classify(tree)
        pieces = (
            evaluated_pieces(found, reader.ring)
            if isinstance(found, FixedSum)
            else series_pieces(reader, tree)
        )
        yield _Power(pieces, exponent, exceptions)
        return
    for base in bases:
        total = reader.exponents.multiply(tree, exponent, inner)
        yield from _powers(reader, base, total, max(exceptions, lower_bound(reader, base).exceptions))


def _exponent_of_bases(reader: FactorReader, tree: Node, bases: Sequence[Node]) -> CFinite | None:
    """None if the tree is to stay whole."""
    if tree.kind not in ("product", "inverse", "power"):
        return None
    if any(lower_bound(reader, base).constant != 1 for base in bases):
        return None
    if tree.kind == "power":
        return reader.exponent(tree)
    return CFinite.constant(1 if tree.kind == "product" else -1)


def _pieces(reader: FactorReader, powers: Sequence[_Power], exceptions: int) -> Pieces:
    origin = (0,) * reader.dimension

    def undefined(level: int, cause: str) -> Undefined:
        place = f"{reader.letters.running} = {reader.exponents.start + level}"
        return Undefined(f"at {place}, the factor {cause}; raise the start past it")

    def require_series(piece: Factor, level: int) -> None:
        if level < exceptions and any(min(place) < 0 for place in piece.terms):
            raise undefined(level, "is no power series")
        if piece.power < 0:
            constant = piece.terms.get(origin, 0)
            if not constant:
                raise undefined(level, "divides by 0")
            if any(reader.ring.degrees(constant)):
                raise undefined(level, "divides by a parameter")

    def pieces(level: int) -> list[Factor]:
        found = [
            Factor(piece.terms, piece.scale, piece.power * int(power.exponent.at(level)))
            for power in powers
            for piece in power.base(level)
        ]
        for piece in found:
            require_series(piece, level)
        return [piece for piece in found if piece.power and piece.terms != {origin: piece.scale}]

    return pieces
