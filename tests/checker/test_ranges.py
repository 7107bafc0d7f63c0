"""Which k the checker tries."""

from math import comb

import pytest

from sterngf.checker.findings import Disagreement
from sterngf.checker.question import Question
from sterngf.checker.ranges import counted_ranges
from sterngf.checker.rows import Rows
from sterngf.checker.trees import Beyond

PASCAL = {"factor": "1 + x", "prefactor": "1", "start": 0, "seq": []}


def counted(question):
    [found] = counted_ranges(Question(Rows(PASCAL), question), 4, [(0, 4)], lambda k: comb(4, k))
    return found[0], found[-1]


@pytest.mark.parametrize(
    ("question", "ends"),
    [
        ("max(a(k))", (0, 4)),
        ("sum(a(k+10))", (-10, -6)),
        ("sum(a(k)/(k+1) - a(k-2)^2)", (0, 6)),
        ("sum(k, a(k+10) mod 2 = 1)", (-10, -6)),
        ("sum(a(k+10) + k - k)", (-11, 1)),
        ("sum(1, -7 <= k, k <= 2*n)", (-7, 8)),
        ("sum(1, k = -3 or k = 9)", (-3, 9)),
        ("sum(1, not (k < 2 or k > 20))", (2, 20)),
        ("sum(1, 0 <= k, k < a(2))", (0, 7)),
        ("sum(max(30-k,0), 0 <= k)", (0, 31)),
        ("sum(a(k)/101+a(k+1)/103+a(1)-n)", (-2, 5)),
        ("sum(a(k)+a(1)-n, k mod 10^n != 7, k mod 7 != 1)", (-1, 5)),
        ("sum(a(2*k)*(k mod 10007))", (-1, 3)),
        ("sum(floor(k*a(n-k)/10^(2*n)))", (-1, 5)),
        ("sum(a(2*k)*floor(k/10^n)+a(2*k+1))", (-2, 3)),
    ],
)
def test_ranges(question, ends):
    assert counted(question) == ends


def test_it_does_not_guess():
    with pytest.raises(Beyond):
        counted("sum(a(k^2))")


@pytest.mark.parametrize(
    "question",
    [
        "sum(a(k) - a(2))",
        "sum(a(k) + 1)",
        "sum(a(k) + a(1), k mod 50 = 25)",
        "sum(a(1), k > 9)",
        "sum(a(k)+a(1)*(1-(-1)^floor((k+20)/(10*n))))",
        "sum(k*a(1), k mod 5 = 3, k < 0)",
    ],
)
def test_an_infinite_sum_has_no_range(question):
    with pytest.raises(Disagreement, match="infinite"):
        counted(question)
