"""The full sum of a window by the recursion of `systems.concrete`, one n at a time, for any exponents.

>>> full_sum([{0: 1, 1: 1, 2: 1}, {0: 1, 2: 1, 4: 1}], Window((2,)), Budget())
13
"""

from collections.abc import Callable
from itertools import accumulate, islice

from ..errors import LimitError
from ..model.product import Regular
from ..model.ring import Scalar
from ..model.sparse import Sparse, multiply, span
from ..model.window import Window
from ..resources import Resources
from ..runtime.budget import Budget, Exhausted
from ..runtime.limits import memory_error
from ..runtime.reporting import report
from ..systems.concrete import Shifts, move_one, moves_of
from ..wording import Message

OVER_BUDGET = Message(
    "the offsets grew far beyond their estimate", lambda say: f"lower n, or raise {say.max_seconds}"
)

# In the steps of a budget
_LEVEL_STEPS = 20  # taking up the next factor
_DISTANCE_STEPS = 0.4  # moving the one distance between two copies
_TUPLE_STEPS, _SHIFT_STEPS = (
    1.5,
    0.05,
)  # moving a shift in a tuple, and more for each shift that the tuple has


def written_out(product: Regular, n: int) -> list[Sparse]:
    return [product.sparse_prefactor, *islice(product.shifted_factors(), n)]


def full_sums(
    product: Regular, window: Window, first: int, last: int, budget: Budget, resources: Resources
) -> list[Scalar]:
    def show(fraction: float) -> None:
        if first == last:
            report(resources, "offsets", fraction)

    factors, sums = written_out(product, last), []
    try:
        for n in range(first, last + 1):
            sums.append(full_sum(factors[: n + 1], window, budget, show))
            report(resources, "offsets", ((n + 1) / (last + 1)) ** 3)
    except Exhausted:
        if budget.peak > budget.most_held:
            raise memory_error(resources, "the offsets") from None
        raise LimitError(*OVER_BUDGET) from None
    return sums


def full_sum(
    factors: list[Sparse], window: Window, budget: Budget, show: Callable[[float], object] = lambda _: None
) -> Scalar:
    """The widest factors go first. Two copies need only their distance, and not a tuple."""
    if not all(factors):
        return 0
    factors = sorted(factors, key=span)
    remaining = list(accumulate(map(span, factors), initial=0))
    shifts = tuple(shift - window.width for shift, power in window.powers for _ in range(power))
    states: dict[Shifts, Scalar] = {shifts: 1}
    distances: Sparse = {window.width: 1}
    for level in reversed(range(len(factors))):
        show(1 - level / len(factors))
        if window.r == 2:
            distances = _moved_distances(distances, factors[level], remaining[level], budget)
        else:
            states = _moved_tuples(states, factors[level], remaining[level], budget)
    return distances.get(0, 0) if window.r == 2 else states.get((0,) * window.r, 0)


def _moved_distances(distances: Sparse, factor: Sparse, reach: int, budget: Budget) -> Sparse:
    budget.spend(_LEVEL_STEPS + len(factor) ** 2)
    moves = multiply(factor, {-e: c for e, c in factor.items()})
    budget.spend(_DISTANCE_STEPS * len(distances) * len(moves))
    result: Sparse = {}
    for move, c in moves.items():
        for distance, weight in distances.items():
            if (target := abs(distance + move)) <= reach:
                result[target] = result.get(target, 0) + weight * c
        budget.spend(0, len(result))
    return result


def _moved_tuples(
    states: dict[Shifts, Scalar], factor: Sparse, reach: int, budget: Budget
) -> dict[Shifts, Scalar]:
    moves, copies = moves_of(factor), len(next(iter(states), ()))
    steps = len(moves) * (_TUPLE_STEPS + copies * _SHIFT_STEPS)
    for moved in range(copies):
        result: dict[Shifts, Scalar] = {}
        for state, weight in states.items():
            budget.spend(steps, len(result))
            for key, c in move_one(state, moved, moves, reach):
                result[key] = result.get(key, 0) + weight * c
        states = result
    return states
