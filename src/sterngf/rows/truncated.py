"""The first coefficients of an infinite product.

Ten thousand factors are too many to multiply one by one. But x f'/f is a sum over the factors, each of which has few
terms in it, and n a(n) = b(1) a(n-1) + ... + b(n) a(0) gives the product back from that sum b. For the product of
1/(1 - x^i), b(n) is the sum of the divisors of n.

>>> factors = [Factor({(0,): 1, (i,): -1}, power=-1) for i in range(1, 7)]
>>> _listed(_integer_series(factors, [], 7, Resources()), 7)  # the partitions
[1, 1, 2, 3, 5, 7, 11]
"""

from array import array
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import chain
from operator import le, mul
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from ..model.product import Factor, Infinite
from ..model.quantities import as_quantity
from ..model.ring import Ring
from ..model.sparse import gather, plus
from ..model.tree import numeric
from ..resources import Resources
from ..runtime.reporting import report
from .binomials import Column, add_logarithms, columns_of, first_level
from .finite import Entries
from .logarithms import Moduli, moduli_for, series_modulo
from .pentagonal import euler_powers, euler_product

DIRECT = 300  # factors with the lowest exponents, whose logarithms are dense and have long coefficients
_LEAF = 32


def series_of(
    product: Infinite, count: int, highest: Sequence[int], resources: Resources, modulus: int = 0
) -> Entries | list[int]:
    """Expand up to these exponents, which the first `count` factors must decide. Integers in one variable are a list.

    With a modulus, integers may be any with the right residues.
    """
    if min(highest) < 0:
        return {}
    levels, length = product.powers, highest[0] + 1

    def pieces(first: int, last: int) -> list[Factor]:
        return list(chain.from_iterable(map(levels, range(first, last))))

    first = first_level(product, count)
    factors = [product.prefactor, *pieces(0, first)]
    if len(highest) > 1 or product.ring.names or not all(factor.is_whole for factor in factors):
        return power_series(factors + pieces(first, count), highest, product.ring, resources)
    if modulus and has_long_coefficients(product, count) and (moduli := moduli_for(modulus, length)):
        return _series_modulo(
            factors, partial(columns_of, product, first, count, length), length, moduli, resources
        )
    if count - first > DIRECT and (powers := euler_powers(columns_of(product, first, count, length), length)):
        series = euler_product(powers, length, resources)
        if factors == [Factor({(0,): 1})]:
            return series
        return _listed(
            _integer_series(factors, [], length, resources).mul_low(fmpz_poly(series), length), length
        )
    later = min(count, first + DIRECT)
    columns = columns_of(product, later, count, length)
    return _listed(_integer_series(factors + pieces(first, later), columns, length, resources), length)


def has_long_coefficients(product: Infinite, count: int) -> bool:
    """Tell whether the coefficients are likely to outgrow a word by far: the factors are many, or divide."""
    return count > DIRECT or any(piece.power < 0 for piece in product.powers(max(0, count - 1)))


def _listed(series: fmpz_poly, length: int) -> list[int]:
    return list(map(int, series.coeffs())) + [0] * (length - series.length())


def _series_modulo(
    factors: Sequence[Factor],
    columns: Callable[[int], list[Column]],
    length: int,
    moduli: Sequence[Moduli],
    resources: Resources,
) -> list[int]:
    """Factors that do not start with 1 have no logarithm, and are multiplied in at the end."""
    cut = [
        ({e: int(c) for (e,), c in factor.terms.items() if e < length}, factor.power) for factor in factors
    ]

    def logarithm(modulus: int) -> "array[int]":
        words = array("Q", bytes(8 * length))
        for number, (terms, power) in enumerate(cut):
            report(resources, "logarithms", number / len(cut))
            if terms.get(0) == 1:
                for e, c in logarithmic_derivative(terms, length, modulus):
                    words[e] = (words[e] + power * c) % modulus
        return words

    series = series_modulo(logarithm, columns, moduli, resources)
    if not (others := [factor for factor in factors if factor.terms.get((0,)) != 1]):
        return series
    return _listed(_integer_series(others, [], length, resources).mul_low(fmpz_poly(series), length), length)


def power_series(
    factors: Sequence[Factor], highest: Sequence[int], ring: Ring, resources: Resources
) -> Entries:
    """Return the product's coefficients that are not 0, up to these exponents, for any kind of coefficients."""
    result: Entries = {(0,) * len(highest): 1}
    for number, factor in enumerate(reversed(factors)):
        report(resources, "expanding", number / len(factors))
        result = _times(result, raised(factor, highest, ring), highest)
    return result


def _times(a: Entries, b: Entries, highest: Sequence[int]) -> Entries:
    products = ((plus(e, f), c, d) for f, d in b.items() for e, c in a.items())
    return gather((place, c * d) for place, c, d in products if all(map(le, place, highest)))


def raised(factor: Factor, highest: Sequence[int], ring: Ring) -> Entries:
    """Raise the factor by the binomial series in its terms that are not constant. The power may be negative."""
    zero = (0,) * len(highest)
    rest = {place: as_quantity(c, factor.scale, ring) for place, c in factor.terms.items()}
    if factor.power == 1:
        return rest
    constant, result, step, weight = rest.pop(zero, 0), [], {zero: 1}, fmpq(1)
    if factor.power < 0:
        constant = fmpq(numeric(constant))
    for j in range(factor.power + 1 if factor.power >= 0 else sum(highest) + 1):
        scale = weight * (1 if constant == 1 else constant ** (factor.power - j))
        result += [(place, c * scale) for place, c in step.items()]
        if not (step := _times(step, rest, highest)):
            break
        weight *= fmpq(factor.power - j, j + 1)
    return gather(result)


def _integer_series(
    factors: Sequence[Factor], columns: Sequence[Column], length: int, resources: Resources
) -> fmpz_poly:
    direct: list[tuple[dict[int, int], int]] = []
    logarithm = [0] * length
    for column in columns:
        add_logarithms(logarithm, column)
    for number, (all_terms, _, power) in enumerate(factors):
        terms = {e: int(c) for (e,), c in all_terms.items() if e < length}
        tame = len(factors) > DIRECT and sum(map(abs, terms.values())) == 2  # its logarithm has no growth
        if terms.get(0) != 1 or (power == 1 and len(direct) < DIRECT and not tame):
            direct.append((terms, power))
            continue
        if number % 256 == 0:
            report(resources, "logarithms", number / len(factors))
        for e, c in logarithmic_derivative(terms, length):
            logarithm[e] += power * c
    row = fmpz_poly(exponential(logarithm, resources, is_whole=True) if any(logarithm) else [1])
    for number, (terms, power) in enumerate(direct):
        report(resources, "expanding", number / len(direct))
        if power > 1 or len(terms) > 32:
            dense = fmpz_poly([terms.get(e, 0) for e in range(max(terms, default=0) + 1)])
            row = row.mul_low(dense.pow_trunc(power, length), length)
        elif not terms:
            row = fmpz_poly()
        else:
            cut = ((e, c, row.truncate(length - e)) for e, c in terms.items())
            first, *others = [(part if c == 1 else part * c).left_shift(e) for e, c, part in cut]
            row = sum(others, first)
    return row


def logarithmic_derivative(terms: dict[int, Any], length: int, modulus: int = 0) -> Iterable[tuple[int, Any]]:
    """Yield the terms of x f'/f, for f with the constant term 1."""
    steps = [(e, c) for e, c in terms.items() if e]
    pending = {e: e * c for e, c in steps}
    waiting = sorted(pending)
    while waiting:
        value = pending.pop(place := heappop(waiting))
        value = value % modulus if modulus else value
        yield place, value
        for e, c in steps:
            if place + e < length and value:
                if place + e not in pending:
                    heappush(waiting, place + e)
                pending[place + e] = pending.get(place + e, 0) - c * value


def exponential(b: list[Any], resources: Resources, is_whole: bool = False) -> list[Any]:
    """Exponentiate by halving: a stretch's first half is finished, and then added into the second by one product.

    `is_whole` says that the result is known to have integers.
    """
    polynomial: Any = fmpz_poly if is_whole else fmpq_poly
    a: list[Any] = [1] + [0] * (len(b) - 1)
    whole = polynomial(b)

    def finish(begin: int, end: int) -> None:
        if end - begin <= _LEAF:
            report(resources, "coefficients", begin / len(b))
            for n in range(max(1, begin), end):
                total = a[n] + sum(map(mul, a[begin:n], b[n - begin : 0 : -1]))
                a[n] = total // n if is_whole else total / fmpq(n)
            return
        middle = (begin + end) // 2
        finish(begin, middle)
        part = polynomial(a[begin:middle]).mul_low(whole.truncate(end - begin), end - begin)
        for n, c in enumerate(part.right_shift(middle - begin).coeffs(), middle):
            a[n] += int(c) if is_whole else c
        finish(middle, end)

    finish(0, len(b))
    return a
