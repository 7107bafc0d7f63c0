"""Sequences that the user defines: Z=[[1,1],[1,1]], or Z(i)=Z(i-1)+Z(i-2); Z(0)=1; Z(1)=1, or Z(i)=2^i+1."""

from collections.abc import Container, Iterator, Sequence
from fractions import Fraction
from itertools import count

from ..algebra.sequences import Sequences
from ..errors import InputError
from ..model.built_in import BUILT_INS, SPELLINGS
from ..model.node import Node
from ..model.numbers import Number, bit_size, number_text
from ..model.sequence import MAX_ORDER, CFinite, Definition
from ..parsing.names.classical import implied_definitions
from ..parsing.names.values import Given
from ..parsing.syntax.grammar import parse_statements, with_built_in_sequences
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.tokens import Source
from ..parsing.words.statements import Range, defined_name, plain_statements

_TAKEN = ("x", "i", "prod", "mod", "kbonacci", "binomial")  # names that no sequence may have
_USAGE = 'write "Z=[[1,1],[1,1]]" (initial values, then coefficients) or "Z(i)=Z(i-1)+Z(i-2); Z(0)=1; Z(1)=1"'


def read_definitions(
    texts: Sequence[str], users: Sequence[str] = (), given: Given | None = None
) -> dict[str, Definition]:
    """Read definitions of sequences. Each may use the ones before it, and may take the name of a built-in sequence.

    The classical sequences that they or the `users` name come first.
    """
    taken = {match[1] for match in map(defined_name, texts) if match}
    definitions: dict[str, Definition] = {}
    for text in [*implied_definitions([*texts, *users], taken), *texts]:
        (source, span), match = plain_statements(Source(text, lambda say: say.seq)), defined_name(text)
        if match is None:
            raise source.error(0, "expected the sequence's own name first", _USAGE)
        name = match[1]
        if name in _TAKEN:
            raise source.error(
                0, f"{name} has a meaning already", f"expected the sequence's own name first; {_USAGE}"
            )
        functions = with_built_in_sequences([*definitions, name]) - ({name} if match[2] else set())
        statements = parse_statements(source, functions)
        if given:
            left = {
                node.text for statement in statements for node in statement[0].walk() if node.kind == "name"
            }
            left -= {name}
            source = source._replace(reserved=frozenset({"x", "i", *(left - given.values.keys() or left)}))
            statements = [[given.filled(source, side) for side in statement] for statement in statements]
        for statement in statements:
            if len(statement) < 2 or (match[2] and (len(statement), len(statements), span) != (2, 1, None)):
                raise source.error(statement[0].position, "this is not a definition", _USAGE)
        exponents = Sequences(source, definitions)
        if match[2]:
            definition = from_lists(exponents, name, statements[0][1])
        else:
            names = spellings({*definitions, name}, taken)
            definition = _from_equations(exponents, name, statements, span, names)
        if definitions.setdefault(name, definition) != definition:
            raise source.error(match.start(1), f"{name} is defined twice", "keep one definition")
    return definitions


def spellings(defined: Container[str], taken: Container[str]) -> dict[str, str]:
    """Map each spelling of a built-in sequence that is not `defined` to the name to print for it, avoiding the names
    that the user has `taken`.
    """
    result = {}
    for spelling, name in SPELLINGS.items():
        choices = [name, spelling, *BUILT_INS[name].spellings]
        if BUILT_INS[name].sequence and spelling not in defined:
            result[spelling] = next((choice for choice in choices if choice not in taken), spelling)
    return result


def from_lists(exponents: Sequences, name: str, node: Node) -> Definition:
    """Read the paper's [[d_0, ..., d_(L-1)], [c_1, ..., c_L]], where Z(i) = c_1 Z(i-1) + ... + c_L Z(i-L)."""
    if node.kind != "list" or [child.kind for child in node.children] != ["list", "list"]:
        raise exponents.source.error(node.position, "expected two lists", _USAGE)
    initial, signature = ([exponents.integer(item) for item in part.children] for part in node.children)
    if len(initial) != len(signature):
        raise exponents.source.error(
            node.position,
            f"{len(initial)} initial values but {len(signature)} coefficients",
            "give as many of each",
        )
    with exponents.arithmetic(node, len(initial), max(v.bit_length() for v in initial + signature)):
        terms = CFinite.solution(signature[::-1], initial)
    lists = ",".join("[" + ",".join(map(number_text, part)) + "]" for part in (initial, signature))
    return Definition(terms, 0, f"{name}=[{lists}]")


def _from_equations(
    exponents: Sequences, name: str, statements: list[list[Node]], span: Range | None, names: dict[str, str]
) -> Definition:
    source = exponents.source
    rules = [s for s in statements if any(node.kind == "name" for node in s[0].walk())]
    for statement in statements:
        for side in statement[:-1]:
            if side.kind != "call" or side.text != name or len(side.children) != 1:
                raise source.error(side.position, f"expected {name}(...) before '='", _USAGE)
    if len(rules) != 1 or len(rules[0]) != 2:
        raise source.error(0, "expected one recurrence", _USAGE)
    known: dict[int, Number] = {}
    for statement in statements:
        for side in statement[:-1] if statement is not rules[0] else ():
            at, value = exponents.integer(side.children[0]), exponents.integer(statement[-1])
            if known.setdefault(at, value) != value:
                raise source.error(side.position, "this term has two values", "keep one")
    left, right = rules[0]
    index = exponents.index = next(node.text for node in left.walk() if node.kind == "name")
    newest = _shift(exponents, left)
    origin = min(known, default=0)
    if sorted(known) != list(range(origin, origin + len(known))):
        raise source.error(0, "the initial values have a gap", "give consecutive ones")
    values = [known[at] for at in sorted(known)]

    def continued(count: int) -> tuple[CFinite, int]:
        """Return the sequence that the rule makes of the first `count` values, and how many of those it needs."""
        exponents.start = origin + count - newest
        shifts, forcing = _linear_form(exponents, name, right)
        lags = {newest - shift: c for shift, c in shifts.items() if c}
        needed = max(lags, default=0)
        if min(lags, default=1) < 1 or needed > MAX_ORDER:
            raise source.error(right.position, f"use only the {MAX_ORDER} terms before the one on the left")
        if count < needed:
            raise source.error(
                right.position,
                f"the recurrence needs {needed} initial values but has {count}",
                "give each after a ';'",
            )
        bits = max([forcing.bits, *map(bit_size, [*values, *lags.values()])])
        with exponents.arithmetic(left, count + forcing.order, bits):
            return CFinite.fit(_run(values[:count], lags, forcing), count + forcing.order), needed

    terms, needed = continued(len(values))
    if span is not None:
        before = span.lowest + newest - origin  # the values that the rule leaves open
        if span.letter != index:
            raise source.error(span.position, f"the range must be one for {index}")
        if before > len(values) > 0:
            raise source.error(
                span.position, f"{name}({origin + len(values)}) is not defined", "give its value"
            )
        if max(before, needed) < len(values) and continued(max(before, needed))[0] != terms:
            raise source.error(span.position, "the recurrence contradicts a value in this range", "mend one")
    names = names | {index: "i"}
    text = "; ".join("=".join(plain_text(side, names) for side in statement) for statement in statements)
    return Definition(terms, origin, text)


def _run(terms: list[Number], lags: dict[int, Number], forcing: CFinite) -> Iterator[Number]:
    yield from terms
    for n, extra in zip(count(len(terms)), forcing):
        terms.append(extra + sum(c * terms[n - lag] for lag, c in lags.items()))
        yield terms[n]


def _shift(exponents: Sequences, call: Node) -> int:
    step, first = exponents.linear(call.children[0])
    if step != 1 or len(call.children) != 1:
        raise exponents.source.error(call.position, f"write the index as {exponents.index} plus a constant")
    return first - exponents.start


def _linear_form(exponents: Sequences, name: str, node: Node) -> tuple[dict[int, Number], CFinite]:
    """Split the tree into a sum of c * name(i + shift), given as {shift: c}, and a known sequence."""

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
        raise InputError("seq must be a text or a list of texts", _USAGE)
    return [str(text) for text in texts]
