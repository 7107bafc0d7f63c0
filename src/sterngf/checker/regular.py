"""A factor as one sum of terms for all i, whose exponents obey one recurrence.

Each exponent is then known by its first values. Those are packed into one integer, as digits, so that the factor can
be multiplied out like a polynomial.

>>> factor = Regular(Rows({"factor": "(1 + x^F(i))^2", "prefactor": "1", "start": 0, "seq": []}))
>>> factor.recurrence, factor.terms(0)
([1, 1], {((0, 0),): 1, ((0, 1),): 2, ((0, 2),): 1})
"""

from collections.abc import Container, Iterator
from typing import TypeAlias

from flint import fmpq_poly

from .annihilators import annihilator, common_multiple
from .rows import Budget, Rows, Sparse, divided, fraction
from .sequences import Formula
from .trees import Beyond, Exact, Tree, evaluate, integer, letters, replaced, subtrees

Exponent: TypeAlias = tuple[tuple[int, ...], ...]  # for each variable, the first values

_STEPS = 3e6
_SPARE_BITS = 64  # a long division adds up at most _STEPS exponents


class Regular:
    def __init__(self, rows: Rows) -> None:
        if rows.whole is not None:
            raise Beyond("the series is more than one product")
        self.rows = rows
        parts = {monomial: self._parts(monomial) for monomial in self._monomials(rows.tree)}
        formulas = {tree: Formula(tree, rows.names) for _, exponents in parts.values() for tree in exponents}
        polynomial = common_multiple(annihilator(formula, rows.start) for formula in formulas.values())
        self.recurrence = recurrence_of(polynomial)
        levels = range(rows.start, rows.start + len(self.recurrence))
        values = {tree: [integer(formula(i)) for i in levels] for tree, formula in formulas.items()}
        largest = max((abs(value) for initial in values.values() for value in initial), default=0)
        self._bits = (largest * self._degree(rows.tree, parts)).bit_length() + _SPARE_BITS
        marked = {}
        for monomial, (coefficient, exponents) in parts.items():
            digits = [value for tree in exponents for value in values[tree]]
            mark = sum(digit << self._bits * j for j, digit in enumerate(digits))
            marked[monomial] = ("*", coefficient, ("^", "x_", mark))
        self.tree = replaced(rows.tree, marked)  # i is left in it only where a coefficient has it

    def _has_variable(self, tree: Tree) -> bool:
        return not letters(tree).isdisjoint(self.rows.variables)

    def _monomials(self, tree: Tree) -> Iterator[Tree]:
        """Yield the largest parts that have a variable, and no sum of such."""
        if not self._has_variable(tree):
            return
        sums = (part for part in subtrees(tree) if isinstance(part, tuple) and part[0] == "+")
        if not any(map(self._has_variable, sums)):
            yield tree
            return
        if tree[0] == "^" and "i" in letters(tree[2]):
            raise Beyond("the power of a sum depends on i")
        for part in tree[1:]:
            yield from self._monomials(part)

    def _degree(self, tree: Tree, monomials: Container[Tree]) -> int:
        """No term of its numerator or denominator is a product of more of these monomials."""
        if tree in monomials or not self._has_variable(tree):
            return int(tree in monomials)
        if tree[0] == "^":
            return self._degree(tree[1], monomials) * max(1, abs(integer(evaluate(tree[2], self.rows.names))))
        return sum(self._degree(part, monomials) for part in tree[1:])

    def _parts(self, monomial: Tree) -> tuple[Tree, list[Tree]]:
        """Return the monomial's coefficient, and its exponent for each variable."""
        variables = self.rows.variables
        if monomial in variables or not self._has_variable(monomial):
            powers: list[Tree] = [int(monomial == variable) for variable in variables]
            return 1 if monomial in variables else monomial, powers
        coefficient, exponents = self._parts(monomial[1])
        if monomial[0] == "-":
            return ("-", coefficient), exponents
        if monomial[0] == "^":
            raised = 1 if coefficient == 1 else ("^", coefficient, monomial[2])
            return raised, [monomial[2] if e == 1 else e and ("*", e, monomial[2]) for e in exponents]
        for other, more in map(self._parts, monomial[2:]):
            coefficient = other if coefficient == 1 else ("*", coefficient, other)
            exponents = [("+", e, f) if e and f else e or f for e, f in zip(exponents, more, strict=True)]
        return coefficient, exponents

    def _sides(self, tree: Tree, level: int) -> tuple[Sparse, Sparse]:
        return fraction(tree, self.rows.names | {"i": self.rows.start + level}, ["x_"], Budget(_STEPS))

    def _listed(self, polynomial: Sparse) -> dict[Exponent, Exact]:
        order, half, result = len(self.recurrence), 1 << self._bits - 1, {}
        for mark, c in polynomial.items():
            digits = []
            for _ in range(order * self.rows.dimension):
                mark, digit = divmod(mark + half, 2 * half)
                digits.append(digit - half)
            result[tuple(tuple(digits[j * order : (j + 1) * order]) for j in range(self.rows.dimension))] = c
        return dict(sorted(result.items()))

    def terms(self, level: int) -> dict[Exponent, Exact]:
        """Return the terms with the coefficients of this level."""
        return self._listed(divided(*self._sides(self.tree, level), Budget(_STEPS)))

    def divisors(self, level: int) -> Iterator[dict[Exponent, Exact]]:
        """Yield what must not be 0, with the coefficients of this level."""
        for part in subtrees(self.tree):
            is_power_of_sum = isinstance(part, tuple) and part[0] == "^" and isinstance(part[1], tuple)
            if is_power_of_sum and "x_" in letters(part) and evaluate(part[2], self.rows.names) < 0:
                yield self._listed(self._sides(part[1], level)[0])


def recurrence_of(polynomial: fmpq_poly) -> list[int]:
    """Return the c with s(i) = c[0]*s(i-1) + c[1]*s(i-2) + ..."""
    if polynomial.denom() != 1:
        raise Beyond("an exponent is a fraction")
    return [-int(c) for c in polynomial.numer().coeffs()[-2::-1]]
