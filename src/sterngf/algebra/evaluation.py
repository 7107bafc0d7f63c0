"""The one walk over a syntax tree. A *domain* says what its numbers, letters and operations are.

| domain | a value is | for |
| --- | --- | --- |
| `Numbers` | a rational number | a coefficient or an exponent at one index |
| `Sequences` | a sequence in the index, with a linear recurrence | an exponent at all indices at once |
| `Polynomials` | a sum of terms whose exponents are such sequences | a factor |
| `Quotients` | two such sums | a factor that divides |
| `PowerSeries` | the first terms of a series | a text that is more than one product |

>>> from sterngf.algebra.numbers import Numbers
>>> from sterngf.algebra.sequences import Sequences
>>> from sterngf.parsing.syntax.grammar import parse
>>> from sterngf.parsing.syntax.tokens import Source
>>> source = Source("2^i + 1", "the exponent")
>>> tree = parse(source, ())
>>> evaluate(tree, Numbers({}, 3)), evaluate(tree, Sequences(source, index="i")).values(4)
(9, [2, 3, 5, 9])
"""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from ..model.node import Node
from ..model.numbers import Number
from ..parsing.syntax.grammar import literal

Value = TypeVar("Value")


class Domain(ABC, Generic[Value]):
    """A domain gives values to the nodes of a tree. Its methods get the node, to point at in an error."""

    def at_once(self, node: Node) -> Value | None:
        """Return the value of a whole subtree if a narrower domain can find it, else None. The walk asks this first."""
        return None

    @abstractmethod
    def number(self, node: Node, value: Number) -> Value: ...

    @abstractmethod
    def name(self, node: Node) -> Value: ...

    @abstractmethod
    def negative(self, value: Value) -> Value: ...

    @abstractmethod
    def inverse(self, node: Node, value: Value) -> Value: ...

    @abstractmethod
    def add(self, node: Node, left: Value, right: Value) -> Value: ...

    @abstractmethod
    def multiply(self, node: Node, left: Value, right: Value) -> Value: ...

    @abstractmethod
    def power(self, node: Node) -> Value:
        """Return the value of a power.

        The domain evaluates the operands itself, since an exponent lies in a narrower domain.
        """

    @abstractmethod
    def call(self, node: Node) -> Value:
        """Evaluate any other node: a function, a product sign, or a list, which has no value."""


def evaluate(node: Node, domain: Domain[Value]) -> Value:
    if (value := domain.at_once(node)) is not None:
        return value
    match node.kind:
        case "number":
            return domain.number(node, literal(node))
        case "name":
            return domain.name(node)
        case "power":
            return domain.power(node)
        case "sum" | "product":
            combine = domain.add if node.kind == "sum" else domain.multiply
            value = evaluate(node.children[0], domain)
            for child in node.children[1:]:
                value = combine(child, value, evaluate(child, domain))
            return value
        case "negative":
            return domain.negative(evaluate(node.children[0], domain))
        case "inverse":
            return domain.inverse(node, evaluate(node.children[0], domain))
    return domain.call(node)
