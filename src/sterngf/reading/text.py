"""The text of a product as one tree, before anything is made of it; and what reading it gives."""

import re
from typing import Any, NamedTuple

from ..algebra.sequences import Definition
from ..errors import InputError
from ..model.numbers import items_of
from ..model.problem import Problem
from ..model.product import Product
from ..model.typeset import GREEK
from ..parsing.foreign import as_text
from ..parsing.names.letters import raised_letters
from ..parsing.names.values import Given
from ..parsing.syntax.coefficients import Coefficient, coefficient_index, split_coefficient
from ..parsing.syntax.grammar import Node, parse, with_built_in_sequences
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.products import parse_pasted, range_letters
from ..parsing.syntax.tokens import Source
from ..parsing.words.statements import plain_product, split_definitions
from ..parsing.words.titles import Title, read_title
from .definitions import as_texts, read_definitions, spellings

MAX_START = 10_000
MAX_VARIABLES = 4
_MOST_POWERS = 42_000  # more would use up the work that a text may cause, after many seconds


class Read(NamedTuple):
    product: Product
    problem: Problem
    question: str | None  # that a leading [x^n] or E.g.f. asks
    is_expansion: bool = False  # the text says so in words, as an OEIS title does


class Typed(NamedTuple):
    """The text as one tree, before anything is made of it."""

    source: Source
    tree: Node
    before: Source
    before_tree: Node
    definitions: dict[str, Definition]
    chosen: tuple[str, ...]
    declared: str | None  # the letter for the rows, if a left side has one
    coefficient: Coefficient | None
    title: Title
    is_for_each_row: bool  # each row may be a power series of its own, as after [x^n]
    is_expansion: bool  # the whole text is one power series

    @property
    def row(self) -> str | None:
        """The letter for the rows, if a left side or [x^n] names one."""
        return (
            min(raised_letters(self.coefficient.bracket), default="n") if self.coefficient else self.declared
        )


def typed_text(factor: Any, prefactor: Any, seq: Any, variables: Any, given: Given, has_base: bool) -> Typed:
    text = as_text(factor, "the factor")
    if text.count("^" if has_base else "^i") > _MOST_POWERS:
        raise InputError(
            f"the factor has more than {_MOST_POWERS:,} powers that depend on i, too many to expand. Use fewer; a "
            "polynomial that is not repeated belongs in --prefactor"
        )
    title = read_title(Source(text, "the factor"))
    source, clause, named, declared, is_series = plain_product(title.source)
    chosen = _variables(variables) or named
    before = Source(as_text(prefactor, "the prefactor"), "the prefactor")
    defining = [*as_texts(seq), *split_definitions(clause)]
    definitions = read_definitions(defining, [source.text, before.text], given)
    functions = with_built_in_sequences(definitions)
    source, coefficient = split_coefficient(source, functions)
    tree = parse_pasted(source, functions)
    reserved = frozenset({"x", "i", *chosen, *range_letters(tree)})
    source, before = source._replace(reserved=reserved), before._replace(reserved=reserved)
    tree, before_tree = given.filled(source, tree), given.filled(before, parse(before, functions))
    if coefficient:
        weight, bracket = coefficient
        coefficient = Coefficient(weight and given.filled(source, weight), given.filled(source, bracket))
    given.require_used()
    if twice := [name for name in title.named if name in definitions]:
        raise InputError(f"{twice[0]} is defined both in words and by --seq; drop one of them")
    ends = [end for node in tree.walk() if node.kind == "over" for end in node.children[1:3]]
    if (
        title.is_labelled
        and ends
        and all(node.kind not in ("name", "infinite") for end in ends for node in end.walk())
    ):
        title = title._replace(is_expansion=True)
    each_row = bool(coefficient or (is_series and declared))
    is_expansion = title.is_expansion or (is_series and not declared)
    return Typed(
        source,
        tree,
        before,
        before_tree,
        definitions,
        chosen,
        declared,
        coefficient,
        title,
        each_row,
        is_expansion,
    )


def _variables(given: Any) -> tuple[str, ...]:
    """From "x,y", or from a list of names or symbols."""
    names = (
        re.findall(r"[^\s,()\[\]{}]+", given) if isinstance(given, str) else items_of(given, MAX_VARIABLES)
    )
    if given is None:
        return ()
    result = tuple(map(str, names or ()))
    if not 1 <= len(set(result)) == len(result) <= MAX_VARIABLES or "i" in result:
        raise InputError(f"give from 1 to {MAX_VARIABLES} different variables other than i, as in x,y")
    for name in result:
        if not re.fullmatch(r"[A-Za-z][0-9]*", name) and name not in GREEK:
            raise InputError(f"{name[:40]!r} cannot be a variable; use a letter, with digits if you like")
    return result


def question_of(typed: Typed, variables: tuple[str, ...], typed_row: str | None, row: str) -> str | None:
    """What a leading [x^n] asks."""
    if typed.coefficient is None:
        return None
    source, (weight, bracket) = typed.title.source, typed.coefficient
    index = coefficient_index(source, bracket, variables)
    if weight and (node := next(filter(None, map(weight.letter, variables)), None)):
        raise source.error(
            node.position, f"only a weight in n may stand before a coefficient; move {node.text} behind it"
        )
    for node in (node for tree in filter(None, [*index, weight]) for node in tree.walk()):
        if node.kind == "name" and node.text != typed_row:
            message = f"the rows are numbered by {typed_row}; write that here, or give {node.text} a number"
            raise source.error(node.position, message)
        if node.kind == "call" and node.text in ("a", "T"):
            raise source.error(
                node.position, f"{node.text}(...) would be taken for an entry here; rename the sequence"
            )
    names = spellings(typed.definitions, typed.definitions) | {typed_row or "": row}
    entry = f"a({','.join(plain_text(exponent, names) for exponent in index)})"
    return entry if weight is None else f"({plain_text(weight, names)})*{entry}"
