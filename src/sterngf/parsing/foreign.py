"""Expressions of other libraries, to text for our own grammar.

They are read from how they print. A float or a residue prints like an exact number, so those are refused.
"""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..model.numbers import number_text


def as_text(expression: Any, label: str) -> str:
    if isinstance(expression, str | Decimal):
        return str(expression)
    if isinstance(expression, int | Fraction):
        return number_text(expression)
    if expression is None or isinstance(expression, bytes | float | list | tuple | dict):
        raise InputError(f"{label} must be text or a symbolic expression, not {type(expression).__name__}")
    if type(expression).__module__.startswith("sympy"):
        from .symbolic import sympy_text

        return sympy_text(expression, label)
    text = str(expression)
    if re.search(r"[0-9]\.|\.[0-9]", text.replace("..", " ")):
        raise InputError(f"{label} has a floating-point number, which is not exact", "write it as a fraction")
    if not _over_the_rationals(expression):
        raise InputError(
            f"{label} does not have exact rational coefficients",
            "lift it to the integers, and use `mod` for residues of the sums",
        )
    return text


def _answer(value: Any, question: str, default: Any = None) -> Any:
    """Call the method named `question`. Return the default if the value lacks that method or cannot tell."""
    try:
        return getattr(value, question)()
    except (AttributeError, TypeError, ValueError, NotImplementedError):
        return default


def _over_the_rationals(expression: Any) -> bool:
    if type(expression).__module__.startswith("flint"):
        return re.fullmatch(r"fmp[zq](_m?poly)?", type(expression).__name__) is not None
    for ring in (_answer(expression, "parent"), _answer(expression, "base_ring")):
        symbolic = "Symbolic" in str(ring)  # Sage's symbolic ring is inexact, because it may hold floats
        exact = symbolic or _answer(ring, "is_exact", True)
        if _answer(ring, "characteristic", 0) or not exact or not _answer(ring, "is_commutative", True):
            return False
    parts = _answer(expression, "operands", ())
    number = None if parts else _answer(expression, "pyobject")
    return all(map(_over_the_rationals, parts if number is None else [number]))
