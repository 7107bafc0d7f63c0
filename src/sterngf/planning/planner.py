"""The choice of a method for the terms of one question.

There is one way to a generating function: build the system and solve it. Terms have several. Each method's cost model
makes a plan, and the cheapest plan is run. For row 3 of Stern's array that is to expand, and for row 10,000 to go by
the system:

>>> from sterngf.model.examples import STERN
>>> from sterngf.model.window import Window
>>> planner = Planner(STERN, Question.of_window(Window((2,)), 1), Resources())
>>> near, far = planner.plan(Request(3, 3)), planner.plan(Request(10_000, 10_000))
>>> near.choices, near.run()
('dense rows', [59])
>>> far.choices
'solving for 2 states'
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import inf, isnan
from typing import TYPE_CHECKING

from ..errors import EmptyRange, SterngfError, Undefined
from ..model.polynomial import Value, reduce_modulo
from ..model.product import Product, Ranged, is_plain, is_power
from ..model.question import Question
from ..model.sequence import common_polynomial
from ..resources import DefaultLimit, Resources
from ..solving.solution import Solution
from .magnitudes import has_many_factors
from .plan import Method, Request, TermsPlan, hopeless
from .reach import out_of_reach

if TYPE_CHECKING:
    from ..analysis.blurring import Order
    from .estimator import Estimator

_DIGITS = 12
ALL = tuple(Method)

# The methods in the order in which they are considered, with the seconds that it may take to consider each. A method
# is passed over if a plan that is quicker than that is at hand.
_CONSIDERING = {
    Method.DIGITS: 0.0,
    Method.EXPANSION: 0.0,
    Method.DRIFT: 0.02,
    Method.RATIONAL: 0.02,
    Method.OFFSETS: 0.1,
}
# A small system is looked for before the offsets, and a large one only if those are slow too.
_ORDER = [*((method, method is Method.RATIONAL) for method in _CONSIDERING), (Method.RATIONAL, False)]
_CONSIDERING_UNPROMISED = 0.5  # the least that a search takes, if it does not end
_CONSIDERING_UNDER_DRIFT = 5.0  # the closure then most likely runs to its limit, and offsets seldom win
_CONSIDERING_BESIDE_DIGITS = 1.0
_CONSIDERING_SPARSE = 1.0  # offsets win on a product of many factors only if its exponents are far apart
_MOST_SECTIONS = 10_000  # terms of a series, that are worth finding one by one
_WINDOW_STATES, _OTHER_STATES = 100_000, 10_000  # that a closure may find, for each second that it might save
_GLANCE = 0.02  # seconds, which any search for a system may take
_MOST_UNPROMISED = 20_000  # states, of a closure that no theorem says will end
_MOST_STEPS = 20_000  # that could be afforded with a system beyond the default limit


class Planner:
    """It keeps what has been worked out, so further requests are cheap."""

    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        self.product, self.question, self.resources = product, question, resources
        self.solution = Solution(product, question, resources)
        self._estimators: dict[Method, Estimator[Product]] = {}
        self._failures: dict[Method, SterngfError] = {}  # of methods that do not apply at any n
        self._refusals: dict[
            tuple[Method, int, int | None], SterngfError
        ] = {}  # of a method at one n and modulus
        self._orders: dict[int, Order | None] = {}  # by their digits

    @staticmethod
    def of(product: Product, question: Question, resources: Resources) -> "Planner":
        if isinstance(product, Ranged):
            from .by_range import RangePlanner

            return RangePlanner(product, question, resources)
        return Planner(product, question, resources)

    @property
    def has_system(self) -> bool:
        """Tell whether a linear system has been built so far."""
        return self.solution.is_built

    def order_of_growth(self, digits: int = _DIGITS) -> "Order | None":
        """Return the order if the product drifts. That is tested first, as a search for a system could not end."""
        if digits not in self._orders:
            product, order = self.product, None
            if isinstance(product, Ranged) or self._has_constants:  # this spares most cases the import
                from ..analysis.blurring import order_of_growth

                order = order_of_growth(product, self.question, self.resources, digits)
            self._orders[digits] = order
        return self._orders[digits]

    @property
    def not_rational(self) -> "Order | None":
        order = self.order_of_growth()
        return order if order and order.excludes_rational else None

    @cached_property
    def solution_for_growth(self) -> Solution:
        """This solves a problem with the same growth rate, which has a finite system more often than this one."""
        from ..analysis.constants_apart import constants_apart

        apart = constants_apart(self.product, self.question)
        return apart.solution(self.resources) if apart else self.solution

    def terms(self, request: Request, methods: Sequence[Method] = ALL) -> list[Value]:
        return self.run(self.plan(request, methods), request, methods)

    def listed(
        self, request: Request, methods: Sequence[Method] = ALL, offset: int = 0
    ) -> list[Value | None]:
        """List the terms from u(0) on. One is None where a max or a min has no place to run over.

        If one before the offset does not exist, then all of those are None.
        """
        try:
            return [*self.terms(request, methods)]
        except EmptyRange:
            pass
        except Undefined:
            if not offset:
                raise
            later = request._replace(first=offset)
            singly = self.cheapest(request._replace(first=request.last), methods).seconds * later.length
            # Only expansion can start anywhere, though a product over another range does so row by row.
            general = (
                methods if isinstance(self.product, Ranged) else [m for m in methods if m is Method.EXPANSION]
            )
            most = self.resources.max_seconds
            if general and (singly > most or self.cheapest(later, general).seconds <= max(singly, _GLANCE)):
                with suppress(EmptyRange):
                    return [*[None] * offset, *self.terms(later, general)]
        terms: list[Value | None] = []
        for n in range(request.last + 1):
            try:
                terms += self.terms(Request(n, n, request.modulus), methods)
            except Undefined as error:
                if n >= offset and not isinstance(error, EmptyRange):
                    raise
                terms.append(None)
        if all(term is None for term in terms[offset:]):
            self.terms(Request(offset, offset, request.modulus), methods)  # it says why
        return terms

    def has_small_system(self, size: int) -> bool:
        """Tell whether a short search finds a system of at most this size."""
        states = min(self.resources.limit, _MOST_UNPROMISED)
        return self.solution.closes_within(states) and self.solution.construction.system.size <= size

    def run(self, plan: TermsPlan, request: Request, methods: Sequence[Method]) -> list[Value]:
        try:
            values = plan.run()
        except Undefined:  # only expansion evaluates the question at just the places that it is about
            if (
                plan.method is Method.EXPANSION
                or Method.EXPANSION not in methods
                or isinstance(self.product, Ranged)
            ):
                raise
            plan = self._plan_by(Method.EXPANSION, request)
            if plan.seconds > self.resources.max_seconds:
                raise
            values = plan.run()
        return (
            values if request.modulus is None else [reduce_modulo(value, request.modulus) for value in values]
        )

    def plan(self, request: Request, methods: Sequence[Method] = ALL) -> TermsPlan:
        """Return the cheapest plan. Raise an error if none is within the limits."""
        most = self.resources.max_seconds
        plan = self.cheapest(request, methods)
        if plan.seconds > most and request.last <= _MOST_STEPS and self._builds_a_larger_system(methods):
            plan = self.cheapest(request, methods)
        if plan.seconds <= most:
            return plan
        if error := self.refusal(request, methods):
            raise error

        def seconds(n: int) -> float:
            return self.cheapest(Request(min(n, request.first), n, request.modulus), methods, inf).seconds

        raise out_of_reach(seconds, request.last, self.resources)

    def refusal(self, request: Request, methods: Sequence[Method]) -> SterngfError | None:
        """Say why there is no plan, if that is more than its cost. Expansion takes any question that has a meaning."""
        if isinstance(found := self._refusals.get((Method.DIGITS, *request[1:])), Undefined):
            return found
        decisive = methods[0] if len(methods) == 1 else Method.EXPANSION
        return self._failures.get(decisive) or self._refusals.get((decisive, *request[1:]))

    def cheapest(self, request: Request, methods: Sequence[Method] = ALL, enough: float = 0) -> TermsPlan:
        """The search ends at a plan that takes no more than `enough` seconds."""
        best: TermsPlan = hopeless(methods[0])
        for method, is_glance in _ORDER:
            worth_trying = min(
                max(self._considering_seconds(method, request), enough), self.resources.max_seconds
            )
            if method not in methods or best.seconds <= worth_trying:
                continue
            if method is Method.DIGITS and len(methods) > 1 and not self._may_have_digits(request):
                continue
            if method is Method.DRIFT and Method.RATIONAL in methods and not self._has_constants:
                continue  # without constants in the exponents, the system does all that drift can
            if is_glance and (len(methods) == 1 or not self.solution.is_pisot):
                continue
            has_choice = method is Method.RATIONAL and len(methods) > 1
            if has_choice and not self._has_system_within(_GLANCE if is_glance else best.seconds):
                continue
            best = min(best, self._plan_by(method, request), key=lambda plan: plan.seconds)
        return best

    def _may_have_digits(self, request: Request) -> bool:
        return is_power(self.product) or (self.product.infinite and request.length <= _MOST_SECTIONS)

    def _considering_seconds(self, method: Method, request: Request) -> float:
        if method in (Method.RATIONAL, Method.OFFSETS) and self._has_many_factors:
            return _CONSIDERING_SPARSE if method is Method.OFFSETS else inf
        drift_applies = (
            Method.DRIFT in self._estimators and (Method.DRIFT, *request[1:]) not in self._refusals
        )
        if method in (Method.RATIONAL, Method.OFFSETS) and drift_applies and self._has_constants:
            return _CONSIDERING_UNDER_DRIFT
        if method in (Method.RATIONAL, Method.OFFSETS) and self._sees_residues(request):
            return _CONSIDERING_BESIDE_DIGITS if self._may_have_few_states else inf
        if method is Method.RATIONAL and not self.solution.is_pisot:
            return _CONSIDERING_UNPROMISED
        return _CONSIDERING[method]

    def _sees_residues(self, request: Request) -> bool:
        """Tell whether the request needs only the residues of the entries of a power with several terms."""
        if not is_power(self.product) or len(self.product.terms) < 2 or self.question.single_power == 1:
            return False
        from ..terms.modulo import modulus_for_rows

        return bool(modulus_for_rows(self.product, self.question, request.modulus))

    @property
    def _may_have_few_states(self) -> bool:
        """In a power, the offsets grow with n, between entries and from a place that moves with n."""
        question = self.question
        entries = (node for node in question.expression.walk() if node.op == "entry")
        if any(part.has("sequence") for part in (*question.conditions, *entries)):
            return False
        if question.is_in_single_entries(self.product.dimension):
            return True
        from ..terms.congruences import modulus_seen

        return not modulus_seen(question, None)

    @cached_property
    def _has_many_factors(self) -> bool:
        return has_many_factors(self.product)

    @cached_property
    def _has_constants(self) -> bool:
        return is_plain(self.product) and not common_polynomial(self.product.differences)(1)

    def _plan_by(self, method: Method, request: Request) -> TermsPlan:
        estimator = self._estimator(method)
        if estimator is None or (method, *request[1:]) in self._refusals:
            return hopeless(method)
        try:
            plan = estimator.plan(request)
            return hopeless(method) if isnan(plan.seconds) else plan
        except OverflowError:  # the estimate is beyond the range of floats
            return hopeless(method)
        except SterngfError as error:
            self._refusals[method, request.last, request.modulus] = error
            return hopeless(method)

    def _has_system_within(self, seconds: float) -> bool:
        """Tell whether the system may be used. The search is given up when it has cost a good part of those seconds."""
        is_window = self.question.window_on(self.product) is not None
        rate = _WINDOW_STATES if is_window else _OTHER_STATES
        states = max(seconds, _GLANCE) * rate if seconds <= self.resources.max_seconds else inf
        if isinstance(self.resources.limit, DefaultLimit) and not self.solution.is_pisot:
            states = min(states, _MOST_UNPROMISED)
        if states >= self.resources.limit or Method.RATIONAL in self._failures:
            return True
        return self.solution.closes_within(int(states))

    def _estimator(self, method: Method) -> "Estimator[Product] | None":
        if method not in self._estimators and method not in self._failures:
            from .catalogue import estimator_for

            try:
                self._estimators[method] = estimator_for(method, self.solution)
            except SterngfError as error:
                self._failures[method] = error
        return self._estimators.get(method)

    def _builds_a_larger_system(self, methods: Sequence[Method]) -> bool:
        """As the last resort, try to build a system beyond the default limit on states."""
        if (
            Method.RATIONAL not in methods
            or Method.RATIONAL not in self._failures
            or not self.solution.may_grow
        ):
            return False
        try:
            self.solution.construction_within_memory()
        except SterngfError as error:
            self._failures[Method.RATIONAL] = error
            return False
        del self._failures[Method.RATIONAL]
        return True
