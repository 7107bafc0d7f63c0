"""A far coefficient of a product of quotients whose exponents are multiples of ever larger numbers, such as 2^i.

The coefficient of x^N in P(x)/Q(x) * R(x^2) is found thus. Multiply P and Q by Q(-x), which makes Q a polynomial in
x^2. Then only those terms of P matter whose exponents have the parity of N. Keep them, and halve N and every exponent.
The next factor of R has now become one in x, and is taken into P and Q. Any prime serves in place of 2.

>>> binary = [Factor({(0,): 1, (2**i,): -1}, power=-1) for i in range(7)]
>>> Sections(binary, 100).coefficient(0)  # the partitions of 100 into powers of 2
9828
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from math import gcd
from typing import Any, NamedTuple, TypeAlias

from flint import fmpz_poly

from ..model.product import Factor
from ..model.sequence import companion
from ..model.univariate import polynomial
from ..systems.questions.parts import Unsupported

Dense: TypeAlias = tuple[int, ...]  # a polynomial's coefficients

_LARGEST_PRIME = 1000
_MOST_DEGREE, _MOST_DIVISOR_DEGREE = 100_000, 64  # of one factor, when it is taken in


class Stage(NamedTuple):
    """A stage takes in a power, and then divides the exponents by the primes."""

    base: Dense
    power: int
    primes: list[int]


class Sections:
    def __init__(self, factors: Sequence[Factor], index: int) -> None:
        """The factors have integers, and a divisor starts with 1. Raise Unsupported if the method does not apply."""
        self.index = index
        cut = [
            ({e: int(c) for (e,), c in factor.terms.items() if e <= index}, factor.power)
            for factor in factors
        ]
        cut.sort(key=lambda pair: gcd(*pair[0]))
        common = list(accumulate((gcd(*terms) for terms, _ in reversed(cut)), gcd, initial=0))[::-1]
        self.stages, unit = [], 1
        for (terms, power), following in zip(cut, common[1:], strict=True):
            degree = max(terms, default=0) // unit
            if degree > (_MOST_DEGREE if power > 0 else _MOST_DIVISOR_DEGREE):
                raise Unsupported(
                    "digits need exponents that are multiples of powers of a base",
                    lambda say: f"choose another {say.method}",
                )
            primes = _primes(following // unit) if following else []
            self.stages.append(Stage(tuple(terms.get(j * unit, 0) for j in range(degree + 1)), power, primes))
            unit = following or unit
        self.stages[-1].primes.extend([2] * (index // unit).bit_length())

    def coefficient(self, modulus: int) -> int:
        """Return any number with the coefficient's residue, or the coefficient itself if the modulus is 0."""
        index, top, bottom = self.index, polynomial([1], modulus), Counter[Dense]()
        latest: dict[Dense, tuple[int, Any]] = {}  # the power of each cofactor in the last section
        for base, power, primes in self.stages:
            if power < 0:
                bottom[base] -= power
            else:
                top = _times(top, polynomial(base, modulus), power, index)
            for prime in primes:
                divisors, bottom = bottom, Counter()
                earlier, latest = latest, {}
                for divisor, times in divisors.items():
                    cofactor, norm = _completed(divisor, prime, modulus)
                    known, raised = earlier.get(cofactor, (0, polynomial([1], modulus)))
                    if known > times:
                        known, raised = 0, polynomial([1], modulus)
                    raised = _times(raised, polynomial(cofactor, modulus), times - known, index)
                    latest[cofactor], top = (times, raised), _times(top, raised, 1, index)
                    bottom[norm] += times
                index, digit = divmod(index, prime)
                top = polynomial(top.coeffs()[digit::prime], modulus)
        return int(top[0])


def _primes(number: int) -> list[int]:
    def dividing(rest: int) -> Iterator[int]:
        for prime in range(2, _LARGEST_PRIME):
            while rest % prime == 0:
                yield prime
                rest //= prime
            if rest == 1:
                return
        raise Unsupported(
            f"digits need a base whose primes are below {_LARGEST_PRIME}",
            lambda say: f"choose another {say.method}",
        )

    return list(dividing(number))


def _times(top: Any, base: Any, power: int, highest: int) -> Any:
    length = min(highest, max(0, top.degree()) + max(0, base.degree()) * power) + 1
    return top.mul_low(base if power == 1 else base.pow_trunc(power, length), length)


@lru_cache(4096)
def _completed(divisor: Dense, prime: int, modulus: int) -> tuple[Dense, Dense]:
    """Find C and N with divisor(x) C(x) = N(x^prime). The roots of N are those of the divisor, raised to the prime."""
    whole = fmpz_poly(list(divisor))
    if not any(c for j, c in enumerate(divisor) if j % prime):
        return (1,), divisor[::prime]
    monic = fmpz_poly(whole.coeffs()[::-1])
    norm = fmpz_poly((companion(monic) ** prime).charpoly().coeffs()[::-1])
    cofactor, rest = (
        tuple(map(int, polynomial.coeffs())) for polynomial in (norm.inflate(prime) // whole, norm)
    )
    return cofactor, tuple(c if abs(c) <= modulus or not modulus else c % modulus for c in rest)
