"""A slow closure that proves each dropped offset on its own, for exponents that are not Pisot.

The separators compare leading terms only. For 1 + x^(2^i - 1) infinitely many offsets tie with the span in
their leading term, and yet exceed it for ever. Here the difference itself is proved positive.

>>> from sterngf import Array
>>> print(Array("1 + x^(2^i - 1)").gf(2))
(1 + 2*x)/(1 - 2*x)
"""

from array import array
from contextlib import suppress
from itertools import islice, product
from operator import add

from .. import _core
from ..model.sequence import CFinite
from ..model.sparse import spans
from ..sequences.eventually import Unproved, greatest_from, nonnegative_from
from .basis import Lattice, Vector, dot

MAX_TESTS = 3000
_PROPOSING_LEVELS = 64  # a look at these says which proof to try


def exact_overlaps(lattice: Lattice, level: int, margin: int, most: int) -> list[Vector] | None:
    """Return the set that the separators give, or a smaller one; or None if it does not close within `most` tests."""
    if len(lattice.digits) ** 2 > MAX_TESTS or lattice.rank > 16:
        return None
    # Under a negative root the exponents change places at every level, so odd and even levels are taken apart.
    for stride in (1, 2):
        with suppress(Unproved):
            settled = _span_recurs_from(lattice, level, stride)
            break
    else:
        return None
    order = lattice.rank + 1
    count = settled + stride * (_PROPOSING_LEVELS + 2 * order)
    reaches = [span + margin for span in islice(spans(lattice.differences), count)]
    phases = range(settled, settled + stride)
    too_far = [CFinite.fit((reach + 1 for reach in reaches[phase::stride]), order) for phase in phases]
    levels = lattice.levels(count)

    def meets(offset: Vector) -> bool:
        return any(abs(dot(offset, levels[n])) <= reaches[n] for n in reversed(range(level, count)))

    def proved_apart(offset: Vector) -> bool:
        whole = lattice.sequence(offset)
        for phase, bound in zip(phases, too_far, strict=True):
            sequence, positive = whole.subsequence(stride, phase), dot(offset, levels[phase::stride][-1]) > 0
            try:
                proved = nonnegative_from((sequence if positive else -sequence) - bound)
            except Unproved:
                return False
            if phase + stride * (proved - 1) >= count:  # `meets` has checked the levels below count
                return False
        return True

    moves = sorted(
        {tuple(x - y for x, y in zip(a, b, strict=True)) for a in lattice.digits for b in lattice.digits}
    )
    offsets: list[Vector] = [(0,) * lattice.rank]
    numbers = {offsets[0]: 0}
    dropped: dict[Vector, list[int]] = {}  # with the offsets that lead to them
    unproved: list[Vector] = []
    tails, heads = array("i"), array("i")

    def keep(offset: Vector, sources: list[int]) -> None:
        if numbers.setdefault(offset, len(offsets)) == len(offsets):
            offsets.append(offset)
        tails.extend(sources)
        heads.extend([numbers[offset]] * len(sources))

    for tail, offset in enumerate(offsets):
        stepped = lattice.step(offset)
        for target in (tuple(map(add, stepped, move)) for move in moves):
            if len(numbers) + len(dropped) > most or max(map(abs, target)) >> 50:
                return None
            if target in numbers or (target not in dropped and meets(target)):
                keep(target, [tail])
            else:
                unproved += [target] * (target not in dropped)
                dropped.setdefault(target, []).append(tail)
        # The proofs are slow, so they wait until nothing else is left to do.
        while unproved and tail + 1 == len(offsets):
            if not proved_apart(target := unproved.pop()):
                keep(target, dropped.pop(target))
    seeds = [j for j, offset in enumerate(offsets) if abs(dot(offset, levels[level])) <= reaches[level]]
    return [offsets[j] for j in _core.reaching(len(offsets), tails, heads, seeds)]


def _span_recurs_from(lattice: Lattice, level: int, stride: int) -> int:
    """Return a level from which, in each residue class, one exponent is always the largest and one the smallest.

    From there on the span is C-finite in each class, with the exponents' roots and 1.
    """
    settled = level
    for phase, sign in product(range(level, level + stride), (1, -1)):
        sequences = [difference.subsequence(stride, phase).scaled(sign) for difference in lattice.differences]
        steps = greatest_from(sequences).level
        settled = max(settled, phase + stride * (steps - 1) + 1)
    return settled
