"""The exact certificate.

Let W_k = M W_(k-1) + q_k v for k = 0, ..., d, from W_(-1) = 0. If W_d = 0 then (I - xM) W(x) = q(x) v holds
identically, so the generating function output . (I - xM)^(-1) v equals output . W(x) / q(x). How q was found
does not matter: this computation alone is the proof.
"""

from collections.abc import Sequence
from math import prod
from operator import add
from typing import NamedTuple

from flint import fmpz, fmpz_mpoly

from .. import _core
from ..model.ring import Scalar
from ..model.system import LinearSystem
from ..resources import Resources
from ..runtime.limits import job_count, memory_cap, memory_error, require_memory, thread_count
from ..runtime.reporting import report
from .packing import PackedSystem, pack_integers, pack_system, unpack_limbs
from .preparing import prepared

_SCHOOLBOOK_BITS = 4096  # for longer entries, FLINT's fast multiplication beats the kernel
_LONG_BITS = 100  # entries must be longer for residues to beat the kernel
_WORTH_BOUNDING = 10**6  # degree * entries
_LONG_RUN = 800  # steps, whose numbers grow to several thousand bits
_WORTH_SPREADING = 10**11  # degree * entries * states: a certificate of about a tenth of a second


def certify(
    system: LinearSystem, q: Sequence[Scalar], resources: Resources, packed: PackedSystem | None = None
) -> list[Scalar] | None:
    """Return the numerator over q, or None if q does not annihilate the start vector."""
    outputs, vanished = _run(system, q, resources, "certificate", packed)
    return outputs if vanished and q[0] == 1 else None


def iterate(system: LinearSystem, count: int, resources: Resources) -> list[Scalar]:
    """Return the first terms, exactly: with q = 1 the W_k are the powers of M on v."""
    return _run(system, [1] + [0] * count, resources, "iterating", None)[0]


def _run(
    system: LinearSystem, q: Sequence[Scalar], resources: Resources, stage: str, packed: PackedSystem | None
) -> tuple[list[Scalar], bool]:
    """Return output . W_k for k < d, and whether W_d is zero."""
    if packed is None and not system.ring.names:
        packed = pack_system(system)
        packed = prepared(packed, resources) if len(q) > _LONG_RUN else packed
    if packed is None or 16 * packed.coefficients.width > _SCHOOLBOOK_BITS:
        return _run_in_flint(system, q, resources, stage)
    try:
        if stage == "certificate" and (found := _run_in_pieces(system, packed, q, resources)):
            return found
        parts, vanished, _ = _core.run_exact(
            packed,
            pack_integers(q),
            None,
            thread_count(resources),
            memory_cap(resources),
            lambda k: report(resources, stage, k / len(q)),
        )
    except _core.Exceeded:
        raise memory_error(resources, "the exact vectors") from None
    return unpack_limbs(parts[1:]), vanished


def _run_in_pieces(
    system: LinearSystem, packed: PackedSystem, q: Sequence[int], resources: Resources
) -> tuple[list[int], bool] | None:
    """Run from residues if the entries are long, or in stretches if the work can be spread or saved.

    Otherwise return None.
    """
    work = len(q) * packed.nonzeros
    spread = resources.executor is not None or resources.checkpoint is not None
    stretched = spread and work * packed.size > _WORTH_SPREADING
    long = packed.coefficients.width * 16 > _LONG_BITS and work > _WORTH_BOUNDING
    if not stretched and not long:
        return None
    from .bounded import Precision, is_quicker, run_bounded
    from .dispatch import Dispatch
    from .stretches import Stretches

    precision = Precision.of(system, q)
    held = (job_count(resources) + 2) * len(q) * packed.size * (64 + 16 * precision.words)
    bounded = long and held < memory_cap(resources) and is_quicker(system, precision)
    if not stretched and not bounded:
        return None
    dispatch = Dispatch(packed, q, resources)
    begun = stretched and dispatch.runner.load("stretch-0")
    if bounded and not begun and (found := run_bounded(dispatch, len(q), precision)):
        return found
    return Stretches(dispatch, q).run() if stretched else None


class _Extent(NamedTuple):
    """An extent is the most terms, the highest degrees and the longest coefficient among some polynomials."""

    terms: int
    degrees: tuple[int, ...]
    bits: int

    @property
    def size(self) -> int:
        """Return the size in bytes. FLINT keeps a coefficient of up to 62 bits in place."""
        return self.terms * (16 + 2 * len(self.degrees) + (self.bits > 62) * (32 + self.bits // 8))

    def times(self, other: "_Extent") -> "_Extent":
        degrees = tuple(map(add, self.degrees, other.degrees))
        terms = min(self.terms * other.terms, prod(degree + 1 for degree in degrees))
        return _Extent(terms, degrees, self.bits + other.bits)


class _Sizes:
    """This estimates the memory of a step before it is taken, from the largest of the entries that go into it."""

    def __init__(self, system: LinearSystem) -> None:
        self.system = system
        self.matrix, self.start = self.extent(system.table), self.extent(system.start)

    def extent(self, scalars: Sequence[Scalar]) -> _Extent:
        ring = self.system.ring
        if not ring.names:
            return _Extent(1, (), max((scalar.bit_length() for scalar in scalars), default=0))
        longest = max((s for s in scalars if isinstance(s, fmpz_mpoly)), key=len, default=ring.scalar({}))
        sample = (longest.coefficient(j) for j in range(0, len(longest), 1 + len(longest) // 8))
        return _Extent(len(longest) or 1, ring.degrees(longest), max(map(fmpz.bit_length, sample), default=0))

    def next_bytes(self, vector: Sequence[Scalar], c: Scalar) -> int:
        parts = self.extent(vector).times(self.matrix), self.extent([c]).times(self.start)
        each = max(part.size for part in parts)
        return 3 * self.system.size * (100 + each)  # the vector, its image, and the next one


def _run_in_flint(
    system: LinearSystem, q: Sequence[Scalar], resources: Resources, stage: str
) -> tuple[list[Scalar], bool]:
    outputs: list[Scalar] = []
    vector: list[Scalar] = [0] * system.size
    sizes = _Sizes(system)
    for k, c in enumerate(q):
        report(resources, stage, k / len(q))
        require_memory(resources, sizes.next_bytes(vector, c), "the exact vectors")
        outputs.append(sum(weight * w for weight, w in zip(system.output, vector, strict=True) if weight))
        factor = fmpz(c) if isinstance(c, int) else c
        vector = [w + factor * v if v else w for w, v in zip(system.apply(vector), system.start, strict=True)]
    return outputs[1:], not any(vector)
