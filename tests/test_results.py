"""The results, as a notebook uses them."""

import pickle
import random
import re
from fractions import Fraction

import brute
import pytest
import sympy
from support import FIBONACCI, PRIZE, STERN

from sterngf import Array, InputError, Resources, SterngfError, stanley, verify


def test_the_default_question_is_that_of_the_command():
    assert Array(STERN).gf() == Array(STERN).gf(2) and Array(STERN).system() == Array(STERN).system(2)
    assert Array("1/(1-x^(2^i))", infinite=True)._study.inquiry(None).planner.question.text == "a(n)"


def test_reprs_are_short():
    array = Array(FIBONACCI)
    results = [array.gf(6), array.system(6), array.row(15), array.gf(5).asymptotics(), array.growth(6)]
    results += [stanley(6), Array("1+t*x^i").term(2, 30), Array("1+x+y", vars="x,y", base=2).row(5)]
    assert all(20 < len(repr(result)) < 700 for result in results)
    assert repr(results[0]) == "<GeneratingFunction with a denominator of degree 406, proved>"
    assert repr(Array(STERN).row(1)) == "Row(entries=(1, 1, 1), start=0)"
    assert "conjecture" in repr(Array(STERN).guess([1] * 5, 15))


def test_an_explanation_is_shown_as_text_or_mathematics():
    text = Array(STERN).explain()
    assert repr(text) == text == pickle.loads(pickle.dumps(text)) and "\n" in repr(text)
    assert "$f_{0}(n) = 3 f_{0}(n-1) + 4 f_{1}(n-1)$" in text._repr_markdown_()


def test_sympify():
    x = sympy.Symbol("x")
    assert sympy.sympify(Array(STERN).gf()) == (1 - 2 * x) / (1 - 5 * x + 2 * x**2)


@pytest.mark.parametrize("seed", range(8))
def test_subs(seed, tmp_path):
    rng = random.Random(seed)
    s, t = rng.choices([0, 1, -1, 2, Fraction(-1, 2)], k=2)
    function = Array("1 + s*x^(2^i) + t*x^(2^(i+1))", prefactor="1 - t*x").gf([1, 1])
    ours = function.subs({"s": s}).subs({sympy.Symbol("t"): t})
    assert ours == Array(f"1 + ({s})*x^(2^i) + ({t})*x^(2^(i+1))", prefactor=f"1 - ({t})*x").gf([1, 1])
    expected = brute.terms(lambda i: [(0, 1), (2**i, s), (2 ** (i + 1), t)], [1, 1], 6, [(0, 1), (1, -t)])
    assert list(ours.terms(6)) == expected
    (tmp_path / "saved").write_text(ours.format("json"))
    assert seed or verify(tmp_path / "saved")


def test_subs_refuses_what_would_be_wrong():
    array = Array("1 + t*x^(2^i)")
    assert array.gf("sum(a(k)^2, k < 2^n - 1)").subs({"t": 0}).terms(3) == (0, 1, 1)
    for question in ("count(a(k) = 1)", "sum(k, a(k) = 1)"):
        with pytest.raises(InputError, match="special values"):
            array.gf(question).subs({"t": 1})
    with pytest.raises(InputError, match="'s' is not a parameter"):
        array.gf().subs({"s": 1})


def test_a_plot():
    figure = Array(FIBONACCI).plot(3, n=5, count=8)
    assert (
        len(figure.axes) == 3 and "\\prod" in figure.get_suptitle() and figure._repr_png_()[:4] == b"\x89PNG"
    )
    assert figure.axes[2].get_legend().get_texts()[0].get_text() == "unit circle"


@pytest.mark.parametrize(
    ("task", "named"),
    [
        (lambda: Array("1+x+x^2").gf(), "base=2"),
        (lambda: Array(FIBONACCI, resources=Resources(limit=9)).gf(5), "Resources(limit=...)"),
        (lambda: Array(PRIZE, resources=Resources(limit=9)).gf(), "`Array.terms`"),
        (lambda: Array(STERN).row(200), "Resources(max_seconds=...)"),
        (lambda: Array("1+x^kbonacci(3,i)"), "start=1"),
        (lambda: Array("1+x^Z(i)", seq="Z(i)=?"), "`seq`"),
        (lambda: Array(STERN).term(3, 5, method="drift"), "`method`"),
    ],
)
def test_errors_name_arguments(task, named):
    with pytest.raises(SterngfError) as caught:
        task()
    assert named in str(caught.value) and not re.search("--[a-z]|`sterngf ", str(caught.value))


def test_str_gives_a_whole_row():
    row = Array("1+x").row(200)
    assert eval(str(row), {"Row": type(row)}) == row and len(repr(row)) < 500
    grid = Array("1+x+y", vars="x,y").row(50)
    assert eval(str(grid), {"Grid": type(grid)}) == grid


def test_a_notebook_typesets_formulas():
    function = Array(STERN).gf()
    assert r"\frac{1}{34} \, \sqrt{17}" in function.closed_form()._repr_latex_()
    assert r"0.62127 \cdot 4.5616^n" in function.asymptotics(5)._repr_latex_()
    assert "conjecture" in Array(STERN).guess([1] * 5, 15).asymptotics(5)._repr_latex_()
    assert Array("1+beta*x").term(1, 12)._repr_latex_().endswith(r"12 \, \beta^{11} + \beta^{12}$")
