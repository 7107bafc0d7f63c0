"""The product P * f_0 * f_1 * ... * f_(n-1), whose coefficients are row n.

A *regular* factor is one fixed sum of terms, whose exponents are sequences in i and whose coefficients are periodic.
Stern's 1 + x^(2^i) + x^(2*2^i) is regular. (1 + x)^i is *irregular*: it is known only level by level. A finite
product in one variable with regular factors and constant coefficients is *plain*, and has the fastest methods.

>>> from sterngf.model.examples import STERN
>>> STERN.factor(3)
[Factor(terms={(0,): 1, (8,): 1, (16,): 1}, scale=1, power=1)]
>>> STERN.is_plain, next(STERN.sparse_factors())
(True, {0: 1, 1: 1, 2: 1})
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple, TypeAlias

from .numbers import Number
from .ring import Ring, Scalar
from .sequence import CFinite
from .series import Series
from .sparse import Sparse, extremes, gather
from .tree import Place

Exponent: TypeAlias = tuple[CFinite, ...]  # one sequence for each variable


class Factor(NamedTuple):
    """(terms / scale)^power, at one level. The terms map exponents to coefficients that are not 0."""

    terms: dict[Place, Scalar]
    scale: int = 1
    power: int = 1

    @property
    def is_whole(self) -> bool:
        """Whether it is plainly a series with integers. It must be in one variable, without parameters."""
        return self.scale == 1 and (self.power > 0 or self.terms.get((0,)) == 1)


class FactorTerm(NamedTuple):
    """One term of a regular factor. At level i its coefficient is coefficients[i mod their number]."""

    exponent: Exponent
    coefficients: tuple[Scalar, ...]


Pieces: TypeAlias = Callable[[int], list[Factor]]  # for a level, the powers whose product is its factor


class Irregular(NamedTuple):
    """A factor that is known only level by level. There is no linear system, for the reason given."""

    pieces: Pieces
    reason: str
    last_row: int | None = None  # if the reason is that the next factor does not exist


class Binomial(NamedTuple):
    """1 + c x^e with integers c and e, raised to each of the powers in turn. Those depend on the level."""

    coefficient: CFinite
    exponent: CFinite
    powers: tuple[CFinite | Callable[[int], Number], ...]


class Convergence(NamedTuple):
    """Of an infinite product: each factor is 1, plus terms whose exponents are no lower than one of `lowest`."""

    lowest: tuple[Exponent, ...]
    powers: Pieces  # (1 - x^i)^24 is best left unexpanded
    holds_from: int = 0  # a level; the factors before it need not obey `lowest`
    binomials: tuple[Binomial, ...] = ()  # if the factor is the product of these


class Length(NamedTuple):
    """Row n has step * n + extra factors, or none."""

    step: int = 1
    extra: int = 0

    def at(self, n: int) -> int:
        return max(0, self.step * n + self.extra)


class OneRow(NamedTuple):
    """Row number `level` of a product over the plain range, divided by some polynomials."""

    product: "Product"
    level: int
    divisors: tuple[Factor, ...] = ()


class Ranged(NamedTuple):
    """For a product whose row n is not just its first n factors: it has another range, or n inside its factor, or
    quotients that are exact only together. Each of its rows is a row of some other product."""

    length: Length
    at_row: Callable[[int], OneRow]
    common: "Product | None"  # that other product, if it is the same for all n
    has_n: bool  # inside the factor or the prefactor
    is_infinite: bool

    @property
    def is_fixed(self) -> bool:
        """Whether all rows are one polynomial."""
        return not (self.length.step or self.has_n or self.is_infinite)


@dataclass(frozen=True)
class Product:
    """Denominators are cleared: a regular factor is the sum of the `terms`, over `scale`.

    Those terms have distinct exponents, and there is at least one. An irregular product has none.
    """

    dimension: int
    ring: Ring
    prefactor: Factor
    terms: tuple[FactorTerm, ...] = ()
    scale: int = 1
    irregular: Irregular | None = None
    convergence: Convergence | None = None
    ranged: Ranged | None = None  # then it counts as irregular, and has no factors of its own
    series: Series | None = None  # likewise

    @property
    def infinite(self) -> bool:
        return self.ranged.is_infinite if self.ranged else bool(self.convergence or self.series)

    @property
    def is_fixed(self) -> bool:
        return bool(self.ranged and self.ranged.is_fixed)

    @property
    def period(self) -> int:
        """Of the coefficients of a regular factor."""
        return len(self.terms[0].coefficients) if self.terms else 1

    @cached_property
    def coefficients(self) -> tuple[Scalar, ...]:
        return tuple(c for term in self.terms for c in term.coefficients)

    @cached_property
    def norm(self) -> int:
        """A regular factor multiplies the sum of the sizes of a row's entries by at most this."""
        return max(1, sum(max(map(self.ring.norm, term.coefficients)) for term in self.terms))

    def factor(self, level: int) -> list[Factor]:
        """One piece, unless the product is infinite: then there may be powers, also negative ones."""
        if self.irregular:
            return self.irregular.pieces(level)
        terms = ((at(term.exponent, level), term.coefficients[level % self.period]) for term in self.terms)
        return [Factor(gather(terms), self.scale)]

    def first_factors(self, n: int) -> list[Factor]:
        """The prefactor, and the pieces of the first n factors."""
        return [self.prefactor, *chain.from_iterable(map(self.factor, range(n)))]

    @property
    def is_plain(self) -> bool:
        return self.dimension == 1 and not self.infinite and not self.irregular and self.period == 1

    @cached_property
    def is_power(self) -> bool:
        """Whether row n is the prefactor times the n-th power of one polynomial, with numbers for coefficients."""
        is_fixed = all(sequence.is_constant() for term in self.terms for sequence in term.exponent)
        return is_fixed and not (self.infinite or self.irregular or self.ring.names) and self.period == 1

    def over(self, length: Length) -> "Product":
        """These factors over another range."""
        ranged = Ranged(length, lambda n: OneRow(self, length.at(n)), self, False, False)
        return with_range(self.dimension, self.ring, ranged, "")

    def extent_of_power(self, n: int) -> list[tuple[int, int]]:
        """As `extent_of` gives it for row n."""
        if not (n and self.prefactor.terms and any(self.coefficients)):
            return extent_of(self.first_factors(min(n, 1)), self.dimension)
        pairs = zip(
            *(extent_of(own, self.dimension) for own in ([self.prefactor], self.factor(0))), strict=True
        )
        return [(low + n * a, high + n * b) for (low, high), (a, b) in pairs]

    # The rest is for a plain product, and gives an exponent as an integer in place of a tuple of one.

    @cached_property
    def exponents(self) -> tuple[CFinite, ...]:
        assert self.is_plain
        return tuple(term.exponent[0] for term in self.terms)

    @cached_property
    def differences(self) -> tuple[CFinite, ...]:
        """The exponents less the first. Sums over all k depend on nothing else."""
        return tuple(exponent - self.exponents[0] for exponent in self.exponents)

    @cached_property
    def shifted(self) -> "Product":
        """With the differences for its exponents."""
        pairs = zip(self.terms, self.differences, strict=True)
        return replace(self, terms=tuple(term._replace(exponent=(own,)) for term, own in pairs))

    @cached_property
    def sparse_prefactor(self) -> Sparse:
        return {exponent: c for (exponent,), c in self.prefactor.terms.items()}

    def sparse_factors(self) -> Iterator[Sparse]:
        return self._at_each_level(self.exponents)

    def shifted_factors(self) -> Iterator[Sparse]:
        """The factors, each divided by some power of x."""
        return self._at_each_level(self.differences)

    def _at_each_level(self, sequences: Sequence[CFinite]) -> Iterator[Sparse]:
        for exponents in zip(*sequences, strict=False):
            yield gather(zip(map(int, exponents), self.coefficients, strict=True))

    def denominator(self, n: int, r: int) -> int:
        """What a sum of products of r entries of row n must be divided by."""
        return int((self.prefactor.scale * self.scale**n) ** r)


def with_range(dimension: int, ring: Ring, ranged: Ranged, reason: str) -> Product:
    """`reason` says why there is no system, if the rows have no common product."""

    def no_factors(_: int) -> list[Factor]:
        raise AssertionError("each row of this product has its own factors")

    return Product(
        dimension, ring, Factor({(0,) * dimension: 1}), irregular=Irregular(no_factors, reason), ranged=ranged
    )


def at(exponent: Exponent, level: int) -> Place:
    return tuple([int(sequence.at(level)) for sequence in exponent])


def extent_of(factors: Sequence[Factor], dimension: int) -> list[tuple[int, int]]:
    """On each axis, the first and last place of their product. No terms cancel there, since each end is a product
    of the factors' ends."""
    if not all(factor.terms for factor in factors):
        return [(0, -1)] * dimension
    ends = zip(*(extremes(factor.terms, dimension) for factor in factors), strict=True)
    return [(sum(low for low, _ in axis), sum(high for _, high in axis)) for axis in ends]
