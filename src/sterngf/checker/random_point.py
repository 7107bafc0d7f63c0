"""The value of a generating function at a random point, modulo a fresh prime.

Two different rational functions agree at no more points than their degrees add up to, unless the prime divides their
whole difference. So one value speaks for all coefficients.

>>> point = Point()
>>> point.of_system({0: 1}, [{0: 3, 1: 4}, {0: 1, 1: 2}], [1, 0]) == point.of_quotient([1, -2], [1, -5, 2])
True
"""

from collections.abc import Mapping, Sequence
from heapq import heapify, heappop, heappush
from secrets import randbelow, randbits

from flint import fmpz, nmod_mat

from .trees import Beyond, Exact, reduced

_MOST_DENSE = 4500  # states, whose equations are solved as one matrix
_DENSE_PER_SPARSE = 1500  # operations of that, in the time of one on a dictionary


def fresh_prime(bits: int) -> int:
    return next(p for p in iter(lambda: 1 << bits - 1 | randbits(bits - 1), 0) if fmpz(p).is_prime())


class Point:
    def __init__(self) -> None:
        self.prime = fresh_prime(57)
        self.x = randbelow(self.prime)

    def _residue(self, value: Exact) -> int:
        return int(reduced(value, self.prime))

    def _inverse(self, value: int) -> int:
        if not value % self.prime:
            raise Beyond("the random point is a pole")
        return pow(value, -1, self.prime)

    def of_polynomial(self, coefficients: Sequence[Exact]) -> int:
        value = 0
        for c in reversed(coefficients):
            value = (value * self.x + self._residue(c)) % self.prime
        return value

    def of_quotient(self, numerator: Sequence[Exact], denominator: Sequence[Exact]) -> int:
        return self.of_polynomial(numerator) * self._inverse(self.of_polynomial(denominator)) % self.prime

    def of_system(
        self, output: Mapping[int, Exact], matrix: Sequence[Mapping[int, Exact]], start: Sequence[Exact]
    ) -> int:
        """Return output . y, where y = start + x * matrix * y."""
        one = len(matrix)  # the number of a state that stands for 1, and of the equation for the output
        lines = {one: {j: self._residue(c) for j, c in output.items()}}
        for row, (line, value) in enumerate(zip(matrix, start, strict=True)):
            lines[row] = {j: self._residue(c) * self.x for j, c in line.items()} | {one: self._residue(value)}
        self._eliminate(lines, one)
        result = lines.pop(one)
        if len(lines) > _MOST_DENSE:
            raise Beyond("its system is too large")
        place = {state: j for j, state in enumerate(lines)}
        left, right = nmod_mat(len(lines), len(lines), self.prime), nmod_mat(len(lines), 1, self.prime)
        for state, line in lines.items():
            right[place[state], 0], left[place[state], place[state]] = line.pop(one), 1 - line.pop(state, 0)
            for other, c in line.items():
                left[place[state], place[other]] = -c
        try:
            y = left.solve(right) if lines else right
        except ZeroDivisionError:
            raise Beyond("the random point is a pole") from None
        return (
            sum(c * (1 if state == one else int(y[place[state], 0])) for state, c in result.items())
            % self.prime
        )

    def _eliminate(self, lines: dict[int, dict[int, int]], one: int) -> None:
        """Put a state's equation for it everywhere, as long as that is cheaper than leaving it to the matrix."""
        users: dict[int, set[int]] = {state: set() for state in lines}
        for state, line in lines.items():
            for other in line:
                users[other].add(state)

        def cost(state: int) -> int:
            return len(users[state]) * len(lines[state])

        waiting = [(cost(state), state) for state in range(one)]
        heapify(waiting)
        while waiting and waiting[0][0] * _DENSE_PER_SPARSE < min(len(lines), _MOST_DENSE) ** 2:
            known, state = heappop(waiting)
            if cost(state) > known:
                heappush(waiting, (cost(state), state))
                continue
            line = lines.pop(state)
            inverse = self._inverse(1 - line.pop(state, 0))
            above = users.pop(state) - {state}
            for user in above:
                changed = lines[user]
                c = changed.pop(state) * inverse % self.prime
                for other, d in line.items():
                    changed[other] = (changed.get(other, 0) + c * d) % self.prime
            for other in line:
                users[other].discard(state)
                users[other] |= above
