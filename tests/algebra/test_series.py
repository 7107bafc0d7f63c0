"""Power series around products, against schoolbook arithmetic on lists of fractions."""

import json
import pickle
import random
from fractions import Fraction
from functools import reduce
from math import comb

import pytest
from support import SAMPLES

from sterngf import Array, InputError, LimitError, verify
from sterngf.output.echo import product_latex, product_text

LENGTH = 14
PARTS = "Product_{k>=1} (1 + x^k)"
ODD_ENTRIES = "(x/(1-x))*Product_{k>=0} (1+2*x^2^k)"  # in the first n rows of Pascal's triangle; OEIS A006046


def times(f, g):
    return [sum(f[j] * g[n - j] for j in range(n + 1)) for n in range(LENGTH)]


def binomial_term(c, e):
    return [(k == 0) + c * (k == e) for k in range(LENGTH)]


def raised(f, power):
    """By the binomial series, for f(0) = 1."""
    total, term = [0] * LENGTH, binomial_term(0, 0)
    for j in range(LENGTH):
        total = [a + b for a, b in zip(total, term, strict=True)]
        term = [c * Fraction(power - j) / (j + 1) for c in times(term, [0, *f[1:]])]
    return total


def draw(rng, depth):
    """The text and the coefficients of a series that starts with 1."""
    power = rng.choice([-2, -1, 3, 20, Fraction(1, 2), Fraction(-2, 3)])
    if not depth:
        c, last = rng.choice([-1, 2]), rng.choice([3, LENGTH])
        text, weight = rng.choice(
            [("k", lambda k: k), ("1/k", lambda k: Fraction(1, k)), ("(k mod 3)", lambda k: k % 3)]
        )
        factors = (raised(binomial_term(c * k, k), power * weight(k)) for k in range(1, last + 1))
        span = "k>=1" if last == LENGTH else "k=1..3"
        return f"(Product_{{{span}}} (1 + ({c})*k*x^k)^(({power})*{text}))", reduce(times, factors)
    (one, f), (other, g) = draw(rng, depth - 1), draw(rng, rng.randrange(depth))
    return rng.choice(
        [
            (f"({one})^({power})", raised(f, power)),
            (f"({one}/({other}))", times(f, raised(g, -1))),
            (f"(2*{one} - {other})", [2 * a - b for a, b in zip(f, g, strict=True)]),
            (f"(1 + x^2*{one})", [1, 0, *f[:-2]]),
            (f"((x*{one} - x^3)/x)", [c - (k == 2) for k, c in enumerate(f)]),
            (f"({one}/(1 - x)^2)", times(f, range(1, LENGTH + 1))),
        ]
    )


@pytest.mark.parametrize("seed", range(30))
def test_random_series(seed):
    text, wanted = draw(random.Random(seed), 1 + seed % 2)
    array = Array(text, infinite=True)
    assert list(array.terms("a(n)", LENGTH)) == wanted, text
    assert Array(product_text(array.problem)) == array == pickle.loads(pickle.dumps(array))


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("Product_{k>=1} (1+k*x^k)^20", [1, 20, 230, 2000]),
        ("Product_{k>=1} (1+x^k)^(10^9)", [1, 10**9, comb(10**9 + 1, 2)]),
        (ODD_ENTRIES, [0, 1, 3, 5, 9, 11, 15, 19]),
        (f"(({PARTS}) - 1 - x - x^2)/x^3", [2, 2, 3, 4]),  # the first terms cancel
        (f"x^6/(({PARTS}) - 1 - x - x^2)^2", [Fraction(1, 4), Fraction(-1, 2)]),
        (f"sqrt((x - 1)^2) * ({PARTS})^0", [1, -1, 0]),
        (f"sqrt(4*x^2*{PARTS})", [0, 2, 1]),
        ("Product_{k=1..2} 1/(1-x^k)", [1, 1, 2, 2, 3]),
    ],
)
def test_known_series(cli, tmp_path, text, terms):
    array = Array(text)
    assert list(array.terms("a(n)", len(terms))) == terms
    assert "\\prod" in product_latex(array.problem)
    cli("terms", text, "-o", tmp_path / "saved.json")
    assert verify(tmp_path / "saved.json", strict=True)


def test_a_partial_sum_keeps_far_terms_and_proofs(cli, tmp_path):
    array = Array(ODD_ENTRIES)
    assert array.term("a(n)", 2**200 + 1) == 3**200 + 2
    assert array.gf("a(2^n)").expression == "1/(1 - 3*x)"
    twice = Array("(2+x)/((1-x)^2*(1+x^3)) * Product_{k>=0} (1+x^(2^k)+x^(2*2^k))")
    assert twice.terms("a(7*n)", 9, method="offsets") == twice.terms("a(7*n)", 9, method="expansion")
    cli("term", ODD_ENTRIES, "-n", "10^30", "-o", tmp_path / "saved.json")
    assert verify(tmp_path / "saved.json", strict=True)
    with pytest.raises(LimitError, match="power series"):
        Array(f"1/(2 - {PARTS})").gf()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"1/(1 - {PARTS})", r"starts with x\^\(-1\)"),
        (f"sqrt(2*{PARTS})", "not rational"),
        (f"sqrt(x*{PARTS})", r"x\^\(1/2\)"),
        (f"1/(({PARTS}) - {PARTS})", "terms are 0"),
        (f"t + x*{PARTS}", "give it a number"),
        (f"2^({PARTS})", "must be a number"),
        ("x + Product_{k>=1} (2 + x^k)", "no power series"),
        ("x + Product_{k>=1} (1 + x^phi(k))", "not known to grow"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        Array(text)


@pytest.mark.parametrize("path", sorted((SAMPLES / "results-4").glob("*.json")), ids=lambda path: path.stem)
def test_frozen_samples_of_version_4(path):
    assert json.loads(path.read_text())["version"] == 4 and verify(path, strict=True)
