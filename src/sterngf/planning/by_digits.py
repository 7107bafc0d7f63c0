"""What a power f^n costs if its entries matter only modulo a number: by the digits of n, or by the reduced row."""

from functools import partial
from math import log2

from ..errors import LimitError
from ..model.polynomial import Value
from ..model.product import Product, Regular
from ..model.question import Question
from ..resources import Resources
from ..rows.reduced import volume_of_power
from ..runtime.budget import Budget, Exhausted
from ..runtime.limits import memory_cap
from ..terms.indices import depends_on_place
from ..terms.modulo import Digits, by_reduced_rows, modulus_for_rows
from . import footprints
from .by_tally import ByRows
from .estimator import Estimator
from .pilot import LONG_PILOT_STEPS, Pilot
from .plan import Method, Plan, Request, TermsPlan, hopeless
from .reach import FAR
from .speeds import LEVEL, REDUCED_ENTRY, TUPLE_STEP

_MOST_TERMS = 10**7
_SAMPLE = 64  # terms, whose cost stands for that of a list
_SHARED = 4  # times less than that, since a list shares its higher digits
_STATE_BYTES = 3000
_UNKNOWN = 0.5  # the share of --max-seconds that is charged if the pilot does not end


class ByDigits(Estimator[Regular]):
    """The states are not known in advance. So the work is begun, and what it has found is kept."""

    def __init__(self, product: Regular, question: Question, resources: Resources) -> None:
        super().__init__(product, question.degree, resources)
        self.question = question
        self._methods: dict[int | None, Digits] = {}  # by the modulus of the terms

    def plan(self, request: Request) -> TermsPlan:
        first, last, modulus = request
        if modulus not in self._methods:
            self._methods[modulus] = Digits(self.product, self.question, modulus)
        digits, most = self._methods[modulus], self.resources.max_seconds
        largest = max(volume_of_power(powers.factor, min(last, powers.modulus)) for powers in digits.powers)
        if request.length > _MOST_TERMS or largest * footprints.SPARSE_ENTRY > memory_cap(self.resources):
            return hopeless(Method.DIGITS)
        sample, pilot = range(max(first, last + 1 - _SAMPLE), last + 1), Pilot(LONG_PILOT_STEPS)
        known = pilot.attempt(partial(digits.terms, sample))
        if known is None:
            known, seconds = [], max(most * _UNKNOWN, largest * REDUCED_ENTRY)
        else:
            seconds = pilot.spent * TUPLE_STEP * max(1, request.length / len(sample) / _SHARED)

        def run() -> list[Value]:
            states = min(self.resources.limit, memory_cap(self.resources) // _STATE_BYTES)
            budget = Budget(most / TUPLE_STEP, max(states, largest))
            try:
                return digits.terms(range(first, last + 1 - len(known)), budget) + known
            except Exhausted:
                raise LimitError(
                    "the digits of n lead to too many states",
                    lambda say: (
                        f"raise {say.limit}, {say.memory} or {say.max_seconds}, or take a smaller modulus"
                    ),
                ) from None

        moduli = ", ".join(str(powers.modulus) for powers in digits.powers)
        return Plan(Method.DIGITS, f"modulo {moduli}", seconds, run)


class ByReducedRows(Estimator[Regular]):
    """This expands a power modulo a number where that is allowed and quicker, and otherwise as `exact` does."""

    def __init__(self, product: Regular, exact: Estimator[Product], question: Question) -> None:
        super().__init__(product, exact.degree, exact.resources)
        self.exact, self.question = exact, question

    def plan(self, request: Request) -> TermsPlan:
        first, last, _ = request
        if not (modulus := modulus_for_rows(self.product, self.question, request.modulus)):
            return self.exact.plan(request)
        rows, product = ByRows(self.product, self.question, self.resources), self.product
        volume = min(FAR, volume_of_power(product.factor(0)[0], last) * len(product.prefactor.terms))
        each = REDUCED_ENTRY * (1 + log2(modulus) / 64)
        if not self.question.is_in_single_entries(product.dimension):
            by_place = depends_on_place(self.question.parts)
            each += rows.place_seconds if by_place else REDUCED_ENTRY
        seconds = (volume * each + 100 * LEVEL) * min(FAR, request.length + 1) / 2
        run = partial(by_reduced_rows, rows.tallier, product, range(first, last + 1), modulus)
        reduced = Plan(
            Method.EXPANSION,
            f"rows modulo {modulus}",
            self.within_memory(seconds, volume * footprints.SPARSE_ENTRY),
            run,
        )
        if reduced.seconds < 0.1:
            return reduced
        return min(reduced, self.exact.plan(request), key=lambda plan: plan.seconds)
