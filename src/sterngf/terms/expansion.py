"""Terms of any question, from the expanded rows of a finite product."""

from ..model.polynomial import Value
from ..model.product import Finite
from ..model.tree import as_value
from ..rows.finite import Storage, expanded_rows
from .tally import Tallier


def question_terms(tallier: Tallier, product: Finite, first: int, last: int, storage: Storage) -> list[Value]:
    rows = expanded_rows(product, first, last, storage, tallier.resources)
    return [
        as_value(tallier.answer(n, row.by_place(), tallier.region(n))) for n, row in enumerate(rows, first)
    ]
