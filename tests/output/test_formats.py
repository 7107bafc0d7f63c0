"""Exports, read back by the programs that they are for."""

import json
import random
import re
import subprocess
from fractions import Fraction

import pytest
import sympy
from flint import fmpq_poly
from support import FIBONACCI, ROOT, STERN, partly_slow, read_expression, tool, typeset

from sterngf import Array, GeneratingFunction, InputError, guess, stanley
from sterngf.output.dialects import DIALECTS
from sterngf.output.formats import FORMATS

POINT = {"x": 11, "z": 11, "s": 2, "t": -3}


def long_function():
    """Of the degree of Tribonacci [4], and with a coefficient beyond Python's digit limit."""
    rng = random.Random(0)
    top, bottom = ([rng.randint(-(10**20), 10**20) for _ in range(3614)] for _ in range(2))
    return GeneratingFunction((10**5000, *top), (1, *bottom), "proved")


FUNCTIONS = {
    "plain": lambda: Array(STERN).gf(2),
    "transient": lambda: Array(STERN, prefactor="1+x^5").gf(2),
    "leading zeros": lambda: Array(STERN).gf([1] * 5),
    "zero": lambda: Array("1 + x^(2*2^i)").gf([1, 1]),
    "finite": lambda: Array("1 - x^(2^i)").gf(1),
    "fractions": lambda: Array("1/3 - x^(2^i)/2 + x^(2^(i+1))", prefactor="-x/5").gf(3),
    "parameters": lambda: Array("s/2 + t*x^F(i+2)", prefactor="s-t").gf(3),
    "conjecture": lambda: guess([0, 0, -2, -4, -8, -16, -32]),
    "degree 406": lambda: Array(FIBONACCI).gf(6),
    "degree 3614": long_function,
}


def value_at_point(function):
    def side(coefficients):
        total = 0
        for c in reversed(coefficients):
            total = total * POINT["x"] + (c.subs(POINT) if hasattr(c, "subs") else c)
        return total

    return Fraction(side(function.numerator)) / side(function.denominator)


def gp(script):
    command = [tool("gp"), "-q", "-f", "-s", "200M"]
    result = subprocess.run(command, input=script, capture_output=True, text=True, timeout=100)
    assert not result.stderr, result.stderr[:500]
    return result.stdout.strip()


def variants(name):
    return [{}, {"var": "z"}] if name.startswith("degree") else [{}, {"var": "z", "factor": True}]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_pari(name, tmp_path):
    function = FUNCTIONS[name]()
    expected = Fraction(value_at_point(function))
    check = f"{hex(expected.numerator)}/{hex(expected.denominator)}"
    for options in variants(name):
        (tmp_path / "f.gp").write_text(function.format("pari", **options))
        script = f'f = read("{tmp_path}/f.gp"); print(substvec(f, [x, z, s, t], [11, 11, 2, -3]) == {check})'
        assert gp(script) == "1"


@pytest.mark.parametrize("name", partly_slow(FUNCTIONS, lambda name: name == "degree 3614"))
def test_sympy(name):
    function = FUNCTIONS[name]()
    for options in variants(name)[-1:]:
        scope = {}
        exec(function.format("sympy", **options), scope)
        point = {sympy.Symbol(letter): sympy.Rational(value) for letter, value in POINT.items()}
        assert sympy.sympify(scope["gf"]).xreplace(point) == value_at_point(function)
        compile(function.format("sage", **options), "sage", "exec")


@pytest.mark.parametrize("name", list(FUNCTIONS)[:8])
def test_other_formats(name):
    function = FUNCTIONS[name]()
    point, expected = (
        {sympy.Symbol(letter): value for letter, value in POINT.items()},
        value_at_point(function),
    )
    texts = [function.format(style, factor=True).split("\n")[-1] for style in ("maple", "mathematica")]
    texts.append(json.loads(function.format("json"))["expression"])
    assert (
        {read_expression(text).subs(point) for text in texts}
        == {sympy.Rational(expected)}
        == {function.to_sympy().subs(point)}
    )


def test_latex_compiles(tmp_path):
    results = [FUNCTIONS[name]() for name in list(FUNCTIONS)[:8]]
    formulas = [f"${f.format('latex', factor=True)}$ {f._repr_latex_()}" for f in results]
    formulas += [stanley(2, t=Fraction(-1, 2))._repr_latex_(), long_function()._repr_latex_()]
    assert typeset(
        "\\documentclass{article}\\begin{document}" + "\n\n".join(formulas) + "\\end{document}", tmp_path
    )


def test_symbolic_k_in_pari():
    assert gp(f"{stanley(3).format('pari')};\nprint(J(5) == {stanley(3, 5).format('pari')})") == "1"


def test_a_conjecture_says_so_everywhere():
    conjecture, theorem = FUNCTIONS["conjecture"](), FUNCTIONS["plain"]()
    for function, said in ((conjecture, True), (theorem, False)):
        texts = [*map(function.format, FORMATS), str(function), repr(function), function._repr_latex_()]
        texts += [function.closed_form(), repr(function.asymptotics())]
        assert {"conjecture" in text.lower() for text in texts} == {said}


def test_oeis():
    lines = Array(STERN).gf(2).format("oeis").split("\n")
    assert lines[0].startswith("Data: 1, 3, 13, 59") and 200 < len(lines[0]) <= 266
    assert lines[2:] == [
        "G.f.: (1 - 2*x)/(1 - 5*x + 2*x^2).",
        "a(n) = 5*a(n-1) - 2*a(n-2) for n > 1.",
        "Signature: (5,-2)",
    ]
    assert "a(n) = 6*a(n-1) - 7*a(n-2) + 2*a(n-3) for n > 4.\nSignature: (6,-7,2)" in FUNCTIONS[
        "transient"
    ]().format("oeis")
    assert FUNCTIONS["finite"]().format("oeis").endswith("a(n) = 0 for n > 0.\nSignature: ()")
    with pytest.raises(InputError, match="integers"):
        FUNCTIONS["fractions"]().format("oeis")


def test_names_that_would_be_misread():
    function = Array("1 + gamma*x^(2^i)").gf(2)
    for options in (
        {"style": "pari"},
        {"var": "gamma"},
        {"var": "x; quit"},
        {"style": "mathematica", "var": "E"},
    ):
        with pytest.raises(InputError):
            function.format(**options)


def test_flint():
    assert Array(STERN).gf(2).to_flint() == (fmpq_poly([1, -2]), fmpq_poly([1, -5, 2]))
    assert Array("1 + t*x^(2^i)").gf(2).to_flint()[1](2, 3) == 1 - 2 * 10


def test_the_help_names_every_export():
    texts = (path.read_text() for path in (ROOT / "src" / "sterngf" / "cli").glob("*.py"))
    lists = [line for text in texts for line in re.findall("Formats: .*", text) if "sympy" in line]
    assert len(lists) > 5 and all(name in line for line in lists for name in DIALECTS)
