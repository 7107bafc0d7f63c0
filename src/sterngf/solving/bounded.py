"""The certificate from residues and a bound, for a matrix with long entries.

Modulo a prime, a long entry costs no more than a short one. So W_k = M W_(k-1) + q_k v is computed modulo primes p_j
with the product P. Let V_k be the vector of least size with the residues of W_k. Suppose that no entry of any V_k
reaches P / 2^g, where 2^g is over four times the total size of each row of M, and that no q_k v reaches P / 4. Then
V_k - M V_(k-1) - q_k v is a multiple of P that is smaller than P. It is zero, and so V_k = W_k for every k.

The entries are never lifted. If one has the residues r_j, its quotient by P is the sum of r_j c_j / p_j modulo 1, where
c_j is the inverse of P / p_j modulo p_j. Those fractions are cut to g + 64 binary places or more, which shifts a sum by
less than 2^-g / 4. A sum that is then within 2^-g / 2 of a whole number proves the bound.
"""

from collections.abc import Sequence
from itertools import islice, pairwise
from math import prod
from typing import NamedTuple

from .. import _core
from ..model.system import LinearSystem
from .batches import Batch, Tick
from .dispatch import Dispatch, lanes
from .modular import WIDTH
from .packing import PackedIntegers, PackedSystem
from .primes import lift, primes

_PIECES = 12


class Precision(NamedTuple):
    guard: int  # g
    words: int  # of 64 bits, in a fraction
    least_bits: int  # of P, for the condition on q_k v

    @staticmethod
    def of(system: LinearSystem, q: Sequence[int]) -> "Precision":
        def longest(values: Sequence[int]) -> int:
            return max(max(values, default=0), -min(values, default=0)).bit_length()

        guard = longest([*system.table, *system.output]) + system.size.bit_length() + 2
        return Precision(guard, guard // 64 + 2, longest(q) + longest(system.start) + 3)

    @property
    def passes(self) -> int:
        """Count the passes of sixteen primes.

        An entry of W_k is seldom longer than q_k v and an entry of M together.
        """
        return (self.least_bits + 2 * self.guard) // (29 * WIDTH) + 1


def is_quicker(system: LinearSystem, precision: Precision) -> bool:
    """Tell whether this is clearly quicker than the exact kernel.

    The costs are in its time for one bit of one entry.
    """
    lengths = [value.bit_length() for value in system.table]
    return (
        sum(map(lengths.__getitem__, system.weights))
        > 75 * system.nonzeros + 500 * system.size * precision.words
    )


def fraction_sums(
    system: PackedSystem, q: PackedIntegers, moduli: list[int], fractions: bytes, tick: Tick
) -> list[bytes]:
    """Return these primes' part of every sum; the residues of the last W; and those of the outputs."""
    return _core.fraction_sums(system, q, moduli, fractions, tick)


def run_bounded(dispatch: Dispatch, steps: int, precision: Precision) -> tuple[list[int], bool] | None:
    """Return output . W_k for k < d, and whether W_d is zero; or None if the bound does not hold."""
    moduli = list(islice(primes(), WIDTH * precision.passes))
    product, size = prod(moduli), 8 * precision.words
    if product.bit_length() < precision.least_bits:
        return None
    count, batches = min(_PIECES, precision.passes), []
    ends = [WIDTH * (precision.passes * number // count) for number in range(count + 1)]
    for begin, end in pairwise(ends):
        cut = ((pow(product // p, -1, p) << 8 * size) // p for p in moduli[begin:end])
        fractions = b"".join(fraction.to_bytes(size, "little") for fraction in cut)
        name = f"fractions-{size}-{begin}-{end}-of-{len(moduli)}"
        batches.append(
            Batch(name, fraction_sums, (dispatch.system, dispatch.q, moduli[begin:end], fractions))
        )

    def in_every_sum(value: int) -> int:
        return int.from_bytes(value.to_bytes(size, "little") * (steps * dispatch.system.size), "little")

    # All the sums are added as one integer. What one carries into the next is far below the rounding.
    free, one_pass = 8 * size - precision.guard, 4 * WIDTH * steps
    total, vanished, used, residues = in_every_sum(1 << free - 1), True, [], []
    for batch, (sums, last, images) in dispatch.run(batches, "certificate"):
        total += int.from_bytes(sums, "little")
        vanished &= not last.strip(b"\0")
        used += batch.arguments[2]
        residues += lanes([images[at : at + one_pass] for at in range(0, len(images), one_pass)])
    if vanished and total & in_every_sum((1 << 8 * size) - (1 << free)):
        return None
    outputs = lift(used, residues)[:-1] if vanished else []
    dispatch.check_stored(outputs, vanished)
    return outputs, vanished
