"""All domains give one tree the same value, and that is the value which Python gives it."""

import random
from fractions import Fraction

import pytest

from sterngf import Array
from sterngf.algebra.evaluation import evaluate
from sterngf.algebra.numbers import Numbers
from sterngf.algebra.sequences import Sequences
from sterngf.model.numbers import to_flint
from sterngf.parsing.syntax.grammar import parse
from sterngf.parsing.syntax.tokens import Source


def drawn(rng, letter, depth=3):
    """A formula, and its value as a function of its letter."""
    if not depth:
        number = rng.randint(1, 4)
        return rng.choice([(letter, lambda value: value), (str(number), lambda _: Fraction(number))])
    (a, f), (b, g) = drawn(rng, letter, depth - 1), drawn(rng, letter, depth - 1)
    return rng.choice(
        [
            (f"({a} + {b})", lambda value: f(value) + g(value)),
            (f"({a} - {b})", lambda value: f(value) - g(value)),
            (f"({a}*{b})", lambda value: f(value) * g(value)),
            (f"({a}/3)", lambda value: f(value) / 3),
            (f"(-{a}^2)", lambda value: -(f(value) ** 2)),
        ]
    )


@pytest.mark.parametrize("seed", range(20))
def test_numbers_and_sequences(seed):
    text, value = drawn(random.Random(seed), "i")
    source = Source(text, "the formula")
    tree, expected = parse(source, ()), [value(Fraction(i)) for i in range(6)]
    assert evaluate(tree, Sequences(source, index="i")).values(6) == expected
    assert [evaluate(tree, Numbers({}, i)) for i in range(6)] == list(map(to_flint, expected))


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.filterwarnings("ignore:set aside")
def test_polynomials_quotients_and_series(seed):
    text, value = drawn(random.Random(seed), "x")
    for coefficients in (
        Array(text).row(1),
        Array(f"{text}*(1-x^2)/(1-x)/(1+x)").row(1),
        Array(f"Expansion of {text}/(1-x) - x*{text}/(1-x)").terms(count=10),
    ):
        assert sum(c * 10**k for k, c in enumerate(coefficients)) == value(Fraction(10))
