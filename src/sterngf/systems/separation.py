"""Integer tests that prove two rows disjoint.

Copies of row n at offset b cannot meet in a window if |b(n)| > reach(n) = span(n) + margin. A separator
(weights, slack, bound) proves that, for the levels it covers, whenever |weights . b| > bound + slack * |b|_1.
There is one separator for each low level and one for all the rest. Rounding only ever keeps an offset.

In Stern's array an offset is b * 2^n and row n spans 2 * 2^n - 2, so one separator serves every level: |b| > 2.

>>> from sterngf.model.examples import STERN
>>> from sterngf.systems.basis import lattice_of
>>> [weight], slack, bound = separators(lattice_of(STERN.differences), level=0, margin=0)[-1]
>>> [b for b in range(5) if abs(weight * b) > bound + slack * b]
[3, 4]
"""

from collections.abc import Sequence
from itertools import islice
from typing import TypeAlias

from flint import acb, arb

from ..model.sparse import spans
from ..runtime.balls import working_precision
from ..sequences.modes import Modes, leading_modes, precision
from .basis import Lattice, dot

Separator: TypeAlias = tuple[list[int], int, int]

_WORD = 62
_MOST_LOW_SEPARATORS = (
    1024  # beyond these the last separator is taken as it is, which is valid and may be blunt
)
_SHARPNESS = 24  # bits to which the last separator should be accurate; fewer would only keep more offsets


def separators(lattice: Lattice, level: int, margin: int) -> list[Separator] | None:
    """Find separators that cover every n >= level, the first for `level` itself.

    Return None without a leading simple root.
    """
    if not any(lattice.recurrence):  # every offset is eventually 0: none can be dropped
        return [*_low_separators(lattice, level, level + 1, margin), ([0] * lattice.rank, 0, 0)]
    bits = max(abs(value).bit_length() for row in lattice.basis + lattice.digits for value in row)
    with working_precision(precision(lattice.polynomial, bits)):
        modes = leading_modes(lattice.polynomial)
        if modes is None or not modes.is_simple_growth:
            return None
        coefficients = modes.expand(lattice.basis)
        extra = 4
        while True:
            top = max(level, modes.transient) + extra
            tail, sharp = _last_separator(lattice, modes, coefficients, top, margin)
            if sharp or extra >= _MOST_LOW_SEPARATORS:
                return None if tail is None else [*_low_separators(lattice, level, top, margin), tail]
            extra += extra // 2


def _rounded(weights: Sequence[int], slack: int, bound: int) -> Separator:
    drop = max(0, max(abs(value).bit_length() for value in (*weights, slack, bound)) - _WORD)
    return [w >> drop for w in weights], -(-slack >> drop) + (drop > 0), -(-bound >> drop)


def _low_separators(lattice: Lattice, level: int, top: int, margin: int) -> list[Separator]:
    pairs = zip(lattice.levels(top), spans(lattice.differences), strict=False)
    return [_rounded(values, 0, span + margin) for values, span in islice(pairs, level, None)]


def _last_separator(
    lattice: Lattice, modes: Modes, coefficients: list[list[acb]], top: int, margin: int
) -> tuple[Separator | None, bool]:
    """Return the separator for all n >= top, in units of |root|^n, and whether it is sharp.

    From `top` on, a factor's span is at most width * |root|^n. Summing, reach(n) / |root|^n is at most a
    weighted mean of reach(top) / |root|^top and width / (|root| - 1), so at most the larger of them.
    """
    size = abs(modes.root)
    leading = [row[0].real for row in coefficients]
    error = max((modes.error(row, top) + row[0].real.rad()).upper() for row in coefficients)
    if not all(value.is_finite() for value in (*leading, error)):
        return None, False
    # Fixed point: basis sequence l over root^n lies within slack of weights[l], in units of 1 / unit.
    mantissa, exponent = max(abs(value.mid()).upper() for value in leading).man_exp()
    unit = arb(2) ** (2 * _WORD - mantissa.bit_length() - exponent)
    weights = [_ceiling(value.mid() * unit) for value in leading]
    slack = _ceiling(error * unit) + 2
    readings = [(dot(weights, digit), slack * sum(map(abs, digit))) for digit in lattice.digits]
    width = max(value + doubt for value, doubt in readings) - min(value - doubt for value, doubt in readings)
    reach = next(islice(spans(lattice.differences), top, None)) + margin
    limit = _ceiling(width / (size - 1))
    bound = max(_ceiling(reach * unit / size**top), limit)
    sharp = slack << _SHARPNESS < max(map(abs, weights)) and bound - limit <= limit >> 8
    return _rounded(weights, slack, bound), sharp


def _ceiling(value: arb) -> int:
    mantissa, exponent = map(int, value.upper().man_exp())
    return mantissa << exponent if exponent >= 0 else -(-mantissa >> -exponent)
