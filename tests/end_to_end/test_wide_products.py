"""Products in several variables, with factors that depend on i, and without an end; against brute force."""

import json
import random
from fractions import Fraction
from itertools import product
from math import comb

import brute
import pytest
from asking import draw_question, expected
from support import STERN

from sterngf import Array, Grid, InputError, LimitError
from sterngf.checker.enumeration import Enumeration
from sterngf.checker.question import Question
from sterngf.checker.rows import Budget, Rows

BINOMIAL = "1+x^F(i+2)"
TWO = {"vars": "x,y", "base": 2}


@pytest.mark.parametrize(
    ("array", "question", "terms", "rational"),
    [  # from the OEIS where an A-number is given, and else by direct expansion
        (Array(BINOMIAL, infinite=True), "a(n)", [1, 1, 1, 2, 1, 2, 2, 1, 3, 2, 2, 3], False),  # A000119
        (
            Array(BINOMIAL, infinite=True),
            "sum(a(k)^2, k < F(n+2))",
            [1, 2, 3, 8, 17, 44, 105, 264, 649],
            True,
        ),
        (Array("Product_{m>=1} (1 + m*q^m)"), "a(n)", [1, 1, 2, 5, 7, 15, 25, 43, 64], False),  # A022629
        (Array("Product_{m>=1} 1/(1-q^m)^m"), "a(n)", [1, 1, 3, 6, 13, 24, 48, 86, 160], False),  # A000219
        (Array("prod(k=1, n, (1-q^k)/(1-q))"), 2, [1, 1, 2, 10, 106, 1930, 53612], False),  # A127728
        (Array("1+(-1)^i*x^(2^i)+x^(2^(i+1))"), 2, [1, 3, 5, 19, 29, 107, 165, 611], True),
        (Array("1+x+y+x^2*y+x*y^2", **TWO), 2, [1, 5, 29, 181, 1165, 7589], True),
        (
            Array("(1/x+1+x)*(1/y+y)", **TWO),
            "count(a(j,k) mod 2 = 1)",
            [1, 6, 20, 88, 336, 1376],
            True,
        ),  # A246036
    ],
)
def test_known_answers(array, question, terms, rational):
    assert list(array.terms(question, len(terms))) == terms
    if rational:
        assert list(array.gf(question).terms(len(terms))) == terms
    else:
        with pytest.raises(LimitError, match=r"(?s)no generating function can be proved.*terms"):
            array.gf(question)


def test_far_into_a_series():
    """The answers to problems 169 and 755 of Project Euler."""
    assert Array(STERN, infinite=True).term("a(n)", 10**25) == 178653872807
    array = Array(BINOMIAL, infinite=True)
    assert [array.term("sum(a(k), k <= n)", n) for n in (100, 10**4)] == [415, 312807]
    assert array.terms("sum(a(k), k <= n)", 101)[100] == 415
    assert array.term("sum(a(k)^2, k < n)", 832040) == array.term("sum(a(k)^2, k < F(n))", 30)


@pytest.mark.parametrize(
    "text",
    [
        r"\prod_{i=1}^{\infty}(1+x^{F_{i+1}})",
        r"\prod_{i \ge 2}(1+x^{F_i})",
        "∏_{i=1}^∞ (1+x^F(i+1))",
        "G.f.: Product_{k>1} (1+x^Fibonacci(k)).",
        "Product_{k=2..} (1+x^F(k))",
        "prod(n>=2, 1+x^fibonacci(n))",
        "prod(n=2,+oo,1+x^fibonacci(n))",
        "prodinf(n=2,1+x^fibonacci(n))",
        "product(1+x^F(k), k=2..infinity)",
        "Product[1+x^Fibonacci[k+1], {k, Infinity}]",
    ],
)
def test_pasted_infinite_products(cli, text):
    assert (
        cli("terms", text, "--count", 12, "--format", "pari").out == "[1, 1, 1, 2, 1, 2, 2, 1, 3, 2, 2, 3]\n"
    )


def truncated(factor, count):
    """Of factor(1) * factor(2) * ..., where factor(m) has no exponent between 0 and m."""
    series = {0: 1}
    for m in range(1, count):
        previous, series = series, {}
        for (k, a), (e, c) in product(previous.items(), factor(m)):
            if k + e < count:
                series[k + e] = series.get(k + e, 0) + a * c
    return [series.get(k, 0) for k in range(count)]


@pytest.mark.parametrize("direct", [2, 300])
@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("1+x^m-2*x^(m+1)", lambda m: [(0, 1), (m, 1), (m + 1, -2)]),
        (
            "1+(-1)^m*F(m)*x^(m^2)",
            lambda m: [(0, 1), (m * m, (-1) ** m * brute.recurrent([0, 1], [1, 1])(m))],
        ),
        ("1+x^m/m", lambda m: [(0, 1), (m, Fraction(1, m))]),
        ("(1-x^m)^24", lambda m: [(m * j, (-1) ** j * comb(24, j)) for j in range(25)]),
        ("(1+x^m)^m", lambda m: [(m * j, comb(m, j)) for j in range(m + 1)]),
        ("(1+x^m)/(1-2*x^m)", lambda m: [(0, 1), *((m * j, 3 * 2 ** (j - 1)) for j in range(1, 45))]),
        ("1+x^m/(1-x^(2*m))", lambda m: [(0, 1), *((m * j, 1) for j in range(1, 45, 2))]),
        ("1/(1-x^m/2)", lambda m: [(m * j, Fraction(1, 2**j)) for j in range(45)]),
        ("(1-x^(m*(m+1)))/(1-x^m)", lambda m: [(m * j, 1) for j in range(m + 1)]),
    ],
)
def test_series(text, factor, direct, monkeypatch):
    monkeypatch.setattr("sterngf.rows.truncated.DIRECT", direct)
    array, terms = Array(f"Product_{{m>=1}} ({text})"), truncated(factor, 44)
    assert list(array.terms("a(n)", 44)) == terms
    assert array.term("a(n)", 20, method="offsets") == terms[20]


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed in (3, 15))) for seed in range(30)]
)
def test_questions_about_infinite_products(seed):
    rng = random.Random(seed)
    lists = rng.choice([([1], [2]), ([1], [4]), ([1, 2], [1, 1]), ([1, 1], [0, 2])])
    z, (c, d) = (
        brute.recurrent(*lists),
        rng.choices([1, 1, 2] if (plain := seed % 3 > 0) else [-1, Fraction(1, 2)], k=2),
    )
    d *= lists[1] == [2]
    kind, text, function = draw_question(rng, z, plain)
    top, bound = rng.choice([("Z(n+1)", lambda n: z(n + 1)), ("2*Z(n)+1", lambda n: 2 * z(n) + 1)])
    if lists[0] == [1] and "Z" not in text:
        top, bound = rng.choice([("4^n", lambda n: 4**n), ("2^n", lambda n: 2**n)])
    if not text.startswith("a("):
        text = f"{text[:-1]}, k <= {top})"
    array = Array(f"1 + ({c})*x^Z(i) + ({d})*x^(2*Z(i))", seq=f"Z={list(lists)}", infinite=True)
    rows = brute.rows(lambda i: [(0, 1), (z(i), c), (2 * z(i), d)], 13)
    row = list(rows)[-1]
    terms = [
        sum(
            function(lambda k: row.get(k, 0), n, k) or 0
            for k in range(z(n) + 3 if text[0] == "a" else bound(n) + 1)
        )
        for n in range(5)
    ]
    for method in ("expansion", "offsets", "rational"):
        assert list(array.terms(text, 5, method=method)) == terms, (kind, text)
    assert array.term(text, 12, method="rational") == array.term(text, 12, method="offsets")


@pytest.mark.parametrize("seed", range(30))
def test_periodic_coefficients(seed):
    rng = random.Random(seed)
    lists, plain = rng.choice([([1], [2]), ([1, 2], [1, 1])]), seed % 2 > 0
    cycle = rng.choices([0, 1, 2] if plain else [-1, 1, 2], k=rng.randint(2, 3) if lists[1] == [2] else 2)
    z, signature = brute.recurrent(*lists), [0] * (len(cycle) - 1) + [1]
    array = Array(
        "1 + C(i)*x^Z(i) + x^Z(i+1)" if lists[1] == [2] else "1 + C(i)*x^Z(i)",
        seq=[f"Z={list(lists)}", f"C={[cycle, signature]}"],
    )
    kind, text, function = draw_question(rng, z, plain)

    def factor(i):
        return [(0, 1), (z(i), cycle[i % len(cycle)]), (z(i + 1), lists[1] == [2])]

    terms = array.terms(text, 15, method="rational")
    assert list(terms[:8]) == expected(kind, function, factor, [(0, 1)], 8, z), text
    assert terms[14] == array.term(text, 14, method="offsets")
    assert list(array.gf([0, 1, 1]).terms(8)) == brute.terms(factor, [0, 1, 1], 8)


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("1 + i*x^(2^i) + x^i/2^i", lambda i: [(0, 1), (2**i, i), (i, Fraction(1, 2**i))]),
        (
            "F(i) - x^(i^2)/(i+1)",
            lambda i: [(0, brute.recurrent([0, 1], [1, 1])(i + 0)), (i * i, Fraction(-1, i + 1))],
        ),
        ("(1+x^(2^i))^(i+1)", lambda i: [(j * 2**i, comb(i + 1, j)) for j in range(i + 2)]),
        ("(1-x^(i+1))/(1-x)", lambda i: [(j, 1) for j in range(i + 1)]),
        ("1+(-x)^i", lambda i: [(0, 1), (i, (-1) ** i)]),
    ],
)
def test_factors_that_depend_on_i(cli, text, factor):
    array = Array(text)
    for method in ("expansion", "offsets"):
        assert list(array.terms([1, 1], 7, method=method)) == brute.terms(factor, [1, 1], 7)
    row = list(brute.rows(factor, 5))[4]
    assert {k: a for k, a in enumerate(array.row(4)) if a} == {k: a for k, a in row.items() if a}
    assert "terms" in cli("gf", text, code=3).err and "no generating function" in cli("explain", text).out


def test_a_guess_for_a_factor_that_depends_on_i():
    assert str(Array("1 + x^(3^i)*(i+1) - i*x^(2*3^i)").guess(1)) == "1/(1 - 2*x) (conjecture)"


QUESTIONS = [
    ("sum", "sum(a(j,k)^2)", lambda a, n, j, k: a(j, k) ** 2),
    ("sum", "sum(j*k*a(j,k)*a(j+1,k-1))", lambda a, n, j, k: j * k * a(j, k) * a(j + 1, k - 1)),
    (
        "sum",
        "sum(a(j,k), j <= k, (j+k) mod 2 = 0)",
        lambda a, n, j, k: a(j, k) * (j <= k and (j + k) % 2 == 0),
    ),
    ("sum", "a(2^n-1, 0)", lambda a, n, j, k: a(j, k) * (j == 2**n - 1 and k == 0)),
    ("count", "count(a(n,j,k) mod 2 = 0)", lambda a, n, j, k: a(j, k) % 2 == 0),
    ("count", "count(a(j,k+1) mod 3 = 1, j > 0)", lambda a, n, j, k: a(j, k + 1) % 3 == 1 and j > 0),
    ("max", "max(a(j,k))", lambda a, n, j, k: a(j, k)),
]


@pytest.mark.parametrize("seed", range(35))
def test_several_variables(seed):
    rng = random.Random(seed)
    kind, text, function = QUESTIONS[seed % 7]
    terms = [
        (cell, rng.choice([1, 1, 2, -1]))
        for cell in rng.sample(list(product([-1, 0, 1], repeat=2)), rng.randint(2, 4))
    ]
    second = 3 if seed % 5 == 0 and "<=" not in text else 2
    array = Array(
        " + ".join(f"({c})*x^({a}*2^i)*y^({b}*{second}^i)" for (a, b), c in terms),
        prefactor="1+x*y^2",
        vars=["x", "y"],
    )
    rows = list(
        brute.sheets(
            lambda i: [((a * 2**i, b * second**i), c) for (a, b), c in terms], 4, [((0, 0), 1), ((1, 2), 1)]
        )
    )
    wanted = [brute.answer(kind, function, row, n, 2) for n, row in enumerate(rows)]
    assert list(array.terms(text, 4, method="expansion")) == wanted
    grid = array.row(3)
    cells = {
        (j, k): a
        for j, line in enumerate(grid, grid.start[0])
        for k, a in enumerate(line, grid.start[1])
        if a
    }
    assert isinstance(grid, Grid) and cells == rows[3]
    answers = Enumeration(
        Question(
            Rows(json.loads(array.system(1).format("json"))["problem"]), array._study.question(text).text
        )
    )
    assert "<=" in text or answers.answer(2, Budget(1e7)) == wanted[2]
    if kind != "max":
        series = array.terms(text, 9, method="rational")
        assert list(series[:4]) == wanted and series[8] == array.term(text, 8, method="offsets")


def test_three_variables_and_an_infinite_pair():
    assert Array("1+x+y+z", base=2, vars="x,y,z").gf("count(a(i,j,k) != 0)").expression == "1/(1 - 4*x)"
    pair = Array("(1+x^(2^i)*y^(2^i))*(1+x^(2^i))", vars="x,y", infinite=True)  # 1/((1 - xy)(1 - x))
    assert pair.terms("a(n,3)", 6) == (0, 0, 0, 1, 1, 1)
    assert pair.gf("sum(a(j,k), j < 2^n, k < 2^n)").terms(5) == tuple(comb(2**n + 1, 2) for n in range(5))


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (lambda: Array("1+x+x^i", infinite=True), "not proved to converge"),
        (lambda: Array("1+x^((-2)^i)", infinite=True), "not proved to converge"),
        (lambda: Array("2+x^i", infinite=True), "no power series"),
        (lambda: Array("1+x^(i-1)", infinite=True), "may be negative"),
        (lambda: Array("Product_{k>=1} (1-x^k)/(1-x)"), "not proved to converge"),
        (lambda: Array("Product_{k>=0} 1/(1-x^k)"), "raise the start"),
        (lambda: Array("prod(k=1,n,1+x^k)", infinite=True), "has n in its upper end"),
        (lambda: Array(STERN, infinite=True).gf(2), "upper bound"),
        (lambda: Array(STERN, infinite=True).terms("max(a(k), k > n)", 2), "upper bound"),
        (lambda: Array(STERN, infinite=True).row(2), "no rows"),
        (lambda: Array("1+x", vars="a,b,c,d,e"), "1 to 4"),
        (lambda: Array("1+x+y", **TWO).gf([1, 1]), "a window has one variable"),
        (lambda: Array("1+x+y", **TWO).gf("sum(a(k))"), r"an entry is a\(j,k\)"),
        (lambda: Array("prod(k=1,n,(1-x^(k+6))/(1-x^(2*k)))").row(3), "not a polynomial"),
    ],
)
def test_refusals(request_, message):
    with pytest.raises(InputError, match=message):
        request_()


def test_beyond_the_limits():
    for request in (
        lambda: Array("1+x+y", **TWO).row(40),
        lambda: Array("1+x^i", start=1, infinite=True).term("a(n)", 10**12),
        lambda: Array("1+x^i", start=1, infinite=True).terms("a(n)", 10**9),
        lambda: Array("(1+x)^i").term(2, 10**9),
    ):
        with pytest.raises(LimitError, match="within reach"):
            request()
