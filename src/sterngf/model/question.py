"""A question about row n, whose answers are a sequence u(0), u(1), ...

Only the building of a question's states, and the methods for its terms, depend on its kind. Lumping, solving, the
certificate, growth and the formats see a linear system or a sequence.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from .tree import Expr
from .window import Window

ZERO, ONE = Expr("number", value=0), Expr("number", value=1)


@dataclass(frozen=True)
class Asked:
    """A question in the language of docs/questions.md, such as count(a(k) mod 3 = 1).

    `kind` is sum, count, max, min or distinct. The single entry a(B) is the sum of a(k) over k = B. An expression in
    single entries, such as a(n)*a(n+1), is its own sum over k = 0.
    """

    kind: str
    expression: Expr
    conditions: tuple[Expr, ...]
    text: str = ""  # canonical; empty if it was given as a window
    alpha: tuple[int, ...] = ()  # that window
    seq: tuple[str, ...] = ()  # the array's definitions, and those that only the question uses

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (*self.conditions, self.expression)

    def is_in_single_entries(self, dimension: int) -> bool:
        at_origin = self.kind == "sum" and self.conditions == at_index((ZERO,) * dimension)
        return at_origin and self.expression.has("entry") and not self.expression.has("place")

    @property
    def degree(self) -> int:
        """u(n) has about this many times the digits of an entry."""
        return max(1, _degree(self.expression))


def at_index(index: Sequence[Expr]) -> tuple[Expr, ...]:
    """The conditions that k is this index."""
    return tuple(Expr("=", (Expr("place", value=axis), own)) for axis, own in enumerate(index))


def single_entry(index: Sequence[Expr]) -> Asked:
    places = tuple(Expr("place", value=axis) for axis in range(len(index)))
    return Asked("sum", Expr("entry", places), at_index(index))


def _degree(expr: Expr) -> int:
    degrees = list(map(_degree, expr.operands))
    if expr.op == "power" and isinstance(expr.operands[1].value, int):
        return degrees[0] * abs(expr.operands[1].value)
    if expr.op in ("entry", "place", "mod"):
        return int(expr.op != "mod")
    return sum(degrees) if expr.op == "product" else max(degrees, default=0)


Question: TypeAlias = Window | Asked
