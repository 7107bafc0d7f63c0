"""A slow closure that proves each dropped offset on its own, for exponents that are not Pisot.

The gauges compare leading terms only. For 1 + x^(2^i - 1) infinitely many offsets tie with the span in
their leading term, and yet exceed it for ever. Here the difference itself is proved positive.
"""

from array import array
from itertools import islice

from .. import _core
from ..model.product import spans
from ..model.sequence import CFinite
from .basis import Lattice, Vector, dot
from .growth import nonnegative_from

MAX_TESTS = 3000
_SCREEN = 64  # levels that are looked at before a proof is tried


def exact_overlaps(lattice: Lattice, level: int, margin: int) -> list[Vector] | None:
    """The same set as the gauges give, or a smaller one; None if it does not close soon."""
    if len(lattice.digits) ** 2 > MAX_TESTS or lattice.rank > 16:
        return None
    highest, lowest = (_leader_from([d.scaled(sign) for d in lattice.differences]) for sign in (1, -1))
    if highest is None or lowest is None:
        return None
    settled = max(level, highest, lowest)  # from here on the span is C-finite
    order = lattice.rank + 1
    reaches = [span + margin for span in islice(spans(lattice.differences), settled + _SCREEN + 2 * order)]
    too_far = CFinite.fit((reach + 1 for reach in reaches[settled:]), order)
    levels = lattice.levels(len(reaches))

    def disjoint(offset: Vector) -> bool:
        if any(abs(dot(offset, levels[n])) <= reaches[n] for n in reversed(range(level, len(levels)))):
            return False
        sequence = lattice.sequence(offset).subsequence(1, settled)
        proved = nonnegative_from((sequence if dot(offset, levels[-1]) > 0 else -sequence) - too_far)
        return proved is not None and settled + proved <= len(levels)

    moves = sorted(
        {tuple(x - y for x, y in zip(a, b, strict=True)) for a in lattice.digits for b in lattice.digits}
    )
    offsets: list[Vector] = [(0,) * lattice.rank]
    numbers: dict[Vector, int | None] = {offsets[0]: 0}
    tails, heads = array("i"), array("i")
    for tail, offset in enumerate(offsets):
        stepped = lattice.step(offset)
        for move in moves:
            target = tuple(x + y for x, y in zip(stepped, move, strict=True))
            if target not in numbers:
                if len(numbers) > MAX_TESTS or max(map(abs, target)) >> 50:
                    return None
                numbers[target] = None if disjoint(target) else len(offsets)
                offsets += [target] * (numbers[target] is not None)
            if (head := numbers[target]) is not None:
                tails.append(tail)
                heads.append(head)
    seeds = [j for j, offset in enumerate(offsets) if abs(dot(offset, levels[level])) <= reaches[level]]
    return [offsets[j] for j in _core.reaching(len(offsets), tails, heads, seeds)]


def _leader_from(sequences: list[CFinite]) -> int | None:
    """A level from which one of the sequences is always the largest."""
    largest = max(sequences, key=lambda sequence: sequence.values(_SCREEN)[-1])
    levels = [nonnegative_from(largest - other) for other in sequences]
    return None if None in levels else max(level or 0 for level in levels)
