"""A power is a power; and the other letters that could be read in two ways."""

import brute
import pytest
from support import STERN, rows

from sterngf import Array, InputError

ODD = "count(a(k) mod 2 = 1)"


def test_published_counts():
    assert Array("(x^2+x+1)^n").terms(ODD, 8) == (1, 3, 3, 5, 3, 9, 5, 11)  # OEIS A071053
    assert Array("(x^4+x^3+x^2+x+1)^k").term(ODD, 10) == 17  # Project Euler 588


@pytest.mark.parametrize(
    "text",
    [
        "(1+x)^n",
        "(1+t*x)^(2*n+1)",
        "-x*(1+x)^n*(1-x)^(2n)/3^n",
        "((1+x)^n)^2",
        "(1-x^3)^n/(1-x)^n",
        "(1/x+x)^(2^n)",
        "(1+x)^F(n+1)*x^(n^2)",
    ],
)
def test_row_n_is_the_text_at_n(text):
    assert rows(Array(text)) == [Array(text.replace("n", f"({n})")).row(1) for n in range(5)]


def test_two_variables():
    assert Array("(1+x+y)^m", vars="x,y").row(3) == Array("1+x+y", vars="x,y").row(3)


@pytest.mark.parametrize(
    ("text", "options", "factor"),
    [
        ("(1+x)^i", {}, "(1+x)^i"),
        ("1+x^n", {}, "1+x^i"),
        ("(1+x^n)^n", {}, "(1+x^i)^i"),
        ("(1+n*x)^n", {}, "(1+i*x)^i"),
        ("x^n*(1+x)", {}, "x^i*(1+x)"),
        ("(1+x)^n", {"start": 1}, "(1+x)^i"),
    ],
)
def test_an_index_stays_one(text, options, factor):
    assert Array(text, **options) == Array(factor, **options)
    assert list(Array("(1+x)^i").row(3)) == list(list(brute.rows(lambda i: [(0, 1), (1, 1)], 4))[3].values())


@pytest.mark.parametrize(
    ("arguments", "reading"),
    [
        (["(1+x)^n"], "n is read as the number of the row"),
        (["(1+x)^i"], "i is read as the index"),
        (["x*(1+x)^i*(1-x)^i"], "i is read as the index"),
        (["(1+x)^k"], "in a question and in the results that number is n"),
        (["(1+x)^n", "--set", "n=3"], "not as the number of the row"),
        (["1+t*q+q^2", "--base", 2, "--set", "q=2"], "t is read as the variable"),
        (["1+d(i)*x^i", "--set", "d=2"], "not as a function"),
        ([STERN, "--ask", "count(0<k∧2<9)"], "read as a power"),
        ([STERN, "--ask", "sum(a(k)^2k)"], "read as a factor"),
        (["1+x^n"], "n is read as the index"),
        (["1+i*x"], "not as the imaginary unit"),
        (["1+x+y"], "--vars x,y"),
        (["1+n*x^i"], "n is read as a free parameter"),
        (["1+k*x"], "k is read as a free parameter"),
        (["1+e*x^i"], "Euler"),
        (["1+f(i)*x^i"], "not as a function"),
        (["1+β(1+x^i)"], "not as a function"),
        (["1+x^2F(i)*x^i"], "read as a coefficient"),
        (["1+k*x^i", "--ask", "sum(k*a(k))"], "not as the product's parameter"),
        (["1+x^a(i)", "--seq", "a(i)=2^i", "--ask", "a(n)"], "not as the sequence a"),
        ([STERN, "--ask", "sum(a(k), n = 0..5)"], "not summed over"),
        ([STERN, "--ask", "count(a(k) = 1 or a(k) = 2 (mod 3))"], "not to the equation before it"),
    ],
)
def test_the_reading_is_named_once(cli, arguments, reading):
    assert cli("terms", *arguments, "--count", 2, "--format", "maple").err.count(reading) == 1


@pytest.mark.parametrize("text", [STERN, "1+t*q^i", "Product_{k=1..n} (1+k*x^k)", "1+x(1+x^i)", "(1+x^i)^2"])
def test_one_reading_needs_no_notice(cli, text):
    assert not cli("terms", text, "--count", 2).err


def test_the_library_warns_at_the_callers_line():
    with pytest.warns(UserWarning, match='vars="x,y"') as caught:
        Array("1+x+y")
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(1+x)^(n-1)", "negative power"),
        ("x*(d/dx) Product_{k>=0} 1/(1-x^(2^k))", "no d/dx"),
        (r"\frac{d}{dq} \prod_{k \ge 1} (1-q^k)", "no d/dx"),
        ("1-[x^5] Product_{k>=1} (1+x^k)", r"a\(5\)"),
        (r"x\frac{\mathrm{d}}{\mathrm{d}x} \prod_{k\ge0} 1/(1-x^{2^k})", "no d/dx"),
        ("x*(d/d x) Product_{k>=0} 1/(1-x^(2^k))", "no d/dx"),
        *(
            (f"1+{before} (1+x+x^2)^n", "a coefficient")
            for before in ("2[xⁿ]", r"2\left[x^n\right]", "2[x**n]", "x*[x²]")
        ),
        (r"\prod_{k=1}^n F_k(x)", "second argument"),
        ("(1+x+x^2)^2n", "bracket it"),
        ("η(q^2)", "no eta"),
        ("1+x^binomial(i=2)", "found '='"),
        ("1+x^binomial(i..2)", r"found '\.\.'"),
        ("prod(k=1,-oo,1+x^k)", "whole upper end"),
        ("Product_{k=1=n} (1+x^k)", "cannot read"),
        ("1+omega(i)*x^i", "no omega"),
        ("1+φ(x)*x^i", "no phi"),
    ],
)
def test_no_token_takes_anothers_meaning(text, message):
    with pytest.raises(InputError, match=message):
        Array(text)


@pytest.mark.parametrize(
    ("bracket", "terms"),
    [("[xⁿ]", "1 1 3 7"), (r"\left[x^n\right]", "1 1 3 7"), ("[x**(n+1)] *", "0 1 2 6"), ("[x²]", "0 1 3 6")],
)
def test_a_coefficient_in_front_is_the_question(cli, bracket, terms):
    assert cli("terms", f"{bracket} (1+x+x^2)^n", "--count", 4).out.split() == terms.split()


@pytest.mark.parametrize(
    "text",
    [
        r"1+\beta\,{x}^{{2}^{i}}",
        r"1+\beta\left(x^{2^i}\right)",
        "1+beta (x^(2^i))",
        "[1+x^0-1][x^0+beta*x^2^i]",
    ],
)
def test_brackets_that_only_multiply(text):
    assert Array(text).gf(2) == Array("1+beta*x^(2^i)").gf(2)
