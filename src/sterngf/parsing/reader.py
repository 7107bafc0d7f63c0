"""The user's description of an array, to a Product and to the canonical text of it.

>>> read_product("1 + q + q²", "1", 2, None, ())[1].factor
'1 + x^(2^i) + x^(2*2^i)'
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..errors import InputError
from ..model.numbers import Number, items_of, number_text, whole
from ..model.problem import Problem
from ..model.product import Product
from ..model.sequence import MAX_VALUE_BITS, common_polynomial
from ..notices import notice
from .assembling import assembled
from .definitions import as_texts, read_definitions, spellings
from .doubts import (
    USUAL_INDICES,
    exponent_readings,
    given_readings,
    index_readings,
    parameter_readings,
    power_reading,
    refuse_loose_index,
)
from .exponents import Definition, Exponents
from .fixed_sum import FactorReader
from .foreign import as_text
from .given import Given
from .grammar import Node, parse, with_built_in_sequences
from .letters import Letters, assign_letters
from .one_level import concrete
from .outer_power import as_product, power_letter
from .printing import plain_text
from .prose import plain_product, split_definitions
from .ranges import parse_pasted, range_letters
from .tokens import GREEK, Source
from .wrappers import Pasted, refuse_bound, unwrap

MAX_START = 10_000
MAX_VARIABLES = 4


class _Texts(NamedTuple):
    """The factor and the prefactor as trees, each with the text that it came from."""

    source: Source
    pasted: Pasted
    before: Source
    before_tree: Node
    definitions: dict[str, Definition]
    chosen: tuple[str, ...]  # the variables, if the user has named them
    power: str | None = None  # the letter of an outer power

    @property
    def trees(self) -> list[tuple[Source, Node]]:
        return [(self.source, self.pasted.factor), (self.before, self.before_tree)]


def read_product(
    factor: Any,
    prefactor: Any,
    base: Any,
    start: Any,
    seq: Any,
    variables: Any = None,
    infinite: bool = False,
    values: Mapping[str, Number] | None = None,
) -> tuple[Product, Problem]:
    start = None if start is None else whole(start, "start", -MAX_START, MAX_START)
    texts = _parsed(
        factor, prefactor, seq, variables, Given(values or {}), bool(infinite or start or base is not None)
    )
    source, pasted, before, before_tree, definitions, chosen, _ = texts
    if start is not None and pasted.start not in (None, start):
        raise InputError("the pasted product starts elsewhere than --start says; drop --start")
    start = whole((pasted.start or 0) if start is None else start, "start", -MAX_START, MAX_START)

    letters = assign_letters(texts.trees, pasted.running, with_built_in_sequences(definitions), chosen)
    for index in [letters.running] if letters.running else ["i", *USUAL_INDICES]:
        refuse_loose_index(source, index)
    if infinite and pasted.running and not pasted.infinite:
        raise InputError("the pasted product has an upper end; drop that, or --infinite")
    tree, infinite = pasted.factor, bool(infinite or pasted.infinite)
    if base is not None:
        letters = letters._replace(running=letters.running or "i")
        tree = _with_base(source, tree, letters.variables, letters.running or "i", whole(base, "base", 2))
    reader = FactorReader(Exponents(source, definitions, letters.running, start), letters)
    prefactor_terms = reader.expander(Exponents(before, definitions)).polynomial(before_tree)
    product = assembled(reader, tree, concrete(reader, prefactor_terms), infinite)
    for axis in zip(*(term.exponent for term in product.terms), strict=True):
        common_polynomial(axis)  # refuses an order that is too high
    several = letters.variables if len(letters.variables) > 1 else ()
    names = spellings(definitions, definitions) | {letters.running or "i": "i"}
    names |= {} if several or letters.variables[0] == letters.running else {letters.variables[0]: "x"}
    defined = tuple(definition.text for definition in definitions.values())
    problem = Problem(
        plain_text(tree, names),
        plain_text(before_tree, names),
        start,
        defined,
        vars=several,
        infinite=infinite,
    )
    for reading in (*_readings(texts, letters, problem), *given_readings(values or {}, letters)):
        notice(reading)
    return product, problem


def _parsed(factor: Any, prefactor: Any, seq: Any, variables: Any, given: Given, has_index: bool) -> _Texts:
    """`has_index`: the options speak of an index, so that a letter in an outer power is one."""
    source, clause, named = plain_product(Source(as_text(factor, "the factor"), "the factor"))
    chosen = _variables(variables) or named
    before = Source(as_text(prefactor, "the prefactor"), "the prefactor")
    defining = [*as_texts(seq), *split_definitions(clause)]
    definitions = read_definitions(defining, [source.text, before.text], given)
    functions = with_built_in_sequences(definitions)
    typed = parse_pasted(source, functions)
    reserved = frozenset({"x", "i", *chosen, *range_letters(typed)})
    source, before = source._replace(reserved=reserved), before._replace(reserved=reserved)
    pasted = unwrap(source, given.filled(source, typed))
    before_tree = given.filled(before, parse(before, functions))
    given.require_used()
    power = None if has_index or pasted.running else power_letter(pasted.factor)
    if power:
        pasted = as_product(source, pasted.factor, power, definitions)
    refuse_bound(before, before_tree, pasted.bound)
    if pasted.prefactor is not None:
        if before.text != "1":
            raise InputError(
                "the pasted product has a prefactor already; multiply it by yours, and drop --prefactor"
            )
        before, before_tree = source, pasted.prefactor
    return _Texts(source, pasted, before, before_tree, definitions, chosen, power)


def _readings(texts: _Texts, letters: Letters, problem: Problem) -> Iterator[str]:
    if texts.power:
        yield power_reading(texts.power)
    elif not texts.pasted.running:
        yield from index_readings(texts.pasted.factor, letters, problem.start, problem.infinite)
    yield from parameter_readings(texts.trees, letters, bool(texts.chosen))
    yield from exponent_readings(texts.source, texts.pasted.factor, letters.running)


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


def _with_base(source: Source, node: Node, variables: tuple[str, ...], index: str, base: int) -> Node:
    """Q(x) becomes Q(x^(base^i))."""
    if base.bit_length() > MAX_VALUE_BITS:
        raise InputError(f"the base has more than {MAX_VALUE_BITS:,} bits; use a smaller one")
    for name in node.walk():
        if name.kind == "name" and name.text == index:
            raise source.error(
                name.position, f"with --base the factor is Q(x), without {index}; drop one of them"
            )
    at = node.position
    scale = Node("power", at, (Node("number", at, text=number_text(base)), Node("name", at, text=index)))

    def rewrite(part: Node) -> Node:
        if part.kind == "name" and part.text in variables:
            return Node("power", part.position, (part, scale))
        if part.kind == "power" and part.children[0].kind == "name" and part.children[0].text in variables:
            letter, exponent = part.children
            return part._replace(children=(letter, Node("product", exponent.position, (exponent, scale))))
        return part._replace(children=tuple(map(rewrite, part.children))) if part.children else part

    return rewrite(node)
