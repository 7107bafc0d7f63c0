"""Candidates for the denominator of an integer system, from batches of primes."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from math import ceil, isqrt

from .. import _core
from ..resources import Resources
from ..runtime.limits import memory_cap, require_memory
from ..runtime.reporting import report
from .batches import Batch, Runner, Tick
from .images import Images
from .packing import PackedSystem
from .primes import PRIME_BITS, primes

WIDTH = 16  # lanes in one pass of the kernel


def projections(system: PackedSystem) -> int:
    """Choose the number of projections.

    More of them save iterations and lengthen Berlekamp-Massey; this balances the two.
    """
    return max(1, min(8, isqrt(system.nonzeros // (4 * system.size + 1))))


def recurrences(
    system: PackedSystem, moduli: Sequence[int], points: Sequence[int], tick: Tick
) -> list[bytes]:
    """Return for each lane the recurrence q_0 = 1, q_1, ... as 32-bit words, or nothing where the lane was unlucky."""
    return _core.recurrences(system, moduli, points, projections(system), moduli[0] + points[0], tick)


def pass_memory(system: PackedSystem) -> int:
    return (600 + 300 * projections(system)) * system.size + 60 * system.nonzeros


def candidates(system: PackedSystem, most_bits: int, resources: Resources) -> Iterator[list[int]]:
    """Yield candidates. They end only by a fault: no coefficient of the true denominator has more than `most_bits`
    bits."""
    runner = Runner(resources, [b"recurrences", *system.parts()], system.size * system.nonzeros < 2_000_000)
    working = runner.width * pass_memory(system)
    require_memory(resources, working, "solving")
    images, supply, carried = Images(), primes(), system.for_batches()
    groups: list[list[int]] = []
    finished: set[str] = set()
    shown = 0.0
    needed = 100.0  # batches, as far as can be told

    def batches() -> Iterator[Batch]:
        for number in range((2 * most_bits + 2**16) // (WIDTH * PRIME_BITS)):
            if number == len(groups):
                groups.append(list(islice(supply, WIDTH)))
            if f"primes-{number}" not in finished:
                yield Batch(f"primes-{number}", recurrences, (carried, groups[number], [0] * WIDTH))

    def tick(steps: int) -> None:
        share = min(1, steps / (images.length or system.size) / (1 + 1 / projections(system)))
        if not finished:
            report(resources, "first primes", min(0.99, share))
        else:
            advance(share)

    def advance(share: float) -> None:
        """The batches that run together are this far on. The bar never goes back."""
        nonlocal shown
        done, whole = len(finished) / runner.width, len(finished) // runner.width
        rounds = max(whole + 1, ceil(needed / runner.width))
        shown = max(shown, min(0.99, max(done, whole + share) / rounds))
        report(resources, "primes", shown)

    def next_candidate() -> list[int] | None:
        nonlocal needed
        with closing(
            runner.run(batches(), tick)
        ) as results:  # the workers stop before the certificate starts
            for batch, blocks in results:
                finished.add(batch.name)
                images.add(batch.arguments[1], blocks)
                require_memory(
                    resources, working + 64 * images.length * len(images.moduli), "the denominator"
                )
                if (q := images.candidate()) is not None:
                    report(resources, "primes", 1)
                    return q
                bits = images.expected_bits()
                fraction = images.modulus.bit_length() / bits if bits else images.rough_fraction()
                needed = len(finished) / min(0.99, fraction or 0.01)
                if bits and 4 * working < memory_cap(resources):
                    runner.expect(ceil(needed) - len(finished))
                advance(0)
        return None

    return iter(next_candidate, None)
