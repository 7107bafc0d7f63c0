"""Some methods do not know their states in advance. A *pilot* tries such a method under a small, counted budget.

If the work ends within the budget, its cost is known, and so is its result:

>>> from sterngf.model.window import Window
>>> from sterngf.terms.offsets import full_sum
>>> stern = [{0: 1, 1: 1, 2: 1}, {0: 1, 2: 1, 4: 1}]
>>> Pilot(100).attempt(lambda budget: full_sum(stern, Window((2,)), budget))
13
>>> print(Pilot(10).attempt(lambda budget: full_sum(stern, Window((2,)), budget)))
None

Otherwise the cost is extrapolated from two levels that were reached. Say that level 5 took 100 steps and level 10 took
400. Level 40 then takes 16 times more than level 10 if the growth is quadratic, and 4096 times if it is exponential:

>>> before, latest = Sample(5, 100), Sample(10, 400)
>>> round(growth(before, latest, 40, degree=2)), round(growth(before, latest, 40, degree=inf))
(16, 4096)
"""

from collections.abc import Callable
from math import exp, inf, log
from typing import NamedTuple, TypeVar

from ..runtime.budget import Budget, Exhausted

_Result = TypeVar("_Result")

LONG_PILOT_STEPS = 400_000  # for a method whose cost shows late, or not before its end
_SAMPLES = 8  # levels, at which the rest of an attempt is estimated
_FLAT_SLOPE, _STEEP_SLOPE = 0.4, 2.3  # of the logarithm of the steps, against that of the level


class Pilot(Budget):
    """A pilot is a budget for one attempt. It remembers each call, so that the rest of the work can be foreseen."""

    def __init__(self, most_steps: float) -> None:
        super().__init__(most_steps)
        self.calls: list[float] = []

    def spend(self, steps: float, held: int = 0) -> None:
        self.calls.append(steps)
        Budget.spend(self, steps, held)

    def attempt(self, work: Callable[[Budget], _Result]) -> _Result | None:
        """Return the result of the work, or None if it passes the budget."""
        try:
            return work(self)
        except Exhausted:
            return None

    def steps_to_the_end(self, degree: float | None) -> float:
        """Foresee all the steps of a failed attempt that spends once at each level. `degree` is as for `growth`."""
        done = len(self.calls)
        levels = max(done, self.expected_calls)
        recently = done * 3 / 4
        before, latest = (
            Sample(recently, max(self.calls[: max(1, round(recently))])),
            Sample(done, self.calls[-1]),
        )
        later = (done + (levels - done) * (j + 1 / 2) / _SAMPLES for j in range(_SAMPLES))
        mean_growth = sum(growth(before, latest, level, degree) for level in later) / _SAMPLES
        return self.spent + (levels - done) * latest.steps * mean_growth


class Sample(NamedTuple):
    level: float
    steps: float


def growth(before: Sample, latest: Sample, level: float, degree: float | None) -> float:
    """Estimate how many times more steps a later level takes than the latest sample.

    In the long run the steps grow like level^degree, or exponentially if the degree is infinite. Low levels may not
    show that degree yet, so up to twice the latest level the samples' slope is followed. If the degree is not known,
    that slope is taken for it, and a steep one for exponential growth. Beyond the range of floats this raises
    OverflowError, which the planner takes for out of reach.
    """
    log_ratio = max(0.0, log(latest.steps / before.steps))
    slope = log_ratio / log(latest.level / before.level)
    if degree is None:
        degree = 0 if slope < _FLAT_SLOPE else slope if slope < _STEEP_SLOPE else inf
    if degree == inf:
        return exp(log_ratio / (latest.level - before.level) * (level - latest.level))
    near = min(level, 2 * latest.level)
    return exp(max(min(1.0, degree), slope) * log(near / latest.level) + degree * log(level / near))
