"""Each rule of the proof about an infinite product's exponents."""

import pytest

from sterngf import InputError
from sterngf.algebra.convergence.lower_bounds import lower_bound
from sterngf.algebra.convergence.powers import convergence
from sterngf.algebra.factors.fixed_sum import FactorReader
from sterngf.model.product import Factor


@pytest.mark.parametrize(
    ("text", "constant", "at_ten", "holds_from"),
    [
        ("1 + x^i + x^(2*i)", 1, {10, 20}, 0),
        ("t + x^i", None, {10}, 0),
        ("1 - x^i/(i + 1)", 1, {10}, 0),
        ("x^i*(1 + x)^i", 0, {10}, 0),
        ("1 + (2*x^i)^i", 1, {100}, 0),
        ("(1 + 1/x)^i", 1, {-1, -10}, 0),
        ("(1 + x^(i+1))^(-floor(i/2))", 1, {11}, 0),
        ("1 + (x + x^2)^i", 1, {10}, 0),
        ("1 + x^prime(i+1) + x^(i!)", 1, {11, 10}, 0),
        ("2/(2 - x^((i-5)^2))", 1, {25}, 6),
    ],
)
def test_bounds(text, constant, at_ten, holds_from):
    bound = lower_bound(*FactorReader.of_text(text))
    assert bound.constant == constant
    assert {sequence.at(10) for (sequence,) in bound.lowest} == at_ten
    assert bound.holds_from >= holds_from


@pytest.mark.parametrize(
    "text",
    ["1/(1 + 1/x)", "(x^i + x^(9-i)*x^(i*(-1)^i))^i", "(t + x)^i", "(1 + 1/x)^abs(i)", "1 + x^gcd(i,6)"],
)
def test_no_rule_applies(text):
    with pytest.raises(InputError, match="not proved to converge"):
        lower_bound(*FactorReader.of_text(text))


def test_a_divisor_counts_though_the_quotient_is_a_fixed_sum():
    reader, tree = FactorReader.of_text("(1 - x^(2*(i-5)^2))/(1 + x^((i-5)^2))")
    assert lower_bound(reader, tree).holds_from == 0
    assert convergence(reader, tree, Factor({(0,): 1})).holds_from >= 6
