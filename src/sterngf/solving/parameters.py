"""Candidates for the denominator over Z[t_1, ..., t_m]: evaluate modulo primes, interpolate, lift.

The denominator divides det(I - xM), which bounds its degree in each parameter. So its coefficients can be read
off after the substitution t_j = z^stride_j, where z runs over a coset of the roots of unity, one point in each lane.

That substitution can change the system, though: under s = t = z the start value s - t vanishes, and the images are
those of a proper divisor. At the first sign of that, it becomes t_j = a_j z^stride_j, with new random a_j for each
prime. Each point is then random, so it is special only by a chance of about degree / p.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import accumulate
from math import prod
from operator import mul
from random import Random
from typing import TypeAlias

from .. import _core
from ..errors import LimitError
from ..model.ring import Scalar
from ..model.system import LinearSystem
from ..resources import Resources
from ..runtime.limits import require_memory
from ..runtime.reporting import report
from .batches import Batch, Runner
from .images import SPARE_BITS
from .modular import WIDTH, pass_memory, recurrences
from .packing import PackedSystem, Twist, pack_system
from .preparing import ordered
from .primes import PRIME_BITS, lift, primes, root_of_unity

MAX_POINTS = 1 << 21
_UNLUCKY_IN_A_ROW = 40
_SPARE_PRIMES = 40

_Image: TypeAlias = dict[tuple[int, tuple[int, ...]], int]  # by the powers of x and of the parameters


@dataclass(frozen=True)
class _Degrees:
    """For one parameter, these are the highest degree of an entry, and a bound for every minor."""

    entry: int
    minor: int


def _degrees(system: LinearSystem) -> list[_Degrees]:
    each = list(map(system.ring.degrees, system.table))
    result = []
    for j in range(len(system.ring.names)):
        by_row, by_column = [0] * system.size, [0] * system.size
        for row, column, weight in zip(system.rows, system.columns, system.weights, strict=True):
            by_row[row] = max(by_row[row], each[weight][j])
            by_column[column] = max(by_column[column], each[weight][j])
        result.append(_Degrees(max(by_row), min(sum(by_row), sum(by_column))))
    return result


def _grid(degrees: Sequence[_Degrees], order: int) -> list[int]:
    sizes = [1 + min(d.entry * order, d.minor) for d in degrees]
    if prod(sizes) > MAX_POINTS:
        raise LimitError(
            f"the parameters' degrees need more than {MAX_POINTS:,} evaluation points",
            lambda say: f"give some of them values with {say.set}, or use `terms`",
        )
    return sizes


def _strides(sizes: Sequence[int]) -> list[int]:
    return list(accumulate(sizes[:-1], mul, initial=1))


class _Search:
    """Every prime is used once, so a refuted choice is never tried again."""

    def __init__(self, system: LinearSystem, resources: Resources) -> None:
        self.system, self.resources, self.degrees = system, resources, _degrees(system)
        self.used: set[int] = set()
        self.twisted = False
        norm = system.size * max(map(system.ring.norm, [*system.table, *system.start]))
        self.most_bits = system.size * (norm.bit_length() + 1) + 2 * SPARE_BITS  # as det(I - xM) bounds them

    def twist(self, p: int) -> Twist:
        source = Random(p)
        return Twist([source.randrange(1, p) for _ in self.degrees], p)

    def probe(self) -> int:
        """Return the length of the denominator, unless the prime is unlucky."""
        p = next(primes())
        packed = ordered(pack_system(self.system, _strides(_grid(self.degrees, 1)), self.twist(p)))
        lanes = recurrences(
            packed, [p] * WIDTH, range(1, WIDTH + 1), lambda _: report(self.resources, "order")
        )
        return max(1, max(map(len, lanes)) // 4)

    def images(self, length: int, sizes: list[int]) -> Iterator[tuple[int, _Image] | int]:
        """Yield the denominator modulo one prime after another; or a greater length, if one shows."""
        strides, count = _strides(sizes), max(WIDTH, 1 << (prod(sizes) - 1).bit_length())
        runner, unlucky = None, 0
        for done, p in enumerate(p for p in primes(count) if p not in self.used):
            self.used.add(p)
            twist = self.twist(p) if self.twisted else None
            if twist or runner is None:
                try:
                    packed = ordered(pack_system(self.system, strides, twist))
                except OverflowError:  # degrees in the start vector, which only a twist reduces
                    self.twisted = True
                    continue
                work = count * packed.size * packed.nonzeros
                runner = Runner(self.resources, [b"parameters", *packed.parts()], work < 4e7)
                working = runner.width * pass_memory(packed)
                require_memory(self.resources, count * (20 * length + 100) + working, "interpolation")
            base, root = pow(p * 5 // 13, 3, p), root_of_unity(count, p)
            blocks = _evaluate(packed, p, base, root, count, runner, done)
            lengths = {len(block) // 4 for block in blocks}
            if lengths != {length}:
                self.twisted, unlucky = True, unlucky + 1
                if max(lengths) > length:
                    yield max(lengths)
                if unlucky > _UNLUCKY_IN_A_ROW + self.most_bits // 24:
                    break
                continue
            found, image, unlucky = _core.interpolate(b"".join(blocks), length, p, root, base), {}, 0
            for k, e, c in zip(found[::3], found[1::3], found[2::3], strict=True):
                powers = tuple(e // stride % size for stride, size in zip(strides, sizes, strict=True))
                image[k, powers] = c * pow(twist.factor(powers), -1, p) % p if twist else c
            yield p, image

    def candidates(self, length: int) -> Generator[list[Scalar], None, int]:
        """Yield candidates of this length. The result is the length to try next, or 0."""
        moduli: list[int] = []
        images: list[_Image] = []
        began_twisted = self.twisted
        for found in self.images(length, _grid(self.degrees, length - 1)):
            if isinstance(found, int):
                return found
            moduli.append(found[0])
            images.append(found[1])
            places = list(set().union(*images))
            require_memory(self.resources, 250 * len(places) * len(images), "the denominator")
            lifted = lift(moduli, [[image.get(place, 0) for place in places] for image in images])
            bits = prod(moduli).bit_length()
            if max(map(int.bit_length, lifted)) <= bits - SPARE_BITS:
                terms: list[dict[tuple[int, ...], int]] = [{} for _ in range(length)]
                for (k, powers), c in zip(places, lifted, strict=True):
                    terms[k][powers] = c
                yield [self.system.ring.scalar(part) for part in terms]
                self.twisted = True  # the certificate refuted it
            if bits > self.most_bits + (_SPARE_PRIMES * PRIME_BITS if self.twisted else 0):
                self.twisted = True
                return 0 if began_twisted else length
        return 0


def candidates(system: LinearSystem, resources: Resources) -> Iterator[list[Scalar]]:
    search = _Search(system, resources)
    length = search.probe()
    while length:
        length = yield from search.candidates(length)
    raise LimitError(
        "the images modulo primes never agreed", lambda say: f"give some parameters values with {say.set}"
    )


def _evaluate(
    packed: PackedSystem, p: int, base: int, root: int, count: int, runner: Runner, done: int
) -> list[bytes]:
    points = list(accumulate(range(count - 1), lambda z, _: z * root % p, initial=base))
    share = max(WIDTH, count // 16)
    batches = [
        Batch(
            f"points-{p}-{count}-{begin}", recurrences, (packed, [p] * share, points[begin : begin + share])
        )
        for begin in range(0, count, share)
    ]
    results: dict[str, list[bytes]] = {}
    with closing(runner.run(batches)) as finished:
        for batch, blocks in finished:
            results[batch.name] = blocks
            report(runner.resources, f"points modulo prime {done + 1}", len(results) / len(batches))
    return [block for batch in batches for block in results[batch.name]]
