"""The methods for a window give *full sums*: over all integers k, and with denominators cleared.

For the window 0,1 the full sum of Stern's row 1 is 3. Its head, at k = -1, is 1, and the term is 2.

>>> from sterngf.model.examples import STERN
>>> window_terms(STERN, Window((0, 1)), 0, 1, lambda: [1, 3])
[0, 2]
"""

from collections.abc import Callable
from itertools import islice
from operator import sub

from ..model.polynomial import Value
from ..model.product import Regular
from ..model.ring import Scalar
from ..model.window import Window


def window_terms(
    product: Regular, window: Window, first: int, last: int, full_sums: Callable[[], list[Scalar]]
) -> list[Value]:
    if window.lead:
        from ..systems.head import heads

        below_zero = list(islice(heads(product, window), first, last + 1))
        totals = list(map(sub, full_sums(), below_zero))
    else:
        totals = full_sums()
    return [
        product.ring.value(total, product.denominator(n, window.r)) for n, total in enumerate(totals, first)
    ]
