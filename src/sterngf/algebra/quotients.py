"""The domain of quotients of polynomials. Nothing is cancelled until the end, and each divisor is remembered."""

from typing import NamedTuple

from ..model.node import Node
from ..model.numbers import Number
from .division import divide
from .evaluation import Domain, evaluate
from .polynomials import Polynomials, Terms


class TopAndBottom(NamedTuple):
    top: Terms
    bottom: Terms


class Quotients(Domain[TopAndBottom]):
    def __init__(self, ring: Polynomials) -> None:
        self.ring = ring
        self.divisors: list[tuple[Node, Terms]] = []  # those that are more than a number times a power of x

    def polynomial(self, tree: Node) -> Terms:
        """Expand the tree to a polynomial. Raise `Obstructed` unless the quotient is one, and exists at every level."""
        terms = self.cancelled(evaluate(tree, self))
        for node, divisor in self.divisors:
            if not sum(divisor.values()):  # otherwise it is not 0, whatever its exponents are
                from .divisors import require_nonzero

                require_nonzero(self.ring, node, divisor)
        return terms

    def cancelled(self, quotient: TopAndBottom) -> Terms:
        return divide(self.ring, self.divisors[0][0], *quotient) if self.divisors else quotient.top

    def _whole(self, terms: Terms) -> TopAndBottom:
        return TopAndBottom(terms, {0: self.ring.one})

    def at_once(self, node: Node) -> TopAndBottom | None:
        return None if may_divide(node) else self._whole(evaluate(node, self.ring))

    def number(self, node: Node, value: Number) -> TopAndBottom:
        return self._whole(self.ring.number(node, value))

    def name(self, node: Node) -> TopAndBottom:
        return self._whole(self.ring.name(node))

    def call(self, node: Node) -> TopAndBottom:
        return self._whole(self.ring.call(node))

    def negative(self, value: TopAndBottom) -> TopAndBottom:
        return TopAndBottom(self.ring.negative(value.top), value.bottom)

    def inverse(self, node: Node, value: TopAndBottom) -> TopAndBottom:
        top, bottom = value
        if len(top) < 2 and all(c.is_constant() for c in top.values()):
            return self._whole(self.ring.multiply(node, bottom, self.ring.inverse(node, top)))
        self.divisors.append((node, dict(top)))
        return TopAndBottom(bottom, top)

    def add(self, node: Node, left: TopAndBottom, right: TopAndBottom) -> TopAndBottom:
        ring = self.ring
        if left.bottom == right.bottom:
            return TopAndBottom(ring.add(node, left.top, right.top), left.bottom)
        crossed = ring.multiply(node, left.top, right.bottom), ring.multiply(node, right.top, left.bottom)
        return TopAndBottom(ring.add(node, *crossed), ring.multiply(node, left.bottom, right.bottom))

    def multiply(self, node: Node, left: TopAndBottom, right: TopAndBottom) -> TopAndBottom:
        ring = self.ring
        return TopAndBottom(
            ring.multiply(node, left.top, right.top), ring.multiply(node, left.bottom, right.bottom)
        )

    def power(self, node: Node) -> TopAndBottom:
        base, exponent = evaluate(node.children[0], self), self.ring.exponent(node)
        if exponent.is_constant() and exponent.first < 0:
            base, exponent = self.inverse(node, base), -exponent
        return TopAndBottom(*(self.ring.raised(node, side, exponent) for side in base))


def may_divide(node: Node) -> bool:
    """Return whether the tree may divide by anything, outside its exponents."""
    if node.kind == "power":
        base, exponent = node.children
        return may_divide(base) or (exponent.kind != "number" and base.kind not in ("number", "name"))
    return node.kind == "inverse" or (node.kind != "call" and any(map(may_divide, node.children)))
