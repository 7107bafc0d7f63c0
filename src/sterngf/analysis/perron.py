"""The growth rate of a trimmed system without negative numbers, without solving it.

It is the spectral radius of the matrix, which is the largest of those of its strongly connected components. For any
positive vector v, a component's radius lies between the least and the greatest of its (Mv)_i / v_i (Collatz and
Wielandt). For Stern's squares, M = [[3, 4], [1, 2]] and v = (5, 2) give 23/5 and 9/2, and the rate is 4.56...
Floats find a good v. The ratios are then taken in integers, and rounded outwards.
"""

from collections.abc import Iterator
from math import frexp, ldexp

from flint import fmpq

from .. import _core
from ..model.system import LinearSystem
from ..resources import Resources
from ..runtime.limits import require_memory, thread_count
from ..runtime.reporting import report

_MOST_STEPS = 5000  # in floats


def is_nonnegative(system: LinearSystem) -> bool:
    return not system.ring.names and all(
        min(part, default=0) >= 0 for part in (system.table, system.start, system.output)
    )


def enclosures(system: LinearSystem, bits: int, resources: Resources) -> Iterator[tuple[fmpq, fmpq]]:
    """Yield lower and upper bounds, which close in on the rate until they are about 2^-bits apart, or too slow to."""
    matrix = _Matrix(system, resources)
    vector, steps = matrix.guess(bits)
    live: dict[int, list[int]] = {}  # the states of the components that are not known to grow more slowly
    for state, part in enumerate(matrix.components):
        live.setdefault(part, []).append(state)
    for step in range(1, 20 + min(steps, 500) * bits // 16):
        image = matrix.times(vector)
        least: dict[int, int] = {}
        greatest: dict[int, int] = {}
        for part, states in live.items():
            if len(states) > 1 or image[states[0]]:  # otherwise it is a single state, on no cycle
                ratios = [divmod(image[i] << bits, vector[i]) for i in states]
                top, rest = max(ratios)
                least[part], greatest[part] = min(ratios)[0], top + (rest > 0)
        low, high = max(least.values(), default=0), max(greatest.values(), default=0)
        yield fmpq(low, 1 << bits), fmpq(high, 1 << bits)
        report(resources, f"exact step {step}", max(0, 1 - (high - low).bit_length() / high.bit_length()))
        live = {part: live[part] for part, bound in greatest.items() if bound >= low}
        following = {  # damped
            i: (5 * image[i] << bits) + (low + 1) * vector[i] for states in live.values() for i in states
        }
        spare = max(0, min(following.values(), default=0).bit_length() - bits)
        vector = [following[i] >> spare if i in following else 1 for i in range(system.size)]


class _Matrix:
    """This matrix has only the entries within the components."""

    def __init__(self, system: LinearSystem, resources: Resources) -> None:
        self.system, self.resources = system, resources
        self.native = _core.Perron(system, thread_count(resources))
        self.components = self.native.components()
        self.table = list(map(int, system.table))
        self.entry_bits = max(self.table, default=0).bit_length()

    def guess(self, bits: int) -> tuple[list[int], int]:
        """Return a positive vector whose entries have at least this many bits, and the steps that found it."""
        scale = 1 << max(0, self.entry_bits - 900)
        floats, steps = self.native.guess(
            [entry / scale for entry in self.table],
            _MOST_STEPS,
            lambda step: report(self.resources, f"growth, step {step}"),
        )
        shift = bits + 53 - frexp(min(floats, default=1))[1]
        within = min(shift, 1000)  # a float's range
        return [int(ldexp(value, within)) << shift - within for value in floats], steps

    def times(self, vector: list[int]) -> list[int]:
        bits = max(vector, default=0).bit_length() + self.entry_bits + len(vector).bit_length()
        width = bits // 64 + 1
        require_memory(self.resources, len(vector) * (400 + 64 * width), "the vectors")
        if self.entry_bits > 64:
            image = [0] * len(vector)
            for row, column, entry in self.system.entries():
                if self.components[row] == self.components[column]:
                    image[row] += int(entry) * vector[column]
            return image
        size = 8 * width
        words = self.native.times(self.table, b"".join([v.to_bytes(size, "little") for v in vector]), width)
        return [int.from_bytes(words[at : at + size], "little") for at in range(0, len(words), size)]
