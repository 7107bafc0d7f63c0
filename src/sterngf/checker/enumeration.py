"""u(n) for a question, by trying every k that counts in the expanded row.

>>> from sterngf.checker.rows import Rows
>>> pascal = Rows({"factor": "1 + x", "prefactor": "1", "start": 0, "seq": []})
>>> Enumeration(Question(pascal, "count(a(k) mod 2 = 1)")).answer(5, Budget(999))
4
"""

from collections import Counter
from collections.abc import Sequence
from itertools import product
from math import prod

from .aggregates import AGGREGATES
from .question import Question
from .ranges import counted_ranges
from .rows import Budget, Sparse, extent_of, packed
from .series import expanded
from .trees import Exact, evaluate, integer, subtrees

_NODES_PER_STEP = 4  # of a tree that is evaluated, for each step of the budget


class Enumeration:
    def __init__(self, question: Question, formally: bool = False) -> None:
        """With `formally`, the factors of an infinite product in x are series, so that high powers are cut off
        early."""
        self.question = question
        self.rows = rows = question.rows
        over = ("prod", ("=", "i", rows.start), "oo", rows.tree)
        self._whole = ("*", rows.prefactor_tree, over) if formally else rows.whole
        self._series: Sparse = {}  # of an infinite product, as far as it has been needed
        self._highest = [-1] * self.rows.dimension  # the exponents up to which that is

    def answer(self, n: int, budget: Budget) -> Exact:
        question = self.question
        row = {} if self.rows.infinite else self.rows.row(n, budget)

        def entry(*index: Exact) -> Exact:
            if any(k.denominator != 1 for k in index):
                return 0
            place = list(map(integer, index))
            return self._series_entry(place, budget) if self.rows.infinite else row.get(packed(place), 0)

        names = question.names(n, entry)
        if question.aggregate is None:
            return evaluate(question.tree, names)
        ranges = counted_ranges(question, n, extent_of(row, self.rows.dimension), entry)
        places = prod(max(0, span.stop - span.start) for span in ranges)
        nodes = sum(1 for _ in subtrees(question.tree))
        budget.spend(places * nodes / _NODES_PER_STEP)
        counts: Counter[Exact] = Counter()
        for place in product(*ranges):
            names.update(zip(question.axes, place, strict=True))
            if all(evaluate(condition, names) for condition in question.conditions):
                counts[evaluate(question.summand, names)] += 1
        return AGGREGATES[question.aggregate](counts)

    def _series_entry(self, place: Sequence[int], budget: Budget) -> Exact:
        """The series is expanded half as far again as is needed, so that this is seldom done."""
        if any(k > most for k, most in zip(place, self._highest, strict=True)):
            highest = [max(most, 3 * k // 2 + 4) for k, most in zip(place, self._highest, strict=True)]
            if self._whole is None:
                self._series = self.rows.series(highest, budget)
            else:
                self._series = expanded(self._whole, self.rows.names, highest[0] + 1, budget)
            self._highest = highest
        return self._series.get(packed(place), 0)
