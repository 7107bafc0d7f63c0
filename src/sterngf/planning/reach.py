"""How far the limits reach: the largest n whose estimate is within them.

>>> largest_within(lambda n: n**2 / 1000, 10**9, 600)
774
"""

from bisect import bisect_left
from collections.abc import Callable
from math import inf, isnan

from ..errors import LimitError
from ..model.numbers import brief
from ..resources import Resources
from ..runtime.limits import memory_cap

FAR = 10**15  # levels or entries; nothing beyond is reached by stepping
OVERRUN = 4  # times --max-seconds, that work may turn out to need once its estimate has passed


def affordable(estimate: Callable[[], float]) -> float:
    """Return the estimate, or infinity if it is beyond the range of floats."""
    try:
        seconds = float(estimate())
    except OverflowError:
        return inf
    return inf if isnan(seconds) else seconds


def largest_within(seconds: Callable[[int], float], below: int, budget: float) -> int:
    """Find the largest n < below whose cost is within the budget, or -1. Costs are taken to increase."""
    high = 1
    while high < min(below, FAR) and seconds(high) <= budget:
        high *= 2
    return bisect_left(range(min(high, below)), True, key=lambda n: seconds(n) > budget) - 1


def out_of_reach(seconds: Callable[[int], float], n: int, resources: Resources) -> LimitError:
    largest = largest_within(seconds, n, resources.max_seconds)
    reach = f"The largest n within reach is {largest}" if largest >= 0 else "No n is within reach"
    return LimitError(
        f"n = {brief(n)} is estimated to need more than {resources.max_seconds:g} seconds or "
        f"{memory_cap(resources) >> 20:,} MB. {reach}",
        lambda say: f"{say.max_seconds} and {say.memory} raise the limits",
    )
