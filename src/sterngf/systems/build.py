"""From a product and a question to one linear system for u(n). The kind of question decides its states."""

from flint import fmpz_poly

from ..errors import LimitError
from ..model.product import Product, Ranged, Regular, Series, is_plain, regular_factors
from ..model.quantities import as_quantity, parameters_in
from ..model.question import Question
from ..model.sequence import common_polynomial
from ..model.tree import Quantity, Setting, compiled
from ..resources import Resources
from ..sequences.periods import grouped_polynomial, grouping_period
from ..sequences.pisot import Verdict, classify
from ..wording import Joint, Words
from .construction import Construction
from .overlaps import ClosureError, TooManyStates, TooManyTerms
from .powers import window_system


def construct(product: Product, question: Question, resources: Resources) -> Construction:
    if isinstance(product, Ranged):
        return _over_another_range(product, question, resources)
    if is_plain(product) and question.window:
        try:
            return window_system(product, question.window, resources)
        except ClosureError as error:
            raise _explained(error, product, True) from None
    from .questions.assembly import question_system
    from .questions.parts import Unsupported

    try:
        if isinstance(product, Series):
            from .partial_sums import as_partial_sum

            product, question = as_partial_sum(product, question)
        if question.is_in_single_entries(product.dimension):
            from .questions.singles import singles_system

            return singles_system(product, question.expression, resources)
        return question_system(product, question, resources)
    except ClosureError as error:
        raise _explained(error, product, False) from None
    except Unsupported as error:
        raise _unsupported(error) from None


def _unsupported(reason: LimitError) -> LimitError:
    return LimitError(
        "no generating function can be proved: " + reason.words,
        lambda say: f"{say.terms} gives exact values, and {say.guess} fits a formula to them",
        Joint.LINE,
    )


def _over_another_range(product: Ranged, question: Question, resources: Resources) -> Construction:
    from .questions.assembly import first_term
    from .questions.summand import Summand
    from .ranges import at_one_n, over_plain_range, stepped

    try:
        plain, restated, length = over_plain_range(product, question)
    except LimitError as error:
        raise _unsupported(error) from None

    def without_factors(n: int) -> Quantity:
        fixed = at_one_n(question, n)
        if not fixed.is_in_single_entries(plain.dimension):
            return first_term(Summand(plain, fixed), 0, resources)
        row = {
            place: as_quantity(c, plain.prefactor.scale, plain.ring)
            for place, c in plain.prefactor.terms.items()
        }
        return compiled(
            fixed.expression, Setting(lambda place: row.get(place, 0), parameters=parameters_in(plain.ring))
        )(())

    built = construct(plain, restated, resources)
    return stepped(built, length, without_factors if question.has_n else None, resources)


def exponents_polynomial(product: Regular) -> fmpz_poly:
    """Return the recurrence of the differences of the exponents; of several variables, of the first that is not
    Pisot."""
    axes = zip(*(term.exponent for term in product.terms), strict=True)
    polynomials = [common_polynomial(e - axis[0] for e in axis) for axis in axes]
    return min(polynomials, key=lambda p: (len(polynomials) > 1 and classify(p).finite, not p.degree()))


def grouped_verdict(polynomial: fmpz_poly) -> tuple[int, Verdict]:
    period = grouping_period(polynomial)
    return period, classify(grouped_polynomial(polynomial, period) if period > 1 else polynomial)


def _explained(error: ClosureError, product: Product, window: bool) -> ClosureError:
    factors = regular_factors(product)
    assert factors, "only regular factors have a closure"
    period, verdict = grouped_verdict(exponents_polynomial(factors))
    grouping = f"taken {period} factors at a time, " if period > 1 else ""
    remedy = Words.of(lambda say: f"A higher {say.limit} or {say.memory} may reach it")
    if window and isinstance(error, TooManyStates):
        remedy += lambda say: f", and {say.growth} gives the rate of a system that is too large to solve"
    if isinstance(error, TooManyTerms):
        remedy = Words.of("No option raises that limit")
    if not verdict.finite:
        remedy = Words.of("That leaves open whether the generating function is rational")
    return ClosureError(
        error.words,
        lambda say: (
            f"The exponents: {grouping}{verdict if window else verdict.finding}.\n{remedy(say)}. For exact "
            f"values use {say.terms} or {say.term}, and {say.guess} to fit them; {say.explain} shows the roots"
        ),
        Joint.LINE,
    )
