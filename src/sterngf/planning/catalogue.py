"""The cost model of each method, for each kind of question. Only those that are considered are loaded."""

from ..errors import InputError
from ..model.polynomial import Value
from ..model.product import Product
from ..model.question import Question, single_entry
from ..model.window import Window
from ..resources import Resources
from ..solving.solution import Solution
from .estimator import Estimator
from .plan import Method


def estimator_for(method: Method, solution: Solution) -> Estimator:
    """Return the method's cost model. Raise a SterngfError if the method does not apply at any n."""
    product, question, resources = solution.product, solution.question, solution.resources
    if method is Method.RATIONAL:
        from .by_system import BySystem

        return BySystem(solution)
    if method is Method.DIGITS and product.infinite:
        from .by_sections import BySections

        return BySections(product, question, resources)
    if method is Method.DIGITS:
        from .by_digits import ByDigits

        return ByDigits(product, question, resources)
    if window := question.window_on(product):
        estimator = _for_window(method, product, window, resources)
    else:
        estimator = _for_question(method, product, question, resources)
    if method is Method.EXPANSION and product.is_power:
        from .by_digits import ByReducedRows

        return ByReducedRows(estimator, question)
    return estimator


def _for_window(method: Method, product: Product, window: Window, resources: Resources) -> Estimator:
    if method is Method.DRIFT:
        from .by_drift import WindowByDrift

        return WindowByDrift(product, window, resources)
    if method is Method.OFFSETS:
        from .by_offsets import WindowByOffsets

        return WindowByOffsets(product, window, resources)
    from .by_expansion import WindowByExpansion

    return WindowByExpansion(product, window, resources)


def _for_question(method: Method, product: Product, question: Question, resources: Resources) -> Estimator:
    from ..terms.combination import weighted_sum, windows_of
    from .by_combination import ByCombination
    from .by_tally import ByRows, BySeries

    if weights := windows_of(product, question):
        operands = [_for_window(method, product, window, resources) for window in weights]
        return ByCombination(
            operands, lambda _, sequences: weighted_sum(weights.values(), sequences, product.ring)
        )
    if method is Method.DRIFT:
        raise InputError(
            "drift needs a sum of products of two entries of a plain product; choose another --method"
        )
    if method is Method.OFFSETS:
        return _for_offsets(product, question, resources)
    if product.series:
        from .by_series import ByWholeSeries

        return ByWholeSeries(product, question, resources)
    return (BySeries if product.infinite else ByRows)(product, question, resources)


def _for_offsets(product: Product, question: Question, resources: Resources) -> Estimator:
    from ..terms.entrywise import from_entries, indices_in
    from .by_combination import ByCombination
    from .by_walk import ByWalk

    def walk(asked: Question) -> ByWalk:
        if not product.series:
            return ByWalk(product, asked, resources)
        from ..systems.partial_sums import as_partial_sum

        return ByWalk(*as_partial_sum(product, asked), resources)

    if not question.is_in_single_entries(product.dimension):
        return walk(question)
    indices = indices_in(question.expression)

    def combine(first: int, entries: list[list[Value]]) -> list[Value]:
        return from_entries(
            question.expression, product.ring, first, dict(zip(indices, entries, strict=True))
        )

    return ByCombination([walk(single_entry(index)) for index in indices], combine)
