"""Powers of one polynomial, for questions that see the entries only modulo a number."""

import random
import shlex
from fractions import Fraction
from math import comb

import brute
import pytest
from asking import residue

from sterngf import Array, InputError, LimitError, Resources
from sterngf.planning.plan import Request

ODD = "count(a(k) mod 2 = 1)"


@pytest.mark.parametrize(
    ("factor", "question", "n", "value"),
    [
        ("1+x+x^2", ODD, 10**12, 360855),
        ("1+x+x^2+x^3+x^4", ODD, 10, 17),  # Project Euler 588
        ("1+x+x^2+x^3+x^4", ODD, 10**6, 2825),
        ("1+x+x^2", "count(a(k) mod 3 = 2)", 10**30, 67706637778944),
        ("1+x", "count(a(k) mod 7 != 0)", 10**9, 526848),
        ("1+x", "count(a(k) mod 9 = 3)", 10**18, 101628516864),
        ("1+x", "count(a(k) mod 2 = 0)", 10**100, 10**100 + 1 - 2 ** (10**100).bit_count()),  # Glaisher
        ("1+x", "count(a(k) mod 2 = 1, 2*k < n)", 10**100 + 1, 2 ** (10**100).bit_count()),  # by symmetry
        ("(1/x+1+x)*(1/y+1+y)-1", "count(a(j,k) mod 2 = 1)", 10**15, 344181499232256),  # OEIS A160239
    ],
    ids=lambda value: str(value)[:25],
)
def test_far_values(factor, question, n, value):
    assert Array(factor, vars="x,y" if "y" in factor else None).term(question, n) == value


def questions(rng, q):
    """Give the kind, the text and the function of questions that see the entries modulo q."""
    c, d, m = rng.randrange(q), rng.choice([-2, 1, 3]), rng.choice([2, 3, 5])
    return [
        ("count", f"count(a(k) mod {q} = {c})", lambda a, n, k: 1 if residue(a(k), q) == c else None),
        (
            "count",
            f"count((a(k)*a(k+({d})) + n) mod {q} != {c}, k mod {m} != n mod {m})",
            lambda a, n, k: 1 if residue(a(k) * a(k + d) + n, q) != c and (k - n) % m else None,
        ),
        (
            "sum",
            f"sum(k^2*(a(k-({d})) mod {q})/2^n, 2*k <= n + {c} or k = n)",
            lambda a, n, k: Fraction(k**2 * residue(a(k - d), q), 2**n) if 2 * k <= n + c or k == n else None,
        ),
        (
            "sum",
            f"sum((-1)^k*((a(k) + k) mod {q}), 0 <= k < n^2, k mod (n+1) != 1)",
            lambda a, n, k: (-1) ** k * residue(a(k) + k, q) if 0 <= k < n * n and k % (n + 1) != 1 else None,
        ),
        ("sum", f"a(n+({d})) mod {q}", lambda a, n, k: residue(a(k), q) if k == n + d else None),
    ]


def expected(kind, function, factor, prefactor, count):
    rows = brute.sheets(lambda _: [((e,), c) for e, c in factor], count, [((e,), c) for e, c in prefactor])
    return [brute.answer(kind, function, row, n, n * n + 9) for n, row in enumerate(rows)]


def drawn(rng):
    factor = [
        (e, rng.choice([1, 1, -1, 2, 3, Fraction(1, 11)]))
        for e in rng.sample(range(-2, 3), rng.randint(2, 3))
    ]
    prefactor = [(e, rng.choice([1, -2])) for e in rng.sample(range(-1, 4), rng.randint(1, 2))]
    texts = ["+".join(f"({c})*x^({e})" for e, c in terms) for terms in (factor, prefactor)]
    return Array(texts[0], prefactor=texts[1]), factor, prefactor


@pytest.mark.parametrize("seed", range(50))
def test_against_brute_force(seed):
    rng = random.Random(seed)
    array, factor, prefactor = drawn(rng)
    kind, text, function = questions(rng, rng.choice([2, 3, 4, 5, 8, 9]))[seed % 5]
    values = expected(kind, function, factor, prefactor, 14)
    assert (
        list(array.terms(text, 14, method="digits"))
        == values
        == list(array.terms(text, 14, method="expansion"))
    )
    assert array.term(text, 13, method="digits") == values[13]


@pytest.mark.parametrize("seed", range(12))
def test_terms_modulo_a_number_with_small_prime_powers(seed):
    rng = random.Random(seed)
    array, factor, prefactor = drawn(rng)
    text, function = [
        ("a(n)*a(n-1)", lambda a, n, k: a(k) * a(k - 1) if k == n else None),
        ("sum(a(k)^2*a(k+1))", lambda a, n, k: a(k) ** 2 * a(k + 1)),
        (
            "sum(k*a(k)*(a(k)+1)/7, k < n)",
            lambda a, n, k: k * a(k) * (a(k) + 1) / Fraction(7) if k < n else None,
        ),
    ][seed % 3]
    modulus = rng.choice([4, 6, 10, 36])
    values = [residue(value, modulus) for value in expected("sum", function, factor, prefactor, 12)]
    for method in ("digits", "expansion"):
        assert list(array.terms(text, 12, mod=modulus, method=method)) == values


def test_a_denominator_makes_it_see_more():
    values = [sum(comb(comb(n, k), 2) % 2 for k in range(n + 1)) for n in range(20)]
    assert list(Array("1+x").terms("sum((a(k)*(a(k)-1)/2) mod 2)", 20, method="digits")) == values


def test_several_variables():
    factor = [((0, 0, 0), 1), ((1, 0, -1), 1), ((0, 1, 1), 2), ((-1, 1, 0), 1)]
    rows = brute.sheets(lambda _: factor, 7, [((0, 0, 0), 1)])

    def function(a, n, i, j, k):
        return j if a(i, j, k) % 3 == 1 != a(i, j + 1, k) % 3 and i + k < j else None

    values = [brute.answer("sum", function, row, n, 1) for n, row in enumerate(rows)]
    array = Array("1 + x/z + 2*y*z + y/x", vars="x,y,z")
    question = "sum(j, a(i,j,k) mod 3 = 1, a(i,j+1,k) mod 3 != 1, i + k < j)"
    assert list(array.terms(question, 7, method="digits")) == values


def test_other_moduli_expand_the_reduced_row():
    n = 3000
    plan = Array("1+x")._study.inquiry("count(a(k) mod 6 = 3)").planner.plan(Request(n, n))
    assert plan.choices == "rows modulo 6" and plan.run() == [sum(comb(n, k) % 6 == 3 for k in range(n + 1))]
    assert Array("1+x").term("a(n/2)", 10**4, mod=2**89 - 1) == comb(10**4, 5000) % (2**89 - 1)
    assert Array("1+x").term("distinct(a(k) mod 10)", 50) == len({comb(50, k) % 10 for k in range(51)})


@pytest.mark.parametrize(
    ("factor", "question"),
    [("1+x", "count(a(k) = 1)"), ("1+x", "count(a(k) mod 6 = 1)"), ("1+x^i", ODD), ("1+x/2", ODD)],
)
def test_where_digits_do_not_apply(factor, question):
    with pytest.raises(InputError, match="prime power"):
        Array(factor).term(question, 5, method="digits")


def test_too_many_states(monkeypatch):
    monkeypatch.setattr("sterngf.planning.by_digits.LONG_PILOT_STEPS", 10)
    with pytest.raises(LimitError, match="limit="):
        Array("1+x+x^2+x^7", resources=Resources(limit=20)).term("count(a(k) mod 8 = 1)", 10**30)


@pytest.mark.parametrize(("modulus", "prime", "first"), [(2, 2, 0), (3, 3, 0), (4, 2, 1)])
def test_gf_says_how_to_get_the_rows_before_powers_of_the_prime(cli, modulus, prime, first):
    question = f"count(a(k) mod {modulus} = 1)"
    advice = cli("gf", "1+x+x^2", "--prefactor", "1-x", "--ask", question, "--limit", 99, code=3).err
    out = cli(*shlex.split(advice.splitlines()[-1])[1:], "--format", "oeis").out
    array = Array("1+x+x^2", prefactor="1-x")
    assert out.startswith(
        "Data: " + ", ".join(str(array.term(question, prime ** (m + first) - 1)) for m in range(9))
    )


def test_a_sign_needs_a_whole_exponent_in_the_true_row():
    assert Array("1+x").term("sum((-1)^(a(k)/7), 0 < k < n)", 7) == -6
    for factor, question in (("1+x", "(-1)^(a(1)/3)"), ("1+x/3", "sum((-1)^a(k), k = 0..n)")):
        with pytest.raises(InputError, match="needs a whole number"):
            Array(factor).term(question, 4)
    with pytest.raises(InputError, match="needs a whole number"):
        Array("1+x").term("a(n/2) mod 4", 10**9 + 1)


def test_linear_sums_still_go_by_their_system():
    n = 10**18
    assert Array("1+x+x^2").term("sum(k*a(k))", n + 1, mod=1000) == (n + 1) * pow(3, n + 1, 1000) % 1000
    assert Array("1+x").term("sum(a(k), k < 3)", n, mod=10007) == (1 + n + comb(n, 2)) % 10007


def test_a_wide_factor_costs_no_more():
    assert Array("x^-7 + x^(10^9)").term(ODD, 10**18) == 2 ** (10**18).bit_count()
    assert Array("1 + x^3*y^-2 + x^6", vars="x,y").term("count(a(j,k) mod 2 = 1)", 7) == 27


def test_the_checker_reads_an_inner_index_exactly(cli, tmp_path):
    cli("terms", "1+x+x^2", "--ask", "a(a(1)) mod 5", "-o", tmp_path / "saved.json")
    assert cli("verify", tmp_path / "saved.json", "--strict").out.endswith("verified\n")
