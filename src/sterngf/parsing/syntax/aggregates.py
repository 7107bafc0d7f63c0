"""The syntax tree of a question, to its one canonical form.

That form is an aggregate over the array's own indices, with its conditions in a flat list; or else an expression in
single entries. Ranges have become comparisons, T(n,k) has become a(k), and a weight has moved inside its sum.

>>> from sterngf.parsing.syntax.printing import plain_text
>>> def canonical(text):
...     return plain_text(parse_question(Source(text, "the question"), (), "k", "n"), {})
>>> canonical("Count[Mod[a[k], 3] == 1 && 0 ≤ k < 2^n]")
'count(a(k) mod 3 = 1, 0 <= k, k < 2^n)'
>>> canonical("(1/4^n)*Sum_{j=0..n} T(n,j)^2")
'sum(1/4^n*a(k)^2, 0 <= k, k <= n)'
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from ...model.node import Node
from ...model.question import Kind
from ...notices import notice
from ...wording import Joint, Message
from .conditions import CONDITIONS, ENTRY
from .questions import parse_syntax
from .tokens import Source

_MARKS = ("index", "subscript")
_USAGE = f"write {', '.join(f'{kind}(...)' for kind in Kind)}, or entries without k such as a(n)"
_NOT_WHOLE = Message(
    "a sum, count, max, min or distinct over a row must be the whole question, or a weighted sum",
    "Bracket all of the summand, or ask for the parts one at a time. A density is sum(1/2^n, CONDITION)",
    Joint.SENTENCE,
)


def parse_question(
    source: Source, sequences: Container[str], axes: str, row: str, parameters: Container[str] = ()
) -> Node:
    """Parse a question to its canonical tree. `axes` are the letters of an entry's index; `row` numbers the rows."""
    return _Normalizer(source, axes, row, parameters).question(parse_syntax(source, sequences))


def _is_entry(node: Node) -> bool:
    return node.kind == "entry" or (node.kind, node.text) == ("call", ENTRY)


def _has_aggregate(tree: Node) -> bool:
    return any(node.kind == "aggregate" for node in tree.walk())


@dataclass
class _Normalizer:
    source: Source
    axes: str
    row: str
    parameters: Container[str]

    def question(self, tree: Node) -> Node:
        if _has_aggregate(tree):
            return self.aggregate(self.over_the_axes(self.outermost(tree)))
        tree = self.number(tree)
        if not any(map(_is_entry, tree.walk())):
            raise self.source.error(tree.position, "this is not a question", _USAGE)
        if any(map(tree.letter, self.axes)):
            if _is_entry(tree):
                raise self.source.error(
                    tree.position, "one entry needs an index without k", "or use sum(...)"
                )
            raise self.source.error(tree.position, "this is not a question", _USAGE)
        return tree

    def outermost(self, tree: Node) -> Node:
        """Return the one aggregate, with the weights before it and the sums within it taken in."""
        if tree.kind == "aggregate":
            return self.merged(tree)
        inner = [child for child in tree.children if _has_aggregate(child)]
        if tree.kind in ("product", "negative") and len(inner) == 1:
            found = self.outermost(inner[0])
            bound = {*self.axes, *self.strange_letters(found), *(self.summed_letters(found) - {self.row})}
            weights = [node for child in tree.children if child is not inner[0] for node in child.walk()]
            free = not any(
                _is_entry(node) or (node.kind == "name" and node.text in bound) for node in weights
            )
            if found.text == "sum" and found.children and free:
                summand = tuple(found.children[0] if child is inner[0] else child for child in tree.children)
                return found._replace(children=(tree._replace(children=summand), *found.children[1:]))
        raise self.source.error(next(n.position for n in tree.walk() if n.kind == "aggregate"), *_NOT_WHOLE)

    def merged(self, outer: Node) -> Node:
        """Merge nested sums such as Sum_{j=0..n} Sum_{k=0..j} f into one sum in two variables."""
        if outer.text != "sum" or not outer.children or not _has_aggregate(outer.children[0]):
            return outer
        inner = self.outermost(outer.children[0])
        outer_letters, inner_letters = (self.summed_letters(node) for node in (outer, inner))
        if (
            inner.text != "sum"
            or not outer_letters
            or not inner_letters
            or not outer_letters | inner_letters <= set(self.axes)
            or outer_letters & inner_letters
        ):
            raise self.source.error(inner.position, *_NOT_WHOLE)
        if any(item.letter(letter) for item in outer.children[1:] for letter in inner_letters):
            raise self.source.error(outer.position, "the outer sum's range may not depend on the inner index")
        indices = (
            Node("index", outer.position, text=letter) for letter in sorted(outer_letters | inner_letters)
        )
        items = (item for item in (*outer.children[1:], *inner.children[1:]) if item.kind not in _MARKS)
        return outer._replace(children=(inner.children[0], *items, *indices))

    def summed_letters(self, aggregate: Node) -> set[str]:
        """Return the letters that the aggregate names as indices, or failing that, those that have a range."""
        items = aggregate.children
        named = {item.text for item in items if item.kind == "index"}
        return named or {node.text for node in _subjects(items)}

    def strange_letters(self, aggregate: Node) -> set[str]:
        """Return the letters in the aggregate's ranges and subscripts that mean nothing else."""
        mentioned = [
            node for item in aggregate.children if item.kind == "subscript" for node in item.children
        ]
        letters = {node.text for node in mentioned if node.text not in self.parameters}
        return (letters | {node.text for node in _subjects(aggregate.children)}) - {*self.axes, self.row}

    def over_the_axes(self, aggregate: Node) -> Node:
        """Check that the aggregate runs over the array's axes, and drop its "index" and "subscript" nodes.

        In one variable, the index that it names is renamed to k.
        """
        marks = [item for item in aggregate.children if item.kind in _MARKS]
        plain = aggregate._replace(
            children=tuple(item for item in aggregate.children if item.kind not in _MARKS)
        )
        indices = [mark.text for mark in marks if mark.kind == "index"]
        if any(node.text == self.row for node in _subjects(plain.children)) and not marks:
            notice(f"the range for {self.row} is read as a condition on the row, and not summed over")
        others = (set(indices) | self.strange_letters(aggregate)) - set(self.axes)
        once = len(set(indices)) == len(indices)
        if len(others) == len(self.axes) == 1 and once and self.row not in others:
            [letter] = others
            if not plain.letter(self.axes) and self.axes not in indices:
                return plain.substituted(letter, Node("name", 0, text=self.axes))
        covered = {*indices, *(node.text for mark in marks for node in mark.children)}
        if others or (marks and not (once and set(self.axes) <= covered)):
            example = " ".join(f"Sum_{{{axis}=0..{self.row}}}" for axis in self.axes)
            raise self.source.error(
                aggregate.position,
                f"this must run once over {' and '.join(self.axes)}, within row {self.row}, as in {example}",
            )
        return plain

    def aggregate(self, tree: Node) -> Node:
        items = list(tree.children)
        if tree.text != "count" and (not items or items[0].kind in CONDITIONS):
            raise self.source.error(tree.position, f"{tree.text} takes an expression first, such as a(k)")
        summand = [] if tree.text == "count" else [self.number(items.pop(0))]
        return tree._replace(children=(*summand, *(part for item in items for part in self.all_of(item))))

    def all_of(self, node: Node) -> Iterator[Node]:
        """Yield the conditions that must all hold for this one to hold."""
        if node.kind in ("and", "list"):
            for child in node.children:
                yield from self.all_of(child)
        elif node.kind == "range":
            subject, low, high = node.children
            if (low.kind, *(child.kind for child in low.children)) != ("negative", "infinite"):
                yield Node("relation", node.position, (self.number(low), self.number(subject)), "<=")
            if high.kind != "infinite":
                yield Node("relation", node.position, (self.number(subject), self.number(high)), "<=")
        elif node.kind == "relation":
            yield node._replace(children=tuple(map(self.number, node.children)))
        elif node.kind in ("or", "not"):
            yield node._replace(children=tuple(map(self.condition, node.children)))
        else:
            raise self.source.error(node.position, "expected a condition, such as a(k) != 0 or k < 2^n")

    def condition(self, node: Node) -> Node:
        if not (parts := tuple(self.all_of(node))):
            raise self.source.error(node.position, "this range has no end, so it always holds", "drop it")
        return parts[0] if len(parts) == 1 else Node("and", node.position, parts)

    def number(self, node: Node) -> Node:
        refusals = {
            "aggregate": _NOT_WHOLE,
            "infinite": Message("infinity can only be an end of a range, as in k = 0..infinity"),
            "list": Message("a list cannot stand here", "remove the comma"),
            **dict.fromkeys(
                CONDITIONS, Message("a condition cannot stand for a number", "list it after the summand")
            ),
        }
        if node.kind in refusals:
            raise self.source.error(node.position, *refusals[node.kind])
        children = tuple(map(self.number, node.children))
        if not _is_entry(node):
            return node._replace(children=children)
        with_row = len(children) > len(self.axes) and (children[0].kind, children[0].text) == (
            "name",
            self.row,
        )
        if len(children) - with_row != len(self.axes) or (node.kind == "entry" and not with_row):
            index = ",".join(self.axes)
            message = f"an entry is a({index}) or T({self.row},{index}) here, and belongs to row {self.row}"
            raise self.source.error(node.position, message)
        return Node("call", node.position, children[with_row:], ENTRY)


def _subjects(items: tuple[Node, ...]) -> list[Node]:
    """Return the letters that have a range of their own."""
    return [item.children[0] for item in items if item.kind == "range" and item.children[0].kind == "name"]
