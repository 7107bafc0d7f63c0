"""The kinds of array. Row n of a product is P * f_0 * f_1 * ... * f_(n-1), with the prefactor P.

| kind | what it is | example |
| --- | --- | --- |
| `Regular` | each factor is one fixed sum of terms | 1 + x^(2^i) + x^(2*2^i) |
| `Irregular` | the factors are known only level by level | (1 + x)^i |
| `Infinite` | all the factors of one of those two | Product_{i>=1} 1/(1 - x^i) |
| `Ranged` | each row is a row of some other array | Product_{i=n..2*n} (1 + x^i) |
| `Series` | a formula around products | 1/(2 - Product_{i>=1} (1 - x^i)) |

`Product` is the union of them all. Each has only the members that make sense for it, so mypy shows each place that
would use a member that a new kind lacks.

>>> from sterngf.model.examples import STERN
>>> STERN.factor(3)
[Factor(terms={(0,): 1, (8,): 1, (16,): 1}, scale=1, power=1)]
>>> STERN.is_plain, next(STERN.sparse_factors())
(True, {0: 1, 1: 1, 2: 1})
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import ClassVar, Literal, NamedTuple, TypeAlias, TypeGuard, assert_never

from ..wording import Wording
from .node import Node
from .numbers import Number
from .ring import Ring, Scalar
from .sequence import CFinite, Definition
from .sparse import Sparse, extremes, gather
from .tree import Place

Exponent: TypeAlias = tuple[CFinite, ...]  # one sequence for each variable


class Factor(NamedTuple):
    """Stands for (terms / scale)^power at one level. The terms map exponents to coefficients that are not 0."""

    terms: dict[Place, Scalar]
    scale: int = 1
    power: int = 1

    @property
    def is_whole(self) -> bool:
        """Return whether the factor is plainly a series with integer coefficients.

        It must be in one variable, without parameters.
        """
        return self.scale == 1 and (self.power > 0 or self.terms.get((0,)) == 1)


class FactorTerm(NamedTuple):
    """Holds one term of a regular factor. At level i its coefficient is coefficients[i mod their number]."""

    exponent: Exponent
    coefficients: tuple[Scalar, ...]


Pieces: TypeAlias = Callable[[int], list[Factor]]  # for a level, the powers whose product is its factor


class Binomial(NamedTuple):
    """Stands for 1 + c x^e, raised to each of the powers in turn.

    The integers c and e and the powers depend on the level.
    """

    coefficient: CFinite
    exponent: CFinite
    powers: tuple[CFinite | Callable[[int], Number], ...]


class Length(NamedTuple):
    """Row n has step * n + extra factors, or none if that is negative."""

    step: int = 1
    extra: int = 0

    def at(self, n: int) -> int:
        return max(0, self.step * n + self.extra)


@dataclass(frozen=True)
class _Finite(ABC):
    dimension: int
    ring: Ring
    prefactor: Factor
    infinite: ClassVar[Literal[False]] = False

    @abstractmethod
    def factor(self, level: int) -> list[Factor]:
        """Return the pieces of the factor at this level.

        There is one, unless the factor belongs to an infinite product: then there may be several powers, also negative
        ones.
        """

    def first_factors(self, n: int) -> list[Factor]:
        """Return the prefactor, and the pieces of the first n factors."""
        return [self.prefactor, *chain.from_iterable(map(self.factor, range(n)))]


@dataclass(frozen=True)
class Regular(_Finite):
    """Denominators are cleared: a factor is the sum of the `terms`, over `scale`.

    Those terms have distinct exponents, and there is at least one. Their coefficients are periodic. With one variable
    and constant coefficients the product is *plain*, and has the fastest methods.
    """

    terms: tuple[FactorTerm, ...]
    scale: int = 1

    @property
    def period(self) -> int:
        """The coefficients repeat after so many levels."""
        return len(self.terms[0].coefficients)

    @cached_property
    def coefficients(self) -> tuple[Scalar, ...]:
        return tuple(c for term in self.terms for c in term.coefficients)

    @cached_property
    def norm(self) -> int:
        """A factor multiplies the sum of the sizes of a row's entries by at most this."""
        return max(1, sum(max(map(self.ring.norm, term.coefficients)) for term in self.terms))

    def factor(self, level: int) -> list[Factor]:
        terms = ((at(term.exponent, level), term.coefficients[level % self.period]) for term in self.terms)
        return [Factor(gather(terms), self.scale)]

    @property
    def is_plain(self) -> bool:
        return self.dimension == 1 and self.period == 1

    @cached_property
    def is_power(self) -> bool:
        """Return whether row n is the prefactor times the n-th power of one polynomial with numeric coefficients."""
        is_fixed = all(sequence.is_constant() for term in self.terms for sequence in term.exponent)
        return is_fixed and not self.ring.names and self.period == 1

    def over(self, length: Length) -> "Ranged":
        """Return the product of the same factors over another range."""
        return Ranged(
            self.dimension, self.ring, length, lambda n: OneRow(self, length.at(n)), self, False, False, ""
        )

    def extent_of_power(self, n: int) -> list[tuple[int, int]]:
        """Return the first and last place of row n on each axis, for a product whose factors are all the same."""
        if not (n and self.prefactor.terms and any(self.coefficients)):
            return extent_of(self.first_factors(min(n, 1)), self.dimension)
        pairs = zip(
            *(extent_of(factors, self.dimension) for factors in ([self.prefactor], self.factor(0))),
            strict=True,
        )
        return [(low + n * a, high + n * b) for (low, high), (a, b) in pairs]

    # The rest is for a plain product, and gives an exponent as an integer in place of a tuple of one.

    @cached_property
    def exponents(self) -> tuple[CFinite, ...]:
        assert self.is_plain
        return tuple(term.exponent[0] for term in self.terms)

    @cached_property
    def differences(self) -> tuple[CFinite, ...]:
        """Return each exponent less the first. Sums over all k need only these differences."""
        return tuple(exponent - self.exponents[0] for exponent in self.exponents)

    @cached_property
    def shifted(self) -> "Regular":
        """Return the product that has the `differences` for its exponents."""
        pairs = zip(self.terms, self.differences, strict=True)
        return replace(self, terms=tuple(term._replace(exponent=(difference,)) for term, difference in pairs))

    @cached_property
    def sparse_prefactor(self) -> Sparse:
        return {exponent: c for (exponent,), c in self.prefactor.terms.items()}

    def sparse_factors(self) -> Iterator[Sparse]:
        return self._at_each_level(self.exponents)

    def shifted_factors(self) -> Iterator[Sparse]:
        """Yield the factors, each divided by the power of x in its first term."""
        return self._at_each_level(self.differences)

    def _at_each_level(self, sequences: Sequence[CFinite]) -> Iterator[Sparse]:
        for exponents in zip(*sequences, strict=False):
            yield gather(zip(map(int, exponents), self.coefficients, strict=True))

    def denominator(self, n: int, r: int) -> int:
        """Return the number that a sum of products of r entries of row n must be divided by."""
        return int((self.prefactor.scale * self.scale**n) ** r)


@dataclass(frozen=True)
class Irregular(_Finite):
    """The factors are known only level by level, so there is no linear system. `reason` says why."""

    pieces: Pieces
    reason: Wording
    last_row: int | None = None  # if the reason is that the next factor does not exist

    def factor(self, level: int) -> list[Factor]:
        return self.pieces(level)


Finite: TypeAlias = Regular | Irregular


@dataclass(frozen=True)
class Infinite:
    """Each factor is 1, plus terms whose exponents are no lower than one of `lowest`."""

    partial: Finite  # its row n is the product of the first n factors
    lowest: tuple[Exponent, ...]
    powers: Pieces  # (1 - x^i)^24 is best left unexpanded
    holds_from: int = 0  # a level; the factors before it need not obey `lowest`
    binomials: tuple[Binomial, ...] = ()  # if the factor is the product of these
    infinite: ClassVar[Literal[True]] = True

    @property
    def dimension(self) -> int:
        return self.partial.dimension

    @property
    def ring(self) -> Ring:
        return self.partial.ring

    @property
    def prefactor(self) -> Factor:
        return self.partial.prefactor


WithFactors: TypeAlias = Finite | Infinite


class Over(NamedTuple):
    """Holds the range of one product in a series, and for an infinite product the bounds on its exponents."""

    start: int
    factors: int | None  # None if it is infinite
    lowest: tuple[Exponent, ...] = ()  # these two are as in `Infinite`
    holds_from: int = 0


class Summed(NamedTuple):
    """A series is this product over (1 - x^stride)^times, so its coefficients are sums of the product's."""

    product: Infinite
    stride: int
    times: int


@dataclass(frozen=True)
class Series:
    """A series has no factors and no parameters.

    The tree's letters are the one variable, and the index of each product.
    """

    tree: Node
    variable: str
    definitions: Mapping[str, Definition]
    ranges: Mapping[Node, Over]  # for each product sign
    summed: Summed | None = None
    dimension: ClassVar[int] = 1
    ring: ClassVar[Ring] = Ring()
    infinite: ClassVar[Literal[True]] = True


Unranged: TypeAlias = WithFactors | Series


class OneRow(NamedTuple):
    """Stands for row `level` of another array. If that is finite, the row is still to be divided by `divisors`."""

    product: Unranged
    level: int
    divisors: tuple[Factor, ...] = ()

    @property
    def finite(self) -> Finite:
        """Return the product, which must be finite, as it is for any row that is printed or divided."""
        assert isinstance(self.product, Regular | Irregular)
        return self.product


@dataclass(frozen=True)
class Ranged:
    """Row n is not just the first n factors: the product has another range, or n inside its factor, or quotients that
    are exact only together."""

    dimension: int
    ring: Ring
    length: Length
    at_row: Callable[[int], OneRow]
    common: Finite | None  # the product that has all those rows, if there is one
    has_n: bool  # inside the factor or the prefactor
    infinite: bool  # each row is a series
    reason: str  # why there is no system, if the rows have no common product


Product: TypeAlias = Regular | Irregular | Infinite | Ranged | Series


def is_plain(product: Product) -> TypeGuard[Regular]:
    return isinstance(product, Regular) and product.is_plain


def is_power(product: Product) -> TypeGuard[Regular]:
    return isinstance(product, Regular) and product.is_power


def is_fixed(product: Product) -> bool:
    """Return whether all rows are the same polynomial, as for a product between numbers."""
    return isinstance(product, Ranged) and not (product.length.step or product.has_n or product.infinite)


def factors_of(product: Product) -> Finite | None:
    """Return the finite product whose factors all the rows are made of, or None if there is none."""
    match product:
        case Regular() | Irregular():
            return product
        case Infinite():
            return product.partial
        case Ranged():
            return product.common
        case Series():
            return None
    assert_never(product)


def regular_factors(product: Product) -> Regular | None:
    """Return the factors of a finite or infinite product over the plain range if they are regular, else None."""
    factors = product.partial if isinstance(product, Infinite) else product
    return factors if isinstance(factors, Regular) else None


def at(exponent: Exponent, level: int) -> Place:
    return tuple([int(sequence.at(level)) for sequence in exponent])


def extent_of(factors: Sequence[Factor], dimension: int) -> list[tuple[int, int]]:
    """Return the first and last place of the factors' product on each axis.

    No terms cancel there, since each end is a product of the factors' ends.
    """
    if not all(factor.terms for factor in factors):
        return [(0, -1)] * dimension
    ends = zip(*(extremes(factor.terms, dimension) for factor in factors), strict=True)
    return [(sum(low for low, _ in axis), sum(high for _, high in axis)) for axis in ends]
