"""Several parameters, which cancel in the prefactor, the start vector and the poles."""

import json
import random
from fractions import Fraction

import brute
import pytest
from support import POSITIVE, draw

from sterngf import Array, LimitError, Polynomial, Resources
from sterngf.model.ring import Ring
from sterngf.model.system import LinearSystem
from sterngf.solving import parameters
from sterngf.solving.certificate import certify
from sterngf.solving.solve import solve

CANCELLING = ["s-t", "s-t^2", "t-s^3", "s*t-1", "a-s", "s+t", "t-1", "s", "t", "1", "-1", "13*t+5", "a*s-t"]


def at(values, point):
    return [value.subs(point) if isinstance(value, Polynomial) else value for value in values]


@pytest.mark.parametrize("seed", range(60))
def test_cancelling_parameters(seed):
    rng = random.Random(seed)
    c, d, e, f = rng.choices(CANCELLING, k=4)
    small = rng.choice(["1+(-1)^i", "2^(i+1)"])
    alpha = rng.choice([[1], [0, 1]] if "-1" in small else [[1], [2], [1, 1], [0, 1]])
    function = Array(f"1 + ({c})*x^({small}) + ({d})*x^(2^i)", prefactor=f"({e}) - ({f})*x").gf(alpha)
    point = {name: rng.randint(2, 50) for name in "ast"}
    c, d, e, f = (eval(text.replace("^", "**"), dict(point)) for text in (c, d, e, f))

    def factor(i):
        return [(0, 1), (eval(small.replace("^", "**"), {"i": i}), c), (2**i, d)]

    series = brute.series(at(function.numerator, point), at(function.denominator, point), 10)
    assert series == brute.terms(factor, alpha, 10, [(0, e), (1, -f)])


def test_known_answers():
    assert Array("1+x^(2^i)", prefactor="a-b*x").gf(1).expression == "(a - b)/(1 - 2*x)"
    terms = Array("1+(t-1)*x^(1+(-1)^i)+(s-t)*x^(2^i)").gf([0, 1]).terms(9)
    assert at(terms, {"s": 7, "t": 3}) == [7**n - 3 ** (n // 2) for n in range(9)]
    function = Array("1+s^10000*x^(2^i)", prefactor="t^10000").gf(5)
    assert function.expression == "t^50000/(1 + (-1 - s^50000)*x)"


@pytest.mark.parametrize("blind", [False, True])
def test_poles_that_meet_under_the_substitution(blind, monkeypatch):
    """Also if the first prime shows too low an order."""
    if blind:
        monkeypatch.setattr(parameters._Search, "probe", lambda _: 2)
    ring = Ring(("s", "t"))
    s, t = ring.context().gens()
    for power in range(1, 6):
        poles = [s**power, t, s]
        system = LinearSystem.of(
            [(j, j, pole) for j, pole in enumerate(poles)], [s - t, 1, 1], [1, 2, 3], ring
        )
        expected = [(s - t) * s ** (power * n) + 2 * t**n + 3 * s**n for n in range(7)]
        assert solve(system, Resources()).series(7) == expected


def test_the_search_ends_if_nothing_is_ever_certified(monkeypatch):
    monkeypatch.setattr("sterngf.solving.solve.certify", lambda *_: None)
    with pytest.raises(LimitError, match="never agreed"):
        Array("1+t*x^(2^i)", prefactor="s-t").gf(2)


def test_the_certificate_obeys_the_memory_cap():
    system = Array("s+t*x^F(i+2)+x^F(i+3)")._study.inquiry(2).planner.solution.construction.system
    q = solve(system, Resources()).denominator
    assert certify(system, q, Resources(memory=2**20)) is not None
    with pytest.raises(LimitError, match="memory cap"):
        certify(system, q, Resources(memory=2**14))


@pytest.mark.parametrize("seed", range(25))
def test_parameters(seed):
    rng = random.Random(seed)
    problem = draw(rng, POSITIVE[:4], r=rng.randint(1, 2), leading_zeros=seed % 5 == 0)
    s, t = rng.randint(-4, 4), Fraction(rng.randint(1, 5), 3)
    array = Array(
        f"{problem.text} + (t - 1)*x^Z(i)", prefactor=f"({problem.before})*(1 + s*x)", seq=problem.seq
    )
    z = brute.recurrent(*json.loads(problem.seq.removeprefix("Z=")))
    prefactor = problem.prefactor + [(e + 1, c * s) for e, c in problem.prefactor]
    expected = brute.terms(lambda i: [*problem.factor(i), (z(i), t - 1)], problem.alpha, 7, prefactor)

    def at(values):
        return [v.subs({"s": s, "t": t}) if isinstance(v, Polynomial) else v for v in values]

    function = array.gf(problem.alpha)
    assert brute.series(at(function.numerator), at(function.denominator), 7) == expected
    for method in ("rational", "offsets", "expansion", *["drift"] * (sum(problem.alpha) == 2)):
        assert at(array.terms(problem.alpha, 7, method=method)) == expected
    assert array.term(problem.alpha, 11, method="rational") == array.term(problem.alpha, 11, method="offsets")
