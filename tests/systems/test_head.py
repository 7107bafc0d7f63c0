import random

import brute
import pytest
from support import POSITIVE, draw

from sterngf import Array, InputError


@pytest.mark.parametrize("period", [7, 11, 45])
@pytest.mark.parametrize("alpha", [[0, 1], [0, 0, 1]])
def test_any_period(period, alpha):
    values = [0] + [1] * (period - 1)
    array = Array("1+x^Z(i)", seq=f"Z={[values, [0] * (period - 1) + [1]]}")
    expected = brute.terms(lambda i: [(0, 1), (values[i % period], 1)], alpha, 3 * period + 9)
    assert list(array.gf(alpha).terms(len(expected))) == expected


@pytest.mark.parametrize("seed", range(60))
def test_leading_zeros(seed):
    rng = random.Random(seed)
    problem = (
        draw(rng, POSITIVE, r=1, constants=(0, 1, 2), leading_zeros=True)
        if seed % 2
        else draw(rng, POSITIVE, leading_zeros=True)
    )
    array, expected = problem.array(), problem.terms(8)
    function = array.gf(problem.alpha)
    assert list(function.terms(8)) == expected
    assert list(array.terms(problem.alpha, 8, method="expansion")) == expected
    assert function.terms(21)[20] == array.term(problem.alpha, 20, method="offsets")


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("1 + x^(0^i)", lambda i: [(0, 1), (0**i, 1)]),
        ("1 + x^(5*0^i) + 2*x^(2^i)", lambda i: [(0, 1), (5 * 0**i, 1), (2**i, 2)]),
        ("2 + x", lambda i: [(0, 2), (1, 1)]),
        ("x + x^i", lambda i: [(1, 1), (i, 1)]),
        ("3 + x^(1+(-1)^i)", lambda i: [(0, 3), (1 + (-1) ** i, 1)]),
        ("1 + x^((i-9)^2)", lambda i: [(0, 1), ((i - 9) ** 2, 1)]),
    ],
)
def test_leading_zeros_when_small_exponents_come_and_go(text, factor):
    assert list(Array(text).gf([0, 0, 0, 1]).terms(14)) == brute.terms(factor, [0, 0, 0, 1], 14)


@pytest.mark.parametrize("method", ["auto", "rational", "offsets", "expansion"])
def test_leading_zeros_refuse_negative_exponents(method):
    with pytest.raises(InputError, match="negative"):
        Array("1 + x^((-2)^i)").terms([0, 2], 5, method=method)
