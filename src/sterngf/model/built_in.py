"""The one table of built-in functions, for factors and for questions.

>>> BUILT_INS["gcd"].value(12, 18), BUILT_INS[SPELLINGS["Fibonacci"]].value(10)
(6, 55)

To add a function, give it an entry here and one in `checker/built_in.py`. An entry without a `sequence` is known only
at numbers, so a factor in which its argument depends on the index is expanded level by level.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce
from math import factorial, gcd
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly

from ..errors import InputError, NoValue, Undefined
from . import arithmetic
from .numbers import Number, brief, from_flint, to_flint
from .sequence import CFinite

Quantity: TypeAlias = Any  # an int, an fmpq, or an fmpq_mpoly in the parameters

_MOST_BINOMIAL_FACTORS = 100_000


def quantity(value: Any) -> Quantity:
    return value if isinstance(value, int) else to_flint(value)


def numeric(value: Quantity) -> Quantity:
    """Return the value as a number, and refuse it if it has a parameter."""
    if not isinstance(value, fmpq_mpoly):
        return value
    if not value.is_constant():
        raise InputError(
            "a value with a parameter has no size or residue", lambda say: f"give it a number with {say.set}"
        )
    return value.leading_coefficient() if value else 0


def integral(value: Quantity) -> int:
    """Return the value as an int, and refuse it if it is not an integer."""
    if type(value) is int:
        return value
    if (value := fmpq(numeric(value))).q != 1:
        raise NoValue(
            f"needs a whole number where it gets {brief(from_flint(value))}", "round it with floor(...)"
        )
    return int(value.p)


class Recurrent(NamedTuple):
    """Describes a function whose last argument is an index into a sequence.

    Any arguments before it are small constants that choose the sequence.
    """

    terms: Callable[..., CFinite]  # of those constants
    origin: int = 0  # the index of the first term
    runs_backwards: Callable[..., bool] = lambda *_: (
        True
    )  # of those constants: are there terms below the origin?

    def at(self, *arguments: Quantity) -> Quantity:
        *constants, index = map(integral, arguments)
        if index < self.origin and not self.runs_backwards(*constants):
            raise Undefined(
                f"a sequence that starts at index {self.origin} is taken at {index}",
                lambda say: f"define yours with {say.seq}",
            )
        return quantity(self.terms(*constants).at(index - self.origin))


class LinearFactor(NamedTuple):
    """Stands for (y - root) * scale."""

    root: Number
    scale: Number


class Factored(NamedTuple):
    """Describes a function that is a polynomial in its first argument y, which may be any sequence.

    The second argument is a small constant.
    """

    factors: Callable[[int], list[LinearFactor]]  # of that constant


class Floor(NamedTuple):
    """A function's value is at least the bound, if none of the conditions is ever negative."""

    bound: CFinite
    conditions: tuple[CFinite, ...]


class BuiltIn(NamedTuple):
    name: str  # the canonical spelling
    other_spellings: tuple[str, ...]
    arity: int
    value: Callable[..., Quantity]  # at numbers; it takes each through `numeric` or `integral` if it must
    is_whole: bool  # whether every value is an integer, whatever the arguments
    sequence: Recurrent | Factored | None = None  # how it gives a C-finite sequence
    is_total: bool = False  # whether it has a value at all numbers
    least: int | None = None  # no value is below this
    grows: bool = False  # no value is below its one argument, and none is negative
    above: Callable[..., Floor] | None = None  # a finer bound, of arguments that are sequences
    example: str = ""  # of its arguments, for a message; by default i, 2, ...

    @property
    def spellings(self) -> tuple[str, ...]:
        """Return every spelling of the name, each also with a capital."""
        listed = (self.name, *self.other_spellings)
        return tuple(dict.fromkeys([*listed, *(word[0].upper() + word[1:] for word in listed)]))

    @property
    def usage(self) -> str:
        arguments = self.example or ", ".join(["i", *map(str, range(2, self.arity + 1))])
        return f"{self.name}({arguments})"


def _sign(value: Quantity) -> int:
    return int(numeric(value) > 0) - int(numeric(value) < 0)


def _binomial(top: Quantity, bottom: Quantity) -> Quantity:
    if (count := integral(bottom)) > _MOST_BINOMIAL_FACTORS:
        raise InputError("a binomial coefficient is too large", "ask for less")
    product = reduce(operator.mul, (top - j for j in range(count)), 1)
    return product * fmpq(1, factorial(count)) if count >= 0 else 0


@lru_cache(maxsize=4)  # a sequence keeps its terms, and a question takes one at every place
def _kbonacci(k: int) -> CFinite:
    return CFinite((1,) * k, (1,) * k)


_BINOMIAL = Factored(lambda count: [LinearFactor(j, Fraction(1, j + 1)) for j in range(count)])
_FIBONACCI = Recurrent(lambda: CFinite((1, 1), (0, 1)))
_LUCAS = Recurrent(lambda: CFinite((1, 1), (2, 1)))
# For k > 2 the literature has two conventions below index 1.
_KBONACCI = Recurrent(_kbonacci, origin=1, runs_backwards=lambda k: k <= 2)

_TABLE = (
    BuiltIn("F", ("fibonacci", "Fibonacci", "fib"), 1, _FIBONACCI.at, is_whole=True, sequence=_FIBONACCI),
    BuiltIn("lucas", ("Lucas", "LucasL"), 1, _LUCAS.at, is_whole=True, sequence=_LUCAS),
    BuiltIn("kbonacci", (), 2, _KBONACCI.at, is_whole=True, sequence=_KBONACCI, example="3, i"),
    BuiltIn(
        "binomial",
        (),
        2,
        _binomial,
        is_whole=False,
        sequence=_BINOMIAL,
        above=lambda y, z: Floor(z, (z, y - z.scaled(2))),
    ),
    BuiltIn("abs", (), 1, lambda y: abs(numeric(y)), is_whole=False, grows=True, is_total=True),
    BuiltIn("sign", ("sgn",), 1, _sign, is_whole=True, least=-1, is_total=True),
    BuiltIn("floor", (), 1, lambda y: int(fmpq(numeric(y)).floor()), is_whole=True, is_total=True),
    BuiltIn("min", (), 2, lambda y, z: min(numeric(y), numeric(z)), is_whole=False, is_total=True),
    BuiltIn("max", (), 2, lambda y, z: max(numeric(y), numeric(z)), is_whole=False, is_total=True),
    BuiltIn("gcd", ("GCD",), 2, lambda y, z: gcd(integral(y), integral(z)), is_whole=True, least=0),
    BuiltIn("factorial", (), 1, lambda y: arithmetic.factorial(integral(y)), is_whole=True, grows=True),
    BuiltIn("prime", ("ithprime",), 1, lambda y: arithmetic.prime(integral(y)), is_whole=True, grows=True),
    BuiltIn("tau", ("numdiv",), 1, lambda y: arithmetic.divisor_sum(0, integral(y)), is_whole=True, least=1),
    BuiltIn("sigma", (), 1, lambda y: arithmetic.divisor_sum(1, integral(y)), is_whole=True, grows=True),
    BuiltIn(
        "DivisorSigma",
        (),
        2,
        lambda r, y: arithmetic.divisor_sum(integral(r), integral(y)),
        is_whole=True,
        least=1,
        above=lambda r, y: Floor(y, (r - CFinite.constant(1),)),
        example="2, i",
    ),
    BuiltIn(
        "phi", ("eulerphi", "EulerPhi"), 1, lambda y: arithmetic.totient(integral(y)), is_whole=True, least=1
    ),
    BuiltIn(
        "mu",
        ("moebius", "mobius", "MoebiusMu"),
        1,
        lambda y: arithmetic.moebius(integral(y)),
        is_whole=True,
        least=-1,
    ),
)

BUILT_INS = {entry.name: entry for entry in _TABLE}
SPELLINGS = {spelling: entry.name for entry in _TABLE for spelling in entry.spellings}  # to canonical names


def built_in(spelling: str) -> BuiltIn | None:
    return BUILT_INS[SPELLINGS[spelling]] if spelling in SPELLINGS else None
