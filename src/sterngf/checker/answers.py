"""u(n) for a question such as count(a(k) mod 3 = 1), in the two ways that `WindowSums` has for a window."""

from .enumeration import Enumeration
from .query import Query
from .syntax import Exact
from .table import Budget, Rows
from .without_rows import answer_by_offsets


class Answers:
    """The rows must be exact, since the question may compare their entries."""

    width = 0

    def __init__(self, rows: Rows, text: str) -> None:
        self.question = Query(rows, text)
        self.expansion = Enumeration(self.question)

    def by_expansion(self, n: int, budget: Budget) -> Exact:
        return self.expansion.answer(n, budget)

    def by_offsets(self, n: int, budget: Budget) -> Exact:
        return answer_by_offsets(self.question, n, budget)
