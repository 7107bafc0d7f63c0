"""Single values given as text: numbers such as 10^9+7, those of --set, and the formulas in a saved result."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..algebra.evaluation import evaluate
from ..algebra.polynomials import Polynomials, Terms
from ..algebra.quotients import Quotients
from ..algebra.sequences import Sequences
from ..errors import InputError
from ..model.node import Node
from ..model.numbers import Number
from ..model.polynomial import Value
from ..model.tree import as_value
from ..parsing.foreign import as_text
from ..parsing.syntax.grammar import parse, parse_statements, with_built_in_sequences
from ..parsing.syntax.tokens import Source

_USAGE = "write a letter and a number, as in t=2"


def read_number(text: str, label: str) -> Number:
    source = Source(text, label)
    return Sequences(source).evaluate(parse(source, with_built_in_sequences())).first


def read_integer(text: str, label: str) -> int:
    source = Source(text, label)
    value = read_number(text, label)
    if not isinstance(value, int):
        raise source.error(0, "this must be a whole number")
    return value


def _fraction(text: str) -> tuple[Terms, Terms]:
    """Return the text's numerator and denominator, with every letter as a parameter."""
    source = Source(text, "a saved formula")
    tree: Node = parse(source, ())
    letters = tuple(sorted({node.text for node in tree.walk() if node.kind == "name"}))
    return evaluate(tree, Quotients(Polynomials(Sequences(source), (), letters)))


def read_value(text: str) -> Value:
    """Read a number or a polynomial."""
    top, bottom = _fraction(text)
    if bottom != {0: 1}:
        raise InputError(f"{text[:40]!r} is not a polynomial")
    return as_value(top.get(0, 0))


def same_function(ours: str, theirs: str) -> bool:
    """Return whether two texts are the same rational function of their letters."""
    try:
        _fraction(theirs)  # it must be whole on its own
        return not _fraction(f"({ours}) - ({theirs})")[0]
    except InputError:
        return False


def read_values(given: Any) -> dict[str, Number]:
    """Read the numbers for letters from "t=2, s=1/3", from a list of such texts, or from a dictionary."""
    values: dict[str, Number] = {}
    for source in _sources(given):
        for name, *rest in parse_statements(source, with_built_in_sequences()):
            if name.kind != "name" or len(rest) != 1 or any(node.kind == "name" for node in rest[0].walk()):
                raise source.error(name.position, _USAGE)
            value = Sequences(source).evaluate(rest[0]).first
            if values.setdefault(name.text, value) != value:
                raise source.error(name.position, f"{name.text} has two values", "keep one")
    return values


def _sources(given: Any) -> Iterator[Source]:
    if isinstance(given, Mapping):
        given = [f"{name}={as_text(value, 'a value')}" for name, value in given.items()]
    for text in given if isinstance(given, list | tuple) else [] if given is None else [given]:
        if not isinstance(text, str):
            raise InputError(lambda say: f"{say.set} takes text or a dictionary", _USAGE)
        yield Source(text, lambda say: say.set)
