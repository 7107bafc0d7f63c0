"""Every claim that a sequence keeps a sign, or that several keep an order, at all later levels.

Each function returns a level from which the claim is proved, or raises `Unproved`. The proof has two halves.
From some level on, the leading term of the sequence outweighs all that may oppose it (`modes` bounds them). The
finitely many terms before that level are computed exactly.

>>> n = CFinite((-1, 2), (0, 1))
>>> positive_from(n * n - n.scaled(300))
301
>>> ordered_from([CFinite.constant(241), CFinite.constant(243), n])
244
>>> ordered_from([n, CFinite.constant(5000)])  # true for 5000 levels, and no longer
Traceback (most recent call last):
sterngf.sequences.eventually.Unproved: the exponents or the bounds are not proved to keep an order

A sequence without a leading positive root, such as 3^n + (-3)^n, is split into residue classes of n.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cmp_to_key, lru_cache
from itertools import islice, pairwise
from operator import mul
from typing import NamedTuple, TypeVar

from flint import acb

from ..errors import LimitError
from ..model.numbers import Number, to_flint
from ..model.sequence import CFinite
from ..runtime.balls import working_precision
from .modes import leading_modes, precision
from .periods import proposed_periods

_MOST_EXACT_TERMS = 1 << 14  # a proof that would have to compute more is given up
_PROPOSING_LEVEL = 64

_Fact = TypeVar("_Fact")


class Unproved(LimitError):
    """The claim may be false, or true and beyond this method."""

    def __init__(self, message: str = "the exponents or the bounds are not proved to keep an order") -> None:
        super().__init__(message)


class Sign(NamedTuple):
    """From the level on, every term has this sign: -1, 0 or 1."""

    sign: int
    level: int


class Greatest(NamedTuple):
    """From the level on, no other sequence exceeds this one."""

    sequence: CFinite
    level: int


class Classes(NamedTuple):
    """From the level on, something holds in each residue class modulo the period."""

    level: int
    period: int


@lru_cache(maxsize=256)
def _leading_sign(sequence: CFinite) -> Sign:
    """This is the one place where roots decide anything here. The level need not be the least."""
    if not any(sequence.recurrence):
        return Sign(0, sequence.order)
    if sequence.is_constant():
        return Sign(1 if sequence.first > 0 else -1, 0)
    polynomial = sequence.polynomial.numer()
    with working_precision(precision(polynomial, sequence.bits)):
        modes = leading_modes(polynomial)
        if modes is None or not modes.root > 0:
            raise Unproved
        [coefficients] = modes.expand([list(map(to_flint, sequence.initial))])
        leading, level = coefficients[0].real, modes.transient + 1
        opposing = [  # a positive root's term of the leading sign only helps, as 10^9 does in n + 10^9
            acb(0) if root.imag.is_zero() and root.real > 0 and c.real * leading > 0 else c
            for c, (root, _) in zip(coefficients, modes.terms, strict=True)
        ]
        while not abs(leading) > modes.error(opposing, level):
            level *= 2
            if level > _MOST_EXACT_TERMS:
                raise Unproved
        return Sign(1 if leading > 0 else -1, level)


def _in_each_class(sequence: CFinite, prove: Callable[[CFinite], _Fact]) -> list[_Fact]:
    """Prove one fact for each residue class, modulo the first period for which all of them are proved."""
    with suppress(Unproved):
        return [prove(sequence)]
    for period in proposed_periods(sequence.polynomial.numer())[1:]:
        with suppress(Unproved):
            return [prove(sequence.subsequence(period, phase)) for phase in range(period)]
    raise Unproved


def _signs(sequence: CFinite) -> tuple[set[int], int]:
    """Return the signs that the terms have from some level on, and that level."""
    classes = _in_each_class(sequence, _leading_sign)
    return {fact.sign for fact in classes}, len(classes) * max(fact.level for fact in classes)


def _sign(value: Number) -> int:
    return (value > 0) - (value < 0)


def _signs_from(sequence: CFinite, allowed: set[int]) -> int:
    """Return the least level from which each term has one of these signs."""
    signs, level = _signs(sequence)
    if not signs <= allowed:
        raise Unproved
    earlier = enumerate(islice(sequence, level))
    return max((n + 1 for n, value in earlier if _sign(value) not in allowed), default=0)


def nonnegative_from(sequence: CFinite) -> int:
    return _signs_from(sequence, {0, 1})


def positive_from(sequence: CFinite) -> int:
    return _signs_from(sequence, {1})


def nonzero_from(sequence: CFinite) -> int:
    return _signs_from(sequence, {-1, 1})


def sign_from(sequence: CFinite) -> Sign:
    """Return the one sign that the sequence ends with."""
    sign = max(_signs(sequence)[0])
    return Sign(sign, _signs_from(sequence, {sign}))


def is_proved_nonnegative(sequence: CFinite) -> bool:
    """Try to prove that no term is negative. False proves nothing."""
    try:
        signs, level = _signs(sequence)
    except Unproved:
        return False
    return -1 not in signs and all(value >= 0 for value in islice(sequence, level))


def ordered_from(ascending: Sequence[CFinite], strictly: bool = True) -> int:
    """Return the least level from which each sequence is below the next; unless `strictly`, it may equal it."""
    prove = positive_from if strictly else nonnegative_from
    return max((prove(higher - lower) for lower, higher in pairwise(ascending)), default=0)


def proposed_order(sequences: Iterable[CFinite]) -> list[CFinite]:
    """Return the distinct sequences in the only order that they can keep. `ordered_from` decides whether they do."""

    def compare(a: CFinite, b: CFinite) -> int:
        return sum(_signs(a - b)[0])

    roughly = sorted(dict.fromkeys(sequences), key=lambda s: s.at(_PROPOSING_LEVEL))  # saves comparisons
    return sorted(roughly, key=cmp_to_key(compare))


def least_and_greatest(sequences: Iterable[CFinite]) -> tuple[CFinite, CFinite]:
    """Return the two sequences that are strictly so at every level."""
    ascending = sorted(dict.fromkeys(sequences), key=lambda s: s.first)
    if ordered_from(ascending) > 0:
        raise Unproved
    return ascending[0], ascending[-1]


def greatest_from(sequences: Sequence[CFinite]) -> Greatest:
    """Find the sequence that ends greatest. The others need not keep an order among themselves."""
    greatest = sequences[0]
    for sequence in sequences[1:]:
        with suppress(Unproved):  # a third one may still exceed both
            greatest = sequence if -1 not in _signs(sequence - greatest)[0] else greatest
    return Greatest(greatest, max(nonnegative_from(greatest - other) for other in sequences))


def upper_bound(sequences: Sequence[CFinite]) -> CFinite:
    """Return a sequence that none of them ever exceeds: the one that ends greatest, plus a constant."""
    greatest, level = greatest_from(sequences)
    excesses = (value for sequence in sequences for value in islice(sequence - greatest, level))
    return greatest + CFinite.constant(max([0, *excesses]))


def rising_from(sequence: CFinite) -> Classes:
    """Find a level and a period such that, from the level on, each term is less than the one a period later."""
    return _classes(_in_each_class(sequence, lambda part: positive_from(part.subsequence(1, 1) - part)))


def constant_or_at_least_from(sequence: CFinite, bound: int) -> Classes:
    """Find a level and residue classes such that, from the level on, each class is constant, or else never below the
    bound."""

    def prove(part: CFinite) -> int:
        if part.subsequence(1, part.order).is_constant():
            return part.order
        return nonnegative_from(part - CFinite.constant(bound))

    return _classes(_in_each_class(sequence, prove))


def _classes(levels: Sequence[int]) -> Classes:
    return Classes(len(levels) * max(levels), len(levels))


def periodic_modulo_from(sequences: Iterable[CFinite], modulus: int, most: int) -> Classes:
    """Find when these sequences of integers repeat.

    Once their latest terms recur modulo the number, all later ones do.
    """
    sequences = [sequence for sequence in sequences if sequence.order]
    recurrences = [tuple(map(int, sequence.recurrence)) for sequence in sequences]
    latest = tuple(tuple(int(value) % modulus for value in sequence.initial) for sequence in sequences)
    seen: dict[object, int] = {}
    while latest not in seen:
        if len(seen) > most:
            raise Unproved(f"the bounds have a period above {most:,} modulo {modulus}")
        seen[latest] = len(seen)
        pairs = zip(latest, recurrences, strict=True)
        latest = tuple(
            (*terms[1:], sum(map(mul, terms, recurrence)) % modulus) for terms, recurrence in pairs
        )
    return Classes(seen[latest], len(seen) - seen[latest])
