"""One question about one array, and the choice of the route to its answer.

A generating function has one route: build the system and solve it. Terms have several. For row 3 of Stern's array
it is cheapest to expand the row, and for row 10,000 to go by the system; each method estimates its own cost.
"""

from collections.abc import Sequence
from functools import cached_property
from math import gcd, inf

from ..errors import InputError, SterngfError, Undefined
from ..model.polynomial import Value, collect, parameters_of, terms_of
from ..model.product import Product
from ..model.question import Question
from ..model.sequence import common_polynomial
from ..resources import Resources
from ..solving.solution import Solution
from ..terms.method import Method
from .reach import affordable, out_of_reach

METHODS = ("rational", "drift", "offsets", "expansion")

# In the order in which they are considered, with the rough cost of considering each.
_SURVEY = {"expansion": 0.0, "drift": 0.02, "rational": 0.02, "offsets": 1.0}
_MOST_STEPS = 20_000  # that could be afforded with a system beyond the default limit


class Inquiry:
    """It keeps what has been worked out, so further requests are cheap."""

    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        self.product, self.question, self.resources = product, question, resources
        self.solution = Solution(product, question, resources)
        self._methods: dict[str, Method] = {}
        self._failures: dict[str, SterngfError] = {}  # of methods that do not apply at any n
        self._refusals: dict[tuple[str, int], SterngfError] = {}  # of a method at one n

    @cached_property
    def _has_constants(self) -> bool:
        return self.product.is_plain and not common_polynomial(self.product.differences)(1)

    def _method(self, name: str) -> Method:
        if name not in self._methods:
            from .catalogue import method

            self._methods[name] = method(name, self.solution)
        return self._methods[name]

    def _seconds(self, name: str, first: int, last: int, modulus: int | None) -> float:
        if name in self._failures or (name, last) in self._refusals:
            return inf
        try:
            return affordable(lambda: self._method(name).estimate(first, last, modulus))
        except SterngfError as error:
            if name in self._methods:
                self._refusals[name, last] = error
            else:
                self._failures[name] = error
            return inf

    def cheapest(
        self, names: Sequence[str], first: int, last: int, modulus: int | None = None, enough: float = 0
    ) -> tuple[float, str]:
        """The seconds and the name. The search ends at a method that takes no more than `enough`."""
        best = inf, names[0]
        for name, survey in _SURVEY.items():
            drifting = (
                self._has_constants and "drift" in self._methods and ("drift", last) not in self._refusals
            )
            if drifting and name in ("rational", "offsets"):
                survey = 5.0  # with drift the closure most likely runs to its limit, and offsets seldom win
            if name not in names or best[0] <= min(max(survey, enough), self.resources.max_seconds):
                continue
            if name == "drift" and "rational" in names and not self._has_constants:
                continue  # without constants in the exponents, the system does all that drift can
            best = min(best, (self._seconds(name, first, last, modulus), name), key=lambda pair: pair[0])
        return best

    def _grows(self, names: Sequence[str]) -> bool:
        """The last resort: a system beyond the default limit on states."""
        if "rational" not in names or "rational" not in self._failures or not self.solution.may_grow:
            return False
        try:
            self.solution.roomy()
        except SterngfError as error:
            self._failures["rational"] = error
            return False
        del self._failures["rational"]
        return True

    def values(self, first: int, last: int, names: Sequence[str], modulus: int | None = None) -> list[Value]:
        """u(first), ..., u(last), where `first` is 0 or `last`."""
        seconds, name = self.cheapest(names, first, last, modulus)
        if seconds > self.resources.max_seconds and last <= _MOST_STEPS and self._grows(names):
            seconds, name = self.cheapest(names, first, last, modulus)
        if seconds > self.resources.max_seconds:
            decisive = name if len(names) == 1 else "expansion"  # it takes any question that has a meaning
            if error := self._failures.get(decisive) or self._refusals.get((decisive, last)):
                raise error
            raise out_of_reach(
                lambda n: self.cheapest(names, n if first else 0, n, modulus, inf)[0], last, self.resources
            )
        try:
            values = self._method(name).values(first, last, modulus)
        except Undefined:  # only expansion evaluates the question at just the places that it is about
            may_expand = name != "expansion" and "expansion" in names
            if (
                not may_expand
                or self._seconds("expansion", first, last, modulus) > self.resources.max_seconds
            ):
                raise
            values = self._method("expansion").values(first, last, modulus)
        return values if modulus is None else [reduce_modulo(value, modulus) for value in values]


def method_names(method: str) -> Sequence[str]:
    if (method := str(method).lower()) != "auto" and method not in METHODS:
        raise InputError(f"unknown method {str(method)[:40]!r}; choose auto, {', '.join(METHODS)}")
    return METHODS if method == "auto" else (method,)


def reduce_modulo(value: Value, modulus: int) -> Value:
    if any(gcd(c.denominator, modulus) != 1 for _, c in terms_of(value)):
        raise InputError(
            "a term is a fraction whose denominator has no inverse; choose a modulus coprime to it"
        )
    residues = ((m, c.numerator * pow(c.denominator, -1, modulus) % modulus) for m, c in terms_of(value))
    return collect(residues, parameters_of([value]))
