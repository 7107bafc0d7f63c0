"""Sequences that the user defines: Z=[[1,1],[1,1]], or Z(i)=Z(i-1)+Z(i-2); Z(0)=1; Z(1)=1, or Z(i)=2^i+1."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import count

from ..errors import InputError
from ..model.numbers import Number, bit_size, number_text
from ..model.sequence import MAX_ORDER, CFinite
from .exponents import BUILT_IN, Definition, Exponents
from .grammar import Node, parse_statements
from .printing import plain_text
from .tokens import Source

_USAGE = 'write "Z=[[1,1],[1,1]]" (initial values, then coefficients) or "Z(i)=Z(i-1)+Z(i-2); Z(0)=1; Z(1)=1"'


def read_definitions(texts: Iterable[str]) -> dict[str, Definition]:
    """Each may use the ones before it, and may take the name of a built-in sequence."""
    definitions: dict[str, Definition] = {}
    for text in texts:
        source = Source(text, "--seq")
        match = re.match(r"[\s$\ufeff]*([A-Za-z][A-Za-z0-9]*)\s*(:?=)?", text)
        if match is None or match[1] in ("x", "i", "prod", "kbonacci", "binomial"):
            raise source.error(0, f"expected the sequence's own name first; {_USAGE}")
        name = match[1]
        if name in definitions:
            raise source.error(match.start(1), f"{name} is defined twice; keep one definition")
        functions = {*BUILT_IN, *definitions, name} - ({name} if match[2] else set())
        statements = parse_statements(source, functions)
        for statement in statements:
            if len(statement) < 2 or (match[2] and (len(statement), len(statements)) != (2, 1)):
                raise source.error(statement[0].position, f"this is not a definition; {_USAGE}")
        exponents = Exponents(source, definitions)
        if match[2]:
            definitions[name] = from_lists(exponents, name, statements[0][1])
        else:
            definitions[name] = _from_equations(exponents, name, statements)
    return definitions


def from_lists(exponents: Exponents, name: str, node: Node) -> Definition:
    """The paper's [[d_0, ..., d_(L-1)], [c_1, ..., c_L]], where Z(i) = c_1 Z(i-1) + ... + c_L Z(i-L)."""
    if node.kind != "list" or [child.kind for child in node.children] != ["list", "list"]:
        raise exponents.source.error(node.position, f"expected two lists; {_USAGE}")
    initial, signature = ([exponents.integer(item) for item in part.children] for part in node.children)
    if len(initial) != len(signature):
        message = f"{len(initial)} initial values but {len(signature)} coefficients; give as many of each"
        raise exponents.source.error(node.position, message)
    with exponents.arithmetic(node, len(initial), max(v.bit_length() for v in initial + signature)):
        terms = CFinite.solution(signature[::-1], initial)
    lists = ",".join("[" + ",".join(map(number_text, part)) + "]" for part in (initial, signature))
    return Definition(terms, 0, f"{name}=[{lists}]")


def _from_equations(exponents: Exponents, name: str, statements: list[list[Node]]) -> Definition:
    source = exponents.source
    rules = [s for s in statements if any(node.kind == "name" for node in s[0].walk())]
    for statement in statements:
        for side in statement[:-1]:
            if side.kind != "call" or side.text != name or len(side.children) != 1:
                raise source.error(side.position, f"expected {name}(...) before '='; {_USAGE}")
    if len(rules) != 1 or len(rules[0]) != 2:
        raise source.error(0, f"expected one recurrence; {_USAGE}")
    known: dict[int, Number] = {}
    for statement in statements:
        for side in statement[:-1] if statement is not rules[0] else ():
            at, value = exponents.integer(side.children[0]), exponents.integer(statement[-1])
            if known.setdefault(at, value) != value:
                raise source.error(side.position, "this term has two values; keep one")
    left, right = rules[0]
    index = exponents.index = next(node.text for node in left.walk() if node.kind == "name")
    newest = _shift(exponents, left)
    origin = min(known, default=0)
    if sorted(known) != list(range(origin, origin + len(known))):
        raise source.error(0, "the initial values have a gap; give consecutive ones")
    exponents.start = origin + len(known) - newest
    shifts, forcing = _linear_form(exponents, name, right)
    lags = {newest - shift: c for shift, c in shifts.items() if c}
    if min(lags, default=1) < 1 or max(lags, default=0) > MAX_ORDER:
        raise source.error(right.position, f"use only the {MAX_ORDER} terms before the one on the left")
    if len(known) < max(lags, default=0):
        message = f"the recurrence needs {max(lags)} initial values but has {len(known)}; add '; {name}(0)=1'"
        raise source.error(right.position, message + " and so on")
    bits = max([forcing.bits, *map(bit_size, [*known.values(), *lags.values()])])
    with exponents.arithmetic(left, len(known) + forcing.order, bits):
        terms = CFinite.fit(
            _run([known[at] for at in sorted(known)], lags, forcing), len(known) + forcing.order
        )
    names = {
        index: "i",
        **{k: v for k, v in BUILT_IN.items() if k != name and k not in exponents.definitions},
    }
    text = "; ".join("=".join(plain_text(side, names) for side in statement) for statement in statements)
    return Definition(terms, origin, text)


def _run(terms: list[Number], lags: dict[int, Number], forcing: CFinite) -> Iterator[Number]:
    yield from terms
    for n, extra in zip(count(len(terms)), forcing):
        terms.append(extra + sum(c * terms[n - lag] for lag, c in lags.items()))
        yield terms[n]


def _shift(exponents: Exponents, call: Node) -> int:
    step, first = exponents.linear(call.children[0])
    if step != 1 or len(call.children) != 1:
        raise exponents.source.error(call.position, f"write the index as {exponents.index} plus a constant")
    return first - exponents.start


def _linear_form(exponents: Exponents, name: str, node: Node) -> tuple[dict[int, Number], CFinite]:
    """The tree as sum of c * name(i + shift), plus a known sequence."""

    def mentions(tree: Node) -> bool:
        return any(part.kind == "call" and part.text == name for part in tree.walk())

    if not mentions(node):
        return {}, exponents.evaluate(node)
    if node.kind == "call" and node.text == name:
        return {_shift(exponents, node): 1}, CFinite.constant(0)
    if node.kind == "sum":
        total: dict[int, Number] = {}
        forcing = CFinite.constant(0)
        for child in node.children:
            shifts, extra = _linear_form(exponents, name, child)
            total |= {shift: total.get(shift, 0) + c for shift, c in shifts.items()}
            forcing = exponents.add(child, forcing, extra)
        return total, forcing
    inner = [child for child in node.children if mentions(child)]
    if node.kind in ("negative", "product") and len(inner) == 1:
        scale = CFinite.constant(-1 if node.kind == "negative" else 1)
        for child in node.children:
            if child is not inner[0]:
                scale = exponents.multiply(child, scale, exponents.evaluate(child))
        if scale.is_constant():
            shifts, extra = _linear_form(exponents, name, inner[0])
            factor = Fraction(scale.first)
            return {shift: c * factor for shift, c in shifts.items()}, extra.scaled(factor)
    raise exponents.source.error(node.position, "the recurrence must be linear, with constant coefficients")


def as_texts(seq: object) -> list[str]:
    texts = [seq] if isinstance(seq, str) else list(seq) if isinstance(seq, list | tuple) else [seq]
    if not all(isinstance(text, str) for text in texts):
        raise InputError(f"seq must be a text or a list of texts; {_USAGE}")
    return [str(text) for text in texts]
