"""--set."""

import pickle
from fractions import Fraction

import pytest
import sympy

from sterngf import Array, InputError


@pytest.mark.parametrize(
    "values",
    [
        "t=-1/2, b=3",
        ["t = -0.5", "b:=2+1"],
        {"t": Fraction(-1, 2), "b": 3},
        {sympy.Symbol("t"): "-1/2", "b": 3},
    ],
)
def test_spellings(values):
    array = Array("1 + t^2*x^(b^i)", prefactor="t + x", set=values)
    assert array.gf(2) == Array("1 + x^(3^i)/4", prefactor="x - 1/2").gf(2) and not array.parameters


def test_definitions_and_questions_get_the_values():
    array = Array("1 + c*x^Z(i) + s*x^(2*Z(i))", seq="Z(n)=c*Z(n-1); Z(0)=1", set="c=2")
    plain = Array("1 + 2*x^(2^i) + s*x^(2*2^i)")
    for own in (array, pickle.loads(pickle.dumps(array))):
        assert own.gf("sum(c*a(k), k < c^n)") == plain.gf("sum(2*a(k), k < 2^n)")


def test_a_parameter_with_the_name_of_an_index():
    assert Array("1 + k*x^(2^i)", set="k=3").terms("sum(k*a(k))", 3) == (0, 3, 36)


@pytest.mark.parametrize(
    ("factor", "values", "message"),
    [
        ("1+t*x^i", "s=2", "s is not a parameter"),
        ("1+t*x^i", "x=2", "x is not a parameter"),
        ("prod(k=1,n,1+t*x^k)", "n=2", "n is not a parameter"),
        ("1+t*x^i", "t", "a letter and a number"),
        ("1+t*x^i", "t=s", "a letter and a number"),
        ("1+t*x^i", "t=1,t=2", "two values"),
        ("1+t*x^i", 2, "text or a dictionary"),
        ("1+t*x^i", {"t": 0.5}, "not float"),
        ("1+x^i/(t-1)", "t=1", "division by zero"),
    ],
)
def test_refusals(factor, values, message):
    with pytest.raises(InputError, match=message):
        Array(factor, set=values)


def test_a_range_binds_a_letter_that_has_a_value():
    assert Array("1+m*x^i", set="m=2").terms("count(a(m)>1, m=0..n)", 5) == (0, 1, 2, 4, 5)


def test_values_in_a_range_and_in_an_index():
    assert Array("Product_{k=m..n+m-1} (1+x^k)", set="m=2") == Array("1+x^i", start=2)
    assert Array("1+x^Z(i)", seq="Z(n+d)=2*Z(n+1); Z(0)=1", set="d=2").row(2) == Array("1+x^(2^i)").row(2)
