"""The prover within `verify`: a proof where that is quick, and otherwise far terms from its system."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from .findings import Disagreement, Proved
from .prover import Failed, Refuted
from .rows import Budget
from .statement import Statement
from .trees import Beyond, evaluate, parse

_STEPS = 7_000_000
_HIGHEST_ORDER = 500  # beyond it they will not be enough
_REMEDY = "for Pisot exponents, `sterngf gf --format proof` writes it as a program"


class ProofAttempt:
    """Raise Beyond, with the reason, if the problem is not of its kind."""

    def __init__(self, problem: Mapping[str, Any]) -> None:
        try:
            self.proof = Statement.of(problem).proof()
        except Failed as error:
            raise Beyond(str(error)) from None
        self._terms: list[int] = []
        self._source: Iterator[int] | None = None

    def prove(self, numerator: Sequence[str], denominator: Sequence[str]) -> Proved:
        """Raise Beyond if it can neither prove nor refute the function."""
        if len(denominator) > _HIGHEST_ORDER:
            raise Beyond(f"it would take too long; {_REMEDY}")
        top, bottom = ([evaluate(parse(text), {}) for text in side] for side in (numerator, denominator))
        self.proof.budget = Budget(_STEPS)
        try:
            list(self.proof.of(top, bottom))
        except Refuted as error:
            raise Disagreement(f"the prover finds that {error}") from None
        except Failed as error:
            raise Beyond(str(error)) from None
        except Beyond as error:
            raise Beyond(f"{error}; {_REMEDY}") from None
        return Proved("the prover, which shares no code with the engine, proves it for all n")

    def answer(self, n: int, budget: Budget) -> Fraction:
        proof, source = self.proof, self._source
        proof.budget, self._source = budget, None  # an exception ends the source
        budget.spend(max(0, n - len(self._terms)))
        if source is None:
            self._terms, source = [], proof.scaled_terms()
        try:
            while len(self._terms) <= n:
                self._terms.append(next(source))
        except Failed as error:
            raise Beyond(str(error)) from None
        self._source = source
        return Fraction(self._terms[n], proof.first * proof.ratio ** (proof.step * n))
