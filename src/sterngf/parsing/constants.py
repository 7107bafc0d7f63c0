"""Single values given as text: numbers such as 10^9+7 or -1/2, and the formulas in a saved result."""

from ..errors import InputError
from ..model.numbers import Number
from ..model.polynomial import Value
from ..model.tree import as_value
from .division import Quotients
from .exponents import Exponents
from .factors import Terms
from .grammar import Node, parse, with_built_in_sequences
from .tokens import Source


def read_number(text: str, label: str) -> Number:
    source = Source(text, label)
    return Exponents(source).evaluate(parse(source, with_built_in_sequences())).first


def read_integer(text: str, label: str) -> int:
    source = Source(text, label)
    value = read_number(text, label)
    if not isinstance(value, int):
        raise source.error(0, "this must be a whole number")
    return value


def _fraction(text: str) -> tuple[Terms, Terms]:
    """Numerator and denominator, with every letter as a parameter."""
    source = Source(text, "a saved formula")
    tree: Node = parse(source, ())
    letters = tuple(sorted({node.text for node in tree.walk() if node.kind == "name"}))
    return Quotients(Exponents(source), (), letters).fraction(tree)


def read_value(text: str) -> Value:
    """A number or a polynomial."""
    top, bottom = _fraction(text)
    if bottom != {0: 1}:
        raise InputError(f"{text[:40]!r} is not a polynomial")
    return as_value(top.get(0, 0))


def same_function(ours: str, theirs: str) -> bool:
    """Whether two texts are one rational function of their letters."""
    try:
        _fraction(theirs)  # it must be whole on its own
        return not _fraction(f"({ours}) - ({theirs})")[0]
    except InputError:
        return False
