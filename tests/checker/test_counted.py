"""Which k the checker tries, and that its two ways to an answer agree."""

import pytest

from sterngf.checker.answers import Answers
from sterngf.checker.counted import counted_ranges
from sterngf.checker.query import Query
from sterngf.checker.syntax import Beyond
from sterngf.checker.table import Budget, Rows

PASCAL = {"factor": "1 + x", "prefactor": "1", "start": 0, "seq": []}


def counted(question):
    rows = Rows(PASCAL, None)
    [found] = counted_ranges(Query(rows, question), 4, rows.row(4, Budget(999)))
    return found[0], found[-1]


@pytest.mark.parametrize(
    ("question", "ends"),
    [
        ("max(a(k))", (0, 4)),
        ("sum(a(k+10))", (-11, 1)),
        ("sum(1, -7 <= k, k <= 2*n)", (-7, 8)),
        ("sum(1, k = -3 or k = 9)", (-3, 9)),
        ("sum(1, not (k < 2 or k > 20))", (2, 20)),
        ("sum(max(30-k,0), 0 <= k)", (0, 31)),
    ],
)
def test_ranges(question, ends):
    assert counted(question) == ends


def test_it_does_not_guess():
    with pytest.raises(Beyond):
        counted("sum(a(k^2))")
    with pytest.raises(Beyond):
        Answers(Rows(PASCAL, None), "sum(k*a(k))").by_offsets(3, Budget(999))


@pytest.mark.parametrize("question", ["sum(a(k)^2*a(k+1)/2 - n*a(k-n))", "max(a(n-1),a(2))*a(1)"])
def test_expansion_and_offsets_agree(question):
    answers = Answers(Rows(PASCAL, None), question)
    for n in range(6):
        assert answers.by_expansion(n, Budget(1e5)) == answers.by_offsets(n, Budget(1e5))
