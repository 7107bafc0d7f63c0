"""A question about row n, whose answers are a sequence u(0), u(1), ...

It is an expression, and conditions on k. The window 2,1 is the question sum(a(k)^2*a(k+1)):

>>> question = Question.of_window(Window((2, 1)), 1)
>>> question.kind, question.degree, question.conditions
(<Kind.SUM: 'sum'>, 3, ())

Only the building of a question's states, and the methods for its terms, depend on what it asks. Lumping, solving, the
certificate, growth and the formats see a linear system or a sequence.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from .product import Product, is_plain
from .tree import Expr
from .window import Window

ZERO, ONE = Expr("number", value=0), Expr("number", value=1)


class Kind(StrEnum):
    """Says what is made of the expression's values at the k that meet the conditions."""

    SUM = "sum"
    COUNT = "count"
    MAX = "max"
    MIN = "min"
    DISTINCT = "distinct"

    @property
    def adds_up(self) -> bool:
        return self in (Kind.SUM, Kind.COUNT)


@dataclass(frozen=True)
class Question:
    """The single entry a(B) is the sum of a(k) over k = B. An expression in single entries, such as a(n)*a(n+1), is
    its own sum over k = 0."""

    kind: Kind
    expression: Expr
    conditions: tuple[Expr, ...]
    text: str = ""  # canonical; empty if it was given as a window
    window: Window | None = None  # if it was
    seq: tuple[str, ...] = ()  # the definitions that only the question uses

    @staticmethod
    def of_window(window: Window, dimension: int) -> "Question":
        """Return the question that a window asks along the last axis. With leading zeros, k starts at 0."""
        *others, k = places(dimension)
        powers = (
            Expr("power", (Expr("entry", (*others, Expr("sum", (k, _number(shift))))), _number(power)))
            for shift, power in enumerate(window.alpha)
            if power
        )
        conditions = (Expr(">=", (k, ZERO)),) if window.lead else ()
        return Question(Kind.SUM, Expr("product", (ONE, *powers)), conditions, window=window)

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (*self.conditions, self.expression)

    @property
    def degree(self) -> int:
        """Return about how many times as many digits u(n) has as an entry."""
        return max(1, _degree(self.expression))

    @property
    def has_n(self) -> bool:
        return any(part.has("sequence") for part in self.parts)

    @property
    def single_power(self) -> int | None:
        """Return r if the question is the sum of a(k)^r over all k in one variable, or else None."""
        if self.window:
            return self.window.r if len(self.window.alpha) == 1 else None
        entries = {node for node in self.expression.walk() if node.op == "entry"}
        if self.kind is not Kind.SUM or self.conditions or len(entries) != 1:
            return None
        [entry] = entries
        terms = entry.operands[0].operands if entry.operands[0].op == "sum" else entry.operands
        shifts = [term.value for term in terms if term.op == "number" and isinstance(term.value, int)]
        is_shifted = len(entry.operands) == 1 and len(shifts) == len(terms) - 1 and places(1)[0] in terms
        return _power_of_entry(self.expression) if is_shifted else None

    def window_on(self, product: Product) -> Window | None:
        """Return the window if there is one and the methods for windows take this product, or else None."""
        return self.window if is_plain(product) else None

    def is_in_single_entries(self, dimension: int) -> bool:
        at_origin = self.kind is Kind.SUM and self.conditions == at_index((ZERO,) * dimension)
        return at_origin and self.expression.has("entry") and not self.expression.has("place")


def _number(value: int) -> Expr:
    return Expr("number", value=value)


def places(dimension: int) -> tuple[Expr, ...]:
    """Return one index for each axis: the letter k, or j and k in two variables."""
    return tuple(Expr("place", value=axis) for axis in range(dimension))


def at_index(index: Sequence[Expr]) -> tuple[Expr, ...]:
    """Return the conditions that k equals this index."""
    return tuple(Expr("=", pair) for pair in zip(places(len(index)), index, strict=True))


def single_entry(index: Sequence[Expr]) -> Question:
    return Question(Kind.SUM, Expr("entry", places(len(index))), at_index(index))


def _power_of_entry(expr: Expr) -> int | None:
    if expr.op == "entry":
        return 1
    if expr.op == "power" and expr.operands[1].op == "number":
        inner, outer = _power_of_entry(expr.operands[0]), expr.operands[1].value
        return inner * outer if inner and isinstance(outer, int) and outer > 0 else None
    if expr.op == "product" and all(powers := list(map(_power_of_entry, expr.operands))):
        return sum(filter(None, powers))
    return None


def _degree(expr: Expr) -> int:
    degrees = list(map(_degree, expr.operands))
    if expr.op == "power" and isinstance(expr.operands[1].value, int):
        return degrees[0] * abs(expr.operands[1].value)
    if expr.op in ("entry", "place", "mod"):
        return int(expr.op != "mod")
    return sum(degrees) if expr.op == "product" else max(degrees, default=0)
