"""Questions and arrays drawn together, against brute force; and the values of published or expanded cases."""

import json
import random
from fractions import Fraction

import brute
import pytest
from asking import draw_question, expected, only_terms
from support import FIBONACCI, PRIZE, STERN, partly_slow

from sterngf import Array, InputError, LimitError, Polynomial, Resources
from sterngf.checker.enumeration import Enumeration
from sterngf.checker.question import Question
from sterngf.checker.rows import Budget, Rows

BINOMIAL = "1+x^F(i+2)"
SEQUENCES = [
    ([1], [2]),
    ([1], [2]),
    ([1], [3]),
    ([1, 2], [1, 1]),
    ([2, 1], [1, 1]),
    ([1], [-2]),
    ([1, 1], [0, 2]),
]


@pytest.mark.parametrize(
    ("factor", "question", "terms", "order"),
    [  # by direct expansion
        (STERN, "count(a(k) mod 2 = 1)", [1, 3, 5, 11, 21, 43, 85, 171], 2),
        (STERN, "count(a(k) mod 3 = 0)", [0, 0, 0, 4, 8, 12, 32, 68, 120, 252], 4),
        (BINOMIAL, "count(a(k) mod 3 = 1)", [1, 2, 4, 6, 8, 10, 13, 20, 32, 50], 8),
        (FIBONACCI, "count(a(k) mod 2 = 1)", [1, 3, 3, 7, 13, 21, 33, 45, 81, 109], 48),
        (BINOMIAL, "count(a(k) = 5)", [0, 0, 0, 0, 0, 0, 0, 2, 8, 18, 32, 48, 64, 80], 2),
        ("1-x^F(i+2)", "count(a(k) != 0)", [1, 2, 4, 6, 8, 12, 20, 32, 48, 72], 3),
        ("1-x^F(i+2)", "sum(abs(a(k)))", [1, 2, 4, 6, 8, 12, 20, 32, 48, 72], 3),
        (STERN, "sum((a(k+1) - a(k))^2)", [2, 2, 6, 26, 118, 538, 2454], 2),
        (STERN, "sum(k*a(k)^2)", [0, 3, 39, 413, 4035, 38037], 4),
        (STERN, "sum((-1)^k*a(k))", [1, 1, 3, 9, 27, 81], 1),
        ("1-x^(2^i)", "sum(a(k), k mod 3 = 0)", [1, 1, 2, 3, 6, 9, 18, 27, 54], 2),
        (STERN, "sum(a(k)^2, k < 2^n)", [1, 2, 7, 30, 135, 614, 2799], 3),
        (FIBONACCI, "a(F(n+3))", [0, 0, 1, 3, 7, 14, 27, 50, 92, 167, 303], 4),
        (FIBONACCI, "max(a(k))", [1, 1, 2, 4, 7, 14, 27, 50, 92, 174, 333, 626], None),
        (BINOMIAL, "distinct(a(k))", [1, 1, 1, 2, 2, 3, 4, 5, 6, 8, 10, 13], None),
        ("prod(i=1,n,x^-i+1+x^i)", "a(0)", [1, 1, 1, 3, 7, 15, 35, 87, 217], None),  # OEIS A007576
        ("prod(i=1,n,1-x^i)", "sum(abs(a(k)))", [1, 2, 4, 6, 8, 12, 16, 20, 28], None),  # A061553
    ],
)
def test_known_answers(factor, question, terms, order):
    array = Array(factor)
    assert list(array.terms(question, len(terms))) == terms
    if order is None:
        with pytest.raises(LimitError, match=r"(?s)terms.*guess"):
            array.gf(question)
    else:
        function = array.gf(question)
        assert (list(function.terms(len(terms))), function.order, function.status) == (terms, order, "proved")


def draw_array(rng, plain, sequences=SEQUENCES):
    initial, signature = rng.choice(sequences)
    z = brute.recurrent(initial, signature)
    numbers = [1, 1, 1, 2] if plain else [1, -1, 2, Fraction(1, 2), Fraction(-5, 4)]
    parts = [(rng.choice(numbers), rng.choice([0, 0, -1])), (rng.choice(numbers), 1)]
    parts += [(rng.choice(numbers), 2)] * (len(initial) == 1 and rng.random() < 0.6)
    prefactor = (
        [(rng.randint(-1, 3), rng.choice(numbers)) for _ in range(2)] if rng.random() < 0.4 else [(0, 1)]
    )
    array = Array(
        " + ".join(f"({c})*x^(({m})*Z(i))" for c, m in parts),
        prefactor=" + ".join(f"({c})*x^({e})" for e, c in prefactor),
        seq=f"Z={[initial, signature]}",
        resources=Resources(limit=20_000),
    )
    return array, lambda i: [(m * z(i), c) for c, m in parts], prefactor, z


def second_opinion(array, text, count):
    problem = json.loads(array.system(1).format("json"))["problem"]
    answers = Enumeration(Question(Rows(problem), array._study.question(text).text))
    return [answers.answer(n, Budget(1e7)) for n in range(count)]


@pytest.mark.parametrize("seed", partly_slow(range(100), lambda seed: seed >= 50))
def test_generating_functions(seed):
    rng = random.Random(seed)
    array, factor, prefactor, z = draw_array(rng, plain := seed % 3 > 0)
    kind, text, function = draw_question(rng, z, plain)
    count = 5 if z(4) > 50 else 7
    terms = expected(kind, function, factor, prefactor, count, z)
    for method in ("expansion", "offsets"):
        assert list(array.terms(text, count, method=method)) == terms, text
    assert second_opinion(array, text, count - 1) == terms[:-1]
    series = array.terms(text, 15, method="rational")
    assert (list(series[:count]), series[14]) == (terms, array.term(text, 14, method="offsets")), text
    assert array.system(text).size > 300 or array.gf(text).terms(15) == series


@pytest.mark.parametrize("seed", range(60))
def test_terms_for_any_question_on_any_array(seed):
    rng = random.Random(seed)
    sequences = [*SEQUENCES, ([1, 2], [2, -1]), ([0, 1], [1, 2]), ([2, 3], [3, -2])]
    array, factor, prefactor, z = draw_array(rng, plain := seed % 3 > 0, sequences)
    kind, text, function = only_terms(rng, z) if seed % 4 else draw_question(rng, z, plain)
    if kind in ("max", "min") and not any(array.row(5)):
        return
    assert list(array.terms(text, 6)) == expected(kind, function, factor, prefactor, 6, z), text


@pytest.mark.parametrize("seed", range(12))
def test_the_largest_entry_without_expanding(seed):
    array, factor, prefactor, z = draw_array(random.Random(seed), True, [*SEQUENCES, ([1, 2], [2, -1])])
    terms = expected("max", lambda a, n, k: a(k), factor, prefactor, 8, z)
    assert list(array.terms("max(a(k))", 8, method="offsets")) == terms


def test_far_terms():
    """The largest entry of Stern's row n is the Fibonacci number F(n+1), as Lucas found."""
    assert Array(STERN).term("max(a(k))", 300) == brute.recurrent([1, 1], [1, 1])(300)
    assert (
        Array(STERN).term("count(a(k) mod 2 = 1)", 10**30, mod=10**9)
        == (4 * pow(2, 10**30, 3 * 10**9) - 1) // 3 % 10**9
    )
    prize = Array(PRIZE)
    assert prize.term("sum((a(k+1)-a(k))^2)", 600) == 2 * prize.term(2, 600) - 2 * prize.term([1, 1], 600)


def test_a_late_start():
    array, question = Array("1+x^F(i-9)", prefactor="1+x^(10^9)"), "count(a(k) mod 2 = 1)"
    assert array.gf(question).terms(24) == array.terms(question, 24, method="expansion")
    assert array.gf(question).terms(61)[60] == array.term(question, 60, method="offsets")


@pytest.mark.parametrize(
    "question", ["sum(t*k*a(k)^2, k < 2^n)", "count(a(k) != 0)", "count(a(k) = 1)", "a(2^n)"]
)
def test_parameters(question):
    array = Array("1+t*x^(2^i)+x^(2*2^i)", prefactor="1+s*x^2")
    numbers = Array("1+77*x^(2^i)+x^(2*2^i)", prefactor="1+5*x^2").terms(question.replace("t*", "77*"), 7)
    for terms in (array.gf(question).terms(7), array.terms(question, 7, method="expansion")):
        assert tuple(v.subs({"t": 77, "s": 5}) if isinstance(v, Polynomial) else v for v in terms) == numbers


@pytest.mark.parametrize(
    ("factor", "question", "reason"),
    [
        (STERN, "count(a(k) < a(k+1))", "do not appear to be bounded"),
        (STERN, "sum(a(k), k < n)", "same sequences"),
        (STERN, "sum(a(2*k))", "k plus a constant"),
        (STERN, "count(a(k) > n)", "mixes k or n"),
        (STERN, "min(a(k))", "not a sum"),
        ("1/2+x^(2^i)", "count(a(k) = 1)", "with fractions"),
        ("1-t*x^F(i)", "count(a(k) = 0)", "with parameters"),
        (PRIZE, "count(a(k) mod 2 = 1)", "not Pisot"),
    ],
)
def test_no_formula_is_proved(cli, factor, question, reason):
    err = cli("gf", factor, "--ask", question, "--limit", 2000, code=3).err
    assert reason in err and "sterngf terms" in err and "guess" in err
    assert len(Array(factor).terms(question, 5)) == 5


@pytest.mark.parametrize(
    ("factor", "question", "message"),
    [
        (STERN, "sum(a(k)+1)", "infinite"),
        (STERN, "sum(k, a(k) mod 2 = 0)", "infinite"),
        (STERN, "max(a(k), k < 0)", "no k meets"),
        ("1+x^(3^i)", "sum(1/a(k), 0 <= k < 5)", "divides by 0"),
        ("1/2+x^(2^i)", "count(a(k) mod 2 = 1)", "no residue modulo 2"),
        ("1+t*x^(2^i)", "max(a(k))", "no size or residue"),
        ("1+t*x^(2^i)", "count(a(k) mod 2 = 1)", "no size or residue"),
    ],
)
def test_a_question_without_a_meaning(factor, question, message):
    with pytest.raises(InputError, match=message):
        Array(factor).terms(question, 4)
    with pytest.raises((InputError, LimitError)):
        Array(factor).gf(question)


def test_the_counting_closure_obeys_its_limits():
    question, seen = "count(a(k) mod 7 = 1)", []
    for resources, message in (
        (Resources(limit=5000), "5,000 states"),
        (Resources(memory=2**21), "memory cap"),
    ):
        with pytest.raises(LimitError, match=message):
            Array(FIBONACCI, resources=resources).system(question)
    with pytest.raises(LimitError):
        Array(FIBONACCI, resources=Resources(progress=lambda stage, _: seen.append(stage))).gf(
            "count(a(k) mod 97 = 1)"
        )
    assert any(stage.startswith("states: ") for stage in seen)
