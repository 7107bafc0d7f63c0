"""u(n) for a far power of one polynomial, from tallies of a row that has the same residues and few factors."""

from fractions import Fraction
from math import prod

from flint import fmpz

from .answers import Answers
from .each_row import Method
from .question import Question
from .rows import Budget
from .trees import Beyond, Exact, reduced

_FACTORED_BITS = 100


def by_digits(question: Question, modulus: int | None) -> Method:
    """Return the method for the powers of one polynomial.

    If the result has a modulus, each of its prime powers is taken alone.
    """
    is_split = modulus is not None and modulus.bit_length() <= _FACTORED_BITS
    moduli = [int(p) ** e for p, e in fmpz(modulus or 1).factor()] if is_split else []
    parts = [Answers(question, by_digits=prime_power) for prime_power in moduli or [1]]

    def answer(n: int, budget: Budget) -> Exact:
        if not question.rows.is_power:
            raise Beyond("the row is no power")
        values = [part.answer(n, budget) for part in parts]
        if len(moduli) < 2:
            return values[0]
        whole = prod(moduli)
        residues = (
            reduced(Fraction(value), prime_power) for value, prime_power in zip(values, moduli, strict=True)
        )
        return sum(
            value * (whole // prime_power) * pow(whole // prime_power, -1, prime_power)
            for value, prime_power in zip(residues, moduli, strict=True)
        )

    return answer
