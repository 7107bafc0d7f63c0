"""What --base does to a factor."""

from ..errors import InputError
from ..model.node import Node
from ..model.numbers import number_text
from ..model.sequence import MAX_VALUE_BITS
from ..parsing.syntax.tokens import Source


def with_bases(source: Source, node: Node, variables: tuple[str, ...], base: int) -> Node:
    if node.kind == "over":
        index, first, last, factor = node.children
        return node._replace(
            children=(index, first, last, with_base(source, factor, variables, index.text, base))
        )
    return node._replace(
        children=tuple(with_bases(source, child, variables, base) for child in node.children)
    )


def with_base(source: Source, node: Node, variables: tuple[str, ...], index: str, base: int) -> Node:
    """Rewrite the factor Q(x) as Q(x^(base^i))."""
    if base.bit_length() > MAX_VALUE_BITS:
        raise InputError(f"the base has more than {MAX_VALUE_BITS:,} bits", "use a smaller one")
    for name in node.walk():
        if name.kind == "name" and name.text == index:
            raise source.error(
                name.position,
                lambda say: f"with {say.base} the factor is Q(x), without {index}",
                "drop one of them",
            )
    at = node.position
    scale = Node("power", at, (Node("number", at, text=number_text(base)), Node("name", at, text=index)))

    def rewrite(part: Node) -> Node:
        if part.kind == "name" and part.text in variables:
            return Node("power", part.position, (part, scale))
        if part.kind == "power" and part.children[0].kind == "name" and part.children[0].text in variables:
            letter, exponent = part.children
            return part._replace(children=(letter, Node("product", exponent.position, (exponent, scale))))
        return part._replace(children=tuple(map(rewrite, part.children))) if part.children else part

    return rewrite(node)
