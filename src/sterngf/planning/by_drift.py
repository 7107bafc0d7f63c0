"""What drift costs: expanding its first row, and then stepping through the levels or powering past them."""

from dataclasses import replace
from functools import partial
from math import inf, log2

from ..model.product import Regular
from ..model.ring import Scalar
from ..model.window import Window
from ..resources import Resources
from ..rows.finite import Storage
from ..runtime.limits import job_count
from ..solving.primes import LANES
from ..terms.drift import Drift
from ..terms.powering import Transfer, transform_length
from . import footprints
from .by_expansion import WindowByExpansion
from .estimator import WindowEstimator
from .magnitudes import scaling_seconds
from .plan import Method, Plan, Request, hopeless
from .sizes import RowSize
from .speeds import CHARPOLY, ENTRY, LANE_STEP, LEVEL, PRIME, PYTHON_ADD, PYTHON_ADD_BIT, SPARSE_TERM

_MOST_LEVELS = 10**7
_MOST_FACTOR_TERMS = 1000
_CORRELATING = 4  # times the cost of the row: a correlation is twice as long, and passes through Python
_LIST_ENTRIES = 20  # the overhead of an operation on a whole list, in entries

# Powering
_SETTING_UP = 1000 * LEVEL  # seconds
_PRIME_BITS = 29
_WORD_BITS, _WORD_OVERHEAD = (
    30,
    2,
)  # of an entry whose characteristic polynomial is taken; the overhead is in words
_HALVING_OVERHEAD = 8  # products for each state in a halving, besides one for each other state
_TRANSFORM_PRODUCTS = 20  # for each state and root of unity


class WindowByDrift(WindowEstimator):
    def __init__(self, product: Regular, window: Window, resources: Resources) -> None:
        super().__init__(product, window, resources)
        self.drift, self.expansion = (
            Drift(product, window, resources),
            WindowByExpansion(product, window, resources),
        )
        self.typical: Transfer | None = (
            None  # its size hardly depends on n, so the first serves every estimate
        )

    def plan_full_sums(self, request: Request) -> Plan[list[Scalar]]:
        (first, last, _), drift = request, self.drift
        if last > _MOST_LEVELS or len(self.product.terms) > _MOST_FACTOR_TERMS:
            return hopeless(Method.DRIFT)
        if last <= (level := drift.first_level(last)):
            return replace(self.expansion.plan_full_sums(request), method=Method.DRIFT)
        size = self.expansion.sizes.of(level)
        if size is None or (setup := self._correlating_seconds(level, size)) > self.resources.max_seconds:
            return hopeless(Method.DRIFT)
        transfer = self.typical = self.typical or drift.recursion(last).transfer
        stepping = self._stepping_seconds(transfer, last - level, last)
        may_power = first == last and not self.product.ring.names
        powering = self._powering_seconds(transfer, last - level, last) if may_power else inf
        if powering < stepping:
            run = partial(drift.by_powering, last, size.storage)
            return Plan(Method.DRIFT, f"powering from row {level}", setup + powering, run)
        run = partial(drift.by_steps, first, last, size.storage)
        return Plan(Method.DRIFT, f"steps from row {level}", setup + stepping, run)

    def _correlating_seconds(self, level: int, size: RowSize) -> float:
        terms = len(self.product.terms)
        seconds = _CORRELATING * self.expansion.plan_full_sums(Request(0, level)).seconds
        seconds *= terms if self.product.ring.names else 1
        if seconds == inf or size.storage is Storage.DENSE:
            return seconds
        moves = terms**2 - terms + 1  # a sparse row's correlation may be far longer than the row
        length = min(2 * size.volume, size.filled**2, len(self.product.prefactor.terms) ** 2 * moves**level)
        multiplying = length * moves * SPARSE_TERM * self.weight(level)
        return seconds + self.within_memory(multiplying, length * footprints.SPARSE_ENTRY)

    def _stepping_seconds(self, transfer: Transfer, steps: int, n: int) -> float:
        """The correlations shrink from twice this length to nothing, and half of them are mirror images."""
        length, bits, weight = transfer.spread * steps, self.bits(n), self.weight(n)
        sums = sum(map(len, transfer.entries)) * steps * (length + _LIST_ENTRIES) / 2
        each = footprints.CORRELATION + bits * footprints.CORRELATION_BIT
        memory = (length + 1) * len(transfer.entries) * weight * each
        adding = PYTHON_ADD + bits * PYTHON_ADD_BIT + scaling_seconds(bits / 2, 2 * log2(self.product.norm))
        return self.within_memory(sums * weight * adding, memory)

    def _powering_seconds(self, transfer: Transfer, steps: int, n: int) -> float:
        states, bits = len(transfer.entries), self.bits(n)
        points, primes = transfer.spread * steps + 4, bits / _PRIME_BITS  # a transform has at least 4 points
        entry_bits = states * (states * transfer.spread + 1) * bits / steps
        determinant = (
            states**3 * (_WORD_OVERHEAD + entry_bits / _WORD_BITS) * CHARPOLY + states**2 * points * ENTRY
        )
        folds = 2 * points / transform_length(2 * points, bits + 1)
        products = states * (log2(steps + 1) * (states + _HALVING_OVERHEAD) + _TRANSFORM_PRODUCTS + folds)
        kernel = primes / LANES * points * products * LANE_STEP
        point_bytes = footprints.POINT + footprints.POINT_PER_JOB * job_count(self.resources)
        memory = states * points * point_bytes + states**2 * entry_bits
        return self.within_memory(_SETTING_UP + determinant + kernel + primes * PRIME, memory)
