from support import STERN

from sterngf import Array
from sterngf.checker.aggregates import AGGREGATES
from sterngf.model.question import Kind, Question
from sterngf.model.tree import Setting, compiled
from sterngf.model.window import Window


def test_a_window_is_an_expression_like_any_other():
    question, setting = Question.of_window(Window((0, 2, 0, 1)), 1), Setting(lambda place: place[0] + 10)
    assert compiled(question.expression, setting)((1,)) == 12**2 * 14 and question.degree == 3
    assert [compiled(condition, setting)((k,)) for condition in question.conditions for k in (-1, 0)] == [
        0,
        1,
    ]


def test_the_fast_path_takes_a_window_on_a_plain_product_only():
    plain, periodic = Array(STERN), Array("1 + (-1)^i*x^(2^i)")
    assert plain._study.question([1, 1]) == periodic._study.question([1, 1])
    assert plain._study.question([1, 1]).window_on(plain._study.product) == Window((1, 1))
    assert periodic._study.question([1, 1]).window_on(periodic._study.product) is None


def test_single_entries_are_recognised():
    texts = ["a(n)*a(n+1)", "a(n)", "sum(a(n)*k, k = 0)", "sum(a(k)*a(n))"]
    assert [Array(STERN)._study.question(text).is_in_single_entries(1) for text in texts] == [
        True,
        False,
        False,
        False,
    ]


def test_the_checker_knows_every_kind():
    assert set(AGGREGATES) == set(Kind)
