"""A factor is a fixed sum of terms, or has an obstacle that says why not."""

import pytest

from sterngf.algebra.factors.fixed_sum import FactorReader
from sterngf.algebra.obstacles import Cause


def classified(text):
    reader, tree = FactorReader.of_text(text)
    return reader.classify(tree)


@pytest.mark.parametrize(
    ("text", "count", "period"),
    [
        ("(1 - x^(3*2^i))/(1 - x^(2^i))", 3, 1),
        ("1 + t*(-1)^i*x^i", 2, 2),
        ("1 + i*x^i", 2, None),
        ("1 + x^i/2^i", 2, None),
        ("(1 + (-1)^i*x)*(1 - (-1)^i*x) + x^2", 1, 1),
    ],
)
def test_fixed_sums(text, count, period):
    fixed = classified(text)
    assert (len(fixed.terms), fixed.period()) == (count, period)


@pytest.mark.parametrize(
    ("text", "cause", "level"),
    [
        ("(1 + x)^i", Cause.VARIES, None),
        ("1 + x/(i + 1)", Cause.VARIES, None),
        ("1 + x^floor(i/2)", Cause.NO_RECURRENCE, None),
        ("1 + abs(i)*x", Cause.NO_RECURRENCE, None),
        ("(1 - x^i)/(1 - x)", Cause.REMAINDER, None),
        ("(1 - x^(2*i-8))/(1 - x^(i-4))", Cause.VANISHING_DIVISOR, 4),
    ],
)
def test_obstacles(text, cause, level):
    obstacle = classified(text)
    assert (obstacle.cause, obstacle.level) == (cause, level)
