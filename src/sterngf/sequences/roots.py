"""The complex roots of an integer polynomial, as disjoint balls."""

from typing import cast

from flint import acb, fmpz_poly


def roots_by_size(polynomial: fmpz_poly) -> list[tuple[acb, int]]:
    """Return the pairs (root, multiplicity), about largest first, at the current precision.

    A real root's ball is exactly real.
    """
    roots = cast("list[tuple[acb, int]]", polynomial.complex_roots())
    return sorted(roots, key=lambda pair: (-abs(pair[0]).mid(), -pair[0].imag.mid()))
