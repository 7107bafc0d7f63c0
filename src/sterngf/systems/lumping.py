"""Smaller systems for the same sequence: drop the states that cannot matter, merge those that behave alike.

For the cubes in Stern's array, sum_k a(k)^2 a(k + 2^n) and sum_k a(k) a(k + 2^n)^2 are two states. They start with
equal values and have the same equation, so they are always equal, and one state can stand for both. To *lump* is to
merge all such states, and then to do the same for the transposed system.

>>> twins = LinearSystem.of([(0, 1, 2), (1, 0, 2)], [1, 1], [1, 0], Ring())
>>> list(lump(twins).entries())
[(0, 0, 2)]
"""

from array import array
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import compress, count
from math import prod
from operator import not_

from .. import _core
from ..model.ring import Ring, Scalar
from ..model.system import Indices, LinearSystem, Table

_WORD = (1 << 64) - 1


def trim(system: LinearSystem) -> tuple[LinearSystem, Indices]:
    """Keep the states on a path from the output to a non-zero start value; also give their old numbers."""
    for zero in compress(count(), map(not_, system.table)):
        system = _restricted(system, array("i", range(system.size)), zero)
    ends = (list(compress(count(), vector)) for vector in (system.output, system.start))
    kept = _core.useful_states(system, *ends)
    return (system if len(kept) == system.size else _restricted(system, kept, -1)), kept


def _restricted(system: LinearSystem, kept: Indices, zero: int) -> LinearSystem:
    start, output = ([vector[j] for j in kept] for vector in (system.start, system.output))
    rows, columns, weights = _core.restricted(system, kept, zero)
    return replace(system, rows=rows, columns=columns, weights=weights, start=start, output=output)


def lump(system: LinearSystem, jobs: int = 1) -> LinearSystem:
    """Merge forwards and backwards until neither finds anything."""
    idle, backwards = 0, False
    while idle < 2:
        merged = _merge(system.transposed() if backwards else system, jobs)
        idle += 1
        if merged is not None:
            system, idle = trim(merged.transposed() if backwards else merged)[0], 1
        backwards = not backwards
    return system


def _fingerprints(values: Sequence[Scalar], ring: Ring) -> "array[int]":
    """Map the values additively to machine words."""
    if ring.names:
        points = [0x9E3779B97F4A7C15 * (2 * j + 3) for j in range(len(ring.names))]
        values = [
            sum(
                c * prod(pow(t, e, _WORD + 1) for t, e in zip(points, powers, strict=True))
                for powers, c in terms
            )
            for terms in map(ring.terms, values)
        ]
    with suppress(OverflowError):
        return array("q", values)
    return array("Q", [int(value) & _WORD for value in values])


def _merge(system: LinearSystem, jobs: int) -> LinearSystem | None:
    """Merge states with equal start values and equal total entries into every class: they are always equal.

    The kernel proposes the classes from fingerprints, and the equalities are then checked exactly.
    """
    initial = Table(system.ring).number_all(system.start)
    prints = _fingerprints(system.table, system.ring)
    classes = _core.refine(system, prints, initial, jobs)
    size = max(classes, default=-1) + 1
    if size == system.size:
        return None
    if (found := _merged_matrix(system, classes, prints)) is None:
        return None
    start: list[Scalar] = [None] * size
    output: list[Scalar] = [0] * size
    for merged, first, last in zip(classes, system.start, system.output, strict=True):
        if start[merged] is not None and start[merged] != first:
            return None
        start[merged], output[merged] = first, output[merged] + last
    return LinearSystem(*found[0], found[1], start, output, system.ring, system.scale)


def _merged_matrix(
    system: LinearSystem, classes: Indices, prints: "array[int]"
) -> tuple[tuple[Indices, Indices, Indices], list[Scalar]] | None:
    """Return the matrix of the classes with its table, or None if two members of a class differ."""
    if prints.typecode == "q" and not system.ring.names:  # the fingerprints are the values
        with suppress(_core.Exceeded):
            found = _core.merged_words(system, classes, prints)
            return found and (found[0], system.table + found[1])
    table = Table(system.ring, system.table)
    assert len(table.values) == len(system.table)

    def add(lists: list[list[int]]) -> list[int]:
        totals = [sum(map(system.table.__getitem__, weights)) for weights in lists]
        numbers = iter(table.number_all(filter(None, totals)))
        return [next(numbers) if total else -1 for total in totals]

    matrix = _core.merged(system, classes, add)
    return matrix and (matrix, table.values)
