"""Windows that start with zeros. The sum over k >= 0 is the sum over all k, less its head at k < 0.

The head involves only the first few entries of a row, so it follows from products cut off after those. For the
window 0,1 it is the one term k = -1, which is a(n,0): the sum of a(n,k+1) over k >= 0 lacks just the first entry.

>>> from sterngf.model.examples import STERN
>>> list(islice(heads(STERN, Window((0, 1))), 3))
[1, 1, 1]
"""

from collections.abc import Iterator
from itertools import chain, islice
from math import comb, lcm, prod

from ..errors import InputError, LimitError
from ..model.product import Regular
from ..model.ring import Scalar
from ..model.sparse import Sparse, multiply
from ..model.system import LinearSystem
from ..model.window import Window
from ..resources import Resources
from ..sequences.eventually import Unproved, constant_or_at_least_from

_LEVELS_FOR_A_CAUSE = 256  # a look at these only chooses between two refusals


def heads(product: Regular, window: Window) -> Iterator[Scalar]:
    """Yield the head of row 0, 1, 2, ..."""
    row: Sparse = {0: 1}
    for factor in chain([product.sparse_prefactor], product.sparse_factors()):
        if min(factor, default=0) < 0:
            raise InputError(
                "a window that starts with 0 needs a first entry in each row, but an exponent is negative",
                "multiply by a power of x, or drop the leading zeros",
            )
        row = _cut(multiply(row, _cut(factor, window)), window)
        places = (k for k in row if k < window.lead)
        yield sum(prod(row.get(k + shift, 0) ** power for shift, power in window.powers) for k in places)


def _cut(polynomial: Sparse, window: Window) -> Sparse:
    return {e: c for e, c in polynomial.items() if e < len(window.alpha) - 1}


def head_system(product: Regular, window: Window, resources: Resources) -> LinearSystem:
    """Return a system for minus the head.

    From some level on the cut factors repeat, with a product T(x) over one period. Coefficient j of T^m is
    T(0)^m times a polynomial in m of degree at most j, and vanishes for m > j if T(0) = 0. So the head is
    annihilated by a power of (shift^period - T(0)^r).
    """
    cutoff = len(window.alpha) - 1
    settled, period = 0, 1
    for exponent in product.exponents:
        try:
            classes = constant_or_at_least_from(exponent, cutoff)
        except Unproved:
            list(islice(heads(product, window), _LEVELS_FOR_A_CAUSE))  # it raises at a negative exponent
            raise LimitError(
                "the window starts with 0, and the first entries of the rows are not proved to settle",
                "`terms` and `term` still give exact values",
            ) from None
        settled, period = max(settled, classes.level), lcm(period, classes.period)
    block: Sparse = {0: 1}
    for factor in islice(product.sparse_factors(), settled, settled + period):
        block = _cut(multiply(block, _cut(factor, window)), window)
    if 0 not in block:
        repeats = cutoff if block else 1
    else:
        repeats = 1 + (len(block) > 1) * sum(power * (d - 1) for d, power in enumerate(window.alpha) if power)
    size = settled + period * repeats
    if size > resources.limit:
        raise LimitError(
            f"the window's leading zeros need more than {resources.limit:,} states",
            lambda say: f"raise {say.limit}",
        )
    ratio = block.get(0, 0) ** window.r
    entries = [(j, j + 1, 1) for j in range(size - 1)]
    entries += [
        (size - 1, size - period * j, -comb(repeats, j) * (-ratio) ** j) for j in range(1, repeats + 1)
    ]
    start = list(islice(heads(product, window), size + 1))[:size]  # one more, to see a whole period's signs
    return LinearSystem.of(entries, start, [-1] + [0] * (size - 1), product.ring)
