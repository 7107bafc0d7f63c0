"""The closure of the states has two ways to multiply: on packed words, and in general."""

import random

import brute
import pytest

from sterngf import Array


def automaton(factor, r):
    return Array(factor)._study.inquiry(r).planner.solution.construction.automata[0].system


@pytest.mark.parametrize("seed", range(20))
def test_both_ways_give_the_same_numbered_states(seed):
    """Checkpoints depend on the numbers. A factor times 2^20 has entries beyond a word, so it goes the other way."""
    rng = random.Random(seed)
    terms = [(e, rng.choice([1, 1, -1, 2])) for e in [0, *rng.sample(range(1, 6), rng.randint(1, 3))]]
    base, r = rng.choice([2, 3]), rng.randint(5, 9)
    factor = " + ".join(f"({c})*x^({e}*{base}^i)" for e, c in terms)
    packed, general = automaton(factor, r), automaton(f"2^20*({factor})", r)
    assert [(i, j, value << 20 * r) for i, j, value in packed.entries()] == list(general.entries())
    expected = brute.terms(lambda i: [(e * base**i, c) for e, c in terms], [r], 6)
    assert list(Array(factor).terms(r, 6, method="rational")) == expected


@pytest.mark.parametrize(("exponents", "r"), [((0, 1, 2), 39), ((0, 1, 12), 5), ((0, 13), 7)])
def test_many_copies_and_many_points(exponents, r):
    factor = " + ".join(f"x^({e}*2^i)" for e in exponents)
    expected = brute.terms(lambda i: [(e * 2**i, 1) for e in exponents], [r], 9)
    assert list(Array(factor).terms(r, 9, method="rational")) == expected
