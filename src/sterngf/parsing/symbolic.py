"""SymPy expressions to text for our own grammar. Imported only when one is given."""

from typing import Any

from sympy import Float
from sympy.printing.str import StrPrinter

from ..errors import InputError
from ..model.numbers import number_text, plain


class _Printer(StrPrinter):  # type: ignore[misc]
    """Prints numbers of any length, where SymPy's own printing stops at Python's digit limit."""

    def _print_Rational(self, number: Any) -> str:
        return number_text(plain(number.p, number.q))

    _print_Integer = _print_Rational

    def _print_tribonacci(self, term: Any) -> str:
        """Shift the index by one, since SymPy's sequence starts 0, 1, 1, and ours 0, 0, 1."""
        return f"Tribonacci({self.stringify((term.args[0] + 1, *term.args[1:]), ',')})"


def sympy_text(expression: Any, label: str) -> str:
    domain = getattr(getattr(expression, "ring", expression), "domain", None)
    if domain is not None and not domain.is_EX and domain.characteristic():
        raise InputError(f"{label} has coefficients modulo {domain.characteristic()}", "use integers instead")
    if domain is not None and hasattr(expression, "as_expr"):
        expression = expression.as_expr()
    if getattr(expression, "is_commutative", True) is False:
        raise InputError(f"{label} has symbols that do not commute", "use ordinary ones")
    if hasattr(expression, "atoms") and expression.atoms(Float):
        raise InputError(f"{label} has a floating-point number, which is not exact", "use sympy.Rational")
    return str(_Printer().doprint(expression))
