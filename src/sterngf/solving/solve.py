"""A system's generating function, in lowest terms and certified."""

from ..errors import LimitError
from ..model.quotient import Quotient
from ..model.system import LinearSystem
from ..resources import Resources
from ..runtime.reporting import report
from . import modular
from .certificate import certify
from .packing import pack_system
from .preparing import prepared


def solve(system: LinearSystem, resources: Resources) -> Quotient:
    if not system.size:
        return Quotient([], [1], system.ring, system.scale)
    if system.ring.names:
        from . import parameters

        packed, candidates = None, parameters.candidates(system, resources)
    else:
        packed = prepared(pack_system(system), resources)
        root_bits = 16 * packed.coefficients.width + system.size.bit_length()  # no eigenvalue is larger
        candidates = modular.candidates(packed, system.size * (root_bits + 1), resources)
    refuted = None
    for q in candidates:
        numerator = None if q == refuted else certify(system, q, resources, packed)
        if numerator is not None:
            report(resources, "lowest terms")
            return Quotient(list(numerator), list(q), system.ring, system.scale).reduced()
        refuted = q
    raise LimitError(
        "the images modulo primes never agreed", lambda say: f"if you use {say.checkpoint}, empty its folder"
    )
