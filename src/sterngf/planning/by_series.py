"""What it costs to expand a power series around products."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import log2

from flint import fmpq

from ..algebra.series import coefficients, factors_for, first_powers
from ..model.product import Over, Series
from ..rows.finite import Entries
from . import footprints
from .by_tally import BySeries
from .magnitudes import power_bits
from .reach import FAR
from .series_costs import ENDLESS, Cost
from .speeds import LEVEL

_NODE = 3 * LEVEL  # seconds for one operation in one factor
_STEP, _PRODUCT_BIT = LEVEL / 4, 2e-9  # for one term, in one halving of an operation on whole series
_REDUCING = 8  # times slower with fractions
_PILOT_TERMS, _FEWEST_TERMS = 64, 4
_PILOT_SECONDS = 0.2
_MOST_GROWTH = 1.2  # the bits of coefficient k grow like a power of k, and those of k! about like this one


class ByWholeSeries(BySeries[Series]):
    def _series(self, highest: Sequence[int], modulus: int) -> Entries:
        return coefficients(self.product, highest[0] + 1, self.resources) if highest[0] >= 0 else {}

    def _cost(self, highest: Sequence[int], modulus: int) -> Cost:
        if (length := max(0, highest[0]) + 1) > FAR:
            return ENDLESS
        if length <= _PILOT_TERMS:
            return self._cost_with(length, max(length, self._bits_of_powers(length)), False)
        known, pilot = self._pilot
        sizes = [(k, int(fmpq(c).p.bit_length() + fmpq(c).q.bit_length())) for (k,), c in pilot.items()]
        half, whole = (max([1, *(size for k, size in sizes if k < end)]) for end in (known // 2, known))
        bits = whole * (length / known) ** min(_MOST_GROWTH, log2(whole / half))
        unseen = self._bits_of_powers(length, known // 2)
        return self._cost_with(length, max(bits, unseen), any(fmpq(c).q > 1 for c in pilot.values()))

    def _cost_with(self, length: int, bits: float, has_fractions: bool) -> Cost:
        """Estimate the cost of `length` coefficients, of which the last have so many bits."""
        each = length * log2(length + 1) * (_STEP + bits * _PRODUCT_BIT * (_REDUCING if has_fractions else 1))
        seconds = each
        for (over, nodes), copies in self._products.items():
            if (count := factors_for(over, length)) is None:
                return ENDLESS
            seconds += copies * (count * _NODE * nodes + each)
        memory = length * (footprints.SPARSE_ENTRY + bits * footprints.FAR_TERM_BIT)
        return Cost(self.within_memory(seconds, memory), memory, bits)

    @cached_property
    def _products(self) -> Counter[tuple[Over, int]]:
        ranges, signs = self.product.ranges, self.product.tree.signs()
        return Counter((ranges[sign], 1 + sum(1 for _ in sign.children[-1].walk())) for sign in signs)

    def _bits_of_powers(self, length: int, lowest: int = 1) -> float:
        """Estimate the bits that the terms of the bases from this exponent on bring to the coefficients."""
        sizes = (
            power_bits([term for term in terms if term[0] >= lowest], power, length)
            for terms, power in self._powers
        )
        return max(sizes, default=0)

    @cached_property
    def _powers(self) -> list[tuple[list[tuple[int, float]], fmpq]]:
        """Each base is divided by its first term. Its other terms are given by their exponents and their bits."""
        found = []
        for base, power in first_powers(self.product, _FEWEST_TERMS, self.resources):
            first = fmpq(base.terms.get(base.lowest, 1))
            terms = [
                (e - base.lowest, (c / first).height_bits() - 1.0)
                for e, c in base.terms.items()
                if e > base.lowest
            ]
            found.append((terms, power))
        return found

    @cached_property
    def _pilot(self) -> tuple[int, Entries]:
        """Expand as many of the first coefficients as take no time, and return their number and their values."""
        known = _PILOT_TERMS
        while known > _FEWEST_TERMS and self._cost([known - 1], 0).seconds > _PILOT_SECONDS:
            known //= 2
        return known, coefficients(self.product, known, self.resources)
