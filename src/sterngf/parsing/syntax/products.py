r"""The ways to write a product with its index and range. Each becomes a node of kind "over".

    \prod_{i=0}^{n-1} f    Product_{i=0..n-1} f    prod_{0<=i<n} f    prod_{i<n} f
    prod(i=0, n-1, f)    mul(f, i=0..n-1)    Product[f, {i, 0, n-1}]    prod(f for i in range(n))

Its children are the index, its first value, its last value and the factor. Without an upper end, as in
Product_{i>=0} f, the last value is a node of kind "infinite".
"""

from collections.abc import Container
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from ...errors import InputError
from ...model.node import Node
from .coefficients import refuse_operators
from .grammar import CLOSING, Parser, number_node
from .tokens import Source, Token

_SIGNS = ("prod", "Prod", "product", "Product", "mul", "prodinf")
INFINITY = ("inf", "infin", "infinity", "infty", "oo")
_LINKS = ("=", ":=", "..", ",", "<", "<=", ">", ">=")


class _Chain(NamedTuple):
    """Holds expressions with a sign between each two, as in 0 <= i < n."""

    items: list[Node]
    links: list[str]


def parse_pasted(source: Source, functions: Container[str]) -> Node:
    parser = _PastedParser(source, functions, False)
    refuse_operators(source, parser.tokens, functions)
    return parser.whole()


def range_letters(tree: Node) -> set[str]:
    """Return the indices of the products, and the letter in each upper end: its only letter, or else n."""
    found = set()
    for index, _, last, _ in (sign.children for sign in tree.walk() if sign.kind == "over"):
        above = {node.text for node in last.walk() if node.kind == "name"}
        found |= {index.text} | (above if len(above) == 1 else above & {"n"})
    return found


def plus(node: Node, amount: int) -> Node:
    number = Node("number", node.position, text=str(abs(amount)))
    term = number if amount > 0 else Node("negative", node.position, (number,))
    return Node("sum", node.position, (node, term)) if amount else node


def _below(node: Node) -> Node:
    return node if node.kind == "infinite" else plus(node, -1)


def _may_end_earlier(chain: "_Chain", factor: Node) -> bool:
    """Return whether the last term may lie outside the product, as in Product_{k=1..5} 1/(1-x^k) - 1.

    That needs a range between numbers; any other range has the whole sum for its factor.
    """
    nodes = [node for item in chain.items for node in item.walk()]
    letters = {node.text for node in nodes if node.kind == "name"}
    is_fixed = len(chain.items) > 2 and len(letters) == 1 and all(node.kind != "infinite" for node in nodes)
    if not is_fixed or factor.kind != "sum" or factor.children[-1].letter(*letters):
        return False
    return any(node.kind == "sum" and node.letter(*letters) for node in factor.children[0].walk())


class _PastedParser(Parser):
    body_depth = -1  # the nesting of the factor after the latest sign, which the next sign ends

    def named(self, token: Token) -> Node:
        if token.text in self.functions:
            return super().named(token)
        if token.text.lower() in INFINITY:
            return Node("infinite", token.position)
        if token.text in ("mod", "Mod") and self.next.kind in ("(", "["):
            arguments = self.group()
            self.require_arity(token, "mod", 2, arguments)
            return Node("call", token.position, arguments, "mod")
        if token.text.lower() == "sqrt" and self.next.kind in CLOSING and self.holds_a_series():
            at = token.position
            return Node("power", at, (self.atom(), number_node(Fraction(1, 2), at)))
        if token.text not in _SIGNS:
            return super().named(token)
        if self.next.kind not in ("_", "^", "(", "["):
            raise self.unreadable(token)
        chain, factor = self.scripted(token) if self.next.kind in "_^" else self.called(token)
        return Node("over", token.position, (*self.limits(token, chain), factor))

    def unreadable(self, token: Token) -> InputError:
        return self.source.error(token.position, "cannot read this product", "give just its i-th factor")

    def holds_a_series(self) -> bool:
        return any(token.text in ("x", "q", "z", "t") for token, _ in self.bracketed())

    def item(self) -> Node:
        """Parse an item, which may be a residue.

        That needs brackets of its own, since programs disagree on i + 1 mod 2.
        """
        first, node = self.at, super().item()
        if not self.word("mod"):
            return node
        depths = accumulate(
            (token.kind in CLOSING) - (token.kind in CLOSING.values())
            for token in self.tokens[first : self.at]
        )
        if any(
            token.kind in ("+", "-") and not depth
            for token, depth in zip(self.tokens[first:], depths, strict=False)
        ):
            raise self.source.error(self.next.position, "bracket what mod applies to, as in ((i + 1) mod 3)")
        self.take()
        return Node("call", node.position, (node, self.signed()), "mod")

    def sum(self) -> Node:
        """Parse a sum. A factor without brackets ends before a + or - that another product follows."""
        terms = [self.product()]
        while self.next.kind in ("+", "-") and not (
            self.depth == self.body_depth and self.another_product_follows()
        ):
            sign, term = self.take(), self.product()
            terms.append(term if sign.kind == "+" else Node("negative", sign.position, (term,)))
        return terms[0] if len(terms) == 1 else Node("sum", terms[0].position, tuple(terms))

    def another_product_follows(self) -> bool:
        depth = 0
        for token in map(self.tokens.__getitem__, range(self.at + 1, len(self.tokens))):
            depth += (token.kind in CLOSING) - (token.kind in CLOSING.values())
            if depth < 0 or token.text in _SIGNS or (not depth and token.kind in ("+", "-")):
                return token.text in _SIGNS
        return False

    def word(self, text: str) -> bool:
        return self.next.kind == "name" and self.next.text == text

    def product_goes_on(self) -> bool:
        at = self.at + (self.next.kind in ("*", "/"))
        while self.tokens[at].kind in CLOSING:
            at += 1
        if self.depth == self.body_depth and self.tokens[at].text in _SIGNS:
            return False
        return super().product_goes_on() and not self.word("for") and not self.word("mod")

    def chain(self, token: Token) -> _Chain:
        """Parse a chain up to a closing bracket. A list among the items is spread out."""
        chain = _Chain([], [])
        while True:
            items, links = self.chain_item(token)
            chain.items.extend(items)
            chain.links.extend(links)
            if self.next.kind not in _LINKS:
                return chain
            link = self.take()
            if link.kind == ".." and self.next.kind in CLOSING.values():
                return _Chain([*chain.items, Node("infinite", link.position)], [*chain.links, ".."])
            chain.links.append("=" if link.kind == ":=" else link.kind)

    def chain_item(self, token: Token) -> _Chain:
        """Parse an expression, or a range in brackets of its own, such as (i=0..n-1) or {i, 0, n-1}."""
        if self.next.kind in CLOSING and self.ahead(self.next.kind, "name", "="):
            self.enter()
            closing, chain = CLOSING[self.take().kind], self.chain(token)
            self.expect(closing)
            self.depth -= 1
            return chain
        item = self.sum()
        spread = item.children if item.kind == "list" else (item,)
        return _Chain(list(spread), [","] * (len(spread) - 1))

    def scripted(self, token: Token) -> tuple[_Chain, Node]:
        chain, upper = None, None
        while (self.next.kind == "_" and chain is None) or (self.next.kind == "^" and upper is None):
            if self.take().kind == "^":
                upper = self.atom()
            elif self.next.kind in CLOSING:
                closing = CLOSING[self.take().kind]
                chain = self.chain(token)
                self.expect(closing)
            else:
                chain = _Chain([self.atom()], [])
        if chain is None:
            raise self.unreadable(token)
        if upper is not None:
            chain = _Chain([*chain.items, upper], [*chain.links, ".."])
        self.body_depth = self.depth
        # After a bracket, "+ 1" may or may not belong to the factor, so it is left for the caller to refuse.
        is_bracketed = self.next.kind in CLOSING
        factor = self.product() if is_bracketed else self.sum()
        self.body_depth = -1
        if not is_bracketed and _may_end_earlier(chain, factor):
            raise self.source.error(
                factor.children[-1].position,
                "this term may belong to the factor or not",
                "bracket the factor, or the whole product",
            )
        return chain, factor

    def called(self, token: Token) -> tuple[_Chain, Node]:
        closings = [CLOSING[self.take().kind]]
        if self.next.kind == "[" and any(later.text == "for" for later, _ in self.bracketed()):
            closings.append(CLOSING[self.take().kind])
        items, links = self.chain(token)
        if len(items) == 1 and self.word("for"):
            result = self.comprehension(token), items[0]
        elif len(items) == 1 or (links[0] != "," and links[-1] != ","):
            raise self.unreadable(token)
        elif links[0] != "," or (token.text == "prod" and items[0].kind == "name" != items[1].kind):
            result = _Chain(items[:-1], links[:-1]), items[-1]
        elif links == [",", ","]:  # Mathematica's {i, n} starts at 1
            one = Node("number", token.position, text="1")
            result = _Chain([items[1], one, items[2]], links), items[0]
        else:
            result = _Chain(items[1:], links[1:]), items[0]
        for closing in reversed(closings):
            self.expect(closing)
        return result

    def comprehension(self, token: Token) -> _Chain:
        """Parse "for i in range(n)", "for i in range(1, n+1)", or Sage's "for i in (1..n)"."""
        self.take()
        index = self.atom()
        if not self.word("in"):
            raise self.unreadable(token)
        self.take()
        half_open = self.word("range")
        if half_open:
            self.take()
        if self.next.kind not in CLOSING:
            raise self.unreadable(token)
        closing = CLOSING[self.take().kind]
        ends, links = self.chain(token)
        self.expect(closing)
        if half_open and not links:
            return _Chain([index, *ends], ["<"])
        if links != ["," if half_open else ".."]:
            raise self.unreadable(token)
        return _Chain([ends[0], index, ends[1]], ["<=", "<" if half_open else "<="])

    def limits(self, token: Token, chain: _Chain) -> tuple[Node, Node, Node]:
        """Return the index, its first value and its last."""
        match chain:
            case [index, first, last], ["=" | "," | ">=", ".."] | ["=" | ",", ","]:
                pass
            case [first, index, last], ["<" | "<=" as lower, "<" | "<=" as upper]:
                first, last = plus(first, lower == "<"), _below(last) if upper == "<" else last
            case [index, last], ["<"] if index.kind == "name":
                first, last = Node("number", token.position, text="0"), _below(last)
            case [index, _], ["<="] if index.kind == "name":
                raise self.source.error(index.position, "say where the index starts, as in 1 <= i <= n")
            case [index, first], ["=" | ">=" | ">" as lower] if lower != "=" or token.text == "prodinf":
                first, last = plus(first, lower == ">"), Node("infinite", token.position)
            case _, [_, ",", ">" | ">=" | "=", *_]:
                raise self.source.error(
                    token.position, "a product over several indices is not read", "write it with one"
                )
            case _:
                raise self.unreadable(token)
        if index.kind != "name":
            raise self.unreadable(token)
        return index, first, last
