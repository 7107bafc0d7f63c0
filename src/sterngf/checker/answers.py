"""u(n) for a question, from tallies of intervals. For Pisot exponents, each further n costs the same.

>>> from sterngf.checker.rows import Rows
>>> stern = Rows({"factor": "1 + x^(2^i) + x^(2^(i+1))", "prefactor": "1", "start": 0, "seq": []})
>>> Answers(Question(stern, "count(a(k) mod 2 = 0)")).answer(50, Budget(1e5)) == (2**51 - 2) // 3
True
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import add, gt, mul, sub
from typing import Any

from .aggregates import AGGREGATES
from .intervals import Box, Detail, Part, Point, Step, Tallies, Tally, cells
from .question import Question
from .ranges import counted_ranges
from .rows import Budget, Sparse, fraction, unpacked
from .trees import Beyond, Exact, Tree, calls, evaluate, integer, reduced, replaced, subtrees
from .visible import Visible

_KEPT_DETAILS = 8


class Answers:
    """With a `modulus`, which no denominator may share a factor with, a sum or a count is right only modulo it.

    With `by_digits`, a power's row is taken modulo a prime power, where it has few factors. The answer is then
    right modulo that number, or exactly if it is 1.
    """

    def __init__(self, question: Question, modulus: int | None = None, by_digits: int = 0) -> None:
        self.by_digits = by_digits
        self.question, self.rows = question, question.rows
        # Any other kind needs the exact number of places with each value.
        self.modulus = modulus if question.aggregate in ("sum", "count") else None
        self._nodes = sum(1 for _ in subtrees(question.tree))
        # The keys are the axes, and then the factor's id.
        self._steps: dict[tuple[Point, ...], dict[int, tuple[Sparse, Step]]] = {}
        self._tallies: dict[tuple[tuple[Point, ...], Detail], Tallies] = {}
        self._denominator, self._is_positive = 1, True  # of all the coefficients so far
        # For an infinite product: the highest exponents so far, and the factors that reach them.
        self._highest = [-1] * self.rows.dimension
        self._reaching = [self.rows.prefactor]

    def answer(self, n: int, budget: Budget) -> Exact:
        question, entries = self.question, {}

        def entry(*index: Exact) -> Exact:
            if any(k.denominator != 1 for k in index):
                return 0
            if index not in entries:
                entries[index] = self._entry(n, tuple(map(integer, index)), budget)
            return entries[index]

        budget.spend(20 * self._nodes)
        names = question.names(n, entry)
        if question.aggregate is None:
            return evaluate(question.tree, names)
        seen = Visible(question, n, names)
        ranges = counted_ranges(question, n, [] if self.rows.infinite else self.rows.extent(n, budget), entry)
        if not all(ranges):
            return AGGREGATES[question.aggregate]({})
        distances = [*seen.watched.values(), *seen.multiplied.values()] or [(0,) * len(ranges)]
        highest = [span[-1] + max(d[axis] for d in distances) for axis, span in enumerate(ranges)]
        forms = tuple(seen.axes.values())
        steps = self._steps_for(n, highest, forms, budget, self._modulus_for(seen))
        tallies = self._tallies_for(steps, forms, self._detail(seen))
        ends = [
            [sorted((c * span[0], c * span[-1])) for c, span in zip(form, ranges, strict=True)]
            for form in forms
        ]
        box = (
            tuple(sum(low for low, _ in axis_ends) for axis_ends in ends),
            tuple(sum(e for _, e in axis_ends) + 1 for axis_ends in ends),
        )
        counts: Counter[Exact] = Counter()
        for cell in cells(box, [list(cuts) for cuts in seen.cuts.values()]):
            for value, count in _Cell(seen, tallies, cell, budget).values():
                counts[value] += count
        return AGGREGATES[question.aggregate](counts)

    def _entry(self, n: int, place: Point, budget: Budget) -> Exact:
        axes = range(len(place))
        forms = tuple(tuple(int(j == k) for k in axes) for j in axes)
        detail = Detail(periods=(1,) * len(place), degrees=(0,) * len(place))
        steps = self._steps_for(n, place, forms, budget, self._modulus_for(None))
        tallies = self._tallies_for(steps, (), detail)
        part = Part(detail.periods, (), (tuple(map(sub, place, tallies.start)),))
        return sum(tallies.of(part, budget).values())

    def _modulus_for(self, seen: Visible | None) -> int:
        """Return a number modulo which the row may be taken, or 0 for none. `seen` is None for single entries."""
        if not self.by_digits:
            return 0
        tree, wanted = self.question.tree, self.by_digits
        if seen is None and self.question.aggregate is None and len(calls(tree, "a")) == 1:
            if tree[0] == "mod" and tree[1] in calls(tree, "a") and isinstance(tree[2], int):
                return tree[2]
            if tree[0] == "a":
                return wanted
        elif seen and not (seen.is_exact or seen.cap):
            if not seen.multiplied:
                return seen.modulus
            if wanted > 1 and gcd(seen.denominator(seen.summand), wanted) == 1:
                return lcm(seen.modulus, wanted)
        raise Beyond("the question sees more than residues")

    def _steps_for(
        self, n: int, highest: Sequence[int], forms: tuple[Point, ...], budget: Budget, modulus: int
    ) -> list[Step]:
        rows, known = self.rows, self._steps.setdefault(forms, {})
        if rows.infinite and any(map(gt, highest, self._highest)):  # more factors than are needed do no harm
            wanted = [max(most, 2 * k) for k, most in zip(highest, self._highest, strict=True)]
            self._reaching, self._highest = rows.reaching(wanted, budget, short=True), wanted
        if modulus:
            factors = rows.factors_modulo(n, modulus, budget)
        else:
            factors = self._reaching if rows.infinite else rows.factors(n, budget)
        budget.spend(len(factors) / 2)
        for factor in factors:
            if id(factor) not in known:
                budget.spend(10 * len(factor))
                terms = {_along(forms, unpacked(e, rows.dimension)): c for e, c in factor.items()}
                known[id(factor)] = factor, Step.of(terms, len(forms))
                self._denominator = lcm(self._denominator, *(c.denominator for c in factor.values()))
                self._is_positive &= all(c > 0 for c in factor.values())
        return [known[id(factor)][1] for factor in factors]

    def _tallies_for(self, steps: list[Step], forms: tuple[Point, ...], detail: Detail) -> Tallies:
        """Without `forms` the tallies are for single entries, which must be exact."""
        tallies = self._tallies.pop((forms, detail), None) or Tallies(detail, self.modulus if forms else None)
        self._tallies[forms, detail] = tallies
        if len(self._tallies) > _KEPT_DETAILS:
            del self._tallies[next(iter(self._tallies))]
        tallies.use(steps)
        return tallies

    def _detail(self, seen: Visible) -> Detail:
        """Return the least detail that this row allows."""
        exact = Detail(tuple(seen.periods.values()), tuple(seen.degrees.values()))
        has_residues = gcd(self._denominator, seen.modulus) == 1
        if not has_residues and max(exact.periods) > 1:
            raise Beyond("the question mixes residues of k with those of fractions")
        if seen.is_exact:
            sign = {"max": 1, "min": -1}.get(self.question.aggregate or "", 0)
            is_one_entry = seen.summand in calls(seen.summand, "a") and not calls(
                ("and", *seen.conditions), "a"
            )
            return exact._replace(extreme=sign if is_one_entry and self._is_positive else 0)
        only_asks_for_zeros = (seen.cap, seen.modulus) == (1, 1)
        if seen.cap and not (self._is_positive and (self._denominator == 1 or only_asks_for_zeros)):
            return exact
        return exact._replace(modulus=seen.modulus, cap=seen.cap) if has_residues else exact


def _along(forms: Sequence[Point], place: Sequence[int]) -> Point:
    return tuple([sum(map(mul, form, place)) for form in forms])


class _Cell:
    """A box of places, on which no comparison of k changes."""

    def __init__(self, seen: Visible, tallies: Tallies, box: Box, budget: Budget) -> None:
        self.seen, self.tallies, self.budget = seen, tallies, budget
        self.first, self.lengths = box[0], tuple(map(sub, box[1], box[0]))
        self.watched = sorted(set(seen.watched.values()))
        self.distances = sorted(set(seen.multiplied.values()))
        # A sum's summand is a polynomial in the distance from the first place, and in the multiplied entries.
        self.variables = [
            *(f"from {axis}" for axis in seen.axes),
            *(f"multiplied {d}" for d in self.distances),
        ]
        leaves: dict[Tree, Tree] = {entry: f"multiplied {d}" for entry, d in seen.multiplied.items()}
        leaves |= {
            axis: ("+", first, f"from {axis}") for axis, first in zip(seen.axes, self.first, strict=True)
        }
        summand = seen.with_leaves(seen.summand, leaves) if seen.question.aggregate == "sum" else seen.summand
        letters = {entry: f"watched {d}" for entry, d in seen.watched.items()}
        self.summand, self.condition = (
            replaced(tree, letters) for tree in (summand, ("and", *seen.conditions))
        )
        # A further axis adds places that are no k. They have no entries, so that is harmless if zeros give nothing.
        self.has_false_places = len(seen.axes) > len(seen.question.axes)

    def _tally(self, multiplied: Sequence[Point]) -> Tally:
        forms, origin = tuple(self.seen.axes.values()), tuple(map(sub, self.first, self.tallies.start))
        watched, others = (
            tuple([tuple(map(add, _along(forms, d), origin)) for d in distances])
            for distances in (self.watched, multiplied)
        )
        return self.tallies.of(Part(self.lengths, watched, others), self.budget)

    def values(self) -> Iterator[tuple[Exact, int]]:
        """Yield values, each with a number of places that have it. For a sum it yields subtotals, each once."""
        seen = self.seen
        nodes = sum(1 for _ in subtrees(("+", self.condition, self.summand)))
        for (values, residues, powers), count in self._tally(()).items():
            if any(powers):
                continue
            self.budget.spend(10 + 3 * nodes)
            names = self._names(values, residues)
            if not evaluate(self.condition, names):
                continue
            if seen.question.aggregate == "sum":
                for subtotal in self._monomials(names, values, residues):
                    yield subtotal, 1
            else:
                self._require_true_places(values)
                yield evaluate(self.summand, names), integer(count)

    def _names(self, values: Sequence[Exact], residues: Point) -> dict[str, Any]:
        """Return the names for one place with these residues, as if its entries had these values.

        No test can tell the difference.
        """
        seen, place = self.seen, tuple(map(add, self.first, residues))
        entries = {f"watched {d}": value for d, value in zip(self.watched, values, strict=True)}
        return seen.names | dict(zip(seen.axes, place, strict=True)) | entries

    def _monomials(
        self, names: dict[str, Any], values: tuple[Exact, ...], residues: Point
    ) -> Iterator[Exact]:
        seen, distances, variables = self.seen, self.distances, self.variables
        top, bottom = fraction(self.summand, names, variables, self.budget)
        for monomial, c in top.items():
            exponents = unpacked(monomial, len(variables))
            powers, of_entries = exponents[: len(seen.axes)], exponents[len(seen.axes) :]
            multiplied = [d for d, power in zip(distances, of_entries, strict=True) for _ in range(power)]
            if not multiplied:
                self._require_true_places(values)
            total = self._tally(multiplied).get((values, residues, powers), 0)
            yield reduced(Fraction(c) / bottom[0] * total, None)

    def _require_true_places(self, values: Sequence[Exact]) -> None:
        if self.has_false_places and not any(values):
            raise Beyond("it cannot count places without an entry beside a diagonal")
