"""The text of a question, to a syntax tree.

    question    = sum                                  one aggregate, or an expression in single entries
    aggregate   = ("sum" | "count" | "max" | "min" | "distinct" | "add") "(" item { "," item } ")"
                | "sum" "_" "{" item { "," item } "}" [ "^" atom ] product

An aggregate or an entry is an atom of the grammar in `conditions`. Whether numbers and conditions stand where they
belong is left to `aggregates`.

>>> tree = parse_syntax(Source("Sum[a[j], {j, 0, n}]", "the question"), ())
>>> tree.text, [child.kind for child in tree.children]
('sum', ['call', 'range', 'index'])
"""

import re
from collections.abc import Container
from typing import NamedTuple

from ...model.built_in import BUILT_INS, built_in
from ...model.node import Node
from ...model.question import Kind
from ..advice.unknown_names import lacking, misspelt
from .conditions import CONDITIONS, ENTRY, ConditionParser
from .grammar import CLOSING, number_node
from .products import INFINITY
from .tokens import Source, Token

KINDS = tuple(Kind)
ENTRY_WITH_ROW = "T"

_MOD_CALLS = ("mod", "Mod")  # the operator, written as Mod[y, m]
_LABEL = re.compile(  # as we echo it, or as the OEIS has it
    r"[\s$]*(?:Question:|Sum:)?[\s$]*(?:u\(\w+\)\s*=(?!=)|[a-z]\(n\)\s*=(?=\s*(?:\\?[Ss]um|add|[∑Σ])))?"
)


class _Item(NamedTuple):
    """Holds one of the items in an aggregate's brackets."""

    node: Node
    binds_index: bool = False  # it is a range that says what is summed over, and not only a condition


def parse_syntax(source: Source, sequences: Container[str]) -> Node:
    """An "aggregate" has its items for children, and after them one node "index" for each letter that a range or a
    subscript sums over. A subscript that only mentions its letters gives a node "subscript" of those.
    """
    if label := _LABEL.match(source.text):
        source = source.blanked(0, label.end())
    if tilde := re.search("~", source.text) if "\\" not in source.text and "$" not in source.text else None:
        raise source.error(tilde.start(), "~ is a space in LaTeX only", "write != or not")
    return _QuestionParser(source, sequences).whole()


class _QuestionParser(ConditionParser):
    def named(self, token: Token) -> Node:
        name, called = token.text, self.next.kind in ("(", "[")
        applied = called or self.next.kind == "_"
        if name == ENTRY and applied:
            return self.entry(token)
        if name == ENTRY_WITH_ROW and applied and self.has_arguments():
            return self.entry(token)
        if name in self.functions and not (self.at == 1 and name.lower() in KINDS):
            return super().named(token)
        if name.lower() in INFINITY:
            return Node("infinite", token.position)
        if name.lower() == "sum" and self.next.kind in ("_", "^"):
            return self.scripted_sum(token)
        if name.lower() in (*KINDS, "add") and called:
            return self.aggregate(token)
        if name == ENTRY_WITH_ROW and called:
            raise self.source.error(token.position, "an entry is T(n,k), or a(k)")
        if name in _MOD_CALLS and called:
            return self.residue(token)
        if called and not built_in(name) and not lacking(name) and (message := misspelt(name, KINDS)):
            raise self.source.error(token.position, *message)
        return super().named(token)

    def is_second_argument(self, token: Token, arguments: tuple[Node, ...]) -> bool:
        """Count the bracket in a_n(k+1) as a second argument too, but not that in a_k(k+1) or a_n(a_n + 1)."""
        after_the_row = token.text == ENTRY and arguments[0].kind == "name" and arguments[0].text != "k"
        has_entry = any(inner.text == ENTRY for inner, _ in self.bracketed())
        return (
            len(arguments) == 1
            and not has_entry
            and (after_the_row or super().is_second_argument(token, arguments))
        )

    def has_arguments(self) -> bool:
        """Return whether several arguments follow, in brackets or as a subscript."""
        here = self.at
        if self.next.kind == "_":
            self.take()
        inside = self.bracketed()
        self.at = here
        return any(token.kind == "," and depth == 1 for token, depth in inside)

    def entry(self, token: Token) -> Node:
        node = self.call(token)
        if len(node.children) == 1 and node.children[0].kind == "list":  # LaTeX's a_{n,k}
            node = node._replace(children=node.children[0].children)
        return node._replace(kind="entry" if token.text == ENTRY_WITH_ROW else "call")

    def residue(self, token: Token) -> Node:
        arguments = self.group()
        self.require_arity(token, "mod", 2, arguments)
        return Node("call", token.position, arguments, "mod")

    def items(self) -> list[Node]:
        closing = CLOSING[self.take().kind]
        items = [] if self.next.kind == closing else [self.item()]
        while self.next.kind in (",", ";"):
            self.take()
            items.append(self.item())
        self.expect(closing)
        return items

    def aggregate(self, token: Token) -> Node:
        word = token.text.lower()
        nodes = self.items()
        if word in BUILT_INS and len(nodes) > 1 and all(map(_is_number, nodes)):
            return self.applied(token, BUILT_INS[word], tuple(nodes))
        if word == "sum" and _is_as_in_pari(nodes):
            assignment, last, summand = nodes
            span = Node("range", assignment.position, (*assignment.children, last))
            items = [_Item(summand), _Item(span, binds_index=True)]
        else:
            items = [self.read_item(node, word, is_first=at == 0) for at, node in enumerate(nodes)]
        indices = [self.index_of(item.node) for item in items if item.binds_index]
        if word == "add" and not indices:
            raise self.source.error(
                token.position, "add needs a range, as in add(a(k)^2, k = 0..n)", "or write sum"
            )
        children = (*(item.node for item in items), *indices)
        return Node("aggregate", token.position, children, "sum" if word == "add" else word)

    def read_item(self, node: Node, word: str, is_first: bool) -> _Item:
        """Read one item of the aggregate named `word`, and decide whether it binds an index."""
        is_summand = is_first and word != "count"
        if node.kind == "list" and node.children[0].kind == "name" and not is_summand:
            return _Item(self.iterator(node), binds_index=True)
        return _Item(node, binds_index=word == "add" and _is_over_a_letter(node))

    def index_of(self, span: Node) -> Node:
        """Return the "index" node for the letter that steps through a range."""
        index, first, _ = span.children
        if first.kind != "call" and any(part.kind == "inverse" or "." in part.text for part in first.walk()):
            raise self.source.error(
                first.position,
                "steps from a start that may be a fraction are not read",
                "round it with floor(...)",
            )
        return index._replace(kind="index")

    def iterator(self, item: Node) -> Node:
        """Convert Mathematica's {k, 0, n} to a range. The short form {k, n} starts at 1."""
        index, *ends = item.children
        if len(ends) > 2:
            raise self.source.error(
                ends[2].position, "a step is not read", "add a condition such as k mod 2 = 0"
            )
        if len(ends) == 1:
            ends.insert(0, number_node(1, item.position))
        return Node("range", item.position, (index, *ends))

    def scripted_sum(self, token: Token) -> Node:
        """Parse Sum_{k=0..n} f, or LaTeX's sum with both scripts."""
        below: list[Node] | None = None
        upper: Node | None = None
        while (self.next.kind == "_" and below is None) or (self.next.kind == "^" and upper is None):
            if self.take().kind == "^":
                upper = self.script()
            else:
                below = self.items() if self.next.kind in CLOSING else [self.script()]
        if not below:
            raise self.source.error(token.position, "say what the sum runs over, as in Sum_{k=0..n}")
        first = below[0]
        if upper is not None:
            if first.kind != "relation" or first.text not in ("=", ">=") or first.children[0].kind != "name":
                raise self.source.error(upper.position, "an upper end needs a start, as in \\sum_{k=0}^{n}")
            below[0] = Node("range", first.position, (*first.children, upper))
        elif _is_assignment(first):
            raise self.source.error(first.position, "this sum has no upper end", "write k=0..n, or k>=0")
        letters = [item for item in below if item.kind == "name"]
        conditions = [item for item in below if item.kind != "name"]
        letters += [item.children[0] for item in conditions if _is_over_a_letter(item)]
        summand = self.product()
        if summand is self.bare_mod:
            raise self.source.error(summand.position, "bracket the summand, if mod belongs to it")
        marks = [letter._replace(kind="index") for letter in letters]
        mentioned = tuple(
            node
            for item in conditions
            if not _is_over_a_letter(item)
            for node in item.walk()
            if node.kind == "name"
        )
        marks.append(Node("subscript", token.position, mentioned))
        return Node("aggregate", token.position, (summand, *conditions, *marks), "sum")

    def script(self) -> Node:
        """Parse a subscript or superscript.

        A letter here takes no argument, since the summand may start with a bracket.
        """
        if self.next.kind == "name" and len(self.next.text) == 1:
            return Node("name", self.next.position, text=self.take().text)
        return self.atom()


def _is_number(node: Node) -> bool:
    return node.kind not in (*CONDITIONS, "list")


def _is_as_in_pari(items: list[Node]) -> bool:
    """Return whether the items are those of PARI's sum(k=0, n, f)."""
    return len(items) == 3 and _is_assignment(items[0]) and all(map(_is_number, items[1:]))


def _is_assignment(node: Node) -> bool:
    return (node.kind, node.text) == ("relation", "=") and node.children[0].kind == "name"


def _is_over_a_letter(node: Node) -> bool:
    return node.kind == "range" and node.children[0].kind == "name"
