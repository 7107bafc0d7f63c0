"""What the two kinds of certificate in pieces have in common: their batches, and a check on stored ones."""

from array import array
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from math import isqrt

from .. import _core
from ..errors import LimitError
from ..resources import Resources
from ..runtime.limits import job_count
from ..runtime.reporting import report
from .batches import Batch, Runner, Tick
from .modular import WIDTH
from .packing import PackedIntegers, PackedSystem, pack_integers
from .primes import primes

_COUNTS = (8, 16, 32)  # of stretches, at most
_WORK = 2 * 10**11  # degree * entries * states, for each


def marks(system: PackedSystem, q: PackedIntegers, stride: int, moduli: list[int], tick: Tick) -> list[bytes]:
    """Compute, modulo sixteen primes, W_k after every `stride` steps and after the last, and then all the outputs."""
    return _core.marks(system, q, stride, moduli, tick)


def lanes(blocks: Sequence[bytes]) -> list[Sequence[int]]:
    """Return the residues modulo each prime, from blocks that have sixteen side by side."""
    return [words[lane::WIDTH] for words in (array("i", block) for block in blocks) for lane in range(WIDTH)]


class Dispatch:
    """A dispatch runs the batches of the certificate of q. `stride` is the length of a stretch."""

    def __init__(self, system: PackedSystem, q: Sequence[int], resources: Resources) -> None:
        self.system, self.resources, self.q = system.for_batches(), resources, pack_integers(q)
        useful = min(max(_COUNTS[0], len(q) * system.nonzeros * system.size // _WORK), isqrt(len(q)))
        strides = [-(-len(q) // min(count, useful)) for count in _COUNTS]

        def problem(stride: int) -> list[bytes]:
            return [b"certificate, in steps of %d" % stride, *system.parts(), self.q.words]

        # Four for each worker keep them all busy, and more are only traffic. A run that was begun keeps its own.
        self.stride = strides[sum(count < 4 * job_count(resources) for count in _COUNTS[:-1])]
        if resources.checkpoint is not None:
            from .checkpoint import is_begun

            self.stride = next(
                (s for s in strides if is_begun(resources.checkpoint, problem(s))), self.stride
            )
        self.runner = Runner(resources, problem(self.stride), light=False, certified=False)

    def run(self, batches: list[Batch], stage: str) -> Iterator[tuple[Batch, list[bytes]]]:
        report(self.resources, stage, 0)
        with closing(self.runner.run(batches)) as finished:
            for done, result in enumerate(finished, 1):
                yield result
                report(self.resources, stage, done / len(batches))

    def check_stored(self, outputs: list[int], vanished: bool) -> None:
        """A file's digest shows damage. This shows a file that is whole but wrong, by fresh random primes."""
        if not self.runner.loaded:
            return
        from secrets import randbelow

        report(self.resources, "checking the checkpoint")
        moduli = list(islice(primes(2 + 2 * randbelow(100_000)), WIDTH))
        *_, last, images = self.runner.again(
            Batch("check", marks, (self.system, self.q, len(self.q.words), moduli))
        )
        residues = array("i", [output % p for output in outputs for p in moduli]).tobytes()
        if not images.startswith(residues) or vanished == bool(last.strip(b"\0")):
            raise LimitError("the checkpoint holds a wrong certificate", "empty its folder, and run again")
