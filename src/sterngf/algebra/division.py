"""Divisions that leave no remainder, such as (1 - x^(3*2^i))/(1 - x^(2^i)) = 1 + x^(2^i) + x^(2*2^i).

The division is that of polynomials in several variables. An exponent is known by its first few values, so each
of those serves as the degree in one variable.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from operator import add, sub
from typing import Any, TypeAlias

from flint import fmpq, nmod, nmod_poly

from ..model.node import Node
from ..model.sequence import CFinite, common_polynomial
from ..model.sparse import gather
from ..model.tree import Place
from .obstacles import Cause, Obstructed
from .polynomials import Polynomials, Terms, coefficient_bits, exponent_key
from .sequences import FIT, TooMuchWork

_STEP = 20  # the least work of one step of a division by two terms
_SPARED = 0.1  # of the work that was left, after a division is given up: a power series can do without it
_PRIME = 2**61 - 1
_MOST_SQUARING = 100_000  # terms of the top, times the degree of the bottom, times squarings

_Degrees: TypeAlias = dict[tuple[int, ...], Any]


def divide(ring: Polynomials, node: Node, top: Terms, bottom: Terms) -> Terms:
    polynomial = common_polynomial(e for key in (*top, *bottom) for e in ring.sequences(key))
    rank, recurrence = polynomial.degree(), [-int(c) for c in polynomial.coeffs()[:-1]]
    rest, divisor = (
        {tuple(v for e in ring.sequences(key) for v in e.integers(rank)): c for key, c in terms.items()}
        for terms in (top, bottom)
    )
    fuel = ring.exponents.fuel
    try:
        return _by_exponents(ring, node, _long_division(ring, node, rest, divisor), recurrence)
    except TooMuchWork as error:
        ring.exponents.fuel = fuel * _SPARED
        raise Obstructed.by(error, Cause.LONG_QUOTIENT) from None


def _by_exponents(ring: Polynomials, node: Node, quotient: _Degrees, recurrence: list[int]) -> Terms:
    rank = len(recurrence)
    if recurrence == [1] and len(ring.variables) == 1:  # the exponents are constants
        ring.exponents.spend(node, FIT * len(quotient))
        return {degree: c for (degree,), c in quotient.items()}
    result: Terms = {}
    for degrees, c in quotient.items():
        with ring.exponents.arithmetic(node, rank, max(map(int.bit_length, degrees), default=0)):
            parts = (degrees[axis * rank :][:rank] for axis in range(len(ring.sequences(0))))
            result[exponent_key(*(CFinite.solution(recurrence, part) for part in parts))] = c
    return result


def _long_division(ring: Polynomials, node: Node, rest: _Degrees, divisor: _Degrees) -> _Degrees:
    """Divide from the lowest term up.

    In each variable, the quotient's lowest and highest degrees are those of the dividend less those of the divisor.
    """
    ends = [
        (min(ours) - min(theirs), max(ours) - max(theirs))
        for ours, theirs in zip(zip(*rest, strict=True), zip(*divisor, strict=True), strict=False)
    ]
    lowest, waiting, quotient = min(divisor), list(rest), {}
    heapify(waiting)
    if len(divisor) == 2 and all(c in (1, -1) for c in divisor.values()) and len(rest) > 1:
        if _has_remainder(rest, divisor):
            raise _remainder(ring, node)
        ring.exponents.require(node, _STEP * _least_steps(sorted(rest)[:2], sorted(divisor), ends))
    elif _has_remainder_modulo_a_prime(rest, divisor):
        raise _remainder(ring, node)
    while waiting:
        if not rest[place := heappop(waiting)]:
            continue
        degrees, (c, remainder) = tuple(map(sub, place, lowest)), divmod(rest[place], divisor[lowest])
        if remainder or not all(low <= d <= high for d, (low, high) in zip(degrees, ends, strict=True)):
            raise _remainder(ring, node)
        quotient[degrees] = c
        size = len(c) * (1 + coefficient_bits(c) // 500)
        ring.exponents.spend(node, sum(_STEP / 2 + size * len(d) for d in divisor.values()))
        for other, d in divisor.items():
            if (target := tuple(map(add, degrees, other))) not in rest:
                heappush(waiting, target)
            rest[target] = rest.get(target, 0) - c * d
    return quotient


def _remainder(ring: Polynomials, node: Node) -> Obstructed:
    return Obstructed.by(
        ring.source.error(node.position, "not a polynomial", "this division must leave no remainder"),
        Cause.REMAINDER,
    )


def _has_remainder(top: _Degrees, bottom: _Degrees) -> bool:
    """Return whether top / bottom leaves a remainder.

    The bottom must have two terms with the coefficients 1 or -1, so that modulo the bottom the quotient of its two
    monomials is 1 or -1.
    """
    low, high = sorted(bottom)
    step, sign = tuple(map(sub, high, low)), -bottom[low] * bottom[high]
    axis = next(j for j, d in enumerate(step) if d)

    def reduced(place: Place, c: Any) -> tuple[Place, Any]:
        times = place[axis] // step[axis]
        return tuple(e - times * d for e, d in zip(place, step, strict=True)), c * sign ** (times % 2)

    return bool(gather(reduced(*term) for term in top.items()))


def _has_remainder_modulo_a_prime(top: _Degrees, bottom: _Degrees) -> bool:
    """Look for a remainder by repeated squaring, if a long and sparse top has one variable and no parameter.

    The prime must not divide a denominator or the bottom's leading coefficient. An exact division then stays exact.
    """
    if (
        len(min(bottom)) != 1
        or not top
        or not all(c.is_constant() for c in (*top.values(), *bottom.values()))
    ):
        return False
    [low], [high], [first], [last] = min(bottom), max(bottom), min(top), max(top)
    if not 0 < len(top) * (high - low) * (last - first).bit_length() < min(last - first, _MOST_SQUARING):
        return False
    numbers = [{e: fmpq(c.leading_coefficient()) for (e,), c in side.items() if c} for side in (top, bottom)]
    if any(c.q % _PRIME == 0 for side in numbers for c in side.values()):
        return False
    ours, theirs = ({e: nmod(c, _PRIME) for e, c in side.items()} for side in numbers)
    x, modulus = (
        nmod_poly([0, 1], _PRIME),
        nmod_poly([theirs.get(e, 0) for e in range(low, high + 1)], _PRIME),
    )
    if modulus.degree() < high - low:
        return False
    remainder = sum((x.pow_mod(e - first, modulus) * c for e, c in ours.items()), nmod_poly([], _PRIME))
    return bool((remainder % modulus).degree() >= 0)


def _least_steps(top: Sequence[Place], bottom: Sequence[Place], ends: Sequence[tuple[int, int]]) -> int:
    """Return a lower bound on the steps of a division by two terms: the first term of the top moves on until it meets
    another, or passes the ends.
    """
    step, gap = (tuple(map(sub, pair[1], pair[0])) for pair in (bottom, top))
    first = tuple(map(sub, top[0], bottom[0]))
    rooms = [
        min(high - at, at - low) if not d else (high - at if d > 0 else at - low) // abs(d)
        for d, at, (low, high) in zip(step, first, ends, strict=True)
    ]
    if min(rooms) < 0:
        return 0
    axis = next(j for j, d in enumerate(step) if d)
    meeting = [] if any(gap[:axis]) else [gap[axis] // step[axis]]
    return int(min([*meeting, *(room for room, d in zip(rooms, step, strict=True) if d)]))
