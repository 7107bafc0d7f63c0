"""Primes for the kernels' lanes, and the Chinese remainder theorem."""

from collections.abc import Iterator, Sequence
from itertools import count
from math import prod

from flint import fmpz, fmpz_poly

LANES = 8
PRIME_BITS = 30


def primes(step: int = 2) -> Iterator[int]:
    """The primes 1 modulo the even number `step`, downwards from a little under 2^30.

    The room below 2^30 lets the kernel add four residues in a 32-bit lane.
    """
    top = (2**PRIME_BITS - 2**25) // step * step + 1
    return (p for p in range(top, 2**24, -step) if fmpz(p).is_prime())


def root_of_unity(order: int, p: int) -> int:
    factors = [int(q) for q, _ in fmpz(order).factor()]
    roots = (pow(g, (p - 1) // order, p) for g in count(2))
    return next(root for root in roots if all(pow(root, order // q, p) != 1 for q in factors))


def lift(moduli: Sequence[int], residues: Sequence[Sequence[int]]) -> list[int]:
    """For each position, the integer of least size with these residues; residues[j] is modulo moduli[j]."""

    def total(begin: int, end: int) -> tuple[fmpz_poly, fmpz]:
        if end - begin == 1:
            p = moduli[begin]
            return fmpz_poly(list(residues[begin])) * pow(int(modulus // p % p), -1, p), fmpz(p)
        (a, m), (b, n) = total(begin, (begin + end) // 2), total((begin + end) // 2, end)
        return a * n + b * m, m * n

    modulus = prod(moduli, start=fmpz(1))
    combined, half = total(0, len(moduli))[0], modulus // 2
    return [int((combined[k] + half) % modulus - half) for k in range(len(residues[0]))]
