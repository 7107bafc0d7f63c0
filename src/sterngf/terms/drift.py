"""Drift: r = 2, with exponents that are a Pisot sequence plus a constant.

The offset between the two copies of a row is b(n) + c, with b in the Pisot lattice and c a sum of constants.
Up to row n, c is at most n times the spread of the constants. With that much more margin the Pisot part alone
decides what is alive above a level of order log n. There the correlations G_b[c] of a row obey one small
matrix over Z[y, 1/y], where y marks c. They start from a directly expanded row.
"""

from functools import reduce
from itertools import islice
from math import inf
from operator import add, mul
from typing import NamedTuple, TypeAlias

from flint import fmpz_poly

from ..errors import InputError
from ..model.product import Product
from ..model.ring import Scalar
from ..model.sequence import CFinite, Constants, common_polynomial, without_constants
from ..model.sparse import Sparse, multiply, span
from ..model.window import Window
from ..resources import Resources
from ..rows.dense import dense_product
from ..runtime.reporting import report
from ..sequences.pisot import classify
from ..speeds import PYTHON_ADD, PYTHON_ADD_BIT, SPARSE_TERM
from ..systems.basis import Vector, dot, lattice_of
from ..systems.levels import start_level
from ..systems.overlaps import close_overlaps
from .expansion import Expansion
from .method import FullSums
from .powering import Transfer, power_seconds, powered_term

_MAX_LEVEL = 10**7
_Rows: TypeAlias = list[list[Scalar]]


class _Plan(NamedTuple):
    level: int
    offsets: list[Vector]
    mirror: list[int]  # the number of each offset's negative
    transfer: Transfer


class Drift(FullSums):
    """Times `scale`, difference j is pisot[j] + stride * constants[j]."""

    def __init__(self, product: Product, window: Window, resources: Resources) -> None:
        super().__init__(product, window, resources)
        parts, polynomial = Constants.of(product.differences), common_polynomial(product.differences)
        if window.r != 2 or parts is None or not classify(without_constants(polynomial)).finite:
            raise InputError(
                "drift needs a window with r = 2, and exponents that are Pisot sequences plus constants; "
                "choose another --method"
            )
        (self.scale, self.stride, self.constants), self.spread = parts, parts.spread
        pairs = zip(product.differences, self.constants, strict=True)
        self.lattice = lattice_of(
            [d.scaled(self.scale) - CFinite.constant(self.stride * c) for d, c in pairs]
        )
        self.direct = Expansion(product, window, resources)
        self.typical: _Plan | None = None

    def _margin(self, last: int) -> int:
        return self.stride * self.spread * last + self.scale * (
            self.window.width + span(self.product.sparse_prefactor)
        )

    def _plan(self, last: int) -> _Plan:
        level = start_level(self.lattice, self._margin(last))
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
            entries.append([(j, c, w) for j, c, w in targets if j is not None and w])
        mirror = [number[tuple(-x for x in offset)] for offset in offsets]
        return _Plan(level, offsets, mirror, Transfer(entries, self.spread))

    def _costs(self, first: int, last: int, transfer: Transfer, steps: int) -> tuple[float, float]:
        """Of stepping through every level, and of powering."""
        cells = (self.spread * steps + 1) * len(transfer.entries)
        entries = sum(map(len, transfer.entries)) * steps * (self.spread * steps + 20) / 2
        stepping = self.within_memory(
            entries * self.weight(last) * (PYTHON_ADD + self.bits(last) * PYTHON_ADD_BIT),
            cells * self.weight(last) * (200 + self.bits(last) / 12),
        )
        if first != last or self.product.ring.names:
            return stepping, inf
        return stepping, self.within_memory(*power_seconds(transfer, steps, self.bits(last), self.resources))

    def seconds(self, first: int, last: int) -> float:
        if last > _MAX_LEVEL or len(self.constants) > 1000:
            return inf
        level = start_level(self.lattice, self._margin(last))
        if last <= level:
            return self.direct.seconds(first, last)
        # The correlations are twice as long as the row, and each entry passes through Python.
        setup = 4 * self.direct.seconds(0, level) * (len(self.constants) if self.product.ring.names else 1)
        if setup < inf and not self.direct.shape.is_dense(level):  # then they may be far longer
            count = min(2 * self.direct.shape.length(level), self.direct.shape.filled[level + 1] ** 2)
            moves = len(self.constants) ** 2 - len(self.constants) + 1
            count = min(count, len(self.product.sparse_prefactor) ** 2 * moves**level)
            setup += self.within_memory(count * moves * SPARSE_TERM * self.weight(level), 400 * count)
        if setup > self.resources.max_seconds:
            return setup
        self.typical = self.typical or self._plan(last)
        return setup + min(self._costs(first, last, self.typical.transfer, last - level))

    def run(self, first: int, last: int) -> list[Scalar]:
        if last <= start_level(self.lattice, self._margin(last)):
            return self.direct.run(first, last)
        plan = self._plan(last)
        steps = last - plan.level
        correlations = self._correlations(plan, self.spread * steps)
        stepping, powering = self._costs(first, last, plan.transfer, steps)
        if powering < stepping:
            return [powered_term(plan.transfer, correlations, steps, self.resources) // 2]
        terms = self.direct.run(0, plan.level) if first == 0 else []
        for step in range(steps):
            report(self.resources, "drift", 1 - (1 - step / steps) ** 2)
            correlations = self._step(plan.transfer, correlations, plan.mirror)
            terms.append(correlations[0][len(correlations[0]) // 2] // 2)
        return terms[-(last - first + 1) :]

    def _correlations(self, plan: _Plan, reach: int) -> _Rows:
        """G_b[c] = A(b + c + lag) + A(b + c - lag) for |c| <= reach, where A is the row's autocorrelation.

        So G_(-b)[-c] = G_b[c], and G_0[0] is twice the term.
        """
        factors = [self.product.sparse_prefactor, *islice(self.product.shifted_factors(), plan.level)]
        self.direct.shape.extend(plan.level)
        if self.direct.shape.is_dense(plan.level):
            row = reduce(dense_product, factors, fmpz_poly([1]))
            square = (row * fmpz_poly(row.coeffs()[::-1])).right_shift(max(0, row.degree()))
            table: Sparse = dict(enumerate(map(int, square.coeffs())))
        else:
            mirrors = [{-e: c for e, c in factor.items()} for factor in factors]
            table = reduce(multiply, map(multiply, factors, mirrors))
        lag, scale, get = self.window.width, self.scale, table.get
        at_level = self.lattice.levels(plan.level + 1)[plan.level]
        result: _Rows = []
        for offset, mirror in zip(plan.offsets, plan.mirror, strict=True):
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
        """One level up. The range of c narrows by the spread on each side."""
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
