"""Quotients that leave no remainder, such as (1 - x^(3*2^i))/(1 - x^(2^i)) = 1 + x^(2^i) + x^(2*2^i).

The division is that of polynomials in several variables. An exponent is known by its first few values, so each
of those serves as the degree in one variable.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import islice
from operator import add, sub
from typing import Any, NamedTuple, TypeAlias

from ..model.sequence import CFinite, common_polynomial
from ..model.sparse import gather
from ..model.tree import Place
from ..parsing.syntax.grammar import Node
from .obstacles import Cause, Obstructed
from .polynomials import Polynomials, Terms, coefficient_bits, exponent_key
from .sequences import FIT, Exponents, TooMuchWork

_LEVELS_FOR_A_CAUSE = 100  # without a proof, a look at these only chooses between two refusals

_STEP = 20  # the least work of one step of a division by two terms
_SPARED = 0.1  # of the work that was left, after a division is given up: a power series can do without it

_Degrees: TypeAlias = dict[tuple[int, ...], Any]


class _Fraction(NamedTuple):
    top: Terms
    bottom: Terms


class Quotients(Polynomials):
    def __init__(self, exponents: Exponents, variables: tuple[str, ...], parameters: tuple[str, ...]) -> None:
        super().__init__(exponents, variables, parameters)
        self.divisors: list[tuple[Node, Terms]] = []  # those that are more than a number times a power of x

    def polynomial(self, tree: Node) -> Terms:
        top, bottom = self.fraction(tree)
        quotient = self.divide(self.divisors[0][0], top, bottom) if self.divisors else top
        for node, divisor in self.divisors:
            self.require_nonzero(node, divisor)
        return quotient

    def fraction(self, node: Node) -> _Fraction:
        one: Terms = {0: self.one}
        if node.kind not in ("inverse", "negative", "sum", "product", "power") or not may_divide(node):
            return _Fraction(self.evaluate(node), one)
        top, bottom = self.fraction(node.children[0])
        if node.kind == "inverse":
            return self.reciprocal(node, top, bottom)
        if node.kind == "negative":
            return _Fraction({e: -c for e, c in top.items()}, bottom)
        if node.kind == "power":
            exponent = self.exponent(node)
            if exponent.is_constant() and exponent.first < 0:
                (top, bottom), exponent = self.reciprocal(node, top, bottom), -exponent
            return _Fraction(self.raised(node, top, exponent), self.raised(node, bottom, exponent))
        for child in node.children[1:]:
            other = self.fraction(child)
            if node.kind == "product":
                top = self.multiply(child, top, other.top)
            elif other.bottom == bottom:
                top = self.accumulate(child, top, other.top)
                continue
            else:
                crossed = self.multiply(child, top, other.bottom), self.multiply(child, other.top, bottom)
                top = self.accumulate(child, *crossed)
            bottom = self.multiply(child, bottom, other.bottom)
        return _Fraction(top, bottom)

    def reciprocal(self, node: Node, top: Terms, bottom: Terms) -> _Fraction:
        if len(top) < 2 and all(c.is_constant() for c in top.values()):
            return _Fraction(self.multiply(node, bottom, self.inverse(node, top)), {0: self.one})
        self.divisors.append((node, top))
        return _Fraction(bottom, top)

    def require_nonzero(self, node: Node, divisor: Terms) -> None:
        """At every level. Where its terms have different exponents, or coefficients that do not add up to 0, it is."""
        if sum(divisor.values()):
            return
        from ..sequences.eventually import Unproved
        from .divisors import apart_from

        exponents = list(map(self.sequences, divisor))
        try:
            levels, proved = apart_from(self.exponents, node, exponents), True
        except Unproved:
            levels, proved = _LEVELS_FOR_A_CAUSE, False
        self.exponents.spend(node, len(divisor) * min(levels, _LEVELS_FOR_A_CAUSE))
        places = zip(*(zip(*exponent, strict=True) for exponent in exponents), strict=True)
        for level, own in enumerate(islice(places, levels)):
            if not gather(zip(own, divisor.values(), strict=True)):
                index = self.exponents.start + level
                message = f"division by zero at {self.exponents.index} = {index}; start after it, or cancel the divisor"
                raise Obstructed(
                    str(self.source.error(node.position, message)), Cause.VANISHING_DIVISOR, level
                )
        if not proved:
            raise Obstructed("the divisor is not proved to be non-zero for every i", Cause.UNPROVED_DIVISOR)

    def divide(self, node: Node, top: Terms, bottom: Terms) -> Terms:
        polynomial = common_polynomial(e for key in (*top, *bottom) for e in self.sequences(key))
        rank, recurrence = polynomial.degree(), [-int(c) for c in polynomial.coeffs()[:-1]]
        rest, divisor = (
            {tuple(v for e in self.sequences(key) for v in e.integers(rank)): c for key, c in terms.items()}
            for terms in (top, bottom)
        )
        fuel = self.exponents.fuel
        try:
            return self.by_exponents(node, self.long_division(node, rest, divisor), recurrence)
        except TooMuchWork as error:
            self.exponents.fuel = fuel * _SPARED
            raise Obstructed(str(error), Cause.LONG_QUOTIENT) from None

    def by_exponents(self, node: Node, quotient: _Degrees, recurrence: list[int]) -> Terms:
        rank = len(recurrence)
        if recurrence == [1] and len(self.variables) == 1:  # the exponents are constants
            self.exponents.spend(node, FIT * len(quotient))
            return {degree: c for (degree,), c in quotient.items()}
        result: Terms = {}
        for degrees, c in quotient.items():
            with self.exponents.arithmetic(node, rank, max(map(int.bit_length, degrees), default=0)):
                parts = (degrees[axis * rank :][:rank] for axis in range(len(self.sequences(0))))
                result[exponent_key(*(CFinite.solution(recurrence, part) for part in parts))] = c
        return result

    def long_division(self, node: Node, rest: _Degrees, divisor: _Degrees) -> _Degrees:
        """From the lowest term up. In each variable, a quotient's degrees span what the other two leave."""
        ends = [
            (min(ours) - min(theirs), max(ours) - max(theirs))
            for ours, theirs in zip(zip(*rest, strict=True), zip(*divisor, strict=True), strict=False)
        ]
        lowest, waiting, quotient = min(divisor), list(rest), {}
        heapify(waiting)
        if len(divisor) == 2 and all(c in (1, -1) for c in divisor.values()) and len(rest) > 1:
            if _has_remainder(rest, divisor):
                raise self.remainder(node)
            self.exponents.require(node, _STEP * _least_steps(sorted(rest)[:2], sorted(divisor), ends))
        while waiting:
            if not rest[place := heappop(waiting)]:
                continue
            degrees, (c, remainder) = tuple(map(sub, place, lowest)), divmod(rest[place], divisor[lowest])
            if remainder or not all(low <= d <= high for d, (low, high) in zip(degrees, ends, strict=True)):
                raise self.remainder(node)
            quotient[degrees] = c
            size = len(c) * (1 + coefficient_bits(c) // 500)
            self.exponents.spend(node, sum(_STEP / 2 + size * len(d) for d in divisor.values()))
            for other, d in divisor.items():
                if (target := tuple(map(add, degrees, other))) not in rest:
                    heappush(waiting, target)
                rest[target] = rest.get(target, 0) - c * d
        return quotient

    def remainder(self, node: Node) -> Obstructed:
        message = "not a polynomial; this division must leave no remainder"
        return Obstructed(str(self.source.error(node.position, message)), Cause.REMAINDER)


def _has_remainder(top: _Degrees, bottom: _Degrees) -> bool:
    """The bottom has two terms with the coefficients 1 or -1. Modulo that, their quotient is 1 or -1."""
    low, high = sorted(bottom)
    step, sign = tuple(map(sub, high, low)), -bottom[low] * bottom[high]
    axis = next(j for j, d in enumerate(step) if d)

    def reduced(place: Place, c: Any) -> tuple[Place, Any]:
        times = place[axis] // step[axis]
        return tuple(e - times * d for e, d in zip(place, step, strict=True)), c * sign ** (times % 2)

    return bool(gather(reduced(*term) for term in top.items()))


def _least_steps(top: Sequence[Place], bottom: Sequence[Place], ends: Sequence[tuple[int, int]]) -> int:
    """Dividing by two terms, the first term of the top moves on until it meets another, or passes the ends."""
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


def may_divide(node: Node) -> bool:
    """Whether anything may be divided by, outside the exponents."""
    if node.kind == "power":
        base, exponent = node.children
        return may_divide(base) or (exponent.kind != "number" and base.kind not in ("number", "name"))
    return node.kind == "inverse" or (node.kind != "call" and any(map(may_divide, node.children)))
