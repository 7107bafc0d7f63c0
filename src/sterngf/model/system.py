"""Linear systems: u(n) = output . M^n . start, with M sparse.

The sums of squares in Stern's array come from two states:

>>> stern = LinearSystem.of([(0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2)], [1, 0], [1, 0], Ring())
>>> stern.apply(stern.apply(stern.start))  # u(2) is the first of these
[13, 5]
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeAlias

from .ring import Ring, Scalar

Entry: TypeAlias = tuple[int, int, Scalar]
Indices: TypeAlias = (
    "array[int] | memoryview[int]"  # of 32-bit integers, which the native code reads in place
)


class Table:
    """Numbers distinct values in order of arrival."""

    def __init__(self, ring: Ring, values: Iterable[Scalar] = ()) -> None:
        self.key = ring.key
        self.plain = not ring.names
        self.values: list[Scalar] = []
        self.numbers: dict[object, int] = {}
        self.number_all(values)

    def number_all(self, values: Iterable[Scalar]) -> list[int]:
        if not self.plain:
            return list(map(self.number, values))
        numbers = self.numbers
        found = [numbers.setdefault(value, len(numbers)) for value in values]
        self.values += islice(numbers, len(self.values), None)
        return found

    def number(self, value: Scalar) -> int:
        number = self.numbers.setdefault(self.key(value), len(self.values))
        if number == len(self.values):
            self.values.append(value)
        return number


@dataclass(frozen=True, eq=False)
class LinearSystem:
    """M[rows[e], columns[e]] = table[weights[e]]. No position occurs twice, and no value twice in the table.

    Millions of entries take only a few distinct values, so just those are Python objects.
    """

    rows: Indices
    columns: Indices
    weights: Indices
    table: list[Scalar]
    start: list[Scalar]
    output: list[Scalar]
    ring: Ring

    @staticmethod
    def of(entries: Iterable[Entry], start: list[Scalar], output: list[Scalar], ring: Ring) -> "LinearSystem":
        none = array("i")
        return LinearSystem(none, none, none, [], [], [], ring).extended(entries, start, output)

    @property
    def nonzeros(self) -> int:
        return len(self.rows)

    @property
    def size(self) -> int:
        return len(self.start)

    def entries(self, shift: int = 0) -> Iterator[Entry]:
        if not shift:
            return zip(self.rows, self.columns, map(self.table.__getitem__, self.weights), strict=True)
        return ((row + shift, column + shift, value) for row, column, value in self.entries())

    def with_distinct_table(self) -> "LinearSystem":
        """For a table in which values may recur."""
        table = Table(self.ring)
        weights = array("i", map(table.number_all(self.table).__getitem__, self.weights))
        return replace(self, weights=weights, table=table.values)

    def transposed(self) -> "LinearSystem":
        """The same sequence, read backwards."""
        return replace(self, rows=self.columns, columns=self.rows, start=self.output, output=self.start)

    def apply(self, vector: Sequence[Scalar]) -> list[Scalar]:
        result: list[Scalar] = [0] * self.size
        for row, column, value in self.entries():
            if vector[column]:
                result[row] = result[row] + value * vector[column]
        return result

    def delayed(self, first_terms: Sequence[Scalar]) -> "LinearSystem":
        """`first_terms`, then this sequence. Added state j is 1 at n = j and 0 otherwise."""
        if not first_terms:
            return self
        size, last = self.size, self.size + len(first_terms) - 1
        entries = [
            *((row, last, value) for row, value in enumerate(self.start)),
            *((state + 1, state, 1) for state in range(size, last)),
        ]
        start = [int(state == size) for state in range(last + 1)]
        return self.extended(entries, start, [*self.output, *first_terms])

    def extended(self, entries: Iterable[Entry], start: list[Scalar], output: list[Scalar]) -> "LinearSystem":
        """With further entries, and other vectors."""
        rows, columns, weights = (
            array("i", part.tobytes()) for part in (self.rows, self.columns, self.weights)
        )
        table = Table(self.ring, self.table)
        for row, column, value in entries:
            if value:
                rows.append(row)
                columns.append(column)
                weights.append(table.number(value))
        return LinearSystem(rows, columns, weights, table.values, start, output, self.ring)

    def scaled(self, factor: int, ratio: int) -> "LinearSystem":
        """Term n is multiplied by factor * ratio^n, for a ratio that is not 0."""
        return replace(self, table=[c * ratio for c in self.table], start=[c * factor for c in self.start])

    def spread(self, period: int, phase: int) -> "LinearSystem":
        """This sequence at n = phase, phase + period, ..., and zeros between."""
        size, waiting = self.size, self.size * (period - 1)
        entries = [
            *((row, column + waiting, value) for row, column, value in self.entries()),
            *((state + size, state, 1) for state in range(waiting)),
        ]
        output = [0] * (size * phase) + self.output + [0] * (waiting - size * phase)
        return LinearSystem.of(entries, self.start + [0] * waiting, output, self.ring)

    def __add__(self, other: "LinearSystem") -> "LinearSystem":
        return self.extended(other.entries(self.size), self.start + other.start, self.output + other.output)
