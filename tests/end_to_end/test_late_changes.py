"""Products and questions whose behaviour changes at a level from 20 to 1000, compared beyond the last change."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate
from math import comb, prod

import brute
import pytest
from support import STERN, partly_slow

from sterngf import Array, InputError, LimitError, Resources


def fibonacci(i):
    value = brute.recurrent([0, 1], [1, 1])(abs(i))
    return value if i >= 0 or i % 2 else -value


def row_ends(exponents, count, prefactor=(0,)):
    """Of rows 0, 1, ..., if no terms cancel."""
    lows = accumulate((min(exponents(i)) for i in range(count - 1)), initial=min(prefactor))
    highs = accumulate((max(exponents(i)) for i in range(count - 1)), initial=max(prefactor))
    return list(zip(lows, highs, strict=True))


@pytest.mark.parametrize(
    ("factor", "question", "exponents", "n", "value"),
    [
        ("1+x^i+x^241+x^243", "count(k>=0)", lambda i: (0, i, 243), 245, 59537),
        ("1+x^100+x^(350-i)", "count(k mod 1 = 0)", lambda i: (0, 100, 350 - i), 2000, 1591801),
        ("1+x^(i^2)+x^(250*i)+x^(300*i)", "count(k>=0)", lambda i: (0, i * i, 300 * i), 302, 13635602),
        (
            "1+x^F(i-300)+x^F(i-301)",
            "count(k mod 1 = 0)",
            lambda i: (0, fibonacci(i - 300), fibonacci(i - 301)),
            304,
            None,
        ),
    ],
)
def test_exponents_that_cross_late(factor, question, exponents, n, value):
    lengths = [high - low + 1 for low, high in row_ends(exponents, n + 20)]
    array = Array(factor)
    assert list(array.gf(question).terms(n + 20)) == lengths
    assert array.term(question, n) == lengths[n] == (value or lengths[n])


def draw_polynomial(rng, most, scales=(1, 1, 2, -1)):
    """Text in the letter @, and a function, for a polynomial whose roots lie between 20 and `most`."""
    roots, scale = rng.sample(range(20, most), rng.randint(1, 2)), rng.choice(scales)
    text = "*".join([f"({scale})", *(f"(@-{root})" for root in roots)])
    return text, lambda at: scale * prod(at - root for root in roots)


def draw_condition_on_n(rng, most):
    text, value = draw_polynomial(rng, most)
    sign, test = rng.choice([(">", int.__gt__), ("<=", int.__le__), ("!=", int.__ne__)])
    return f"{text.replace('@', 'n')} {sign} 0", lambda n: test(value(n), 0)


def multiples_between(low, high, step):
    return max(0, high // step - (low - 1) // step)


@pytest.mark.parametrize("seed", partly_slow(range(16), lambda seed: seed not in (0, 4, 5, 6)))
def test_the_ends_of_rows_against_bounds(seed):
    """Exponents, a bound, a condition on n and the prefactor's span all cross, and the rows need no expanding."""
    rng, most = random.Random(seed), 1000 if seed >= 7 else 330
    (first, a), (second, b) = draw_polynomial(rng, most, (1, -1)), draw_polynomial(rng, most, (3, -3))
    constant, width, step = rng.randint(0, most), rng.randint(0, most**2), rng.randint(1, 3)
    factor = f"1 + x^({first}) + x^({second}) + 2*x^{constant}".replace("@", "i")
    (bound, top), (condition, holds) = draw_polynomial(rng, most, (1, 2)), draw_condition_on_n(rng, most)
    question = f"count(k mod {step} = 0, k <= {most // 8}*{bound.replace('@', 'n')}, {condition})"
    array = Array(factor, prefactor=f"1 + x^{width}")
    function = array.gf(question)
    count = max(2 * most, function.valid_from + 50)
    ends = row_ends(lambda i: (0, a(i), b(i), constant), count, (0, width))
    terms = [
        multiples_between(low, min(high, most // 8 * top(n)), step) * holds(n)
        for n, (low, high) in enumerate(ends)
    ]
    assert list(function.terms(count)) == terms
    for n in (*rng.sample(range(most), 2), most + 7):
        assert array.term(question, n, method="offsets") == array.term(question, n) == terms[n]


def monomial_rows(rng, most):
    """Rows that stay short, because only the prefactor has two terms. The row moves to and fro."""
    text, exponent = draw_polynomial(rng, most)
    width = rng.randint(1, 9)
    array = Array(f"2*x^({text.replace('@', 'i')})", prefactor=f"1 - 3*x^{width}")
    return array, lambda i: [((exponent(i),), 2)], [((0,), 1), ((width,), -3)]


def narrow_rows(rng, most):
    """Terms meet, and may cancel, at single levels."""
    late, sign = rng.randint(20, most), rng.choice([1, -1])
    array = Array(f"1 + ({sign})*x^(i-{late})", prefactor="2 + x^3")
    return array, lambda i: [((0,), 1), ((i - late,), sign)], [((0,), 2), ((3,), 1)]


@pytest.mark.parametrize("seed", partly_slow(range(16), lambda seed: seed >= 10))
def test_every_method_against_expanded_rows(seed):
    rng = random.Random(seed)
    most = (40 if seed < 10 else 70) if seed % 2 else (260 if seed < 10 else 1000)
    array, factor, prefactor = (narrow_rows if seed % 2 else monomial_rows)(rng, most)
    (condition, holds), count = draw_condition_on_n(rng, most), most + 12
    text, value = rng.choice(
        [
            ("a(k)", lambda k, entry: entry),
            ("k*a(k)", lambda k, entry: k * entry),
            ("(k mod 3)*a(k)", lambda k, entry: k % 3 * entry),
        ]
    )
    question = f"sum({text}, {condition})"
    rows = list(brute.sheets(factor, count, prefactor))
    terms = [sum(value(k, entry) for (k,), entry in row.items()) * holds(n) for n, row in enumerate(rows)]
    lengths = [(max(row)[0] - min(row)[0] + 1 if row else 0) * holds(n) for n, row in enumerate(rows)]
    for asked, expected in ((question, terms), (f"count({condition})", lengths)):
        assert list(array.gf(asked).terms(count)) == expected, asked
        for method in ("rational", "expansion"):
            assert list(array.terms(asked, count, method=method)) == expected, asked
        for n in (*rng.sample(range(count), 3), count - 1):
            assert array.term(asked, n, method="offsets") == expected[n], asked


@pytest.mark.parametrize("seed", partly_slow(range(6), lambda seed: seed > 3))
def test_a_late_prefactor_and_conditions_on_n(seed):
    rng, most = random.Random(seed), 1000 if seed > 3 else 120
    late, (condition, holds) = rng.randint(20, min(most, 300)), draw_condition_on_n(rng, most)
    array, question = Array(STERN, prefactor=f"1 + x^(2^{late})"), f"sum(a(k)*a(k+1), {condition})"
    terms = array.gf(question).terms(most + 10)
    for n in (late - 1, late, late + 1, *rng.sample(range(min(most, 300)), 3)):
        factors = [[(0, 1), (2**i, 1), (2 << i, 1)] for i in range(n)]
        factors.insert(late, [(0, 1), (2**late, 1)])  # among those of its size, or the recursion explodes
        expected = brute.far_term(factors.__getitem__, [1, 1], n + 1)
        assert terms[n] == array.term(question, n, method="offsets") == expected * holds(n)
    assert terms == tuple(term * holds(n) for n, term in enumerate(array.terms([1, 1], most + 10)))


@pytest.mark.parametrize(
    ("factor", "level"),
    [
        ("(1-x^(2*(i-150)))/(1-x^(i-150))", 150),
        ("(1-x^(2*(i-900)*(i-1000)))/(1-x^((i-900)*(i-1000)))", 900),
        ("(x^(2*2^i)-x^(2^201))/(x^(2^i)-x^(2^200))", 200),
        ("(1-x^(2*F(i-130)))/(1-x^F(i-130))", 130),
    ],
)
def test_a_divisor_that_vanishes_late(factor, level):
    array = Array(factor)
    for request in (array.gf, array.growth, array.guess, lambda alpha: array.term(alpha, level + 1)):
        with pytest.raises(InputError, match=f"i = {level}"):
            request(1)
    assert array.terms(1, 5) == (1, 2, 4, 8, 16)
    assert Array(factor, start=1001).gf(1).denominator == (1, -2)


def test_a_divisor_that_is_not_proved_to_stay_away_from_0():
    array = Array("(1-x^(2*Z(i)))/(1-x^Z(i))", seq="Z=[[1,2],[4,-5]]")  # the real part of (2 + I)^i
    with pytest.raises(LimitError, match="not proved to be non-zero"):
        array.gf(1)
    assert array.terms(1, 4) == (1, 2, 4, 8)
    assert Array("(1-x^(4*i-602))/(1-x^(2*i-301))").gf(1).denominator == (1, -2)


def series(factor, length, count):
    """The first coefficients of a product of `count` factors, each a list of (exponent, coefficient)."""
    row = [1] + [0] * (length - 1)
    for i in range(count):
        row = [sum(c * row[k - e] for e, c in factor(i) if e <= k) for k in range(length)]
    return row


@pytest.mark.parametrize(
    ("question", "terms"),
    [
        ("sum(a(k), k<=5, n*(k+1)>0)", (0, 10, 10, 10, 10)),
        ("count(k<=n, n*k < n^2+n)", (0, 2, 3, 4, 5)),
        ("sum(a(k), k<=5, (n-2)^2*k>0)", (9, 9, 0, 9, 9)),
        ("count(k<=n, floor(n/2) != 1)", (1, 2, 0, 0, 5)),
    ],
)
def test_running_sums_of_a_series(question, terms):
    array = Array(STERN, infinite=True)
    assert array.terms(question, 5, method="expansion") == array.terms(question, 5) == terms


def test_a_running_sum_over_a_sparse_series():
    array, ones = (
        Array("1+x^(10^i)", infinite=True),
        32,
    )  # of the numbers below 10^5, so many have digits 0 and 1
    expected = (1, *(ones + sum(range(20_000 * n + 1)) for n in (1, 2, 3)))
    assert array.terms("sum(a(k)+k, k<=20000*n)", 4, method="expansion") == expected


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("1/(1+x^i)", lambda i: [(i * j, (-1) ** j) for j in range(12)] if i else [(0, Fraction(1, 2))]),
        ("1/(1-2*x^i)", lambda i: [(i * j, 2**j) for j in range(12)] if i else [(0, -1)]),
        (
            "(1+x^i)^(i-1)",
            lambda i: [(i * j, comb(i - 1, j)) for j in range(i)] if i else [(0, Fraction(1, 2))],
        ),
        ("1+x^(3*i+3)*(1+1/x)^i", lambda i: [(0, 1), *((3 * i + 3 - j, comb(i, j)) for j in range(i + 1))]),
        ("1+x^((i-200)^2)", lambda i: [(0, 1), ((i - 200) ** 2, 1)]),
    ],
)
def test_series_whose_factors_start_oddly(text, factor):
    for method in ("expansion", "offsets"):
        assert list(Array(text, infinite=True).terms("a(n)", 12, method=method)) == series(factor, 12, 220)


@pytest.mark.parametrize(
    ("factor", "message"),
    [
        ("1+x^(3*i+3)*(1+1/x)^(i^2)", "not proved to converge"),
        ("1+x^(3*i+3)/(1-1/x)", "not proved to converge"),
        ("1+x^i/(i-150)", "i = 150"),
        ("1+x^i*(i-150)^(-1)", "i = 150"),
        ("1+x^i/(1-x^((i-150)^2))", "i = 150"),
        ("1+x^i/(1-x^((i-150)^2)+x^155)", "i = 150"),
        ("1/(1-x^((i-150)^2))", "i = 150"),
        ("1/(1+t*x^i)", "divides by a parameter"),
    ],
)
def test_a_series_with_a_late_flaw(factor, message):
    with pytest.raises(InputError, match=message):
        Array(factor, infinite=True).terms("a(n)", 10)


def test_first_terms_that_need_too_many_factors_are_not_taken_for_0():
    with pytest.raises(LimitError, match="factors"):
        Array("1+x^i", start=1, infinite=True).gf("sum(a(k), k = 20000*0^n)")


def test_a_residue_of_a_quotient():
    """The odd part of k is odd; halving an even k once makes the period 4, and not 2."""
    question = "sum(a(k), (k/(1 + ((k+1) mod 2))) mod 2 = 1)"
    rows = brute.rows(lambda i: [(0, 1), (2**i, 1), (2 << i, 1)], 6)
    assert list(Array(STERN).terms(question, 6)) == [sum(row[k] for k in row if k % 4) for row in rows]
    with pytest.raises(LimitError, match="no residue"):
        Array(STERN).gf(question)
    for harmless in (
        question.replace("mod 2 = 1", "mod 3 = 1"),
        "sum((-1)^(k + F(k mod 5))*a(k))",
        "count((k/(1 + (k mod 2))/2) mod 3 = 1)",
    ):
        assert Array(STERN).gf(harmless).terms(9) == Array(STERN).terms(harmless, 9, method="expansion")


def test_a_failure_at_one_n_is_not_remembered_for_another():
    array, question = Array(STERN, resources=Resources(max_seconds=5)), "sum(a(k), k mod n = 0)"
    for method in ("offsets", "auto"):
        with pytest.raises(InputError, match="modulo 0"):
            array.term(question, 0, method=method)
        assert array.term(question, 2, method=method) == 6


def test_a_divisor_whose_constant_term_cancels_late():
    """Factor 150 is 1 + x^5. The others are 1 + x^i as far as the terms go."""
    array = Array("1+x^i/(1-x^((i-150)^2)+x^145)", start=1, infinite=True)
    expected = series(lambda i: [(0, 1), (i or 5, 1)], 10, 10)
    for method in ("expansion", "offsets"):
        assert list(array.terms("a(n)", 10, method=method)) == expected


@pytest.mark.parametrize("seed", partly_slow(range(12), lambda seed: seed >= 8))
def test_a_row_that_passes_a_bound_late(seed):
    """The row moves as a whole, so the bound is beyond all of it for many levels, and then no longer."""
    rng, most = random.Random(seed), 90 if seed < 8 else 190
    late, bound, width = rng.randint(55, most) // 2, rng.randint(-9, 9), rng.randint(1, 9)
    sign, test = rng.choice([("<=", int.__le__), (">", int.__gt__), ("!=", int.__ne__)])
    array = Array(f"2*x^(i-{late})", prefactor=f"1 - 3*x^{width}")
    text, value = rng.choice([("a(k)", lambda entry: entry), ("a(k)^2", lambda entry: entry**2)])
    question = f"sum({text}, k {sign} {bound} - 12*0^n)"
    rows = brute.sheets(lambda i: [((i - late,), 2)], 3 * most, [((0,), 1), ((width,), -3)])
    terms = [
        sum(value(entry) for (k,), entry in row.items() if test(k, bound - 12 * 0**n))
        for n, row in enumerate(rows)
    ]
    assert list(array.gf(question).terms(len(terms))) == terms, question
    assert list(array.terms(question, len(terms), method="expansion")) == terms
    assert array.term(question, 2 * late + 1, method="offsets") == terms[2 * late + 1]


@pytest.mark.parametrize("late", partly_slow([50, 300, 1000], lambda late: late == 300))
def test_a_bound_that_outgrows_a_series_late(late):
    """Every coefficient is 1. The bound is negative up to a late level, and then needs two factors for each n."""
    array, question = Array("1+x^(2^i)", infinite=True), f"sum(a(k), k < 4^n - 2^(n+{late}))"
    assert array.term(question, late + 3) == 4 ** (late + 3) - 2 ** (2 * late + 3)
    with pytest.raises(LimitError, match="no generating function"):
        array.gf(question)


def test_a_bound_that_enters_the_row_late():
    """Row n has ones at 0, ..., 2^n - 1. The bound lies above them up to n = 60, and below from n = 62."""
    array, question = Array("1+x^(2^i)"), "sum(a(k), k < (61 - n)*2^n)"
    terms = tuple(2**n * (n < 61) for n in range(70))
    assert array.terms(question, 70, method="offsets") == terms
    with suppress(LimitError):
        assert array.gf(question).terms(70) == terms
