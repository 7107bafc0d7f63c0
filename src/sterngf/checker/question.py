"""A question's canonical text, taken apart.

>>> question = Question(Rows({"factor": "1 + x", "prefactor": "1", "start": 0, "seq": []}), "sum(a(k)^2, k < n)")
>>> question.aggregate, question.summand, question.conditions
('sum', ('^', ('a', 'k'), 2), [('<', 'k', 'n')])
>>> question.line(parse("2*k + n"), 5)
Line(slopes=[2], constant=5)
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from .aggregates import AGGREGATES
from .rows import Rows
from .trees import RELATIONS, Exact, Tree, calls, evaluate, integer, letters, parse, subtrees

_OPERATORS: dict[str, Callable[..., Exact]] = {
    **{sign: lambda a, b, test=test: int(test(a, b)) for sign, test in RELATIONS.items()},
}


class Line(NamedTuple):
    """A linear function of the indices."""

    slopes: list[Exact]
    constant: Exact


def question_text(problem: Mapping[str, Any], dimension: int) -> Any:
    """Return the problem's question, or that for which its window stands."""
    if problem.get("ask"):
        return problem["ask"]
    alpha = problem["alpha"] or [1]
    first = "".join(f"{axis}, " for axis in "hij"[4 - dimension :])
    entries = "*".join(f"a({first}k + {d})^{power}" for d, power in enumerate(alpha) if power)
    return f"sum({entries})" if alpha[0] else f"sum({entries}, k >= 0)"


class Question:
    def __init__(self, rows: Rows, text: str) -> None:
        self.rows, self.text = rows, text
        self.tree = parse(text)
        self.axes = "hijk"[-rows.dimension :]
        self.row_letters = letters(self.tree) - {*self.axes, *rows.point}  # one, or none if it does not occur
        self.aggregate: str | None = None  # None for an expression in single entries
        self.summand: Tree = 1
        self.conditions: list[Tree] = []
        if _is_over_k(self.tree):
            self.aggregate, *self.conditions = self.tree
            if self.aggregate != "count":
                self.summand = self.conditions.pop(0)

    def names(self, n: int, entry: Callable[..., Exact]) -> dict[str, Any]:
        """Return what `evaluate` needs in row n, except the indices."""
        return _OPERATORS | self.rows.names | dict.fromkeys(self.row_letters, n) | {"a": entry}

    def line(self, tree: Tree, n: int) -> Line | None:
        """Return the tree with 0 for each entry; None if it is not plainly linear in the indices."""
        if not all(map(self._is_linear_step, subtrees(tree, into_entries=False))):
            return None
        names = self.names(n, lambda *_: 0) | dict.fromkeys(self.axes, 0)
        constant = evaluate(tree, names)
        return Line([evaluate(tree, names | {axis: 1}) - constant for axis in self.axes], constant)

    def distance(self, entry: Tree, n: int) -> tuple[int, ...] | None:
        """Return the d in a(k + d); None for any other entry."""
        found = []
        for axis, index in zip(self.axes, entry[1:], strict=True):
            line = None if calls(index, "a") else self.line(index, n)
            if line is None or line.slopes != [int(other == axis) for other in self.axes]:
                return None
            found.append(integer(line.constant))
        return tuple(found)

    def _is_linear_step(self, tree: Tree) -> bool:
        """Tells whether the tree is linear if its operands are."""
        if not isinstance(tree, tuple) or tree[0] in ("a", "+", "-"):
            return True
        varying = sum(map(self.has_index, tree[1:]))
        return varying <= (1 if tree[0] == "*" else 0)

    def has_index(self, tree: Tree) -> bool:
        """Tells whether the tree has an index outside its entries."""
        return any(part in tuple(self.axes) for part in subtrees(tree, into_entries=False))


def _is_over_k(tree: Tree) -> bool:
    """max(y, z) with a number z is the function of two numbers."""
    if tree[0] in ("max", "min") and len(tree) == 3:
        return isinstance(tree[2], tuple) and tree[2][0] in (*RELATIONS, "and", "or", "not")
    return tree[0] in AGGREGATES
