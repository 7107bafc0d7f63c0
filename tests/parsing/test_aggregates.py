"""Ranges, the sums of other systems, connectives, weights and single entries: as read, and as answered."""

import random
from fractions import Fraction

import brute
import pytest
from asking import conditions, expected
from support import STERN

from sterngf import Array, InputError, LimitError
from sterngf.output.echo import sum_latex

ARRAY = Array(STERN)
SERIES = Array("x*Product_{i>=0} (1+x^(2^i)+x^(2^(i+1)))")


def stern(i):
    return [(0, 1), (2**i, 1), (2 << i, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "sum(a(k)^2, k=0..2^n)",
        "sum(a(j)^2, j = 0...2^n)",
        "Sum_{k=0..2^n} T(n,k)^2",
        "a(n) = Sum_{j=0..2^n} T(n,j)^2.",
        "Sum_{0<=m<=2^n} a(m)^2",
        r"\sum_{k=0}^{2^n} T_{n,k}^2",
        r"\sum^{2^n}_{k \ge 0} a_k^2",
        "∑_{k=0..2ⁿ} a(n,k)²",
        "add(a(k)^2, k=0..2^n);",
        "Sum[a[k]^2, {k,0,2^n}]",
        "Sum(T(n, k)**2, (k, 0, 2**n))",
        "sum(k=0, 2^n, a(k)^2)",
    ],
)
def test_spellings_of_one_sum(text):
    assert ARRAY._study.inquiry(text).problem.ask == "sum(a(k)^2, 0 <= k, k <= 2^n)"
    assert ARRAY.gf(text).terms(6) == (1, 3, 11, 39, 151, 639)


@pytest.mark.parametrize(
    ("spelled", "canonical"),
    [
        ("count(a(k) = 1..3)", "count(1 <= a(k), a(k) <= 3)"),
        ("count(a(k) != 1..3)", "count(not (1 <= a(k) and a(k) <= 3))"),
        ("Sum[a[k], {k, n}]", "sum(a(k), 1 <= k, k <= n)"),
        ("sum(a(k), k = -oo..n)", "sum(a(k), k <= n)"),
        ("Sum_{k=1..infinity, k mod 2 = 0} a(k)", "sum(a(k), 1 <= k, k mod 2 = 0)"),
        ("Sum:        u(n) = sum_k a(n,k)^2", "sum(a(k)^2)"),
        (r"\sum_{k=0}^n (a(k) + 1)", "sum(a(k) + 1, 0 <= k, k <= n)"),
        ("-Sum_k a(k)/2^n", "sum(-a(k)/2^n)"),
        ("sum(a(k)^2)/4^n", "sum(a(k)^2/4^n)"),
        ("count(k > 1 and k < 5 or k = 9, n > 0)", "count((k > 1 and k < 5) or k = 9, n > 0)"),
        ("count(k > 1 && (k < 5 || k == 9))", "count(k > 1, k < 5 or k = 9)"),
        ("count(0 < k < 5 OR not k < 9)", "count((0 < k and k < 5) or not (k < 9))"),
        ("count(!(a(k) = 1) ∧ ¬k = 2 ∨ k = 0)", "count((not (a(k) = 1) and not (k = 2)) or k = 0)"),
        (r"count(a(k) \not\equiv 1 \pmod 3 \lor k \lt 2)", "count(a(k) mod 3 != 1 mod 3 or k < 2)"),
        ("count(|a(k)|=1||||k|-1|=1)", "count(abs(a(k)) = 1 or abs(abs(k)-1) = 1)"),
        ("count((a(k) mod 2) + k = 1 mod 3)", "count(((a(k) mod 2) + k) mod 3 = 1 mod 3)"),
        ("sum(a_k(k+1))", "sum(a(k)*(k + 1))"),
        ("sum(a(k)∧2)", "sum(a(k)^2)"),
        ("T(n,n) T(n,n+1)", "a(n)*a(n+1)"),
        ("Max[a[n], a[n+1]] % 2", "max(a(n),a(n+1)) mod 2"),
    ],
)
def test_echo(spelled, canonical):
    problem = ARRAY._study.inquiry(spelled).problem
    assert problem.ask == canonical == ARRAY._study.inquiry(canonical).problem.ask
    assert sum_latex(problem).count("\\lor") == canonical.count(" or ")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sum(a(k), k < 0..n)", "follows one = sign"),
        ("sum(a(k), k = 0..2..n)", r"found '\.\.'"),
        ("sum(a(k), k := 3)", "found ':='"),
        ("count(a(k) = 1..2 mod 3)", "bracket the end"),
        ("sum(a(k) && k < 3)", "an expression first"),
        ("count(Mod[a[k] && 3] = 1)", "takes 2 argument"),
        ("count(a(k) ~= 1)", "LaTeX only"),
        ("count(!a(k) == 1)", "bracket the condition"),
        ("count(a(k) = 1 or 2)", "expected a condition"),
        ("count(a(k) ≡ 1 or a(k) ≡ 2 (mod 3))", "its own"),
        ("sum(a(k)*[k < 3])", "cannot stand for a number"),
        ("count(2 | a(k))", "divides"),
        ("sum(a(k), k < infinity)", "end of a range"),
        ("sum(a(k), k = 0..-oo)", "end of a range"),
        ("Sum_{k=0..n} a(k) + 1", "Bracket all of the summand"),
        ("Sum_{k=0..n} a(k) mod 2", "bracket the summand"),
        ("Sum_{k=0} a(k)", "no upper end"),
        ("Sum_{n=0..5} T(n,k)", "once over k"),
        ("Sum_{n>=0} T(n,k)", "once over k"),
        ("Sum_{j=0..n} a(j)*a(k)", "once over k"),
        ("Sum_{j=0..n} Sum_{k=0..n} a(k)", "whole question"),
        ("Sum[a[k], {k, 0, n, 2}]", "a step"),
        (r"\sum_k a_n(k+1)^2", "second argument"),
        (r"\sum_k a_k(n)^2", "second argument"),
        ("Sum[a[n][k]^2, {k,0,2^n}]", "second argument"),
        ("sum(a(k)^2/2^2n)", "bracket it"),
        ("Sum[a[2k], {k,n/2,n}]", "may be a fraction"),
        ("sum(a(k), t=0..n)", "once over k"),
        ("add(a(k))", "needs a range"),
        ("k*Sum_{k=0..n} a(k)", "whole question"),
        ("j*Sum_{j=0..n} a(j)", "whole question"),
        ("sum(a(k))^2", "whole question"),
        ("count(a(k) = 1)/2^n", "whole question"),
        ("sum(T(n-1,k))", "belongs to row n"),
        ("sum(T(k))", r"T\(n,k\)"),
        ("a(n)*a(k)", "not a question"),
        ("2^n", "not a question"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        ARRAY._study.inquiry(text)


def test_two_variables():
    array = Array("1+x+y", vars="x,y", base=2)
    for text in ("Sum_{j=0..n} Sum_{k=0..j} T(n,j,k)", "Sum[a[j,k], {j,0,n}, {k,0,j}]"):
        assert array._study.inquiry(text).problem.ask == "sum(a(j,k), 0 <= j, j <= n, 0 <= k, k <= j)"
    for text in (
        "Sum_{k=0..n} a(0,k)",
        "sum(T(n,k))",
        "Sum_{k=0..j} a(j,k)",
        "Sum_{j=0..k} Sum_{k=0..n} a(j,k)",
    ):
        with pytest.raises(InputError):
            array._study.inquiry(text)


def connected(rng, depth):
    """A condition as text and as a function."""
    if not depth or rng.random() < 0.2:
        return rng.choice(conditions(rng, lambda n: 2**n, True))
    (first, a), (second, b) = connected(rng, depth - 1), connected(rng, depth - 1)
    return rng.choice(
        [
            (f"({first}) or ({second})", lambda *at: a(*at) or b(*at)),
            (f"({first}) and not ({second})", lambda *at: a(*at) and not b(*at)),
            (f"not (({first}) or ({second}))", lambda *at: not (a(*at) or b(*at))),
        ]
    )


@pytest.mark.parametrize("seed", range(16))
def test_connectives_and_weights(seed):
    rng = random.Random(seed)
    text, holds = connected(rng, 1 + seed % 2)
    kind, summand, value = rng.choice(
        [
            ("count", "", lambda a, n, k: 1),
            ("sum", "a(k)^2/4^n, ", lambda a, n, k: Fraction(a(k) ** 2, 4**n)),
            (
                "sum",
                "a(k)*(k/2^n - (-2/3)^n), ",
                lambda a, n, k: a(k) * (Fraction(k, 2**n) - Fraction(-2, 3) ** n),
            ),
        ]
    )
    question, array = f"{kind}({summand}{text})", Array(STERN, seq="Z(i)=2^i")
    terms = expected(kind, lambda *at: value(*at) if holds(*at) else None, stern, [(0, 1)], 8, lambda n: 0)
    for method in ("expansion", "offsets", "rational"):
        assert list(array.terms(question, 8, method=method)) == terms, question
    assert array.gf(question).terms(25)[24] == array.term(question, 24, method="offsets")


@pytest.mark.parametrize(
    ("question", "holds"),
    [
        ("count(a(k) = 0 or 1/a(k) = 1)", lambda entry, k: entry >= 0),
        ("count(not a(k) = 0 and 1/a(k) = 1)", lambda entry, k: entry == 1),
        ("count(k = 3 or (a(k) != 0 and 1/a(k) < 0))", lambda entry, k: k == 3 or entry < 0),
    ],
)
def test_conditions_are_tested_from_the_left(question, holds):
    array, z = Array("1-x^F(i+2)"), brute.recurrent([1, 2], [1, 1])
    rows = list(brute.rows(lambda i: [(0, 1), (z(i), -1)], 10))
    terms = tuple(sum(holds(row.get(k, 0), k) for k in range(max(row) + 1)) for row in rows)
    assert array.gf(question).terms(10) == terms
    for method in ("expansion", "offsets"):
        assert array.terms(question, 10, method=method) == terms
    with pytest.raises(InputError, match="divides by 0"):
        array.terms("count(1/a(k) = 1 or a(k) = 0)", 10)


def diatomic(k):
    low, high = 0, 1
    for bit in bin(k)[2:] if k > 0 else "":
        low, high = (low + high, high) if bit == "1" else (low, low + high)
    return low


@pytest.mark.parametrize(
    ("question", "value", "has_gf"),
    [
        ("a(n)*a(n+1)", lambda a, n: a(n) * a(n + 1), False),
        (
            "a(n+2)/a(2*n+1) mod 1000003",
            lambda a, n: a(n + 2) * pow(a(2 * n + 1), -1, 1000003) % 1000003,
            False,
        ),
        ("a(n mod 3)", lambda a, n: a(n % 3), False),
        ("a(2^n-3)*a(2^n+1) + 1", lambda a, n: a(2**n - 3) * a(2**n + 1) + 1, True),
        ("a(2^n+1) mod 3", lambda a, n: a(2**n + 1) % 3, True),
        (
            "a(2^n-3)*a(3*2^n+1)^2 - n*a(5)/2^n",
            lambda a, n: a(2**n - 3) * a(3 * 2**n + 1) ** 2 - Fraction(n * a(5), 2**n),
            True,
        ),
    ],
)
def test_single_entries(question, value, has_gf):
    terms = tuple(value(diatomic, n) for n in range(40))
    assert SERIES.terms(question, 9, method="expansion") == terms[:9]
    assert SERIES.term(question, 39, method="offsets") == terms[39]
    if has_gf:
        assert SERIES.gf(question).terms(40) == terms
    else:
        assert SERIES.term(question, 10**25) == value(diatomic, 10**25)
        with pytest.raises(LimitError, match="terms"):
            SERIES.gf(question)


def test_published_products_of_neighbours():
    assert SERIES.terms("a(n)*a(n+1)", 9) == (0, 1, 2, 2, 3, 6, 6, 3, 4)  # OEIS A070871


def test_single_entries_with_fractions_and_parameters():
    array, question = Array("1+t*x^F(i+2)+x^F(i+3)/2"), "a(F(n+3))*a(F(n+2)) - a(1)"
    assert array.gf(question).terms(7) == array.terms(question, 7, method="expansion")
    assert ARRAY.terms("a(a(n))", 5) == (0, 1, 2, 1, 1)


@pytest.mark.parametrize(
    ("question", "meant"),
    [
        ("count(a(k) mod 3 = -1)", "a(k) mod 3 = 2"),
        ("count(3 == Mod[a[k], 3])", "a(k) mod 3 = 0"),
        ("sum(a(k), k % 4 != 5)", "k mod 4 != 1"),
        ("count(k = 0 or a(k) mod 5 = 1/2)", "a(k) mod 5 = 3"),
    ],
)
def test_a_residue_that_cannot_be(cli, question, meant):
    result = cli("terms", STERN, "--ask", question, "--count", 3)
    assert result.err.count("is never") == 1 and result.err.endswith(f"which is {meant}\n")
    with pytest.warns(UserWarning, match="is never"):
        ARRAY.terms(question, 3)
    assert not cli("terms", STERN, "--ask", f"sum(a(k), {meant})", "--count", 3).err


def test_a_residue_in_an_inequality(cli):
    for condition, warns in (
        ("< 3", False),
        ("> 2", True),
        ("< 0", True),
        ("= -1..1", True),
        (">= 1", False),
    ):
        assert (
            "is never" in cli("terms", STERN, "--ask", f"count(a(k) mod 3 {condition})", "--count", 2).err
        ) == warns


@pytest.mark.parametrize("question", ["a(3*2^n)/(n mod 2)", "a(-1)/(a(0)-1)"])
def test_an_entry_0_does_not_hide_a_division_by_0(question):
    with pytest.raises(LimitError, match="divides by 0"):
        ARRAY.gf(question)
    with pytest.raises(InputError, match="divides by 0"):
        ARRAY.terms(question, 30)
