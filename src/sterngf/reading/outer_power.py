"""A power such as (1 + x + x^2)^n, whose row n is that power, as a product of n factors.

If the letter stands only in the outer powers of a product, the prefactor is the text at n = 0, and factor n is the
text at n + 1 over the text at n. So x*(1 + x)^(2*n + 1) has the prefactor x*(1 + x) and the factor (1 + x)^2.
"""

from collections.abc import Mapping

from ..algebra.sequences import Sequences
from ..model.node import Node
from ..model.sequence import Definition
from ..parsing.syntax.grammar import number_node
from ..parsing.syntax.products import plus
from ..parsing.syntax.tokens import Source
from .ranges import Pasted, times


def as_product(source: Source, tree: Node, letter: str, definitions: Mapping[str, Definition]) -> Pasted:
    exponents = Sequences(source, definitions, letter)

    def split(node: Node) -> tuple[Node | None, Node | None]:
        """Return the node's value at n = 0, and its value at n + 1 over that at n. None stands for 1."""
        if not node.letter(letter):
            return node, None
        if node.kind == "power" and node.children[1].letter(letter):
            return split_power(*node.children)
        if node.kind == "product":
            firsts, steps = zip(*map(split, node.children), strict=True)
            return _product(node, firsts), _product(node, steps)
        first, step = split(node.children[0])
        if node.kind == "negative":
            return node._replace(children=(first or number_node(1, node.position),)), step
        first, step = (part and node._replace(children=(part, *node.children[1:])) for part in (first, step))
        return first, step

    def split_power(base: Node, exponent: Node) -> tuple[Node | None, Node | None]:
        at, sequence = exponent.position, exponents.integral(exponent, exponents.evaluate(exponent))
        if sequence.first < 0 and base is tree.children[0] and base.kind == "sum" and tree.kind == "power":
            raise source.error(
                at, "row 0 would be a negative power", f"shift {letter}, so that this is at least 0 there"
            )
        difference = sequence.subsequence(1, 1) - sequence
        step = number_node(difference.first, at)
        if not difference.is_constant():
            following = exponent.substituted(letter, plus(Node("name", at, text=letter), 1))
            step = Node("sum", at, (following, Node("negative", at, (exponent,))))
        return _raised(base, number_node(sequence.first, at)), _raised(base, step)

    prefactor, factor = (part and times(tree.position, [part]) for part in split(tree))
    return Pasted(factor or number_node(1, tree.position), prefactor, letter, 0)


def _raised(base: Node, exponent: Node) -> Node | None:
    if exponent.kind == "number" and exponent.text in ("0", "1"):
        return base if exponent.text == "1" else None
    return Node("power", base.position, (base, exponent))


def _product(node: Node, parts: tuple[Node | None, ...]) -> Node | None:
    kept = [part for part in parts if part is not None]
    return times(node.position, kept) if kept else None
