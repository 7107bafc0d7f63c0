"""Proved generating functions and exact terms for generalized Stern arrays.

The names in `__all__` and the module `sterngf.maple` are the public interface. Everything else may change.
"""

from .array import Array, guess
from .errors import InputError, LimitError, NoFormulaError, SterngfError, VerificationError
from .model.polynomial import Polynomial
from .resources import Resources
from .results import GeneratingFunction, Row, System

__version__ = "0.1.0"
