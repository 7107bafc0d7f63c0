"""Systems and integers as plain bytes, which the kernels read and any executor can carry."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import compress, count, filterfalse
from math import prod
from typing import NamedTuple

from .. import _core
from ..model.ring import Scalar
from ..model.system import LinearSystem


class PackedIntegers(NamedTuple):
    """Each integer has `width` 16-bit words, lowest first, in two's complement."""

    words: bytes
    width: int


class PackedSystem(NamedTuple):
    """See `System` in native/kernels.hpp."""

    size: int
    nonzeros: int  # with the border: the start vector and the output vector
    border: int  # its entries, which come last
    rows: bytes
    columns: bytes
    entries: bytes
    first_term: bytes
    exponents: bytes
    coefficients: PackedIntegers
    order: bytes = b""  # of the states in memory and in stored stretches, if not their own
    shared: bytes = b""  # the matrix again, with the sums that its rows share

    def parts(self) -> list[bytes]:
        sizes = f"{self.size},{self.coefficients.width}".encode()
        tables = [self.entries, self.first_term, self.exponents, self.coefficients.words]
        return [sizes, self.rows, self.columns, *tables]

    def for_batches(self) -> "PackedSystem":
        """Leave out the entries that the shared sums replace, since every batch takes a copy."""
        if not self.shared:
            return self
        at = 4 * (self.nonzeros - self.border)
        return self._replace(rows=self.rows[at:], columns=self.columns[at:], entries=self.entries[at:])


def pack_integers(values: Iterable[Scalar]) -> PackedIntegers:
    integers = list(map(int, values))
    width = max(map(int.bit_length, integers), default=0) // 16 + 1
    if width == 4:
        return PackedIntegers(array("q", integers).tobytes(), width)
    return PackedIntegers(b"".join([v.to_bytes(2 * width, "little", signed=True) for v in integers]), width)


def unpack_integers(words: bytes, how_many: int) -> list[int]:
    size = len(words) // how_many
    return [int.from_bytes(words[at : at + size], "little", signed=True) for at in range(0, len(words), size)]


def unpack_limbs(numbers: Iterable[tuple[bytes, bytes]]) -> list[int]:
    """The exact kernel gives each number as a difference."""
    return [int.from_bytes(a, "little") - int.from_bytes(b, "little") for a, b in numbers]


class Twist(NamedTuple):
    """A twist has a multiplier for each parameter, modulo the prime p."""

    multipliers: Sequence[int]
    p: int

    def factor(self, powers: Sequence[int]) -> int:
        return prod(pow(a, e, self.p) for a, e in zip(self.multipliers, powers, strict=True)) % self.p


def pack_system(
    system: LinearSystem, strides: Sequence[int] = (), twist: Twist | None = None
) -> PackedSystem:
    """Parameter j becomes z^strides[j]. With a twist it gets its multiplier too, and only that prime will do."""
    size, ring = system.size, system.ring
    border = [(j, size, v) for j, v in enumerate(system.start) if v]
    border += [(size, j, v) for j, v in enumerate(system.output) if v]
    used, renumbered = _core.first_uses(system)  # without what lumping left unused
    values = list(map(system.table.__getitem__, used))
    keys = list(map(ring.key, values)) if ring.names else values
    wanted = {ring.key(v): v for _, _, v in border}
    places = {keys[j]: j for j in compress(count(), map(wanted.__contains__, keys))}
    for key in filterfalse(places.__contains__, wanted):
        places[key] = len(values)
        values.append(wanted[key])
    weights = array("i", renumbered.tobytes())
    weights.extend(places[ring.key(v)] for _, _, v in border)
    first_term, exponents, coefficients = array("i", [0]), array("i"), []
    if not ring.names and not twist:
        coefficients = values
        first_term, exponents = array("i", range(len(coefficients) + 1)), array("i", [0]) * len(coefficients)
    for value in values[len(first_term) - 1 :]:
        for powers, c in ring.terms(value):
            exponent = sum(e * stride for e, stride in zip(powers, strides, strict=True))
            exponents.append(exponent % (twist.p - 1) if twist else exponent)
            coefficients.append(c * twist.factor(powers) % twist.p if twist else c)
        first_term.append(len(exponents))
    return PackedSystem(
        size,
        len(weights),
        len(border),
        system.rows.tobytes() + array("i", [row for row, _, _ in border]).tobytes(),
        system.columns.tobytes() + array("i", [column for _, column, _ in border]).tobytes(),
        weights.tobytes(),
        first_term.tobytes(),
        exponents.tobytes(),
        pack_integers(coefficients),
    )
