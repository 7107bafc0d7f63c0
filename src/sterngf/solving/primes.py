"""Primes for the kernels' lanes, and the Chinese remainder theorem."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count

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
