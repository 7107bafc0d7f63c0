"""A count of the work that a walk on integer offsets may still do.

A *step* is about the work of moving one offset and looking the result up. Steps are counted and not timed, so that a
walk goes equally far on every machine.

>>> budget = Budget(most_steps=10)
>>> budget.spend(8)
>>> budget.spend(8)
Traceback (most recent call last):
sterngf.runtime.budget.Exhausted
"""

from math import inf


class Exhausted(Exception):
    """The walk has passed its budget."""


class Budget:
    def __init__(self, most_steps: float = inf, most_held: float = inf) -> None:
        self.most_steps, self.most_held = most_steps, most_held
        self.spent = 0.0
        self.peak = 1  # the most states that were held at once
        self.expected_calls = 0  # of `spend`, if the walk knows that in advance

    def spend(self, steps: float, held: int = 0) -> None:
        self.spent += steps
        self.peak = max(self.peak, held)
        if self.spent > self.most_steps or self.peak > self.most_held:
            raise Exhausted
