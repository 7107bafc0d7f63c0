"""The full sums of a window, from expanded rows.

>>> from sterngf.model.examples import STERN
>>> window_sums(STERN, Window((2,)), 0, 3, Storage.DENSE, Resources())
[1, 3, 13, 59]
"""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, islice, repeat
from math import prod
from operator import mul

from ..model.product import Regular
from ..model.ring import Scalar
from ..model.window import Window
from ..resources import Resources
from ..rows.finite import Storage, expanded_rows


def window_sums(
    product: Regular, window: Window, first: int, last: int, storage: Storage, resources: Resources
) -> list[Scalar]:
    """Compute the full sums. A window needs no places, so a dense row is read as it comes."""
    return [
        _dense_sum(chain.from_iterable(row.chunks), window)
        if row.sparse is None
        else window.full_sum(row.sparse)
        for row in expanded_rows(product, first, last, storage, resources)
    ]


def _dense_sum(row: Iterable[int], window: Window) -> int:
    if not window.width:
        counts = Counter(row)
        return sum(map(mul, counts.values(), (entry**window.r for entry in counts)))
    entries = list(row)
    columns = (map(pow, islice(entries, shift, None), repeat(power)) for shift, power in window.powers)
    return sum(map(prod, zip(*columns, strict=False)))
