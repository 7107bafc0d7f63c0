"""The last level at which anything changes. A wrong formula may well hold until there.

At each level there are *marks* on each axis: the factor's exponents, the row's ends, and the question's bounds and
indices. Something changes as long as two marks still come closer or change places, a condition on n has yet to switch,
or the coefficients and residues do not repeat. The levels are looked at one by one until that has been over for long,
and then at ever larger steps. This is a search, and no proof.

>>> from sterngf.checker.rows import Rows
>>> stern = Rows({"factor": "1 + x^(2^i) + x^(2^(i+1))", "prefactor": "1", "start": 0, "seq": []})
>>> [last_change(Question(stern, text)) for text in ("sum(a(k)^2, n < 60)", "count(k < 2^n - 10^9)")]
[61, 30]
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import lcm
from operator import gt, mul
from typing import Any, NamedTuple

from flint import fmpz_poly

from .built_in import built_ins
from .prover import extend
from .question import Question
from .ranges import TURNING, difference
from .regular import Regular
from .rows import Budget, extent_of
from .trees import RELATIONS, Beyond, Exact, Tree, calls, evaluate, letters, replaced, subtrees

_FIRST_LOOK, _LONGEST_LOOK = 256, 16_384  # levels
_STEPS = 6e6
_SAMPLED_BITS = 17_000  # the largest marks, and
_SAMPLED_LEVEL = 10**40  # the highest level, that are looked at
_SAMPLED_CLASSES = 12
_FLOOR, _GCD = (
    next(function.spellings for function in built_ins() if name in function.spellings)
    for name in ("floor", "gcd")
)
_COEFFICIENT_LEVELS = 12  # a term whose coefficient is 0 at all of these is not followed


class _Picture(NamedTuple):
    """A picture records how the marks lie at one level."""

    orders: tuple[tuple[int, ...], ...]  # for each group of marks, the rank of each
    gaps: tuple[Exact, ...]  # between neighbours in those orders
    others: Any = ()  # what must simply repeat

    @staticmethod
    def of(groups: Sequence[Sequence[Exact]], others: Any = ()) -> "_Picture":
        distinct = [sorted(set(group)) for group in groups]
        ranks = [{mark: rank for rank, mark in enumerate(marks)} for marks in distinct]
        orders = tuple(
            tuple(map(rank_of.__getitem__, group)) for rank_of, group in zip(ranks, groups, strict=True)
        )
        return _Picture(orders, tuple(b - a for marks in distinct for a, b in pairwise(marks)), others)

    def changes_until(self, later: "_Picture") -> bool:
        return (self.orders, self.others) != (later.orders, later.others) or any(
            map(gt, self.gaps, later.gaps)
        )


def last_change(question: Question) -> int:
    """The level includes one period of what repeats from then on. Raises Beyond if none is found."""
    marks, budget, look = _Marks(question), Budget(_STEPS), _FIRST_LOOK
    pictures: list[_Picture] = []
    while look <= _LONGEST_LOOK:
        pictures += [marks.near(level, budget) for level in range(len(pictures), look)]
        if (period := _period(pictures, budget)) is None:
            look *= 2
        elif (later := marks.far_change(look // 2, period)) is not None:
            if later > _LONGEST_LOOK:
                raise Beyond(f"something changes beyond level {_LONGEST_LOOK}")
            look = max(2 * look, 1 << later.bit_length())
        else:
            changing = (j for j in range(look // 2) if pictures[j].changes_until(pictures[j + period]))
            return max(changing, default=-1) + period
    raise Beyond(f"something still changes after level {_LONGEST_LOOK // 2}")


def largest_threshold(question: Question) -> int:
    """Return about the largest whole number with which an entry is compared, or modulo which it is taken, once the
    denominators in the test and in the prefactor are cleared. 0 if entries are only compared with 0."""
    tests = [part for part in calls(question.tree, *RELATIONS, *TURNING, *_FLOOR, "mod") if calls(part, "a")]
    unit, sizes = lcm(*(c.denominator for c in question.rows.prefactor.values())), [0]
    for test in tests:
        numbers = [
            part for part in subtrees(test, into_entries=False) if not letters(part) and not calls(part, "a")
        ]
        with suppress(Beyond):
            values = [Fraction(evaluate(number, question.rows.names)) for number in numbers]
            at_zero = evaluate(
                difference(*test[1:]), question.names(0, lambda *_: 0) | dict.fromkeys(question.axes, 0)
            )
            scale = lcm(*(value.denominator for value in values))
            sizes.append(int(unit * max(abs(Fraction(number)) for number in (at_zero * scale, *values))))
    return max(sizes)


def _period(pictures: list[_Picture], budget: Budget) -> int | None:
    """Return the least period with which nothing changes in the second half."""
    half = len(pictures) // 2
    for period in range(1, half // 2):
        for j in range(len(pictures) - 1, half + period - 1, -1):
            budget.spend(1)
            if pictures[j - period].changes_until(pictures[j]):
                break
        else:
            return period
    return None


class _Marks:
    def __init__(self, question: Question) -> None:
        self.question, self.rows = question, question.rows
        regular = Regular(self.rows)
        self.recurrence = regular.recurrence
        levels = range(_COEFFICIENT_LEVELS if "i" in letters(regular.tree) else 1)
        exponents = sorted({exponent for level in levels for exponent in regular.terms(level)})
        self.exponents = [
            [list(exponent[axis]) for exponent in exponents] for axis in range(self.rows.dimension)
        ]
        self.prefactor = extent_of(self.rows.prefactor, self.rows.dimension) or [(0, 0)] * self.rows.dimension
        turning = [difference(*part[1:]) for part in calls(question.tree, *RELATIONS, *TURNING)]
        self.comparisons = [self._steady(tree) for tree in turning]
        self.indices = [
            (axis, index) for entry in calls(question.tree, "a") for axis, index in enumerate(entry[1:])
        ]
        self.residues = calls(question.tree, "mod")
        # What must repeat, taken at k = 0: residues, divisors and the fractions that are rounded away.
        rounded = [("+", part[1], ("-", part)) for part in calls(question.tree, *_FLOOR)]
        self.repeating = [*self.residues, *calls(question.tree, *_GCD), *rounded]
        if any("i" in letters(part) for part in calls(self.rows.tree, *TURNING, *_FLOOR, *_GCD)):
            raise Beyond("the factor has a function of i whose changes it does not follow")
        self._widest = [
            0
        ] * self.rows.dimension  # of the factors that `near` has seen; later ones must outgrow them

    def _steady(self, tree: Tree) -> Tree:
        """Return the tree with 1 for what alternates with k or the entries, so that a slope in k shows."""
        parts = [*calls(tree, "mod"), *(part for part in calls(tree, "^") if part[1] == ("-", 1))]
        return replaced(tree, {part: 1 for part in parts if not letters(part).isdisjoint(self.question.axes)})

    def _value(self, tree: Tree, level: int, axis: str = "") -> Exact:
        """Evaluates the tree with 0 for the entries and the indices, except 1 for `axis`.

        It may be guarded by another condition.
        """
        names = self.question.names(level, lambda *_: 0) | {
            letter: int(letter == axis) for letter in self.question.axes
        }
        try:
            return evaluate(tree, names)
        except Beyond:
            if level > _LONGEST_LOOK:
                raise
            return 0

    def _groups(
        self, level: int, exponents: list[list[int]], ends: Sequence[Sequence[int]]
    ) -> Iterator[list[Exact]]:
        """Yield groups of marks that are compared with each other."""
        axes = self.question.axes
        places: list[list[Exact]] = [[0] for _ in axes]
        lengths: list[list[Exact]] = [[high - low] for low, high in self.prefactor]
        yield [0, self.rows.step * level + self.rows.extra]  # the range is empty at first
        for tree in self.comparisons:
            constant = self._value(tree, level)
            yield [0, constant]
            for roots, letter in zip(places, axes, strict=True):
                if letter in letters(tree):
                    slope = self._value(tree, level, letter) - constant
                    roots.append(Fraction(-constant) / slope if slope else 0)
        for axis, index in self.indices:
            constant = self._value(index, level)
            if letters(index).isdisjoint(axes):
                places[axis].append(constant)
            else:
                lengths[axis].append(max(constant, -constant))
        for axis, on_axis in enumerate(exponents):
            moduli = [self._value(tree[2], level) for tree in self.residues if axes[axis] in letters(tree)]
            width = max(on_axis, default=0) - min(on_axis, default=0)
            yield list(on_axis)
            yield [width, *lengths[axis], *moduli]
            if ends:
                self._widest[axis] = max(self._widest[axis], width)
                yield [width, self._widest[axis]]
                yield [ends[axis][1] - ends[axis][0], *lengths[axis], *moduli]
            if len(places[axis]) > 1:
                yield [*places[axis], *on_axis, *(ends[axis] if ends else ())]

    def near(self, level: int, budget: Budget) -> _Picture:
        rows = self.rows
        budget.spend(50 * (1 + len(self.comparisons) + len(self.indices)) + 3 * len(self.exponents[0]))
        count = level if rows.infinite else rows.count(level)
        exponents = [
            [extend(initial, self.recurrence, count + 1)[count] for initial in axis]
            for axis in self.exponents
        ]
        ends = [] if rows.infinite else rows.extent(level, budget)
        coefficients = [[c for _, c in sorted(side.items())] for side in rows.sides(count, budget)]
        residues = [self._value(tree, level) for tree in self.repeating]
        return _Picture.of(list(self._groups(level, exponents, ends)), (coefficients, residues))

    def _far(self, level: int) -> _Picture:
        """Return the picture without the row's ends, which need all the levels before."""
        polynomial = fmpz_poly([*(-c for c in reversed(self.recurrence)), 1])
        shift = fmpz_poly([1])
        for bit in bin(self.rows.count(level))[2:]:
            shift = (shift * shift).left_shift(int(bit)) % polynomial
        weights = list(map(int, shift.coeffs()))
        exponents = [[sum(map(mul, weights, initial)) for initial in axis] for axis in self.exponents]
        return _Picture.of(list(self._groups(level, exponents, [])))

    def far_change(self, level: int, period: int) -> int | None:
        """Return a level before which, and after this one, something is seen to change."""
        classes = range(min(period, _SAMPLED_CLASSES))
        pictures = [self._far(level + j) for j in classes]
        step = lcm(period, 2)
        while level < _SAMPLED_LEVEL:
            if (
                max((gap.numerator.bit_length() for picture in pictures for gap in picture.gaps), default=0)
                > _SAMPLED_BITS
            ):
                break
            level += step * (1 + level // (3 * step))
            try:
                earlier, pictures = pictures, [self._far(level + j) for j in classes]
            except Beyond:  # a sequence of the question has become too large
                break
            if any(map(_Picture.changes_until, earlier, pictures)):
                return level
        return None
