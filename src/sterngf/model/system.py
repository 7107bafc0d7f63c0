"""Linear systems: u(n) = output . M^n . start, with M sparse."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from .ring import Ring, Scalar

Entry: TypeAlias = tuple[int, int, Scalar]


@dataclass(frozen=True)
class LinearSystem:
    """M[rows[e], columns[e]] = values[e]. No position occurs twice."""

    rows: "array[int]"
    columns: "array[int]"
    values: list[Scalar]
    start: list[Scalar]
    output: list[Scalar]
    ring: Ring

    @staticmethod
    def of(entries: Iterable[Entry], start: list[Scalar], output: list[Scalar], ring: Ring) -> "LinearSystem":
        rows, columns, values = array("i"), array("i"), []
        for row, column, value in entries:
            if value:
                rows.append(row)
                columns.append(column)
                values.append(value)
        return LinearSystem(rows, columns, values, start, output, ring)

    @property
    def size(self) -> int:
        return len(self.start)

    def entries(self, shift: int = 0) -> Iterator[Entry]:
        if not shift:
            return zip(self.rows, self.columns, self.values, strict=True)
        return ((row + shift, column + shift, value) for row, column, value in self.entries())

    def transposed(self) -> "LinearSystem":
        """The same sequence, read backwards."""
        return LinearSystem(self.columns, self.rows, self.values, self.output, self.start, self.ring)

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
            *self.entries(),
            *((row, last, value) for row, value in enumerate(self.start)),
            *((state + 1, state, 1) for state in range(size, last)),
        ]
        start = [int(state == size) for state in range(last + 1)]
        return LinearSystem.of(entries, start, [*self.output, *first_terms], self.ring)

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
        entries = [*self.entries(), *other.entries(self.size)]
        return LinearSystem.of(entries, self.start + other.start, self.output + other.output, self.ring)
