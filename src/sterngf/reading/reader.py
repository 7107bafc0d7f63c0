"""The user's description of an array, to a Product and to the canonical text of it.

A text is read as one product if it can be, since only that has rows and proofs; and otherwise as a power series.

>>> read_product("1 + q + q²", "1", 2, None, ()).problem.factor
'1 + x^(2^i) + x^(2*2^i)'
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..errors import InputError
from ..model.brief import shortened
from ..model.numbers import Number, whole
from ..model.problem import row_letters
from ..model.product import Product
from ..notices import notice, notices_to
from ..parsing.names.letters import power_letter, raised_letters
from ..parsing.names.values import Given
from ..parsing.syntax.grammar import Node, number_node
from ..parsing.words.titles import Title
from .product import read_as_product
from .ranges import NOT_ONE_PRODUCT, has_sign
from .series import read_as_series
from .series_tree import NoSeries, series_variable
from .text import MAX_START, Read, Typed, typed_text

_TRIED_ROWS = 4


def read_product(
    factor: Any,
    prefactor: Any,
    base: Any,
    start: Any,
    seq: Any,
    variables: Any = None,
    infinite: bool = False,
    values: Mapping[str, Number] | None = None,
) -> Read:
    start = None if start is None else whole(start, "start", -MAX_START, MAX_START)
    typed = typed_text(factor, prefactor, seq, variables, Given(values or {}), base is not None)
    has_index = bool(infinite or start or base is not None)
    typed = typed if has_index else _as_one_row(typed)
    ends = [end for node in typed.tree.walk() if node.kind == "over" for end in node.children[1:3]]
    has_rows = any(node.kind == "name" for end in ends for node in end.walk())
    is_asked_for = bool(infinite or typed.is_expansion)
    is_labelled = typed.title.is_labelled and not has_index and not raised_letters(typed.tree)
    is_whole = bool(ends or not has_index)  # and not one factor
    may_be_series = len(typed.chosen) < 2 and (
        (typed.is_for_each_row and is_whole) or (not has_rows and bool(ends or is_asked_for or is_labelled))
    )
    is_endless = any(end.kind == "infinite" for end in ends)
    if may_be_series and is_asked_for and is_whole and not (has_rows or is_endless):
        return _with_words(read_as_series(typed, base, start, infinite), typed.title)
    try:
        read = read_as_product(typed, base, start, infinite, values or {})
    except InputError as refusal:
        if not may_be_series:
            raise _with_series_advice(refusal, typed, base, start) from None
        try:
            read = read_as_series(typed, base, start, infinite)
        except NoSeries as reason:
            raise (reason if NOT_ONE_PRODUCT in str(refusal) else refusal) from None
    else:
        if may_be_series and typed.is_for_each_row and _may_lack_rows(read.product, typed.tree):
            with suppress(NoSeries):
                read = read_as_series(typed, base, start, infinite)
    return _with_words(read, typed.title)


def _with_series_advice(refusal: InputError, typed: Typed, base: Any, start: int | None) -> InputError:
    """A quotient that is no polynomial may be meant as a power series. Only a reading that exists is named."""
    if has_sign(typed.tree) or not _may_be_infinite(typed.tree):
        return refusal
    advice, first = None, start or 0
    with notices_to():
        if base is None and not raised_letters(typed.tree):
            with suppress(InputError):
                read_as_series(typed, None, start, False)
                advice = 'write "Expansion of" before it'
        for later in () if advice else (first + 1, first):
            with suppress(InputError):
                read_as_product(typed, base, later, True, {})
                advice = "add --infinite" + f" and --start {later}" * (later != first)
    if advice is None:
        return refusal
    cause, *place = str(refusal).split("\n")
    return InputError("\n".join([f"{cause}. For the power series, {advice}", *place]))


def _may_lack_rows(product: Product, tree: Node) -> bool:
    """A product with n inside is read row by row, so what it cannot say shows late."""
    if not product.ranged or product.ranged.common:
        return False
    if not product.infinite:
        return _may_be_infinite(tree)
    try:
        for n in range(_TRIED_ROWS):
            product.ranged.at_row(n)
    except InputError:
        return True
    return False


def _as_one_row(typed: Typed) -> Typed:
    """After [x^n], a text without a product or an index is the whole row, as in [x^n] (1 + n*x)^n."""
    tree, row = typed.tree, typed.row
    if not typed.is_for_each_row or tree.letter("i") or not raised_letters(tree) <= {row} or has_sign(tree):
        return typed
    if _may_be_infinite(tree) and len(typed.chosen) < 2:
        with suppress(NoSeries):
            series_variable(typed.source, tree, next(iter(typed.chosen), None), row)
            return typed._replace(is_expansion=True)
    if row and power_letter(tree) == row:
        return typed
    once = number_node(0, 0)
    return typed._replace(tree=Node("over", 0, (Node("name", 0, text="i"), once, once, tree)))


def _may_be_infinite(tree: Node) -> bool:
    """Whether it may divide by a sum, or take its root."""

    def divides(node: Node) -> bool:
        is_negative = node.kind == "power" and any(
            own.kind in ("negative", "inverse") for own in node.children[1].walk()
        )
        return (node.kind == "inverse" or is_negative) and any(
            own.kind == "sum" for own in node.children[0].walk()
        )

    return any(map(divides, tree.walk()))


def _with_words(read: Read, title: Title) -> Read:
    if title.aside:
        notice(f"set aside: {'; '.join(repr(shortened(words, 80)) for words in title.aside)}")
    problem = read.problem
    if title.is_labelled and not (
        title.is_expansion or problem.infinite or re.search(r"\bi\b", problem.factor)
    ):
        notice(
            'this is read as one factor of a product. For its own coefficients, write "Expansion of" before it'
        )
    if not title.is_exponential:
        return read._replace(is_expansion=title.is_expansion)
    if read.question or not read.problem.infinite or read.problem.vars:
        raise InputError("an E.g.f. must be a series in one variable, without [x^n]; drop those letters")
    row = _letter_for_rows(read)
    notice(f"this is read as an exponential generating function, so u({row}) is {row}! times the coefficient")
    return read._replace(question=f"Factorial({row})*a({row})", is_expansion=True)


def _letter_for_rows(read: Read) -> str:
    taken = {
        *read.product.ring.names,
        *(text.replace("(", "=").partition("=")[0] for text in read.problem.seq),
    }
    return read.problem.row or next(letter for letter in row_letters() if letter not in taken)
