"""A polynomial in nearby entries is a sum of windows, each of which has its own fast methods.

The sum of (a(k+1) - a(k))^2 is twice the window 2, less twice the window 1,1.
"""

from collections.abc import Sequence
from math import prod
from operator import add

from ..errors import SterngfError
from ..model.polynomial import Value, terms_of
from ..model.product import Product
from ..model.question import Kind, Question
from ..model.tree import Quantity, Setting, as_value, quantity
from ..model.window import Window
from ..resources import Resources
from ..systems.questions.assembly import as_window
from ..systems.questions.automaton import quantities
from ..systems.questions.summand import Summand
from .method import Method


def windows_of(product: Product, question: Question) -> list[tuple[Quantity, Window]]:
    """With their weights; empty if the question is no such sum."""
    summand, weights = Summand(product, question), dict[Window, Quantity]()
    try:
        if question.kind is not Kind.SUM or summand.zero_parts(lambda sequence: sequence, tuple):
            return []
        parts = summand.parts(lambda sequence: sequence, tuple)
    except SterngfError:
        return []
    for part in parts:
        if (window := as_window(part)) is None:
            return []
        weights[window] = weights.get(window, 0) + part.value(
            Setting(len, parameters=quantities(product.ring))
        )((0,))
    return [(weight, window) for window, weight in weights.items()]


class Combination(Method):
    def __init__(
        self,
        product: Product,
        question: Question,
        resources: Resources,
        methods: Sequence[tuple[Quantity, Method]],
    ) -> None:
        super().__init__(product, question, resources)
        self.methods, self.parameters = methods, quantities(product.ring)

    def estimate(self, first: int, last: int, modulus: int | None) -> float:
        return sum(method.estimate(first, last, None) for _, method in self.methods)

    def values(self, first: int, last: int, modulus: int | None) -> list[Value]:
        totals: list[Quantity] = [0] * (last - first + 1)
        for weight, method in self.methods:
            totals = list(
                map(add, totals, (weight * self._quantity(v) for v in method.values(first, last, None)))
            )
        return list(map(as_value, totals))

    def _quantity(self, value: Value) -> Quantity:
        terms = terms_of(value)
        return sum(
            prod((self.parameters[name] ** e for name, e in powers), start=quantity(c)) for powers, c in terms
        )
