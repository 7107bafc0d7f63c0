"""Primes for the kernels' lanes, and the Chinese remainder theorem."""

from array import array
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count
from math import prod

from flint import fmpz, fmpz_poly

from .. import _core

LANES = 8
PRIME_BITS = 30
_MOST_DIRECT = 1000  # primes


def primes(step: int = 2) -> Iterator[int]:
    """Yield the primes 1 modulo the even number `step`, downwards from a little under 2^30.

    The room below 2^30 lets the kernel add four residues in a 32-bit lane.
    """
    top = (2**PRIME_BITS - 2**25) // step * step + 1
    return (p for p in range(top, 2**24, -step) if fmpz(p).is_prime())


def root_of_unity(order: int, p: int) -> int:
    factors = [int(q) for q, _ in fmpz(order).factor()]
    roots = (pow(g, (p - 1) // order, p) for g in count(2))
    return next(root for root in roots if all(pow(root, order // q, p) != 1 for q in factors))


def lift(moduli: Sequence[int], residues: Sequence[Sequence[int]]) -> list[int]:
    """Return, for each position, the integer of least size with these residues; 0 <= residues[j][k] < moduli[j]."""
    direct = len(moduli) <= _MOST_DIRECT and len(residues[0]) > 20 and max(moduli) < 2**31
    return (_lift_directly if direct else _lift_by_halves)(moduli, residues)


def _lift_directly(moduli: Sequence[int], residues: Sequence[Sequence[int]]) -> list[int]:
    """This is quadratic in the number of primes, but native."""
    modulus = prod(moduli)
    size, half = 8 * (modulus.bit_length() // 64 + 2), modulus // 2
    weights = b"".join([(modulus // p * pow(modulus // p, -1, p)).to_bytes(size, "little") for p in moduli])
    sums = _core.weighted_sums([array("i", row) for row in residues], weights)
    return [
        (int.from_bytes(sums[at : at + size], "little") + half) % modulus - half
        for at in range(0, len(sums), size)
    ]


def _lift_by_halves(moduli: Sequence[int], residues: Sequence[Sequence[int]]) -> list[int]:
    @cache
    def product(begin: int, end: int) -> fmpz:
        middle = (begin + end) // 2
        return fmpz(moduli[begin]) if middle == begin else product(begin, middle) * product(middle, end)

    def total(begin: int, end: int, others: fmpz) -> fmpz_poly:
        """`others` is the product of the moduli outside this range, modulo those inside."""
        middle = (begin + end) // 2
        if middle == begin:
            return fmpz_poly(list(residues[begin])) * pow(int(others), -1, moduli[begin])
        m, n = product(begin, middle), product(middle, end)
        return total(begin, middle, others * n % m) * n + total(middle, end, others * m % n) * m

    modulus = product(0, len(moduli))
    combined, half = total(0, len(moduli), fmpz(1)), modulus // 2
    return [int((combined[k] + half) % modulus - half) for k in range(len(residues[0]))]
