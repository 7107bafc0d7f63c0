"""The level at which a system starts.

The system needs every offset at which two copies of a row can meet, at any level from its start on. The exponents
F(i-13) = 233, -144, 89, ... are at first far larger than their growth accounts for, and tens of thousands of
offsets meet at low levels only. From level 30 on there are 7. So the system starts late where that pays, and the
terms before its start are computed directly. Every level gives a right system: this only chooses a small one.

>>> from sterngf.answers.study import Study
>>> from sterngf.systems.basis import lattice_of
>>> level, offsets = choose_start(lattice_of(Study.of("1 + x^F(i-13)").product.differences), 0, 2, Resources())
>>> level, len(offsets)
(30, 7)
"""

from bisect import bisect_left
from contextlib import suppress
from itertools import islice
from math import comb, inf

from flint import arb

from ..model.sparse import spans
from ..resources import Resources
from ..runtime.balls import working_precision
from ..sequences.modes import leading_modes, precision
from ..sequences.pisot import classify
from .basis import Lattice, Vector
from .overlaps import ClosureError, close_overlaps

_LAST_PROPOSED_LEVEL = 4096
_TRIAL = 100  # offsets that a level may visit while it is only being tried
_PISOT_TRIAL = 10_000  # the same at the earliest level, if the closure is known to end
_FEW_STATES = 2000  # with no more, the earliest level is taken
_TRIAL_PER_OFFSET = 16  # further offsets that a trial may visit, for each that the latest level keeps
_EARLIEST_EXCESS, _LATER_EXCESS = 1.5, 1.25  # times the fewest offsets, which a level may have to be taken
_CLOSELY_TRIED, _SPACING = 32, 16  # levels: after the first ones, only every so many is tried
_NEARNESS = 0.125  # to the leading term, as a share of it


def start_level(lattice: Lattice, margin: int) -> int:
    """Return the first row that is long against the margin, so that the margin adds few offsets; row 0 if none is."""
    for level, span in enumerate(islice(spans(lattice.differences), _LAST_PROPOSED_LEVEL)):
        if span > 2 * margin or not margin:
            return level
    return 0


def settled_level(lattice: Lattice, margin: int) -> int:
    """Return a level from which the exponents and the row's span are near their leading terms, if they have such."""
    early = start_level(lattice, margin)
    with working_precision(precision(lattice.polynomial, max(d.bits for d in lattice.differences))):
        modes = leading_modes(lattice.polynomial)
        if modes is None or not abs(modes.root) > 1:
            return early
        parts = modes.expand([difference.integers(lattice.rank) for difference in lattice.differences])
        leading, size = [part[0].real.mid() for part in parts], abs(modes.root)
        width = max(leading) - min(leading)
        limit = width / (size - 1)  # of the span over its leading term
        for level, span in islice(enumerate(spans(lattice.differences)), early, _LAST_PROPOSED_LEVEL // 2):
            if level > early + _CLOSELY_TRIED and level % _SPACING:
                continue
            at, tolerance = max(level, modes.transient + 1), arb(1 if level == early else _NEARNESS)
            near = all(modes.error(part, at) <= tolerance * limit.max(width) for part in parts)
            reach = (span + margin) / (size**level * at ** modes.terms[0][1])
            if near and reach <= (1 + tolerance) * limit and level >= modes.transient:
                return level
    return early


def choose_start(lattice: Lattice, margin: int, r: int, resources: Resources) -> tuple[int, list[Vector]]:
    """Return the level, and the offsets that overlap from there on."""
    early, late = start_level(lattice, margin), settled_level(lattice, margin)
    finite = classify(lattice.polynomial).finite
    if late == early and finite:
        return early, close_overlaps(lattice, early, margin, resources)
    found: dict[int, list[Vector]] = {}

    def closes(level: int, most: int, within: float) -> bool:
        with suppress(ClosureError):
            found[level] = found.get(level) or close_overlaps(lattice, level, margin, resources, most)
        return level in found and len(found[level]) <= within

    if closes(early, _PISOT_TRIAL if finite else _TRIAL, inf):
        states = comb(len(found[early]) // 2 + r - 1, r - 1)
        if late == early or states <= min(_FEW_STATES, resources.limit):
            return early, found[early]
    # Without the Pisot property, a constant in the exponents may take much longer to fall behind.
    ladder = [late] if finite else [late, 2 * late + 8, 4 * late + 24]
    top = next((level for level in ladder if closes(level, _TRIAL, inf)), late)
    fewest = len(found.get(top) or found.setdefault(top, close_overlaps(lattice, top, margin, resources)))
    most = _TRIAL + _TRIAL_PER_OFFSET * fewest
    if closes(early, most, _EARLIEST_EXCESS * fewest):
        return early, found[early]
    level = early + bisect_left(
        range(early, top), True, key=lambda level: closes(level, most, _LATER_EXCESS * fewest)
    )
    return level, found[level]
