"""Terms of an infinite product, from the expanded start of its series.

One expansion serves every n. A sum whose range only grows with n, such as sum(a(k), k <= n), adds the new places to
the term before.

>>> from sterngf import Array
>>> Array("1 + x + x^2", base=2, infinite=True).terms("sum(a(k), k <= n)", 6, method="expansion")
(1, 2, 4, 5, 8, 10)
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ..errors import InputError
from ..model.numbers import integers
from ..model.polynomial import Value
from ..model.question import Kind, places
from ..model.sequence import CFinite
from ..model.tree import Expr, Place, Quantity, as_value
from ..rows.finite import Entries
from .boxes import Region, volume_of
from .tally import Tallier

_N = CFinite((-1, 2), (0, 1))
BEYOND_REACH = 10**15  # stands for an index that would take too long to find


def series_terms(
    tallier: Tallier, first: int, last: int, expand: Callable[[list[int]], Entries | list[int]]
) -> list[Value]:
    """`expand` gives the series up to some exponents."""
    if (axes := _single_places(tallier, first, last)) is not None:
        series = expand(list(map(max, axes)))
        if isinstance(series, list):
            return integers([series[k] if k >= 0 else 0 for k in axes[0]])
        return [as_value(series.get(place, 0)) for place in zip(*axes, strict=True)]
    regions = [tallier.region(n) for n in range(first, last + 1)]
    highest = (highest_index(tallier, n, region) for n, region in enumerate(regions, first))
    series = expand(list(map(max, zip(*highest, strict=True))))
    if isinstance(series, list):
        series = {(k,): c for k, c in enumerate(series) if c}
    terms = [tallier.answer(first, series, regions[0])]
    for n, (before, region) in enumerate(pairwise(regions), first + 1):
        if is_running_sum(tallier, region) and _extends(region, before):
            added = region._replace(box=[(before.box[0][1] + 1, region.box[0][1])])
            terms.append(terms[-1] + tallier.answer(n, series, added))
        else:
            terms.append(tallier.answer(n, series, region))
    return list(map(as_value, terms))


def highest_index(tallier: Tallier, n: int, region: Region) -> list[int]:
    """Find, on each axis, the highest entry that u(n) looks at."""
    if not tallier.indices.are_linear and volume_of(region.box) > tallier.most_places:
        return [BEYOND_REACH] * len(region.box)
    return tallier.indices.highest(tallier.setting(n, _refuse_entry), region.box)


def _refuse_entry(_: Place) -> Quantity:
    raise InputError(
        "in an infinite product, an index may not depend on an entry", "ask for the inner entry first"
    )


def is_running_sum(tallier: Tallier, region: Region) -> bool:
    """Tell whether, with these conditions, n matters only through the one stretch that k runs over."""
    question = tallier.question
    has_n = any(part.has("sequence") for part in (*region.others, question.expression))
    return question.kind.adds_up and len(region.box) == 1 and not region.bounds and not has_n


def _extends(region: Region, before: Region) -> bool:
    [(low, high)], [(earlier_low, earlier_high)] = region.box, before.box
    same_conditions = (region.bounds, region.others) == (before.bounds, before.others)
    return same_conditions and low == earlier_low <= earlier_high <= high


def _single_places(tallier: Tallier, first: int, last: int) -> list[Sequence[int]] | None:
    """Return, on each axis, the place for each n, if the question is just for one entry."""
    question, dimension = tallier.question, tallier.product.dimension
    bounds, others = tallier.summand.bounds(None)
    if others or question.kind is not Kind.SUM or question.expression != Expr("entry", places(dimension)):
        return None
    conditions = bounds[dimension:]  # the first say that k is at least 0
    units = [tuple(int(j == axis) for j in range(dimension)) for axis in range(dimension)]
    if [(bound.direction, bound.equal) for bound in conditions] != [(unit, True) for unit in units]:
        return None
    indices, levels = [-bound.offset for bound in conditions], range(first, last + 1)
    return [levels if index == _N else [int(index.at(n)) for n in levels] for index in indices]


def is_single_entry(tallier: Tallier) -> bool:
    return _single_places(tallier, 0, -1) is not None
