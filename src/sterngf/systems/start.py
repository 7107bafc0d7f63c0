"""The states' values at the starting level, and the terms before it: from an expanded row, or by concrete offsets.

For a pure power, the state with offsets b_1, ..., b_r stands for sum_k a(n, k - b_1) ... a(n, k - b_r). For
any other window it stands for the total of such sums over the distinct ways to deal its offsets to the
window's r places. In an expanded row, that total is a coefficient of a product of linear forms, with one
variable for each offset.

For the window 1,1 the offsets 0 and b can be dealt in two ways, so that state is the sum over k of
a(k) a(k+1-b) + a(k-b) a(k+1). Three offsets of which two are equal can be dealt in three ways:

>>> arrangements([1, 1]), arrangements([2, 1])
(2, 3)
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import factorial, inf, prod
from typing import NamedTuple, TypeAlias

from .. import _core
from ..errors import LimitError
from ..model.product import Regular
from ..model.ring import Ring, Scalar
from ..model.sparse import Sparse, multiply, span
from ..model.system import Indices
from ..model.window import Window, correlation
from ..resources import Resources
from ..runtime.budget import Budget, Exhausted
from ..runtime.limits import memory_cap, thread_count
from ..runtime.reporting import report
from .concrete import Matches

_MAX_EXPANSION = 1 << 23  # products of two terms
_ENTRY_BYTES = 300  # of an expanded row
_NATIVE_OFFSET_BITS, _NATIVE_SUM_BITS = 60, 63

# Costs, in products of two terms
_NATIVE_PLACES = 200  # that the kernel visits for the cost of one
_FACTOR_COST = 1000  # taking up a factor, by concrete offsets
_STATE_COST = 4  # taking up a state
_STEP_COST = 8  # a step of concrete offsets

# (offset, multiplicity) pairs. Offsets that differ as sequences may be equal at this level.
Concrete: TypeAlias = Sequence[tuple[int, int]]


class States(NamedTuple):
    """State j is items[ends[j]:ends[j + 1]]: an offset's number, its multiplicity, the next offset's number, ..."""

    items: Indices
    ends: Indices

    @property
    def size(self) -> int:
        return len(self.ends) - 1

    def pairs(self, index: int) -> Iterator[tuple[int, int]]:
        flat = self.items[self.ends[index] : self.ends[index + 1]]
        return zip(flat[::2], flat[1::2], strict=True)


def arrangements(multiplicities: Iterable[int]) -> int:
    counts = list(multiplicities)
    return factorial(sum(counts)) // prod(map(factorial, counts))


def rescaled(value: Scalar, top: int, bottom: int) -> Scalar:
    """Return value * top / bottom, where these count arrangements. docs/method.md says why there is no remainder."""
    quotient, remainder = divmod(value * top, bottom)
    if remainder:
        raise LimitError("an internal check failed, so no result is given", "please report this input")
    return quotient


def beginning(
    product: Regular, window: Window, level: int, packed: States, places: list[int], resources: Resources
) -> tuple[list[Scalar], list[Scalar]]:
    """Return the sums over all k for n < level, and the states' values at that level, where the offsets are
    `places`."""
    factors = [product.sparse_prefactor, *islice(product.shifted_factors(), level)]
    length, reach, work = _expansion_size(factors)
    expandable = work <= _MAX_EXPANSION and _ENTRY_BYTES * length <= memory_cap(resources)
    least_by_offsets = _FACTOR_COST * len(factors)
    fits_words = (
        not window.width and not product.ring.names and max(map(abs, places)) < 1 << _NATIVE_OFFSET_BITS
    )
    native_cost = work + packed.size * (reach + 1) // _NATIVE_PLACES
    if fits_words and expandable and native_cost < least_by_offsets + _STATE_COST * packed.size:
        first_terms, row = _expanded(factors, window)
        if len(row) * max(map(abs, row.values()), default=0) ** window.r < 1 << _NATIVE_SUM_BITS:
            dense = [row.get(k, 0) for k in range(min(row, default=0), max(row, default=0) + 1)]
            return first_terms, _core.start_values(*packed, places, dense, thread_count(resources))
    states = [[(places[j], m) for j, m in packed.pairs(index)] for index in range(packed.size)]
    steps = (
        (work + len(states) * length) / _STEP_COST if expandable else inf
    )  # that cost as much as expanding
    if steps > least_by_offsets + len(states):
        try:
            return _by_offsets(Matches(product, window, level, Budget(steps), resources), states)
        except (Exhausted, LimitError) as error:
            if not expandable:
                raise error if isinstance(error, LimitError) else _too_wide(level) from None
    first_terms, row = _expanded(factors, window)
    return first_terms, _from_row(states, row, window, product.ring, resources)


def _expansion_size(factors: Sequence[Sparse]) -> tuple[int, int, int]:
    """Return bounds on the row's number of entries, on its span, and on the products of two terms that it takes."""
    length, reach, work = 1, 0, 0
    for factor in factors:
        work += length * len(factor)
        reach += span(factor)
        length = min(length * len(factor), reach + 1)
    return length, reach, work


def _expanded(factors: Sequence[Sparse], window: Window) -> tuple[list[Scalar], Sparse]:
    row, first_terms = factors[0], []
    for factor in factors[1:]:
        first_terms.append(window.full_sum(row))
        row = multiply(row, factor)
    return first_terms, row


def _too_wide(level: int) -> LimitError:
    return LimitError(
        f"the system must start at row {level}, which is too long to expand and has too many overlaps",
        lambda say: f"a higher {say.limit} may reach it. `terms` and `term` still give exact values",
    )


def _by_offsets(matches: Matches, states: Sequence[Concrete]) -> tuple[list[Scalar], list[Scalar]]:
    window, count = matches.window, len(matches.factors)
    places = arrangements(power for _, power in window.powers)
    shifts = [tuple(sorted(min(state)[0] - b for b, m in state for _ in range(m))) for state in states]
    weights = matches.weights(count, shifts)
    first = [matches.weights(n, [(0,) * window.r])[0] for n in range(1, count)]
    return [rescaled(weight, 1, places) for weight in first], [
        rescaled(weight, arrangements(m for _, m in state), places) if window.width else weight
        for weight, state in zip(weights, states, strict=True)
    ]


def _from_row(
    states: Sequence[Concrete], row: Sparse, window: Window, ring: Ring, resources: Resources
) -> list[Scalar]:
    values: list[Scalar] = [0] * len(states)
    reach = max(row, default=0) - min(row, default=0) + window.width
    by_support: dict[tuple[int, ...], list[tuple[int, tuple[int, ...]]]] = defaultdict(list)
    for index, state in enumerate(states):
        offsets = [offset for offset, _ in state]
        lowest = min(offsets)
        if max(offsets) - lowest <= reach:
            merged: Counter[int] = Counter()
            for offset, multiplicity in state:
                merged[offset - lowest] += multiplicity
            support, counts = zip(*sorted(merged.items()), strict=True)
            by_support[support].append((index, counts))
    for done, (support, members) in enumerate(by_support.items()):
        report(resources, "start values", done / len(by_support))
        sums = _dealt_sums(support, row, window, ring) if window.width else {}
        for index, counts in members:
            if window.width:
                ways = arrangements(m for _, m in states[index]) // arrangements(counts)
                values[index] = sums.get(counts, 0) * ways
            else:
                if counts not in sums:
                    sums[counts] = correlation(
                        row, tuple((-o, m) for o, m in zip(support, counts, strict=True))
                    )
                values[index] = sums[counts]
    return values


def _dealt_sums(
    support: tuple[int, ...], row: Sparse, window: Window, ring: Ring
) -> dict[tuple[int, ...], Scalar]:
    """Return the coefficients of sum_k prod_d (sum_b y_b a(k + d - b))^alpha_d, by their exponents in the y_b."""
    size = len(support)
    context = ring.context(size)
    lifted = row
    if ring.names:
        lifted = {
            k: context.from_dict({(0,) * size + e: c for e, c in ring.terms(a)}) for k, a in row.items()
        }
    forms: Sparse = {}
    for offset, variable in zip(support, context.gens(), strict=False):
        for k, entry in lifted.items():
            forms[k + offset] = forms.get(k + offset, 0) + variable * entry
    # Only monomials that use every y_b are wanted, so the window must touch the first and last copy.
    begin, end = min(row, default=0) + support[-1] - window.width, max(row, default=0) + window.width
    total = correlation({k: form for k, form in forms.items() if begin <= k <= end}, window.powers)
    parts: dict[tuple[int, ...], dict[tuple[int, ...], int]] = defaultdict(dict)
    for powers, c in total.terms() if total else ():
        parts[powers[:size]][powers[size:]] = c
    return {counts: ring.scalar(terms) for counts, terms in parts.items()}
