"""The shortest linear recurrence of a formula in i, as its characteristic polynomial.

The shape of the formula bounds the order: orders add in a sum, and multiply in a product. Twice that many values then
decide the recurrence, so it holds for all i.

>>> from sterngf.checker.definitions import functions
>>> from sterngf.checker.trees import parse
>>> annihilator(Formula(parse("F(2*i+1) - 3"), functions([])), 0)
x^3 + (-4)*x^2 + 4*x + (-1)
"""

from collections.abc import Iterable, Sequence
from math import comb, floor, lcm, prod
from operator import mul

from flint import fmpq, fmpq_mat, fmpq_poly

from .sequences import Formula, Recurrent
from .trees import Beyond, Exact, Tree, evaluate, integer, letters, replaced

_HIGHEST_ORDER = 600
_UNKNOWN = "a sequence is not seen to obey a linear recurrence"


def shortest(values: Sequence[Exact]) -> fmpq_poly:
    """Return the least characteristic polynomial of a sequence whose order is at most half the number of these
    values."""
    bound, numbers = len(values) // 2, [fmpq(value.numerator, value.denominator) for value in values]
    hankel = fmpq_mat(bound, bound + 1, [numbers[j + k] for j in range(bound) for k in range(bound + 1)])
    echelon, order = hankel.rref()
    return fmpq_poly([*(-echelon[j, order] for j in range(order)), 1])


def common_multiple(polynomials: Iterable[fmpq_poly]) -> fmpq_poly:
    result = fmpq_poly([1])
    for polynomial in polynomials:
        result *= polynomial // result.gcd(polynomial)
    return result


def annihilator(formula: Formula, first: int) -> fmpq_poly:
    """Return the characteristic polynomial of the values for i >= first."""
    if (bound := _order_bound(formula, first)) > _HIGHEST_ORDER:
        raise Beyond("a sequence's recurrence is too long")
    return shortest([formula(i) for i in range(first, first + 2 * bound)])


def cycle(formula: Formula, first: int) -> tuple[int, int] | None:
    """Return after how many values the formula repeats, and its period; or None if it never does."""
    before, period = 0, 1
    for part, times in annihilator(formula, first).numer().factor()[1]:
        if not part[0]:
            before = times
        elif times == 1 and (order := part.is_cyclotomic()):
            period = lcm(period, order)
        else:
            return None
    return before, period


def _residues(formula: Formula, first: int, modulus: int) -> int:
    """Return after how many values the formula has repeated a state, up to whole multiples of the modulus."""
    polynomial = annihilator(formula, first)
    if polynomial.denom() != 1 or modulus < 1:
        raise Beyond(_UNKNOWN)
    rule = [-int(c) for c in polynomial.numer().coeffs()[:-1]]
    state, seen = tuple(formula(first + j) % modulus for j in range(len(rule))), set[tuple[Exact, ...]]()
    while state not in seen and len(seen) <= _HIGHEST_ORDER:
        seen.add(state)
        state = (*state, sum(map(mul, rule, state)) % modulus)[1:]
    return len(seen)


def _order_bound(formula: Formula, first: int) -> int:
    tree, names = formula.tree, formula.names

    def order(part: Tree) -> int:
        return int(annihilator(Formula(part, names), first).degree())

    if not isinstance(tree, tuple) or "i" not in letters(tree):
        return 2 if tree == "i" else 1
    match tree:
        case ("+" | "-", *parts):
            return sum(map(order, parts))
        case ("*", *parts):
            return prod(map(order, parts))
        case ("^", base, power) if "i" not in letters(power):
            degree = integer(evaluate(power, names))
            if order(base) <= 1:
                return 1
            if degree >= 0:
                return comb(order(base) + degree - 1, degree)
        case ("^", base, power) if "i" not in letters(base) and evaluate(base, names) == -1:
            return _residues(Formula(power, names), first, 2)
        case ("mod", part, modulus) if "i" not in letters(modulus):
            return _residues(Formula(part, names), first, integer(evaluate(modulus, names)))
        case (name, part) if names.get(name) is floor:
            return order(part) + _residues(Formula(part, names), first, 1)
        case _ if found := _of_cycles(formula, first):
            return found
        case ("^", base, power) if "i" not in letters(base):
            if _slope(Formula(power, names), first) >= 0 or evaluate(base, names):
                return 1
        case (name, index) if isinstance(names.get(name), Recurrent):
            return _sequence_bound(names[name], Formula(index, names), first)
        case ("binomial" | "Binomial", top, count) if "i" not in letters(count):
            degree = max(0, integer(evaluate(count, names)))
            return comb(order(top) + degree, degree)
        case ("kbonacci", k, index) if "i" not in letters(k):
            _slope(Formula(index, names), first)
            return integer(evaluate(k, names))
    raise Beyond(_UNKNOWN)


def _of_cycles(formula: Formula, first: int) -> int:
    """Any function of sequences that repeat does so too. Return a bound on its order, or 0 if one does not repeat."""
    before, period = 0, 1
    for part in formula.tree[1:]:
        if (found := cycle(Formula(part, formula.names), first)) is None:
            return 0
        before, period = max(before, found[0]), lcm(period, found[1])
    return before + period


def _slope(index: Formula, first: int) -> int:
    """Return the slope of an index, which must be linear."""
    if fmpq_poly([1, -2, 1]) % annihilator(index, first):
        raise Beyond(_UNKNOWN)
    return integer(index(first + 1) - index(first))


def _sequence_bound(sequence: Recurrent, index: Formula, first: int) -> int:
    """Every m-th term of a sequence has at most its order. Going backwards, its rule must hold everywhere."""
    extra, exception = sequence.extra, sequence.last_exception
    slope, lowest = _slope(index, first), integer(index(first))
    if slope <= 0:
        if slope == 0:
            return 1
        if exception is None and not sequence.depth:  # it is a formula
            line = ("+", ("*", slope, "i"), lowest - slope * first)
            return _order_bound(Formula(replaced(extra.tree, {"i": line}), extra.names), first)
        if exception is not None or "i" in letters(extra.tree):
            raise Beyond(_UNKNOWN)
    ruled_from = lowest + sequence.depth
    if exception is not None:
        ruled_from = max(ruled_from, exception + 1)
    return ruled_from - lowest + int(annihilator(extra, ruled_from).degree())
