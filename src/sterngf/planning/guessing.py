"""Guessing: fit a rational function to terms that do not come from the linear system.

The terms 1, 3, 13, 59 determine a recurrence of order 2. Each further term that obeys it is *spare*, and is evidence.

>>> fit_terms([1, 3, 13, 59, 269, 1227], 0).fit.spare_terms
2
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..errors import InputError, LimitError, NoFormulaError, give_values
from ..model.function import MAX_FITTED_TERMS, Fit, RationalFunction, first_terms
from ..model.numbers import Number
from ..model.polynomial import numbers_only
from ..model.product import is_plain
from ..model.sparse import span
from ..solving.fitting import fit
from ..systems.basis import lattice_of
from ..systems.levels import settled_level
from ..wording import Wording, Words
from .plan import Method, Request
from .planner import Planner
from .reach import largest_within

INDEPENDENT = (Method.EXPANSION, Method.DIGITS, Method.OFFSETS, Method.DRIFT)  # of the linear system
_ENOUGH_SPARE = 10  # terms
_FIRST_COUNT = 12  # terms
_REFUTING_TERMS = 200  # from the system, with which a conjecture is compared
_SHARE_OF_TIME = 1 / 100  # of --max-seconds, for each attempt
_MORE_TERMS = Words.of(lambda say: f"Try more terms with {say.count}")


class _TooManyTerms(InputError, LimitError):
    """This is bad input. It is a LimitError as well, because programs catch it as one."""


def fit_terms(
    terms: Sequence[Number], offset: int = 0, remedy: Wording = "A longer list may show one"
) -> RationalFunction:
    """Return a conjecture with at least one spare term."""
    if len(terms) > MAX_FITTED_TERMS:
        raise _TooManyTerms(f"a fit takes at most {MAX_FITTED_TERMS:,} terms", "give fewer")
    fitted, bound = fit(terms)
    if fitted is None:
        raise _no_formula("no rational function fits with a term to spare", len(terms), bound, remedy)
    evidence = Fit(len(terms), len(terms) - 2 * fitted.length, bound, offset)
    numerator = (0,) * offset + fitted.numerator if any(fitted.numerator) else (0,)
    return RationalFunction(numerator, fitted.denominator, "conjecture", fit=evidence)


def _no_formula(reason: str, used: int, bound: int, remedy: Wording = _MORE_TERMS) -> NoFormulaError:
    return NoFormulaError(
        f"no formula from {used} terms: {reason}. They prove that a linear recurrence with constant "
        f"coefficients, if there is one, has order at least {bound} (counting a transient)",
        used,
        bound,
        remedy=remedy,
    )


@dataclass
class Guesser:
    planner: Planner
    methods: Sequence[Method]

    def __post_init__(self) -> None:
        product = self.planner.product
        if product.ring.names:
            raise InputError("guess takes no free parameters", give_values(product.ring.names))
        # The system's size bounds order + transient of the true sequence.
        self.size: int | None = None
        if not self.planner.not_rational:
            with suppress(LimitError):
                self.size = self.planner.solution.construction.system.size
        # Until the exponents settle and the rows outgrow the prefactor and the window,
        # the terms may follow another law.
        self.settled = 0
        if is_plain(product):
            width = self.planner.question.window.width if self.planner.question.window else 0
            self.settled = settled_level(
                lattice_of(product.differences), width + span(product.sparse_prefactor)
            )
        self.most_seconds = self.planner.resources.max_seconds * _SHARE_OF_TIME

    def seconds(self, last: int) -> float:
        return self.planner.cheapest(Request(0, last), self.methods, enough=self.most_seconds).seconds

    def with_count(self, count: int) -> RationalFunction:
        """Two sequences of lengths L and s that agree on L + s terms are equal."""
        terms = numbers_only(self.planner.terms(Request(0, count - 1), self.methods))
        function = fit_terms(terms, remedy=_MORE_TERMS)
        assert function.fit is not None
        length = (count - function.fit.spare_terms) // 2
        if self.size is not None and count >= self.size + length:
            return RationalFunction(function.numerator, function.denominator, "proved", fit=function.fit)
        # A conjecture that cheap further terms refute is not offered.
        methods: Sequence[Method]
        if self.size is not None:
            last, methods = (
                min(self.size + length, count + self.settled + _REFUTING_TERMS),
                (Method.RATIONAL,),
            )
        else:
            wanted = self.settled + 2 * length + _ENOUGH_SPARE
            last, methods = largest_within(self.seconds, wanted + 1, self.most_seconds), self.methods
        if last >= count and self.planner.cheapest(Request(0, last), methods).seconds <= self.most_seconds:
            pairs = zip(
                first_terms(function, last + 1), self.planner.terms(Request(0, last), methods), strict=True
            )
            for n, (predicted, true) in enumerate(pairs):
                if predicted != true:
                    raise _no_formula(
                        f"the one that fits them is wrong at n = {n}", count, function.fit.order_at_least
                    )
        return function

    def as_needed(self) -> RationalFunction:
        """Fit more and more terms, until the fit is proved or well supported, or the budget ends."""
        count = _FIRST_COUNT
        while True:
            affordable = largest_within(self.seconds, count, self.most_seconds) + 1
            final = affordable < count or count == MAX_FITTED_TERMS
            try:
                function = self.with_count(max(1, affordable))
                assert function.fit is not None
                supported = self.size is None and function.fit.spare_terms >= _ENOUGH_SPARE
                if final or supported or function.status == "proved":
                    return function
            except NoFormulaError:
                if final:
                    raise
            count = min(MAX_FITTED_TERMS, count * 3 // 2)
