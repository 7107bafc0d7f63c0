"""u(n) for a question such as count(a(k) mod 3 = 1), by trying every k in an expanded row."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import ceil, floor, inf, prod
from typing import Any

from .sums import correlation
from .syntax import RELATIONS, Beyond, Exact, Tree, evaluate, integer, letters, parse, reduced
from .table import Budget, Rows, Sparse, fraction, gathered, packed, span, unpacked

_FUNCTIONS: dict[str, Callable[..., Exact]] = {
    **{sign: lambda a, b, test=test: int(test(a, b)) for sign, test in RELATIONS.items()},
    "mod": lambda a, m: reduced(a, integer(m)),
}


def _subtrees(tree: Tree, into_entries: bool = True) -> Iterator[Tree]:
    yield tree
    for part in tree[1:] if isinstance(tree, tuple) and (into_entries or tree[0] != "a") else ():
        yield from _subtrees(part, into_entries)


def _calls(tree: Tree, *names: str) -> list[Tree]:
    return [part for part in _subtrees(tree) if isinstance(part, tuple) and part[0] in names]


def _is_over_k(tree: Tree) -> bool:
    """max(y, z) with a number z is the function of two numbers."""
    if tree[0] in ("max", "min") and len(tree) == 3:
        return isinstance(tree[2], tuple) and tree[2][0] in (*RELATIONS, "and", "or", "not")
    return tree[0] in ("sum", "count", "distinct", "max", "min")


class Answers:
    """The rows must be exact, since the question may compare their entries."""

    width = 0

    def __init__(self, rows: Rows, text: str) -> None:
        self.rows, self.tree, self.axes = rows, parse(text), "hijk"[-rows.dimension :]
        parts: Sequence[Tree] = self.tree if _is_over_k(self.tree) else ["single entries"]
        self.kind, *self.conditions = parts
        self.summand = 1 if self.kind in ("count", "single entries") else self.conditions.pop(0)
        self.letters = letters(self.tree) - {*self.axes, *rows.point}  # that of the rows, if it occurs
        self.known: tuple[Sequence[int], Sparse] = [-1] * rows.dimension, {}  # of an infinite product

    def _names(self, n: int, entry: Callable[..., Exact]) -> dict[str, Any]:
        return _FUNCTIONS | self.rows.names | dict.fromkeys(self.letters, n) | {"a": entry}

    def _series_entry(self, place: Sequence[int], budget: Budget) -> Exact:
        if any(k > most for k, most in zip(place, self.known[0], strict=True)):
            highest = [max(most, 3 * k // 2 + 4) for k, most in zip(place, self.known[0], strict=True)]
            self.known = highest, self.rows.series(highest, budget)
        return self.known[1].get(packed(place), 0)

    def by_expansion(self, n: int, budget: Budget) -> Exact:
        row = {} if self.rows.infinite else self.rows.row(n, budget)

        def entry(*index: Exact) -> Exact:
            place = list(map(integer, index))
            return self._series_entry(place, budget) if self.rows.infinite else row.get(packed(place), 0)

        names, values = self._names(n, entry), []
        if self.kind == "single entries":
            return evaluate(self.tree, names)
        ranges = self._ranges(n, row)
        budget.spend(
            prod(max(0, own.stop - own.start) for own in ranges) * sum(1 for _ in _subtrees(self.tree)) / 4
        )
        for place in product(*ranges):
            names.update(zip(self.axes, place, strict=True))
            if all(evaluate(condition, names) for condition in self.conditions):
                values.append(evaluate(self.summand, names))
        if self.kind == "distinct":
            return len(set(values))
        return sum(values) if self.kind in ("sum", "count") else (max if self.kind == "max" else min)(values)

    def _line(self, tree: Tree, n: int) -> tuple[list[Exact], Exact] | None:
        """Its slopes and its value at 0, where all entries are 0; None if it is not plainly linear in the indices."""
        for part in _subtrees(tree, into_entries=False):
            varying = (
                [p for p in part[1:] if set(self.axes) & set(map(str, _subtrees(p, False)))]
                if isinstance(part, tuple)
                else []
            )
            if varying and part[0] != "a" and not (part[0] in "+-" or (part[0] == "*" and len(varying) == 1)):
                return None
        names = self._names(n, lambda *_: 0)
        first, *others = (
            evaluate(tree, names | {k: int(k == axis) for k in self.axes}) for axis in ["", *self.axes]
        )
        return [other - first for other in others], first

    def _ranges(self, n: int, row: Sparse) -> list[range]:
        """On each axis, all k that can count."""
        places = [unpacked(exponent, self.rows.dimension) for exponent in row]
        ends = [(min(axis), max(axis)) for axis in zip(*places, strict=True)] or [(0, -1)] * len(self.axes)
        box: list[list[Any]] = [
            [0, inf] if self.rows.infinite else [-inf, inf] if self.kind == "sum" else [*own] for own in ends
        ]
        box = self._narrowed(box, ("and", *self.conditions), True, n)
        for axis, limits in enumerate(box):
            if -inf in limits or inf in limits:
                turns = self._turning_points(n, axis, ends[axis])
                limits[:] = max(limits[0], floor(min(turns)) - 1), min(limits[1], ceil(max(turns)) + 1)
        return [range(low, high + 1) for low, high in box]

    def _narrowed(self, box: list[list[Any]], condition: Tree, truth: bool, n: int) -> list[list[Any]]:
        """A part of the box that has all its k at which the condition has this truth."""
        word, *parts = condition
        if word == "not":
            return self._narrowed(box, parts[0], not truth, n)
        if word in ("and", "or"):
            boxes = [self._narrowed(box, part, truth, n) for part in parts] or [box]
            first, last = (max, min) if (word == "and") == truth else (min, max)
            return [
                [first(own[0] for own in axis), last(own[1] for own in axis)]
                for axis in zip(*boxes, strict=True)
            ]
        test, box = RELATIONS[word], [[*limits] for limits in box]
        line = None
        with suppress(Beyond):  # an earlier condition may guard this one
            line = None if _calls(condition, "a") else self._line(("+", parts[0], ("-", parts[1])), n)
        if line is None:
            return box
        slopes, constant = line
        for limits, slope in zip(box, slopes, strict=True):
            alone = sum(map(bool, slopes)) == 1
            alike = self.rows.infinite and min(c * slope for c in slopes) >= 0
            if slope and (alone or alike) and test(slope, 0) != truth:  # so it is for large k
                limits[1] = min(limits[1], floor(Fraction(-constant) / slope))
            if slope and alone and test(-slope, 0) != truth:
                limits[0] = max(limits[0], ceil(Fraction(-constant) / slope))
        return box

    def _turning_points(self, n: int, axis: int, ends: tuple[int, int]) -> list[Fraction]:
        """Beyond these, no entry is in the row and no comparison changes. A finite sum has only zeros there."""
        points = [Fraction(0)]
        for part in _calls(self.tree, "a", *RELATIONS, "abs", "sign", "min", "max"):
            tree = part[1 + axis] if part[0] == "a" else ("+", part[1], *(("-", other) for other in part[2:]))
            line = self._line(_without_residues(tree), n)
            if self.rows.infinite or line is None or (line[0][axis] and sum(map(bool, line[0])) > 1):
                raise Beyond("it cannot tell which k count")
            if line[0][axis] and _without_residues(tree) != tree:
                raise Beyond("it cannot tell which k count")
            points += [
                Fraction(end - line[1]) / line[0][axis]
                for end in (ends if part[0] == "a" else [0])
                if line[0][axis]
            ]
        return points

    def by_offsets(self, n: int, budget: Budget) -> Exact:
        """Single entries, or a polynomial in entries near k."""
        if self.kind == "single entries" and self.rows.dimension == 1:

            def entry(index: Exact) -> Exact:
                k = integer(index)
                factors = (
                    self.rows.reaching([k], budget) if self.rows.infinite else self.rows.factors(n, budget)
                )
                return _entry(factors, k, budget)

            return evaluate(self.tree, self._names(n, entry))
        entries, names = list(set(_calls(self.summand, "a"))), self._names(n, min)
        shifts = [[self._line(index, n) for index in entry[1:]] for entry in entries]
        near = all(
            line and line[0] == [int(j == axis) for j in range(len(own))]
            for own in shifts
            for axis, line in enumerate(own)
        )
        polynomial = _renamed(self.summand, {entry: f"a{j}_" for j, entry in enumerate(entries)})
        if (
            self.kind != "sum"
            or self.conditions
            or not near
            or not _is_polynomial(polynomial, self.axes)
            or not entries
        ):
            raise Beyond("it has no offsets for this question")
        top, bottom = fraction(polynomial, names, [f"a{j}_" for j in range(len(entries))], budget)
        places, total = [packed(integer(line[1]) for line in own if line) for own in shifts], Fraction(0)
        for exponent, c in top.items():
            copies = [
                place
                for place, power in zip(places, unpacked(exponent, len(entries)), strict=True)
                for _ in range(power)
            ]
            total += c * correlation(self.rows, self.rows.factors(n, budget), copies, budget)
        return total / bottom[0]


def _renamed(tree: Tree, names: dict[Tree, Tree]) -> Tree:
    if tree in names or not isinstance(tree, tuple):
        return names.get(tree, tree)
    return (tree[0], *(_renamed(part, names) for part in tree[1:]))


def _without_residues(tree: Tree) -> Tree:
    signs = [part for part in _calls(tree, "^") if part[1] == ("-", 1)]
    return _renamed(tree, dict.fromkeys([*_calls(tree, "mod"), *signs], 0))


def _is_polynomial(tree: Tree, axes: str) -> bool:
    """In the renamed entries, and free of the indices."""
    if not any(name.endswith("_") or name in axes for name in letters(tree)):
        return True
    if not isinstance(tree, tuple):
        return bool(tree.endswith("_"))
    power = tree[0] == "^" and isinstance(tree[2], int) and tree[2] >= 0
    return (power or tree[0] in ("+", "-", "*")) and all(_is_polynomial(part, axes) for part in tree[1:])


def _entry(factors: list[Sparse], k: int, budget: Budget) -> Exact:
    """Take the factors off one by one, and keep the indices that the rest can still reach."""
    wanted: Sparse = {k: 1}
    low, high = (sum(end(factor, default=0) for factor in factors) for end in (min, max))
    for factor in sorted(factors, key=span, reverse=True):
        budget.spend(1 + len(wanted) * len(factor))
        low, high = low - min(factor, default=0), high - max(factor, default=0)
        wanted = gathered(
            (j - e, w * c) for j, w in wanted.items() for e, c in factor.items() if low <= j - e <= high
        )
    return sum(wanted.values())
