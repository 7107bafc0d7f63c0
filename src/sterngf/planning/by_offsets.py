"""What the concrete offsets of a window cost. It is extrapolated from the counted work of small rows, the *pilots*."""

from functools import partial
from math import inf, log2
from typing import NamedTuple

from ..model.product import Regular
from ..model.ring import Scalar
from ..model.sequence import common_polynomial
from ..model.window import Window
from ..resources import Resources
from ..runtime.budget import Budget
from ..runtime.limits import memory_cap
from ..sequences.pisot import classify
from ..terms.offsets import full_sum, full_sums, written_out
from . import footprints
from .estimator import WindowEstimator
from .magnitudes import slowdown
from .pilot import Pilot, Sample, growth
from .plan import Method, Plan, Request, hopeless
from .reach import OVERRUN
from .speeds import TUPLE_STEP

_MOST_LEVELS = 200_000
_PILOT_STEPS = 250_000  # for one pilot
_LAST_PILOT_SHARE = 1 / 3  # of those; after a pilot that takes more, the next would not fit
_PILOT_SPACING = 1.25  # each row's number over the one before
_LEAST_PILOTS = 3  # to extrapolate from
_SAMPLES = 16  # levels, at which the cost of many terms is estimated


class _Work(NamedTuple):
    """This is the work for the one term u(n)."""

    n: int
    steps: float
    peak: float  # tuples held at once


class WindowByOffsets(WindowEstimator):
    def __init__(self, product: Regular, window: Window, resources: Resources) -> None:
        super().__init__(product, window, resources)
        self.pilots: list[_Work] = []
        self.has_all_pilots = False
        polynomial = common_polynomial(product.differences)
        verdict = classify(polynomial)
        # Roots on the circle leave each offset polynomially many choices; a second one outside, exponentially many.
        freedom = verdict.on_circle * (verdict.on_circle + 1) // 2
        self.degree_in_n = inf if verdict.outside > 1 and window.r > 1 else 1 + (window.r - 1) * freedom
        self.exponent_bits = polynomial.height_bits() if verdict.outside else 0  # gained at each level

    def plan_full_sums(self, request: Request) -> Plan[list[Scalar]]:
        first, last, _ = request
        if last > _MOST_LEVELS:
            return hopeless(Method.OFFSETS)
        self._run_pilots(last)
        samples = range(last, first - 1, -(1 + (last - first) // _SAMPLES))
        steps = sum(self._work(n).steps for n in samples) * request.length / len(samples)
        step_seconds, tuple_bytes = TUPLE_STEP * self._slowdown(last), self._tuple_bytes(last)
        term_bytes = footprints.FACTOR_TERM + last * self.exponent_bits * footprints.BIT
        memory = last * len(self.product.terms) * term_bytes + self._work(last).peak * tuple_bytes

        def run() -> list[Scalar]:
            most_steps = OVERRUN * self.resources.max_seconds / step_seconds
            budget = Budget(most_steps, memory_cap(self.resources) / tuple_bytes)
            return full_sums(self.product, self.window, first, last, budget, self.resources)

        return Plan(Method.OFFSETS, "tuples of shifts", self.within_memory(steps * step_seconds, memory), run)

    def _run_pilots(self, last: int) -> None:
        while not self.has_all_pilots and (not self.pilots or self.pilots[-1].n < last):
            n = int(self.pilots[-1].n * _PILOT_SPACING) + 1 if self.pilots else 0
            pilot = Pilot(_PILOT_STEPS / self._slowdown(n))
            if pilot.attempt(partial(full_sum, written_out(self.product, n), self.window)) is None:
                self.has_all_pilots = True
                return
            self.pilots.append(_Work(n, pilot.spent + 1, pilot.peak))
            self.has_all_pilots = pilot.spent >= pilot.most_steps * _LAST_PILOT_SHARE or n > _MOST_LEVELS

    def _work(self, n: int) -> _Work:
        if pilot := next((pilot for pilot in self.pilots if pilot.n >= n), None):
            return pilot
        if len(self.pilots) < _LEAST_PILOTS:
            # Even the lowest levels are too much work, so it is bounded by all choices of terms.
            in_one_copy = (len(self.product.terms) + 1.0) ** (n + 1) * max(
                1, len(self.product.prefactor.terms)
            )
            choices = in_one_copy**self.window.r
            return _Work(n, steps=choices, peak=choices)
        before, latest = self.pilots[-2:]
        scale = growth(Sample(before.n, before.steps), Sample(latest.n, latest.steps), n, self.degree_in_n)
        return _Work(n, latest.steps * scale, latest.peak * scale * latest.n / n)

    def _slowdown(self, n: int) -> float:
        """A weight has half its final bits, on average."""
        return self.weight(n) * slowdown(
            self.bits(n) / 2 + n * self.exponent_bits, 2 * log2(self.product.norm)
        )

    def _tuple_bytes(self, n: int) -> float:
        """Two levels are held at once."""
        shifts = self.window.r * (footprints.SHIFT + n * self.exponent_bits * footprints.BIT)
        return 2 * (footprints.TUPLE + shifts + self.weight(n) * self.bits(n) * footprints.BIT)
