"""All that the user has said about an array, as trees, before it is known which kind of array that is."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

from ..errors import InputError
from ..model.node import Node
from ..model.numbers import Number, items_of, whole
from ..model.problem import Problem
from ..model.product import Product
from ..model.sequence import Definition
from ..model.typeset import GREEK
from ..parsing.foreign import as_text
from ..parsing.names.letters import (
    assign_letters,
    free_letters,
    power_letter,
    raised_letters,
    series_variable,
    stray_letter,
)
from ..parsing.names.values import Given
from ..parsing.syntax.coefficients import Coefficient, coefficient_index, split_coefficient
from ..parsing.syntax.grammar import number_node, parse, with_built_in_sequences
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.products import parse_pasted, range_letters
from ..parsing.syntax.tokens import Source
from ..parsing.words.statements import plain_product, split_definitions
from ..parsing.words.titles import Title, read_title
from .bases import with_base
from .definitions import as_texts, read_definitions, spellings
from .ranges import times

MAX_START = 10_000
MAX_VARIABLES = 4
_MOST_POWERS = 42_000  # more would use up the work that a text may cause, after many seconds


class Arguments(NamedTuple):
    """Holds the arguments of `Array`, as the user gave them."""

    factor: Any
    prefactor: Any = "1"
    base: Any = None
    start: Any = None
    seq: Any = ()
    vars: Any = None
    infinite: bool = False


class Read(NamedTuple):
    """Holds the result of reading a text, be it a product or a series."""

    product: Product
    problem: Problem
    question: str | None  # that a leading [x^n] or E.g.f. asks
    says_expansion: bool = False  # in words, as an OEIS title does
    values: Mapping[str, Number] = {}  # from --set; a question may use those letters too
    typed: Arguments | None = None  # as plain text, if the canonical text does not say it all

    @property
    def has_no_default(self) -> bool:
        """Return whether a question must be given.

        A title speaks of the coefficients, so the sum of their squares would be a surprise.
        """
        return self.says_expansion and not self.question and not self.problem.infinite


class SeriesText(NamedTuple):
    """Holds the whole text as one formula, with the prefactor and --infinite written into it."""

    tree: Node
    variable: str
    row: str | None  # the letter for n, if each row is a series of its own
    objection: InputError | None  # why it is no series, if it has what only a product may have


@dataclass(frozen=True)
class Text:
    source: Source
    tree: Node
    before: Source
    prefactor: Node
    definitions: dict[str, Definition]
    variables: tuple[str, ...]  # if the user has named them
    row: str | None  # the letter for the rows, if a left side or [x^n] names one
    coefficient: Coefficient | None
    title: Title
    is_for_each_row: bool  # each row may be a power series of its own, as after [x^n]
    is_one_series: bool  # its words or its form say that the whole text is one power series
    base: int | None
    start: int | None
    infinite: bool
    values: Mapping[str, Number]  # from --set; they are in the trees already
    typed: Arguments  # as plain text and numbers

    @property
    def has_index(self) -> bool:
        """Return whether the options speak of an index, so that a text without a product sign is one factor."""
        return bool(self.infinite or self.start or self.base is not None)

    @cached_property
    def ends(self) -> list[Node]:
        """Return the first and last values of the index, for each product."""
        return [end for sign in self.tree.signs() for end in sign.children[1:3]]

    @property
    def has_growing_range(self) -> bool:
        return any(node.kind == "name" for end in self.ends for node in end.walk())

    @property
    def seq(self) -> tuple[str, ...]:
        return tuple(definition.text for definition in self.definitions.values())

    @cached_property
    def as_series(self) -> SeriesText:
        source, tree, base, start = self.source, self.tree, self.base, self.start
        named, objection = next(iter(self.variables), self.title.variable), None
        if self.infinite and not self.ends and (base or start or not self.is_one_series):
            letters = assign_letters(
                [(source, tree)], None, with_built_in_sequences(self.definitions), self.variables
            )
            index, named = letters.running or "i", letters.variables[0]
            if base is not None:
                tree = with_base(source, tree, letters.variables, index, base)
            tree = _over(index, number_node(start or 0, 0), Node("infinite", 0), tree)
        elif base is not None or start is not None:
            objection = InputError(
                lambda say: f"{say.base} and {say.start} are for one factor",
                "write the whole series in x, and drop them",
            )
        if self.before.text != "1":
            tree = times(0, [self.prefactor.placed(0), tree])
        row = self.row if any(node.text == self.row for node in free_letters(tree)) else None
        variable = series_variable(tree, named, row)
        return SeriesText(tree, variable, row, objection or stray_letter(source, tree, variable, row))


def _over(index: str, first: Node, last: Node, factor: Node) -> Node:
    return Node("over", 0, (Node("name", 0, text=index), first, last, factor))


def read_text(arguments: Arguments, values: Mapping[str, Number]) -> Text:
    factor, prefactor, base, start, seq, variables, infinite = arguments
    base = None if base is None else whole(base, "base", 2)
    start = None if start is None else whole(start, "start", -MAX_START, MAX_START)
    characters, given = as_text(factor, "the factor"), Given(values)
    if characters.count("^i" if base is None else "^") > _MOST_POWERS:
        raise InputError(
            f"the factor has more than {_MOST_POWERS:,} powers that depend on i, too many to expand. Use fewer",
            lambda say: f"a polynomial that is not repeated belongs in {say.prefactor}",
        )
    title = read_title(Source(characters, "the factor"))
    source, clause, named, row, is_series = plain_product(title.source)
    variables = _variables(variables)
    before = Source(as_text(prefactor, "the prefactor"), "the prefactor")
    typed = Arguments(
        characters, before.text, base, start, tuple(as_texts(seq)), variables or None, bool(infinite)
    )
    variables = variables or named
    defining = [*typed.seq, *split_definitions(clause)]
    definitions = read_definitions(defining, [source.text, before.text], given)
    functions = with_built_in_sequences(definitions)
    source, coefficient = split_coefficient(source, functions)
    tree = parse_pasted(source, functions)
    reserved = frozenset({"x", "i", *variables, *range_letters(tree)})
    source, before = source._replace(reserved=reserved), before._replace(reserved=reserved)
    tree, prefactor = given.filled(source, tree), given.filled(before, parse(before, functions))
    if coefficient:
        weight, bracket = coefficient
        coefficient = Coefficient(weight and given.filled(source, weight), given.filled(source, bracket))
    given.require_used()
    if twice := [name for name in title.named if name in definitions]:
        raise InputError(
            lambda say: f"{twice[0]} is defined both in words and by {say.seq}", "drop one of them"
        )
    if (
        title.is_labelled and tree.signs() and is_between_numbers(tree)
    ):  # it has no rows, so G.f. speaks of its terms
        title = title._replace(says_expansion=True)
    text = Text(
        source,
        tree,
        before,
        prefactor,
        definitions,
        variables,
        min(raised_letters(coefficient.bracket), default="n") if coefficient else row,
        coefficient,
        title,
        is_for_each_row=bool(coefficient or (is_series and row)),
        is_one_series=title.says_expansion or (is_series and not row),
        base=base,
        start=start,
        infinite=bool(infinite),
        values=values,
        typed=typed,
    )
    return _as_one_row(text) if text.is_for_each_row and not (text.has_index or text.ends) else text


def _as_one_row(text: Text) -> Text:
    """Take a text after [x^n] that has no product or index as the whole row, as in [x^n] (1 + n*x)^n."""
    tree, row = text.tree, text.row
    if tree.letter("i") or not raised_letters(tree) <= {row}:
        return text
    variable = series_variable(tree, next(iter(text.variables), None), row)
    if (
        divides_by_a_sum(tree)
        and len(text.variables) < 2
        and not stray_letter(text.source, tree, variable, row)
    ):
        return replace(text, is_one_series=True)
    if row and power_letter(tree) == row:
        return text
    return replace(text, tree=_over("i", number_node(0, 0), number_node(0, 0), tree))


def is_between_numbers(tree: Node) -> bool:
    """Return whether no product's range has a letter or infinity in it."""
    ends = (end for sign in tree.signs() for end in sign.children[1:3])
    return all(node.kind not in ("name", "infinite") for end in ends for node in end.walk())


def divides_by_a_sum(tree: Node) -> bool:
    """Return whether the tree divides by a sum.

    A root of a sum counts too, and so does a power of one whose exponent has a minus sign or a division.
    """

    def has(part: Node, *kinds: str) -> bool:
        return any(node.kind in kinds for node in part.walk())

    def divides(node: Node) -> bool:
        return node.kind == "inverse" or (
            node.kind == "power" and has(node.children[1], "negative", "inverse")
        )

    return any(divides(node) and has(node.children[0], "sum") for node in tree.walk())


def _variables(given: Any) -> tuple[str, ...]:
    """Read the variables from "x,y", or from a list of names or symbols."""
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
            raise InputError(f"{name[:40]!r} cannot be a variable", "use a letter, with digits if you like")
    return result


def question_of(text: Text, variables: tuple[str, ...], typed_row: str | None, row: str) -> str | None:
    """Return the question that a leading [x^n] asks, or None if the text has none."""
    if text.coefficient is None:
        return None
    source, (weight, bracket) = text.title.source, text.coefficient
    index = coefficient_index(source, bracket, variables)
    if weight and (node := next(filter(None, map(weight.letter, variables)), None)):
        raise source.error(
            node.position, "only a weight in n may stand before a coefficient", f"move {node.text} behind it"
        )
    for node in (node for tree in filter(None, [*index, weight]) for node in tree.walk()):
        if node.kind == "name" and node.text != typed_row:
            raise source.error(
                node.position,
                f"the rows are numbered by {typed_row}",
                f"write that here, or give {node.text} a number",
            )
        if node.kind == "call" and node.text in ("a", "T"):
            raise source.error(
                node.position, f"{node.text}(...) would be taken for an entry here", "rename the sequence"
            )
    names = spellings(text.definitions, text.definitions) | {typed_row or "": row}
    entry = f"a({','.join(plain_text(exponent, names) for exponent in index)})"
    return entry if weight is None else f"({plain_text(weight, names)})*{entry}"
