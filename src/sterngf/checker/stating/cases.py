"""A question as a sum of cases, in each of which no comparison of k or n is left.

So sum(abs(k - 2^n)*a(k)) has the cases k >= 2^n and k < 2^n, whose summands are polynomials in k. In the trees here,
an entry is a letter, and every part without a letter is a number.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import floor, gcd, lcm
from typing import Any, NamedTuple

from ..annihilators import cycle
from ..built_in import meaning
from ..question import Question
from ..sequences import Formula
from ..trees import RELATIONS, Beyond, Exact, Tree, evaluate, letters, replaced, subtrees
from .polynomials import Polynomials

ROW = "n"
_MOST_CASES = 300
_FLOOR = "floor_"  # no sequence of the user's has this name


class Bound(NamedTuple):
    """The linear form in the indices is ">=" or "<" an integer sequence. If the form is 0, that is a condition on n."""

    form: tuple[int, ...]
    sign: str
    sequence: Tree


class Case(NamedTuple):
    bounds: tuple[Bound, ...]
    condition: Tree
    summand: Tree


class Cases:
    def __init__(self, question: Question, scale: int) -> None:
        """The entries are those of the row times `scale`."""
        self.question, self.axes, self.scale = question, tuple(question.axes), scale
        self.names: dict[str, Any] = question.names(0, lambda *_: 0) | {_FLOOR: floor}
        self.polynomials = Polynomials(ROW)
        self.entries: dict[str, tuple[Tree, ...]] = {}  # by letter, each with its distance from k
        self._cases = 0

    def formula(self, sequence: Tree) -> Formula:
        return Formula(replaced(sequence, {ROW: "i"}), self.names)

    def unit(self, axis: str) -> tuple[int, ...]:
        return tuple(int(axis == other) for other in self.axes)

    def all(self) -> Iterator[Case]:
        question, bounds = self.question, []
        if question.aggregate not in (None, "sum", "count"):
            raise Beyond(f"{question.aggregate}(...) is not a sum")
        if question.aggregate is None or question.rows.infinite:
            bounds += [Bound(self.unit(axis), ">=", 0) for axis in self.axes]
        if question.aggregate is None:  # it is a sum over the one place 0
            bounds += [Bound(self.unit(axis), "<", 1) for axis in self.axes]
        summand = question.summand if question.aggregate else question.tree
        known = dict.fromkeys(question.row_letters, ROW) | question.rows.point
        known |= {axis: axis for axis in self.axes if question.aggregate}
        tree = replaced(("if", ("and", 1, *question.conditions), summand), known)
        return self._split(tuple(bounds), self.folded(tree))

    def folded(self, tree: Tree) -> Tree:
        """Put letters for the entries and numbers for what has no letter, and drop what cannot matter."""
        if not isinstance(tree, tuple):
            return tree
        word, parts = tree[0], list[Tree]()
        for part in map(self.folded, tree[1:]):
            is_number = isinstance(part, int | Fraction)
            if is_number and (
                (word in ("and", "*") and not part) or (word == "if" and not parts and not part)
            ):
                return 0
            if is_number and word == "or" and part:
                return 1
            parts += [] if is_number and word in ("and", "or") else [part]
        if word == "a":
            return self._entry(parts)
        return (word, *parts) if letters((word, *parts)) else evaluate((word, *parts), self.names)

    def _entry(self, indices: list[Tree]) -> Tree:
        offsets, is_whole = [], []
        for axis, index in zip(self.axes, indices, strict=True):
            line = self._line(index)
            if line is None or line[0] != [
                int(bool(self.question.aggregate) and axis == a) for a in self.axes
            ]:
                raise Beyond("an entry is not at a fixed distance from k")
            offsets.append(self.folded((_FLOOR, line[1])))
            is_whole.append(("=", ("+", line[1], ("-", offsets[-1])), 0))
        letter = next((name for name, known in self.entries.items() if known == tuple(offsets)), None)
        letter = letter or f"a{len(self.entries)}_"
        self.entries[letter] = tuple(offsets)
        weight = ("and", *is_whole)  # an entry with a fraction for an index is 0
        values = cycle(self.formula(weight), 0)
        is_always_whole = values is not None and all(self.formula(weight)(n) for n in range(sum(values)))
        if self.question.aggregate and not is_always_whole:
            raise Beyond("an index is not always a whole number")
        scaled = letter if self.scale == 1 else ("*", Fraction(1, self.scale), letter)
        return scaled if is_always_whole else self.folded(("*", weight, scaled))

    def _line(self, tree: Tree) -> tuple[list[Exact], Tree] | None:
        """Return the slopes and the rest of a tree that is linear in the indices, with a sequence for that rest."""
        if not all(
            leaf in self.axes or self.polynomials.is_sequence(leaf) for leaf in self.polynomials.leaves(tree)
        ):
            return None
        terms = self.polynomials.of(tree)
        slopes = [terms.pop((axis,), 0) for axis in self.axes]
        rest = self.folded(("+", 0, *(("*", c, *term) for term, c in terms.items())))
        return (slopes, rest) if self.polynomials.is_sequence(rest) else None

    def _split(self, bounds: tuple[Bound, ...], tree: Tree) -> Iterator[Case]:
        for part in reversed(list(subtrees(tree))):  # the inner ones first
            if alternatives := self._alternatives(part):
                for more, value in alternatives:
                    yield from self._split(bounds + more, self.folded(replaced(tree, {part: value})))
                return
        self._cases += 1
        if self._cases > _MOST_CASES:
            raise Beyond("the question has too many comparisons")
        if tree != 0:
            yield Case(bounds, *(tree[1:] if isinstance(tree, tuple) else (1, tree)))

    def _alternatives(self, tree: Tree) -> list[tuple[tuple[Bound, ...], Tree]]:
        """If the tree turns on the sign of something linear, return the bounds for each sign with its value there."""
        word = meaning(tree[0], self.names) if isinstance(tree, tuple) else ""
        if word not in (*RELATIONS, "abs", "sign", "min", "max"):
            return []
        y, z = (*tree[1:], 0)[:2]
        if (line := self._line(("+", y, ("-", z)))) is None:
            return []
        slopes, rest = line
        if not any(slopes) and cycle(self.formula(rest), 0):
            return []
        if word in RELATIONS:
            values: list[Tree] = [int(RELATIONS[word](sign, 0)) for sign in (-1, 0, 1)]
        else:
            turning: dict[str, list[Tree]] = {
                "abs": [("-", y), y, y],
                "sign": [-1, 0, 1],
                "min": [y, z, z],
                "max": [z, y, y],
            }
            values = turning[word]
        multiple = Fraction(lcm(*(c.denominator for c in slopes)), gcd(*(c.numerator for c in slopes)) or 1)
        if next(filter(None, slopes), 1) < 0:
            multiple, values = -multiple, values[::-1]
        form, rest = tuple(int(c * multiple) for c in slopes), ("*", multiple, rest)
        zero = self.folded(("-", (_FLOOR, rest)))  # the least form at which the difference is not negative
        positive = self.folded(("+", (_FLOOR, ("-", rest)), 1))
        cuts = [
            cut for cut, one, other in zip((zero, positive), values, values[1:], strict=False) if one != other
        ]
        kept = [value for j, value in enumerate(values) if not j or value != values[j - 1]]
        lower = [(), *((Bound(form, ">=", cut),) for cut in cuts)]
        upper = [*((Bound(form, "<", cut),) for cut in cuts), ()]
        return [(low + high, value) for low, high, value in zip(lower, upper, kept, strict=True)]
