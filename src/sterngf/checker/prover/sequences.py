"""Sequences, and the one test that proves an inequality for all of their terms.

A *rule* (c_1, ..., c_L) stands for the recurrence s(m) = c_1*s(m-1) + ... + c_L*s(m-L).
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from math import lcm
from operator import add, mul, sub
from typing import Any, NamedTuple

cached = lru_cache(100_000)


class Failed(Exception):
    """The argument breaks off."""


def require(condition: Any, otherwise: str) -> None:
    if not condition:
        raise Failed(otherwise)


def denominator_of(values: Iterable[Any]) -> int:
    return lcm(*(value.denominator for value in values))  # a float has none, and so ends the proof


def gathered(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    """Add up the numbers that have the same key, and leave out zeros."""
    sums: dict[Any, Any] = {}
    for key, number in pairs:
        sums[key] = sums.get(key, 0) + number
    return {key: number for key, number in sums.items() if number}


def extend(values: list[Any], rule: Sequence[Any], count: int) -> list[Any]:
    while len(values) < count:
        values.append(sum(map(mul, rule, reversed(values))))
    return values


class Seq(NamedTuple):
    """The sequence s(0), s(1), ... with these first values. A single number has the rule (1,)."""

    values: tuple[Any, ...]
    rule: tuple[Any, ...]

    def __add__(self, other: "Seq") -> "Seq":  # type: ignore[override]
        return Seq(tuple(map(add, self.values, other.values)), self.rule)

    def __sub__(self, other: "Seq") -> "Seq":
        return Seq(tuple(map(sub, self.values, other.values)), self.rule)

    def constant(self, value: int) -> "Seq":
        return Seq((value,) * len(self.rule), self.rule)

    def later(self) -> "Seq":
        return Seq((*self.values, sum(map(mul, self.rule, self.values[::-1])))[1:], self.rule)

    def first(self) -> "Seq":
        return Seq(self.values[:1] or (0,), (1,))


def shortest(values: list[Any]) -> tuple[Any, ...]:
    """Return a rule for a whole sequence from 2d values, if it is known to have some rule of length d.

    Berlekamp and Massey's method proposes it. Two sequences with such rules are equal if 2d values are.
    The shortest rule of a sequence of integers has integers, by Gauss's lemma.
    """
    now: Any = [1] + [0] * len(values)
    before, length = now, 0
    for m in range(len(values)):
        before = [0, *before[:-1]]
        if error := sum(map(mul, now, values[m::-1])):
            earlier, now = now, [c - error * d for c, d in zip(now, before, strict=True)]
            if 2 * length <= m:
                before, length = [Fraction(c, error) for c in earlier], m + 1 - length
    rule = tuple(-int(c) if c.denominator == 1 else -c for c in now[1 : length + 1])
    require(2 * length <= len(values) and extend(values[:length], rule, len(values)) == values, "no rule")
    return rule


def strided(rule: Sequence[int], p: int) -> list[int]:
    """Return a rule for every p-th term. Its roots are the p-th powers, so Newton's identities give it."""
    sums, result = [len(rule)], list[int]()
    for m in range(1, p * len(rule) + 1):
        sums.append(sum(c * (sums[m - j] if j < m else m) for j, c in enumerate(rule[:m], 1)))
    for m in range(1, len(rule) + 1):
        result.append((sums[p * m] - sum(c * sums[p * (m - j)] for j, c in enumerate(result, 1))) // m)
    return result


@cached
def growth_test(rule: tuple[int, ...]) -> tuple[int, Callable[[list[int]], bool]]:
    """Return p, and a test that proves s(m) <= s(m+p) <= ... from len(rule) + 1 of these, if s(m) >= 0.

    Each root 1 is taken out of the strided rule by passing to differences, which must start with a value >= 0. What
    is left obeys g(m) = c_1 g(m-1) + ... + c_L g(m-L). Let t >= 1 and c_1 - |c_2|/t - ... - |c_L|/t^(L-1) >= t.
    If L values in a row are >= 0, and each is at least t times the one before, then so is the next, and so on.
    """

    def never_falls(values: list[int]) -> bool:
        for _ in range(ones):
            values = [later - earlier for earlier, later in pairwise(values)]
            if values[0] < 0:
                return False
        return all(later >= t * earlier for earlier, later in pairwise(values))

    for p in range(1, 101):
        c, ones = strided(rule, p), 0
        while sum(c) == 1:  # divide by the root 1
            c, ones = [total - 1 for total in accumulate(c[:-1])], ones + 1
        t = Fraction(c[0] if c else 2, 2)
        if not c or (t >= 1 and c[0] - sum(abs(c[j]) * t**-j for j in range(1, len(c))) >= t):
            return p, never_falls
    return 1, lambda values: False


@cached
def is_nonnegative(s: Seq) -> bool:
    """Return True only if s(m) >= 0 is proved for all m: for some one by one, then by the growth test."""
    if s.rule == (1,) or min(s.values) < 0:
        return bool(min(s.values) >= 0)
    p, never_falls = growth_test(s.rule)
    values = extend(list(s.values), s.rule, 20 + p * (len(s.rule) + 1))
    if min(values) < 0 or all(never_falls(values[20 + j :: p]) for j in range(p)):
        return bool(min(values) >= 0)
    rule = shortest(
        extend(values, s.rule, 2 * len(s.rule))[: 2 * len(s.rule)]
    )  # it may lack the leading root
    return rule != s.rule and (not rule or is_nonnegative(Seq(s.values[: len(rule)], rule)))


def at_most(s: Seq | None, t: Seq | None) -> bool:
    return s is not None and t is not None and is_nonnegative(t - s)
