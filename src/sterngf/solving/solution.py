"""From a product and a question to a linear system, and on to its certified function."""

from dataclasses import replace
from functools import cached_property

from ..errors import LimitError, SterngfError
from ..model.polynomial import Value
from ..model.product import Product, regular_factors
from ..model.question import Question
from ..model.quotient import Quotient
from ..resources import MAX_LIMIT, DefaultLimit, Resources
from ..systems.build import construct, exponents_polynomial, grouped_verdict
from ..systems.construction import Construction
from .solve import solve


class Solution:
    """Each step is computed when it is first asked for."""

    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        self.product, self.question, self.resources = product, question, resources
        self._too_few = 0  # states, within which no system was found

    def closes_within(self, states: int) -> bool:
        """Tell whether the construction exists after a search under this lower limit."""
        if not self.is_built and states > 2 * self._too_few:
            try:
                self.construction = construct(
                    self.product, self.question, replace(self.resources, limit=states)
                )
            except SterngfError:
                self._too_few = states
        return self.is_built

    @cached_property
    def construction(self) -> Construction:
        return construct(self.product, self.question, self.resources)

    @cached_property
    def may_grow(self) -> bool:
        """Tell whether the closure is known to end, and the limit on its states is one that nobody chose."""
        return (
            isinstance(self.resources.limit, DefaultLimit)
            and self.question.window_on(self.product) is not None
            and self.is_pisot
        )

    @cached_property
    def is_pisot(self) -> bool:
        """Tell whether the exponents are Pisot.

        A product without fixed exponents passes, and the construction will tell.
        """
        factors = regular_factors(self.product)
        return factors is None or grouped_verdict(exponents_polynomial(factors))[1].finite

    def construction_within_memory(self) -> Construction:
        """Return the construction, for a use that needs no solving. If it may grow, only memory limits it."""
        if not self.is_built and self.may_grow:
            self.construction = construct(
                self.product, self.question, replace(self.resources, limit=MAX_LIMIT)
            )
        return self.construction

    @cached_property
    def quotient(self) -> Quotient:
        """This is the certified generating function of u(n), over the system's scale."""
        system, limit = self.construction.system, self.resources.limit
        if system.size > limit and self.may_grow:
            raise LimitError(
                f"the system has {system.size:,} states, far too many to solve",
                lambda say: f"raise {say.limit} to try all the same",
            )
        return solve(system, self.resources)

    def solve(self) -> Quotient:
        return self.quotient

    @cached_property
    def least_quotient(self) -> Quotient:
        """This is the same function over the least ratio, where its terms have the shortest scalars."""
        return self.quotient.with_least_ratio()

    @property
    def is_built(self) -> bool:
        return "construction" in self.__dict__

    @property
    def is_solved(self) -> bool:
        return "quotient" in self.__dict__

    def sides(self) -> tuple[tuple[Value, ...], tuple[Value, ...]]:
        """Return the numerator and the denominator of the generating function of u(n)."""
        return self.quotient.values()
