from dataclasses import asdict

import pytest
from support import STERN

from sterngf import Array
from sterngf.checker.changes import last_change
from sterngf.checker.question import Question
from sterngf.checker.rows import Rows
from sterngf.checker.trees import Beyond


def change(factor, question, **options):
    return last_change(Question(Rows(asdict(Array(factor, **options).problem)), question))


@pytest.mark.parametrize(
    ("factor", "question", "options", "level"),
    [
        (STERN, "sum(a(k)^2)", {}, 0),
        (STERN, "sum(a(k), n != 700)", {}, 700),
        (STERN, "sum(a(k)*abs(n - 40))", {}, 40),
        (STERN, "sum(a(k), n mod 90 = 89)", {}, 89),
        (STERN, "sum(a(k)*a(k + 2^33))", {}, 32),
        (STERN, "a(2^40)", {}, 39),
        (STERN, "count(k < 2^(n+1) - 2^50)", {}, 49),
        (STERN, "count(k mod (2^20) = 0)", {}, 19),
        (STERN, "sum(a(k), (-1)^n*n < 200)", {}, 200),
        (STERN, "sum(a(k), n*(n mod 2) < 200)", {}, 200),
        (STERN, "sum(a(k)*floor(n/200))", {}, 199),
        (STERN, "count(a(k) = 1)", {"prefactor": "1+x^(2^25)"}, 24),
        (STERN, "sum(a(k), k < 2^n - 2^70)", {"infinite": True}, 70),
        ("1+x^i+x^241+x^243", "count(k >= 0)", {}, 243),
        ("1+x^((2*i-49)*3^i)", "sum(a(k)^2)", {}, 24),
        ("1+x^((i-600)^2)", "count(k >= 0)", {}, 1199),
        ("1+x^F(i-300)", "sum(a(k)^2)", {}, 599),
        ("1+x^(2^i)+y^(2^i-2^30)", "count(a(j,k) = 1)", {"vars": "x,y"}, 30),
    ],
)
def test_the_last_change(factor, question, options, level):
    assert level <= change(factor, question, **options) <= level + 4


@pytest.mark.parametrize(
    ("factor", "question"),
    [
        ("1+x^(i*(i-10^7)^2)", "count(k >= 0)"),
        (STERN, "sum(a(k), n < 10^6)"),
        ("1+(-1)^floor(i/300)*x^(2^i)", "sum(a(k))"),
    ],
)
def test_one_that_is_too_late(factor, question, monkeypatch):
    monkeypatch.setattr("sterngf.checker.changes._LONGEST_LOOK", 512)
    with pytest.raises(Beyond, match="changes"):
        change(factor, question)
