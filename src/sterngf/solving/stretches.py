"""The certificate in stretches, which run on an executor and go into a checkpoint.

A stretch takes some of the steps W_k = M W_(k-1) + q_k v exactly, and reports the vector that it began with, the one
that it ended with, and the outputs between. If the first begins with 0 and each begins where the one before ended,
together they are the whole certificate. So that all can run at once, their first vectors are proposed from residues.
Those residues, of W_k at the end of each stretch, are the *marks*. A stretch with a wrong proposal
is run again from the true vector.
"""

from collections.abc import Sequence
from itertools import islice

from .. import _core
from ..runtime.limits import memory_cap, require_memory, thread_count
from ..runtime.reporting import report
from .batches import Batch, Tick
from .dispatch import Dispatch, lanes, marks
from .modular import WIDTH
from .packing import PackedIntegers, PackedSystem, pack_integers, unpack_integers, unpack_limbs
from .primes import PRIME_BITS, lift, primes

_ROOM_BITS = 100  # the W_k are usually about as long as the q_k


def stretch(
    system: PackedSystem, q: PackedIntegers, first: PackedIntegers, jobs: int, memory: int, tick: Tick
) -> list[bytes]:
    """Return the first vector, the last, and the outputs. Equal vectors have equal bytes."""
    outputs, _, last = _core.run_exact(system, q, first, jobs, memory, tick)
    return [first.words, *(pack_integers(unpack_limbs(numbers)).words for numbers in (last, outputs))]


def proposed_stretch(
    system: PackedSystem, q: PackedIntegers, moduli: list[int], before: list[bytes], memory: int, tick: Tick
) -> list[bytes]:
    first = lift(moduli, lanes(before)) if before else [0] * system.size
    return stretch(system, q, pack_integers(first), 1, memory, tick)


class Stretches:
    def __init__(self, dispatch: Dispatch, q: Sequence[int]) -> None:
        self.dispatch, self.runner, self.system = dispatch, dispatch.runner, dispatch.system
        self.resources = resources = dispatch.resources
        self.parts = [q[at : at + dispatch.stride] for at in range(0, len(q), dispatch.stride)]
        self.memory = memory_cap(resources)
        held = len(self.parts) if resources.executor else 1
        require_memory(
            resources, 8 * held * self.system.size * (dispatch.q.width + 20), "the certificate's stretches"
        )

    def run(self) -> tuple[list[int], bool]:
        """Return output . W_k for k < d, and whether W_d is zero."""
        found = self._all_at_once() if self.resources.executor else {}
        vector, outputs = pack_integers([0] * self.system.size).words, []
        for number, part in enumerate(self.parts):
            blocks = found.pop(number, None) or self.runner.load(f"stretch-{number}")
            if blocks is None or blocks[0] != vector:
                blocks = self._from(vector, number)
            vector = blocks[1]
            outputs += unpack_integers(blocks[2], len(part))
        vanished = not vector.strip(b"\0")
        self.dispatch.check_stored(outputs[1:], vanished)
        return outputs[1:], vanished

    def _batches(self, batches: list[Batch], stage: str) -> dict[str, list[bytes]]:
        return {batch.name: blocks for batch, blocks in self.dispatch.run(batches, stage)}

    def _all_at_once(self) -> dict[int, list[bytes]]:
        names = [f"stretch-{number}" for number in range(len(self.parts))]
        stored = {number: blocks for number, name in enumerate(names) if (blocks := self.runner.load(name))}
        if len(stored) == len(names):
            return stored
        q, stride = self.dispatch.q, self.dispatch.stride
        count = -(-(16 * q.width + _ROOM_BITS) // (WIDTH * PRIME_BITS))
        moduli = list(islice(primes(), WIDTH * count))
        passes = [
            Batch(f"marks-{j}", marks, (self.system, q, stride, moduli[WIDTH * j : WIDTH * (j + 1)]))
            for j in range(count)
        ]
        residues = self._batches(passes, "start vectors")
        batches = []
        for number, part in enumerate(self.parts):
            if number in stored:
                continue
            before = [residues[batch.name][number - 1] for batch in passes if number]
            arguments = (self.system, pack_integers(part), moduli, before, self.memory)
            batches.append(Batch(names[number], proposed_stretch, arguments))
        results = self._batches(batches, "certificate")
        return stored | {names.index(name): blocks for name, blocks in results.items()}

    def _from(self, vector: bytes, number: int) -> list[bytes]:
        report(self.resources, "certificate", number / len(self.parts))
        first = PackedIntegers(vector, len(vector) // (2 * self.system.size))
        jobs = 1 if self.resources.executor else thread_count(self.resources)
        arguments = (self.system, pack_integers(self.parts[number]), first, jobs, self.memory)
        return self.runner.again(Batch(f"stretch-{number}", stretch, arguments))
