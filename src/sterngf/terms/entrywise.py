"""An expression in single entries by concrete offsets: for a(n)*a(2*n), one walk to each of the two entries."""

from ..errors import Undefined
from ..model.polynomial import Value
from ..model.product import Product
from ..model.question import Question, single_entry
from ..model.tree import Place, Quantity, Setting, as_value, compiled, integral, quantity
from ..resources import Resources
from ..systems.questions.automaton import quantities
from ..systems.questions.parts import Unsupported
from .method import Method
from .walk import Walk


class Entrywise(Method):
    def __init__(self, product: Product, question: Question, resources: Resources) -> None:
        super().__init__(product, question, resources)
        indices = dict.fromkeys(node.operands for node in question.expression.walk() if node.op == "entry")
        if any(own.has("entry", "parameter") for index in indices for own in index):
            raise Unsupported("for offsets, an index may depend on n alone; choose another --method")
        self.walks = {index: Walk(product, single_entry(index), resources) for index in indices}
        self.expression, self.parameters = question.expression, quantities(product.ring)

    def estimate(self, first: int, last: int, modulus: int | None) -> float:
        return sum(walk.estimate(first, last, None) for walk in self.walks.values())

    def values(self, first: int, last: int, modulus: int | None) -> list[Value]:
        columns = [walk.quantities(first, last) for walk in self.walks.values()]
        return [as_value(self._value(n, row)) for n, row in enumerate(zip(*columns, strict=True), first)]

    def _value(self, n: int, entries: tuple[Quantity, ...]) -> Quantity:
        known: dict[Place, Quantity] = {}
        setting = Setting(known.__getitem__, lambda sequence: quantity(sequence.at(n)), self.parameters)
        try:
            for index, entry in zip(self.walks, entries, strict=True):
                known[tuple(integral(compiled(own, setting)(())) for own in index)] = entry
            return compiled(self.expression, setting)(())
        except Undefined as error:
            raise Undefined(f"at n = {n}, {error}") from None
