"""The checker's table of built-in functions. A test compares it with the engine's.

>>> [gcd] = [function for function in built_ins() if "GCD" in function.spellings]
>>> gcd.value(12, 18)
6
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from flint import fmpz

from .sequences import Recurrent, from_lists
from .trees import Beyond, Exact, integer


class Function(NamedTuple):
    spellings: tuple[str, ...]  # all, since a defined sequence may have taken the first
    value: Callable[..., Exact]
    turns: bool = False  # its formula changes where its argument, or the difference of its two, changes sign


def _binomial(top: Exact, bottom: Exact) -> Exact:
    if (count := integer(bottom)) < 0:
        return 0
    return Fraction(math.prod(top - j for j in range(count))) / math.factorial(count)


def _from(least: int, value: Exact, most: int = 10**6) -> int:
    if not least <= integer(value) <= most:
        raise Beyond("a function is taken outside its range")
    return integer(value)


def _divisors(value: Exact) -> list[int]:
    number = _from(1, value, 10**12)
    small = [d for d in range(1, math.isqrt(number) + 1) if number % d == 0]
    return sorted({*small, *(number // d for d in small)})


@cache
def _moebius(value: Exact) -> int:
    """The function's sum over the divisors of a number above 1 is 0."""
    return int(value == 1) - sum(map(_moebius, _divisors(value)[:-1]))


def _prime(known: list[int], index: int) -> int:
    candidate = known[-1]
    while len(known) < index:
        candidate += 1
        if fmpz(candidate).is_prime():
            known.append(candidate)
    return known[index - 1]


def built_ins() -> list[Function]:
    """The table is made anew for each problem, since a sequence keeps the terms that it has found."""
    # It also runs backwards, since a sum is tried at places below the row, where an entry 0 stands beside it.
    kbonacci = cache(lambda k: from_lists([1] * k, [1] * k, first=1))
    primes = [2]
    functions = [
        Function(("F", "fibonacci", "Fibonacci", "fib"), from_lists([0, 1], [1, 1])),
        Function(("lucas", "Lucas", "LucasL"), from_lists([2, 1], [1, 1])),
        Function(("kbonacci",), lambda k, index: kbonacci(integer(k))(index)),
        Function(("binomial",), _binomial),
        Function(("abs",), abs, turns=True),
        Function(("sign", "sgn"), lambda y: (y > 0) - (y < 0), turns=True),
        Function(("floor",), math.floor),
        Function(("min",), min, turns=True),
        Function(("max",), max, turns=True),
        Function(("gcd", "GCD"), lambda y, z: math.gcd(integer(y), integer(z))),
        Function(("factorial",), lambda y: math.factorial(_from(0, y))),
        Function(("prime", "ithprime"), lambda y: _prime(primes, _from(1, y))),
        Function(("tau", "numdiv"), lambda y: len(_divisors(y))),
        Function(("sigma",), lambda y: sum(_divisors(y))),
        Function(("DivisorSigma",), lambda r, y: sum(d ** _from(0, r) for d in _divisors(y))),
        Function(
            ("phi", "eulerphi", "EulerPhi"),
            lambda y: sum(_moebius(d) * integer(y) // d for d in _divisors(y)),
        ),
        Function(("mu", "moebius", "mobius", "MoebiusMu"), _moebius),
    ]
    return [function._replace(spellings=_with_capitals(function.spellings)) for function in functions]


def _with_capitals(words: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(words + tuple(word[:1].upper() + word[1:] for word in words)))


_FIRST_SPELLINGS = {word: function.spellings[0] for function in built_ins() for word in function.spellings}


def meaning(word: str, names: Mapping[str, Any]) -> str:
    """Return the first spelling of a built-in function, an operator itself, or "" for a sequence."""
    return "" if isinstance(names.get(word), Recurrent) else _FIRST_SPELLINGS.get(word, word)
