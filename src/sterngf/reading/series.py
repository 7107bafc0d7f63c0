"""A text that is a power series, with any number of products in it, to its value and its canonical text.

>>> from sterngf import Array
>>> Array("1/(2 - Product_{k>=1} (1 - q^k))").problem.series
'1/(2 - prod(i=1,oo,1 - x^i))'
"""

from collections.abc import Mapping
from functools import lru_cache

from ..algebra.convergence.powers import lowest_exponents
from ..algebra.factors.fixed_sum import FactorReader
from ..algebra.sequences import Sequences
from ..errors import InputError, Undefined, recast, within
from ..model.built_in import built_in
from ..model.node import Node
from ..model.problem import Problem, row_letters
from ..model.product import Length, OneRow, Over, Product, Ranged, Series
from ..model.ring import Ring
from ..parsing.advice.ambiguities import refuse_loose_index
from ..parsing.names.letters import Letters
from ..parsing.syntax.grammar import number_node
from ..parsing.syntax.printing import plain_text
from .definitions import spellings
from .ranges import refuse_infinity
from .summed import summed
from .text import Read, SeriesText, Text, question_of

_PRODUCT_WORK = 500  # that any infinite product causes, in the units of `Sequences.spend`


def read_series(text: Text) -> Read:
    tree, variable, row, objection = whole = text.as_series
    for index in {sign.children[0].text for sign in tree.signs()}:
        refuse_loose_index(text.source, index)
    if objection:
        raise objection
    letter = next(letter for letter in row_letters() if letter not in text.definitions)
    letters = {variable: Node("name", 0, text="x"), row or "": Node("name", 0, text=letter)}
    problem = Problem(
        "1",
        seq=text.seq,
        infinite=True,
        row=letter if row else "",
        series=plain_text(_respelled(tree, letters, "i"), spellings(text.definitions, text.definitions)),
    )
    product = _for_each_row(text, whole) if row else _Checked(text, variable).series(tree)
    return Read(product, problem, question_of(text, (variable,), text.row, letter))


def _for_each_row(text: Text, whole: SeriesText) -> Product:
    """Return the array in which each row is a series of its own."""

    @lru_cache(2)
    def at_row(n: int) -> OneRow:
        try:
            tree = _respelled(whole.tree, {whole.row or "": number_node(n, 0)})
            return OneRow(_Checked(text, whole.variable).series(tree), n)
        except InputError as error:
            raise within(recast(error, Undefined), f"in row {n}") from None

    return Ranged(1, Ring(), Length(), at_row, None, True, True, "the series depends on n")


def _respelled(tree: Node, free: Mapping[str, Node], index: str | None = None) -> Node:
    """Replace the free letters by the trees in `free`, and rename every index to `index` if that is given."""
    if tree.kind == "name":
        return free.get(tree.text, tree).placed(tree.position)
    if tree.kind != "over":
        return tree._replace(children=tuple(_respelled(child, free, index) for child in tree.children))
    old, first, last, factor = tree.children
    new = old._replace(text=index or old.text)
    ends = (_respelled(end, free, index) for end in (first, last))
    return tree._replace(children=(new, *ends, _respelled(factor, {**free, old.text: new}, index)))


class _Checked:
    """Refuses what no series can have, and finds the range of each product, with the proof that it converges."""

    def __init__(self, text: Text, variable: str) -> None:
        self.source, self.definitions, self.variable = text.source, text.definitions, variable
        self.numbers = Sequences(self.source, self.definitions)
        self.fuel = self.numbers.fuel  # for all the infinite products together
        self.ranges: dict[Node, Over] = {}

    def series(self, tree: Node) -> Series:
        self._check(tree, False)
        source, variable, definitions = self.source, self.variable, self.definitions
        return Series(tree, variable, definitions, self.ranges, summed(source, tree, definitions, variable))

    def _check(self, node: Node, is_in_a_factor: bool) -> None:
        if node.kind == "over":
            if is_in_a_factor:
                raise self.source.error(
                    node.position, "a product inside a product is not read", "write it with one index"
                )
            self.ranges[node] = self._range(*node.children)
            return
        if node.kind not in ("number", "name", "sum", "product", "negative", "inverse", "power", "call"):
            raise self.source.error(node.position, "this cannot stand in a power series")
        for child in node.children:
            self._check(child, is_in_a_factor)
        numbers = node.children if node.kind == "call" else node.children[1:] if node.kind == "power" else ()
        if any(number.letter(self.variable) or number.signs() for number in numbers):
            what = "an exponent" if node.kind == "power" else f"the argument of {node.text}"
            raise self.source.error(
                node.position, f"{what} must be a number, and not a series", "write the series out"
            )
        if node.kind == "call" and node.text in self.definitions:
            self.numbers.require_arity(node, 1, f"{node.text}(i)")
        elif node.kind == "call" and (function := built_in(node.text)):
            self.numbers.require_arity(node, function.arity, function.usage)

    def _range(self, index: Node, first: Node, last: Node, factor: Node) -> Over:
        if index.text == self.variable:
            raise self.source.error(
                index.position, f"{index.text} cannot be the variable and an index", "rename it"
            )
        self._check(factor, True)
        for end in (first, last) if last.kind != "infinite" else (first,):
            refuse_infinity(self.source, end)
        start = self.numbers.integer(first)
        if last.kind != "infinite":
            return Over(start, max(0, self.numbers.integer(last) - start + 1))
        exponents = Sequences(self.source, self.definitions, index.text, start, self.fuel)
        reader = FactorReader(exponents, Letters((self.variable,), index.text, ()), keeps_powers=True)
        over = Over(start, None, *lowest_exponents(reader, factor))
        self.fuel = exponents.fuel - _PRODUCT_WORK
        if self.fuel < 0:
            raise self.source.error(
                index.position, "the products up to this one are too much to expand", "take fewer at a time"
            )
        return over
