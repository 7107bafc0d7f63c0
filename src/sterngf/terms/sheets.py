"""The rows of any product, expanded: a *sheet* maps each place to its entry, where that is not 0."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain
from math import inf, log2, prod
from operator import mul

from flint import fmpz_poly

from ..errors import LimitError, Undefined
from ..model.product import Factor, Product, extent_of
from ..model.sparse import Sparse, extremes, multiply
from ..model.tree import Place, Quantity
from ..resources import Resources
from ..rows.dense import dense_product
from ..rows.truncated import DIRECT, power_series
from ..runtime.limits import memory_cap
from ..runtime.reporting import report
from ..speeds import DENSE_BIT, DENSE_LONG, DENSE_WORD, ENTRY, LEVEL, SPARSE_TERM, TUPLE_STEP
from ..systems.basis import dot
from ..systems.questions.assembly import as_quantity
from ..systems.questions.endless import Rising, factors_needed
from .method import FAR, monomials

MOST_FACTORS = 300_000
_MOST_READ = 100_000

Sheet = dict[Place, Quantity]


class Sheets:
    """It keeps the factors, and bounds on the size of each row, as far as they have been asked for."""

    def __init__(self, product: Product, resources: Resources) -> None:
        self.product, self.resources = product, resources
        self.pieces: list[list[Factor]] = [[product.prefactor]]
        self.read = 0  # about the work of expanding the factors that have no fixed terms
        self.spans = [0] * product.dimension
        self.filled, self.volumes, self.bits, self.costs = [1], [1], [1.0], [0.0]  # row n is at n + 1

    def _read(self, n: int) -> None:
        for level in range(len(self.pieces) - 1, n):
            self.pieces.append(self.product.factor(level))
            if self.product.irregular and level > 8:
                self.read += sum(20 + len(piece.terms) ** 2 for piece in self.pieces[-1])

    def factors(self, n: int) -> list[Factor]:
        """The prefactor and the pieces of the first n factors."""
        self._read(n)
        return [piece for pieces in self.pieces[: n + 1] for piece in pieces]

    def seconds(self, n: int) -> float:
        """Of expanding a finite row."""
        irregular = self.product.irregular
        if irregular and irregular.last_row is not None and n > irregular.last_row:
            raise Undefined(irregular.reason)
        while len(self.filled) < n + 2:
            level = len(self.filled) - 1
            if (
                level > MOST_FACTORS
                or self.costs[-1] > self.resources.max_seconds
                or max(self.spans) >> 2**17
            ):
                return inf
            if len(self.pieces) <= level and self.read > _MOST_READ:  # so that an estimate stays quick
                growth = log2(self.costs[-1] / self.costs[level // 2])
                return float(self.costs[-1] * ((n + 1) / level) ** growth) if n <= MOST_FACTORS else inf
            self._read(level)
            [(terms, _, _)] = self.pieces[level]
            ends = extremes(terms, self.product.dimension)
            self.spans = [span + high - low for span, (low, high) in zip(self.spans, ends, strict=True)]
            volume, products = min(FAR, prod(span + 1 for span in self.spans)), self.filled[-1] * len(terms)
            self.volumes.append(volume)
            self.filled.append(min(volume, products))
            self.bits.append(self.bits[-1] + log2(max(1, sum(map(self.product.ring.norm, terms.values())))))
            dense = (
                min(len(terms), 32)
                * volume
                * (DENSE_WORD if self.bits[-1] < 80 else DENSE_LONG + self.bits[-1] * DENSE_BIT)
            )
            sparse = products * SPARSE_TERM * monomials(self.product, level)
            reading = (10 + len(terms) if self.product.irregular else 3) * LEVEL * len(terms)
            self.costs.append(self.costs[-1] + reading + (dense if self._is_dense(level) else sparse))
        if self.filled[n + 1] * (400 + self.bits[n + 1] / 2) * monomials(self.product, n) > memory_cap(
            self.resources
        ):
            return inf
        return self.costs[n + 1] + self.filled[n + 1] * 3 * ENTRY

    def are_known(self, n: int) -> bool:
        """Whether the first n factors can be had quickly."""
        while len(self.pieces) <= n and self.read <= _MOST_READ:
            self._read(len(self.pieces))
        return len(self.pieces) > n

    def entries(self, first: int, last: int) -> float:
        """At most about how many these rows have."""
        known = len(self.filled) - 2
        beyond = (last - max(known, first - 1)) * self.filled[-1] * (last / known) ** 2 if last > known else 0
        return sum(self.filled[first + 1 : last + 2]) + beyond

    def _is_dense(self, n: int) -> bool:
        return not self.product.ring.names and self.volumes[n + 1] < 8 * self.filled[n + 1]

    def rows(self, first: int, last: int) -> Iterator[Sheet]:
        """The exponents of all variables are packed into one, as the digits of a number."""
        factors, dimension, ring = self.factors(last), self.product.dimension, self.product.ring
        if self.seconds(last) == inf:
            raise LimitError(
                f"row {last} turns out to be too large; lower n, or raise --max-seconds and --memory"
            )
        ends = [extremes(factor.terms, dimension) for factor in factors]
        sizes = [1 + sum(high - low for low, high in axis) for axis in zip(*ends, strict=True)]
        strides = list(accumulate(sizes[:0:-1], mul, initial=1))[::-1]
        row: fmpz_poly | Sparse = fmpz_poly([1]) if self._is_dense(last) else {0: 1}
        corner, scale, skipped = [0] * dimension, 1, 0
        for n, (factor, own) in enumerate(zip(factors, ends, strict=True)):
            report(self.resources, "expanding", self.filled[n] / max(1, self.filled[last + 1]))
            low = dot(strides, [low for low, _ in own])
            packed = {dot(strides, place) - low: c for place, c in factor.terms.items()}
            corner, scale = [c + low for c, (low, _) in zip(corner, own, strict=True)], scale * factor.scale
            if isinstance(row, dict):
                row = multiply(row, packed)
            else:
                row, skipped = dense_product(row, packed), skipped + min(packed, default=0)
            if n < first:
                continue
            items: Iterable[tuple[int, Quantity]]
            items = row.items() if isinstance(row, dict) else enumerate(map(int, row.coeffs()), skipped)
            if scale > 1 or ring.names:
                items = [(k, as_quantity(c, scale, ring)) for k, c in items]
            if dimension == 1:
                yield {(k + corner[0],): c for k, c in items if c}
            else:
                axes = list(zip(corner, strides, sizes, strict=True))
                yield {
                    tuple([low + k // stride % size for low, stride, size in axes]): c for k, c in items if c
                }

    def extent(self, n: int) -> list[tuple[int, int]]:
        return extent_of(self.factors(n), self.product.dimension)

    def series_seconds(self, proofs: Sequence[Rising], highest: Sequence[int]) -> float:
        """Of expanding an infinite product up to these exponents."""
        volume, count = prod(max(0, h) + 1 for h in highest), factors_needed(proofs, highest, MOST_FACTORS)
        if count is None or volume > FAR:
            return inf
        terms, bits = len(proofs) + 1, min(count, 4 * volume**0.5) * 2 + 1
        if volume * (400 + bits / 2) * monomials(self.product, min(count, 100)) > memory_cap(self.resources):
            return inf
        if len(highest) > 1 or self.product.ring.names or self.product.scale > 1:
            return count * terms * volume * 2 * TUPLE_STEP * monomials(self.product, min(count, 100))
        each = DENSE_WORD if bits < 120 else DENSE_LONG + bits * DENSE_BIT
        return count * 20 * LEVEL + volume * (
            min(count, DIRECT) * terms * each * (1 + (count > DIRECT)) + 3 * ENTRY
        )

    def series(self, proofs: Sequence[Rising], highest: Sequence[int]) -> Sheet:
        if min(highest) < 0:
            return {}
        count = factors_needed(proofs, highest, MOST_FACTORS)
        assert count is not None
        assert self.product.convergence is not None
        pieces = chain([self.product.prefactor], *map(self.product.convergence.powers, range(count)))
        return power_series(list(pieces), highest, self.product.ring, self.resources)
