"""The prover with a limit on its work. It argues as the prover does, and only counts besides."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from math import factorial, prod
from typing import Any

from .prover import Offset, Proof, State, Terms
from .rows import Budget

_TEST_STEPS = 3  # for one test whether two offsets may meet, with its share of the rest
_ENTRIES_PER_STEP, _BITS_PER_STEP = 6, 12_000  # of the matrix and the states, in one multiplication


class Metered(Proof):
    budget = Budget(0)  # to be replaced before each use

    def keeps_order(self, i: int) -> bool:
        self.budget.spend(2 * self.reach * len(self.terms))
        return super().keeps_order(i)

    def may_meet(self, offset: Offset) -> bool:
        self.budget.spend(10 * self.reach)
        return super().may_meet(offset)

    def expanded(self, offsets: State, terms: Terms, may_meet: Callable[[Any], bool]) -> Counter[State]:
        def counted(offset: Any) -> bool:
            self.budget.spend(_TEST_STEPS + len(offsets) / 30)
            return may_meet(offset)

        self.budget.spend(10 * _TEST_STEPS)
        return super().expanded(offsets, terms, counted)

    def dealt(self, offsets: Sequence[int]) -> Counter[State]:
        orders = factorial(len(offsets)) // prod(map(factorial, self.window))
        self.budget.spend(5 * len(offsets) * min(orders, (2 * len(set(offsets))) ** len(set(self.shifts))))
        return super().dealt(offsets)

    def full_sums(self) -> Iterator[int]:
        for n, total in enumerate(super().full_sums()):
            self.budget.spend(n + self.step_cost(total.bit_length()) if n > self.level else n)
            yield total

    def step_cost(self, bits: float) -> float:
        return sum(map(len, self.equations.values())) * (1 / _ENTRIES_PER_STEP + bits / _BITS_PER_STEP)
