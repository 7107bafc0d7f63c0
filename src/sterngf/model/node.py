"""A formula as it was typed: a syntax tree, whose nodes remember their places in the text."""

from collections.abc import Iterator
from typing import NamedTuple


class Node(NamedTuple):
    """A number, a name, a call and a relation have a `text`. The other kinds are sum, product, negative, inverse, power
    and list; and "over" for a product sign, whose children are the index, its first and last value, and the factor."""

    kind: str
    position: int
    children: tuple["Node", ...] = ()
    text: str = ""

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)

    def substituted(self, name: str, value: "Node") -> "Node":
        """Return the tree with `value` in place of the letter `name`."""
        if self.kind == "name" and self.text == name:
            return value.placed(self.position)
        return self._replace(children=tuple(child.substituted(name, value) for child in self.children))

    def placed(self, position: int) -> "Node":
        return self._replace(
            position=position, children=tuple(child.placed(position) for child in self.children)
        )

    def signs(self) -> list["Node"]:
        """Return the product signs in the tree."""
        return [node for node in self.walk() if node.kind == "over"]

    def letter(self, name: str | None) -> "Node | None":
        """Return the first node that is this letter, or None if the tree does not have it."""
        return next((node for node in self.walk() if node.kind == "name" and node.text == name), None)
