"""The numbers that --set gives to letters. They are put into the text before anything else is made of it.

>>> from fractions import Fraction
>>> from sterngf.parsing.syntax.grammar import parse
>>> from sterngf.parsing.syntax.printing import plain_text
>>> given = Given({"t": Fraction(1, 2), "b": 3})
>>> source = Source("1 + t*x^(b^i)", "the factor", frozenset("xi"))
>>> plain_text(given.filled(source, parse(source, ())), {})
'1 + 1/2*x^(3^i)'
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...errors import InputError
from ...model.node import Node
from ...model.numbers import Number
from ...notices import notice
from ..syntax.grammar import number_node
from ..syntax.tokens import Source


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
            raise InputError(
                f"{unused[0][:40]} is not a parameter of this product", lambda say: f"drop it from {say.set}"
            )
