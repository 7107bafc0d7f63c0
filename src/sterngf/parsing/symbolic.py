"""SymPy expressions to text for our own grammar. Imported only when one is given."""

from typing import Any

from sympy import Float, Poly
from sympy.printing.str import StrPrinter

from ..errors import InputError
from ..model.numbers import number_text, plain


class _Printer(StrPrinter):  # type: ignore[misc]
    """SymPy's own printing stops at Python's digit limit."""

    def _print_Rational(self, number: Any) -> str:
        return number_text(plain(number.p, number.q))

    _print_Integer = _print_Rational


def sympy_text(expression: Any, label: str) -> str:
    if isinstance(expression, Poly):
        expression = expression.as_expr()
    if hasattr(expression, "atoms") and expression.atoms(Float):
        raise InputError(f"{label} has a floating-point number, which is not exact; use sympy.Rational")
    return str(_Printer().doprint(expression))
