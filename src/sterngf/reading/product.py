"""A text that is a prefactor times one product, to a Product and to the canonical text of it."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..algebra.factors.fixed_sum import FactorReader
from ..algebra.factors.row_by_row import Whole
from ..algebra.sequences import Definition, Exponents
from ..errors import InputError
from ..model.numbers import Number, whole
from ..model.problem import Problem, row_letters
from ..model.product import Length
from ..model.sequence import common_polynomial
from ..notices import notice
from ..parsing.advice.ambiguities import (
    USUAL_INDICES,
    exponent_readings,
    given_readings,
    index_readings,
    parameter_readings,
    power_reading,
    refuse_loose_index,
)
from ..parsing.names.letters import Letters, assign_letters, power_letter, raised_letters
from ..parsing.syntax.grammar import Node, number_node, with_built_in_sequences
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.tokens import Source
from .bases import with_base, with_bases
from .definitions import spellings
from .outer_power import as_product
from .ranges import Pasted, has_sign, unwrap
from .text import MAX_START, Read, Typed, question_of


class _Texts(NamedTuple):
    """The factor and the prefactor as trees, each with the text that it came from."""

    source: Source
    pasted: Pasted
    before: Source
    before_tree: Node
    definitions: dict[str, Definition]
    chosen: tuple[str, ...]  # the variables, if the user has named them
    power: str | None = None  # the letter of an outer power
    has_bracket: bool = False  # the text starts with [x^n]
    row: str | None = None  # the letter that numbers the rows, if the text has one

    @property
    def inner_row(self) -> str | None:
        """That letter, if the factor or the prefactor depends on it."""
        is_inside = self.row != self.pasted.running and self.pasted.factor.letter(self.row)
        return self.row if is_inside or self.before_tree.letter(self.row) else None

    @property
    def trees(self) -> list[tuple[Source, Node]]:
        """With a number for the row."""
        both = [(self.source, self.pasted.factor), (self.before, self.before_tree)]
        row = self.inner_row
        return [(source, tree.substituted(row, number_node(1, 0)) if row else tree) for source, tree in both]


def read_as_product(
    typed: Typed, base: Any, start: int | None, infinite: bool, values: Mapping[str, Number]
) -> Read:
    texts = _parsed(typed, bool(infinite or start or base is not None))
    source, pasted, before, before_tree, definitions, chosen, *_ = texts
    if start is not None and pasted.start not in (None, start):
        raise InputError("the pasted product starts elsewhere than --start says; drop --start")
    start = whole((pasted.start or 0) if start is None else start, "start", -MAX_START, MAX_START)

    letters = assign_letters(texts.trees, pasted.running, with_built_in_sequences(definitions), chosen)
    for index in [letters.running] if letters.running else ["i", *USUAL_INDICES]:
        refuse_loose_index(source, index)
    if infinite and pasted.start is not None and not pasted.infinite:
        raise InputError("the pasted product has n in its upper end; drop that, or --infinite")
    tree, infinite = pasted.factor, bool(infinite or pasted.infinite)
    if base is not None and has_sign(typed.tree):  # each product has its own index, before they are made one
        whole_tree = with_bases(source, typed.tree, letters.variables, whole(base, "base", 2))
        return read_as_product(typed._replace(tree=whole_tree), None, start, infinite, values)
    if base is not None:
        letters = letters._replace(running=letters.running or "i")
        tree = with_base(source, tree, letters.variables, letters.running or "i", whole(base, "base", 2))
    reader = FactorReader(Exponents(source, definitions, letters.running, start), letters)
    product = Whole(reader, tree, before, before_tree, pasted.length, infinite, texts.inner_row).product()
    terms = ((product.ranged and product.ranged.common) or product).terms
    for axis in zip(*(term.exponent for term in terms), strict=True):
        common_polynomial(axis)  # refuses an order that is too high
    several = letters.variables if len(letters.variables) > 1 else ()
    names = spellings(definitions, definitions) | {letters.running or "i": "i"}
    names |= {} if several or letters.variables[0] == letters.running else {letters.variables[0]: "x"}
    taken = {*letters.parameters, *several, *definitions}
    row = next(letter for letter in row_letters() if letter not in taken)
    names |= {texts.inner_row: row} if texts.inner_row else {}
    defined = tuple(definition.text for definition in definitions.values())
    problem = Problem(
        plain_text(tree, names),
        plain_text(before_tree, names),
        start,
        defined,
        vars=several,
        infinite=infinite,
        last=""
        if pasted.length == Length()
        else _linear_text(pasted.length.step, pasted.length.extra + start - 1),
        row=row if texts.inner_row else "",
    )
    if typed.title.variable not in (None, *letters.variables):
        raise InputError(
            f"the formula's variable is {letters.variables[0]}; drop the words on powers, or give --vars"
        )
    question = question_of(typed, letters.variables, texts.row, row)
    for reading in (*_readings(texts, letters, problem), *given_readings(values, letters)):
        notice(reading)
    return Read(product, problem, question)


def _parsed(typed: Typed, has_index: bool) -> _Texts:
    """`has_index`: the options speak of an index, so that a letter in an outer power is one."""
    source, tree, before, before_tree, definitions, chosen, _, coefficient, *_ = typed
    pasted = unwrap(source, tree)
    power = None if has_index or pasted.running else power_letter(pasted.factor)
    if power:
        pasted = as_product(source, pasted.factor, power, definitions)
    if pasted.prefactor is not None:
        if before.text != "1":
            raise InputError(
                "the pasted product has a prefactor already; multiply it by yours, and drop --prefactor"
            )
        before, before_tree = source, pasted.prefactor
    row = power or _row_letter(pasted, before_tree, typed.row)
    if row in chosen or (row == pasted.running and before_tree.letter(row)):
        raise InputError(f"{row} numbers the rows, and has another meaning too; rename one of them")
    if not pasted.running and raised_letters(pasted.factor) <= {row} and not pasted.factor.letter("i"):
        pasted = (
            pasted._replace(running=row) if pasted.factor.letter(row) else pasted
        )  # as in [x^n] (1 + x^n)
    return _Texts(source, pasted, before, before_tree, definitions, chosen, power, bool(coefficient), row)


def _row_letter(pasted: Pasted, before: Node, declared: str | None) -> str | None:
    """Without a range that names it, n is a parameter, unless it stands in an exponent of a whole product."""
    if pasted.bound or declared:
        return pasted.bound or declared
    is_raised = "n" in raised_letters(pasted.factor) | raised_letters(before)
    return "n" if is_raised and pasted.running not in (None, "n") else None


def _linear_text(step: int, constant: int) -> str:
    multiple = {0: "", 1: "n", -1: "-n"}.get(step, f"{step}*n")
    return f"{multiple}{constant:+d}".removeprefix("+") if constant or not step else multiple


def _readings(texts: _Texts, letters: Letters, problem: Problem) -> Iterator[str]:
    if texts.power:
        yield power_reading(texts.power)
    elif not texts.pasted.running:
        yield from index_readings(texts.pasted.factor, letters, problem.start, problem.infinite)
    if texts.inner_row and not (texts.pasted.bound or texts.has_bracket):
        yield f"{texts.inner_row} is read as the number of the row. For a parameter, choose another letter"
    yield from parameter_readings(texts.trees, letters, bool(texts.chosen))
    yield from exponent_readings(texts.source, texts.pasted.factor, letters.running)
