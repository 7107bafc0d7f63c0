"""Products over any range that is linear in n, and with n inside the factor."""

import json
import pickle
import random
from fractions import Fraction
from math import comb

import brute
import pytest
from asking import draw_question
from support import SAMPLES, typeset

from sterngf import Array, InputError, LimitError, NotRationalError, verify
from sterngf.array import array_of
from sterngf.output.echo import product_text

GAUSSIAN = "Product_{k=1..n} (1-q^(n+k))/(1-q^k)"


def row_of(factors):
    """Each factor is a list of (exponent, coefficient)."""
    *_, row = brute.sheets(lambda i: [((e,), c) for e, c in factors[i]], len(factors) + 1, [((0,), 1)])
    return row


@pytest.mark.parametrize(
    ("text", "question", "terms"),
    [
        (r"\prod_{k=2}^n (1-x^{F_k})", "count(a(k) != 0)", [1, 1, 2, 4, 6, 8, 12]),
        (GAUSSIAN, "max(a(k))", [1, 1, 2, 3, 8, 20, 58]),
        ("[x^n] Product_{k>=1} (1+k*x^k)^n", "a(n)", [1, 1, 5, 28, 137, 726]),  # OEIS A297322
        ("[q^n] (Product_{k>=1} 1/(1-q^k))^n", "a(n)", [1, 1, 5, 22, 105, 506]),  # A008485
        ("[x^(2n)] (1+x+x^2)^(2n)", "a(2*n)", [1, 3, 19, 141]),
        ("[x^n] Product_{k>=1} (1+n*x^k)", "a(n)", [1, 1, 2, 12, 20, 55]),
        ("Product_{k=1..2n}(1-q^k)/Product_{k=1..n}(1-q^k)^2", 1, [comb(2 * n, n) for n in range(6)]),
        ("(1-q)/(1-q^(n+1)) * " + GAUSSIAN, 1, [1, 1, 2, 5, 14, 42]),
        ("Product_{k=1..n} (1-q^(k+3))/(1-q^k)", 1, [comb(n + 3, 3) for n in range(7)]),
        ("Product_{k=1..n} (1-q^(k+60))/(1-q^k)", 1, [comb(n + 60, n) for n in range(9)]),
        ("Product_{k=1..n} (1-q^(2*(n+1-k)))/(1-q^(n+1-k))", 1, [1, 2, 4, 8]),
        ("[x^n] (1+n*x)^n", "a(n)", [n**n for n in range(6)]),
        ("[x^n] (1+x)^n+(1-x)^n", "a(n)", [2, 0, 2, 0]),
        ("[x^n] (1+x)^10", "a(n)", [comb(10, n) for n in range(12)]),
        ("[x^0] (n+x+1/x)^n", "a(0)", [1, 1, 6, 45, 454]),
        ("[x^n] ((1-x^(n+1))/(1-x))^n", "a(n)", [1, 1, 3, 10, 35, 126]),
        ("[x^n] 1/(1-x)^n", "a(n)", [1, 1, 3, 10, 35, 126]),
        ("[x^n] Product_{n=1..n} 1/(1-x^n)", "a(n)", [1, 1, 2, 3, 5, 7, 11]),
        ("[x^n] (1/(1-x))*Product_{k>=1} (1+x^k)^n", "a(n)", [1, 2, 6, 23, 90]),  # partial sums of the rows
        ("Product_{n=1..n} (1+x^(2^n)) * Product_{n=2..n} (1+x^(2^n))", 1, [1, 2, 8, 32]),
        ("Product_{k=1..2*n} (1+x^k) * Product_{n=1..n} (1+x^n)", 1, [1, 8, 64]),
        ("(1/(1-x))*Product_{k=0..n} (1-x^(2^k))", "count(a(k) != 0)", [1, 2, 4, 8]),
        ("Product_{k=1..6} (1-q^k)/(Product_{k=1..3} (1-q^k))^2", 1, [20, 20, 20]),
        ("prod(k=n+1,2*n,k+x)", "a(0)", [1, 2, 12, 120]),
        ("prod(k=-n,n,1+x^k)", "a(0)", [2, 4, 8, 20, 52]),  # A047653
        ("prod(k=1,3-n,1+x)", 1, [8, 4, 2, 1, 1]),
        ("prod(k=1,n,1+x^k)*prod(k=0,n,2+x^k)*prod(j=1,2,j+x)", 1, [18 * 6**n for n in range(4)]),
    ],
)
@pytest.mark.filterwarnings("ignore:n is read as the number of the row")
def test_known_values(text, question, terms):
    array = Array(text)
    found = array.terms(question, len(terms))
    assert list(found) == terms
    assert array_of(array.problem) == Array(product_text(array.problem)) and array == eval(repr(array))
    assert (array_of(array.problem) == array) == (
        not text.startswith("[")
    )  # the question is part of the text
    assert pickle.loads(pickle.dumps(array)).terms(question, 3) == found[:3]


@pytest.mark.parametrize(
    ("text", "exponents"),
    [
        ("Product_{k=n..2*n} (1+x)", [2, 4]),
        ("Product_{k=1..n+1} (1+x)*Product_{k=1..n} (1+x^3)", [2, 4, 6]),
        ("Product_{k=1..n} (1+x)*Product_{j=0..n-1} (1+x^3)", [2, 3]),
    ],
)
def test_the_base_is_raised_to_each_product_s_own_index(text, exponents):
    row = Array(text, base=2).row(1)
    assert {(k,): c for k, c in enumerate(row) if c} == row_of([[(0, 1), (e, 1)] for e in exponents])


def test_the_checker_finds_factors_that_return_at_a_level_made_of_n(cli, tmp_path):
    cli("terms", "[x^n] Product_{k>=1} (1+x^((k-n^2)^2+1))", "--count", 15, "-o", tmp_path / "saved.json")
    assert verify(tmp_path / "saved.json", strict=True)


def test_a_parameter_named_n_keeps_its_meaning():
    for text, options in (("1+n*x^i", {"infinite": True, "start": 1}), ("Product_{k>=1} (1+n*x^k)", {})):
        with pytest.warns(UserWarning, match="free parameter"):
            array = Array(text, **options)
        assert array.parameters == ("n",) and not array.problem.row
    with pytest.warns(UserWarning, match="free parameter"):
        assert list(map(str, Array("prod(k=1,m,1+n*x^(k+m))").terms("a(m+1)", 3))) == ["0", "n", "n"]


@pytest.mark.parametrize("seed", range(40))
def test_random_ranges(seed):
    rng = random.Random(seed)
    step, start, end = rng.choice([1, 1, 2]), rng.randint(0, 3), rng.randint(-3, 2)
    c = rng.choice([1, 2] if seed % 2 else [-1, Fraction(1, 2)])
    array = Array(
        f"Product_{{i={start}..{step}*n+({end})}} (1 + ({c})*x^(2^i) + x^(2*2^i))", seq=f"Z=[[1],[{2**step}]]"
    )
    z = brute.recurrent([1], [2**step])
    kind, text, function = draw_question(rng, z, seed % 2)
    values = []
    for n in range(4):
        row = row_of([[(0, 1), (2**i, c), (2 * 2**i, 1)] for i in range(start, step * n + end + 1)])
        values.append(brute.answer(kind, function, row, n, z(n + 2) + 9))
    assert list(array.terms(text, 4)) == values == [array.term(text, n, method="expansion") for n in range(4)]
    plain = Array(f"1 + ({c})*x^(2^i) + x^(2*2^i)", seq="Z=[[1],[2]]")
    try:
        plain.system(text)
    except LimitError:
        return
    assert list(array.gf(text).terms(4)) == values


def test_a_window_far_out():
    stern = Array("1+x+x^2", base=2)
    array = Array("Product_{i=0..4*n-6} (1+x^(2^i)+x^(2*2^i))")
    assert array.term(2, 10**30, mod=10**9) == stern.term(2, 4 * 10**30 - 5, mod=10**9)
    assert array.gf(2).terms(5) == tuple(stern.term(2, max(0, 4 * n - 5)) for n in range(5))
    assert abs(float(array.growth(2)) / float(stern.growth(2)) ** 4 - 1) < 1e-9
    assert Array("Product_{i=1..n+1} (1+t*x^F(i))").gf(2).terms(4) == Array("1+t*x^F(i+1)").terms(2, 5)[1:]


def test_the_theorem_on_drift_holds_over_any_range():
    with pytest.raises(NotRationalError) as caught:
        Array("prod(j=0,2*n,1+x^(2^j+1)+x^(2*2^j+1))").gf()
    assert (caught.value.rate, caught.value.exponent) == ("20.8077640640", "0.00980000949936")


def test_a_range_between_numbers_needs_no_n(cli):
    text = r"\prod_{k=0}^{10} (x^{2^k}+2^k)"
    assert cli("term", text, "--ask", "a(2012)").out == cli("terms", text, "--ask", "a(2012)").out == "64\n"
    assert cli("row", "prod(k=1,3,1+x^(6/k))").out.split() == list("101101101101")
    assert Array("prod(k=0,99,1+x^(2^k)+x^(2*2^k))").term("a(2^99)") == 100
    assert Array("prod(k=1,2,k+x)").gf("a(n)").expression == "2 + 3*x + x^2"
    assert "give -n" in cli("term", text, "--ask", "a(n)", code=2).err
    assert "give -n" in cli("row", "1+x", code=2).err


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["terms", "prod(k=1,2^n,1+x^k)"], 2, "linear in n"),
        (["terms", "prod(k=1,n,(1-q^(n+k))/(1-q^(2*k)))"], 2, "at n = 2, the product is not a polynomial"),
        (["terms", "prod(k=1,n,1/(1-q^k))"], 2, "not a polynomial"),
        (["terms", "prod(k=1,n,1+x/(n-3))"], 2, "row 3"),
        (["terms", "prod(k=0,n,1+x)", "--ask", "1/(a(1)-3)"], 2, "at n = 2,"),
        (["terms", "[x^k] (1+x)^n"], 2, "numbered by n"),
        (["terms", "[y^n] (1+x)^n"], 2, "power of x"),
        (["terms", "[x^n] (1+x)^n", "--alpha", 2], 2, "asks for a(n)"),
        (["gf", GAUSSIAN], 3, "depend on n"),
        (["term", GAUSSIAN, "-n", "10^9"], 3, "largest n"),
        (["row", "[x^n] Product_{k>=1} (1+x^k)^n", "-n", 2], 2, "no rows"),
    ],
)
def test_refusals(cli, arguments, code, message):
    assert message in cli(*arguments, code=code).err


def test_every_command_takes_them(cli, tmp_path):
    text = "Product_{k=2..2*n} (1+x^F(k))"
    for command in ("gf", "terms", "term -n 200", "row -n 2", "matrix", "guess", "asymptotics", "growth"):
        cli(*command.split(), text, "-o", tmp_path / "saved.json")
        assert json.loads((tmp_path / "saved.json").read_text())["version"] == 3
        assert verify(tmp_path / "saved.json", strict=True)
    assert "Pisot" in cli("explain", text).out and "depend on n" in cli("explain", GAUSSIAN).out
    assert typeset(cli("book", text, "--powers", 2, "--format", "latex").out, tmp_path) == 1
    assert "conjecture" in cli("guess", "prod(k=1,2,1+x^(n*k))").out


@pytest.mark.parametrize("path", sorted((SAMPLES / "results-3").glob("*.json")), ids=lambda path: path.stem)
def test_frozen_samples_of_version_3(path):
    assert json.loads(path.read_text())["version"] == 3 and verify(path, strict=True)


def test_a_forged_range_is_rejected(cli, tmp_path):
    text = (SAMPLES / "results-3" / "gf.json").read_text()
    (tmp_path / "forged.json").write_text(text.replace('"last": "2*n', '"last": "3*n'))
    assert "differs" in cli("verify", tmp_path / "forged.json", code=1).err
    with pytest.raises(InputError):
        Array("prod(k=1,x,1+x^k)")
