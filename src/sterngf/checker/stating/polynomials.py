"""A tree as a polynomial in its *leaves*: the largest parts that are no sum, product or whole power.

A part that depends on the row alone is one leaf, since it is one sequence.

>>> from sterngf.checker.trees import parse
>>> Polynomials("n").of(parse("(k + 2^n)^2"))
{('k', 'k'): 1, ('k', ('^', 2, 'n')): 2, (('^', 2, 'n'), ('^', 2, 'n')): 1}
"""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from ..prover.sequences import gathered
from ..rows import Budget
from ..trees import Exact, Tree, letters

Polynomial: TypeAlias = dict[tuple[Tree, ...], Exact]  # a leaf stands in a key as often as its power says

_STEPS = 5e6


class Polynomials:
    def __init__(self, row: str) -> None:
        self.row, self.budget = row, Budget(_STEPS)
        self._ranks: dict[Tree, int] = {}

    def is_sequence(self, tree: Tree) -> bool:
        return letters(tree) <= {self.row}

    def _operands(self, tree: Tree) -> tuple[Tree, ...]:
        if not isinstance(tree, tuple) or letters(tree) == {self.row}:
            return ()
        if tree[0] == "^" and isinstance(tree[2], int) and tree[2] >= 0:
            return tree[1:2]
        return tree[1:] if tree[0] in ("+", "-", "*") else ()

    def of(self, tree: Tree) -> Polynomial:
        if isinstance(tree, int | Fraction):
            return {(): tree} if tree else {}
        if not (parts := list(map(self.of, self._operands(tree)))):
            self._ranks.setdefault(tree, len(self._ranks))
            return {(tree,): 1}
        if tree[0] in ("+", "-"):
            return gathered((term, c if tree[0] == "+" else -c) for part in parts for term, c in part.items())
        result: Polynomial = {(): 1}
        for part in parts if tree[0] == "*" else (parts[0] for _ in range(tree[2])):
            self.budget.spend(1 + len(part) * sum(2 + len(term) / 4 for term in result))
            result = gathered(
                (tuple(sorted(one + other, key=self._ranks.__getitem__)), c * d)
                for one, c in result.items()
                for other, d in part.items()
            )
        return result

    def leaves(self, tree: Tree) -> list[Tree]:
        """Return them all, also those that cancel."""
        if operands := self._operands(tree):
            return [leaf for part in operands for leaf in self.leaves(part)]
        return [] if isinstance(tree, int | Fraction) else [tree]

    def with_leaves(self, tree: Tree, change: Callable[[Tree], Tree]) -> Tree:
        if operands := self._operands(tree):
            return (
                tree[0],
                *(self.with_leaves(part, change) for part in operands),
                *tree[1 + len(operands) :],
            )
        return tree if isinstance(tree, int | Fraction) else change(tree)
