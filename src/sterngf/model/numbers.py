"""Python numbers of any size, to and from text, without touching the interpreter's digit limit."""

import operator
from collections.abc import Mapping, Set
from fractions import Fraction
from itertools import islice
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from ..errors import InputError

Number: TypeAlias = int | Fraction

_QUICKLY_PRINTED_BITS = 500  # by Python; longer numbers go by FLINT
_PRINTABLE_BITS = 14_000  # under the 4300 digits that Python prints by default


class LongInt(int):
    """Behaves as an int in every way, except that `str` and `repr` work at any length."""

    __slots__ = ()

    def __repr__(self) -> str:
        return number_text(self)


class LongFraction(Fraction):
    """Behaves as a Fraction in every way, except that `str` and `repr` work at any length."""

    __slots__ = ()

    def __str__(self) -> str:
        return number_text(self)

    def __repr__(self) -> str:
        return f"Fraction({number_text(self.numerator)}, {number_text(self.denominator)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return LongFraction, (self.numerator, self.denominator)


def integer(value: int | fmpz) -> int:
    return LongInt(value) if value.bit_length() > _PRINTABLE_BITS else int(value)


def integers(values: list[int]) -> list[Any]:
    """Apply `integer` to each value. If none is long, as is usual, return the list itself."""
    is_short = max(map(int.bit_length, values), default=0) <= _PRINTABLE_BITS
    return values if is_short else list(map(integer, values))


def plain(numerator: int | fmpz, denominator: int | fmpz = 1) -> Number:
    """Return the quotient as an int if it is whole, or else as a Fraction."""
    if denominator != 1:
        reduced = fmpq(numerator, denominator)
        numerator, denominator = reduced.p, reduced.q
    if denominator == 1:
        return integer(numerator)
    long = max(numerator.bit_length(), denominator.bit_length()) > _PRINTABLE_BITS
    return (LongFraction if long else Fraction)(int(numerator), int(denominator))


def from_flint(value: fmpq) -> Number:
    return plain(value.p, value.q)


def to_flint(value: Number) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def number_text(value: Number) -> str:
    """Write a number of any length in decimal digits.

    >>> number_text(Fraction(-3, 4)), len(number_text(10**5000))
    ('-3/4', 5001)
    """
    if type(value) is int and value.bit_length() < _QUICKLY_PRINTED_BITS:
        return str(value)
    return str(fmpz(value)) if isinstance(value, int) else str(to_flint(value))


def brief(value: Number) -> str:
    """Write a number for a message, leaving out the middle of a long one."""
    text = number_text(value)
    return text if len(text) <= 40 else f"{text[:12]}...{text[-12:]}"


def bit_size(value: Number) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def whole(value: Any, name: str, least: int, most: int | None = None) -> int:
    """Read any integer type (Python, Sage, SymPy, NumPy, FLINT) and check its range."""
    try:
        number = int(operator.index(value))
    except TypeError:
        raise InputError(f"{name} must be a whole number, not a {type(value).__name__}") from None
    if number < least or (most is not None and number > most):
        span = f"at least {least}" if most is None else f"from {least} to {most}"
        raise InputError(f"{name} must be {span}, not {brief(number)}")
    return number


def items_of(value: Any, most: int) -> list[Any] | None:
    """Return up to `most` + 1 items of any library's list or vector.

    Return None for anything else, such as a text or a collection without an order.
    """
    if isinstance(value, str | bytes | Mapping | Set):
        return None
    try:
        return list(islice(value, most + 1))
    except TypeError:
        return None


def exact(value: Any) -> Number:
    """Read an integer or a fraction of any library. In Sage the two parts are methods."""
    parts = [getattr(value, name, None) for name in ("numerator", "denominator")]
    try:
        return plain(*(operator.index(part() if callable(part) else part) for part in parts))  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"expected an integer or a fraction, not a {type(value).__name__}") from None
