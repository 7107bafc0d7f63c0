"""Tokens are inserted, swapped and dropped in valid input.

Each result is refused, or else means what the checker's own reading of its echo means, with nothing lost.
"""

import random
import re
from dataclasses import asdict

import pytest
from support import partly_slow

from sterngf import Array, Resources, SterngfError
from sterngf.checker.each_row import rows_at
from sterngf.checker.enumeration import Enumeration
from sterngf.checker.question import Question
from sterngf.checker.rows import Budget, Rows
from sterngf.checker.trees import Beyond

QUESTIONS = [
    "sum ( a ( k ) ^ 2 , k = 3 .. 7 * n )",
    "count ( a ( k ) mod 5 = 1 or not ( a ( k ) = 2 .. 4 and k < 9 ) )",
    "Sum _ { k = 1 .. 6 } T ( n , k ) ^ 2 / 4 ^ n",
    "add ( a ( k ) * 3 , k = 2 .. n )",
    "Sum [ a [ k ] , { k , 2 , 8 } ]",
    "count ( a ( k ) != 3 && k >= 2 || k % 4 == 1 )",
    "a ( n ) * a ( n + 2 ) - 7",
    "max ( a ( k ) - 6 * k , 0 <= k <= 5 )",
]
FACTORS = [
    "1 + 3 * x ^ ( 2 ^ i ) - x ^ 5",
    "Product _ { i = 1 .. n } ( 4 + x ^ F ( i + 2 ) )",
    "prod ( i = 0 , n - 1 , 7 + x ^ binomial ( i , 2 ) )",
    "Product [ 3 + x ^ i , { i , 1 , n } ]",
    "( 5 - x ^ ( 3 * i ) ) ^ 2 / 6",
]
TOKENS = """.. ... = == := != < <= , ; & && || | ! ~ not or and mod % + - * / ^ _ ( ) [ ] { } ' . ∧ ≡ 11 13 17 k n i x t
oo""".split()  # noqa: SIM905

# What each token must leave in the echo. Brackets, separators and signs that may be implied leave nothing.
TRACES = {
    **dict.fromkeys(("or", "||"), " or "),
    "not": "not ",
    "!": "not |Factorial|factorial",
    **dict.fromkeys(("mod", "%"), " mod "),
    **dict.fromkeys(("..", "..."), "<="),
    **dict.fromkeys(("==", "≡"), "="),
    **dict.fromkeys(("Sum", "add", "sum"), "sum"),
    "!=": "!=|not ",
    "T": r"a\(",
    "binomial": "binomial",
    **{sign: re.escape(sign) for sign in ("<", "<=", ">=", "/", "count", "max", "F")},
}


def mutated(rng, seeds):
    tokens = rng.choice(seeds).split()
    for _ in range(rng.randint(1, 2)):
        at, other, action = rng.randrange(len(tokens)), rng.randrange(len(tokens)), rng.random()
        if action < 0.25:
            tokens[at], tokens[other] = tokens[other], tokens[at]
        elif action < 0.85:
            tokens[at : at + (action < 0.6)] = [rng.choice(TOKENS)]
        else:
            del tokens[at]
    return tokens


def letters_in(text):
    return set(re.findall(r"\b[knixt]\b", text))


def numbers_in(text):
    return set(re.findall(r"(?<![A-Za-z0-9])[0-9]+", text))


@pytest.mark.parametrize("seed", partly_slow(range(4), lambda seed: seed > 0))
def test_questions(seed):
    rng, compared = random.Random(seed), 0
    array = Array("1+2*x^(2^i)-x^(3*2^i)", resources=Resources(max_seconds=0.1))
    rows = Rows(asdict(array.problem))
    for _ in range(4000):
        tokens = mutated(rng, QUESTIONS)
        text = " ".join(tokens)
        try:
            echo = array._study.inquiry(text).problem.ask
        except SterngfError:
            continue
        assert array._study.inquiry(echo).problem.ask == echo, text
        assert numbers_in(text) <= numbers_in(echo), text
        assert letters_in(text) - {"n"} <= letters_in(echo) or len(letters_in(text) - {"n", "k"}) == 1, text
        assert "k" in letters_in(echo) or not letters_in(text) - {"n"}, text  # an index may be renamed
        kept = [token for token in tokens if token in TRACES and not (token[0] == "." and "oo" in tokens)]
        assert all(re.search(TRACES[token], echo) or "| |" in text for token in kept), text
        rows_named = len(re.findall(r"[aT] [(\[] (?:\+ )?n ,", text))
        assert tokens.count("n") - rows_named <= len(re.findall(r"\bn\b", echo)), text
        try:
            terms = array.terms(text, 3, method="expansion")
            theirs = tuple(Enumeration(Question(rows, echo)).answer(n, Budget(1e5)) for n in range(3))
        except (SterngfError, Beyond):
            continue
        assert terms == theirs, text
        compared += 1
    assert compared > 150


@pytest.mark.parametrize("seed", partly_slow(range(4), lambda seed: seed > 0))
def test_products(seed):
    rng, compared = random.Random(seed), 0
    for _ in range(3000):
        tokens = mutated(rng, FACTORS)
        text = " ".join(tokens)
        try:
            array = Array(text, resources=Resources(max_seconds=0.01))
            row = array.row(2)
        except SterngfError:
            continue
        problem = array.problem
        echo = f"{problem.prefactor} {problem.factor}"
        ends = {str(abs(problem.start + d)) for d in (-2, -1, 0, 1)} if "rod" in text else set()
        is_ranged = (
            problem.last or problem.row
        )  # its numbers are then combined, and its row is compared below
        assert is_ranged or numbers_in(text) <= numbers_in(echo) | ends, text
        outside = (
            2 if "rod" in text else 1 if "i" not in tokens else 0
        )  # an index and its end; an outer power
        assert len(letters_in(text)) - outside <= len(letters_in(echo)), text
        assert "rod" in text or not {"or", "not", "and"} & set(tokens), text  # any word may name an upper end
        assert not {"%", "&", "&&", "|", "||", "!="} & set(tokens), text
        assert "mod" not in tokens or "mod" in echo or "rod" in text, text
        assert "!" not in tokens or "factorial" in echo.lower() or "rod" in text, text
        assert "rod" in text or not {"=", "==", ":=", "..", "...", "<", "<="} & set(tokens), text
        assert all(TRACES[token] in echo for token in {"F", "binomial", "/"} & set(tokens)), text
        if not array.parameters:
            theirs = rows_at(asdict(problem), 2).row(2, Budget(1e7))
            assert {k: entry for k, entry in enumerate(row, row.start) if entry} == theirs, text
            compared += 1
    assert compared > 100
