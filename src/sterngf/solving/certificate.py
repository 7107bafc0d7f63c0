"""The exact certificate.

Let W_k = M W_(k-1) + q_k v for k = 0, ..., d, from W_(-1) = 0. If W_d = 0 then (I - xM) W(x) = q(x) v holds
identically, so the generating function output . (I - xM)^(-1) v equals output . W(x) / q(x). How q was found
does not matter: this computation alone is the proof.
"""

from collections.abc import Sequence

from .. import _core
from ..model.ring import Scalar
from ..model.system import LinearSystem
from ..resources import Resources, cores, job_count, memory_cap, memory_error, report
from .packing import PackedSystem, pack_integers, pack_system


def certify(
    system: LinearSystem, q: Sequence[Scalar], resources: Resources, packed: PackedSystem | None = None
) -> list[Scalar] | None:
    """The numerator over q, or None if q does not annihilate the start vector."""
    outputs, vanished = _run(system, q, resources, "certificate", packed)
    return outputs if vanished and q[0] == 1 else None


def iterate(system: LinearSystem, count: int, resources: Resources) -> list[Scalar]:
    """The first terms, exactly: with q = 1 the W_k are the powers of M on v."""
    return _run(system, [1] + [0] * count, resources, "iterating", None)[0]


def _run(
    system: LinearSystem, q: Sequence[Scalar], resources: Resources, stage: str, packed: PackedSystem | None
) -> tuple[list[Scalar], bool]:
    """output . W_k for k < d, and whether W_d is zero."""
    if system.ring.names:
        outputs, vector = [], [0] * system.size
        for k, c in enumerate(q):
            report(resources, stage, k / len(q))
            outputs.append(sum(weight * w for weight, w in zip(system.output, vector, strict=True) if weight))
            vector = [w + c * v if v else w for w, v in zip(system.apply(vector), system.start, strict=True)]
        return outputs[1:], not any(vector)
    try:
        parts, vanished = _core.run_exact(
            packed or pack_system(system),
            pack_integers(q),
            min(job_count(resources), cores()),
            memory_cap(resources),
            lambda k: report(resources, stage, k / len(q)),
        )
    except _core.Exceeded:
        raise memory_error(resources, "the exact vectors") from None
    return [int.from_bytes(a, "little") - int.from_bytes(b, "little") for a, b in parts[1:]], vanished
