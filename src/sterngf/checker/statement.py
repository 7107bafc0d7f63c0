"""What the prover starts from, read from a problem's canonical text.

>>> stated = Statement.of({"factor": "x + x^(2^i+1)/2", "prefactor": "1 - x", "start": 0, "seq": [], "alpha": [2]})
>>> stated.prefactor, stated.recurrence, stated.factor, stated.is_shifted
([(1, 0), (-1, 1)], [2], [(1, [0]), (Fraction(1, 2), [1])], True)
"""

from collections.abc import Mapping
from operator import sub
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_poly

from .annihilators import common_multiple, shortest
from .metered_proof import Metered
from .prover import Failed, extend
from .question import Question
from .regular import Exponent, Regular, recurrence_of
from .rows import Budget, Rows, gathered
from .trees import Beyond, Exact, Tree, letters

Listed: TypeAlias = list[tuple[Exact, list[int]]]  # terms: a coefficient, and the first values of an exponent

_SETTLING_STEPS = 4e6
_WIDEST = 100_000


class HasParameters(Beyond):
    """The prover takes numbers only."""


class Statement(NamedTuple):
    """The first five fields are the prover's data."""

    prefactor: list[tuple[Exact, int]]
    recurrence: list[int]
    factor: Listed
    window: list[int]
    factors: list[int]  # row n has factors[0] * n + factors[1]
    is_shifted: bool  # each factor was divided by the power of x in its first term
    differences: fmpq_poly  # the characteristic polynomial of the exponents' differences

    @staticmethod
    def of(problem: Mapping[str, Any]) -> "Statement":
        """Raise Beyond if the problem is not of the prover's kind. Whether it is Pisot is not tested."""
        if problem.get("row"):
            raise Beyond("the factor or the prefactor depends on n")
        rows = Rows(problem)
        if rows.infinite or rows.dimension > 1:
            raise Beyond("the product is infinite" if rows.infinite else "the product has several variables")
        if rows.point:
            raise HasParameters("the product has parameters")
        if rows.step < 1:
            raise Beyond("the number of factors does not grow with n")
        if not rows.has_polynomial_prefactor:
            raise Beyond("the prefactor is no polynomial")
        window = list(problem["alpha"]) or _window_of(Question(rows, problem["ask"]))
        regular = Regular(rows)
        if "i" in letters(regular.tree):
            raise Beyond("a coefficient depends on i")
        for divisor in regular.divisors():
            _require_non_zero(_stated(divisor, regular.recurrence, [1]))
        prefactor = [(c, e) for e, c in sorted(rows.prefactor.items())] or [(0, 0)]
        return _stated(regular.terms(0), regular.recurrence, window)._replace(
            prefactor=prefactor, factors=[rows.step, rows.extra]
        )

    def proof(self) -> Metered:
        """Return the proof, with enough of a budget to find its first level."""
        proof = Metered(self.prefactor, self.recurrence, self.factor, self.window, self.factors)
        proof.budget = Budget(_SETTLING_STEPS)
        return proof

    def first_level(self) -> int:
        """Return the level at which the prover's system starts. Raises Beyond if it finds none soon."""
        try:
            level = self.proof().level
        except (Failed, Beyond):
            if self.window[0]:
                raise Beyond(
                    "the prover does not soon find a level from which the exponents keep their order"
                ) from None
            raise Beyond(
                "the window has a leading 0, and the exponents themselves are not shown to be at least 0 and, "
                "apart from a polynomial in i, Pisot"
            ) from None
        return level


def _stated(terms: Mapping[Exponent, Exact], recurrence: list[int], window: list[int]) -> Statement:
    """Return the statement with the shortest recurrence that will do.

    A sum over all k is the same if a factor is divided by some x^e.
    """
    coefficients, count = list(terms.values()) or [0], 2 * len(recurrence) + 1
    exponents = [extend(list(first), recurrence, count) for (first,) in terms] or [[0] * count]
    gaps = [list(map(sub, exponent, exponents[0])) for exponent in exponents]
    differences = common_multiple(map(shortest, gaps))
    polynomial = common_multiple(map(shortest, exponents))
    if is_shifted := bool(window[0]) and polynomial != differences:
        exponents, polynomial = gaps, differences
    if all(part.is_cyclotomic() or not part[0] for part, _ in polynomial.numer().factor()[1]):
        polynomial *= fmpq_poly([-2, 1])  # the prover wants a leading root, even if nothing grows by it
    factor = [
        (c, exponent[: polynomial.degree()]) for c, exponent in zip(coefficients, exponents, strict=True)
    ]
    return Statement([(1, 0)], recurrence_of(polynomial), factor, window, [1, 0], is_shifted, differences)


def _require_non_zero(divisor: Statement) -> None:
    """From the first level on no gap between exponents falls. So `reach` later, the same terms coincide for ever."""
    level, proof = divisor.first_level(), divisor.proof()
    for i in range(level + proof.reach + proof.p):
        if not gathered((e, c) for c, e in proof.factor(i)):
            raise Beyond("a divisor is 0")


def _window_of(question: Question) -> list[int]:
    """Return the window of a question such as sum(a(k)^2*a(k+1))."""
    refusal = Beyond("the question is not a window")
    powers: dict[int, int] = {}

    def collect(tree: Tree, power: int) -> None:
        match tree:
            case ("*", *parts):
                for part in parts:
                    collect(part, power)
            case ("^", base, int(more)) if more > 0:
                collect(base, power * more)
            case ("a", index) if letters(index) == {"k"} and (distance := question.distance(tree, 0)):
                powers[distance[0]] = powers.get(distance[0], 0) + power
            case _:
                raise refusal

    if question.aggregate != "sum" or question.conditions:
        raise refusal
    collect(question.summand, 1)
    if max(powers) - min(powers) > _WIDEST:
        raise Beyond(f"the window has more than {_WIDEST:,} places")
    return [powers.get(shift, 0) for shift in range(min(powers), max(powers) + 1)]
