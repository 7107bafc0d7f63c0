"""Proved generating functions and exact terms for generalized Stern arrays.

Give the i-th factor of a product. Row n is the product of the first n, and a(n,k) is its coefficient of x^k.

>>> from sterngf import Array
>>> stern = Array("1 + x^(2^i) + x^(2^(i+1))")
>>> list(stern.row(2))
[1, 1, 2, 1, 2, 1, 1]
>>> stern.terms(ask="sum(a(k)^2)", count=5)
(1, 3, 13, 59, 269)
>>> print(stern.gf(ask="sum(a(k)^2)"))
(1 - 2*x)/(1 - 5*x + 2*x^2)

The names in `__all__` and the module `sterngf.maple` are the public interface. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError, LimitError, NoFormulaError, NotRationalError, SterngfError, VerificationError

if TYPE_CHECKING:
    from .analysis.asymptotics import Asymptotics
    from .array import Array, guess
    from .model.polynomial import Polynomial
    from .paper.formula import StanleyFormula
    from .paper.stanley import stanley
    from .resources import Resources
    from .results import GeneratingFunction, Grid, Growth, Row, System
    from .verification.recheck import verify

__version__ = "0.2.0"

__all__ = [
    "Array",
    "Asymptotics",
    "GeneratingFunction",
    "Grid",
    "Growth",
    "InputError",
    "LimitError",
    "NoFormulaError",
    "NotRationalError",
    "Polynomial",
    "Resources",
    "Row",
    "StanleyFormula",
    "SterngfError",
    "System",
    "VerificationError",
    "guess",
    "stanley",
    "verify",
]

_HOMES = {
    "Array": "array",
    "Asymptotics": "analysis.asymptotics",
    "GeneratingFunction": "results",
    "Grid": "results",
    "Growth": "results",
    "Polynomial": "model.polynomial",
    "Resources": "resources",
    "Row": "results",
    "StanleyFormula": "paper.formula",
    "System": "results",
    "guess": "array",
    "stanley": "paper.stanley",
    "verify": "verification.recheck",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'sterngf' has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
