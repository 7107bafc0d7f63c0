"""Canonical text to trees, and trees to numbers. Every operator and bracket in that text is explicit.

A tree is a number, a name, or a tuple (operator or function, operands...).

>>> parse("1 - x^F(i+2)")
('+', 1, ('-', ('^', 'x', ('F', ('+', 'i', 2)))))
>>> evaluate(parse("3/2^n"), {"n": 2})
Fraction(3, 4)
"""

import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from math import prod
from operator import eq, ge, gt, le, lt, ne
from typing import Any, TypeAlias

from flint import fmpz

Tree: TypeAlias = Any
Exact: TypeAlias = int | Fraction

RELATIONS = {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_MOST_BITS = 1 << 24


class Beyond(Exception):
    """The checker cannot do this. The message says why."""


def parse(text: str | Tree) -> Tree:
    if isinstance(text, tuple):  # it has been read
        return text
    tokens = ["", *reversed(re.findall(r"[0-9]+|[A-Za-z][A-Za-z0-9]*|[<>!]=|\S", text))]

    def taken(*kinds: str) -> str:
        return tokens.pop() if tokens[-1] in kinds else ""

    def connected(word: str, part: Callable[[], Tree]) -> Tree:
        parts = [part()]
        while taken(word):
            parts.append(part())
        return (word, *parts) if len(parts) > 1 else parts[0]

    def item() -> Tree:
        return connected("or", lambda: connected("and", relation))

    def relation() -> Tree:
        if taken("not"):
            return ("not", relation())
        left = residue()
        return (sign, left, residue()) if (sign := taken(*RELATIONS)) else left

    def residue() -> Tree:
        left = total()
        return ("mod", left, power()) if taken("mod") else left

    def total() -> Tree:
        terms = [product()]
        while sign := taken("+", "-"):
            terms.append(product() if sign == "+" else ("-", product()))
        return ("+", *terms) if len(terms) > 1 else terms[0]

    def product() -> Tree:
        factors = [power()]
        while sign := taken("*", "/"):
            factors.append(power() if sign == "*" else ("^", power(), -1))
        return ("*", *factors) if len(factors) > 1 else factors[0]

    def power() -> Tree:
        if taken("-"):
            return ("-", power())
        base = atom()
        return ("^", base, power()) if taken("^") else base

    def listed(closing: str) -> list[Tree]:
        items = [] if tokens[-1] == closing else [item()]
        while taken(","):
            items.append(item())
        if not taken(closing):
            raise Beyond("the text is not canonical")
        return items

    def atom() -> Tree:
        token = tokens.pop()
        if token.isdecimal():
            return int(fmpz(token))
        if token.isalnum():
            return (token, *listed(")")) if taken("(") else token
        if token == "[":
            return ("[", *listed("]"))
        if token != "(" or len(items := listed(")")) != 1:
            raise Beyond("the text is not canonical")
        return items[0]

    tree = residue()
    if tokens != [""]:
        raise Beyond("the text is not canonical")
    return tree


def letters(tree: Tree) -> set[str]:
    if isinstance(tree, tuple):
        return set().union(*map(letters, tree[1:]))
    return {tree} if isinstance(tree, str) else set()


def subtrees(tree: Tree, into_entries: bool = True) -> Iterator[Tree]:
    yield tree
    if isinstance(tree, tuple) and (into_entries or tree[0] != "a"):
        for part in tree[1:]:
            yield from subtrees(part, into_entries)


def calls(tree: Tree, *names: str) -> list[Tree]:
    return [part for part in subtrees(tree) if isinstance(part, tuple) and part[0] in names]


def replaced(tree: Tree, replacements: Mapping[Tree, Tree]) -> Tree:
    if tree in replacements or not isinstance(tree, tuple):
        return replacements.get(tree, tree)
    return (tree[0], *(replaced(part, replacements) for part in tree[1:]))


def reduced(value: Exact, modulus: int | None) -> Exact:
    """Return the residue; without a modulus the value itself, as an int if it is whole."""
    if modulus is None:
        return value.numerator if value.denominator == 1 else value
    if modulus < 1:
        raise Beyond("a modulus is not positive")
    if isinstance(value, int):
        return value % modulus
    try:
        return value.numerator * pow(value.denominator, -1, modulus) % modulus
    except ValueError:
        raise Beyond("a denominator has no inverse") from None


def integer(value: Exact) -> int:
    if value.denominator != 1:
        raise Beyond("an exponent or an index is a fraction")
    return value.numerator


def raised(base: Exact, exponent: int, modulus: int | None = None) -> Exact:
    if exponent < 0:
        if not base:
            raise Beyond("the text divides by 0")
        base, exponent = reduced(1 / Fraction(base), modulus), -exponent
    if modulus is not None:
        return pow(integer(base), exponent, modulus)
    if base not in (0, 1, -1) and exponent > _MOST_BITS:
        raise Beyond("a number is too large")
    return reduced(base**exponent, None)


def evaluate(tree: Tree, names: Mapping[str, Any], modulus: int | None = None) -> Exact:
    """`names` has the values of letters and the functions. Exponents and arguments are always exact."""
    match tree:
        case int() | Fraction():
            value: Exact = tree
        case ("+" | "*" as operator, *parts):
            value = (sum if operator == "+" else prod)(evaluate(part, names, modulus) for part in parts)
        case ("and" | "or" as word, *parts):
            value = int((all if word == "and" else any)(evaluate(part, names) for part in parts))
        case ("if", condition, part):
            value = evaluate(part, names, modulus) if evaluate(condition, names) else 0
        case ("not", part):
            value = int(not evaluate(part, names))
        case ("-", part):
            value = -evaluate(part, names, modulus)
        case ("^", lower, upper):
            value = raised(evaluate(lower, names, modulus), integer(evaluate(upper, names)), modulus)
        case str() if tree in names:
            value = names[tree]
        case (str(name), *arguments) if name in names:
            value = names[name](*(evaluate(argument, names) for argument in arguments))
        case _:
            raise Beyond("the text has a name that is not defined")
    return reduced(value, modulus)
