"""The text of a question, to a syntax tree.

    question    = sum                                  one aggregate, or an expression in single entries
    aggregate   = ("sum" | "count" | "max" | "min" | "distinct" | "add") "(" item { "," item } ")"
                | "sum" "_" "{" item { "," item } "}" [ "^" atom ] product
    item        = conjunction { "or" conjunction }
    conjunction = negation { "and" negation }
    negation    = "not" negation | comparison
    comparison  = sum { sign sum } [ ".." sum | "(" "mod" sum ")" ]
    product     = signed { ("*" | "/" | "mod" | "%") signed }

The rest is the grammar of a factor, in which an aggregate is an atom and a bracket may hold an item. Whether numbers
and conditions stand where they belong is left to `aggregates`. Python and Maple read a(k) + 1 mod 3 in different
ways, so a sum before a bare `mod` must be bracketed.
"""

import re
from collections.abc import Callable, Container
from itertools import pairwise

from ..model.tree import COMPARISONS
from ..notices import notice
from .grammar import CLOSING, Node, Parser, number_node
from .ranges import INFINITY
from .tokens import Source, Token

KINDS = ("sum", "count", "max", "min", "distinct")
ARITIES = {"mod": 2, "abs": 1, "sign": 1, "floor": 1, "min": 2, "max": 2, "gcd": 2}
ENTRY, ENTRY_WITH_ROW = "a", "T"
CONDITIONS = ("relation", "range", "and", "or", "not")  # kinds of node

_SPELLINGS = {
    "sgn": "sign",
    "GCD": "gcd",
    **{name.title(): name for name in ARITIES},
    **{n: n for n in ARITIES},
}
_MOD = ("mod", "bmod", "pmod", "%")
_LABEL = re.compile(  # as we echo it, or as the OEIS has it
    r"[\s$]*(?:Question:|Sum:)?[\s$]*(?:u\(\w+\)\s*=(?!=)|[a-z]\(n\)\s*=(?=\s*(?:\\?[Ss]um|add|[∑Σ])))?"
)


def parse_syntax(source: Source, sequences: Container[str]) -> Node:
    """An "aggregate" has its items for children, and after them one node "index" for each letter that a range or a
    subscript sums over. A subscript that only mentions its letters gives a node "subscript" of those.

    A "range" has the children y, low and high, for y = low..high.
    """
    if label := _LABEL.match(source.text):
        source = source.blanked(0, label.end())
    if tilde := re.search("~", source.text) if "\\" not in source.text and "$" not in source.text else None:
        raise source.error(tilde.start(), "~ is a space in LaTeX only; write != or not")
    return _QuestionParser(source, sequences).whole()


class _QuestionParser(Parser):
    bare_mod: Node | None = None  # the latest that has no brackets of its own
    after_equation = False  # the latest comparison was an equation without a residue

    def __init__(self, source: Source, sequences: Container[str]) -> None:
        super().__init__(source, sequences, False)
        signs = [token.position for token in self.tokens if token.kind in COMPARISONS]
        for at, token in enumerate(self.tokens):
            if (
                token.kind == "name"
                and token.text.lower() in ("and", "or", "not")
                and token.text not in sequences
            ):
                self.tokens[at] = token._replace(kind=token.text.lower())
            elif (
                token.text == "∧" and signs and signs[0] < token.position < signs[-1]
            ):  # elsewhere a PDF's caret
                self.tokens[at] = token._replace(kind="and")

    def word(self, *texts: str) -> bool:
        return self.next.text in texts

    def item(self) -> Node:
        return self.connected("or", lambda: self.connected("and", self.negation))

    def connected(self, kind: str, part: Callable[[], Node]) -> Node:
        parts = [part()]
        while self.takes_connective(kind):
            parts.append(part())
        return parts[0] if len(parts) == 1 else Node(kind, parts[0].position, tuple(parts))

    def takes_connective(self, kind: str) -> bool:
        """Two bars that touch are `or`. Where they close two absolute values, those have taken them already."""
        bars = (
            kind == "or"
            and self.ahead("|", "|")
            and self.tokens[self.at + 1].position == self.next.position + 1
        )
        length = 2 if bars else int(self.next.kind == kind)
        self.at += length
        return length > 0

    def negation(self) -> Node:
        if self.next.kind not in ("not", "!"):
            return self.comparison()
        sign = self.take()
        if (
            sign.kind == "!" and self.next.kind not in CLOSING
        ):  # C and Mathematica read !a(k) == 1 differently
            raise self.source.error(sign.position, "bracket the condition after !, as in !(a(k) = 1)")
        self.enter()
        operand = self.atom() if sign.kind == "!" else self.negation()
        self.depth -= 1
        return Node("not", sign.position, (operand,))

    def comparison(self) -> Node:
        """One expression, a range, or the comparisons in a chain of them."""
        sides, signs = [self.sum()], []
        while self.next.kind in COMPARISONS:
            signs.append(self.take())
            sides.append(self.sum())
        if self.next.kind == "..":
            return self.range(sides, signs)
        if self.next.kind == "|" and not signs and not self.ahead("|", "|"):
            raise self.source.error(self.next.position, "unexpected |; for d divides y, write y mod d = 0")
        if (modulus := self.modulus(sides, signs)) is not None:
            if [sign.kind for sign in signs] not in (["="], ["!="]):
                raise self.source.error(modulus.position, "(mod m) belongs after one equation")
            if self.after_equation:
                notice("a modulus after an equation belongs to that one, and not to the equation before it")
            sides = [Node("call", side.position, (side, modulus), "mod") for side in sides]
        elif congruent := [
            sign for sign in signs if "equiv" in sign.text and not any(map(_is_residue, sides))
        ]:
            raise self.source.error(
                congruent[0].position, "this congruence needs its own (mod m); or write ="
            )
        relations = [
            Node("relation", sign.position, pair, sign.kind)
            for sign, pair in zip(signs, pairwise(sides), strict=True)
        ]
        if relations:
            self.after_equation = signs[-1].kind in ("=", "!=") and not any(map(_has_residue, sides))
        return (
            Node("and", sides[0].position, tuple(relations))
            if len(relations) > 1
            else (relations or sides)[0]
        )

    def range(self, sides: list[Node], signs: list[Token]) -> Node:
        dots, high = self.take(), self.sum()
        if [sign.kind for sign in signs] not in (["="], ["!="]) or "equiv" in signs[0].text:
            raise self.source.error(dots.position, "a range follows one = sign, as in k = 0..n")
        if (high is self.bare_mod and not _is_residue(sides[0])) or self.congruence_follows():
            raise self.source.error(
                high.position, "write y mod m = low..high; or bracket the end of the range"
            )
        self.after_equation, node = False, Node("range", signs[0].position, (*sides, high))
        return node if signs[0].kind == "=" else Node("not", node.position, (node,))

    def congruence_follows(self) -> bool:
        """(mod 3), or LaTeX's pmod."""
        opening, word, after = [*self.tokens[self.at : self.at + 3], self.next, self.next][:3]
        called = after.kind == "(" and after.position == word.position + len("mod")
        return self.word("pmod") or (opening.kind == "(" and word.text == "mod" and not called)

    def modulus(self, sides: list[Node], signs: list[Token]) -> Node | None:
        """Of a congruence. If it is written after the last side, it is taken off that."""
        if self.congruence_follows():
            bracketed = self.take().kind == "("
            self.at += bracketed
            modulus = self.sum() if bracketed else self.signed()
            if bracketed:
                self.expect(")")
            return modulus
        if not signs or sides[-1] is not self.bare_mod or _is_residue(sides[-2]):
            return None
        if not _has_letter(sides[-1]) or "equiv" in signs[-1].text:  # a(k) = 1 mod 3 is meant as a congruence
            sides[-1], modulus = sides[-1].children
            return modulus
        if _has_letter(sides[-2]) and not _has_residue(sides[-2]):
            raise self.source.error(sides[-1].position, "write a = b (mod m), or a = (b mod m)")
        return None

    def sum(self) -> Node:
        node = super().sum()
        last = node.children[-1] if node.kind == "sum" else node
        last = last.children[0] if last.kind == "negative" else last
        if node.kind == "sum" and last is self.bare_mod and not any(map(_has_residue, node.children[:-1])):
            raise self.source.error(last.position, "bracket what mod applies to, as in (a(k) + 1) mod 3")
        return node

    def product_goes_on(self) -> bool:
        return super().product_goes_on() and not self.word(*_MOD) and not self.congruence_follows()

    def product(self) -> Node:
        node = super().product()
        while self.word(*_MOD) and not self.word("pmod"):
            self.take()
            node = self.bare_mod = Node("call", node.position, (node, self.signed()), "mod")
            if self.product_goes_on():
                raise self.source.error(self.next.position, "bracket the modulus, or the residue")
        return node

    def atom(self) -> Node:
        if self.next.kind != "|":
            node = super().atom()
        else:
            position = self.take().position
            self.enter()
            node = Node("call", position, (self.sum(),), "abs")
            self.expect("|")
            self.depth -= 1
        self.bare_mod = None
        return node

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
        if name in _SPELLINGS and called:
            return self.built_in(token, self.group())
        return super().named(token)

    def has_arguments(self) -> bool:
        """Whether several follow, in brackets or as a subscript."""
        self.at += (script := self.next.kind == "_")
        inside = self.bracketed()
        self.at -= script
        return any(token.kind == "," and depth == 1 for token, depth in inside)

    def entry(self, token: Token) -> Node:
        node = self.call(token)
        if len(node.children) == 1 and node.children[0].kind == "list":  # LaTeX's a_{n,k}
            node = node._replace(children=node.children[0].children)
        return node._replace(kind="entry" if token.text == ENTRY_WITH_ROW else "call")

    def built_in(self, token: Token, arguments: tuple[Node, ...]) -> Node:
        name = _SPELLINGS.get(token.text, token.text.lower())
        if len(arguments) != ARITIES[name]:
            raise self.source.error(token.position, f"{name} takes {ARITIES[name]} argument(s) here")
        return Node("call", token.position, arguments, name)

    def items(self) -> list[Node]:
        closing = CLOSING[self.take().kind]
        items = [] if self.next.kind == closing else [self.item()]
        while self.next.kind in (",", ";"):
            self.take()
            items.append(self.item())
        self.expect(closing)
        return items

    def aggregate(self, token: Token) -> Node:
        kind, items = token.text.lower(), self.items()
        is_number = [item.kind not in (*CONDITIONS, "list") for item in items]
        if kind in ARITIES and len(items) > 1 and all(is_number):
            return self.built_in(token, tuple(items))
        indices: list[Node] = []
        if (
            kind == "sum" and is_number == [False, True, True] and _is_assignment(items[0])
        ):  # PARI's sum(k=0, n, f)
            items = [items[2], _bound(Node("list", items[0].position, (*items[0].children, items[1])))]
        for at, item in enumerate(items):
            if item.kind == "list" and item.children[0].kind == "name" and (at or kind == "count"):
                items[at] = self.iterator(item)
            if items[at].kind == "range" and (
                items[at].text or (kind == "add" and _is_over_a_letter(items[at]))
            ):
                indices.append(items[at].children[0]._replace(kind="index"))
        if kind == "add" and not indices:
            raise self.source.error(
                token.position, "add needs a range, as in add(a(k)^2, k = 0..n); or write sum"
            )
        return Node("aggregate", token.position, (*items, *indices), "sum" if kind == "add" else kind)

    def iterator(self, item: Node) -> Node:
        """Mathematica's {k, 0, n}, or {k, n}, which starts at 1."""
        index, *ends = item.children
        if len(ends) > 2:
            raise self.source.error(
                ends[2].position, "a step is not read; add a condition such as k mod 2 = 0"
            )
        return _bound(
            item._replace(children=(index, *[number_node(1, item.position)] * (len(ends) == 1), *ends))
        )

    def scripted_sum(self, token: Token) -> Node:
        """Sum_{k=0..n} f, or LaTeX's with both scripts."""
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
            raise self.source.error(first.position, "this sum has no upper end; write k=0..n, or k>=0")
        letters = [item for item in below if item.kind == "name"]
        conditions = [item for item in below if item.kind != "name"]
        letters += [item.children[0] for item in conditions if _is_over_a_letter(item)]
        summand = self.product()
        if summand is self.bare_mod:
            raise self.source.error(summand.position, "bracket the summand, if mod belongs to it")
        marks = [letter._replace(kind="index") for letter in letters]
        mentioned = tuple(node for item in conditions for node in item.walk() if node.kind == "name")
        marks.append(Node("subscript", token.position, mentioned))
        return Node("aggregate", token.position, (summand, *conditions, *marks), "sum")

    def script(self) -> Node:
        """A letter here takes no argument, since the summand may start with a bracket."""
        if self.next.kind == "name" and len(self.next.text) == 1:
            return Node("name", self.next.position, text=self.take().text)
        return self.atom()


def _bound(iterator: Node) -> Node:
    """The range of an index, a first value and a last."""
    return iterator._replace(kind="range", text="of an index")


def _is_assignment(node: Node) -> bool:
    return (node.kind, node.text) == ("relation", "=") and node.children[0].kind == "name"


def _is_over_a_letter(node: Node) -> bool:
    return node.kind == "range" and node.children[0].kind == "name"


def _is_residue(node: Node) -> bool:
    return (node.kind, node.text) == ("call", "mod")


def _has_residue(node: Node) -> bool:
    return any(map(_is_residue, node.walk()))


def _has_letter(node: Node) -> bool:
    return any(part.kind in ("name", "entry") or part.text == ENTRY for part in node.walk())
