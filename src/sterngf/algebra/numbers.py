"""The domain of rational numbers, for a tree whose only letter is an index with a value."""

from collections.abc import Mapping

from ..model.built_in import Quantity, integral, quantity
from ..model.node import Node
from ..model.numbers import Number
from ..model.sequence import Definition
from ..model.tree import FUNCTIONS
from .evaluation import Domain, evaluate
from .sequences import function_named


class Numbers(Domain[Quantity]):
    """Evaluates a tree with the operations of a question, so that both have the same values and the same limits."""

    def __init__(self, definitions: Mapping[str, Definition], index: int = 0) -> None:
        self.definitions, self.index = definitions, index

    def number(self, node: Node, value: Number) -> Quantity:
        return quantity(value)

    def name(self, node: Node) -> Quantity:
        return self.index

    def negative(self, value: Quantity) -> Quantity:
        return -value

    def inverse(self, node: Node, value: Quantity) -> Quantity:
        return FUNCTIONS["inverse"](value)

    def add(self, node: Node, left: Quantity, right: Quantity) -> Quantity:
        return left + right

    def multiply(self, node: Node, left: Quantity, right: Quantity) -> Quantity:
        return left * right

    def power(self, node: Node) -> Quantity:
        base, exponent = node.children
        return FUNCTIONS["power"](evaluate(base, self), evaluate(exponent, self))

    def call(self, node: Node) -> Quantity:
        arguments = [evaluate(child, self) for child in node.children]
        if definition := self.definitions.get(node.text):
            return quantity(definition.terms.at(integral(arguments[0] - definition.origin)))
        function = function_named(node.text)
        assert function, "the grammar lets no other name be called"
        return function.value(*arguments)
