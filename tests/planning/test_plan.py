"""A plan is a value: its choices are made before it runs, and running it makes none."""

import pytest
from support import FIBONACCI, PRIZE, STERN

from sterngf import Array
from sterngf.planning.plan import Method, Request


@pytest.mark.parametrize(
    ("factor", "question", "request_", "start"),
    [
        (STERN, 2, Request(0, 3), "expansion (dense rows)"),
        ("1 + x^(5^i)", "max(a(k))", Request(0, 6), "expansion (sparse rows)"),
        (STERN, 2, Request(10**100, 10**100, 10**9), "rational (solving for 2 states)"),
        (FIBONACCI, 6, Request(0, 60), "rational (iterating"),
        (FIBONACCI, 7, Request(10**18, 10**18, 10**9 + 7), "rational (solving for"),
        (PRIZE, 2, Request(0, 300), "drift (steps from row"),
        (PRIZE, 2, Request(3000, 3000), "drift (powering from row"),
        (STERN, "max(a(k))", Request(100, 100), "offsets (101 factors)"),
    ],
)
def test_the_cheapest_plan(factor, question, request_, start):
    plan = Array(factor)._study.inquiry(question).planner.plan(request_)
    assert str(plan).startswith(start) and 0 < plan.seconds < 10


def test_running_a_plan_estimates_nothing(monkeypatch):
    planner = Array(PRIZE)._study.inquiry(2).planner
    plans = [
        planner.plan(Request(0, 14), [method]) for method in Method if method not in ("rational", "digits")
    ]
    for estimator in planner._estimators.values():
        monkeypatch.setattr(type(estimator), "plan_full_sums", None)
    assert len({tuple(plan.run()) for plan in plans}) == 1 and plans[0].run()[:4] == [1, 3, 13, 55]


def test_the_pieces_of_a_question_share_one_method():
    plan = Array(PRIZE)._study.inquiry("sum((a(k+1) - a(k))^2)").planner.plan(Request(500, 500))
    assert plan.method is Method.DRIFT and plan.choices.count("from row") == 2
