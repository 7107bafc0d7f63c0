"""A whole product as people paste it, to its factor, prefactor, index and start.

In (1+x) * Product_{k=1..n} (1 + x^k)^2 the prefactor is 1+x, the index is k, the start is 1 and the bound is n.
Powers, products and quotients of such products are one product again.
"""

from typing import NamedTuple

from .exponents import Exponents
from .grammar import Node
from .ranges import plus
from .tokens import Source


class Pasted(NamedTuple):
    factor: Node
    prefactor: Node | None = None
    running: str | None = None  # the index
    start: int | None = None
    bound: str | None = None  # the letter that counts the factors
    infinite: bool = False


def _has_sign(tree: Node) -> bool:
    return any(node.kind == "over" for node in tree.walk())


def unwrap(source: Source, tree: Node) -> Pasted:
    pasted = _unwrap(source, tree) if _has_sign(tree) else Pasted(tree)
    _refuse_infinity(source, pasted.factor)
    if pasted.prefactor is not None:
        _refuse_infinity(source, pasted.prefactor)
        refuse_bound(source, pasted.prefactor, pasted.bound)
    return pasted


def _refuse_infinity(source: Source, tree: Node) -> None:
    for node in tree.walk():
        if node.kind == "infinite":
            raise source.error(node.position, "infinity can only be the whole upper end of a product")


def refuse_bound(source: Source, tree: Node, bound: str | None) -> None:
    if (node := tree.letter(bound)) is not None:
        raise source.error(
            node.position,
            f"{bound} is the number of factors, and neither they nor the prefactor may depend on it. If you "
            "mean a free parameter, give it another letter",
        )


def _unwrap(source: Source, tree: Node) -> Pasted:
    """A tree that has a product sign in it."""
    at, children = tree.position, tree.children
    if tree.kind == "over" and not any(map(_has_sign, children)):
        return _single(source, *children)
    if tree.kind == "negative":
        pasted = _unwrap(source, children[0])
        return pasted._replace(prefactor=Node("negative", at, (pasted.prefactor or _one(at),)))
    if tree.kind == "inverse" or (tree.kind == "power" and not any(map(_has_sign, children[1:]))):
        pasted = _unwrap(source, children[0])
        if tree.kind == "power":
            Exponents(source).integer(children[1])

        def wrapped(part: Node) -> Node:
            return times(at, [tree._replace(children=(part, *children[1:]))])

        before = None if pasted.prefactor is None else wrapped(pasted.prefactor)
        return pasted._replace(factor=wrapped(pasted.factor), prefactor=before)
    if tree.kind != "product":
        message = "cannot read this product; put its whole factor in brackets, or give just the i-th factor"
        raise source.error(next(node.position for node in tree.walk() if node.kind == "over"), message)
    parts = [_unwrap(source, child) for child in children if _has_sign(child)]
    others = [child for child in children if not _has_sign(child)]
    others += [part.prefactor for part in parts if part.prefactor is not None]
    factor = times(at, [_aligned(source, part, parts[0]) for part in parts])
    return parts[0]._replace(factor=factor, prefactor=times(at, others) if others else None)


def _single(source: Source, index: Node, first: Node, last: Node, factor: Node) -> Pasted:
    if any(node.kind == "name" and node.text in (source.reserved or ()) for node in first.walk()):
        raise source.error(first.position, f"the index must start at a number, as in {index.text}=1..n")
    start = Exponents(source).integer(first)
    if last.kind == "infinite":
        return Pasted(factor, None, index.text, start, None, True)
    _refuse_infinity(source, last)
    bound = next((node.text for node in last.walk() if node.kind == "name"), None)
    step, at_zero = Exponents(source, index=bound).linear(last)
    if (step, at_zero) != (1, start - 1):
        n = bound or "n"
        count = _linear_text(step, n, at_zero - start + 1)
        raise source.error(
            last.position,
            f"row {n} must have {n} factors. Let {index.text} run from {start} to {_linear_text(1, n, start - 1)}; "
            f"your product is then row {count}",
        )
    if bound != index.text:
        refuse_bound(source, factor, bound)
    return Pasted(factor, None, index.text, start, bound)


def _linear_text(step: int, letter: str, constant: int) -> str:
    if not step:
        return str(max(0, constant))
    return (letter if step == 1 else f"{step}*{letter}") + (f"{constant:+d}" if constant else "")


def _aligned(source: Source, part: Pasted, first: Pasted) -> Node:
    """The factor of one product, written in the index of another."""
    assert part.running and first.running and part.start is not None and first.start is not None
    at = part.factor.position
    if part.bound != first.bound or (part.running != first.running and part.factor.letter(first.running)):
        raise source.error(at, "these products must have the same letters for the index and the upper end")
    index = plus(Node("name", at, text=first.running), part.start - first.start)
    return part.factor.substituted(part.running, index)


def _one(position: int) -> Node:
    return Node("number", position, text="1")


def times(position: int, parts: list[Node]) -> Node:
    """A product of these parts. It may not start with a division."""
    parts = [_one(position)] * (parts[0].kind == "inverse") + parts
    return parts[0] if len(parts) == 1 else Node("product", position, tuple(parts))
