"""A whole product, pasted with its index and range.

\\prod_{i=0}^{n-1} (...), prod(i=0, n-1, ...), product(..., i=1..n), mul(...), Product[..., {i, 0, n-1}]
"""

from typing import NamedTuple

from .exponents import Exponents
from .grammar import Node
from .tokens import Source

PRODUCTS = frozenset({"prod", "product", "Product", "mul"})


class Pasted(NamedTuple):
    factor: Node
    prefactor: Node | None = None
    running: str | None = None  # the index
    start: int | None = None


def unwrap(source: Source, tree: Node) -> Pasted:
    parts = tree.children if tree.kind == "product" else (tree,)
    signs = [node for node in tree.walk() if node.kind == "call" and node.text in PRODUCTS]
    if not signs:
        return Pasted(tree)
    sign = signs[-1]
    items = [
        item for child in sign.children for item in (child.children if child.kind == "list" else [child])
    ]
    if sign.text != "prod":
        items = items[1:] + items[:1]
    shaped = len(signs) == 1 and any(part is sign for part in parts) and len(items) == 4
    if not shaped or items[0].kind != "name":
        raise source.error(sign.position, "cannot read this product; give just its i-th factor")
    index, lower, upper, factor = items
    start = Exponents(source).integer(lower)
    letter = next((node.text for node in upper.walk() if node.kind == "name"), None)
    if Exponents(source, index=letter).linear(upper) != (1, start - 1):
        message = "row n must have n factors; let the index run from 0 to n-1, or from 1 to n"
        raise source.error(upper.position, message)
    others = tuple(part for part in parts if part is not sign)
    if others and others[0].kind == "inverse":
        others = (Node("number", tree.position, text="1"), *others)
    prefactor = (
        None if not others else others[0] if len(others) == 1 else Node("product", tree.position, others)
    )
    return Pasted(factor, prefactor, index.text, start)
