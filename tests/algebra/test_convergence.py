"""The factor of an infinite product as powers of series, against SymPy's expansion of the same text."""

from fractions import Fraction

import pytest
import sympy

from sterngf import Array

COUNT = 6


def coefficients(factor, start, count=COUNT):
    return list(Array(factor, start=start, infinite=True).terms("a(n)", count))


def by_sympy(factor, start):
    """In each case below, the factors from i = 10 on are 1 up to x^COUNT."""
    x, total = sympy.Symbol("x"), sympy.Integer(1)
    for i in range(start, 10):
        one = sympy.cancel(sympy.sympify(factor, {"i": sympy.Integer(i)}))
        total = sympy.expand(total * one.series(x, 0, COUNT).removeO())
        total = sum(total.coeff(x, k) * x**k for k in range(COUNT))
    return [total.coeff(x, k) for k in range(COUNT)]


@pytest.mark.parametrize(
    ("factor", "start"),
    [
        ("1 + x^i/i*((1-x^(-2))/(1-x^(-1)))", 2),
        ("1 + i*x^i*((1-x^(-2))/(1-x^(-1)))", 2),
        ("1 + x^i/(1-2*x)*((1/x - x)/(1/x - 1))", 1),
        ("1 + t*i*x^i*((1-x^(-2))/(1-x^(-1)))", 2),
        ("1 + i*x^i*((x-x^3)/(x-x^2))", 1),
        ("((1 - x^i)^floor(i/2)*(1 + x^i))^(-i)", 1),
    ],
)
@pytest.mark.slow
def test_a_quotient_is_expanded_from_its_lowest_terms(factor, start):
    found = coefficients(factor, start)
    assert [sympy.expand(sympy.sympify(str(c))) for c in found] == by_sympy(factor, start)
    assert coefficients(factor, start, 3) == found[:3]


def test_a_power_without_a_recurrence_stays_unexpanded():
    pieces = Array("(1-x^i)^(-floor(i^2/2))", start=1, infinite=True)._study.product.powers(999)
    assert [(piece.terms, piece.power) for piece in pieces] == [({(0,): 1, (1000,): -1}, -500_000)]


def test_such_a_power_may_be_a_fraction():
    series = Array("(1-x^i)^(abs(i)/2)", start=1, infinite=True)
    assert series.terms("a(n)", 3) == (1, Fraction(-1, 2), Fraction(-9, 8))
