"""Smaller systems for the same sequence: drop the states that cannot matter, merge those that behave alike."""

from array import array
from collections.abc import Sequence
from math import prod

from .. import _core
from ..model.ring import Ring, Scalar
from ..model.system import LinearSystem

_WORD = (1 << 64) - 1


def trim(system: LinearSystem) -> tuple[LinearSystem, list[int]]:
    """Keep the states on a path from the output to a non-zero start value; also give their old numbers."""
    if not all(system.values):
        system = LinearSystem.of(system.entries(), system.start, system.output, system.ring)
    fed, seen = (
        set(_core.reaching(side.size, side.rows, side.columns, [j for j, v in enumerate(side.start) if v]))
        for side in (system, system.transposed())
    )
    kept = sorted(fed & seen)
    if len(kept) == system.size:
        return system, kept
    number = {old: new for new, old in enumerate(kept)}
    entries = ((number[i], number[j], v) for i, j, v in system.entries() if i in number and j in number)
    start, output = ([vector[j] for j in kept] for vector in (system.start, system.output))
    return LinearSystem.of(entries, start, output, system.ring), kept


def lump(system: LinearSystem) -> LinearSystem:
    """Merge forwards and backwards until neither finds anything."""
    idle, backwards = 0, False
    prints = _fingerprints(system.values, system.ring)
    while idle < 2:
        merged = _merge(system.transposed() if backwards else system, prints)
        idle += 1
        if merged is not None:
            system, idle = trim(merged.transposed() if backwards else merged)[0], 1
            prints = _fingerprints(system.values, system.ring)
        backwards = not backwards
    return system


def _fingerprints(values: Sequence[Scalar], ring: Ring) -> "array[int]":
    """An additive map to machine words."""
    if ring.names:
        points = [0x9E3779B97F4A7C15 * (2 * j + 3) for j in range(len(ring.names))]
        values = [
            sum(
                c * prod(pow(t, e, _WORD + 1) for t, e in zip(points, powers, strict=True))
                for powers, c in terms
            )
            for terms in map(ring.terms, values)
        ]
    try:
        return array("q", values)
    except OverflowError:
        return array("Q", [value & _WORD for value in values])


def _merge(system: LinearSystem, prints: "array[int]") -> LinearSystem | None:
    """Merge states with equal start values and equal total entries into every class: they are always equal.

    The kernel proposes the classes from fingerprints, and the equalities are checked here exactly.
    """
    numbers: dict[object, int] = {}
    initial = [numbers.setdefault(system.ring.key(value), len(numbers)) for value in system.start]
    classes = _core.refine(system.rows, system.columns, prints, initial)
    size = max(classes, default=-1) + 1
    if size == system.size:
        return None
    totals: list[dict[int, Scalar]] = [{} for _ in classes]
    for row, column, value in system.entries():
        sums, target = totals[row], classes[column]
        sums[target] = sums[target] + value if target in sums else value
    rows: dict[int, dict[int, Scalar]] = {}
    start: list[Scalar] = [0] * size
    output: list[Scalar] = [0] * size
    for state, own in enumerate(classes):
        sums = totals[state] if all(totals[state].values()) else {j: v for j, v in totals[state].items() if v}
        if rows.setdefault(own, sums) != sums:
            return None
        start[own] = system.start[state]
        output[own] = output[own] + system.output[state]
    entries = ((row, column, value) for row, sums in rows.items() for column, value in sums.items())
    return LinearSystem.of(entries, start, output, system.ring)
