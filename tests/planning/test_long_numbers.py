"""The limits count the length of the numbers, and a refusal names a row that is then not refused."""

import re

import pytest

from sterngf import Array, LimitError, Resources
from sterngf.planning.plan import Request

GAUSSIAN = "Product_{k=1..n} (1-q^(n+k))/(1-q^k)"


def largest(refusal):
    return int(re.search(r"The largest n within reach is (\d+);", str(refusal.value))[1])


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("(2-Product_{k>=1} (1+x^k))^(10^100000)", "a(n)"),
        ("Product_{k>=1} (1-x^k)^(10^30)", "a(n)"),
        ("Product_{k>=1} (1-x^k)^(-10^300)", "a(n)"),
        ("Product_{k>=1} (1-x^k/2)^(10^30)", "a(n)"),
        ("Product_{k>=1} (1-x^k)^(1/10^3000)", "a(n)"),
        ("Product_{k>=1} 1/(1-10^1000*x^k)", "a(n)"),
        ("1+Product_{k>=1} (1-x^(70*k))^(10^100000)", "a(n)"),
        ("Expansion of 1/(1-10^50000*x^70)", "a(n)"),
        ("[x^n] Product_{k>=1} (1-x^k)^(10^3000*n)", "a(n)"),
        ("Product_{k>=1} (1+x^k)", "(n^2)!*a(n)"),
        ("Product_{k>=1} (1+x^k)", "10^(n^2)+a(n)"),
        ("1+x", "(n^2)!*a(n)+1"),
        ("1+x", "sum((n^2)!*a(k))"),
        ("10^10000+x", "2"),
        ("10^1000+x^(2^i)", "30"),
        ("10^1000+x^i", "sum(a(k)^100, k < 5000)"),
    ],
)
def test_long_coefficients_are_refused(text, question):
    array = Array(text, resources=Resources(max_seconds=1))
    with pytest.raises(LimitError) as refusal:
        array.terms(question, 500)
    assert array._study.inquiry(question).planner.plan(Request(0, largest(refusal))).seconds <= 1


def test_a_high_power_is_expanded_by_its_logarithm():
    p = 10**30
    assert Array(f"Product_{{k>=1}} (1-x^k)^{p}").terms(count=400)[:3] == (1, -p, p * (p - 3) // 2)


@pytest.mark.parametrize("text", [GAUSSIAN, "Product_{k=1..n} (1-q^(k+1))/(1-q^k)"])
@pytest.mark.parametrize("n", [19_000, 30_000, 10**50])
def test_a_far_quotient_is_refused_without_being_read(text, n):
    array = Array(text, resources=Resources(max_seconds=0.5))
    with pytest.raises(LimitError) as refusal:
        array.row(n)
    assert 64 < largest(refusal) < 400
    with pytest.raises(LimitError, match="largest n"):
        array.term(2, n)


def test_a_quotient_beyond_the_rows_that_its_estimate_reads():
    assert Array("Product_{k=1..n} (1-q^(k+1))/(1-q^k)").row(70).entries == (1,) * 71


@pytest.mark.parametrize(
    "top", ["1+x^(10^6*k)", "1-x^(10^6*k)", "1+x^(10^100*k)", "1-x^(10^9*k)+x^(10^10*k)"]
)
def test_a_series_need_not_be_divided_out(top):
    assert Array(f"Product_{{k>=1}} ({top})/(1-x^k)").terms(count=6) == (1, 1, 2, 3, 5, 7)


@pytest.mark.slow
def test_a_sum_of_very_many_products():
    text = " + ".join(["Product_{k>=1} 1/(1-x^k)"] * 2999)
    assert Array(text).terms(count=5) == tuple(2999 * p for p in (1, 1, 2, 3, 5))


@pytest.mark.parametrize(("bottom", "terms"), [("1-x-x^2", (1, 1, 2, 3, 5)), ("(1-x)^2", (1, 2, 3, 4, 5))])
def test_a_long_quotient_with_a_remainder_is_a_series(bottom, terms):
    assert Array(f"G.f.: (1-x^200000)/({bottom})").terms(count=5) == terms


@pytest.mark.parametrize(
    "bottom", ["1+x+x^2", "x^-1/2+1/2+x/2", f"{2**61 - 1}*(1+x+x^2)", f"(1+x+x^2)/{2**61 - 1}"]
)
def test_a_long_exact_quotient_is_not_taken_for_one_with_a_remainder(bottom):
    assert sum(map(bool, Array(f"(x^-3-x^597)/({bottom})").row(1).entries)) == 400


def test_a_long_number_that_is_only_compared_costs_nothing_to_write():
    inquiry = Array("Product_{k>=1} (1+x^k)")._study.inquiry("min(a(n),2^(n^2))")
    assert inquiry.planner.plan(Request(0, 1000)).seconds < 1
