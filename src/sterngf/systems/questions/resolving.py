"""A question's expressions for some of the rows: with n replaced by a number, or by first + period * m.

>>> from sterngf.model.examples import POWERS_OF_2
>>> twice = Expr("product", (Expr("number", value=2), Expr("sequence", value=POWERS_OF_2)))  # 2*2^n
>>> resolved(twice, at_level(5)).value
64
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from flint import fmpq

from ...model.numbers import from_flint
from ...model.sequence import CFinite
from ...model.tree import CONNECTIVES, Expr, Setting, compiled, of_sequence

Resolver: TypeAlias = Callable[[CFinite], CFinite]  # what becomes of a sequence in n


def unchanged(sequence: CFinite) -> CFinite:
    """Resolve a sequence for all n, which leaves it as it is."""
    return sequence


def at_level(n: int) -> Resolver:
    return lambda sequence: CFinite.constant(sequence.at(n))


def resolved(expr: Expr, sequence: Resolver, zero: bool = False) -> Expr:
    """Rewrite the expression with other sequences, and 0 for each entry if `zero`.

    What no longer varies is evaluated.
    """
    if expr.op == "sequence":
        return of_sequence(sequence(expr.value))
    if expr.op == "entry" and zero:
        return Expr("number", value=0)
    if expr.op in CONNECTIVES:
        return _connected(expr.op, (resolved(operand, sequence, zero) for operand in expr.operands))
    expr = expr._replace(operands=tuple(resolved(operand, sequence, zero) for operand in expr.operands))
    if expr.op == "product" and Expr("number", value=0) in expr.operands:
        return Expr("number", value=0)
    if expr.op == "entry" or {operand.op for operand in expr.operands} != {"number"}:
        return expr
    return Expr("number", value=from_flint(fmpq(compiled(expr, Setting(len))(()))))


def _connected(op: str, conditions: Iterable[Expr]) -> Expr:
    """Join the conditions, without those that are known. Those after one that decides are not looked at."""
    deciding, open_ = int(op == "or"), []
    for condition in conditions:
        if condition.op != "number":
            open_.append(condition)
        elif condition.value == deciding:
            return condition
    return Expr(op, tuple(open_)) if open_ else Expr("number", value=1 - deciding)
