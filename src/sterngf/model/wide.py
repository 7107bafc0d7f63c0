"""Products in general: in several variables, with factors that depend on i, or without an end.

`Product` is the plain case, which has faster methods of its own. Any plain product can be widened.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from operator import add
from typing import NamedTuple, TypeAlias

from .product import Product, gather
from .ring import Ring, Scalar
from .sequence import CFinite
from .tree import Place

Exponent: TypeAlias = tuple[CFinite, ...]  # one sequence for each variable


class Factor(NamedTuple):
    """(terms / scale)^power. The terms map exponents to coefficients that are not 0."""

    terms: dict[Place, Scalar]
    scale: int = 1
    power: int = 1


class Term(NamedTuple):
    """At level n its coefficient is coefficients[n mod their number]."""

    exponent: Exponent
    coefficients: tuple[Scalar, ...]


@dataclass(frozen=True)
class WideProduct:
    """A *regular* factor is a fixed sum of `terms`, over `scale`. Any other is known only level by level, as the
    product of its `pieces`; there is then no linear system, for the `reason` given.

    In an infinite product each factor is 1, plus terms whose exponents are no lower than one of `lowest`. It
    is also given as a product of `powers`, since (1 - x^i)^24 is best left unexpanded.
    """

    dimension: int
    ring: Ring
    prefactor: Factor
    terms: tuple[Term, ...] = ()
    scale: int = 1
    pieces: Callable[[int], list[Factor]] | None = None
    reason: str = ""
    last_row: int | None = None  # if the reason is that the next factor does not exist
    infinite: bool = False
    lowest: tuple[Exponent, ...] = ()
    irregular: int = 0  # the number of first factors that need not obey `lowest`
    powers: Callable[[int], list[Factor]] | None = None
    plain: Product | None = None

    @property
    def period(self) -> int:
        """Of the coefficients of a regular factor."""
        return len(self.terms[0].coefficients) if self.terms else 1

    @cached_property
    def norm(self) -> int:
        """About what a factor multiplies the sum of the sizes of a row's entries by."""
        return max(1, sum(max(map(self.ring.norm, term.coefficients)) for term in self.terms))

    @cached_property
    def coefficients(self) -> tuple[Scalar, ...]:
        return tuple(c for term in self.terms for c in term.coefficients)

    def factor(self, level: int) -> list[Factor]:
        """One piece, unless the product is infinite: then there may be powers, also negative ones."""
        if self.pieces is not None:
            return self.pieces(level)
        terms = ((at(term.exponent, level), term.coefficients[level % self.period]) for term in self.terms)
        return [Factor(gather(terms), self.scale)]


def widened(product: "Product | WideProduct") -> WideProduct:
    if isinstance(product, WideProduct):
        return product
    terms = tuple(Term((e,), (c,)) for e, c in zip(product.exponents, product.coefficients, strict=True))
    prefactor = Factor({(e,): c for e, c in product.prefactor.items()}, product.prefactor_scale)
    return WideProduct(1, product.ring, prefactor, terms, product.scale, plain=product)


def narrowed(product: WideProduct) -> Product | WideProduct:
    """As a plain product, if it is one."""
    if product.dimension > 1 or product.infinite or product.pieces or product.period > 1:
        return product
    exponents, (before, scale, _) = tuple(term.exponent[0] for term in product.terms), product.prefactor
    return Product(
        exponents,
        product.coefficients,
        {e: c for (e,), c in before.items()},
        product.ring,
        product.scale,
        scale,
    )


def at(exponent: Exponent, level: int) -> Place:
    return tuple([int(sequence.at(level)) for sequence in exponent])


def plus(a: Iterable[int], b: Iterable[int]) -> Place:
    return tuple(map(add, a, b))


def extremes(places: Iterable[Place], dimension: int) -> list[tuple[int, int]]:
    """The least and the greatest value on each axis."""
    return [(min(values), max(values)) for values in zip(*places, strict=True)] or [(0, 0)] * dimension
