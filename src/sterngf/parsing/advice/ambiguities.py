"""The letters of a product that could be read in two ways, and which way was taken."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence

from ...model.node import Node
from ...wording import Wording
from ..names.letters import Letters, is_outer_power, raised_letters
from ..syntax.tokens import Source

USUAL_INDICES = ("k", "n", "m", "j")
_USUAL_VARIABLES = ("q", "y", "z")


def _loose_index(source: Source, index: str) -> re.Match[str] | None:
    return re.search(rf"(?:\^|\*\*)(-?[0-9]+)({re.escape(index)})(?![A-Za-z0-9])", source.text)


def refuse_loose_index(source: Source, index: str) -> None:
    """Refuse a text such as q^2m. By the grammar it is m*q^2, but it is nearly always meant as q^(2*m)."""
    if slip := _loose_index(source, index):
        raise source.error(
            slip.start(2),
            f"if this {index} belongs to the exponent, bracket it, as in ^({slip[1]}*{index})",
            f"or else write *{index}",
        )


def loose_index_readings(source: Source, indices: Iterable[str]) -> Iterator[str]:
    """Yield a notice for a text such as a(k)^2k in a question, which may well be a product. Refuse one such as 2^2n."""
    for index in indices:
        if slip := _loose_index(source, index):
            if re.search(
                r"(?:[0-9]|\([-0-9/]+\))\s*$", source.text[max(0, slip.start() - 20) : slip.start()]
            ):
                refuse_loose_index(source, index)
            yield f"the exponent {slip[1]} ends before {index}, which is read as a factor"


def power_reading(letter: str) -> str:
    renamed = "; in a question and in the results that number is n" if letter != "n" else ""
    reading = f"{letter} is read as the number of the row, which is this power{renamed}"
    return f"{reading}. For a product of such powers, write i"


def given_readings(given: Container[str], letters: Letters) -> Iterator[str]:
    """Yield notices on how the text was read, given the letters that --set has replaced."""
    if "n" in given:
        yield "n is read as a parameter of every factor, and not as the number of the row"
    if any(name in given for name in _USUAL_VARIABLES) and letters.variables[0] != "x":
        yield f"{letters.variables[0]} is read as the variable"


def index_readings(factor: Node, letters: Letters, start: int, infinite: bool) -> Iterator[str]:
    """Yield a notice on which letter is the index, for a factor that has no product sign to name it."""
    index = letters.running
    if index is None or not factor.letter(index):
        return
    reading = f"{index} is read as the index of the factors, from {index} = {start} on"
    if index != "i":
        yield f"{reading}, and not as {'a parameter' if infinite else 'the number of the row'}"
    elif "i" not in raised_letters(factor):
        yield f"{reading}, and not as the imaginary unit"
    elif is_outer_power(factor, "i"):
        yield f"{reading}, so row n is a product of n powers. For the n-th power itself, write n in place of i"


def parameter_readings(
    trees: Sequence[tuple[Source, Node]], letters: Letters, named: bool
) -> Iterator[Wording]:
    """Yield a notice for each parameter that may be meant as something else.

    `named` says that the user has named the variables.
    """
    places = [(source, node) for source, tree in trees for node in tree.walk() if node.kind == "name"]
    for name in letters.parameters:
        opening = f"{name} is read as a free parameter"
        if any(node.text == name and source.is_applied(node.position) for source, node in places):
            yield f"{opening} that multiplies the bracket after it, and not as a function"
        elif name in _USUAL_VARIABLES and not named:
            yield _as_variable(opening, f"{letters.variables[0]},{name}")
        elif name == "n" or (name in USUAL_INDICES and letters.running is None):
            yield f"{opening}, which depends neither on the factor nor on the row"
        elif name in ("e", "E"):
            yield f"{opening}, and not as Euler's number"


def _as_variable(opening: str, variables: str) -> Wording:
    return lambda say: f"{opening}; {say.given('vars', variables)} would make it a variable"


def exponent_readings(source: Source, factor: Node, index: str | None) -> Iterator[str]:
    """Yield a notice for a text such as x^2F(i) or x^2(i+1), where the exponent is the 2 alone."""
    for product in (node for node in factor.walk() if node.kind == "product"):
        for power, after in zip(product.children, product.children[1:], strict=False):
            if power.kind != "power" or power.children[1].kind != "number" or not after.letter(index):
                continue
            number = power.children[1]
            touching = re.compile("[(A-Za-z]").match(source.text, number.position + len(number.text))
            if touching and after.kind in ("call", "sum") and _is_number(after, index):
                yield f"the exponent {number.text} ends before what follows it, which is read as a coefficient"


def _is_number(tree: Node, index: str | None) -> bool:
    return all(node.text == index for node in tree.walk() if node.kind == "name")
