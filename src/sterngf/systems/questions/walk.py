"""A sum or a count at one n: each part's automaton walks down the factors, on integers.

>>> from sterngf.model.examples import STERN
>>> from sterngf.model.question import Question
>>> from sterngf.model.window import Window
>>> cubes = Summand(STERN, Question.of_window(Window((3,)), 1))
>>> walked(cubes, 2, STERN.first_factors(2), Budget(), Resources())
21
"""

from collections.abc import Sequence

from ...model.product import Factor
from ...model.quantities import as_quantity
from ...model.tree import Quantity
from ...resources import Resources
from ...runtime.budget import Budget
from .automaton import PartAutomaton
from .resolving import at_level
from .summand import Extent, Summand, constants
from .zeros import Zeros


def highest_entry(summand: Summand, n: int) -> list[int]:
    """Return, for each axis, the highest entry of an infinite product that u(n) looks at."""
    parts = summand.parts(at_level(n), tuple)
    shifts = [shift for part in parts for shift in (*part.copies, *part.needs.shifts)]
    return [
        highest + max((shift[axis] for shift in shifts), default=0)
        for axis, highest in enumerate(summand.highest_place(n))
    ]


def walked(
    summand: Summand, n: int, factors: Sequence[Factor], budget: Budget, resources: Resources
) -> Quantity:
    """Compute u(n), where the row is the product of these factors, the prefactor first."""
    ring, resolve = summand.product.ring, at_level(n)

    def extent() -> Extent:
        return constants(summand.first_extent(n))

    parts, zeros = summand.parts(resolve, extent), summand.zero_parts(resolve, extent)
    total = Zeros(zeros, ring).value(0) if zeros else 0
    budget.expected_calls = len(parts) * (len(factors) + 2)
    for part in parts:
        total += as_quantity(*PartAutomaton(part, factors, (), 1, ring, resources).value(budget), ring)
    return total
