"""A power of one polynomial, modulo a number. The entries stay short, so this reaches far higher powers.

>>> power_modulo(Factor({(-1,): 1, (1,): 1}), 4, 4)
{(-4,): 1, (0,): 2, (4,): 1}
"""

from collections.abc import Iterable
from math import gcd, prod

from ..model.product import Factor, Regular
from ..model.sparse import gather, plus
from ..model.tree import Place
from ..model.univariate import polynomial

Residues = dict[Place, int]  # a polynomial, without its zeros


def residues_of(factor: Factor, modulus: int) -> Residues:
    """The modulus must be coprime to the factor's denominator."""
    unit = pow(factor.scale, -1, modulus)
    return _reduced(((place, int(c) * unit) for place, c in factor.terms.items()), modulus)


def _reduced(terms: Iterable[tuple[Place, int]], modulus: int) -> Residues:
    return {place: residue for place, c in gather(terms).items() if (residue := c % modulus)}


def times_modulo(one: Residues, other: Residues, modulus: int) -> Residues:
    return _reduced(((plus(e, f), c * d) for e, c in one.items() for f, d in other.items()), modulus)


def volume_of_power(factor: Factor, exponent: int) -> int:
    return prod(exponent * steps + 1 for _, _, steps in _grid(factor))


def _grid(factor: Factor) -> list[tuple[int, int, int]]:
    """Find on each axis the lowest exponent, the longest step that reaches all others from it, and the steps taken."""
    grid = []
    for exponents in zip(*factor.terms, strict=True):
        low = min(exponents)
        step = gcd(*(e - low for e in exponents)) or 1
        grid.append((low, step, (max(exponents) - low) // step))
    return grid


def row_modulo(product: Regular, n: int, modulus: int) -> Residues:
    row, prefactor = power_modulo(product.factor(0)[0], n, modulus), residues_of(product.prefactor, modulus)
    return row if prefactor == {(0,) * product.dimension: 1} else times_modulo(row, prefactor, modulus)


def power_modulo(factor: Factor, exponent: int, modulus: int) -> Residues:
    """The factor has a term. The variables are packed into one, as the digits of a number."""
    lows, steps, counts = zip(*_grid(factor), strict=True)
    if not exponent or modulus == 1:
        return _reduced([((0,) * len(lows), 1)], modulus)
    sizes = [exponent * count + 1 for count in counts]
    axes = [(lows[j], steps[j], sizes[j], prod(sizes[j + 1 :])) for j in range(len(sizes))]
    base = polynomial([], modulus)
    for place, c in residues_of(factor, modulus).items():
        base[
            sum((k - low) // step * stride for k, (low, step, _, stride) in zip(place, axes, strict=True))
        ] = c
    power = base
    for bit in bin(exponent)[3:]:
        power = power * power * base if bit == "1" else power * power
    entries = ((at, c) for at, c in enumerate(map(int, power.coeffs())) if c)
    if len(axes) == 1:
        first, step = lows[0] * exponent, steps[0]
        return {(first + at * step,): c for at, c in entries}
    return {
        tuple([low * exponent + at // stride % size * step for low, step, size, stride in axes]): c
        for at, c in entries
    }
