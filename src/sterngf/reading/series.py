"""A text that is any power series around products, to a Product and to the canonical text of it."""

from typing import Any

from ..model.numbers import whole
from ..model.problem import Problem, row_letters
from ..parsing.advice.ambiguities import (
    refuse_loose_index,
)
from ..parsing.names.letters import assign_letters
from ..parsing.syntax.grammar import Node, number_node, with_built_in_sequences
from .bases import with_base
from .ranges import has_sign, times
from .series_tree import NoSeries, has_free_letter, series_product, series_text, series_variable
from .text import Read, Typed, question_of


def read_as_series(typed: Typed, base: Any, start: int | None, infinite: bool) -> Read:
    source, tree, named = typed.source, typed.tree, next(iter(typed.chosen), typed.title.variable)
    if has_sign(tree) or not infinite or (typed.is_expansion and not (base or start)):
        if base is not None or start is not None:
            raise NoSeries(
                "--base and --start are for one factor; write the whole series in x, and drop them"
            )
    else:
        letters = assign_letters(
            [(source, tree)], None, with_built_in_sequences(typed.definitions), typed.chosen
        )
        index, named = letters.running or "i", letters.variables[0]
        tree = (
            tree
            if base is None
            else with_base(source, tree, letters.variables, index, whole(base, "base", 2))
        )
        tree = Node(
            "over", 0, (Node("name", 0, text=index), number_node(start or 0, 0), Node("infinite", 0), tree)
        )
    if typed.before.text != "1":
        tree = times(0, [typed.before_tree.placed(0), tree])
    for index in {node.children[0].text for node in tree.walk() if node.kind == "over"}:
        refuse_loose_index(source, index)
    row = typed.row if has_free_letter(tree, typed.row) else None
    variable = series_variable(source, tree, named, row)
    letter = next(own for own in row_letters() if own not in typed.definitions)
    problem = Problem(
        "1",
        seq=tuple(definition.text for definition in typed.definitions.values()),
        infinite=True,
        row=letter if row else "",
        series=series_text(tree, typed.definitions, {variable: "x", row or "": letter}),
    )
    product = series_product(source, tree, typed.definitions, variable, row)
    return Read(product, problem, question_of(typed, (variable,), typed.row, letter))
