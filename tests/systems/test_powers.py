"""Random problems against the brute-force checker, near and far."""

import random

import brute
import pytest
from support import PERIODIC, draw

from sterngf import Array


@pytest.mark.parametrize("seed", range(120))
def test_generating_function(seed):
    problem = draw(random.Random(seed))
    function = problem.array().gf(problem.alpha)
    series = brute.series(function.numerator, function.denominator, 26)
    assert series[:7] == problem.terms(7)
    assert series[25] == problem.far_term(25)


@pytest.mark.parametrize("seed", range(24))
def test_roots_that_differ_by_a_root_of_unity(seed):
    problem = draw(random.Random(seed), PERIODIC[:3], r=2, leading_zeros=seed % 4 == 0)
    series = problem.array().gf(problem.alpha).terms(24)
    assert list(series[:9]) == problem.terms(9)
    assert problem.alpha[0] == 0 or series[23] == problem.far_term(23)


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("1 + x^(3^i+2^i)", lambda i: [(0, 1), (3**i + 2**i, 1)]),
        ("1 + x^(2^i-1)", lambda i: [(0, 1), (2**i - 1, 1)]),
        ("1 - 2*x^(2^i-i)", lambda i: [(0, 1), (2**i - i, -2)]),
        ("1 + x^(i*2^i)", lambda i: [(0, 1), (i * 2**i, 1)]),
        ("x^(i^2) + x^(i^2+2^i)", lambda i: [(i * i, 1), (i * i + 2**i, 1)]),
        ("x^(-2^i) + 1 + x^(2^i)", lambda i: [(-(2**i), 1), (0, 1), (2**i, 1)]),
        ("1 + x^(0^i) + x^(3*0^i)", lambda i: [(0, 1), (0**i, 1), (3 * 0**i, 1)]),
        ("1 + x^((10^30)^i)", lambda i: [(0, 1), (10 ** (30 * i), 1)]),
        ("1 + x^F(i+100)", lambda i, f=brute.recurrent([0, 1], [1, 1]): [(0, 1), (f(i + 100), 1)]),  # noqa: B008
        ("1 + x^F(2*i+1)", lambda i, f=brute.recurrent([0, 1], [1, 1]): [(0, 1), (f(2 * i + 1), 1)]),  # noqa: B008
    ],
)
@pytest.mark.parametrize("alpha", [[2], [1, 0, 2]])
def test_unusual_exponents(text, factor, alpha):
    terms = Array(text).gf(alpha).terms(41)
    assert list(terms[:9]) == brute.terms(factor, alpha, 9)
    assert terms[40] == brute.far_term(factor, alpha, 40)


def test_an_offset_that_is_alive_only_late():
    """F(i-12) shrinks before it grows, so low levels say nothing about which offsets meet."""
    f = brute.recurrent([-144, 89], [1, 1])
    terms = Array("1 + x^F(i-12)").gf(2).terms(46)
    assert terms[45] == brute.far_term(lambda i: [(0, 1), (f(i), 1)], [2], 45)
