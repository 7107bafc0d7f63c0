"""How much of a row a question can see, for one n.

The summand is a polynomial in k and in entries a(k + d), whose coefficients are *tests*: comparisons, residues and the
like. A test sees k only through its residue and its side of some cuts, and often sees an entry only modulo a number or
up to a cap.

>>> from sterngf.checker.rows import Rows
>>> rows = Rows({"factor": "1 + x", "prefactor": "1", "start": 0, "seq": []})
>>> question = Question(rows, "sum(k*a(k), a(k+1) mod 3 = 1, k mod 2 = 0, 2*k < n)")
>>> seen = Visible(question, 7, question.names(7, lambda k: 0))
>>> seen.watched, seen.modulus, seen.periods, seen.cuts, seen.degrees
({('a', ('+', 'k', 1)): (1,)}, 3, {'k': 2}, {'k': {4}}, {'k': 1})
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import ceil, factorial, floor, gcd, lcm, prod
from typing import Any

from .built_in import meaning
from .intervals import Point
from .question import Question
from .rows import Budget, fraction, unpacked
from .trees import RELATIONS, Beyond, Exact, Tree, calls, evaluate, integer, letters, replaced

_TRUTHS = (*RELATIONS, "and", "or", "not")
_MOST_CASES = 1000
_STEPS = 100_000


def _too_fine() -> Beyond:
    return Beyond("the question looks at k in a way that intervals cannot follow")


class Visible:
    """`names` has all but the indices. Its entries are those at a fixed place."""

    def __init__(self, question: Question, n: int, names: dict[str, Any]) -> None:
        self.question, self.n, self.names = question, n, names
        # Each axis as a linear form in the indices. A comparison such as j < k gets j - k as a further axis.
        self.axes = {axis: tuple(int(axis == other) for other in question.axes) for axis in question.axes}
        self.conditions = [self._plain(condition) for condition in question.conditions]
        self.summand = self._plain(question.summand)
        self.cuts: dict[str, set[int]] = {axis: set() for axis in self.axes}
        self.periods = dict.fromkeys(self.axes, 1)
        self.degrees = dict.fromkeys(self.axes, 0)
        self.watched: dict[Tree, Point] = {}  # the d of the entries a(k + d) in tests
        self.multiplied: dict[Tree, Point] = {}  # and of the entries outside them
        self.modulus, self.cap, self.is_exact = 1, 0, False
        for condition in self.conditions:
            self._determine(condition)
        if question.aggregate != "sum":
            self._determine(self.summand)
            return
        for leaf in self._leaves(self.summand):
            if self._is_entry(leaf):
                self.multiplied[leaf] = self.shift(leaf)
            elif leaf not in self.axes:
                self._determine(leaf)
        self.degrees = {axis: self._degree(self.summand, axis) for axis in self.axes}

    def varies(self, tree: Tree) -> bool:
        return not letters(tree).isdisjoint(self.axes)

    def _value(self, tree: Tree) -> Exact:
        return evaluate(tree, self.names)

    def _is_entry(self, tree: Tree) -> bool:
        return isinstance(tree, tuple) and tree[0] == "a"

    def shift(self, entry: Tree) -> Point:
        """Return the d in a(k + d)."""
        if (distance := self.question.distance(entry, self.n)) is None:
            raise Beyond("an entry is not at a fixed distance from k")
        return distance

    def _plain(self, tree: Tree) -> Tree:
        """Return the same value, with the built-in functions written as polynomials and tests where that can be
        done."""
        if not isinstance(tree, tuple) or tree[0] == "a" or not self.varies(tree):
            return tree
        parts = [self._plain(part) for part in tree[1:]]
        match [meaning(tree[0], self.names), *parts]:
            case ["sign", y]:
                return ("+", self._relation(">", y, 0), ("-", self._relation("<", y, 0)))
            case ["abs", y]:
                return ("*", y, ("+", 1, ("*", -2, self._relation("<", y, 0))))
            case ["min" | "max" as word, y, z]:
                takes_z = self._relation(">" if word == "min" else "<", y, z)
                return ("+", y, ("*", ("+", z, ("-", y)), takes_z))
            case ["binomial", y, m] if not self.varies(m) and 0 <= (count := integer(self._value(m))) < 200:
                return ("*", ("^", factorial(count), -1), *(("+", y, -j) for j in range(count)))
            case ["floor", y] if not calls(y, "a") and (d := self.denominator(y)):
                return ("+", y, ("*", ("^", -d, -1), ("mod", ("*", d, y), d)))
            case ["gcd", y, z] if not (self.varies(y) and self.varies(z)):
                fixed, other = sorted((y, z), key=self.varies)
                if m := abs(integer(self._value(fixed))):
                    return (tree[0], ("mod", other, m), m)
            case ["^", y, z] if not self.varies(y) and self._value(y) == -1:
                return ("+", 1, ("*", -2, ("mod", z, 2)))
            case [str(sign), y, z] if sign in RELATIONS:
                return self._relation(sign, y, z)
        return (tree[0], *parts)

    def _relation(self, sign: str, left: Tree, right: Tree) -> Tree:
        """Return the relation as a comparison with 0."""
        difference: Tree = ("+", left, ("-", right))
        if len(self.question.axes) > 1 and letters(difference).isdisjoint(
            self.axes.keys() - {*self.question.axes}
        ):
            line = None if calls(difference, "a") else self.question.line(difference, self.n)
            if line is not None and sum(map(bool, line.slopes)) > 1:
                scale = lcm(*(slope.denominator for slope in line.slopes))
                form = [integer(slope * scale) for slope in line.slopes]
                unit = gcd(*form) * (1 if next(filter(None, form)) > 0 else -1)
                axis = f"{[c // unit for c in form]}"
                self.axes[axis] = tuple(c // unit for c in form)
                constant = line.constant * scale
                difference = ("+", ("*", unit * constant.denominator, axis), constant.numerator)
        return (sign, difference, 0)

    def _operands(self, tree: Tree) -> Sequence[Tree] | None:
        """Return the operands, if the tree is a sum, a product or a whole power."""
        if isinstance(tree, tuple) and tree[0] in ("+", "-", "*"):
            return tree[1:]
        if (
            isinstance(tree, tuple)
            and tree[0] == "^"
            and not self.varies(tree[2])
            and self._value(tree[2]) >= 0
        ):
            return tree[1:2]
        return None

    def _leaves(self, tree: Tree) -> Iterator[Tree]:
        """Yield the indices, entries and tests in which the tree is a polynomial."""
        if self.varies(tree):
            operands = self._operands(tree)
            yield from (
                [tree] if operands is None else (leaf for part in operands for leaf in self._leaves(part))
            )

    def with_leaves(self, tree: Tree, values: dict[Tree, Tree]) -> Tree:
        """Replaces those leaves, and nothing inside the others."""
        if not self.varies(tree) or (operands := self._operands(tree)) is None:
            return values.get(tree, tree)
        return (tree[0], *(self.with_leaves(part, values) for part in operands), *tree[1 + len(operands) :])

    def _degree(self, tree: Tree, axis: str) -> int:
        if not self.varies(tree) or (operands := self._operands(tree)) is None:
            return int(tree == axis)
        degrees = [self._degree(part, axis) for part in operands]
        if tree[0] == "^":
            return degrees[0] * integer(self._value(tree[2]))
        return sum(degrees) if tree[0] == "*" else max(degrees)

    def denominator(self, tree: Tree) -> int:
        """Times this, the tree is a polynomial with whole coefficients in whole leaves; 0 if none is known."""
        if not self.varies(tree):
            return self._value(tree).denominator
        if (operands := self._operands(tree)) is None:
            return int(tree in self.axes or tree[0] in ("a", "mod", *_TRUTHS))
        denominators = list(map(self.denominator, operands))
        if tree[0] == "^":
            return int(denominators[0] ** integer(self._value(tree[2])))
        return prod(denominators) if tree[0] == "*" else lcm(*denominators)

    def _determine(self, tree: Tree) -> None:
        """Sees enough to know the tree's value."""
        if not self.varies(tree):
            return
        if tree in self.axes:
            raise _too_fine()
        if self._is_entry(tree):
            self.watched[tree] = self.shift(tree)
            self.is_exact = True
        elif tree[0] in RELATIONS:
            self._determine_sign(tree[1])
        elif tree[0] == "mod" and not self.varies(tree[2]) and (d := self.denominator(tree[1])):
            self._determine_residue(tree[1], d * abs(integer(self._value(tree[2]))))
        else:
            for part in tree[1:]:
                self._determine(part)

    def _determine_residue(self, tree: Tree, modulus: int) -> None:
        if not modulus:
            raise Beyond("the text divides by 0")
        for leaf in self._leaves(tree):
            if leaf in self.axes:
                self.periods[leaf] = lcm(self.periods[leaf], modulus)
            elif self._is_entry(leaf):
                self.watched[leaf] = self.shift(leaf)
                self.modulus = lcm(self.modulus, modulus)
            else:
                self._determine(leaf)

    def _determine_sign(self, tree: Tree) -> None:
        leaves = list(dict.fromkeys(self._leaves(tree)))
        axes = [leaf for leaf in leaves if leaf in self.axes]
        if not axes and leaves and all(map(self._is_entry, leaves)) and (cap := self._cap_for(tree, leaves)):
            self.watched |= {leaf: self.shift(leaf) for leaf in leaves}
            self.cap = max(self.cap, cap)
            return
        tests = [leaf for leaf in leaves if leaf not in axes]
        for test in tests:
            self._determine(test)
        if not axes:
            return
        outcomes = list(map(self._outcomes, tests))
        if (
            len(axes) > 1
            or self._degree(tree, axes[0]) > 1
            or prod(outcome.stop for outcome in outcomes) > _MOST_CASES
        ):
            raise _too_fine()
        for values in product(*outcomes):  # whatever the inner tests give, it is linear
            line = self.with_leaves(tree, dict(zip(tests, values, strict=True)))
            at_zero, at_one = (evaluate(line, self.names | {axes[0]: k}) for k in (0, 1))
            if at_one != at_zero:
                root = Fraction(at_zero) / (at_zero - at_one)
                self.cuts[axes[0]] |= {ceil(root), floor(root) + 1}

    def _outcomes(self, test: Tree) -> range:
        if test[0] in _TRUTHS:
            return range(2)
        if test[0] == "mod" and not self.varies(test[2]) and (modulus := integer(self._value(test[2]))) > 0:
            return range(modulus)
        raise _too_fine()

    def _cap_for(self, tree: Tree, entries: list[Tree]) -> int:
        """If a polynomial in entries moves one way with them all, a size from which they look alike. Otherwise 0."""
        variables = [f"a{j}_" for j in range(len(entries))]
        polynomial = replaced(tree, dict(zip(entries, variables, strict=True)))
        top, _ = fraction(polynomial, self.names, variables, Budget(_STEPS))
        slopes = [Fraction(c) for monomial, c in top.items() if any(unpacked(monomial, len(entries)))]
        if not slopes or min(slopes) < 0 < max(slopes):
            return 0
        return 1 + ceil(abs(Fraction(top.get(0, 0))) / min(map(abs, slopes)))
