"""The grammar of a question's conditions, and of its residues and absolute values.

    item        = conjunction { "or" conjunction }
    conjunction = negation { "and" negation }
    negation    = "not" negation | comparison
    comparison  = sum { sign sum } [ ".." sum | "(" "mod" sum ")" ]
    product     = signed { ("*" | "/" | "mod" | "%") signed }

The rest is the grammar of a factor, in which a bracket may hold an item. A node "range" has the children y, low and
high, for y = low..high. Python and Maple read a(k) + 1 mod 3 in different ways, so a sum before a bare `mod` must be
bracketed.
"""

from collections.abc import Callable, Container
from itertools import pairwise

from ...model.node import Node
from ...model.tree import COMPARISONS
from ...notices import notice
from .grammar import CLOSING, Parser
from .tokens import Source, Token

ENTRY = "a"
CONDITIONS = ("relation", "range", "and", "or", "not")  # kinds of node
_MOD = ("mod", "bmod", "pmod", "%")


class ConditionParser(Parser):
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
            elif token.text == "∧" and signs and signs[0] < token.position < signs[-1]:
                if source.text[token.position - 1 : token.position + 2] == " ∧ ":
                    self.tokens[at] = token._replace(kind="and")
                else:  # PDFs have it for a caret
                    notice("∧ is read as a power; for `and`, put spaces around it")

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
        """Take the connective if it comes next, and return whether it did.

        Two bars that touch are `or`; where they close two absolute values, those have taken them already.
        """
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
        """Parse one expression, a range, or a chain of comparisons."""
        sides, signs = [self.sum()], []
        while self.next.kind in COMPARISONS:
            signs.append(self.take())
            sides.append(self.sum())
        if self.next.kind == "..":
            return self.range(sides, signs)
        if self.next.kind == "|" and not signs and not self.ahead("|", "|"):
            raise self.source.error(self.next.position, "unexpected |", "for d divides y, write y mod d = 0")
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
                congruent[0].position, "this congruence needs its own (mod m)", "or write ="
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
                high.position, "write y mod m = low..high", "or bracket the end of the range"
            )
        self.after_equation, node = False, Node("range", signs[0].position, (*sides, high))
        return node if signs[0].kind == "=" else Node("not", node.position, (node,))

    def congruence_follows(self) -> bool:
        """Return whether a modulus comes next, written as (mod 3) or with LaTeX's pmod."""
        opening, word, after = [*self.tokens[self.at : self.at + 3], self.next, self.next][:3]
        called = after.kind == "(" and after.position == word.position + len("mod")
        return self.word("pmod") or (opening.kind == "(" and word.text == "mod" and not called)

    def modulus(self, sides: list[Node], signs: list[Token]) -> Node | None:
        """Return the modulus of a congruence, or None if there is none.

        If it was parsed as part of the last side, it is taken off that side.
        """
        if self.congruence_follows():
            bracketed = self.take().kind == "("
            if bracketed:
                self.take()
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
        node, depth = super().product(), self.depth
        while self.word(*_MOD) and not self.word("pmod"):
            self.take()
            self.enter()
            node = self.bare_mod = Node("call", node.position, (node, self.signed()), "mod")
            if self.product_goes_on():
                raise self.source.error(self.next.position, "bracket the modulus, or the residue")
        self.depth = depth
        return node

    def atom(self) -> Node:
        if self.next.kind != "|":
            node = super().atom()
        else:
            position = self.take().position
            if "abs" in self.functions:
                raise self.source.error(
                    position, "abs is the name of a sequence here", "write Abs(...) for |...|"
                )
            self.enter()
            node = Node("call", position, (self.sum(),), "abs")
            self.expect("|")
            self.depth -= 1
        self.bare_mod = None
        return node


def _is_residue(node: Node) -> bool:
    return (node.kind, node.text) == ("call", "mod")


def _has_residue(node: Node) -> bool:
    return any(map(_is_residue, node.walk()))


def _has_letter(node: Node) -> bool:
    return any(part.kind in ("name", "entry") or part.text == ENTRY for part in node.walk())
