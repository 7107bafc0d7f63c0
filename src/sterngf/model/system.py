"""Linear systems, u(n) = output . M^n . start with M sparse, and their algebra.

The sums of squares in Stern's array come from two states:

>>> stern = LinearSystem.of([(0, 0, 3), (0, 1, 4), (1, 0, 1), (1, 1, 2)], [1, 0], [1, 0], Ring())
>>> [stern.term(n) for n in range(4)]
[1, 3, 13, 59]

A sum, a termwise product, a multiple, a shift or a subsequence of such sequences is a system again. The entries stay
integers, because a system keeps its denominators apart, in its `scale`. This is u(2n + 1) / 2^n + u(n)^2:

>>> mixed = stern.subsequence(2, 1).divided(Scale(ratio=2)) + stern * stern
>>> [mixed.term(n) for n in range(3)]
[4, 77/2, 1903/4]

No operation looks for the fewest states; `systems/lumping.py` makes a system smaller.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from operator import mul
from typing import TypeAlias

from flint import fmpz_mat

from .polynomial import Value
from .quantities import as_quantity, cleared
from .ring import Ring, Scalar
from .scale import UNSCALED, Scale
from .sparse import gather
from .tree import Quantity

Entry: TypeAlias = tuple[int, int, Scalar]
Indices: TypeAlias = (
    "array[int] | memoryview[int]"  # of 32-bit integers, which the native code reads in place
)


class Table:
    """A table numbers distinct values in order of arrival."""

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
    """Term n is output . M^n . start, over the scale's denominator for n. The kernels see only that numerator.

    M[rows[e], columns[e]] = table[weights[e]]. No position occurs twice, and no value twice in the table.

    Millions of entries take only a few distinct values, so just those are Python objects.
    """

    rows: Indices
    columns: Indices
    weights: Indices
    table: list[Scalar]
    start: list[Scalar]
    output: list[Scalar]
    ring: Ring
    scale: Scale = UNSCALED

    @staticmethod
    def of(entries: Iterable[Entry], start: list[Scalar], output: list[Scalar], ring: Ring) -> "LinearSystem":
        none = array("i")
        return LinearSystem(none, none, none, [], [], [], ring)._extended(entries, start, output)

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
        """Merge the values that recur in the table."""
        table = Table(self.ring)
        weights = array("i", map(table.number_all(self.table).__getitem__, self.weights))
        return replace(self, weights=weights, table=table.values)

    def transposed(self) -> "LinearSystem":
        """Transpose M, and exchange start and output. The sequence stays the same."""
        return replace(self, rows=self.columns, columns=self.rows, start=self.output, output=self.start)

    def apply(self, vector: Sequence[Scalar]) -> list[Scalar]:
        """Multiply the vector by M."""
        result: list[Scalar] = [0] * self.size
        for row, column, value in self.entries():
            if vector[column]:
                result[row] = result[row] + value * vector[column]
        return result

    def term(self, n: int) -> Quantity:
        """Compute u(n) by n steps in Python. `solving/certificate.py` has the quick way to many terms."""
        later = self.shifted(n)
        return as_quantity(sum(map(mul, later.output, later.start)), later.scale.divisor, self.ring)

    def values(self) -> tuple[tuple[tuple[int, int, Value], ...], tuple[Value, ...], tuple[Value, ...]]:
        """Return the sorted entries, the start and the output as users' values, with the scale divided out."""
        value = self.ring.value
        table = [value(entry, self.scale.ratio) for entry in self.table]
        entries = sorted(zip(self.rows, self.columns, map(table.__getitem__, self.weights), strict=True))
        start = tuple(value(entry, self.scale.divisor) for entry in self.start)
        return tuple(entries), start, tuple(map(value, self.output))

    def scaled(self, factor: Quantity) -> "LinearSystem":
        """Return the system for factor * u(n)."""
        [numerator], denominator = cleared([factor], self.ring)
        return replace(self, start=[numerator * c for c in self.start]).divided(Scale(denominator))

    def divided(self, scale: Scale) -> "LinearSystem":
        """Return the system for u(n) / scale.at(n)."""
        return replace(self, scale=self.scale * scale)

    def __add__(self, other: "LinearSystem") -> "LinearSystem":
        """Return the system for u(n) + v(n), which has the states of both side by side."""
        scale = self.scale.common(other.scale)
        first, second = self._over(scale), other._over(scale)
        return first._extended(
            second.entries(first.size), first.start + second.start, first.output + second.output
        )

    def __mul__(self, other: "LinearSystem") -> "LinearSystem":
        """Return the system for u(n) * v(n). It is the Kronecker product: a state is a product of one state of each."""
        size = other.size
        entries = (
            (row * size + i, column * size + j, c * d)
            for row, column, c in self.entries()
            for i, j, d in other.entries()
        )
        start = [c * d for c in self.start for d in other.start]
        output = [c * d for c in self.output for d in other.output]
        return LinearSystem.of(entries, start, output, self.ring).divided(self.scale * other.scale)

    def shifted(self, steps: int) -> "LinearSystem":
        """Return the system for u(n + steps), where steps >= 0."""
        if steps < 0:
            raise ValueError("a system has no terms before its first")
        start = self.start
        for _ in range(steps):
            start = self.apply(start)
        return replace(self, start=start, scale=self.scale.subsequence(1, steps))

    def delayed(self, first_terms: Sequence[Quantity]) -> "LinearSystem":
        """Return the system for `first_terms` followed by u. Added state j is 1 at n = j, and 0 otherwise."""
        if not first_terms:
            return self
        numerators, denominator = cleared([as_quantity(t, 1, self.ring) for t in first_terms], self.ring)
        scale = self.scale.common(Scale(denominator))
        size, last = self.size, self.size + len(first_terms) - 1
        multiplier = scale.at(len(first_terms)) // self.scale.divisor
        entries = [
            *((row, last, value * multiplier) for row, value in enumerate(self.start)),
            *((state + 1, state, 1) for state in range(size, last)),
        ]
        start = [int(state == size) for state in range(last + 1)]
        early = [value * (scale.at(n) // denominator) for n, value in enumerate(numerators)]
        return replace(self._extended(entries, start, [*self.output, *early]), scale=scale)

    def subsequence(self, step: int, first: int) -> "LinearSystem":
        """Return the system for u(step * n + first), where step >= 1 and first >= 0."""
        if step < 1:
            raise ValueError("a subsequence must advance")
        system = LinearSystem.of(self._power(step), self.shifted(first).start, self.output, self.ring)
        return system.divided(self.scale.subsequence(step, first))

    def spread(self, period: int, phase: int, ratio: int | None = None) -> "LinearSystem":
        """Return the system that has u at n = phase, phase + period, ..., and zeros between.

        One step becomes `period` steps, and its denominator may have no such root. So each new step gets the
        whole denominator, unless the caller knows a smaller `ratio` whose power `period` is a multiple of it.
        """
        if not 0 <= phase < period:
            raise ValueError("the phase must lie within the period")
        scale = Scale(self.scale.divisor, ratio or self.scale.ratio)
        rescaled = self._over(scale.subsequence(period, phase))
        size, waiting = self.size, self.size * (period - 1)
        entries = [
            *((row, column + waiting, value) for row, column, value in rescaled.entries()),
            *((state + size, state, 1) for state in range(waiting)),
        ]
        output = [0] * (size * phase) + self.output + [0] * (waiting - size * phase)
        return LinearSystem.of(entries, rescaled.start + [0] * waiting, output, self.ring).divided(scale)

    def _over(self, scale: Scale) -> "LinearSystem":
        """Write the same sequence over a multiple of its scale."""
        if scale == self.scale:
            return self
        if scale.divisor % self.scale.divisor or scale.ratio % self.scale.ratio:
            raise ValueError("the new scale must be a multiple of the present one")
        at_start, at_each_step = scale.divisor // self.scale.divisor, scale.ratio // self.scale.ratio
        table, start = [c * at_each_step for c in self.table], [c * at_start for c in self.start]
        return replace(self, table=table, start=start, scale=scale)

    def _extended(
        self, entries: Iterable[Entry], start: list[Scalar], output: list[Scalar]
    ) -> "LinearSystem":
        """Add these entries to M, and replace the vectors."""
        rows, columns, weights = (
            array("i", part.tobytes()) for part in (self.rows, self.columns, self.weights)
        )
        table = Table(self.ring, self.table)
        for row, column, value in entries:
            if value:
                rows.append(row)
                columns.append(column)
                weights.append(table.number(value))
        return LinearSystem(rows, columns, weights, table.values, start, output, self.ring, self.scale)

    def _power(self, exponent: int) -> list[Entry]:
        """Return the entries of M^exponent. Without parameters, the power is taken of a dense matrix."""
        if not self.ring.names and exponent > 1:
            matrix = fmpz_mat(self.size, self.size)
            for row, column, value in self.entries():
                matrix[row, column] = value
            return [
                (*divmod(at, self.size), int(value))
                for at, value in enumerate((matrix**exponent).entries())
                if value
            ]
        rows: list[list[tuple[int, Scalar]]] = [[] for _ in range(self.size)]
        for row, column, value in self.entries():
            rows[row].append((column, value))
        entries = list(self.entries())
        for _ in range(exponent - 1):
            sums = gather(((row, far), c * d) for row, column, c in entries for far, d in rows[column])
            entries = [(row, column, value) for (row, column), value in sums.items()]
        return entries
