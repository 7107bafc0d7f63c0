"""A product whose exponents are Pisot sequences plus constants, with the two taken apart.

The constants do not change the growth rate of a sum of powers, by Theorem 4 of docs/not-rational.md.

>>> from sterngf.answers.study import Study
>>> planner = Study.of("1 + x^(2^i+1) + x^(2^(i+1)+1)").inquiry(2).planner
>>> apart = constants_apart(planner.product, planner.question)
>>> [sequence.values(3) for sequence in apart.sequences], apart.constants
([[0, 0, 0], [1, 2, 4], [2, 4, 8]], [0, 1, 1])
"""

from dataclasses import replace
from typing import NamedTuple

from ..model.product import Factor, FactorTerm, Length, Product, Ranged, Regular, is_plain
from ..model.question import Question
from ..model.sequence import CFinite, Constants, common_polynomial, without_constants
from ..model.window import Window
from ..resources import Resources
from ..solving.solution import Solution
from ..systems.build import grouped_verdict


class Apart(NamedTuple):
    """After a substitution for x, and up to a common shift, term j has the exponent sequences[j] + a fixed multiple
    of constants[j]."""

    product: Regular
    power: int
    sequences: list[CFinite]
    constants: list[int]
    length: Length

    def solution(self, resources: Resources) -> Solution:
        """Return the solution for the same sum of powers, without the constants and the prefactor."""
        merged: dict[CFinite, int] = {}
        for sequence, c in zip(self.sequences, self.product.coefficients, strict=True):
            merged[sequence] = merged.get(sequence, 0) + abs(int(c))
        terms = tuple(FactorTerm((sequence,), (c,)) for sequence, c in merged.items())
        product = replace(self.product, prefactor=Factor({(0,): 1}), terms=terms)
        ranged = product if self.length == Length() else product.over(self.length)
        return Solution(ranged, Question.of_window(Window((self.power,)), 1), resources)


def constants_apart(product: Product, question: Question) -> Apart | None:
    """Split off the constants. Return None unless the question is a sum of powers, some constants differ, and no
    signs do."""
    length = Length()
    if isinstance(product, Ranged) and product.common and product.length.step > 0:
        length, product = product.length, product.common
    if not is_plain(product) or product.ring.names or not (power := question.single_power):
        return None
    polynomial = common_polynomial(product.differences)
    if polynomial(1) or (parts := Constants.of(product.differences)) is None:
        return None
    for coefficients in (product.coefficients, product.prefactor.terms.values()):
        if {(c > 0) - (c < 0) for c in coefficients} not in ({1}, {-1}):
            return None
    if not grouped_verdict(without_constants(polynomial))[1].finite:
        return None
    sequences = [
        difference.scaled(parts.scale) - CFinite.constant(parts.stride * multiple)
        for difference, multiple in zip(product.differences, parts.multiples, strict=True)
    ]
    return Apart(product, power, sequences, parts.multiples, length)
