"""The value of a question's expression at one place."""

from fractions import Fraction

import pytest

from sterngf.errors import InputError, Undefined
from sterngf.model.built_in import BUILT_INS, BuiltIn
from sterngf.model.tree import FUNCTIONS, Expr, Setting, as_value, compiled


def value(op, *numbers):
    operands = tuple(Expr("number", value=number) for number in numbers)
    return as_value(compiled(Expr(op, operands), Setting(len))(()))


def test_operators():
    assert value("sum", 1, 2, 3) == 6
    assert value("mod", Fraction(1, 2), 5) == 3
    assert value("power", 2, -2) == Fraction(1, 4)
    assert value("power", -1, 10**30 + 1) == -1


def test_values_that_do_not_exist():
    for arguments in [("inverse", 0), ("mod", 1, 0), ("mod", Fraction(1, 2), 4), ("gcd", Fraction(1, 2), 2)]:
        with pytest.raises(Undefined):
            value(*arguments)
    with pytest.raises(InputError, match="bits"):
        value("power", 3, 10**9)


def test_a_built_in_function_gets_all_its_arguments_at_once(monkeypatch):
    median = BuiltIn("median", (), 3, lambda *three: sorted(three)[1], is_whole=False)
    monkeypatch.setitem(BUILT_INS, "median", median)
    monkeypatch.setitem(FUNCTIONS, "median", median.value)
    assert value("median", 9, 1, 4) == 4
