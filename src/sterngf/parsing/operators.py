"""Notations that the grammar would take for products and quotients: d/dx, and [x^n] before a series."""

import re
from collections.abc import Container, Sequence

from .grammar import CLOSING
from .lacking import DERIVATIVE
from .tokens import Source, Token

_COEFFICIENT = (
    'this takes a coefficient, and is no part of the product; drop it, and use --ask "a(n)" or "a(5)"'
)
_LONGEST = 40  # tokens between the square brackets


def refuse_operators(source: Source, tokens: Sequence[Token], functions: Container[str]) -> None:
    after_a_d = False
    for at, token in enumerate(tokens):
        if token.kind == "name" and re.fullmatch("d[A-Za-z]?", token.text):
            if after_a_d and _is_differential(tokens, at):
                raise source.error(token.position, DERIVATIVE)
            after_a_d = True
        if (
            token.kind == "["
            and not _opens_an_argument(tokens[at - 1], functions)
            and _is_coefficient(tokens, at)
        ):
            raise source.error(token.position, _COEFFICIENT)


def _is_differential(tokens: Sequence[Token], at: int) -> bool:
    """Whether d and a letter stand after a bar, or start the second group of LaTeX's frac."""
    before = "".join(token.kind for token in tokens[max(0, at - 3) : at])
    has_letter = len(tokens[at].text) == 2 or tokens[at + 1].kind == "name"
    return has_letter and before.endswith(("/", "/(", "/{", "}{"))


def _opens_an_argument(before: Token, functions: Container[str]) -> bool:
    return before.kind in ("^", "_") or (
        before.kind == "name" and (len(before.text) > 1 or before.text in functions)
    )


def _is_coefficient(tokens: Sequence[Token], at: int) -> bool:
    """Whether the bracket holds only powers of letters, and has something after it to apply to."""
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
