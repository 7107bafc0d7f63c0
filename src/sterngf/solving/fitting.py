"""The rational function that a list of terms suggests, and the order that they rule out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from math import isqrt, prod

from flint import fmpq, fmpq_poly, fmpz, nmod_poly

from ..model.numbers import Number, from_flint, to_flint
from ..model.recurrence import shortest_recurrence
from .primes import lift


@dataclass(frozen=True)
class Fitted:
    """`length` is order + transient: twice as many terms determine the function, and the rest are spare."""

    numerator: tuple[Number, ...]
    denominator: tuple[Number, ...]
    length: int


def fit(terms: Sequence[Number]) -> tuple[Fitted | None, int]:
    """Return the function, if at least one term is spare; and a proved lower bound on the length of any recurrence.

    If N terms have linear complexity L modulo p, their squarest Hankel matrix has rank min(L, N + 1 - L)
    modulo p. Its rank over the rationals is no smaller, and is at most the length of any recurrence.
    """
    total, bound, failures = len(terms), 0, 0
    images: dict[int, tuple[list[int], list[list[int]]]] = defaultdict(lambda: ([], []))
    for p, polynomial in _images(terms):
        length = polynomial.degree()
        bound = max(bound, min(length, total + 1 - length))
        if 2 * length >= total:
            failures += 1
            if failures == 2:
                break
            continue
        moduli, residues = images[length]
        moduli.append(p)
        residues.append([int(c) for c in reversed(polynomial.coeffs())])
        if len(moduli).bit_count() == 1 and (fitted := _checked(terms, moduli, residues)) is not None:
            return fitted, bound
    return None, bound


def _images(terms: Sequence[Number]) -> Iterator[tuple[int, nmod_poly]]:
    pairs = [(fmpz(term.numerator), fmpz(term.denominator)) for term in reversed(terms)]
    for p in count(2**62 + 1, 2):
        if fmpz(p).is_prime() and all(bottom % p for _, bottom in pairs):
            residues = [top % p * (bottom == 1 or pow(int(bottom), -1, p)) for top, bottom in pairs]
            yield p, shortest_recurrence(nmod_poly(residues, p), len(terms))


def _checked(terms: Sequence[Number], moduli: list[int], residues: list[list[int]]) -> Fitted | None:
    modulus, common = prod(moduli), 1
    coefficients = []
    for residue in lift(moduli, residues):
        fraction = _reconstruct(residue * common % modulus, modulus)
        coefficients.append(fraction / common)
        common *= int(fraction.q)
        if common * common > modulus:
            return None
    length, denominator = len(coefficients) - 1, fmpq_poly(coefficients)
    numerator = fmpq_poly([to_flint(term) for term in terms]).mul_low(denominator, len(terms))
    if numerator.degree() >= length:
        return None
    common_factor = numerator.gcd(denominator)
    top, bottom = ((part * common_factor[0] // common_factor).coeffs() for part in (numerator, denominator))
    return Fitted(tuple(map(from_flint, top)) or (0,), tuple(map(from_flint, bottom)), length)


def _reconstruct(residue: int, modulus: int) -> fmpq:
    """Return a fraction with this residue and a numerator below the square root of the modulus."""
    limit = isqrt(modulus // 2)
    previous, top, previous_bottom, bottom = modulus, residue, 0, 1
    while top > limit:
        quotient = previous // top
        previous, top = top, previous - quotient * top
        previous_bottom, bottom = bottom, previous_bottom - quotient * bottom
    return fmpq(top, bottom)
