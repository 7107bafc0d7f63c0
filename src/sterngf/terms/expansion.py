"""Direct expansion of the rows."""

from collections import Counter
from collections.abc import Iterable
from itertools import accumulate, chain, islice, repeat
from math import inf, log2, prod
from operator import mul

from ..model.product import Product
from ..model.ring import Scalar
from ..model.sparse import Sparse, multiply
from ..model.window import Window
from ..resources import Resources
from ..rows.dense import dense_rows, is_light
from ..runtime.limits import memory_cap
from ..runtime.reporting import report
from ..speeds import DENSE_BIT, DENSE_LIMB, DENSE_LONG, DENSE_WORD, ENTRY, LEVEL, PYTHON_ADD_BIT, SPARSE_TERM
from .method import FAR, FullSums, entry_bits, monomials, multiply_seconds

_MAX_LEVEL = 100_000


class Shape:
    """Bounds on the rows' lengths and on the cost of reaching them, worked out as far as they are asked for."""

    def __init__(self, product: Product, factors: Iterable[Sparse], resources: Resources) -> None:
        self.product, self.resources = product, resources
        self.factors = chain([product.sparse_prefactor], factors)
        self.lowest, self.highest, self.filled = [0], [0], [1]  # row n is at index n + 1
        self.dense_seconds, self.sparse_seconds = [0.0], [0.0]
        self.light = True

    def extend(self, n: int) -> bool:
        """Whether row n may be affordable."""
        while len(self.filled) < n + 2:
            level = len(self.filled) - 1
            cheapest = min(self.dense_seconds[-1], self.sparse_seconds[-1])
            reach = max(-self.lowest[-1], self.highest[-1])
            if level > _MAX_LEVEL or cheapest > self.resources.max_seconds or reach.bit_length() > 2**17:
                return False
            factor = next(self.factors)
            self.lowest.append(self.lowest[-1] + min(factor, default=0))
            self.highest.append(self.highest[-1] + max(factor, default=0))
            length, products = self.length(level), self.filled[-1] * len(factor)
            self.filled.append(min(length, products))
            bits, weight = self.bits(level), monomials(self.product, level)
            each = DENSE_WORD if bits < 62 else DENSE_LONG + bits * DENSE_BIT
            dense = inf if self.product.ring.names else min(len(factor), 32) * length * each
            self.light = self.light and dense < inf and is_light(factor)
            if self.light:
                dense = (1 + len(factor)) * length * (1 + bits // 32) * DENSE_LIMB
            self.dense_seconds.append(self.dense_seconds[-1] + LEVEL + dense)
            self.sparse_seconds.append(
                self.sparse_seconds[-1]
                + LEVEL
                + products * weight * (SPARSE_TERM + 2 * bits * PYTHON_ADD_BIT)
            )
        return True

    def length(self, n: int) -> int:
        return min(FAR, self.highest[n + 1] - self.lowest[n + 1] + 1)

    def bits(self, n: int) -> float:
        return max(1.0, entry_bits(self.product, n) - log2(max(1, self.filled[n + 1])))

    def is_dense(self, n: int) -> bool:
        return (
            self.dense_seconds[n + 1] < self.sparse_seconds[n + 1] and self.length(n) < 8 * self.filled[n + 1]
        )

    def stored(self, n: int) -> int:
        return self.length(n) if self.is_dense(n) else self.filled[n + 1]

    def seconds(self, n: int) -> float:
        if not self.extend(n):
            return inf
        each = (100 if self.is_dense(n) else 400) + self.bits(n) / 2
        if self.stored(n) * each * monomials(self.product, n) > memory_cap(self.resources):
            return inf
        return (self.dense_seconds if self.is_dense(n) else self.sparse_seconds)[n + 1]


class Expansion(FullSums):
    def __init__(self, product: Product, window: Window, resources: Resources) -> None:
        super().__init__(product, window, resources)
        self.shape = Shape(product, product.shifted_factors(), resources)

    def seconds(self, first: int, last: int) -> float:
        total = self.shape.seconds(last)
        for n in range(first, last + 1) if total < inf else ():
            each = len(self.window.powers) * multiply_seconds(self.shape.bits(n) * self.window.r / 2)
            total += self.shape.stored(n) * (ENTRY + each) * self.weight(n) ** 2
        return total

    def run(self, first: int, last: int) -> list[Scalar]:
        self.shape.extend(last)
        factors = [self.product.sparse_prefactor, *islice(self.product.shifted_factors(), last)]
        if self.shape.is_dense(last):
            return list(
                map(self._dense_sum, map(chain.from_iterable, dense_rows(factors, first, self.resources)))
            )
        sums = []
        for n, row in enumerate(accumulate(factors, multiply)):
            report(self.resources, "expanding", self.shape.filled[n] / max(1, self.shape.filled[last + 1]))
            if n >= first:
                sums.append(self.window.full_sum(row))
        return sums

    def _dense_sum(self, row: Iterable[int]) -> int:
        if not self.window.width:
            counts = Counter(row)
            return sum(map(mul, counts.values(), (entry**self.window.r for entry in counts)))
        entries = list(row)
        columns = (
            map(pow, islice(entries, shift, None), repeat(power)) for shift, power in self.window.powers
        )
        return sum(map(prod, zip(*columns, strict=False)))
