"""Which k count: on each axis, a range outside which a question gets nothing from row n.

It starts as the row, or as all k for a sum. The conditions narrow it. If it is still endless, it is cut just beyond the
last place where anything in the question changes, and the places after the cut are searched for a sign that the sum is
infinite.

>>> from sterngf.checker.rows import Rows
>>> rows = Rows({"factor": "1 + x", "prefactor": "1", "start": 0, "seq": []})
>>> counted_ranges(Question(rows, "count(a(k) > 1, 2*k <= n)"), 4, [(0, 4)], lambda k: 1)
[range(0, 3)]
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product
from math import ceil, floor, inf, lcm, prod
from typing import Any, NamedTuple, TypeAlias

from .built_in import built_ins
from .findings import Disagreement
from .question import Line, Question
from .rows import Extent
from .trees import RELATIONS, Beyond, Exact, Tree, calls, evaluate, letters, replaced

_TRIED_PERIODS, _LONGEST_PERIOD = 4, 10_000  # of the summand, on each side of the range
TURNING = [spelling for function in built_ins() if function.turns for spelling in function.spellings]


class _Interval(NamedTuple):
    """Both ends belong to it. Each is an integer, or infinite."""

    low: Any
    high: Any

    def within(self, low: Any = -inf, high: Any = inf) -> "_Interval":
        return _Interval(max(self.low, low), min(self.high, high))


_Box: TypeAlias = list[_Interval]  # one for each axis


def counted_ranges(question: Question, n: int, of_row: Extent, entry: Callable[..., Exact]) -> list[range]:
    """`entry` gives the exact entries of row n."""
    extent = [_Interval(*axis) for axis in of_row] or [_Interval(0, -1)] * question.rows.dimension

    def entry_or_zero(*index: Exact) -> Exact:
        is_within = all(low <= k <= high for k, (low, high) in zip(index, extent, strict=True))
        return entry(*index) if is_within else 0

    box, names = extent, question.names(n, entry_or_zero)
    if question.rows.infinite:
        box = [_Interval(0, inf)] * len(extent)
    elif question.aggregate == "sum":
        box = [_Interval(-inf, inf)] * len(extent)
        if needed := _needed_entries(question, n, ("*", question.summand, *question.conditions)):
            boxes = [
                [_moved(interval, -d) for interval, d in zip(extent, shift, strict=True)] for shift in needed
            ]
            box = [_hull(axis) for axis in zip(*boxes, strict=True)]
    ranges = []
    box = _narrowed(question, n, box, ("and", *question.conditions), True)
    for axis, interval in enumerate(box):
        if -inf in interval or inf in interval:
            turns = _turning_points(question, _with_fixed_entries(question, names), n, axis, extent[axis])
            interval = interval.within(floor(min(turns)) - 1, ceil(max(turns)) + 1)
        ranges.append(range(interval.low, interval.high + 1))
    for axis, (kept, whole) in enumerate(zip(ranges, box, strict=True)):
        for cut, direction, end in ((kept.start - 1, -1, whole.low), (kept.stop, 1, whole.high)):
            if end in (-inf, inf) and _goes_on(
                question, names, axis, partial(_places, ranges, axis, cut, direction)
            ):
                raise Disagreement(f"the checker finds that the sum is infinite at n = {n}")
    return ranges


def _places(
    ranges: list[range], axis: int, cut: int, direction: int, count: int
) -> Iterator[tuple[int, ...]]:
    """Yield `count` places from the cut on, at the ends and the middle of the other axes."""
    across = [{span.start, (span.start + span.stop) // 2, span.stop - 1} for span in ranges]
    return product(*across[:axis], range(cut, cut + direction * count, direction), *across[axis + 1 :])


def _goes_on(
    question: Question, names: dict[str, Any], axis: int, places: Callable[[int], Iterator[tuple[int, ...]]]
) -> bool:
    """Searches a few periods for a place that adds something. This is a search, and no proof that there is none."""

    def is_seen(tree: Tree) -> bool:
        if (period := _period(question, _far_along(question.axes[axis], tree), names)) > _LONGEST_PERIOD:
            raise Beyond("it cannot tell whether the sum is finite")
        for place in places(_TRIED_PERIODS * period):
            names.update(zip(question.axes, place, strict=True))
            with suppress(Beyond):
                if evaluate(tree, names):
                    return True
        return False

    # The summand alone often has a shorter period, and if it vanishes the conditions do not matter.
    return is_seen(question.summand) and is_seen(("and", *question.conditions, question.summand))


def _far_along(index: str, tree: Tree) -> Tree:
    """Puts 0 for the entries that move with this index, and for the products that have one as a factor."""
    if not isinstance(tree, tuple):
        return tree
    parts = [_far_along(index, part) for part in tree[1:]]
    vanishes = (tree[0] == "a" and index in letters(tree)) or (tree[0] == "*" and 0 in parts)
    return 0 if vanishes else (tree[0], *parts)


def _period(question: Question, tree: Tree, names: dict[str, Any]) -> int:
    """Proposes a period of the tree's zeros, from its moduli and from divisors as in floor(k/3)."""

    def values(trees: Iterable[Tree]) -> list[int]:
        fixed = {part for part in trees if letters(part).isdisjoint(question.axes)}
        return [abs(evaluate(part, names).numerator) or 1 for part in fixed]

    periodic = list(filter(question.has_index, calls(tree, "mod", "gcd", "floor")))
    moduli = values(argument for part in periodic for argument in part[1:])
    divisors = values(power[1] for part in periodic for power in calls(part, "^") if power[2] == -1)
    return lcm(2, *moduli) * prod(divisors)  # 2 is for (-1)^k


def _moved(interval: _Interval, by: int) -> _Interval:
    return _Interval(interval.low + by, interval.high + by)


def _needed_entries(question: Question, n: int, tree: Tree) -> list[tuple[int, ...]]:
    """Return distances d such that the tree is plainly 0 where all the a(k + d) are. Empty if there are none."""
    match tree:
        case ("-", part):
            return _needed_entries(question, n, part)
        case ("^", part, int(power)) if power > 0:
            return _needed_entries(question, n, part)
        case ("+" | "*" as operator, *parts) if question.has_index(tree) or operator == "*":
            found = [_needed_entries(question, n, part) for part in parts]
            if operator == "*":
                return next(filter(None, found), [])
            return [shift for shifts in found for shift in shifts] if all(found) else []
    distances = [question.distance(entry, n) for entry in calls(tree, "a")]
    with suppress(Beyond):
        if None not in distances and not question.has_index(tree):
            at_zero = evaluate(tree, question.names(n, lambda *_: 0) | dict.fromkeys(question.axes, 0))
            return [] if at_zero else list(filter(None, distances))
    return []


def _narrowed(question: Question, n: int, box: _Box, condition: Tree, truth: bool) -> _Box:
    """Return a part of the box that has all its k at which the condition has this truth."""
    word, *parts = condition
    if word == "not":
        return _narrowed(question, n, box, parts[0], not truth)
    if word in ("and", "or"):
        boxes = [_narrowed(question, n, box, part, truth) for part in parts] or [box]
        needs_all = (word == "and") == truth
        return [(_common if needs_all else _hull)(axis) for axis in zip(*boxes, strict=True)]
    line = None
    if not calls(condition, "a"):
        with suppress(Beyond):  # an earlier condition may guard this one
            line = question.line(difference(*parts), n)
    return box if line is None else _cut(box, line, word, truth, question.rows.infinite)


def _common(intervals: tuple[_Interval, ...]) -> _Interval:
    return _Interval(
        max(interval.low for interval in intervals), min(interval.high for interval in intervals)
    )


def _hull(intervals: tuple[_Interval, ...]) -> _Interval:
    return _Interval(
        min(interval.low for interval in intervals), max(interval.high for interval in intervals)
    )


def _cut(box: _Box, line: Line, sign: str, truth: bool, from_zero: bool) -> _Box:
    """Narrows the box by the comparison of a line with 0. `from_zero` says that no index is negative."""
    test = RELATIONS[sign]
    alone = sum(map(bool, line.slopes)) == 1
    result = []
    for interval, slope in zip(box, line.slopes, strict=True):
        if slope:
            root = Fraction(-line.constant) / slope
            others_add_to_it = from_zero and all(other * slope >= 0 for other in line.slopes)
            if (alone or others_add_to_it) and test(slope, 0) != truth:  # so it is for large k
                interval = interval.within(high=floor(root))
            if alone and test(-slope, 0) != truth:
                interval = interval.within(low=ceil(root))
        result.append(interval)
    return result


def _with_fixed_entries(question: Question, names: dict[str, Any]) -> Tree:
    """Return the question with numbers for the entries that are the same for all k, as a(2) is in k < a(2)."""
    fixed = [entry for entry in calls(question.tree, "a") if letters(entry).isdisjoint(question.axes)]
    values = {entry: evaluate(entry, names) for entry in fixed}
    quotients = {entry: ("*", c.numerator, ("^", c.denominator, -1)) for entry, c in values.items()}
    return replaced(question.tree, quotients)


def _turning_points(question: Question, whole: Tree, n: int, axis: int, extent: _Interval) -> list[Fraction]:
    """Beyond these, no entry is in the row and no comparison changes. A finite sum has only zeros there."""
    points = [Fraction(0)]
    for part in calls(whole, "a", *RELATIONS, *TURNING):
        is_entry = part[0] == "a"
        tree = part[1 + axis] if is_entry else difference(*part[1:])
        steady = _without_residues(tree)
        line = question.line(steady, n)
        if question.rows.infinite or line is None:
            raise Beyond("it cannot tell which k count")
        if slope := line.slopes[axis]:
            if sum(map(bool, line.slopes)) > 1 or steady != tree:
                raise Beyond("it cannot tell which k count")
            points += [Fraction(value - line.constant) / slope for value in (extent if is_entry else [0])]
    return points


def difference(first: Tree, *others: Tree) -> Tree:
    return ("+", first, *(("-", other) for other in others))


def _without_residues(tree: Tree) -> Tree:
    signs = [part for part in calls(tree, "^") if part[1] == ("-", 1)]
    return replaced(tree, dict.fromkeys([*calls(tree, "mod"), *signs], 0))
