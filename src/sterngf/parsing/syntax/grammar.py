"""Tokens to a syntax tree, by recursive descent.

    sum      = product { ("+" | "-") product }
    product  = signed { ("*" | "/") signed | power }        juxtaposition multiplies
    signed   = { "+" | "-" } power
    power    = atom [ "^" signed ]                          so x^2^i is x^(2^i), and -x^2 is -(x^2)
    atom     = number | name | sequence (group | "_" atom) | function group | group
    group    = open sum { "," sum } close                   in (), [] or {}

A parser generator (Lark) takes half as long to load as a whole small case takes to run.
"""

from collections.abc import Container, Iterable
from functools import cached_property
from itertools import islice, pairwise

from flint import fmpz

from ...errors import with_remedy
from ...model.built_in import BUILT_INS, SPELLINGS, BuiltIn, built_in
from ...model.node import Node
from ...model.numbers import Number, number_text, plain
from ...model.typeset import GREEK
from ..advice.unknown_names import SERIES_IN_Q, lacking, unknown_function, unknown_sequence
from .tokens import Source, Token, tokenize

MAX_NESTING = 60
CLOSING = {"(": ")", "[": "]", "{": "}"}
_STOPS = (";", ":", ",")
_TWO_GROUPS = {"frac", "dfrac", "tfrac", "binom"}


def literal(node: Node) -> Number:
    """Return the value of a "number" node. A decimal is read exactly: 0.1 is 1/10."""
    before, _, after = node.text.partition(".")
    if not after and len(before) < 20:
        return int(before)
    return plain(fmpz(before + after), fmpz(10) ** len(after))


def number_node(value: Number, position: int) -> Node:
    top, bottom = (
        Node("number", position, text=number_text(v)) for v in (abs(value.numerator), value.denominator)
    )
    size = (
        top
        if value.denominator == 1
        else Node("product", position, (top, Node("inverse", position, (bottom,))))
    )
    return Node("negative", position, (size,)) if value < 0 else size


def with_built_in_sequences(defined: Iterable[str] = ()) -> set[str]:
    """Return the names that are read as sequences, and so may take a subscript: the defined and the built-in ones.

    Other built-in functions are always known.
    """
    return {*defined, *(spelling for spelling, name in SPELLINGS.items() if BUILT_INS[name].sequence)}


def parse(source: Source, functions: Container[str], lists: bool = False) -> Node:
    """Parse one expression. With `lists`, [a] is a list of one item rather than a bracketed a."""
    return Parser(source, functions, lists).whole()


def parse_statements(source: Source, functions: Container[str]) -> list[list[Node]]:
    """Parse statements parted by ";", ":" or ",", each a chain a = b = ... of one or more expressions."""
    parser = Parser(source, functions, True)
    statements: list[list[Node]] = []
    while not statements or parser.next.kind in _STOPS:
        while parser.next.kind in _STOPS:
            parser.take()
        statements.append([parser.sum()])
        while parser.next.kind in ("=", ":="):
            parser.take()
            statements[-1].append(parser.sum())
    parser.expect("end")
    return statements


class Parser:
    def __init__(self, source: Source, functions: Container[str], lists: bool) -> None:
        self.source, self.functions, self.lists = source, functions, lists
        self.tokens = tokenize(source, functions)
        self.at = self.depth = 0

    @cached_property
    def indices(self) -> set[str]:
        """Return the letters that are usual for an index, and any that the text gives a range."""
        ranged = (
            token.text
            for token, following in pairwise(self.tokens)
            if following.kind in ("=", ">=", ">", "<=")
        )
        return {*"aijkmn", *ranged}

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def ahead(self, *kinds: str) -> bool:
        return tuple(token.kind for token in self.tokens[self.at : self.at + len(kinds)]) == kinds

    def expect(self, kind: str) -> None:
        token = self.take()
        if token.kind == kind:
            return
        if token.kind == "number":
            raise self.source.error(token.position, "an operator is missing before this number", "add * or ^")
        wanted = "an operator or the end" if kind == "end" else f"'{kind}'"
        found = "the text ends" if token.kind == "end" else f"found '{token.text[:20]}'"
        raise self.source.error(token.position, f"expected {wanted}, but {found}")

    def whole(self) -> Node:
        try:
            node = self.sum()
        except RecursionError:
            # A bracket in a question takes so many calls that Python's limit may come first.
            raise self.source.error(self.next.position, "nested too deep", "flatten it") from None
        self.expect("end")
        return node

    def sum(self) -> Node:
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            sign, term = self.take(), self.product()
            terms.append(term if sign.kind == "+" else Node("negative", sign.position, (term,)))
        return terms[0] if len(terms) == 1 else Node("sum", terms[0].position, tuple(terms))

    def product(self) -> Node:
        factors = [self.signed()]
        while self.product_goes_on():
            operator = self.take().kind if self.next.kind in ("*", "/") else "*"
            factor = self.signed()
            factors.append(factor if operator == "*" else Node("inverse", factor.position, (factor,)))
        return factors[0] if len(factors) == 1 else Node("product", factors[0].position, tuple(factors))

    def product_goes_on(self) -> bool:
        return self.next.kind in ("*", "/", "name", *CLOSING)

    def signed(self) -> Node:
        position, negative = self.next.position, False
        while self.next.kind in ("+", "-"):
            negative ^= self.take().kind == "-"
        node = self.atom()
        if self.next.kind == "!":
            node = Node("call", self.take().position, (node,), "factorial")
            if self.next.kind == "!":
                raise self.source.error(
                    self.next.position, "sterngf has no double factorial", "write it with k! and 2^k"
                )
            if "factorial" in self.functions:
                raise self.source.error(
                    self.next.position, "this factorial is not read", "write Factorial(...)"
                )
        if self.next.kind == "^":
            self.take()
            self.enter()
            node = Node("power", node.position, (node, self.signed()))
            self.depth -= 1
        return Node("negative", position, (node,)) if negative else node

    def enter(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.source.error(self.next.position, f"nested more than {MAX_NESTING} deep", "flatten it")

    def atom(self) -> Node:
        self.enter()
        token = self.next
        if token.kind in CLOSING:
            items = self.group()
            is_list = len(items) > 1 or (self.lists and token.kind == "[")
            node = Node("list", token.position, items) if is_list else items[0]
        elif token.kind == "number":
            node = Node("number", token.position, text=self.take().text)
        elif token.kind == "name":
            node = self.named(self.take())
        else:
            found = "the text ends" if token.kind == "end" else f"found '{token.text}'"
            raise self.source.error(token.position, f"expected a number, a name or a bracket, but {found}")
        self.depth -= 1
        return node

    def group(self) -> tuple[Node, ...]:
        closing = CLOSING[self.take().kind]
        items = [self.item()]
        while self.next.kind == "," or (self.lists and self.next.kind == ";"):
            self.take()
            items.append(self.item())
        self.expect(closing)
        return tuple(items)

    def item(self) -> Node:
        """Parse one item of a group. With `lists` it may be an equation, as in Maple's solve({a = b}, {a})."""
        left = self.sum()
        if not self.lists or self.next.kind != "=":
            return left
        return Node("relation", self.take().position, (left, self.sum()), "=")

    def named(self, token: Token) -> Node:
        name, position = token.text, token.position
        if name in _TWO_GROUPS and self.next.kind == "{":
            top, bottom = self.atom(), self.atom()
            if name == "binom":
                return Node("call", position, (top, bottom), "binomial")
            return Node("product", position, (top, Node("inverse", bottom.position, (bottom,))))
        if name in self.functions:
            return self.call(token)
        adjacent = self.next.position == position + len(name)
        is_being_defined = self.lists and self.next.kind in ("=", ":=")
        if name in ("sigma", "Sigma") and (node := self.divisor_sum(token)):
            return node
        function = built_in(name)
        is_parameter = name in GREEK and not self.takes_an_index(0)
        if function and not function.sequence and not is_being_defined and not is_parameter:
            if self.next.kind not in ("(", "[") and not self.ahead("{", "("):
                advice = f"{name} needs brackets after it, as in {function.usage}"
                if name == "prime":
                    advice += ". For a product over the primes, write x^prime(k) with k >= 1"
                raise self.source.error(position, advice)
            return self.applied(token, function, self.group())
        if len(name) > 1 and name not in GREEK and not is_being_defined and (message := lacking(name)):
            raise self.source.error(position, *message)
        if self.ahead("_", "number") or self.ahead("_", "{", "number", "}"):  # a parameter such as t_1
            self.take()
            return self.letter(token, name + self.atom().text)
        if self.next.kind == "_":
            raise self.source.error(position, *unknown_sequence(name))
        if self.next.kind in ("(", "[") and adjacent and (len(name) > 1 or name.isupper()):
            # A sequence takes one argument, and that is not the variable.
            inside = self.bracketed()
            other = any(
                inner.text in ("x", "q") or (depth == 1 and inner.kind == ",") for inner, depth in inside
            )
            raise self.source.error(position, *(unknown_function(name) if other else unknown_sequence(name)))
        return self.letter(token, name)

    def takes_an_index(self, ahead: int) -> bool:
        """Return whether a bracket follows, `ahead` tokens on, whose letters are all indices: φ(2k-1), not φ(1+x)."""
        here, self.at = self.at, self.at + ahead
        inside = self.bracketed() if self.next.kind in ("(", "[") or self.ahead("{", "(") else []
        self.at = here
        letters = (token.text for token, _ in inside if token.kind == "name" and len(token.text) == 1)
        return bool(inside) and all(letter in self.indices or letter in self.functions for letter in letters)

    def divisor_sum(self, token: Token) -> Node | None:
        """Parse sigma_2(k), sigma[2](k) or sigma(k, 2), or return None if none of them stands here."""
        for opening in (("_", "number"), ("_", "{", "number", "}"), ("[", "number", "]")):
            if self.ahead(*opening, "(") and self.takes_an_index(len(opening)):
                [power] = [taken for taken in (self.take() for _ in opening) if taken.kind == "number"]
                arguments = (Node("number", power.position, text=power.text), *self.group())
                return self.applied(token, BUILT_INS["DivisorSigma"], arguments)
        if not self.takes_an_index(0) or not any(
            inner.kind == "," and depth == 1 for inner, depth in self.bracketed()
        ):
            return None
        arguments = self.group()
        if arguments[0].kind == "number" and arguments[-1].kind != "number":
            raise self.source.error(
                token.position,
                "programs disagree on the order of these arguments",
                "write sigma_2(k), or DivisorSigma[k, 2]",
            )
        return self.applied(token, BUILT_INS["DivisorSigma"], arguments[::-1])

    def applied(self, token: Token, function: BuiltIn, arguments: tuple[Node, ...]) -> Node:
        """Return a call of the function under its canonical name, unless the user has given that name to a sequence."""
        self.require_arity(token, function.name, function.arity, arguments)
        name = token.text if function.name in self.functions else function.name
        return Node("call", token.position, arguments, name)

    def require_arity(self, token: Token, name: str, arity: int, arguments: tuple[Node, ...]) -> None:
        if len(arguments) != arity:
            raise self.source.error(token.position, f"{name} takes {arity} argument(s) here")

    def letter(self, token: Token, name: str) -> Node:
        """Return the node of a letter.

        A Greek letter is a parameter in β(1 + x) and β(x^2), but in φ(k), σ_2(k) or η(q^2) it is a function, and is
        refused here.
        """
        applied = self.next.kind in ("(", "[") or self.ahead("{", "(")
        if (
            token.text in GREEK
            and applied
            and (message := lacking(token.text))
            and not self.bracket_has_sum()
        ):
            of_the_variable = any(inner.text in ("x", "q") for inner, _ in self.bracketed())
            if not of_the_variable or token.text in SERIES_IN_Q:
                raise with_remedy(
                    self.source.error(token.position, *message), "For a product, put * before the bracket"
                )
        return Node("name", token.position, text=name)

    def bracket_has_sum(self) -> bool:
        inside = self.bracketed()[1:] if self.ahead("{", "(") else self.bracketed()
        return any(token.kind in ("+", "-") and depth == inside[0][1] for token, depth in inside[2:])

    def bracketed(self) -> list[tuple[Token, int]]:
        """Return the tokens from the next bracket up to the one that closes it, with their depths."""
        found, depth = [], 0
        for token in islice(self.tokens, self.at, None):
            depth += (token.kind in CLOSING) - (token.kind in CLOSING.values())
            if not depth:
                break
            found.append((token, depth))
        return found

    def call(self, token: Token) -> Node:
        order, in_round_brackets = self.raised_order(token), self.next.kind == "("
        if self.next.kind == "_":
            self.take()
            arguments: tuple[Node, ...] = (self.atom(),)
        elif self.next.kind in ("(", "["):
            arguments = self.group()
        else:
            raise self.source.error(token.position, f"{token.text} needs an argument, as in {token.text}(i)")
        order = order or self.raised_order(token)
        if (
            not in_round_brackets
            and self.next.kind in ("(", "[")
            and self.is_second_argument(token, arguments)
        ):
            raise self.source.error(
                self.next.position,
                "this may be a second argument",
                "put both in one bracket, or for a product put * before it",
            )
        return Node("call", token.position, order + arguments, "kbonacci" if order else token.text)

    def is_second_argument(self, token: Token, arguments: tuple[Node, ...]) -> bool:
        """Return whether the next bracket may be a second argument, as in F_i(x) but not in F_i(1 + x)."""
        return arguments[0].kind == "name" and not self.bracket_has_sum()

    def raised_order(self, token: Token) -> tuple[Node, ...]:
        """Parse the k of Stanley's F^{(k)}, if it comes next. That is the k-bonacci sequence, and not a power."""
        if token.text != "F" or not self.ahead("^", "{", "(", "number", ")", "}"):
            return ()
        self.take()
        return (self.atom(),)
