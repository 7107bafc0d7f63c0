"""The numbers that --set gives to letters. They are put into the text before anything else is made of it.

>>> from sterngf.parsing.grammar import parse
>>> from sterngf.parsing.printing import plain_text
>>> given = Given(read_values("t = 1/2, b = 3"))
>>> source = Source("1 + t*x^(b^i)", "the factor", frozenset("xi"))
>>> plain_text(given.filled(source, parse(source, ())), {})
'1 + 1/2*x^(3^i)'
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError
from ..model.numbers import Number
from ..notices import notice
from .exponents import Exponents
from .foreign import as_text
from .grammar import Node, number_node, parse_statements, with_built_in_sequences
from .tokens import Source

_USAGE = "write a letter and a number, as in t=2"


@dataclass
class Given:
    values: Mapping[str, Number] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)

    def filled(self, source: Source, tree: Node) -> Node:
        for name, value in self.values.items():
            if source.reserved is None or name in source.reserved:
                continue
            places = [node.position for node in tree.walk() if (node.kind, node.text) == ("name", name)]
            if any(map(source.is_applied, places)):
                notice(f"{name} is read as a number before a bracket, and not as a function")
            self.used.update([name] if places else [])
            tree = tree.substituted(name, number_node(value, 0)) if places else tree
        return tree

    def require_used(self) -> None:
        if unused := sorted(self.values.keys() - self.used):
            raise InputError(f"{unused[0][:40]} is not a parameter of this product; drop it from --set")


def read_values(given: Any) -> dict[str, Number]:
    """From "t=2, s=1/3", from a list of such texts, or from a dictionary."""
    values: dict[str, Number] = {}
    for source in _sources(given):
        for name, *rest in parse_statements(source, with_built_in_sequences()):
            if name.kind != "name" or len(rest) != 1 or any(node.kind == "name" for node in rest[0].walk()):
                raise source.error(name.position, _USAGE)
            value = Exponents(source).evaluate(rest[0]).first
            if values.setdefault(name.text, value) != value:
                raise source.error(name.position, f"{name.text} has two values; keep one")
    return values


def _sources(given: Any) -> Iterator[Source]:
    if isinstance(given, Mapping):
        given = [f"{name}={as_text(value, 'a value')}" for name, value in given.items()]
    for text in given if isinstance(given, list | tuple) else [] if given is None else [given]:
        if not isinstance(text, str):
            raise InputError(f"--set takes text or a dictionary; {_USAGE}")
        yield Source(text, "--set")
