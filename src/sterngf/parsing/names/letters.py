"""Which letter is the variable, which is the index, and which are parameters."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from ...errors import InputError
from ...model.node import Node
from ...model.typeset import GREEK
from ...wording import Joint, Message
from ..advice.unknown_names import IMAGINARY, unknown_sequence
from ..syntax.tokens import Source

MAX_PARAMETERS = 20


class Letters(NamedTuple):
    variables: tuple[str, ...]
    running: str | None  # the index
    parameters: tuple[str, ...]


def _names(node: Node, raised: bool = False) -> Iterator[tuple[Node, bool]]:
    """Yield every name, and whether it stands in an exponent or an argument."""
    if node.kind == "name":
        yield node, raised
    for place, child in enumerate(node.children):
        yield from _names(child, raised or node.kind == "call" or (node.kind == "power" and place == 1))


def raised_letters(tree: Node) -> set[str]:
    return {node.text for node, raised in _names(tree) if raised}


def _raised_to_index(node: Node) -> Iterator[str]:
    """Yield the letters that are raised to a power that has a letter in it."""
    if node.kind == "power" and any(_names(node.children[1])):
        yield from (name.text for name, raised in _names(node.children[0]) if not raised)
    for child in node.children[:1] if node.kind == "power" else node.children:
        yield from _raised_to_index(child)


def assign_letters(
    trees: list[tuple[Source, Node]],
    index: str | None,
    functions: Container[str],
    chosen: tuple[str, ...] = (),
) -> Letters:
    """The variable is x and the index is i, unless they are absent and just one other letter can be meant.

    `chosen` are the variables, if the user has named them.
    """
    found = [(source, node, raised) for source, tree in trees for node, raised in _names(tree)]
    below = {node.text: (source, node) for source, node, raised in found if not raised}
    above = {node.text: (source, node) for source, node, raised in found if raised}
    for name, (source, node) in (below | above).items():
        if name in functions:
            raise source.error(
                node.position, f"{name} is the name of a sequence already", "use another letter"
            )
        if not re.fullmatch(r"[A-Za-z][0-9]*", name) and name not in GREEK:
            raise source.error(
                node.position,
                f"cannot read {name[:40]}. A parameter is one letter, with digits if you like, "
                "or the name of a Greek letter",
                "put * between letters",
            )
    if index is None and ("i" in above or "i" in below):
        index = "i"
    elif index is None and above:
        index = next((name for name in "knmj" if name in above and "x" not in above), next(iter(above)))
        source, node = above[index]
        if index == "x" or (len(above) > 1 and re.match(rf"{index}\s*[(\[]", source.text[node.position :])):
            message = Message("x may not stand in an exponent") if index == "x" else unknown_sequence(index)
            raise source.error(node.position, *message)
    candidates = {name for _, tree in trees for name in _raised_to_index(tree)} or set(below)
    candidates = {name for name in candidates if name != index and not name[-1].isdigit()}
    if chosen:
        variable = chosen[0]
    elif "x" in candidates or not candidates:
        variable = "x"
    elif len(candidates) == 1 and "x" not in below:
        variable = candidates.pop()
    else:
        source, node = below[min(candidates)]
        raise source.error(
            node.position,
            "cannot tell which letter is the variable",
            "Call the variable x, and raise only x to powers that depend on the index",
            Joint.SENTENCE,
        )
    variables = chosen or (variable,)
    if index in variables and index in below:
        source, node = below[index]
        raise source.error(
            node.position, f"{index} cannot be both the index and the variable", "call the index i"
        )
    parameters = sorted(set(below) - {*variables, index})
    for name in parameters:
        source, node = below[name]
        if len(parameters) > MAX_PARAMETERS:
            raise source.error(
                node.position,
                f"more than {MAX_PARAMETERS} parameters",
                lambda say: f"give some of them numbers with {say.set}",
            )
        if name == "I":
            raise source.error(node.position, *IMAGINARY)
        if name.rstrip("0123456789") in (*variables, "x", "i", "I"):
            raise source.error(
                node.position, f"{name} cannot be a parameter", "rename it, or write ^ if it is a power"
            )
    return Letters(variables, index, tuple(parameters))


def power_letter(tree: Node) -> str | None:
    """Return the n of a tree that is an outer power, such as (1 + x)^n, or else None.

    The letter i is never returned, since it is always the index of the factors.
    """
    letters = raised_letters(tree)
    if len(letters) != 1 or tree.letter("i") or letters == {"x"}:
        return None
    [letter] = letters
    return letter if is_outer_power(tree, letter) else None


def is_outer_power(tree: Node, letter: str) -> bool:
    """Return whether the letter stands only in outer exponents, of a tree that is a power or raises a sum.

    So x^n*(1 + x) does not count: like 1 + x^n, it raises no sum.
    """
    if (bases := _bases(tree, letter)) is None:
        return False
    return tree.kind == "power" or any(node.kind == "sum" for base in bases for node in base.walk())


def _bases(tree: Node, letter: str) -> list[Node] | None:
    """Return the bases whose exponents have the letter, or None if the letter stands anywhere else."""
    if not tree.letter(letter):
        return []
    if tree.kind == "power":
        base, exponent = tree.children
        if exponent.letter(letter):
            return None if base.letter(letter) else [base]
        return _bases(base, letter)
    if tree.kind not in ("product", "inverse", "negative"):
        return None
    found: list[Node] = []
    for child in tree.children:
        if (child_bases := _bases(child, letter)) is None:
            return None
        found += child_bases
    return found


def free_letters(tree: Node) -> list[Node]:
    """Return all the letters in the tree, except each index within its own factor."""
    if tree.kind == "over":
        index, first, last, factor = tree.children
        inner = [node for node in free_letters(factor) if node.text != index.text]
        return free_letters(first) + free_letters(last) + inner
    here = [tree] if tree.kind == "name" else []
    return here + [node for child in tree.children for node in free_letters(child)]


def series_variable(tree: Node, named: str | None, row: str | None) -> str:
    letters = {node.text for node in free_letters(tree)} - {row or ""}
    return named or next((letter for letter in "xqzty" if letter in letters), min(letters, default="x"))


def stray_letter(source: Source, tree: Node, variable: str, row: str | None) -> InputError | None:
    """Return the error for a letter that a series cannot have, or None if there is none. A series has no parameters."""
    letters = {node.text: node for node in reversed(free_letters(tree)) if node.text not in (variable, row)}
    if loose := letters.keys() & {sign.children[0].text for sign in tree.signs()}:
        name = min(loose)
        return source.error(
            letters[name].position,
            f"{name} has no meaning outside its product",
            "put the whole factor in brackets",
        )
    if not letters:
        return None
    name = min(letters)
    return source.error(
        letters[name].position,
        f"a series has the one variable {variable}, and {name[:40]} is no index here",
        lambda say: f"give it a number, as in {say.given('set', name[:40] + '=2')}",
    )
