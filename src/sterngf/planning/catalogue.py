"""The cost model of each method, for each kind of question. Only those that are considered are loaded."""

from typing import assert_never

from ..errors import InputError
from ..model.polynomial import Value
from ..model.product import (
    Infinite,
    Irregular,
    Product,
    Ranged,
    Regular,
    Series,
    Unranged,
    is_plain,
    is_power,
)
from ..model.question import Question, single_entry
from ..model.window import Window
from ..resources import Resources
from ..solving.solution import Solution
from .estimator import Estimator
from .plan import Method


def estimator_for(method: Method, solution: Solution) -> Estimator[Product]:
    """Raise a SterngfError if the method does not apply at any n."""
    product, question, resources = solution.product, solution.question, solution.resources
    assert not isinstance(product, Ranged), "a RangePlanner hands each row to a planner for the plain range"
    if method is Method.RATIONAL:
        from .by_system import BySystem

        return BySystem(solution)
    if method is Method.DIGITS:
        return _for_digits(product, question, resources)
    if is_plain(product) and question.window:
        estimator = _for_window(method, product, question.window, resources)
    else:
        estimator = _for_question(method, product, question, resources)
    if method is Method.EXPANSION and is_power(product):
        from .by_digits import ByReducedRows

        return ByReducedRows(product, estimator, question)
    return estimator


def _for_digits(product: Unranged, question: Question, resources: Resources) -> Estimator[Product]:
    match product:
        case Infinite() | Series():
            from .by_sections import BySections

            return BySections(product, question, resources)
        case Regular():
            from .by_digits import ByDigits

            return ByDigits(product, question, resources)
        case Irregular():
            from ..terms.modulo import NEEDS

            raise InputError(*NEEDS)
    assert_never(product)


def _for_window(method: Method, product: Regular, window: Window, resources: Resources) -> Estimator[Product]:
    if method is Method.DRIFT:
        from .by_drift import WindowByDrift

        return WindowByDrift(product, window, resources)
    if method is Method.OFFSETS:
        from .by_offsets import WindowByOffsets

        return WindowByOffsets(product, window, resources)
    from .by_expansion import WindowByExpansion

    return WindowByExpansion(product, window, resources)


def _for_question(
    method: Method, product: Unranged, question: Question, resources: Resources
) -> Estimator[Product]:
    from ..terms.combination import weighted_sum, windows_of
    from .by_combination import ByCombination
    from .by_tally import ByFirstFactors, ByRows

    if is_plain(product) and (weights := windows_of(product, question)):
        operands = [_for_window(method, product, window, resources) for window in weights]
        return ByCombination(
            operands, lambda _, sequences: weighted_sum(weights.values(), sequences, product.ring)
        )
    if method is Method.DRIFT:
        raise InputError(
            "drift needs a sum of products of two entries of a plain product",
            lambda say: f"choose another {say.method}",
        )
    if method is Method.OFFSETS:
        return _for_offsets(product, question, resources)
    match product:
        case Regular() | Irregular():
            return ByRows(product, question, resources)
        case Infinite():
            return ByFirstFactors(product, question, resources)
        case Series():
            from .by_series import ByWholeSeries

            return ByWholeSeries(product, question, resources)
    assert_never(product)


def _for_offsets(product: Unranged, question: Question, resources: Resources) -> Estimator[Product]:
    from ..terms.entrywise import from_entries, indices_in
    from .by_combination import ByCombination
    from .by_walk import ByWalk

    def walk(asked: Question) -> ByWalk:
        if not isinstance(product, Series):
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
