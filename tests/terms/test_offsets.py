"""The three walks on integer offsets give the same sums, and those of brute force."""

import random

import pytest
from support import draw

from sterngf import Resources
from sterngf.model.question import Question
from sterngf.model.window import Window
from sterngf.runtime.budget import Budget, Exhausted
from sterngf.systems.concrete import Matches
from sterngf.systems.start import arrangements
from sterngf.terms.offsets import full_sum, written_out
from sterngf.terms.walk import Walk


@pytest.mark.parametrize("seed", range(25))
def test_forwards_backwards_and_by_tracks(seed):
    problem, n = draw(random.Random(seed), constants=(0, 1, -2)), 7
    product, window = problem.array()._study.product, Window(tuple(problem.alpha))
    expected = problem.far_term(n)
    cleared = expected * product.denominator(n, window.r)
    assert full_sum(written_out(product, n), window, Budget()) == cleared
    [backwards] = Matches(product, window, n, Budget(), Resources()).weights(n + 1, [(0,) * window.r])
    assert backwards == cleared * arrangements(power for _, power in window.powers)
    by_tracks = Walk(product, Question.of_window(window, 1), Resources()).terms(n, n, Budget(), {})
    assert str(by_tracks[0]) == str(expected)


def test_a_budget_ends_a_walk():
    factors = [{0: 1, 2**i + 1: 1, 2 ** (i + 1) + 1: 1} for i in range(30)]
    for budget in (Budget(most_steps=1000), Budget(most_held=5)):
        with pytest.raises(Exhausted):
            full_sum(factors, Window((3,)), budget)
