"""u(n) without the row, for single entries and for a sum of a polynomial in entries near k.

>>> from sterngf.checker.table import Rows
>>> stern = Rows({"factor": "1 + x^(2^i) + x^(2^(i+1))", "prefactor": "1", "start": 0, "seq": []}, None)
>>> print(answer_by_offsets(Query(stern, "sum(a(k)^2)"), 3, Budget(9999)))
59
"""

from fractions import Fraction

from .query import Query, calls, replaced
from .sums import correlation
from .syntax import Beyond, Exact, Tree, evaluate, integer, letters
from .table import Budget, Sparse, fraction, gathered, packed, span, unpacked

_NO_OFFSETS = "it has no offsets for this question"


def answer_by_offsets(question: Query, n: int, budget: Budget) -> Exact:
    if question.aggregate is None and question.rows.dimension == 1:
        return _single_entries(question, n, budget)
    if question.aggregate == "sum" and not question.conditions:
        return _polynomial_sum(question, n, budget)
    raise Beyond(_NO_OFFSETS)


def _single_entries(question: Query, n: int, budget: Budget) -> Exact:
    rows = question.rows

    def entry(index: Exact) -> Exact:
        k = integer(index)
        factors = rows.reaching([k], budget) if rows.infinite else rows.factors(n, budget)
        return _entry(factors, k, budget)

    return evaluate(question.tree, question.names(n, entry))


def _entry(factors: list[Sparse], k: int, budget: Budget) -> Exact:
    """Take the factors off one by one, and keep the indices that the rest can still reach."""
    wanted: Sparse = {k: 1}
    low = sum(min(factor, default=0) for factor in factors)
    high = sum(max(factor, default=0) for factor in factors)
    for factor in sorted(factors, key=span, reverse=True):
        budget.spend(1 + len(wanted) * len(factor))
        low -= min(factor, default=0)
        high -= max(factor, default=0)
        wanted = gathered(
            (j - e, w * c) for j, w in wanted.items() for e, c in factor.items() if low <= j - e <= high
        )
    return sum(wanted.values())


def _polynomial_sum(question: Query, n: int, budget: Budget) -> Exact:
    """Each entry becomes a variable, and each monomial in those is one correlation."""
    entries = list(set(calls(question.summand, "a")))
    variables = [f"a{j}_" for j in range(len(entries))]
    polynomial = replaced(question.summand, dict(zip(entries, variables, strict=True)))
    if not entries or not _is_polynomial(polynomial, variables, question.axes):
        raise Beyond(_NO_OFFSETS)
    offsets = [_offset(question, entry, n) for entry in entries]
    top, bottom = fraction(polynomial, question.names(n, lambda *_: 0), variables, budget)
    total = Fraction(0)
    for monomial, c in top.items():
        copies = []
        for offset, power in zip(offsets, unpacked(monomial, len(entries)), strict=True):
            copies += [offset] * power
        total += c * correlation(question.rows, question.rows.factors(n, budget), copies, budget)
    return total / bottom[0]


def _offset(question: Query, entry: Tree, n: int) -> int:
    """The d in a(k + d), packed."""
    shifts = []
    for axis, index in zip(question.axes, entry[1:], strict=True):
        line = question.line(index, n)
        if line is None or line.slopes != [int(other == axis) for other in question.axes]:
            raise Beyond(_NO_OFFSETS)
        shifts.append(integer(line.constant))
    return packed(shifts)


def _is_polynomial(tree: Tree, variables: list[str], axes: str) -> bool:
    """In the variables, and free of the indices."""
    if letters(tree).isdisjoint([*variables, *axes]):
        return True
    if not isinstance(tree, tuple):
        return tree in variables
    is_power = tree[0] == "^" and isinstance(tree[2], int) and tree[2] >= 0
    if not is_power and tree[0] not in ("+", "-", "*"):
        return False
    return all(_is_polynomial(part, variables, axes) for part in tree[1:])
