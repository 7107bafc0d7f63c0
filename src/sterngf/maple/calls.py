"""The Maple calls that the paper prints: RS, RSe, RSmat, solve and latex. They are parsed, never evaluated."""

from collections.abc import Iterator
from typing import Any

from flint import fmpq_poly

from ..algebra.evaluation import evaluate
from ..algebra.polynomials import Polynomials
from ..algebra.sequences import Sequences
from ..errors import LimitError
from ..model.node import Node
from ..model.numbers import from_flint
from ..output.dialects import DIALECTS, LATEX, Dialect
from ..output.expressions import expression
from ..output.formats import labelled, status_text
from ..parsing.syntax.grammar import parse_statements
from ..parsing.syntax.printing import plain_text
from ..parsing.syntax.tokens import Source
from ..resources import Resources
from ..results import System
from .procedures import RS, RSe, RSmat

# The kind of each argument: an expression, a name, or integers nested this deep in lists.
_SIGNATURES = {
    "RS": ("RS(Q,P,b,A,x,t)", ("expression", "expression", 0, 1, "name", "name")),
    "RSe": ("RSe(Q,P,b,A,N,x,t)", ("expression", "expression", 0, 1, 0, "name", "name")),
    "RSmat": ("RSmat(C,terms,P,x,A,LIMIT1)", (2, "terms", "expression", "name", 1, 0)),
}
_MAX_UNKNOWNS = 20


def run_calls(text: str, resources: Resources) -> Iterator[str]:
    """Yield what Maple would print for each statement."""
    source = Source(text, "the Maple call")
    for node, *extra in parse_statements(source, {*_SIGNATURES, "latex", "solve"}):
        dialect = DIALECTS["maple"]
        if node.kind == "call" and node.text == "latex" and len(node.children) == 1:
            node, dialect = node.children[0], LATEX
        if extra or node.kind != "call" or node.text == "latex":
            raise source.error(node.position, "expected a call of RS, RSe, RSmat or solve, or latex of one")
        yield (
            _solve(source, node, dialect) if node.text == "solve" else _call(source, node, dialect, resources)
        )


def _argument(source: Source, node: Node, kind: int | str) -> Any:
    if kind == "expression":
        return plain_text(node, {})
    if kind == 0:
        return Sequences(source).integer(node)
    if kind == "name" and node.kind == "name":
        return node.text
    if kind == "name" or node.kind != "list" or (kind == "term" and len(node.children) != 2):
        wanted = {"name": "a name", "term": "[coefficient, [exponents]]"}.get(str(kind), "a list in [ ]")
        raise source.error(node.position, f"expected {wanted}")
    if kind == "term":
        return [_argument(source, node.children[0], "expression"), _argument(source, node.children[1], 1)]
    return [
        _argument(source, child, kind - 1 if isinstance(kind, int) else "term") for child in node.children
    ]


def _call(source: Source, node: Node, dialect: Dialect, resources: Resources) -> str:
    usage, kinds = _SIGNATURES[node.text]
    if len(node.children) != len(kinds):
        raise source.error(node.position, "wrong number of arguments", f"write {usage}")
    arguments = [_argument(source, child, kind) for child, kind in zip(node.children, kinds, strict=True)]
    if node.text == "RSmat":
        try:
            return _matrix(RSmat(*arguments, resources=resources), dialect)
        except LimitError as error:
            note = ""
            if arguments[0] == [[1, 1], [3, -2]]:
                note = ".\n[[1,1],[3,-2]] is the constant 1; the paper's 2^i+1 is [[2,3],[3,-2]]"
            raise LimitError("FAIL: " + error.words + note) from None
    function = (RS if node.text == "RS" else RSe)(*arguments, resources=resources)
    return labelled(
        dialect, expression(function, dialect), None if function.status == "proved" else status_text(function)
    )


def _matrix(system: System, dialect: Dialect) -> str:
    """Writes [M, v, w], where the generating function is w . (I - tM)^(-1) . v."""
    if dialect is LATEX:
        entries = (f"M_{{{i + 1},{j + 1}}} = {LATEX.value(value)}" for i, j, value in system.entries)
        return ",\\ ".join(
            [*entries, f"v = ({LATEX.listing(system.start)})", f"w = ({LATEX.listing(system.output)})"]
        )
    sparse = ", ".join(f"({i + 1},{j + 1})={dialect.value(value)}" for i, j, value in system.entries)
    vectors = f"Vector({dialect.listing(system.start)}), Vector[row]({dialect.listing(system.output)})"
    return f"[Matrix({system.size}, {system.size}, {{{sparse}}}, storage=sparse), {vectors}]"


def _solve(source: Source, node: Node, dialect: Dialect) -> str:
    """Answers solve({equations}, {unknowns}), linear in the unknowns, with polynomials in one letter for
    coefficients."""
    parts = [child.children if child.kind == "list" else (child,) for child in node.children]
    equations = all(child.kind == "relation" for child in parts[0])
    if len(parts) != 2 or not equations or not len(parts[0]) == len(parts[1]) <= _MAX_UNKNOWNS:
        message = (
            f"write solve({{equations}}, {{unknowns}}), with as many of each and at most {_MAX_UNKNOWNS}"
        )
        raise source.error(node.position, message)
    unknowns = tuple(_argument(source, name, "name") for name in parts[1])
    letters = sorted({name.text for name in node.walk() if name.kind == "name"} - set(unknowns)) or ["x"]
    if len(letters) > 1 or len(set(unknowns)) < len(unknowns):
        raise source.error(node.position, "use distinct unknowns, and one other letter")
    reader, size = Polynomials(Sequences(source), (letters[0],), unknowns), len(unknowns)
    rows = []
    for left, right in (equation.children for equation in parts[0]):
        row = [fmpq_poly() for _ in range(size + 1)]
        difference = Node("sum", left.position, (left, Node("negative", right.position, (right,))))
        for exponent, polynomial in evaluate(difference, reader).items():
            if polynomial.total_degree() > 1 or not isinstance(exponent, int) or not 0 <= exponent <= 100:
                raise source.error(
                    left.position, "the equation must be linear, with polynomials of degree at most 100"
                )
            for monomial, c in polynomial.terms():
                row[[*monomial, 1].index(1)][exponent] = c
        rows.append(row)
    previous = fmpq_poly([1])
    for j in range(size):  # Gauss-Jordan without fractions
        rows[j:] = sorted(rows[j:], key=lambda row: not row[j])
        pivot = rows[j]
        if not pivot[j]:
            raise source.error(node.position, "the equations have no unique solution", "check them")
        rows = [
            row
            if row is pivot
            else [(a * pivot[j] - b * row[j]) // previous for a, b in zip(row, pivot, strict=True)]
            for row in rows
        ]
        previous = pivot[j]
    solutions = []
    for j, (name, row) in enumerate(zip(unknowns, rows, strict=True)):
        common = row[j].gcd(row[size])
        common *= next(c for c in (row[j] // common).coeffs() if c)
        top, bottom = (tuple(map(from_flint, (p // common).coeffs())) for p in (-row[size], row[j]))
        solutions.append(
            f"{dialect.symbol(name)} = {dialect.quotient(*(dialect.polynomial(p, letters[0]) for p in (top, bottom)))}"
        )
    return ("\\left\\{{ {} \\right\\}}" if dialect is LATEX else "{{{}}}").format(", ".join(solutions))
