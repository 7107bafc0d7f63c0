"""An infinite product, as a row that is long enough.

If every exponent but that of the term 1 grows without bound, a coefficient is final once the remaining factors
start beyond it. In (1 + x)(1 + x^2)(1 + x^4)..., row 4 has the right coefficients up to x^15.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from ...errors import InputError
from ...model.sequence import CFinite
from ...model.wide import Exponent, WideProduct
from ...sequences.modes import nonnegative_from
from ...sequences.periods import periods

_ONE = CFinite.constant(1)


class Rising(NamedTuple):
    """From the level on, each of these axes of the exponent exceeds its value `period` levels before."""

    exponent: Exponent
    axes: list[int]
    period: int
    level: int


def _rises(sequence: CFinite) -> tuple[int, int] | None:
    for period in periods(sequence.polynomial.numer())[:8] if sequence.order else ():
        classes = (sequence.subsequence(period, phase) for phase in range(period))
        levels = [nonnegative_from(part.subsequence(1, 1) - part - _ONE) for part in classes]
        if None not in levels:
            return period, period * max(level or 0 for level in levels)
    return None


def rising(product: WideProduct) -> list[Rising]:
    """The proof that the product converges as a power series, for each of its lowest exponents."""
    result = []
    for exponent in product.lowest:
        proofs = {axis: proof for axis, e in enumerate(exponent) if (proof := _rises(e))}
        if not proofs:
            raise InputError(
                "the infinite product is not proved to converge as a power series: every exponent must grow "
                "without bound, but for that of a term 1"
            )
        period, level = max(proofs.values())
        axes = [axis for axis, (own, since) in proofs.items() if period % own == 0 and since <= level]
        for axis, e in enumerate(exponent):
            if min(e.values(level + period)) < 0 if axis in axes else not never_negative(e):
                raise InputError("an exponent may be negative, so this is no power series; raise the start")
        result.append(Rising(exponent, axes, period, level))
    return result


def never_negative(sequence: CFinite) -> bool:
    candidates = periods(sequence.polynomial.numer())[:8] if sequence.order else [1]
    parts = ([sequence.subsequence(period, phase) for phase in range(period)] for period in candidates)
    return any(all(nonnegative_from(part) == 0 or not part.order for part in classes) for classes in parts)


def factors_needed(proofs: Sequence[Rising], highest: Sequence[int], most: int) -> int | None:
    """How many factors decide the coefficients up to these exponents; None if more than `most`."""
    needed = 0
    for exponent, axes, period, level in proofs:

        def beyond(n: int, exponent: Exponent = exponent, axes: Sequence[int] = axes) -> bool:
            return any(exponent[axis].at(n) > highest[axis] for axis in axes)

        for phase in range(level, level + period):
            high = next(h for h in (1 << j for j in count()) if h > most or beyond(phase + period * h))
            steps = bisect_left(range(high + 1), True, key=lambda j: beyond(phase + period * j))
            needed = max(needed, phase + period * (steps - 1) + 1, level)
    return needed if needed <= most else None
