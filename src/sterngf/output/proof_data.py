"""The data at the top of a proof, as Python, with the comments that say what they mean."""

from textwrap import wrap
from typing import Any

from ..checker.built_in import meaning
from ..checker.prover.sequences import extend
from ..checker.prover.system import System
from ..checker.stating.statement import Statement
from ..checker.stating.sums import Test
from ..checker.trees import RELATIONS, Exact, Tree, subtrees

_DECIMAL_BITS = 14_000  # Python reads no decimal number of more than 4300 digits
_SHOWN_BITS = 64
_PLAIN = ("+", "-", "*", "if", "and", "or", "not", "mod", "abs", "min", "max", "floor", *RELATIONS)

_PRODUCT = (
    "Row n is the prefactor times the first floor(COUNT[0]*n + COUNT[1]) factors, or none if that is negative. Its "
    "entries have an index for each of the AXES. A term c*x^e of the prefactor is listed as (c, e, target), and one of "
    "factor i = 0, 1, ... as (c, e, source, target). There the list c repeats with i, and e has first values for each "
    "axis, which go on by e(i) = R[0]*e(i-1) + R[1]*e(i-2) + ..., where R is the RECURRENCE. A term takes the "
    "component `source` of a row to the component `target`; an ordinary product has only the component 0."
)
_INFINITE = (
    "The product is INFINITE, and the proof shows that the factors of row n are all that matter for u(n)."
)
_SUMS = "u(n) is the total of the SUMS. Each runs over all integer indices, and multiplies what it lists:"
_KEYS = {
    "times": "a number.",
    "where": "1 if these conditions hold, and else 0. Each compares an index, or the number 0, with a bound. "
    '"in" the row means from the least to the greatest index of a non-zero entry.',
    "product": "entries, each as (offset, component, power). The index of an entry is k + offset.",
    "window": "a polynomial in entries. Each term has a coefficient, and the offsets of its entries.",
    "entries": "(offset, component, way, size): entries for the test, modulo the size, at most the size, or exactly.",
    "residues": "moduli, by which the indices are reduced for the test.",
    "test": "an exact function of those entries and residues, in that order. True is 1.",
    "blanks": "nothing; it says that places without any entry may count.",
    "weight": "the indices to these powers, and sequences from WEIGHTS.",
}
_SEQUENCES = "A name stands for a sequence in n, which is given by a recurrence like R and its first values."
_RESIDUE = "residue = lambda y, m: y.numerator * pow(y.denominator, -1, m) % m"
_TABLES = "Values of functions that Python lacks. The proof ends if it needs another."
_GUIDE = "These only guide the proof, which checks them. They are no part of what it claims."


def comment(*paragraphs: str) -> str:
    return "\n".join(f"# {line}" for text in paragraphs for line in wrap(text, 118, break_long_words=False))


def literal(value: Any) -> str:
    match value:
        case Test():
            return f"lambda {', '.join(name.rstrip('_') for name in value.letters)}: {_expression(value.tree, value)}"
        case list():
            return f"[{', '.join(map(literal, value))}]"
        case tuple():
            return f"({', '.join(map(literal, value))}{',' * (len(value) == 1)})"
        case dict():
            return "{" + ", ".join(f"{literal(key)}: {literal(part)}" for key, part in value.items()) + "}"
        case str():
            return f'"{value}"'
    if value.denominator != 1:
        return f"Fraction({literal(value.numerator)}, {literal(value.denominator)})"
    return hex(value.numerator) if value.numerator.bit_length() > _DECIMAL_BITS else str(value)


def data_lines(statement: Statement, system: System) -> tuple[str, str]:
    """Return the lines on the product, and those on the question."""
    data, rule = statement.data, statement.data["RECURRENCE"]

    def assigned(*names: str) -> list[str]:
        return [f"{name} = {literal(data[name])}" for name in names if name in data]

    product = [comment(_PRODUCT, _INFINITE) if "INFINITE" in data else comment(_PRODUCT)]
    product += assigned("INFINITE", "AXES", "COUNT", "PREFACTOR", "RECURRENCE")
    product += [
        "FACTOR = [",
        *(f"    {literal(term)},{_shown(rule, *term[1])}" for term in data["FACTOR"]),
        "]",
        "",
    ]
    keys = [key for key in _KEYS if any(key in part for part in data["SUMS"])]
    question = [comment(_SUMS), *(comment(f"- {key}: {_KEYS[key]}") for key in keys)]
    question += ["SUMS = [", *(f"    {literal(part)}," for part in data["SUMS"]), "]"]
    tables = {name: data[name] for name in ("SEQUENCES", "WEIGHTS") if data.get(name)}
    question += [comment(_SEQUENCES)] if tables else []
    for title, table in tables.items():
        lines = (f"    {literal(name)}: {literal(given)},{_shown(*given)}" for name, given in table.items())
        question += [f"{title} = {{", *lines, "}"]
    question += [_RESIDUE] if "residue(" in "".join(question) else []
    if values := _function_values(statement, system):
        question += [comment(_TABLES), f"VALUES = {literal(values)}"]
    return "\n".join(product), "\n".join(
        [*question, comment(_GUIDE), *assigned("START", "PERIOD", "RULE"), ""]
    )


def _shown(rule: list[Any], *firsts: list[Any]) -> str:
    """Return a comment with some more values, if they are short."""
    sequences = [extend(list(first), rule, len(first) + 3) for first in firsts]
    if len(rule) > 12 or any(
        max(abs(v.numerator), v.denominator) >> _SHOWN_BITS for s in sequences for v in s
    ):
        return ""
    return "  # " + " and ".join(f"{', '.join(map(str, values))}, ..." for values in sequences)


def _is_listed(tree: Tree, test: Test) -> bool:
    """Return whether the tree is a call of a function whose values the data must list."""
    if not isinstance(tree, tuple) or meaning(tree[0], test.names) in _PLAIN:
        return False
    return tree[0] != "^" or not (
        isinstance(tree[2], int) or (tree[1] == -1 and not test.has_fractions_in(tree[2]))
    )


def _function_values(statement: Statement, system: System) -> dict[str, dict[tuple[Exact, ...], Exact]]:
    """Find the prover's first values, and return each value of a listed function that they need."""
    tests = [part["test"] for part in statement.data["SUMS"] if "test" in part]
    calls = [(tree, test) for test in tests for tree in subtrees(test.tree) if _is_listed(tree, test)]
    values: dict[str, dict[tuple[Exact, ...], Exact]] = {}
    if calls:
        _ = system.first_values
    for tree, test in calls:
        values.setdefault(tree[0], {}).update(test.values_of(tree))
    return values


def _expression(tree: Tree, test: Test) -> str:
    """Write a test in Python. Only numbers, its own letters and fixed words get into the text."""

    def operand(part: Tree) -> str:
        is_atom = isinstance(part, str) or (isinstance(part, int) and part >= 0)
        return _expression(part, test) if is_atom else f"({_expression(part, test)})"

    if not isinstance(tree, tuple):
        return tree.rstrip("_") if isinstance(tree, str) else literal(tree)
    word, parts = meaning(tree[0], test.names), tree[1:]
    listed = ", ".join(_expression(part, test) for part in parts)
    if _is_listed(tree, test):
        return f"VALUES[{literal(tree[0])}][{listed},]"
    if word == "if":
        return (
            _expression(parts[0], test)
            if parts[1] == 1
            else f"{operand(parts[1])} if {operand(parts[0])} else 0"
        )
    if word == "^" and parts[0] == -1:
        return f"(-1) ** ({operand(parts[1])} % 2)"
    if word == "^":
        base = (
            f"Fraction({_expression(parts[0], test)})"
            if isinstance(parts[1], int) and parts[1] < 0
            else operand(parts[0])
        )
        return f"{base} ** {operand(parts[1])}"
    if word in ("-", "not"):
        return f"{'not ' if word == 'not' else '-'}{operand(parts[0])}"
    if word in ("and", "or") and len(parts) == 1:
        return listed
    if word in ("+", "*", "and", "or", *RELATIONS):
        return f" {'==' if word == '=' else word} ".join(map(operand, parts))
    if word == "mod" and not test.has_fractions_in(parts[0]):
        return f"{operand(parts[0])} % {operand(parts[1])}"
    return f"{'residue' if word == 'mod' else word}({listed})"
