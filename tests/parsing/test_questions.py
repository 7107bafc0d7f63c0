"""The language of questions: its spellings, its slips, and its echo."""

import random

import pytest
from support import STERN, partly_slow

from sterngf import Array, InputError, Resources, SterngfError
from sterngf.output.echo import sum_text

ARRAY = Array(STERN)


@pytest.mark.parametrize(
    ("spelled", "canonical"),
    [
        ("count(a(k)%3==1)", "count(a(k) mod 3 = 1)"),
        ("Count[Mod[a[k], 3] == 1]", "count(a(k) mod 3 = 1)"),
        ("u(n) = count(a(n,k) mod 3 = 1).", "count(a(k) mod 3 = 1)"),
        ("count(a(k) ≡ 1 (mod 3))", "count(a(k) mod 3 = 1 mod 3)"),
        ("count(a(k) = 1 mod 3)", "count(a(k) mod 3 = 1 mod 3)"),
        (r"count(a_{n,k} \equiv 1 \pmod{3})", "count(a(k) mod 3 = 1 mod 3)"),
        ("count(a(k) ≠ 0 && 0 ≤ k < 2ⁿ)", "count(a(k) != 0, 0 <= k, k < 2^n)"),
        ("count(a(k) <> 1 and k >= fibonacci(n))", "count(a(k) != 1, k >= F(n))"),
        ("count(a(k) = (n mod 3))", "count(a(k) = (n mod 3))"),
        ("count()", "count()"),
        ("sum(k a(k)²)", "sum(k*a(k)^2)"),
        ("sum(|a(k)−a(k+1)|)", "sum(abs(a(k)-a(k+1)))"),
        ("sum(2*((a(k)+1) mod 2)*a(k))", "sum(2*((a(k) + 1) mod 2)*a(k))"),
        ("sum(a(k) % 2 + a(k+1) % 2)", "sum((a(k) mod 2) + (a(k+1) mod 2))"),
        ("Max[Min[a[k], 3]]", "max(min(a(k),3))"),
        ("a(n, Pell(n))", "a(Pell(n))"),
    ],
)
def test_spellings(spelled, canonical):
    assert (
        ARRAY._study.inquiry(spelled).problem.ask == canonical == ARRAY._study.inquiry(canonical).problem.ask
    )


def test_a_window_is_a_question():
    for alpha, question in (
        ([2, 1], "sum(a(k)^2*a(k+1), k >= 0)"),
        ([0, 0, 1, 1], "sum(a(k+2)*a(k+3), k >= 0)"),
    ):
        assert ARRAY.gf(alpha) == ARRAY.gf(question)
    assert ARRAY.terms("sum(F(k)*a(k), k < 3)", 3) == (0, 2, 3)


@pytest.mark.parametrize(
    ("text", "message", "column"),
    [
        ("total(a(k))", "unknown sequence total", 0),
        ("a(k)^2", "not a question", 0),
        ("a(k)", "an index without k", 0),
        ("sum(a(j))", "j has no meaning here", 6),
        ("sum(a(n-1,k))", "belongs to row n", 4),
        ("sum()", "an expression first", 0),
        ("sum(k < 3)", "an expression first", 0),
        ("count(a(k))", "expected a condition", 6),
        ("count(a(k) + 1 mod 3 = 0)", "bracket what mod applies to", 13),
        ("count(a(k) = n mod 3)", r"write a = b \(mod m\)", 13),
        ("count(a(k) mod 2*3 = 1)", "bracket the modulus", 16),
        ("sum(abs(a(k), 2))", "takes 1 argument", 4),
        ("sum(a(k)^2000)", "degree is above", 0),
        ("sum(a(k)", "expected '\\)'", 8),
    ],
)
def test_slips_are_pointed_at(text, message, column):
    with pytest.raises(InputError, match=message) as caught:
        ARRAY.gf(text)
    assert str(caught.value).split("\n")[-1] == "  " + " " * column + "^"


PIECES = [
    "a(",
    "a(k)",
    "k",
    "n",
    "1",
    "2",
    "0",
    "-1",
    "+",
    "-",
    "*",
    "/",
    "^",
    "(",
    ")",
    "[",
    "]",
    ",",
    "=",
    "<",
    ">=",
    "!=",
    "%",
    "|",
    ".",
    "t",
    "F(",
    "abs(",
    "max(",
    "(mod",
    "floor(",
    "9^9",
    "½",
    "≡",
    "_",
    "{",
    "}",
]
SEEDS = [
    "count(a(k) mod 3 = 1)",
    "sum(k*a(k)^2, k < 2^n)",
    "a(F(n+1)-1)",
    "max(a(k)-a(k+1), k mod 2 = 0)",
    "sum((-1)^k*abs(a(k)), 0 <= k <= n)",
]


@pytest.mark.parametrize("seed", partly_slow(range(3), lambda seed: seed > 0))
def test_fuzz(seed):
    """Anything is refused with an error of ours, or is answered, and read in a way that its echo reproduces."""
    rng, accepted = random.Random(seed), 0
    array = Array(
        ["1+x^F(i)", "1/2-x^(2^i)", "1+t*x^(2^i)"][seed], resources=Resources(limit=200, max_seconds=0.1)
    )
    for _ in range(1200):
        text = rng.choice(SEEDS)
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(text))
            text = text[:at] + rng.choice(["", " mod ", *PIECES]) + text[at + rng.randint(0, 2) :]
        try:
            question = array._study.question(text)
        except SterngfError:
            continue
        accepted += 1
        assert array._study.question(sum_text(array._study.inquiry(text).problem)) == question, text
        answers = set()
        for method in ("expansion", "offsets", "rational"):
            try:
                answers.add(array.terms(text, 4, method=method))
            except SterngfError:
                continue
        assert len(answers) < 2, text
    assert accepted > 30
