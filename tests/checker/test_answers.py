"""The checker's two ways to u(n), against brute force, each other, and known far values."""

import random
from dataclasses import asdict

import brute
import pytest
from asking import draw_question, expected
from support import STERN, draw

from sterngf import Array
from sterngf.checker.answers import Answers
from sterngf.checker.enumeration import Enumeration
from sterngf.checker.question import Question, question_text
from sterngf.checker.rows import Budget, Rows
from sterngf.checker.trees import Beyond

SEQUENCES = [([1, 2], [1, 1]), ([1], [2]), ([0, 1], [1, 2]), ([1], [-2])]


def read_question(array, question):
    problem = asdict(array._study.inquiry(question).problem)
    rows = Rows(problem)
    return Question(rows, question_text(problem, rows.dimension))


def both(array, question, count):
    asked = read_question(array, question)
    methods = Enumeration(asked), Answers(asked)
    return [[method.answer(n, Budget(1e8)) for n in range(count)] for method in methods]


@pytest.mark.parametrize("seed", range(20))
def test_random_windows(seed):
    problem = draw(random.Random(seed), SEQUENCES[:3], leading_zeros=seed % 3 == 0)
    assert both(problem.array(), problem.alpha, 6) == [problem.terms(6)] * 2


@pytest.mark.parametrize("seed", range(80))
def test_random_questions(seed):
    rng = random.Random(seed)
    initial, signature = rng.choice(SEQUENCES)
    z, plain = brute.recurrent(initial, signature), seed % 2
    c, d = (rng.choice([1, 1, 2] if plain else [1, -1, 2, -2]) for _ in range(2))
    shift = rng.randint(0, 3)
    array = Array(f"1+({c})*x^Z(i)+({d})*x^Z(i+1)", prefactor=f"1+x^{shift}", seq=f"Z={[initial, signature]}")
    kind, text, function = draw_question(rng, z, plain)
    values = expected(
        kind, function, lambda i: [(0, 1), (z(i), c), (z(i + 1), d)], [(0, 1), (shift, 1)], 5, z
    )
    assert both(array, text, 5) == [values] * 2


@pytest.mark.parametrize(
    ("factor", "options", "question"),
    [
        (STERN, {}, "max(a(k), k mod 3 = 0, k < 2^n+1)"),
        (STERN, {}, "min(a(k+1), k != 2)"),
        ("1-x^(2^i)+2*x^(3*2^i)", {}, "max(a(k))"),
        (STERN, {}, "distinct((a(k) mod 4) + (k mod 2))"),
        (STERN, {}, "count(abs(k - 2^n) < 3 or floor(k/3) + (k mod 2) = n)"),
        (STERN, {}, "sum(floor(k/3)*min(a(k), 2) + max(k, 5)*a(k)*(-1)^binomial(k,2), gcd(6, k) = 1)"),
        (STERN, {}, "sum(a(k)*a(k+2^n)*a(3), sign(a(k) - 2) = 0 or a(k)*a(k+1) mod 4 = a(0))"),
        (STERN, {}, "count((k + a(k)*(a(k)+1)/2) mod 2 = 1, 2*a(k) + a(k-1)^2 < 9)"),
        (STERN, {}, "max(a(n-1), a(2))*a(1)"),
        (STERN, {}, "a(n/2) + a(2^(n-2)+1)"),
        ("1/2+x^(2^i)+x^(3*2^i)/3", {}, "count(a(k) = 0)"),
        ("1/2+x^(2^i)+x^(2*2^i)", {}, "count(a(k) mod 3 = 1 or a(k) > 1)"),
        ("1+t*x^F(i+2)", {}, "sum(t*a(k)^2, a(k+1) != 1)"),
        ("1-x^(2^i-4)", {}, "count(a(k) = 0)"),
        ("(1+x^(2^i))^(i+1)", {}, "sum(k^3*a(k)^2)"),
        ("1/(1-x^(2^i))", {"infinite": True}, "sum(a(k)*a(k+1), k < 2^n + n, k mod 2 = 0)"),
        (
            "1+x^(2^i)+y^(2^i)+1/(x*y)^(2^i)",
            {"vars": "x,y"},
            "count(a(j,k) mod 2 = a(j+1,k) mod 2, j mod 2 = 0)",
        ),
        ("1+x^(2^i)+y^(2^i)+x^(2^i)/y", {"vars": "x,y"}, "sum(j*k*a(j,k)^2, 2*j < k + n, j + k != 3)"),
        ("1+x^(2^i)+y^(2^i)", {"vars": "x,y", "infinite": True}, "count(a(j,k) = 1, j + k <= 2^n)"),
    ],
)
def test_intervals_agree_with_expansion(factor, options, question):
    by_expansion, by_intervals = both(Array(factor, **options), question, 5)
    assert by_expansion == by_intervals and any(by_expansion)


@pytest.mark.parametrize(
    ("question", "n", "value"),
    [
        ("max(a(k))", 200, brute.recurrent([1, 1], [1, 1])(200)),  # Lucas, 1878
        ("sum(a(k))", 300, 3**300),
        ("count(a(k) = 1)", 300, 601),  # at 2^j - 1, and the mirror images
    ],
    ids=["max", "sum", "count"],
)
def test_far_values(question, n, value):
    assert Answers(read_question(Array(STERN), question)).answer(n, Budget(2e6)) == value


@pytest.mark.parametrize(
    "question", ["sum(a(k)*a(2*k))", "count(k^2 < n)", "count(a(k) < k)", "sum(a(k)/(k+1))"]
)
def test_it_does_not_guess(question):
    with pytest.raises(Beyond):
        Answers(read_question(Array(STERN), question)).answer(3, Budget(1e6))
