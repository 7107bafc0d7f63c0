"""A problem with n inside its factor is another product for each row."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from flint import fmpz

from .question import Question
from .rows import Budget, Rows
from .trees import Exact

Method = Callable[[int, Budget], Exact]


def rows_at(problem: Mapping[str, Any], n: int, point: Mapping[str, int] | None = None) -> Rows:
    """Return the rows with the number n in place of the letter for the row, inside the factor and the prefactor."""
    letter = problem.get("row")
    filled = {
        part: re.sub(rf"\b{letter}\b", f"({fmpz(n)})", problem.get(part, ""))
        for part in ("factor", "prefactor", "series")
        if letter
    }
    return Rows({**problem, **filled}, point)


def row_by_row(
    problem: Mapping[str, Any], question: Question, method_for: Callable[[Question], Method]
) -> Method:
    if not problem.get("row"):
        return method_for(question)

    def answer(n: int, budget: Budget) -> Exact:
        budget.spend(1000)
        return method_for(Question(rows_at(problem, n, question.rows.point), question.text))(n, budget)

    return answer
