"""A residue that is compared with a number which it cannot be, as in a(k) mod 3 = -1."""

from math import gcd

from ...model.node import Node
from ...model.numbers import Number, brief
from ...model.tree import COMPARISONS, Expr
from ..syntax.printing import plain_text

_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "=": "=", "!=": "!="}


def residue_warning(relation: Node, sides: tuple[Expr, ...]) -> str | None:
    """Return a warning if the relation compares a residue with a number that it cannot be, or else None.

    `sides` are the expressions for the relation's children.
    """
    signs = relation.text, _MIRRORED[relation.text]
    for node, sign, residue, other in zip(relation.children, signs, sides, reversed(sides), strict=True):
        if residue.op == "mod" and other.op == "number":
            modulus = residue.operands[1].value if residue.operands[1].op == "number" else None
            if modulus is None or (isinstance(modulus, int) and modulus > 0):
                return _warning(node, sign, other.value, modulus)
    return None


def _warning(residue: Node, sign: str, value: Number, modulus: int | None) -> str | None:
    """Word the warning for one comparison, or return None if it needs none. The modulus is None if it varies."""
    text, (inner, written) = plain_text(residue, {}), (plain_text(part, {}) for part in residue.children)
    span = f"it is a whole number from 0 to {f'{written} - 1' if modulus is None else brief(modulus - 1)}"
    if sign not in ("=", "!="):
        highest = max(value, 0) + 1 if modulus is None else modulus - 1
        if not any(COMPARISONS[sign](end, value) for end in (0, highest)):
            return f"{text} is never {sign} {brief(value)}: {span}"
        return None if 0 <= value <= highest + 1 else f"{text} is never {brief(value)}: {span}"
    if value >= 0 and value.denominator == 1 and (modulus is None or value < modulus):
        return None
    message = f"{text} is never {brief(value)}: {span}"
    if modulus is not None and gcd(value.denominator, modulus) > 1:
        return message
    message += f". For the congruence, write {inner} {sign} {brief(value)} (mod {written})"
    if modulus is None:
        return message
    return f"{message}, which is {text} {sign} {brief(value.numerator * pow(value.denominator, -1, modulus) % modulus)}"
