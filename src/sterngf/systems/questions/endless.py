"""An infinite product, as a row that is long enough.

If every exponent but that of the term 1 grows without bound, a coefficient is final once the remaining factors
start beyond it. In (1 + x)(1 + x^2)(1 + x^4)..., row 4 has the right coefficients up to x^15.

>>> from sterngf.answers.study import Study
>>> factors_needed(rising(Study.of("1 + x^(2^i)", infinite=True).product), [15], most=100)
4
"""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from ...errors import InputError
from ...model.product import Exponent, Infinite
from ...sequences.eventually import Classes, Unproved, is_proved_nonnegative, rising_from


class Rising(NamedTuple):
    """From the level on, each of these axes of the exponent exceeds its value `period` levels before."""

    exponent: Exponent
    axes: list[int]
    period: int
    level: int


def rising(product: Infinite) -> list[Rising]:
    """Return the proof that the product converges as a power series, for each of its lowest exponents."""
    return rising_of(product.lowest, product.holds_from)


@lru_cache(maxsize=10_000)
def rising_of(lowest: tuple[Exponent, ...], holds_from: int) -> list[Rising]:
    result = []
    for exponent in lowest:
        proofs: dict[int, Classes] = {}
        for axis, e in enumerate(exponent):
            with suppress(Unproved):
                proofs[axis] = rising_from(e)
        if not proofs:
            raise InputError(
                "the infinite product is not proved to converge as a power series: every exponent must grow "
                "without bound, but for that of a term 1"
            )
        level, period = max(proofs.values(), key=lambda proof: (proof.period, proof.level))
        axes = [
            axis
            for axis, (since, axis_period) in proofs.items()
            if period % axis_period == 0 and since <= level
        ]
        for axis, e in enumerate(exponent):
            if min(e.values(level + period)) < 0 if axis in axes else not is_proved_nonnegative(e):
                raise InputError("an exponent may be negative, so this is no power series", "raise the start")
        result.append(Rising(exponent, axes, period, max(level, holds_from)))
    return result


def factors_needed(proofs: Sequence[Rising], highest: Sequence[int], most: int) -> int | None:
    """Count the factors that decide the coefficients up to these exponents; return None if more than `most`."""
    needed = 0
    for exponent, axes, period, level in proofs:

        def beyond(n: int, exponent: Exponent = exponent, axes: Sequence[int] = axes) -> bool:
            return any(exponent[axis].at(n) > highest[axis] for axis in axes)

        for phase in range(level, level + period):
            high = next(h for h in (1 << j for j in count()) if h > most or beyond(phase + period * h))
            steps = bisect_left(range(high + 1), True, key=lambda j: beyond(phase + period * j))
            needed = max(needed, phase + period * (steps - 1) + 1, level)
    return needed if needed <= most else None
