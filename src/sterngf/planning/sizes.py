"""How large the rows of a finite product are, and what it costs to expand them.

>>> from sterngf.model.examples import STERN
>>> size = RowSizes(STERN, Resources()).of(10)
>>> size.volume, size.storage
(2047, <Storage.DENSE: 'dense'>)
"""

from math import inf, log2, prod
from typing import NamedTuple

from ..errors import LimitError, Undefined
from ..model.product import Factor, Finite, Irregular
from ..model.sparse import extremes, plus
from ..model.tree import Place
from ..resources import Resources
from ..rows.dense import MOST_SHIFTED_TERMS, is_light
from ..rows.finite import Storage
from ..runtime.limits import memory_cap
from . import footprints
from .magnitudes import FLINT_GAIN, polynomial_weight, scaling_seconds
from .reach import FAR
from .speeds import DENSE_BIT, DENSE_LIMB, DENSE_LONG, DENSE_WORD, LEVEL, PYTHON_ADD_BIT, SPARSE_TERM

MOST_FACTORS = 300_000
_MOST_EXPONENT_BITS = 1 << 31  # the bits of the latest exponent, times the number of factors that are kept
_WORD_BITS, _LIMB_BITS = 62, 32
_LEAST_FILLING = 1 / 8  # of a row that is stored densely

# An irregular factor is expanded from its text at each level. These are in units of `speeds.LEVEL`.
_READING_A_FACTOR, _READING_A_TERM = 20, 10
_MOST_MEASURED = 2000  # rows, for an estimate
_FIRST_FACTORS = 10  # are always read
_MOST_READING = 100_000  # for an estimate, which must stay quick


class RowSize(NamedTuple):
    """This holds bounds for one row, and the seconds of expanding all rows up to it."""

    lowest: Place
    highest: Place
    volume: int = 1  # the places between its ends
    filled: int = 1  # the entries that are not 0
    total_bits: float = 1.0  # of the sum of the entries' sizes
    is_light: bool = True  # whether the kernel takes all its factors
    dense_seconds: float = 0.0
    sparse_seconds: float = 0.0

    @property
    def bits(self) -> float:
        """Estimate the bits of a typical entry."""
        return max(1.0, self.total_bits - log2(max(1, self.filled)))

    @property
    def storage(self) -> Storage:
        is_dense = self.dense_seconds < self.sparse_seconds and self.volume * _LEAST_FILLING < self.filled
        return Storage.DENSE if is_dense else Storage.SPARSE

    @property
    def stored(self) -> int:
        return self.volume if self.storage is Storage.DENSE else self.filled

    @property
    def seconds(self) -> float:
        return self.dense_seconds if self.storage is Storage.DENSE else self.sparse_seconds


class RowSizes:
    """The sizes of the rows are worked out as far as they are asked for."""

    def __init__(self, product: Finite, resources: Resources, most_factors: int = MOST_FACTORS) -> None:
        self.product, self.resources, self.most_factors = product, resources, most_factors
        origin = (0,) * product.dimension
        self.known = [self._following(RowSize(origin, origin), product.prefactor, 0)]
        self._read = 0  # irregular factors so far
        self._reading_left = _MOST_READING
        self._needed = 0  # factors that are read whatever it costs
        # A few exponents are kept for each factor, so as many bits as the cap has bytes stay within it.
        self._most_exponent_bits = min(_MOST_EXPONENT_BITS, memory_cap(resources))

    def of(self, n: int) -> RowSize | None:
        """Return the size of row n, or None if it is certainly out of reach. Factors slow to read are extrapolated."""
        product = self.product
        if isinstance(product, Irregular) and product.last_row is not None and n > product.last_row:
            raise Undefined(product.reason)
        if n > self.most_factors:
            return None
        while len(self.known) <= n:
            level, latest = len(self.known), self.known[-1]
            reach = max(map(abs, (*latest.lowest, *latest.highest)))
            is_dear = min(latest.dense_seconds, latest.sparse_seconds) > self.resources.max_seconds
            if is_dear or reach.bit_length() * level > self._most_exponent_bits:
                return None
            if not self.can_read(level) or level > max(_MOST_MEASURED, self._needed):
                return self._extrapolated(n)
            [factor] = self.product.factor(level - 1)
            self.known.append(self._following(latest, factor, level))
        return self.known[n]

    def can_read(self, n: int) -> bool:
        """Tell whether the first n factors are quickly had."""
        while isinstance(self.product, Irregular) and self._read < n:
            if self._reading_left < 0 and self._read >= self._needed:
                return False
            pieces = self.product.factor(self._read)
            self._read += 1
            if self._read >= _FIRST_FACTORS:
                self._reading_left -= sum(_READING_A_FACTOR + len(piece.terms) ** 2 for piece in pieces)
        return True

    def seconds(self, n: int, entry_bytes: float = footprints.DENSE_ENTRY) -> float:
        """Estimate expanding up to row n, with at least so many bytes an entry. It is infinite past the memory cap."""
        if (size := self.of(n)) is None:
            return inf
        each = entry_bytes if size.storage is Storage.DENSE else max(entry_bytes, footprints.SPARSE_ENTRY)
        memory = size.stored * (each + size.bits * footprints.ENTRY_BIT) * polynomial_weight(self.product, n)
        return size.seconds if memory <= memory_cap(self.resources) else inf

    def measure_up_to(self, n: int) -> None:
        """Measure the rows for a plan that is about to run, and has to read those factors anyway."""
        self._needed = n

    def confirmed(self, n: int, entry_bytes: float = footprints.SPARSE_ENTRY) -> RowSize:
        """Return the true size, since a late factor may make an extrapolated one far too small, or dense in error."""
        self.measure_up_to(n)
        if (size := self.of(n)) is None or self.seconds(n, entry_bytes) == inf:
            raise LimitError(
                f"row {n} turns out to be too large",
                lambda say: f"lower n, or raise {say.max_seconds} and {say.memory}",
            )
        return size

    def _following(self, before: RowSize, factor: Factor, level: int) -> RowSize:
        product, count = self.product, len(factor.terms)
        lows, highs = zip(*extremes(factor.terms, product.dimension), strict=True)
        lowest, highest = plus(before.lowest, lows), plus(before.highest, highs)
        volume = min(FAR, prod(high - low + 1 for low, high in zip(lowest, highest, strict=True)))
        norm = sum(map(product.ring.norm, factor.terms.values()))
        filled, total_bits = min(volume, before.filled * count), before.total_bits + log2(max(1, norm))
        size = RowSize(lowest, highest, volume, filled, total_bits)
        light = before.is_light and not product.ring.names and is_light(factor.terms.values())
        scaling = scaling_seconds(size.bits, log2(max(1, norm))) / max(1, count)
        if product.ring.names:
            dense = inf
        elif light:
            dense = (1 + count) * volume * (1 + size.bits // _LIMB_BITS) * DENSE_LIMB
        else:
            each = DENSE_WORD if size.bits < _WORD_BITS else DENSE_LONG + size.bits * DENSE_BIT
            each += scaling / FLINT_GAIN
            dense = min(count, MOST_SHIFTED_TERMS) * volume * each
        each = SPARSE_TERM + 2 * size.bits * PYTHON_ADD_BIT + scaling  # a product, and a sum
        sparse = before.filled * count * polynomial_weight(product, level) * each
        reading = LEVEL * count * (_READING_A_TERM + count if isinstance(product, Irregular) else 1)
        return size._replace(
            is_light=light,
            dense_seconds=before.dense_seconds + reading + dense,
            sparse_seconds=before.sparse_seconds + reading + sparse,
        )

    def _extrapolated(self, n: int) -> RowSize:
        """Each size and cost is taken to grow like a power of n."""
        level = len(self.known) - 1
        latest, halfway = self.known[level], self.known[level // 2]

        def grown(now: float, before: float) -> float:
            return (
                now
                if now in (0, inf)
                else float(now * (n / level) ** log2(max(1, now / max(before, now / FAR))))
            )

        return latest._replace(
            volume=int(min(FAR, grown(latest.volume, halfway.volume))),
            filled=int(min(FAR, grown(latest.filled, halfway.filled))),
            total_bits=grown(latest.total_bits, halfway.total_bits),
            dense_seconds=grown(latest.dense_seconds, halfway.dense_seconds),
            sparse_seconds=grown(latest.sparse_seconds, halfway.sparse_seconds),
        )
