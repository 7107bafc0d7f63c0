"""The states' values at the starting level, from a directly expanded row.

For a pure power, the state with offsets b_1, ..., b_r stands for sum_k a(n, k - b_1) ... a(n, k - b_r). For
any other window it stands for the total of such sums over the distinct ways to deal its offsets to the
window's r places. That total is a coefficient of a product of linear forms, one variable for each offset.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import factorial, prod
from typing import TypeAlias

from ..model.product import Sparse
from ..model.ring import Ring, Scalar
from ..model.window import Window, correlation
from ..resources import Resources, report

# (offset, multiplicity) pairs. Offsets that differ as sequences may be equal at this level.
Concrete: TypeAlias = Sequence[tuple[int, int]]


def arrangements(multiplicities: Iterable[int]) -> int:
    counts = list(multiplicities)
    return factorial(sum(counts)) // prod(map(factorial, counts))


def start_values(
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
    """The coefficients of sum_k prod_d (sum_b y_b a(k + d - b))^alpha_d, by their exponents in the y_b."""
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
