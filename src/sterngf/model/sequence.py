"""C-finite sequences: s(0), s(1), ... satisfying a linear recurrence with constant coefficients.

>>> fibonacci = CFinite.solution([1, 1], [0, 1])
>>> fibonacci.subsequence(2, 1).values(5)
[1, 2, 5, 13, 34]
>>> (fibonacci.subsequence(1, 2) - fibonacci.subsequence(1, 1)) == fibonacci
True
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from math import gcd, lcm
from operator import add, mul
from typing import NamedTuple

from flint import fmpq_poly, fmpz_mat, fmpz_poly

from ..errors import InputError
from .numbers import Number, bit_size, from_flint, integer, plain, to_flint
from .recurrence import shortest_recurrence

MAX_ORDER = 128
MAX_VALUE_BITS = 1 << 16
_FAR_BITS = 1 << 22
_NEAR = 2000


@dataclass(frozen=True)
class CFinite:
    """A sequence obeys s(n + L) = sum of recurrence[j] * s(n + j).

    L is as small as can be, so equal sequences compare equal.
    """

    recurrence: tuple[Number, ...]
    initial: tuple[Number, ...]

    @staticmethod
    def constant(value: Number) -> "CFinite":
        return CFinite((1,), (plain(value.numerator, value.denominator),)) if value else CFinite((), ())

    @staticmethod
    def solution(recurrence: Sequence[Number], initial: Sequence[Number]) -> "CFinite":
        return CFinite.fit(CFinite(tuple(recurrence), tuple(initial)), len(initial))

    @staticmethod
    def fit(terms: Iterable[Number], bound: int) -> "CFinite":
        """Return the sequence with these terms, whose order must be at most `bound`. Twice that many decide it."""
        if bound > 2 * MAX_ORDER:
            raise _order_error()
        values = list(islice(terms, 2 * bound))
        polynomial = shortest_recurrence(fmpq_poly([to_flint(v) for v in reversed(values)]), len(values))
        order = polynomial.degree()
        if order > MAX_ORDER:
            raise _order_error()
        recurrence = tuple(from_flint(-c) for c in polynomial.coeffs()[:order])
        return CFinite(recurrence, tuple(plain(v.numerator, v.denominator) for v in values[:order]))

    @property
    def order(self) -> int:
        return len(self.initial)

    @cached_property
    def bits(self) -> int:
        return max(map(bit_size, self.recurrence + self.initial), default=0)

    @property
    def polynomial(self) -> fmpq_poly:
        return fmpq_poly([*(-to_flint(c) for c in self.recurrence), 1])

    def is_constant(self) -> bool:
        return self.recurrence in ((), (1,))

    def is_integral(self) -> bool:
        """Return whether every term is an integer.

        The test is exact: by Fatou's lemma the minimal recurrence of an integer sequence has integer coefficients.
        """
        return all(value.denominator == 1 for value in self.recurrence + self.initial)

    def __iter__(self) -> Iterator[Number]:
        yield from self.initial
        latest = deque(self.initial, maxlen=self.order)
        while True:
            value = sum(map(mul, self.recurrence, latest))
            latest.append(value)
            yield value

    def values(self, count: int) -> list[Number]:
        return list(islice(self, count))

    @cached_property
    def _known(self) -> list[Number]:
        return list(self.initial)

    def at(self, n: int) -> Number:
        """Return term n. Terms near those already known are cached."""
        known = self._known
        if 0 <= n < len(known):
            return known[n]
        if self.is_constant():
            return self.first
        if (
            self.recurrence == (-1, 2)
            and type(value := self.first + n * (self.initial[1] - self.first)) is int
        ):
            return integer(value)
        if not 0 <= n < len(known) + _NEAR:
            total: Number = sum(map(mul, map(from_flint, self._shift(n, _FAR_BITS).coeffs()), self.initial))
            return plain(total.numerator, total.denominator)
        while (count := len(known)) <= n:
            # Not `append`: another thread may have added this very term in the meantime.
            known[count : count + 1] = [sum(map(mul, self.recurrence, known[count - self.order : count]))]
        return known[n]

    def integers(self, count: int) -> list[int]:
        return [int(value) for value in islice(self, count)]

    @property
    def first(self) -> Number:
        return self.initial[0] if self.initial else 0

    def scaled(self, factor: Number) -> "CFinite":
        if not factor:
            return CFinite.constant(0)
        products = (value * factor for value in self.initial)
        return CFinite(self.recurrence, tuple(plain(p.numerator, p.denominator) for p in products))

    def __neg__(self) -> "CFinite":
        return self.scaled(-1)

    def __add__(self, other: "CFinite") -> "CFinite":
        if not self.order or not other.order:
            return self if self.order else other
        if self.is_constant() and other.is_constant():
            return CFinite.constant(self.first + other.first)
        same = self.recurrence == other.recurrence
        if same and self.order == 1:
            return CFinite(self.recurrence, (1,)).scaled(self.first + other.first)
        return CFinite.fit(map(add, self, other), self.order if same else self.order + other.order)

    def __sub__(self, other: "CFinite") -> "CFinite":
        return self + -other

    def __mul__(self, other: "CFinite") -> "CFinite":
        if other.is_constant():
            return self.scaled(other.first)
        if self.is_constant():
            return other.scaled(self.first)
        return CFinite.fit(map(mul, self, other), self.order * other.order)

    def subsequence(self, step: int, offset: int) -> "CFinite":
        """Return the sequence n -> s(step * n + offset). Negative indices run the recurrence backwards."""
        if self.is_constant() or (step, offset) == (1, 0):
            return self
        modulus, jump, position = self.polynomial, self._shift(step), self._shift(offset)
        values: list[Number] = []
        for _ in range(2 * self.order):
            values.append(sum(map(mul, map(from_flint, position.coeffs()), self.initial)))
            position = _checked(position * jump % modulus)
        return CFinite.fit(values, self.order)

    def _shift(self, distance: int, most: int = MAX_VALUE_BITS) -> fmpq_poly:
        """Return z^distance modulo the characteristic polynomial, which gives s(distance) from the initial values."""
        modulus, base, result = self.polynomial, fmpq_poly([0, 1]), fmpq_poly([1])
        if distance < 0:
            if not self.recurrence[0]:
                raise InputError("this sequence has no terms before its first one", "raise the index")
            base = modulus.right_shift(1) / to_flint(self.recurrence[0])
        for bit in bin(abs(distance))[2:]:
            result = _checked(result * result * (base if bit == "1" else 1) % modulus, most)
        return result


def common_polynomial(sequences: Iterable[CFinite]) -> fmpz_poly:
    """Return the characteristic polynomial of the shortest recurrence that these integer sequences share."""
    result = fmpz_poly([1])
    for sequence in {s.recurrence: s for s in sequences}.values():
        polynomial = sequence.polynomial.numer()
        result = result * polynomial // result.gcd(polynomial)
        if result.degree() > MAX_ORDER:
            raise _order_error()
    return result


def companion(polynomial: fmpz_poly) -> fmpz_mat:
    """Return the matrix that moves a row of consecutive terms of a solution on by one, multiplying from the right."""
    rank = polynomial.degree()
    return fmpz_mat([[int(j == k + 1) for k in range(rank - 1)] + [-polynomial[j]] for j in range(rank)])


class Constants(NamedTuple):
    """Times `scale`, sequence j is a sequence without the root 1, plus stride * multiples[j]."""

    scale: int
    stride: int
    multiples: list[int]

    @staticmethod
    def of(sequences: Sequence[CFinite]) -> "Constants | None":
        """Find the constant parts of the sequences, or return None if 1 is a repeated root.

        >>> Constants.of([CFinite.solution([-3, 4], [11, 13]), CFinite.constant(30)])  # 3^i + 10, and 30
        Constants(scale=1, stride=10, multiples=[1, 3])
        """
        polynomial = without_constants(common_polynomial(sequences))
        weights = [int(c) for c in polynomial.coeffs()]  # they annihilate the rest of each sequence
        if not sum(weights):
            return None
        parts = [Fraction(sum(map(mul, weights, s.integers(len(weights)))), sum(weights)) for s in sequences]
        scale = lcm(*(part.denominator for part in parts))
        stride = gcd(*(int(part * scale) for part in parts)) or 1
        return Constants(scale, stride, [int(part * scale) // stride for part in parts])

    @property
    def spread(self) -> int:
        return max(self.multiples) - min(self.multiples)


def without_constants(polynomial: fmpz_poly) -> fmpz_poly:
    return polynomial if polynomial(1) else polynomial // fmpz_poly([-1, 1])


def _checked(polynomial: fmpq_poly, most: int = MAX_VALUE_BITS) -> fmpq_poly:
    if max(polynomial.numer().height_bits(), polynomial.denom().bit_length()) > most:
        raise InputError(f"this sequence has more than {most} bits there", "use smaller indices")
    return polynomial


def _order_error() -> InputError:
    return InputError(f"the exponents need a recurrence of order above {MAX_ORDER}", "use simpler sequences")


class Definition(NamedTuple):
    """Holds a named sequence: its terms from index `origin` on, and canonical text that defines it."""

    terms: CFinite
    origin: int = 0
    text: str = ""
