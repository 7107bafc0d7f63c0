import random

import brute
import pytest
from support import PISOT, draw, partly_slow

from sterngf import Array


@pytest.mark.parametrize("seed", partly_slow(range(60), lambda seed: seed >= 30))
def test_drift(seed):
    problem = draw(random.Random(seed), r=2, constants=(0, 1, -1, 2, 4))
    array = problem.array()
    terms = array.terms(problem.alpha, 31, method="drift")
    assert list(terms[:7]) == problem.terms(7)
    assert terms[30] == problem.far_term(30) == array.term(problem.alpha, 30, method="offsets")


@pytest.mark.parametrize("seed", range(30))
def test_drift_powering_against_stepping(seed, monkeypatch):
    problem = draw(random.Random(seed), PISOT[:5], r=2, constants=(0, 1, -1, 2))
    stepped = problem.array().terms(problem.alpha, 70, method="drift")
    monkeypatch.setattr("sterngf.planning.by_drift.WindowByDrift._powering_seconds", lambda *_: 0)
    for n in (12, 13, 40, 69):
        assert problem.array().term(problem.alpha, n, method="drift") == stepped[n]


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("1 + x^((3^i-1)/2) + x^(3^i)", lambda i: [(0, 1), ((3**i - 1) // 2, 1), (3**i, 1)]),
        pytest.param(
            "1 + x^(2^i+1000) + x^(2^(i+1))",
            lambda i: [(0, 1), (2**i + 1000, 1), (2 ** (i + 1), 1)],
            marks=pytest.mark.slow,
        ),
        ("1 + x - x^3", lambda i: [(0, 1), (1, 1), (3, -1)]),
    ],
)
def test_drift_with_awkward_constants(text, factor):
    array = Array(text)
    assert array.term([1, 1], 40, method="drift") == brute.far_term(factor, [1, 1], 40)
    assert array.term([1, 1], 300, method="drift") == array.term([1, 1], 300, method="offsets")


def test_drift_with_a_parameter_and_a_modulus():
    value = Array("1 + t*x^(2^i+1) + x^(2^(i+1)+1)").term(2, 25, method="drift", mod=1000)
    expected = brute.far_term(lambda i: [(0, 1), (2**i + 1, 7), (2 ** (i + 1) + 1, 1)], [2], 25)
    assert value.subs({"t": 7}) % 1000 == expected % 1000
    assert all(0 < c < 1000 for _, c in value.terms)
