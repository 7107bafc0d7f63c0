"""A text that is a prefactor times one product, to a Product and to the canonical text of it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..algebra.factors.fixed_sum import FactorReader
from ..algebra.factors.row_by_row import ProductParts
from ..algebra.sequences import Sequences, TooMuchWork
from ..errors import InputError, with_remedy
from ..model.node import Node
from ..model.numbers import whole
from ..model.problem import Problem, row_letters
from ..model.product import Length, Product, Ranged, Regular, factors_of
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
from ..parsing.syntax.grammar import number_node, with_built_in_sequences
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.tokens import Source
from ..wording import Wording
from .bases import with_base, with_bases
from .definitions import spellings
from .kinds import is_a_quotient_after_a_label
from .outer_power import as_product
from .ranges import Pasted, unwrap
from .text import MAX_START, Read, Text, divides_by_a_sum, question_of

SAY_EXPANSION = 'For the power series, write "Expansion of" before it'
_TRIED_ROWS = 4


class _Parts(NamedTuple):
    """Holds the factor and the prefactor as trees, each with the text that it came from."""

    source: Source
    pasted: Pasted
    before: Source
    prefactor: Node
    power: str | None  # the letter of an outer power
    row: str | None  # the letter that numbers the rows, if the text has one

    @property
    def inner_row(self) -> str | None:
        """Return the letter for the rows if the factor or the prefactor depends on it, or else None."""
        is_inside = self.row != self.pasted.running and self.pasted.factor.letter(self.row)
        return self.row if is_inside or self.prefactor.letter(self.row) else None

    @property
    def trees(self) -> list[tuple[Source, Node]]:
        """Return the factor and the prefactor with their sources, and with 1 in place of the letter for the rows."""
        both = [(self.source, self.pasted.factor), (self.before, self.prefactor)]
        row = self.inner_row
        return [(source, tree.substituted(row, number_node(1, 0)) if row else tree) for source, tree in both]


def read_product(text: Text) -> Read:
    return _announced(*_evaluated(text))


def read_if_polynomial(text: Text) -> Read | None:
    """Read the text as a product, or return None if its parts have no values as polynomials and their whole powers.

    Only dividing shows whether a quotient is a polynomial, so the parts are evaluated, once. One that is too large to
    expand has no value here, and a series needs only its first terms. But the meaning of "G.f.: (1-x^N)/(1-x)" must not
    depend on the size of N, so that is refused.
    """
    try:
        read, readings = _evaluated(text)
        if text.is_for_each_row and not _has_polynomial_rows(read.product, text):
            return None
    except InputError as obstacle:
        if (
            isinstance(obstacle, TooMuchWork)
            and is_a_quotient_after_a_label(text)
            and not text.is_for_each_row
        ):
            raise with_remedy(obstacle, SAY_EXPANSION) from None
        return None
    return _announced(read, readings)


def _has_polynomial_rows(product: Product, text: Text) -> bool:
    """After [x^n], parts with n in them are evaluated only row by row, so this looks at the first rows."""
    if not isinstance(product, Ranged) or product.common:
        return True
    return (
        all(map(product.at_row, range(_TRIED_ROWS))) if product.infinite else not divides_by_a_sum(text.tree)
    )


def _announced(read: Read, readings: list[Wording]) -> Read:
    for reading in readings:
        notice(reading)
    return read


def _evaluated(text: Text) -> tuple[Read, list[Wording]]:
    """Read the text as a product, and return that with the notices on how its letters were read."""
    source, pasted, before, prefactor, *_ = parts = _parts(text)
    definitions = text.definitions
    if text.start is not None and pasted.start not in (None, text.start):
        raise InputError(
            lambda say: f"the pasted product starts elsewhere than {say.start} says",
            lambda say: f"drop {say.start}",
        )
    start = whole((pasted.start or 0) if text.start is None else text.start, "start", -MAX_START, MAX_START)
    letters = assign_letters(
        parts.trees, pasted.running, with_built_in_sequences(definitions), text.variables
    )
    for index in [letters.running] if letters.running else ["i", *USUAL_INDICES]:
        refuse_loose_index(source, index)
    if text.infinite and pasted.start is not None and not pasted.infinite:
        raise InputError(
            "the pasted product has n in its upper end", lambda say: f"drop that, or {say.infinite}"
        )
    factor, infinite = pasted.factor, text.infinite or pasted.infinite
    if text.base is not None and text.ends:  # each product has its own index, before they are made one
        tree = with_bases(source, text.tree, letters.variables, text.base)
        return _evaluated(replace(text, tree=tree, base=None, start=start, infinite=infinite))
    if text.base is not None:
        letters = letters._replace(running=letters.running or "i")
        factor = with_base(source, factor, letters.variables, letters.running or "i", text.base)
    reader = FactorReader(Sequences(source, definitions, letters.running, start), letters)
    product = ProductParts(
        reader, factor, before, prefactor, pasted.length, infinite, parts.inner_row
    ).product()
    factors = factors_of(product)
    terms = factors.terms if isinstance(factors, Regular) else ()
    for axis in zip(*(term.exponent for term in terms), strict=True):
        common_polynomial(axis)  # refuses an order that is too high
    if text.title.variable not in (None, *letters.variables):
        raise InputError(
            f"the formula's variable is {letters.variables[0]}",
            lambda say: f"drop the words on powers, or give {say.vars}",
        )
    problem, row = _canonical(text, parts._replace(pasted=pasted._replace(factor=factor)), letters, start)
    read = Read(product, problem, question_of(text, letters.variables, parts.row, row))
    return read, [*_readings(text, parts, letters, problem), *given_readings(text.values, letters)]


def _canonical(text: Text, parts: _Parts, letters: Letters, start: int) -> tuple[Problem, str]:
    """Return the problem, written in x and i, and the letter that it has for the rows."""
    pasted, definitions = parts.pasted, text.definitions
    several = letters.variables if len(letters.variables) > 1 else ()
    names = spellings(definitions, definitions) | {letters.running or "i": "i"}
    names |= {} if several or letters.variables[0] == letters.running else {letters.variables[0]: "x"}
    taken = {*letters.parameters, *several, *definitions}
    row = next(letter for letter in row_letters() if letter not in taken)
    names |= {parts.inner_row: row} if parts.inner_row else {}
    step, extra = pasted.length
    problem = Problem(
        plain_text(pasted.factor, names),
        plain_text(parts.prefactor, names),
        start,
        text.seq,
        vars=several,
        infinite=text.infinite or pasted.infinite,
        last="" if pasted.length == Length() else _linear_text(step, extra + start - 1),
        row=row if parts.inner_row else "",
    )
    return problem, row


def _parts(text: Text) -> _Parts:
    source, before, prefactor = text.source, text.before, text.prefactor
    pasted = unwrap(source, text.tree)
    power = None if text.has_index or pasted.running else power_letter(pasted.factor)
    if power:
        pasted = as_product(source, pasted.factor, power, text.definitions)
    if pasted.prefactor is not None:
        if before.text != "1":
            raise InputError(
                "the pasted product has a prefactor already",
                lambda say: f"multiply it by yours, and drop {say.prefactor}",
            )
        before, prefactor = source, pasted.prefactor
    row = power or _row_letter(pasted, prefactor, text.row)
    if row in text.variables or (row == pasted.running and prefactor.letter(row)):
        raise InputError(f"{row} numbers the rows, and has another meaning too", "rename one of them")
    has_no_index = (
        not pasted.running and raised_letters(pasted.factor) <= {row} and not pasted.factor.letter("i")
    )
    if has_no_index and pasted.factor.letter(row):  # as in [x^n] (1 + x^n)
        pasted = pasted._replace(running=row)
    return _Parts(source, pasted, before, prefactor, power, row)


def _row_letter(pasted: Pasted, before: Node, declared: str | None) -> str | None:
    """Return the letter that numbers the rows, or None.

    Unless a range or the text names it, n is a parameter, except where it stands in an exponent of a whole product.
    """
    if pasted.bound or declared:
        return pasted.bound or declared
    is_raised = "n" in raised_letters(pasted.factor) | raised_letters(before)
    return "n" if is_raised and pasted.running not in (None, "n") else None


def _linear_text(step: int, constant: int) -> str:
    multiple = {0: "", 1: "n", -1: "-n"}.get(step, f"{step}*n")
    return f"{multiple}{constant:+d}".removeprefix("+") if constant or not step else multiple


def _readings(text: Text, parts: _Parts, letters: Letters, problem: Problem) -> Iterator[Wording]:
    if parts.power:
        yield power_reading(parts.power)
    elif not parts.pasted.running:
        yield from index_readings(parts.pasted.factor, letters, problem.start, problem.infinite)
    if parts.inner_row and not (parts.pasted.bound or text.coefficient):
        yield f"{parts.inner_row} is read as the number of the row. For a parameter, choose another letter"
    yield from parameter_readings(parts.trees, letters, bool(text.variables))
    yield from exponent_readings(parts.source, parts.pasted.factor, letters.running)
