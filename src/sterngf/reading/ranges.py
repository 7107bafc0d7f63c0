"""A whole product as people paste it, to its factor, prefactor, index and range.

In (1+x) * Product_{k=2..n} (1 + x^k)^2 the prefactor is 1+x, the index is k, the start is 2 and the bound is n. Row n
has n - 1 factors. Powers, products and quotients of such products are one product again.
"""

from itertools import count
from typing import NamedTuple

from ..algebra.sequences import Sequences
from ..errors import InputError
from ..model.node import Node
from ..model.product import Length
from ..parsing.syntax.grammar import number_node
from ..parsing.syntax.products import plus
from ..parsing.syntax.tokens import Source

_MOST_WRITTEN_OUT = 100  # factors that are moved into the prefactor


class Pasted(NamedTuple):
    factor: Node
    prefactor: Node | None = None
    running: str | None = None  # the index
    start: int | None = None
    bound: str | None = None  # the letter in the ends of the range
    infinite: bool = False
    length: Length = Length()


def is_one_product(tree: Node) -> bool:
    """Return whether the tree's product signs are only multiplied, divided, negated and raised to powers."""
    return _stray_sign(tree) is None


def _stray_sign(tree: Node) -> Node | None:
    if tree.kind in ("product", "inverse", "negative") or (
        tree.kind == "power" and not tree.children[1].signs()
    ):
        return next(filter(None, map(_stray_sign, tree.children)), None)
    signs = tree.signs()
    return None if not signs or (tree.kind == "over" and len(signs) == 1) else signs[0]


def unwrap(source: Source, tree: Node) -> Pasted:
    if stray := _stray_sign(tree):
        raise source.error(
            stray.position,
            "cannot read this product",
            "put its whole factor in brackets, or give just the i-th factor",
        )
    pasted = _unwrap(source, tree) if tree.signs() else Pasted(tree)
    refuse_infinity(source, pasted.factor)
    if pasted.prefactor is not None:
        refuse_infinity(source, pasted.prefactor)
    return pasted


def refuse_infinity(source: Source, tree: Node) -> None:
    for node in tree.walk():
        if node.kind == "infinite":
            raise source.error(node.position, "infinity can only be the whole upper end of a product")


def _unwrap(source: Source, tree: Node) -> Pasted:
    """Take apart a tree that is one product and has a product sign."""
    at, children = tree.position, tree.children
    if tree.kind == "over":
        return _single(source, *children)
    if tree.kind == "negative":
        pasted = _unwrap(source, children[0])
        return pasted._replace(prefactor=Node("negative", at, (pasted.prefactor or _one(at),)))
    if tree.kind in ("inverse", "power"):
        pasted = _unwrap(source, children[0])
        if tree.kind == "power":
            _require_outer_exponent(source, children[1], pasted)

        def wrapped(part: Node) -> Node:
            return times(at, [tree._replace(children=(part, *children[1:]))])

        before = None if pasted.prefactor is None else wrapped(pasted.prefactor)
        return pasted._replace(factor=wrapped(pasted.factor), prefactor=before)
    parts = _with_one_range(source, [_unwrap(source, child) for child in children if child.signs()])
    others = [child for child in children if not child.signs()]
    others += [part.prefactor for part in parts if part.prefactor is not None]
    first = max(parts, key=lambda part: bool(part.length.step))
    factors = [_aligned(source, part, first) for part in parts if part.length == first.length]
    return first._replace(factor=times(at, factors), prefactor=times(at, others) if others else None)


def _require_outer_exponent(source: Source, exponent: Node, pasted: Pasted) -> None:
    """Check an exponent that moves inside the product. It may have the number of the row in it, but not the index."""
    row = pasted.bound or "n"
    if not exponent.letter(row) or row == pasted.running:
        Sequences(source).integer(exponent)
    elif node := exponent.letter(pasted.running):
        raise source.error(
            node.position, f"{pasted.running} has no meaning outside its product", "move it inside"
        )


def _single(source: Source, index: Node, first: Node, last: Node, factor: Node) -> Pasted:
    names = [node for end in (last, first) for node in end.walk() if node.kind == "name"]
    reserved = [node.text for node in names if node.text in (source.reserved or ())]
    bound = next(iter(reserved or [node.text for node in names]), None)
    if last.kind == "infinite" and bound is None:
        return Pasted(factor, None, index.text, Sequences(source).integer(first), None, True)
    if bound == "x" or (bound == index.text and first.letter(bound)):
        raise source.error(
            names[0].position, f"{bound} cannot number the rows as well", "write n in the range"
        )
    moving, start = _linear(source, first, bound)
    if moving and bound:  # the index is counted from the moving start
        at = first.position
        distance = Node("name", at, text=bound)
        if abs(moving) > 1:
            distance = Node("product", at, (number_node(abs(moving), at), distance))
        distance = distance if moving > 0 else Node("negative", at, (distance,))
        factor = factor.substituted(index.text, Node("sum", at, (index, distance)))
    if last.kind == "infinite":
        return Pasted(factor, None, index.text, start, bound, True)
    refuse_infinity(source, last)
    step, end = _linear(source, last, bound)
    return Pasted(factor, None, index.text, start, bound, length=Length(step - moving, end - start + 1))


def _linear(source: Source, end: Node, bound: str | None) -> tuple[int, int]:
    exponents = Sequences(source, index=bound)
    sequence = exponents.integral(end, exponents.evaluate(end))
    try:
        return exponents.linear(end)
    except InputError:
        if sequence.bits > 64:
            raise
        raise source.error(
            end.position,
            f"the end of a range must be linear in {bound}, as 2*{bound} + 1 is",
            "`term` gives one row at any n",
        ) from None


def _with_one_range(source: Source, parts: list[Pasted]) -> list[Pasted]:
    """Give one range to products with different numbers of factors.

    A product between numbers goes into the prefactor, as do first factors that the others lack. Failing that, each
    factor gets the power 1 within its own range, and 0 beyond.
    """
    bounds = {part.bound for part in parts} - {None}
    if len(bounds) > 1 or len({part.infinite for part in parts if part.infinite or part.length.step}) > 1:
        message = (
            "these products must have the same letter in their ranges, and be all finite or all infinite"
        )
        raise source.error(parts[-1].factor.position, message)
    parts = [part._replace(bound=next(iter(bounds), None)) for part in parts]
    if len({(part.length, part.infinite) for part in parts}) == 1:
        return parts
    growing = [part for part in parts if part.length.step]
    least = min((part.length.extra for part in growing), default=0)

    def surplus(part: Pasted) -> int:
        return part.length.extra - least if part.length.step else part.length.at(0)

    is_short = max(map(surplus, parts)) <= _MOST_WRITTEN_OUT
    grow_alike = len({part.length.step for part in growing}) == 1 and growing[0].length.step > 0
    if grow_alike and is_short and (least >= 0 or not any(map(surplus, growing))):
        return [_without_first(part, surplus(part)) for part in parts]
    if any(part.infinite for part in parts):
        message = f"beside an infinite product, one between numbers may have {_MOST_WRITTEN_OUT} factors"
        raise source.error(parts[-1].factor.position, message)
    longest = Length(*map(max, zip(*(part.length for part in parts), strict=True)))
    parts = [_with_own_index(part, parts) for part in parts]
    return [part if part.length == longest else _padded(part, longest) for part in parts]


def _with_own_index(part: Pasted, parts: list[Pasted]) -> Pasted:
    """Rename the index if it hides the number of the row, as in Product_{n=1..n}. Padding needs both letters."""
    if part.running is None or part.running != part.bound:
        return part
    free = (f"k{number}" for number in count())
    index = next(letter for letter in free if not any(other.factor.letter(letter) for other in parts))
    return part._replace(
        running=index, factor=part.factor.substituted(part.running, Node("name", 0, text=index))
    )


def _without_first(part: Pasted, dropped: int) -> Pasted:
    assert part.running and part.start is not None
    at, (step, extra) = part.factor.position, part.length
    moved = [part.factor.substituted(part.running, number_node(part.start + j, at)) for j in range(dropped)]
    moved += [part.prefactor] if part.prefactor else []
    before = times(at, moved) if moved else None
    return part._replace(prefactor=before, start=part.start + dropped, length=Length(step, extra - dropped))


def _padded(part: Pasted, length: Length) -> Pasted:
    """Extend the product to `length`, raising its factor to max(0, min(1, the number of factors that are left))."""
    assert part.running and part.start is not None
    at, (step, extra) = part.factor.position, part.length
    left = []
    if step:
        left.append(Node("product", at, (number_node(step, at), Node("name", at, text=part.bound or ""))))
    left += [
        number_node(extra + part.start, at),
        Node("negative", at, (Node("name", at, text=part.running),)),
    ]
    at_most_one = Node("call", at, (_one(at), Node("sum", at, tuple(left))), "min")
    power = Node("call", at, (number_node(0, at), at_most_one), "max")
    return part._replace(factor=Node("power", at, (part.factor, power)), length=length)


def _aligned(source: Source, part: Pasted, first: Pasted) -> Node:
    """Return the factor of `part`, written in the index of `first`."""
    assert part.running and first.running and part.start is not None and first.start is not None
    at = part.factor.position
    if part.running != first.running and part.factor.letter(first.running):
        raise source.error(at, "these products must have the same letter for the index")
    index = plus(Node("name", at, text=first.running), part.start - first.start)
    return part.factor.substituted(part.running, index)


def _one(position: int) -> Node:
    return Node("number", position, text="1")


def times(position: int, parts: list[Node]) -> Node:
    """Return the product of these parts. A 1 is put in front if it would start with a division."""
    if parts[0].kind == "inverse":
        parts = [_one(position), *parts]
    return parts[0] if len(parts) == 1 else Node("product", position, tuple(parts))
