"""Which kind of array a text is. The manual has these rules as a table, in docs/input.md.

Only a product has rows and proofs, so a text that can be either is a product.

>>> from sterngf.reading.text import Arguments, read_text
>>> def kind(typed):
...     text = read_text(Arguments(typed), {})
...     return kind_of(text, AsProduct(text)).name
>>> kind("Product_{k>=1} 1/(1-x^k)"), kind("1 + Product_{k>=1} 1/(1-x^k)"), kind("Product_{k>=1} (1-x^k)^(1/2)")
('PRODUCT', 'SERIES', 'SERIES')
"""

from enum import Enum, auto

from ..algebra.sequences import TooMuchWork
from ..parsing.names.letters import raised_letters
from .product import AsProduct
from .ranges import is_one_product
from .text import Text, divides_by_a_sum


class TextKind(Enum):
    PRODUCT = auto()
    SERIES = auto()


def kind_of(text: Text, parts: AsProduct) -> TextKind:
    if len(text.variables) > 1:
        return TextKind.PRODUCT
    if _has_rows(text):
        return TextKind.SERIES if _is_a_quotient_after_a_label(text, parts) else TextKind.PRODUCT
    if _asks_for_a_series(text) or not is_one_product(text.tree):
        return TextKind.SERIES
    return TextKind.PRODUCT if parts.are_polynomials or text.as_series.objection else TextKind.SERIES


def _has_rows(text: Text) -> bool:
    """Return whether the text is one factor of a finite product, or has n in a range; and has no [x^n] for each row."""
    if text.is_for_each_row and (text.ends or not text.has_index):
        return False
    return text.has_growing_range or not (text.ends or text.infinite or text.is_expansion)


def _is_a_quotient_after_a_label(text: Text, parts: AsProduct) -> bool:
    """Return whether the text is like "G.f.: 1/(1-x-x^2)". A polynomial that is only too long to write out is not."""
    if not text.title.is_labelled or text.ends or text.has_index or raised_letters(text.tree):
        return False
    is_no_polynomial = parts.obstacle is not None and not isinstance(parts.obstacle, TooMuchWork)
    return is_no_polynomial and divides_by_a_sum(text.tree) and not text.as_series.objection


def _asks_for_a_series(text: Text) -> bool:
    """Return whether the text asks for a series in words or by --infinite, though it has no infinite product."""
    is_whole = bool(text.ends) or not text.has_index
    is_between_numbers = not text.has_growing_range and all(end.kind != "infinite" for end in text.ends)
    return (text.infinite or text.is_expansion) and is_whole and is_between_numbers
