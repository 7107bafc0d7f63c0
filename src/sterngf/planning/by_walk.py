"""What the concrete offsets of any question cost. It is extrapolated from the start of the walk itself."""

from functools import partial
from math import gcd, log2

from ..model.polynomial import Value
from ..model.product import Factor, Infinite, WithFactors, regular_factors
from ..model.question import Question
from ..model.tree import Quantity, as_value
from ..resources import Resources
from ..runtime.budget import Budget
from ..sequences.pisot import classify
from ..systems.build import exponents_polynomial
from ..terms.walk import MOST_FACTORS, Walk
from .estimator import Estimator
from .magnitudes import has_many_factors, slowdown
from .pilot import LONG_PILOT_STEPS, Pilot
from .plan import Method, Plan, Request, TermsPlan, hopeless
from .sizes import RowSizes
from .speeds import LEVEL, TUPLE_STEP

_MOST_TERMS = 10**6
_PILOT_STEPS, _FEW_FACTORS = 80_000, 50
_SETTING_UP = 400 * LEVEL  # seconds, for one n
_OVERRUN = 2  # times --max-seconds, after which a run is given up


class ByWalk(Estimator[WithFactors]):
    def __init__(self, product: WithFactors, question: Question, resources: Resources) -> None:
        super().__init__(product, question.degree, resources)
        self.walk, regular = Walk(product, question, resources), regular_factors(product)
        self.sizes = None if isinstance(product, Infinite) else RowSizes(product, resources)
        is_pisot = regular is not None and classify(exponents_polynomial(regular)).finite
        self.stays_bounded = is_pisot and not self.walk.finds_largest
        self.grows_slowly = product.dimension == 1 and has_many_factors(product)
        self.known_terms: dict[int, Quantity] = {}  # from the pilots that came to an end
        self.known_steps: dict[int, float] = {}

    def plan(self, request: Request) -> TermsPlan:
        first, last, _ = request
        is_readable = self.sizes is None or (last <= MOST_FACTORS and self.sizes.can_read(last))
        if request.length > _MOST_TERMS or not is_readable or (factors := self.walk.factors(last)) is None:
            return hopeless(Method.OFFSETS)
        step = TUPLE_STEP * self.weight(len(factors)) * self._slowdown(factors)
        each = self._steps(last, factors) * step + _SETTING_UP
        earlier = (last - first) * (1 if self.product.infinite else 1 / 2)  # a lower row has fewer factors

        def run() -> list[Value]:
            budget = Budget(_OVERRUN * self.resources.max_seconds / TUPLE_STEP)
            return list(map(as_value, self.walk.terms(first, last, budget, self.known_terms)))

        return Plan(Method.OFFSETS, f"{len(factors)} factors", each * (1 + earlier), run)

    def _slowdown(self, factors: list[Factor]) -> float:
        """Estimate how many times slower long numbers make a step, once these factors have been multiplied."""
        norms = (sum(map(self.product.ring.norm, factor.terms.values())) for factor in factors)
        bits = [self.degree * log2(max(1, norm)) for norm in norms]
        return slowdown(sum(bits), max(bits))

    def _steps(self, n: int, factors: list[Factor]) -> float:
        if self.grows_slowly and len(factors) > _FEW_FACTORS:
            exponents = [e for factor in factors for (e,) in factor.terms]
            places = max(exponents) // (gcd(*exponents) or 1)
            if places <= len(exponents) ** 2:  # their sums then fill the range, which a pilot does not show
                return len(exponents) * places
        if n not in self.known_steps:
            # The candidates for a largest entry multiply for long before they level off.
            steps = LONG_PILOT_STEPS if self.walk.finds_largest else _PILOT_STEPS
            pilot = Pilot(steps / self.weight(len(factors)) / self._slowdown(factors[-_FEW_FACTORS:]))
            if (term := pilot.attempt(partial(self.walk.term, n, factors))) is None:
                return pilot.steps_to_the_end(0 if self.stays_bounded else None)
            self.known_terms[n], self.known_steps[n] = term, pilot.spent
        return self.known_steps[n]
