"""Notations that the grammar would take for products and quotients: d/dx, and [x^n] before a series.

The latter is a question if it stands before the whole text, or after a weight such as 4^n. It is refused anywhere else.
"""

import re
from collections.abc import Container, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...model.node import Node
from ...wording import Message
from ..advice.unknown_names import DERIVATIVE
from .grammar import CLOSING, number_node, parse
from .tokens import Source, Token, tokenize

_COEFFICIENT = Message(
    "a coefficient is taken of the whole product, and only a weight in n may stand before it",
    lambda say: f'move this to the front, or use {say.ask} "a(n)" or "a(5)"',
)
_LONGEST = 40  # tokens between the square brackets


class Coefficient(NamedTuple):
    """Holds the trees of the 4^n and of the x^n in 4^n * [x^n]."""

    weight: Node | None
    bracket: Node


def split_coefficient(source: Source, functions: Container[str]) -> tuple[Source, Coefficient | None]:
    """Return the text after a leading [x^n], and that bracket with its weight, or None if there is no bracket."""
    if "[" not in source.text and "lbrack" not in source.text:
        return source, None
    tokens = tokenize(source, functions)
    depths = list(accumulate((token.kind in CLOSING) - (token.kind in CLOSING.values()) for token in tokens))
    opening = next(
        (at for at, depth in enumerate(depths) if depth == 1 and _opens(tokens, at, functions)), None
    )
    if opening is None:
        return source, None
    closing = depths.index(0, opening)
    rest = tokens[closing + 1 + (tokens[closing + 1].kind == "*")].position
    inside = source._replace(text=source.text[: tokens[closing].position + 1]).blanked(
        0, tokens[opening].position
    )
    weight = None
    if opening:
        end = opening - (tokens[opening - 1].kind == "*")
        signs = (token.kind for token, depth in zip(tokens[1:end], depths[1:], strict=False) if not depth)
        if not end or not {"+", "-"}.isdisjoint(signs) or tokens[end - 1].kind == "/":
            raise source.error(tokens[opening].position, *_COEFFICIENT)
        weight = _weight(source._replace(text=source.text[: tokens[end].position]), tokens[:end], functions)
    return source.blanked(0, rest), Coefficient(weight, parse(inside, functions))


def _weight(source: Source, tokens: Sequence[Token], functions: Container[str]) -> Node:
    if [token.kind for token in tokens] == ["-"]:
        return number_node(-1, tokens[0].position)
    if any(token.text.lower().startswith("prod") for token in tokens):
        raise source.error(tokens[-1].position, *_COEFFICIENT)
    return parse(source, functions)


def coefficient_index(source: Source, bracket: Node, variables: Sequence[str]) -> list[Node]:
    """Return the exponent of each variable in a bracket such as [x^n y^2]."""
    found: dict[str, Node] = {}
    for part in bracket.children if bracket.kind == "product" else [bracket]:
        letter, exponent = part.children if part.kind == "power" else (part, number_node(1, part.position))
        if letter.kind != "name" or letter.text not in variables or letter.text in found:
            raise source.error(
                part.position,
                f"expected a power of {' and of '.join(variables)}",
                lambda say: (
                    f"bracket an exponent, as in [x^(2*n)], and name several variables with {say.vars}"
                ),
            )
        found[letter.text] = exponent
    if len(found) < len(variables):
        raise source.error(bracket.position, f"give the exponent of each of {', '.join(variables)}")
    return [found[name] for name in variables]


def refuse_operators(source: Source, tokens: Sequence[Token], functions: Container[str]) -> None:
    after_a_d = False
    for at, token in enumerate(tokens):
        if token.kind == "name" and re.fullmatch("d[A-Za-z]?", token.text):
            if after_a_d and _is_differential(tokens, at):
                raise source.error(token.position, *DERIVATIVE)
            after_a_d = True
        if _opens(tokens, at, functions):
            raise source.error(token.position, *_COEFFICIENT)


def _is_differential(tokens: Sequence[Token], at: int) -> bool:
    """Return whether d and a letter stand after a fraction bar, or start the second group of LaTeX's frac."""
    before = "".join(token.kind for token in tokens[max(0, at - 3) : at])
    has_letter = len(tokens[at].text) == 2 or tokens[at + 1].kind == "name"
    return has_letter and before.endswith(("/", "/(", "/{", "}{"))


def _opens(tokens: Sequence[Token], at: int, functions: Container[str]) -> bool:
    """Return whether [x^n] begins with this token."""
    return (
        tokens[at].kind == "["
        and not _opens_an_argument(tokens[at - 1], functions)
        and _is_coefficient(tokens, at)
    )


def _opens_an_argument(before: Token, functions: Container[str]) -> bool:
    return before.kind in ("^", "_") or (
        before.kind == "name" and (len(before.text) > 1 or before.text in functions)
    )


def _is_coefficient(tokens: Sequence[Token], at: int) -> bool:
    """Return whether the bracket holds only powers of letters, and has something after it to apply to."""
    if [token.kind for token in tokens[at + 1 : at + 3]] != ["name", "^"]:
        return False
    depth = 0
    for end, token in enumerate(tokens[at : at + _LONGEST], at):
        depth += (token.kind in CLOSING) - (token.kind in CLOSING.values())
        if not depth:
            return tokens[end + 1].kind in ("name", "number", "*", *CLOSING)
        if depth == 1 and token.kind in ("+", "-", ",") and tokens[end - 1].kind != "^":
            return False
    return False
