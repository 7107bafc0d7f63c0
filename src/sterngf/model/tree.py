"""The expressions inside a question, as trees, and their values at one place of one row.

>>> k, three = Expr("place", value=0), Expr("number", value=3)
>>> residue = Expr("mod", (Expr("entry", (k,)), three))  # a(k) mod 3
>>> compiled(residue, Setting(lambda place: 10 * place[0]))((2,))
2
"""

import operator
from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from math import gcd
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly

from ..errors import InputError, NoValue, Undefined
from .built_in import BUILT_INS
from .built_in import Quantity as Quantity
from .built_in import integral as integral
from .built_in import numeric as numeric
from .built_in import quantity as quantity
from .numbers import brief, from_flint, integer
from .polynomial import Value, collect
from .sequence import CFinite

Place: TypeAlias = tuple[int, ...]  # the index of an entry: k, or (j, k) in two variables

COMPARISONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
CONNECTIVES = {"and": all, "or": any}  # they test their operands from the left, as far as is needed
_MOST_BITS = 1 << 24  # of a power
_SMALL_EXPONENT = 1000  # up to this, the size of a power is not checked
_POLYNOMIAL_BITS = 10**4  # what a base with a parameter counts as


class Expr(NamedTuple):
    """`value` is the number of a "number", the name of a "parameter", the axis of a "place", the CFinite in n of a
    "sequence", and the CFinite of which "term" takes one term. An "entry" has its index for operands."""

    op: str
    operands: tuple["Expr", ...] = ()
    value: Any = None

    def walk(self) -> Iterator["Expr"]:
        yield self
        for operand in self.operands:
            yield from operand.walk()

    def has(self, *ops: str) -> bool:
        return any(node.op in ops for node in self.walk())


def of_sequence(sequence: CFinite) -> Expr:
    return (
        Expr("number", value=sequence.first) if sequence.is_constant() else Expr("sequence", value=sequence)
    )


class Setting(NamedTuple):
    """Says what the letters of an expression stand for."""

    entry: Callable[[Place], Quantity]
    sequence: Callable[[CFinite], Quantity] = lambda sequence: quantity(sequence.first)
    parameters: Mapping[str, Quantity] = {}


def as_value(value: Quantity) -> Value:
    """Convert a quantity to the value that is handed to users."""
    if not isinstance(value, fmpq_mpoly):
        return integer(value) if isinstance(value, int) else from_flint(fmpq(value))
    names = value.context().names()
    monomials = (
        tuple((name, int(e)) for name, e in zip(names, powers, strict=True) if e) for powers in value.monoms()
    )
    return collect(zip(monomials, map(from_flint, value.coeffs()), strict=True), names)


def _mod(value: Quantity, modulus: Quantity) -> int:
    """Return the residue. That of a fraction is found by the inverse of its denominator, as for --mod."""
    if (m := integral(modulus)) < 1:
        raise NoValue(
            f"takes a residue modulo {brief(m)}, but a modulus must be positive",
            "in a sum or a count, rule that out by an earlier condition, such as n > 0",
        )
    if type(value) is int:
        return value % m
    if gcd(int((value := fmpq(numeric(value))).q), m) != 1:
        raise Undefined(
            f"{brief(from_flint(value))} has no residue modulo {brief(m)}", "choose another modulus"
        )
    return int(value.p) * pow(int(value.q), -1, m) % m


def _inverse(value: Quantity) -> Quantity:
    if not (value := numeric(value)):
        raise NoValue(
            "divides by 0",
            "in a sum or a count, rule that out by an earlier condition, such as a(k) != 0 or n > 0",
        )
    return 1 / fmpq(value)


def _power(base: Quantity, exponent: Quantity) -> Quantity:
    if (count := integral(exponent)) < 0:
        base, count = _inverse(base), -count
    if count > _SMALL_EXPONENT:
        if base in (0, 1, -1):
            return base ** (2 + count % 2)
        bits = _POLYNOMIAL_BITS if isinstance(base, fmpq_mpoly) else fmpq(base).height_bits()
        if count * bits > _MOST_BITS:
            raise InputError(f"a power has more than {_MOST_BITS:,} bits", "ask for less")
        base = fmpq(base) if isinstance(base, int) else base  # FLINT's powers are quicker
    return base**count


def _comparison(op: str) -> Callable[[Quantity, Quantity], int]:
    test = COMPARISONS[op]
    if op in ("=", "!="):
        return lambda a, b: int(test(a - b, 0))
    return lambda a, b: int(test(numeric(a - b), 0))


# What each `op` with operands computes: the operators, and then the built-in functions.
FUNCTIONS: dict[str, Callable[..., Quantity]] = {
    "sum": operator.add,
    "product": operator.mul,
    "negative": operator.neg,
    "inverse": _inverse,
    "power": _power,
    "mod": _mod,
    "provided": lambda value, _: value,  # provided that the other operands have values
    **{op: _comparison(op) for op in COMPARISONS},
    **{name: entry.value for name, entry in BUILT_INS.items()},
}


def compiled(expr: Expr, setting: Setting) -> Callable[[Place], Quantity]:
    """Return the expression as a function of the place."""
    parts = [compiled(operand, setting) for operand in expr.operands]
    if expr.op == "place":
        return operator.itemgetter(expr.value)
    if expr.op == "entry":
        return lambda place: setting.entry(tuple([integral(part(place)) for part in parts]))
    if expr.op == "term":
        return lambda place: quantity(expr.value.at(integral(parts[0](place))))
    if expr.op in CONNECTIVES:
        return lambda place: int(CONNECTIVES[expr.op](part(place) for part in parts))
    if not parts:
        read = {"number": quantity, "sequence": setting.sequence}.get(expr.op, setting.parameters.__getitem__)
        constant = read(expr.value)
        return lambda _: constant
    function = FUNCTIONS[expr.op]
    first, last = parts[0], parts[-1]
    if len(parts) == 1:
        return lambda place: function(first(place))
    if len(parts) == 2:
        return lambda place: function(first(place), last(place))
    if expr.op in BUILT_INS:
        return lambda place: function(*[part(place) for part in parts])
    return lambda place: reduce(function, [part(place) for part in parts])
