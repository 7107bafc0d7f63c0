"""Each way to tally a row, against a plain loop; and a window by both kinds of expansion."""

import random
from math import inf

import pytest
from support import STERN, draw

from sterngf import Array, InputError, LimitError, Resources
from sterngf.model.question import Question
from sterngf.model.window import Window
from sterngf.rows.finite import Storage
from sterngf.terms.expansion import question_terms
from sterngf.terms.full_sums import window_terms
from sterngf.terms.tally import Tallier
from sterngf.terms.window_sums import window_sums

ROW = {3: 2, 4: -1, 70: 2, 30_001: 5}


def answer(text, most_places=inf):
    array = Array(STERN)
    tallier = Tallier(array._study.product, array._study.question(text), most_places, Resources())
    return tallier.answer(1, {(k,): c for k, c in ROW.items()}, tallier.region(1))


@pytest.mark.parametrize(
    ("summand", "value"),
    [
        ("(a(k) + 1)*(a(2*k-2) - 3)", lambda a, k: (a(k) + 1) * (a(2 * k - 2) - 3)),  # by pattern
        ("k*a(k+1) + k^2*a(4)", lambda a, k: k * a(k + 1) + k * k * a(4)),  # near the entries
        ("a(k^2) + 1", lambda a, k: a(k * k) + 1),  # at every place
    ],
)
def test_the_three_ways(summand, value):
    expected = sum(value(lambda k: ROW.get(k, 0), k) for k in range(-9, 31_000))
    assert answer(f"sum({summand}, -9 <= k < 31000)") == expected


def test_a_wide_range_is_not_visited():
    assert answer("sum(a(k) + 1, 0 <= k < 10^30)", most_places=100) == 10**30 + 8
    with pytest.raises(LimitError, match="too many places"):
        answer("sum(a(k^2), 0 <= k < 1000)", most_places=100)
    with pytest.raises(InputError, match="infinite"):
        answer("sum(a(k) + 1)")


@pytest.mark.parametrize("seed", range(15))
def test_a_window_as_it_comes_and_by_places(seed):
    problem = draw(random.Random(seed))
    product, window, expected = problem.array()._study.product, Window(tuple(problem.alpha)), problem.terms(6)
    tallier = Tallier(product, Question.of_window(window, 1), inf, Resources())
    for storage in Storage:
        sums = window_sums(product, window, 0, 5, storage, Resources())
        assert (
            window_terms(product, window, 0, 5, sums.copy)
            == question_terms(tallier, product, 0, 5, storage)
            == expected
        )
