"""A sequence with a linear recurrence that an exponent without one is never below, wherever that has a value.

>>> from sterngf.algebra.factors.fixed_sum import FactorReader
>>> reader, tree = FactorReader.of_text("2*prime(i) + i^i", start=1)
>>> minorant(reader.exponents, tree).values(4)
[3, 6, 9, 12]
"""

from contextlib import suppress
from fractions import Fraction
from functools import reduce
from math import lcm

from ...errors import InputError
from ...model.node import Node
from ...model.sequence import MAX_ORDER, CFinite
from ...sequences.eventually import Unproved, is_proved_nonnegative, nonnegative_from
from ..sequences import Sequences, function_named


def minorant(exponents: Sequences, node: Node) -> CFinite | None:
    """Return a sequence that the tree's value is never below, or None if no such sequence is known."""
    with suppress(InputError):
        return exponents.evaluate(node)
    if node.kind == "call" and node.text in exponents.definitions:
        return None
    function = function_named(node.text) if node.kind == "call" else None
    if function and function.above:
        with suppress(InputError):
            bound, conditions = function.above(*map(exponents.evaluate, node.children))
            if all(map(is_proved_nonnegative, conditions)):
                return bound
    if function and function.least is not None:
        return CFinite.constant(function.least)
    parts = [part for child in node.children if (part := minorant(exponents, child)) is not None]
    if len(parts) < len(node.children):
        return None
    if node.kind == "sum":
        return reduce(CFinite.__add__, parts)
    if node.kind == "product" and all(map(is_proved_nonnegative, parts)):
        return reduce(CFinite.__mul__, parts)
    if node.kind == "power":
        return _of_power(parts[0], parts[1], is_own_power=_is_same(*node.children))
    if function and function.grows:
        return _without_first_negatives(parts[0])
    if node.kind == "call" and node.text == "max":
        return next((part for part in parts if not part.is_constant()), parts[0])
    if node.kind == "call" and node.text == "floor" and all(c.denominator == 1 for c in parts[0].recurrence):
        unit = lcm(*(value.denominator for value in parts[0].initial))  # the floor of a multiple of 1/unit
        lower = parts[0] - CFinite.constant(Fraction(unit - 1, unit))
        return _without_first_negatives(lower) if is_proved_nonnegative(parts[0]) else lower
    return None


def _without_first_negatives(lower: CFinite) -> CFinite:
    """Raise the first negative terms of a lower bound to 0, if possible. What it bounds must never be negative."""
    with suppress(Unproved, InputError):
        if (level := nonnegative_from(lower)) < MAX_ORDER:
            return CFinite.fit((max(0, value) for value in lower), lower.order + level)
    return lower


def _is_same(one: Node, other: Node) -> bool:
    return one.placed(0) == other.placed(0)


def _of_power(base: CFinite, power: CFinite, is_own_power: bool) -> CFinite | None:
    """Return a lower bound on y^z from bounds on y and z, or None if no rule applies.

    The rules are y^z >= y for y, z >= 1; y^y >= y for y >= 0; and y^z >= z for y >= 2 and z >= 0.
    """

    def is_at_least(sequence: CFinite, least: int) -> bool:
        return is_proved_nonnegative(sequence - CFinite.constant(least))

    if is_at_least(base, 0) and is_own_power:
        return base
    if is_at_least(base, 1) and is_at_least(power, 1) and not base.is_constant():
        return base
    return power if is_at_least(base, 2) and is_at_least(power, 0) else None
