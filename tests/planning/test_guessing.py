"""Guesses from arrays: when they are proved, and when they are refused."""

import pytest
from support import CASES, EXPECTED, PRIZE, STERN

from sterngf import Array, InputError, NoFormulaError, Resources, guess


@pytest.mark.parametrize(("name", "count"), [("stern-10", 15), ("stern-11111", 20), ("stern-5", None)])
def test_the_papers_calls_are_proved(name, count):
    function = Array(STERN).guess(CASES[name]["alpha"], count)
    assert function.status == "proved"
    assert [str(c) for c in function.denominator] == CASES[name]["denominator"]
    assert [str(c) for c in function.numerator] == CASES[name]["numerator"]


def test_short_of_the_bound_it_is_a_conjecture():
    function = Array(STERN).guess([1] * 5, 15)
    assert (function.status, function.fit.spare_terms) == ("conjecture", 1)
    assert function != Array(STERN).gf([1] * 5)


@pytest.mark.parametrize("count", [4, 6, 26])
def test_no_false_fit(count):
    with pytest.raises(NoFormulaError):
        Array(PRIZE, resources=Resources(limit=100)).guess(2, count)
    with pytest.raises(NoFormulaError):
        guess(map(int, EXPECTED["challenge"]["terms"][:count]))


def test_the_order_that_w_must_exceed():
    with pytest.raises(NoFormulaError, match="order at least 150") as caught:
        Array(PRIZE, resources=Resources(limit=100)).guess(2, 300)
    assert caught.value.order_at_least == 150


@pytest.mark.parametrize("power", [10, 40])
def test_a_late_change_is_not_missed(power):
    array = Array("1 + x^(2^i)", prefactor=f"1+x^(2^{power})")
    assert array.guess(2).numerator == (2, -2, *[0] * (power - 1), 2 ** (power + 1))
    with pytest.raises(NoFormulaError, match=f"wrong at n = {power + 1}"):
        array.guess(2, 8)


def test_bad_terms():
    with pytest.raises(InputError):
        guess([1.0, 2.0, 4.0])
    with pytest.raises(InputError, match="parameters"):
        Array("1 + t*x^(2^i)").guess(2)
