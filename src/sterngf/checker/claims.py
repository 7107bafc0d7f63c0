"""The sequence that a saved function or system claims, modulo a number."""

from collections.abc import Iterator, Sequence
from itertools import count, islice
from operator import mul

from flint import fmpz_poly


def series(numerator: Sequence[int], denominator: Sequence[int], modulus: int) -> Iterator[int]:
    """Yield the coefficients of numerator / denominator, which starts with 1."""
    terms: list[int] = []
    for n in count():
        given = numerator[n] if n < len(numerator) else 0
        terms.append((given - sum(map(mul, denominator[1:], reversed(terms)))) % modulus)
        yield terms[n]


def far_term(numerator: Sequence[int], denominator: Sequence[int], n: int, modulus: int) -> int:
    """Return coefficient n. With the shift z, it is z^n modulo the recurrence, applied to the first terms."""
    order = max(len(numerator), len(denominator))
    recurrence = fmpz_poly([*denominator, *[0] * (order + 1 - len(denominator))][::-1])
    inverse = fmpz_poly(list(islice(series([1], denominator, modulus), order))[::-1])  # z^(2 order - 1) // it

    def residues(polynomial: fmpz_poly) -> fmpz_poly:
        return fmpz_poly([c % modulus for c in polynomial.coeffs()])

    power = fmpz_poly([1])
    for bit in bin(n)[2:]:
        square = residues(power * power).left_shift(int(bit))
        quotient = residues((square.right_shift(order) * inverse).right_shift(order - 1))
        power = residues(square - quotient * recurrence)
    return int(sum(map(mul, power.coeffs(), series(numerator, denominator, modulus)))) % modulus


def powers(
    entries: Sequence[tuple[int, int, int]], start: Sequence[int], output: Sequence[int], modulus: int
) -> Iterator[int]:
    """Yield output . M^n . start for n = 0, 1, ..."""
    vector = start
    while True:
        yield sum(map(mul, output, vector)) % modulus
        image = [0] * len(start)
        for row, column, value in entries:
            image[row] += value * vector[column]
        vector = [value % modulus for value in image]
