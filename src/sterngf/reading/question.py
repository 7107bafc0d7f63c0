"""What a question means for a given array: its letters resolved, as a value of the model.

>>> question = Vocabulary(1, (), (), "n", {}).read("Sum[Abs[a[k]], {k, 0, n}]")
>>> question.text, question.expression.op
('sum(abs(a(k)), 0 <= k, k <= n)', 'abs')
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..algebra.sequences import Sequences
from ..errors import InputError
from ..model.built_in import BuiltIn, Recurrent, built_in
from ..model.node import Node
from ..model.numbers import Number
from ..model.problem import AXES
from ..model.question import ONE, ZERO, Kind, Question, at_index, single_entry
from ..model.sequence import CFinite, Definition
from ..model.tree import COMPARISONS, CONNECTIVES, Expr, of_sequence
from ..notices import notice
from ..parsing.advice.ambiguities import loose_index_readings
from ..parsing.advice.residues import residue_warning
from ..parsing.names.values import Given
from ..parsing.syntax.aggregates import parse_question
from ..parsing.syntax.conditions import ENTRY
from ..parsing.syntax.grammar import with_built_in_sequences
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.tokens import Source
from ..parsing.windows import MAX_R
from .definitions import read_definitions, spellings

_OPPOSITES = {"=": "!=", "<": ">=", ">": "<=", "and": "or"}
_OPPOSITES |= {opposite: op for op, opposite in _OPPOSITES.items()}


@dataclass(frozen=True)
class Vocabulary:
    """Holds what the array gives a question: its variables, sequences and parameters, and the letter of its rows."""

    dimension: int
    seq: tuple[str, ...]
    parameters: Sequence[str]
    row: str
    values: Mapping[str, Number]  # from --set

    def read(self, text: str) -> Question:
        return _Reader(self, Source(text, "the question")).question()


class _Reader:
    def __init__(self, vocabulary: Vocabulary, source: Source) -> None:
        self.words = vocabulary
        self.source = source
        self.axes = AXES[-vocabulary.dimension :]
        self.definitions: Mapping[str, Definition] = read_definitions(vocabulary.seq, [source.text])
        self.exponents = Sequences(source, self.definitions, vocabulary.row)

    def question(self) -> Question:
        words = self.words
        reserved = {*self.axes, words.row}
        known = {*words.parameters, *words.values}
        sequences = with_built_in_sequences(self.definitions)
        tree = parse_question(self.source, sequences, self.axes, words.row, known)
        tree = Given(words.values).filled(self.source._replace(reserved=frozenset(reserved)), tree)
        question = self.aggregate(tree) if tree.kind == "aggregate" else self.single_entries(tree)
        if question.degree > MAX_R:
            raise self.source.error(tree.position, f"the degree is above {MAX_R}", "use smaller powers")
        for name in sorted(known & reserved):
            if tree.letter(name):
                notice(f"in the question, {name} is read as an index, and not as the product's parameter")
        for reading in loose_index_readings(self.source, sorted(reserved)):
            notice(reading)
        if ENTRY in self.definitions:
            notice(f"in the question, {ENTRY}(...) is read as an entry, and not as the sequence {ENTRY}")
        added_definitions = [
            definition.text for definition in self.definitions.values() if definition.text not in words.seq
        ]
        text = plain_text(tree, spellings(self.definitions, self.definitions))
        return replace(question, text=text, seq=tuple(added_definitions))

    def aggregate(self, tree: Node) -> Question:
        items = list(map(self.expr, tree.children))
        summand = ONE if tree.text == "count" else items.pop(0)
        return Question(Kind(tree.text), summand, tuple(part for item in items for part in _all_of(item)))

    def single_entries(self, tree: Node) -> Question:
        expr = self.expr(tree)
        if expr.op == "entry" and not any(index.has("entry") for index in expr.operands):
            return single_entry(expr.operands)
        return Question(Kind.SUM, expr, at_index((ZERO,) * len(self.axes)))

    def expr(self, node: Node) -> Expr:
        self.exponents.spend(node, 3)
        letters = {part.text for part in node.walk() if part.kind == "name"}
        if letters <= {self.words.row} and not any(map(self.gives_no_sequence, node.walk())):
            try:
                return of_sequence(self.exponents.evaluate(node))
            except InputError:  # it is not C-finite in n, but may still have a value for each n
                if not letters:
                    raise
        if node.kind == "name":
            return self.letter(node)
        if node.kind == "not":
            return _negated(self.expr(node.children[0]))
        operands = tuple(map(self.expr, node.children))
        if node.kind == "relation" and (warning := residue_warning(node, operands)):
            notice(warning)
        if node.kind != "call":
            return Expr(node.text or node.kind, operands)
        if node.text == ENTRY:
            return Expr("entry", operands)
        if node.text == "mod":
            return Expr("mod", operands)
        function = self.function(node)
        if function and not isinstance(function.sequence, Recurrent):
            self.exponents.require_arity(node, function.arity, function.usage)
            return Expr(function.name, operands)
        term = self.term(node, operands[-1])
        if function and isinstance(function.sequence, Recurrent):
            constants = map(self.exponents.integer, node.children[:-1])
            if not function.sequence.runs_backwards(*constants):
                return Expr(function.name, operands)  # its own value, which refuses an index that is too low
        return term

    def function(self, node: Node) -> BuiltIn | None:
        """Return the built-in function that the node calls, or None.

        A sequence of the user's hides one of the same name.
        """
        return built_in(node.text) if node.kind == "call" and node.text not in self.definitions else None

    def gives_no_sequence(self, node: Node) -> bool:
        if function := self.function(node):
            return function.sequence is None
        return bool(node.children) and node.text in (ENTRY, "mod", *COMPARISONS)

    def letter(self, node: Node) -> Expr:
        if node.text in self.axes:
            return Expr("place", value=self.axes.index(node.text))
        if node.text in self.words.parameters:
            return Expr("parameter", value=node.text)
        known = ", ".join([*self.axes, self.words.row, *self.words.parameters])
        raise self.source.error(
            node.position, f"{node.text[:40]} has no meaning here", f"the letters are {known}"
        )

    def term(self, node: Node, index: Expr) -> Expr:
        """Return the expression for a named sequence at any index, such as F(k)."""
        one = Node("number", node.position, text="1")
        shifted = Node("sum", node.position, (Node("name", node.position, text=self.words.row), one))
        sequence: CFinite = self.exponents.evaluate(node._replace(children=(*node.children[:-1], shifted)))
        return Expr("term", (Expr("sum", (index, Expr("number", value=-1))),), sequence)


def _negated(condition: Expr) -> Expr:
    """Negate the condition by De Morgan's laws, which keep the order of testing."""
    operands = tuple(map(_negated, condition.operands)) if condition.op in CONNECTIVES else condition.operands
    return Expr(_OPPOSITES[condition.op], operands)


def _all_of(condition: Expr) -> list[Expr]:
    return (
        [part for operand in condition.operands for part in _all_of(operand)]
        if condition.op == "and"
        else [condition]
    )
