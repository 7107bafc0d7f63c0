"""A product of very many binomials (1 + c x^e)^p, whose factors are taken as three lists and not one by one.

>>> from sterngf.answers.study import Study
>>> [column] = columns_of(Study.of("(1 + i*x^(2*i))^3", start=1, infinite=True).product, 0, 4, length=7)
>>> list(column.exponents), list(column.coefficients), list(column.powers)
([2, 4, 6], [1, 2, 3], [3, 3, 3])
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, compress, islice, repeat
from math import prod
from operator import add, mul
from typing import NamedTuple

from ..model.product import Binomial, Infinite
from ..model.sequence import CFinite


class Column(NamedTuple):
    """A column holds one binomial of the factor, at the levels where it matters."""

    exponents: Sequence[int]
    coefficients: Sequence[int]
    powers: Sequence[int]


def first_level(product: Infinite, count: int) -> int:
    """From this level on, the first `count` factors are products of binomials with positive exponents."""
    if not product.binomials:
        return count
    first = 0
    for binomial in product.binomials:
        exponents = _values(binomial.exponent, 0, count)
        if min(exponents, default=1) < 1:
            first = max(first, 1 + max(level for level, e in enumerate(exponents) if e < 1))
    return first


def columns_of(product: Infinite, first: int, count: int, length: int, modulus: int = 0) -> list[Column]:
    """Read levels first to count - 1, for exponents below `length`. A modulus reduces coefficients and powers."""
    return [
        _column(binomial, first, count, length, modulus) for binomial in product.binomials if first < count
    ]


def _column(binomial: Binomial, first: int, count: int, length: int, modulus: int) -> Column:
    powers = [
        _values(power, first, count, modulus)
        if isinstance(power, CFinite)
        else [int(power(j)) for j in range(first, count)]
        for power in binomial.powers or [CFinite.constant(1)]
    ]
    if len(powers) > 1 or not all(isinstance(power, CFinite) for power in binomial.powers):
        powers = [
            [
                prod(at_level) % modulus if modulus else prod(at_level)
                for at_level in zip(*powers, strict=True)
            ]
        ]
    column = Column(
        _values(binomial.exponent, first, count),
        _values(binomial.coefficient, first, count, modulus),
        powers[0],
    )
    if max(column.exponents) < length:
        return column
    matters = [e < length for e in column.exponents]
    return Column(*(list(compress(values, matters)) for values in column))


def _values(sequence: CFinite, first: int, count: int, modulus: int = 0) -> Sequence[int]:
    start = int(sequence.first)
    if sequence.is_constant():
        return [start % modulus if modulus else start] * (count - first)
    if sequence.recurrence == (-1, 2):
        step = int(sequence.initial[1]) - start
        line = range(start + first * step, start + count * step, step)
        return [value % modulus for value in line] if modulus else line
    return list(islice(_residues(sequence, modulus) if modulus else map(int, sequence), first, count))


def _residues(sequence: CFinite, modulus: int) -> Iterator[int]:
    latest = deque((int(value) % modulus for value in sequence.initial), maxlen=sequence.order)
    recurrence = list(map(int, sequence.recurrence))
    while True:
        yield latest[0]
        latest.append(sum(map(mul, recurrence, latest)) % modulus)


def add_logarithms(logarithm: list[int], column: Column) -> None:
    """Add the column to x f'/f. A binomial (1 + c x^e)^p brings -p e ((-c) x^e + (-c)^2 x^(2e) + ...)."""
    for e, c, p in zip(*column, strict=True):
        terms: Iterable[int] = repeat(-p * e) if c == -1 else accumulate(repeat(-c), mul, initial=p * e * c)
        logarithm[e::e] = map(add, logarithm[e::e], terms)
