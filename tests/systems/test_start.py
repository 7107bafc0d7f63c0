import random

import brute
import pytest
from support import PISOT, draw

from sterngf import Array, LimitError, Resources, SterngfError
from sterngf.systems.start import rescaled


@pytest.mark.parametrize(
    ("text", "exponent"),
    [("2^i-100", lambda i: 2**i - 100), ("(3^i-1)/2+5000", lambda i: (3**i - 1) // 2 + 5000)],
)
@pytest.mark.parametrize("alpha", [[2], [1, 2]])
def test_a_constant_that_falls_behind_late(text, exponent, alpha, monkeypatch):
    monkeypatch.setattr("sterngf.systems.start._MAX_EXPANSION", 0)
    terms = Array(f"1+x^({text})").gf(alpha).terms(15)
    assert list(terms) == brute.terms(lambda i: [(0, 1), (exponent(i), 1)], alpha, 15)


@pytest.mark.parametrize("constant", [-(10**6), -(10**9), 10**30])
def test_a_huge_constant(constant):
    """Two sets of exponents, one with m more, have one sum if they differ by the balanced ternary digits of m * c."""

    def expected(n):
        total = 0
        for m in range(-n, n + 1):
            rest, digits = -m * constant, []
            while rest:
                digits.append((rest + 1) % 3 - 1)
                rest = (rest + 1) // 3
            total += 2 ** (n - sum(map(abs, digits))) if len(digits) <= n and sum(digits) == m else 0
        return total

    terms = list(map(expected, range(90)))
    text = f"1+x^(3^i+({constant}))"
    assert list(Array(text).gf(2).terms(90)) == list(Array(text).terms(2, 90)) == terms


@pytest.mark.parametrize("seed", range(60))
def test_start_values_by_offsets_and_by_expansion(seed, monkeypatch):
    problem = draw(random.Random(seed), PISOT)
    factor = problem.text + " + (t-1)*x^Z(i)" * (seed % 6 == 0)
    expanded = Array(factor, prefactor=problem.before, seq=problem.seq).system(problem.alpha)
    monkeypatch.setattr("sterngf.systems.start._MAX_EXPANSION", 0)
    assert Array(factor, prefactor=problem.before, seq=problem.seq).system(problem.alpha) == expanded
    assert list(problem.array().terms(problem.alpha, 7, method="rational")) == problem.terms(7)


def test_a_start_beyond_the_limit():
    with pytest.raises(LimitError, match=r"too many overlaps.*limit=.*terms"):
        Array("1+x^Tribonacci(i-70)", resources=Resources(limit=2000)).gf(2)


def test_the_division_by_arrangements_is_checked():
    assert rescaled(4, 3, 6) == 2
    with pytest.raises(SterngfError, match="internal check"):
        rescaled(3, 3, 6)
