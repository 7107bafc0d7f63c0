"""Drift: r = 2, with exponents that are a Pisot sequence plus a constant.

The offset between the two copies of a row is b(n) + c, with b in the Pisot lattice and c a sum of constants.
Up to row n, c is at most n times the spread of the constants. With that much more margin the Pisot part alone
decides what is alive above a level of order log n. There the correlations G_b[c] of a row obey one small
matrix over Z[y, 1/y], where y marks c. They start from a directly expanded row.

>>> from sterngf.answers.study import Study
>>> prize = Drift(Study.of("1 + x^(2^i+1) + x^(2^(i+1)+1)").product, Window((2,)), Resources())
>>> prize.first_level(1000), len(prize.recursion(1000).offsets)
(10, 5)
>>> prize.by_steps(0, 7, Storage.DENSE)
[1, 3, 13, 55, 249, 1121, 5025, 22607]
"""

from functools import reduce
from operator import add, mul
from typing import NamedTuple, TypeAlias

from flint import fmpz_poly

from ..errors import InputError
from ..model.product import Regular
from ..model.ring import Scalar
from ..model.sequence import CFinite, Constants, common_polynomial, without_constants
from ..model.sparse import Sparse, multiply, span
from ..model.window import Window
from ..resources import Resources
from ..rows.dense import dense_product
from ..rows.finite import Storage
from ..runtime.reporting import report
from ..sequences.pisot import classify
from ..systems.basis import Vector, dot, lattice_of
from ..systems.levels import start_level
from ..systems.overlaps import close_overlaps
from .offsets import written_out
from .powering import Move, Transfer, powered_term
from .window_sums import window_sums

_Rows: TypeAlias = list[list[Scalar]]


class Recursion(NamedTuple):
    """The recursion holds from the level on, up to the n that it was made for."""

    level: int
    offsets: list[Vector]
    mirror: list[int]  # the number of each offset's negative
    transfer: Transfer


class Drift:
    """Times `scale`, difference j is pisot[j] + stride * constants[j]."""

    def __init__(self, product: Regular, window: Window, resources: Resources) -> None:
        self.product, self.window, self.resources = product, window, resources
        parts, polynomial = Constants.of(product.differences), common_polynomial(product.differences)
        if window.r != 2 or parts is None or not classify(without_constants(polynomial)).finite:
            raise InputError(
                "drift needs a window with r = 2, and exponents that are Pisot sequences plus constants",
                lambda say: f"choose another {say.method}",
            )
        (self.scale, self.stride, self.constants), self.spread = parts, parts.spread
        pairs = zip(product.differences, self.constants, strict=True)
        self.lattice = lattice_of(
            [d.scaled(self.scale) - CFinite.constant(self.stride * c) for d, c in pairs]
        )

    def _margin(self, last: int) -> int:
        return self.stride * self.spread * last + self.scale * (
            self.window.width + span(self.product.sparse_prefactor)
        )

    def first_level(self, last: int) -> int:
        """Return the level of the row that is expanded on the way to row `last`."""
        return start_level(self.lattice, self._margin(last))

    def recursion(self, last: int) -> Recursion:
        level = self.first_level(last)
        offsets = close_overlaps(self.lattice, level, self._margin(last), self.resources)
        number = {offset: j for j, offset in enumerate(offsets)}
        terms = list(zip(self.lattice.digits, self.constants, self.product.coefficients, strict=True))
        moves: dict[tuple[Vector, int], Scalar] = {}
        for digit, constant, c in terms:
            for other, other_constant, d in terms:
                key = tuple(x - y for x, y in zip(digit, other, strict=True)), constant - other_constant
                moves[key] = moves.get(key, 0) + c * d
        entries = []
        for offset in offsets:
            stepped = self.lattice.step(offset)
            targets = ((number.get(tuple(map(add, stepped, move))), c, w) for (move, c), w in moves.items())
            entries.append([Move(j, c, w) for j, c, w in targets if j is not None and w])
        mirror = [number[tuple(-x for x in offset)] for offset in offsets]
        return Recursion(level, offsets, mirror, Transfer(entries, self.spread))

    def by_steps(self, first: int, last: int, storage: Storage) -> list[Scalar]:
        """Compute the full sums through every level above the first."""
        recursion = self.recursion(last)
        steps = last - recursion.level
        correlations = self._correlations(recursion, self.spread * steps, storage)
        sums = (
            []
            if first
            else window_sums(self.product, self.window, 0, recursion.level, storage, self.resources)
        )
        for step in range(steps):
            report(self.resources, "drift", 1 - (1 - step / steps) ** 2)
            correlations = self._step(recursion.transfer, correlations, recursion.mirror)
            sums.append(correlations[0][len(correlations[0]) // 2] // 2)
        return sums[-(last - first + 1) :]

    def by_powering(self, n: int, storage: Storage) -> list[Scalar]:
        """Compute one full sum without the levels between. The coefficients must be numbers."""
        recursion = self.recursion(n)
        steps = n - recursion.level
        correlations = self._correlations(recursion, self.spread * steps, storage)
        return [powered_term(recursion.transfer, correlations, steps, self.resources) // 2]

    def _correlations(self, recursion: Recursion, reach: int, storage: Storage) -> _Rows:
        """G_b[c] = A(b + c + lag) + A(b + c - lag) for |c| <= reach, where A is the row's autocorrelation.

        So G_(-b)[-c] = G_b[c], and G_0[0] is twice the term.
        """
        factors = written_out(self.product, recursion.level)
        if storage is Storage.DENSE:
            row = reduce(dense_product, factors, fmpz_poly([1]))
            square = (row * fmpz_poly(row.coeffs()[::-1])).right_shift(max(0, row.degree()))
            table: Sparse = dict(enumerate(map(int, square.coeffs())))
        else:
            mirrors = [{-e: c for e, c in factor.items()} for factor in factors]
            table = reduce(multiply, map(multiply, factors, mirrors))
        lag, scale, get = self.window.width, self.scale, table.get
        at_level = self.lattice.levels(recursion.level + 1)[recursion.level]
        result: _Rows = []
        for offset, mirror in zip(recursion.offsets, recursion.mirror, strict=True):
            if mirror < len(result):
                result.append(result[mirror][::-1])
                continue
            centre, width = dot(offset, at_level), reach * self.stride
            places = range(centre - width, centre + width + 1, self.stride)
            result.append(
                [
                    0 if p % scale else get(abs(p // scale + lag), 0) + get(abs(p // scale - lag), 0)
                    for p in places
                ]
            )
        return result

    def _step(self, transfer: Transfer, correlations: _Rows, mirror: list[int]) -> _Rows:
        """Go one level up. The range of c narrows by the spread on each side."""
        length = len(correlations[0]) - 2 * self.spread
        result: _Rows = []
        for state, entries in enumerate(transfer.entries):
            if mirror[state] < state:
                result.append(result[mirror[state]][::-1])
                continue
            total: list[Scalar] | None = None
            for target, c, weight in entries:
                part = correlations[target][self.spread + c : self.spread + c + length]
                if weight != 1:
                    part = list(map(mul, part, [weight] * length))
                total = part if total is None else list(map(add, total, part))
            result.append(total or [0] * length)
        return result
