"""Which kind of array a text is, by its shape alone. The manual has these rules as a table, in docs/input.md.

>>> from sterngf.reading.text import Arguments, read_text
>>> for typed in ("1 + x^i", "1 + Product_{k>=1} (1+x^k)", "Product_{k>=1} (1+x^k)^(k/2)"):
...     print(kind_of(read_text(Arguments(typed), {})).name)
PRODUCT
SERIES
PRODUCT_OR_ELSE_SERIES
"""

from enum import Enum, auto

from ..parsing.names.letters import raised_letters
from .ranges import is_one_product
from .text import Text, divides_by_a_sum, is_between_numbers


class TextKind(Enum):
    PRODUCT = auto()
    SERIES = auto()
    PRODUCT_OR_ELSE_SERIES = auto()  # a product if its parts can be expanded, which no shape shows


def kind_of(text: Text) -> TextKind:
    if len(text.variables) > 1:
        return TextKind.PRODUCT
    if _has_rows(text) and not is_a_quotient_after_a_label(text):
        return TextKind.PRODUCT
    if _asks_for_a_series(text) or not is_one_product(text.tree):
        return TextKind.SERIES
    return TextKind.PRODUCT if text.as_series.objection else TextKind.PRODUCT_OR_ELSE_SERIES


def _has_rows(text: Text) -> bool:
    """Return whether the text is one factor of a finite product, or has n in a range; and has no [x^n] for each row."""
    if text.is_for_each_row and (text.ends or not text.has_index):
        return False
    return text.has_growing_range or not (text.ends or text.infinite or text.is_one_series)


def is_a_quotient_after_a_label(text: Text) -> bool:
    """Return whether the text is like "G.f.: 1/(1-x-x^2)"."""
    has_no_index = not (text.ends or text.has_index or raised_letters(text.tree))
    return text.title.is_labelled and has_no_index and divides_by_a_sum(text.tree)


def _asks_for_a_series(text: Text) -> bool:
    """Return whether the text asks for a series in words or by --infinite, though it has no infinite product."""
    is_whole = bool(text.ends) or not text.has_index
    return (text.infinite or text.is_one_series) and is_whole and is_between_numbers(text.tree)
