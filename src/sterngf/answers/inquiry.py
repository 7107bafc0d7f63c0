"""One question about one array, and each kind of answer to it."""

from dataclasses import replace
from typing import Any, NamedTuple, SupportsIndex

from ..errors import InputError, LimitError, NoFormulaError
from ..model.function import MAX_FITTED_TERMS
from ..model.numbers import whole
from ..model.polynomial import Value
from ..model.problem import Problem
from ..model.product import is_fixed
from ..notices import notice
from ..planning.plan import Request, methods_named
from ..planning.planner import Planner
from ..results import GeneratingFunction, Growth, ShownText, System, published
from ..runtime.limits import require_memory
from ..systems.overlaps import ClosureError
from ..wording import Voice, Words
from .failures import explained, refuse_if_not_rational

_ENTRY_BYTES = 400  # of a matrix, as it is handed to users


def modulus_of(mod: SupportsIndex | None) -> int | None:
    return None if mod is None else whole(mod, "the modulus", 1)


def digits_of(digits: SupportsIndex) -> int:
    return whole(digits, "digits", 1, 10_000)


def level_of(n: SupportsIndex | None, may_be_missing: bool) -> int:
    if n is None and not may_be_missing:
        raise InputError(
            "the number of the row is missing", lambda say: say.either("give -n", "give it as in n=100")
        )
    return 0 if n is None else whole(n, "n", 0)


class Inquiry(NamedTuple):
    planner: Planner
    problem: Problem  # with the question, in canonical text

    @property
    def is_constant(self) -> bool:
        """Tell whether u(n) plainly does not depend on n."""
        return is_fixed(self.planner.product) and not self.planner.question.has_n

    def gf(self) -> GeneratingFunction:
        refuse_if_not_rational(self.planner, self.problem)
        with explained(self.planner, self.problem):
            return GeneratingFunction(*self.planner.solution.sides(), "proved", self.problem)

    def system(self) -> System:
        refuse_if_not_rational(self.planner, self.problem)
        with explained(self.planner, self.problem):
            built = self.planner.solution.construction_within_memory()
        require_memory(self.planner.resources, _ENTRY_BYTES * built.system.nonzeros, "the system's entries")
        return System(*built.system.values(), built.states, self.problem)

    def growth(self, digits: SupportsIndex) -> Growth:
        from ..analysis.growing import growth_rate

        planner, wanted = self.planner, digits_of(digits)
        with explained(planner, self.problem):
            try:
                return Growth(growth_rate(planner.solution_for_growth, wanted), wanted, self.problem)
            except ClosureError as error:
                if planner.solution_for_growth is planner.solution:
                    raise
                raise LimitError(  # the closure's own remedy is about the other product's exponents
                    "the product has the same rate without the constants in its exponents, but for that "
                    + error.cause,
                    lambda say: f"a higher {say.limit} or {say.memory} may reach it",
                ) from None

    def terms(
        self,
        count: SupportsIndex | None,
        mod: SupportsIndex | None = None,
        method: str = "auto",
        offset: int = 0,
    ) -> tuple[Any, ...]:
        """Return the terms from u(0) on, with `count` of them after the offset."""
        names, modulus = methods_named(method), modulus_of(mod)
        if count is None:
            raise InputError("the number of terms is missing", "give it as in terms(count=10)")
        last = whole(count, "count", 0) + offset - 1
        return tuple(self.planner.listed(Request(0, last, modulus), names, offset)) if last >= offset else ()

    def term(self, n: SupportsIndex | None, mod: SupportsIndex | None = None, method: str = "auto") -> Value:
        level = level_of(n, self.is_constant)
        return self.planner.terms(Request(level, level, modulus_of(mod)), methods_named(method))[0]

    def guess(self, count: SupportsIndex | None, method: str = "auto") -> GeneratingFunction:
        from ..planning.guessing import INDEPENDENT, Guesser

        wanted, names = (
            None if count is None else whole(count, "count", 1, MAX_FITTED_TERMS),
            methods_named(method),
        )
        guesser = Guesser(self.planner, INDEPENDENT if len(names) > 1 else names)
        proved = Words.of(
            lambda say: f"there is provably no rational generating function, as {say.explain} shows"
        )
        try:
            function = guesser.as_needed() if wanted is None else guesser.with_count(wanted)
        except NoFormulaError as error:
            if not self.planner.not_rational:
                raise
            raise NoFormulaError(
                error.cause, error.terms_used, error.order_at_least, remedy="In fact " + proved
            ) from None
        if self.planner.not_rational:
            notice("this fit must fail at some later n: " + proved)
        return published(replace(function, problem=self.problem))

    def explain(self, style: str, say: Voice) -> str:
        from ..analysis.explanation import explanation
        from ..output.explanation import EXPLAIN_FORMATS, render_explanation
        from ..output.formats import check_format

        style, planner = check_format(style, EXPLAIN_FORMATS), self.planner
        facts = explanation(
            planner.product, planner.question, planner.solution.construction_within_memory, say
        )
        facts = facts._replace(order=planner.order_of_growth())
        text = render_explanation(facts, self.problem, style)
        if style == "json":
            return text
        shown = ShownText(text)
        shown.markdown = render_explanation(facts, self.problem, "markdown")
        return shown
