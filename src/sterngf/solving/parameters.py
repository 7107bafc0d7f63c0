"""Candidates for the denominator over Z[t_1, ..., t_m]: evaluate modulo primes, interpolate, lift.

The denominator divides det(I - xM), which bounds its degree in each parameter. So t_j = z^stride_j loses
nothing, and z runs over a coset of the roots of unity, one point in each lane.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import accumulate, islice
from math import prod
from operator import mul

from .. import _core
from ..errors import LimitError
from ..model.ring import Scalar
from ..model.system import LinearSystem
from ..resources import Resources, report, require_memory
from .batches import Batch, Runner
from .modular import SPARE_BITS, WIDTH, pass_memory, recurrences
from .packing import PackedSystem, pack_system
from .primes import lift, primes, root_of_unity

MAX_POINTS = 1 << 21
_UNLUCKY_IN_A_ROW = 40


@dataclass(frozen=True)
class _Degrees:
    """In one parameter: the highest degree of an entry, and a bound for every minor."""

    entry: int
    minor: int


def _degrees(system: LinearSystem) -> list[_Degrees]:
    each = list(map(system.ring.degrees, system.values))
    result = []
    for j in range(len(system.ring.names)):
        by_row, by_column = [0] * system.size, [0] * system.size
        for row, column, degrees in zip(system.rows, system.columns, each, strict=True):
            by_row[row] = max(by_row[row], degrees[j])
            by_column[column] = max(by_column[column], degrees[j])
        result.append(_Degrees(max(by_row), min(sum(by_row), sum(by_column))))
    return result


def _grid(degrees: Sequence[_Degrees], order: int) -> list[int]:
    sizes = [1 + min(d.entry * order, d.minor) for d in degrees]
    if prod(sizes) > MAX_POINTS:
        raise LimitError(
            f"the parameters' degrees need more than {MAX_POINTS:,} evaluation points; give some of them "
            "values, or use `terms`"
        )
    return sizes


def _strides(sizes: Sequence[int]) -> list[int]:
    return list(accumulate(sizes[:-1], mul, initial=1))


def candidates(system: LinearSystem, resources: Resources) -> Iterator[list[Scalar]]:
    degrees = _degrees(system)
    probe = pack_system(system, _strides(_grid(degrees, 1)))
    moduli = list(islice(primes(), WIDTH))
    lanes = recurrences(probe, moduli, [p * 5 // 13 for p in moduli], lambda _: report(resources, "order"))
    length = max(1, max(map(len, lanes)) // 4)
    while length:  # again whenever a higher order shows
        length = yield from _candidates_of_length(system, _grid(degrees, length - 1), length, resources)


def _candidates_of_length(
    system: LinearSystem, sizes: list[int], length: int, resources: Resources
) -> Generator[list[Scalar], None, int]:
    strides = _strides(sizes)
    count = max(WIDTH, 1 << (prod(sizes) - 1).bit_length())
    packed = pack_system(system, strides)
    runner = Runner(resources, [b"parameters", *packed.parts()], count * packed.size * packed.nonzeros < 4e7)
    require_memory(
        resources, count * (20 * length + 100) + runner.width * pass_memory(packed), "interpolation"
    )
    moduli: list[int] = []
    images: list[dict[tuple[int, int], int]] = []
    unlucky = 0
    for p in primes(count):
        base, root = pow(p * 5 // 13, 3, p), root_of_unity(count, p)
        blocks = _evaluate(packed, p, base, root, count, runner, len(moduli))
        lengths = {len(block) // 4 for block in blocks}
        if max(lengths) > length:
            return max(lengths)
        unlucky = 0 if lengths == {length} else unlucky + 1
        if unlucky > _UNLUCKY_IN_A_ROW:
            break
        if unlucky:
            continue
        found = _core.interpolate(b"".join(blocks), length, p, root, base)
        moduli.append(p)
        images.append({(k, e): c for k, e, c in zip(found[::3], found[1::3], found[2::3], strict=True)})
        places = list(set().union(*images))
        require_memory(resources, 250 * len(places) * len(images), "the denominator")
        lifted = lift(moduli, [[image.get(place, 0) for place in places] for image in images])
        if max(map(int.bit_length, lifted)) <= prod(moduli).bit_length() - SPARE_BITS:
            terms: list[dict[tuple[int, ...], int]] = [{} for _ in range(length)]
            for (k, e), c in zip(places, lifted, strict=True):
                terms[k][tuple(e // stride % size for stride, size in zip(strides, sizes, strict=True))] = c
            yield [system.ring.scalar(part) for part in terms]
    raise LimitError("the primes for this many evaluation points ran out; give some parameters values")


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
