"""The checker's own tables of built-in functions and kinds of question. Tests compare them with the engine's.

>>> [gcd] = [function for function in built_ins() if "GCD" in function.spellings]
>>> gcd.value(12, 18)
6
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from .recurrent import from_lists
from .syntax import Exact, integer

# What each kind of question makes of the values at the k that count.
AGGREGATES: dict[str, Callable[[list[Exact]], Exact]] = {
    "sum": sum,
    "count": sum,
    "max": max,
    "min": min,
    "distinct": lambda values: len(set(values)),
}


class Function(NamedTuple):
    spellings: tuple[str, ...]  # all, since a defined sequence may have taken the first
    value: Callable[..., Exact]
    turns: bool = False  # its formula changes where its argument, or the difference of its two, changes sign


def _binomial(top: Exact, bottom: Exact) -> Exact:
    if (count := integer(bottom)) < 0:
        return 0
    return Fraction(math.prod(top - j for j in range(count))) / math.factorial(count)


def built_ins() -> list[Function]:
    """Made anew for each problem, since a sequence keeps the terms that it has found."""
    # It also runs backwards, since a sum is tried at places below the row, where an entry 0 stands beside it.
    kbonacci = cache(lambda k: from_lists([1] * k, [1] * k, first=1))
    return [
        Function(("F", "fibonacci", "Fibonacci", "fib"), from_lists([0, 1], [1, 1])),
        Function(("lucas", "Lucas", "LucasL"), from_lists([2, 1], [1, 1])),
        Function(("kbonacci",), lambda k, index: kbonacci(integer(k))(index)),
        Function(("binomial", "Binomial"), _binomial),
        Function(("abs", "Abs"), abs, turns=True),
        Function(("sign", "Sign", "sgn"), lambda y: (y > 0) - (y < 0), turns=True),
        Function(("floor", "Floor"), math.floor),
        Function(("min", "Min"), min, turns=True),
        Function(("max", "Max"), max, turns=True),
        Function(("gcd", "Gcd", "GCD"), lambda y, z: math.gcd(integer(y), integer(z))),
    ]
