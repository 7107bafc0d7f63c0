"""The lattice that the differences of the exponents span together with their shifts.

An offset is a sequence in this lattice, written as a vector of integers. The offset b(n + 1) between two
copies of row n + 1 is the offset (shift b)(n) + e_j(n) - e_k(n) between copies of row n.

For Stern's exponents 0, 2^i and 2 * 2^i the lattice is the multiples of 2^n. The shift doubles, and the exponents
are the *digits* 0, 1 and 2.

>>> from sterngf.model.examples import STERN
>>> lattice = lattice_of(STERN.differences)
>>> lattice.shift, lattice.digits
(((2,),), ((0,), (1,), (2,)))
"""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple, TypeAlias

from flint import fmpq_mat, fmpz, fmpz_mat, fmpz_poly

from ..model.sequence import CFinite, common_polynomial, companion

Vector: TypeAlias = tuple[int, ...]


class Lattice(NamedTuple):
    polynomial: fmpz_poly
    basis: tuple[Vector, ...]  # the first values of each basis sequence
    shift: tuple[Vector, ...]
    digits: tuple[Vector, ...]  # the differences' coordinates
    differences: tuple[CFinite, ...]

    @property
    def rank(self) -> int:
        return len(self.basis)

    @property
    def recurrence(self) -> Vector:
        return tuple(-int(c) for c in self.polynomial.coeffs()[:-1])

    def solution(self, initial: Sequence[int]) -> CFinite:
        return CFinite(self.recurrence, tuple(initial))

    def levels(self, count: int) -> list[Vector]:
        """Return the basis sequences at n, for each n < count."""
        columns = [self.solution(initial).integers(count) for initial in self.basis]
        return list(zip(*columns, strict=True)) if columns else [()] * count

    def sequence(self, offset: Sequence[int]) -> CFinite:
        initial = [dot(offset, values) for values in self.levels(self.rank)]
        return CFinite.fit(self.solution(initial), self.rank)

    def step(self, offset: Sequence[int]) -> Vector:
        return tuple(dot(row, offset) for row in self.shift)


def dot(a: Sequence[int], b: Sequence[int]) -> int:
    return sum(map(mul, a, b))


def lattice_of(differences: Sequence[CFinite]) -> Lattice:
    polynomial = common_polynomial(differences)
    rank = polynomial.degree()
    if rank == 0:
        return Lattice(polynomial, (), (), ((),) * len(differences), tuple(differences))
    values = [difference.integers(2 * rank) for difference in differences]
    generators = fmpz_mat([row[s : s + rank] for row in values for s in range(rank)])
    # The shifts have full rank, because the recurrence is minimal. Reducing their coordinates picks a
    # basis in which they are small even if the sequences are large, as F(i + 100) is.
    echelon = fmpq_mat(_row_basis(generators.tolist(), rank))
    coordinates = _integral(fmpq_mat(generators) * echelon.inv())
    reduced, change = coordinates.transpose().lll(True)  # with the transform
    basis = _integral(fmpq_mat(change.transpose()).inv() * echelon)
    shift = _integral(fmpq_mat(basis * companion(polynomial)) * fmpq_mat(basis).inv()).transpose()
    return Lattice(
        polynomial, _rows(basis), _rows(shift), _rows(reduced.transpose())[::rank], tuple(differences)
    )


def _row_basis(rows: list[list[fmpz]], rank: int) -> fmpz_mat:
    basis: list[list[fmpz]] = []
    for begin in range(0, len(rows), 4 * rank):
        basis = [row for row in fmpz_mat(basis + rows[begin : begin + 4 * rank]).hnf().tolist() if any(row)]
    return fmpz_mat(basis)


def _integral(matrix: fmpq_mat) -> fmpz_mat:
    numerator, denominator = matrix.numer_denom()
    if denominator != 1:
        raise AssertionError("the basis does not span the lattice")
    return numerator


def _rows(matrix: fmpz_mat) -> tuple[Vector, ...]:
    return tuple(tuple(map(int, row)) for row in matrix.tolist())
