"""Concrete offsets: one term at a time by the recursion of automaton/concrete.py, for any exponents."""

from itertools import accumulate, islice
from math import inf, log

from ..errors import LimitError
from ..model.product import Product
from ..model.ring import Scalar
from ..model.sequence import common_polynomial
from ..model.sparse import Sparse, multiply, span
from ..model.window import Window
from ..resources import Resources
from ..runtime.limits import memory_cap, memory_error
from ..runtime.reporting import report
from ..sequences.pisot import classify
from ..speeds import TUPLE_STEP
from ..systems.concrete import Exhausted, Shifts, move_one, moves_of
from .method import FullSums

_PILOT_STEPS = 250_000
_MAX_LEVEL = 200_000


class _Descent:
    """One term. `steps` counts the work, and may not pass `allowed`; `peak` is the most tuples held."""

    def __init__(self, allowed: float, most_held: float) -> None:
        self.allowed, self.most_held = allowed, most_held
        self.steps = 0.0
        self.peak = 1

    def spend(self, steps: float, held: int) -> None:
        self.steps += steps
        self.peak = max(self.peak, held)
        if self.steps > self.allowed or self.peak > self.most_held:
            raise Exhausted

    def run(self, factors: list[Sparse], window: Window, resources: Resources | None) -> Scalar:
        factors = sorted(factors, key=span)
        remaining = list(accumulate(map(span, factors), initial=0))
        shifts = tuple(shift - window.width for shift, power in window.powers for _ in range(power))
        states: dict[Shifts, Scalar] = {shifts: 1}
        distances: Sparse = {window.width: 1}
        for level in reversed(range(len(factors))):
            if resources:
                report(resources, "offsets", 1 - level / len(factors))
            if not factors[level]:
                return 0
            if window.r == 2:
                distances = self.step_pair(distances, factors[level], remaining[level])
            else:
                states = self.step(states, factors[level], remaining[level])
        return distances.get(0, 0) if window.r == 2 else states.get((0,) * window.r, 0)

    def step_pair(self, distances: Sparse, factor: Sparse, reach: int) -> Sparse:
        self.spend(20 + len(factor) ** 2, 0)
        moves = multiply(factor, {-e: c for e, c in factor.items()})
        self.spend(0.4 * len(distances) * len(moves), 0)
        result: Sparse = {}
        for move, c in moves.items():
            for distance, weight in distances.items():
                if (target := abs(distance + move)) <= reach:
                    result[target] = result.get(target, 0) + weight * c
            self.spend(0, len(result))
        return result

    def step(self, states: dict[Shifts, Scalar], factor: Sparse, reach: int) -> dict[Shifts, Scalar]:
        moves = moves_of(factor)
        for moved in range(len(next(iter(states), ()))):
            result: dict[Shifts, Scalar] = {}
            for state, weight in states.items():
                self.spend(len(moves) * (1.5 + len(state) / 20), len(result))
                for key, c in move_one(state, moved, moves, reach):
                    result[key] = result.get(key, 0) + weight * c
            states = result
        return states


class Offsets(FullSums):
    """Its cost is extrapolated from the counted work of small cases."""

    def __init__(self, product: Product, window: Window, resources: Resources) -> None:
        super().__init__(product, window, resources)
        self.pilots: list[tuple[int, float, int]] = []  # n, steps, peak
        self.piloting = True
        polynomial = common_polynomial(product.differences)
        verdict = classify(polynomial)
        # Roots on the circle leave each offset polynomially many choices; a second one outside, exponentially many.
        freedom = verdict.on_circle * (verdict.on_circle + 1) // 2
        self.order = inf if verdict.outside > 1 and window.r > 1 else 1 + (window.r - 1) * freedom
        self.exponent_bits = polynomial.height_bits() if verdict.outside else 0

    def _factors(self, n: int) -> list[Sparse]:
        return [self.product.sparse_prefactor, *islice(self.product.shifted_factors(), n)]

    def _pilot(self, last: int) -> None:
        while self.piloting and (not self.pilots or self.pilots[-1][0] < last):
            n = self.pilots[-1][0] * 5 // 4 + 1 if self.pilots else 0
            descent = _Descent(_PILOT_STEPS / self.weight(n) / self._slowdown(n), inf)
            try:
                descent.run(self._factors(n), self.window, None)
                self.pilots.append((n, descent.steps + 1, descent.peak))
                self.piloting = descent.steps < descent.allowed / 3
            except Exhausted:
                self.piloting = False

    def _extrapolate(self, n: int) -> tuple[float, float]:
        """Steps and peak for one term."""
        for level, steps, peak in self.pilots:
            if level >= n:
                return steps, peak
        if len(self.pilots) < 3:  # too much work even at the lowest levels: bound it by all choices
            choices = min(300, (n + 1) * self.window.r * log(len(self.product.exponents) + 1))
            work = 2.72**choices * min(len(self.product.sparse_prefactor) ** self.window.r, 10**100)
            return work, work
        (before, less, _), (level, steps, peak) = self.pilots[-2:]
        growth = max(0.0, log(steps / less))
        if self.order == inf:
            exponent = growth / (level - before) * (n - level)
        else:
            slope = max(1.0, growth / log(level / before))
            near = min(n, 2 * level)
            exponent = slope * log(near / level) + self.order * log(n / near)
        scale = 2.72 ** min(exponent, 300)
        return steps * scale, peak * scale * level / n

    def _slowdown(self, n: int) -> float:
        return 1 + (self.bits(n) / 2 + n * self.exponent_bits) / 4000

    def _held_bytes(self, n: int) -> float:
        return 2 * (
            150 + self.window.r * (40 + n * self.exponent_bits / 8) + self.weight(n) * self.bits(n) / 8
        )

    def seconds(self, first: int, last: int) -> float:
        if last > _MAX_LEVEL:
            return inf
        self._pilot(last)
        steps, peak = self._extrapolate(last)
        samples = range(last, first - 1, -(1 + (last - first) // 16))
        steps = sum(self._extrapolate(n)[0] for n in samples) * (last - first + 1) / len(samples)
        factors = last * len(self.product.exponents) * (100 + last * self.exponent_bits / 8)
        seconds = steps * TUPLE_STEP * self._slowdown(last) * self.weight(last)
        return self.within_memory(seconds, factors + peak * self._held_bytes(last))

    def run(self, first: int, last: int) -> list[Scalar]:
        allowed = 4 * self.resources.max_seconds / (TUPLE_STEP * self._slowdown(last) * self.weight(last))
        descent = _Descent(allowed, memory_cap(self.resources) / self._held_bytes(last))
        factors, terms = self._factors(last), []
        try:
            for n in range(first, last + 1):
                terms.append(
                    descent.run(factors[: n + 1], self.window, self.resources if first == last else None)
                )
                report(self.resources, "offsets", ((n + 1) / (last + 1)) ** 3)
        except Exhausted:
            if descent.peak > descent.most_held:
                raise memory_error(self.resources, "the offsets") from None
            raise LimitError(
                "the offsets grew far beyond their estimate; lower n, or raise --max-seconds"
            ) from None
        return terms
