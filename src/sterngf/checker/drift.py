"""The hypotheses of the theorems in docs/not-rational.md, from a problem's text.

>>> prize = Split({"factor": "1 + x^(2^i+1) + x^(2^(i+1)+1)", "prefactor": "1", "start": 0, "seq": [], "alpha": [2]})
>>> prize.without_constants()["seq"], prize.drifting_base()
(['Z0=[[0],[2]]', 'Z1=[[-1],[2]]', 'Z2=[[-2],[2]]'], 2)
"""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from math import gcd
from operator import mul, sub
from typing import Any

from flint import arb, ctx, fmpq, fmpq_poly, fmpz

from .annihilators import common_multiple, shortest
from .findings import ByTheorem, Disagreement
from .prover.sequences import extend
from .question import Question, question_text
from .regular import recurrence_of
from .rows import Budget, Rows
from .stating.cases import ROW
from .stating.factors import factors_of
from .stating.polynomials import Polynomials
from .stating.statement import require_non_zero
from .trees import Beyond, calls, letters

_STEPS = 20e6


class Split:
    """Each exponent, less the first and times a fixed number, as a sequence without the root 1 plus a constant."""

    def __init__(self, problem: Mapping[str, Any]) -> None:
        rows = Rows(problem)
        stated, power = factors_of(rows), _power_in(Question(rows, question_text(problem, rows.dimension)))
        if problem.get("row") or rows.infinite or rows.point or rows.dimension > 1 or rows.step < 1:
            raise Beyond("the product is not a finite one in one variable, with numbers for coefficients")
        for divisor in stated.divisors:
            require_non_zero(divisor, 1)
        if any(len(period) > 1 for period, _ in stated.terms):
            raise Beyond("a coefficient depends on i")
        self.window, self.coefficients = [power], [c for (c,), _ in stated.terms]
        self.step, self.extra = stated.length
        for signed in (self.coefficients, [c for c, _ in stated.prefactor]):
            if not signed or not (all(c > 0 for c in signed) or all(c < 0 for c in signed)):
                raise Beyond("the coefficients differ in sign")
        count = 2 * len(stated.recurrence) + 2
        exponents = [extend(list(first), stated.recurrence, count) for _, (first,) in stated.terms]
        gaps = [list(map(sub, exponent, exponents[0])) for exponent in exponents]
        rest, remainder = divmod(common_multiple(map(shortest, gaps)), fmpq_poly([-1, 1]))
        if remainder or not rest(1):
            raise Beyond("the exponents are not sequences plus constants")
        weights = list(map(int, rest.numer().coeffs()))
        self.constants = [sum(map(mul, weights, gap)) for gap in gaps]  # the weights annihilate all else
        self.sequences = [
            [sum(weights) * value - c for value in gap] for gap, c in zip(gaps, self.constants, strict=True)
        ]
        self.recurrence = recurrence_of(common_multiple(map(shortest, self.sequences))) or [0]

    def without_constants(self) -> dict[str, Any]:
        """Return the problem with the same growth rate."""

        def listed(values: list[int]) -> str:
            return f"[{','.join(str(fmpz(value)) for value in values)}]"

        terms = [
            f"{fmpq(abs(c.numerator), c.denominator)}*x^Z{j}(i)" for j, c in enumerate(self.coefficients)
        ]
        order = len(self.recurrence)
        seq = [
            f"Z{j}=[{listed(sequence[:order])},{listed(self.recurrence)}]"
            for j, sequence in enumerate(self.sequences)
        ]
        last = "" if (self.step, self.extra) == (1, 0) else f"{self.step}*n{self.extra - 1:+d}"
        return {"factor": " + ".join(terms), "seq": seq, "alpha": self.window, "last": last}

    def drifting_base(self) -> int:
        """Return the size of the base. Raises Disagreement if the product does not drift, or has no base."""
        base, *others = self.recurrence
        digits = [sequence[len(self.recurrence)] for sequence in self.sequences]
        if any(others) or abs(base) == 1 or self.window != [2]:
            raise Disagreement("the theorem is about the squares, and a base plus constants")
        unit = gcd(*digits) or 1
        if not _has_a_total(
            base or 2, [(digit // unit, c) for digit, c in zip(digits, self.constants, strict=True)]
        ):
            raise Disagreement("the checker finds that the product does not drift")
        return abs(base or 2)

    def figures(self, saved: Mapping[str, Any], rate: str) -> Iterator[str]:
        """Checks the saved exponent and its consequences, from a rate with more digits that is checked elsewhere."""
        base, total = self.drifting_base(), sum(map(Fraction, self.coefficients), Fraction())
        yield "the checker finds positive coefficients, a base, and that the product drifts"
        base, total = base**self.step, total**self.step  # so many factors are taken as one
        with ctx.workprec(4 * len(rate) + 100):
            ratio = base * _ball(rate) / fmpq(total.numerator, total.denominator) ** 2
            exponent = ratio.log() / (2 * arb(base).log())
            if not exponent.overlaps(_ball(saved["exponent"])) or (saved["kind"] == "not-rational") != (
                ratio > 1
            ):
                raise Disagreement("the checker gets another exponent")
            may_be_rational = (2 * _highest_power(base) * exponent).contains_integer()
            if saved["polynomial_recurrence_excluded"] and may_be_rational:
                raise Disagreement("the checker does not find the exponent irrational")
        yield ByTheorem("the checker gets the same exponent from the rate, and the same consequences")


def _power_in(question: Question) -> int:
    """Return the r of a question that is the sum of the r-th powers of the entries."""
    terms = Polynomials(ROW).of(question.summand)
    match list(terms.items()):
        case [((entry, *others), 1)] if set(others) <= {entry} and entry in calls(entry, "a"):
            is_whole_row = question.aggregate == "sum" and not question.conditions and letters(entry) == {"k"}
            if is_whole_row and question.distance(entry, 0):
                return 1 + len(others)
    raise Beyond("the question is not a sum of powers")


def _ball(decimal: str) -> arb:
    """Return the ball that reaches one unit of the last place to each side."""
    if decimal == "0":
        return arb(0)
    return arb(decimal) + arb(0, arb(10) ** int(Decimal(decimal).as_tuple().exponent))


def _highest_power(number: int) -> int:
    """Return the largest k for which it is a k-th power."""
    degrees = range(number.bit_length(), 0, -1) if fmpz(number).is_perfect_power() else [1]
    return next(k for k in degrees if fmpz(number).root(k) ** k == number)


def _has_a_total(base: int, terms: list[tuple[int, int]]) -> bool:
    """Tells whether two choices of terms, for some factors, have the same digits' sum and different constants' sums.

    It goes from the highest digit down, and keeps up to two differences of the constants for each of the digits.
    """
    steps = {(e - f, c - d) for e, c in terms for f, d in terms}
    farthest, budget = max(step for step, _ in steps), Budget(_STEPS)
    found, waiting = {0: {0}}, [(0, 0)]
    while waiting and len(found[0]) == 1:
        offset, total = waiting.pop()
        budget.spend(len(steps))
        for step, difference in steps:
            lower = base * offset + step
            if abs(lower) * (abs(base) - 1) <= farthest:  # any other only grows
                known = found.setdefault(lower, set())
                if len(known) < 2 and total + difference not in known:
                    known.add(total + difference)
                    waiting.append((lower, total + difference))
    return len(found[0]) > 1
