"""Numbers given as text, such as 10^9+7 or -1/2."""

from ..model.numbers import Number
from .exponents import BUILT_IN, Exponents
from .grammar import parse
from .tokens import Source


def read_number(text: str, label: str) -> Number:
    source = Source(text, label)
    return Exponents(source).evaluate(parse(source, BUILT_IN)).first


def read_integer(text: str, label: str) -> int:
    source = Source(text, label)
    value = read_number(text, label)
    if not isinstance(value, int):
        raise source.error(0, "this must be a whole number")
    return value
