"""Terms of a product over another range, or with n inside. Each row is a row of a product over the plain range, so the
planner for that product does the work."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from math import inf

from ..errors import LimitError, SterngfError, Undefined, in_row
from ..model.polynomial import Value
from ..model.product import Length, Ranged, is_fixed
from ..model.question import Question
from ..resources import Resources
from ..runtime.reporting import report
from ..systems.ranges import at_one_n, over_plain_range
from .by_division import dividing_seconds, quotient_row
from .plan import Method, Plan, Request, TermsPlan, hopeless
from .planner import ALL, Planner
from .reach import FAR
from .speeds import LEVEL

_SETTING_UP = 500 * LEVEL  # seconds, to read and to plan one row
_QUICK = 1.0  # seconds; a plan that takes no longer is not improved on


class RangePlanner(Planner):
    def __init__(self, product: Ranged, question: Question, resources: Resources) -> None:
        super().__init__(product, question, resources)
        self.ranged = product
        self._errors: dict[int, SterngfError] = {}  # why the row of this n has no plan

    @cached_property
    def _common(self) -> tuple[Planner, Length] | None:
        """One planner serves all rows at once, if they are rows of one product over the plain range."""
        try:
            product, question, length = over_plain_range(self.ranged, self.question)
        except SterngfError:
            return None
        return Planner(product, question, self.resources), length

    @property
    def has_system(self) -> bool:
        return bool(self._common and self._common[0].has_system)

    def cheapest(self, request: Request, methods: Sequence[Method] = ALL, enough: float = 0) -> TermsPlan:
        first, last, _ = request
        if is_fixed(self.ranged) and not self.question.has_n and first < last <= FAR:
            once = self.cheapest(request._replace(last=first), methods, enough)
            return replace(once, run=lambda: once.run() * request.length)
        if first < last or (self.ranged.length.step and not self.question.has_n):
            together = self._together(request, methods, enough)
            if together.seconds <= min(request.length * _SETTING_UP, self.resources.max_seconds):
                return together
            if first == last and together.seconds < inf:
                return together
            return min(together, self._row_by_row(request, methods, enough), key=lambda plan: plan.seconds)
        alone = self._row_by_row(request, methods, enough)
        if alone.seconds <= max(_QUICK, enough):
            return alone
        return min(alone, self._together(request, methods, enough), key=lambda plan: plan.seconds)

    def refusal(self, request: Request, methods: Sequence[Method]) -> SterngfError | None:
        return self._errors.get(request.last)

    def _together(self, request: Request, methods: Sequence[Method], enough: float) -> TermsPlan:
        if self._common is None:
            return hopeless(methods[0])
        planner, length = self._common
        first, last, modulus = request
        lowest = length.at(last) if first == last else 0
        plan = planner.cheapest(Request(lowest, length.at(last), modulus), methods, enough)

        def term(values: list[Value], n: int) -> Value:
            if (
                self.question.has_n and length.step * n + length.extra < 0
            ):  # such rows share level 0, but not n
                return self._one_row(n, modulus, methods, 0).run()[0]
            return values[length.at(n) - lowest]

        def run() -> list[Value]:
            try:
                values = plan.run()
            except Undefined:  # perhaps only at a level that is no row
                return self._row_by_row(request, methods, 0).run()
            return [term(values, n) for n in range(first, last + 1)]

        return replace(plan, run=run)

    def _row_by_row(self, request: Request, methods: Sequence[Method], enough: float) -> TermsPlan:
        """The last row is taken for the dearest, or the first if the range shrinks."""
        first, last, modulus = request
        dearest = first if self.ranged.length.step < 0 else last
        try:
            plan = self._one_row(dearest, modulus, methods, enough)
        except SterngfError as error:
            self._errors[last] = error
            plan = hopeless(methods[0])

        def term(n: int) -> Value:
            report(self.resources, "row by row", (n - first) / request.length)
            row_plan = plan if n == dearest else self._one_row(n, modulus, methods, 0)
            if row_plan.seconds > self.resources.max_seconds:
                raise self._errors.get(n) or LimitError(
                    f"row {n} is out of reach", lambda say: f"raise {say.max_seconds} or {say.memory}"
                )
            return row_plan.run()[0]

        count = min(FAR, request.length)
        seconds = plan.seconds * (count + 1) / 2 + count * _SETTING_UP
        return replace(plan, seconds=seconds, run=lambda: list(map(term, range(first, last + 1))))

    def _one_row(self, n: int, modulus: int | None, methods: Sequence[Method], enough: float) -> TermsPlan:
        """Plan u(n). Raise the error for a row that does not exist, or that no method takes."""
        ranged, resources = self.ranged, self.resources
        seconds, question = dividing_seconds(ranged, n, resources), at_one_n(self.question, n)

        def numbered(terms: Callable[[], list[Value]]) -> list[Value]:
            try:
                return terms()
            except Undefined as error:
                raise in_row(error, n) from None

        def by_dividing() -> list[Value]:
            planner = Planner(quotient_row(ranged, n, resources), question, resources)
            return numbered(partial(planner.terms, Request(0, 0, modulus), methods))

        if seconds is not None:
            return Plan(Method.EXPANSION, "one quotient", seconds, by_dividing)
        row = ranged.at_row(n)
        planner, request = Planner(row.product, question, resources), Request(row.level, row.level, modulus)
        # A system would serve this one row only, and the question's sequences have become large constants.
        others = [method for method in methods if method is not Method.RATIONAL] or methods
        if (plan := planner.cheapest(request, others, enough)).seconds > max(_QUICK, enough):
            plan = planner.cheapest(request, methods, enough)
        if plan.seconds == inf and (error := planner.refusal(request, methods)):
            raise in_row(error, n) if isinstance(error, Undefined) else error
        return replace(plan, run=partial(numbered, partial(planner.run, plan, request, methods)))
