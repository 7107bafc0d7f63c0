"""A kind that is added to the checker's table gets each value with its exact count, by every method."""

from collections import Counter
from fractions import Fraction
from itertools import accumulate
from statistics import mean, median_low

import brute
import pytest
from support import STERN

from sterngf.checker.aggregates import AGGREGATES
from sterngf.checker.findings import Confirmed, Disagreement
from sterngf.checker.opinion import Opinion
from sterngf.checker.rows import Budget

EXPANSION, INTERVALS, DIGITS = "direct expansion", "tallies of intervals", "tallies by the digits of n"
FACTORS = {
    STERN: lambda i: [((0,), 1), ((2**i,), 1), ((2 ** (i + 1),), 1)],
    "1 - x^(2^i) + 2*x^(3*2^i)": lambda i: [((0,), 1), ((2**i,), -1), ((3 * 2**i,), 2)],
    "1 + x + 3*x^2": lambda i: [((0,), 1), ((1,), 1), ((2,), 3)],
}
SUMMANDS = {
    "a(k)": lambda a, n, k: a(k),
    "a(k) mod 3": lambda a, n, k: a(k) % 3,
    "a(k)*a(k + 1), k mod 2 = 0": lambda a, n, k: a(k) * a(k + 1) if k % 2 == 0 else None,
    "min(a(k), 2) + (k mod 3), k != n + 1": lambda a, n, k: min(a(k), 2) + k % 3 if k != n + 1 else None,
}


def median(counts):
    values, places = sorted(counts), sum(counts.values())
    passed = accumulate(counts[value] for value in values)
    return next(value for value, count in zip(values, passed, strict=True) if 2 * count >= places)


def average(counts):
    return Fraction(sum(value * count for value, count in counts.items()), sum(counts.values()))


@pytest.fixture(autouse=True)
def new_kinds(monkeypatch):
    for kind, aggregate in {"median": median, "mean": average, "counts": dict}.items():
        monkeypatch.setitem(AGGREGATES, kind, aggregate)


def opinion(factor, question, **fields):
    return Opinion({"factor": factor, "prefactor": "1", "start": 0, "seq": [], "ask": question, **fields})


def by_brute_force(factor, summand, count):
    """Yields the values at all places that count, row by row."""
    for n, row in enumerate(brute.sheets(FACTORS[factor], count, [((0,), 1)])):
        places = range(min(row)[0], max(row)[0] + 1)
        values = (SUMMANDS[summand](lambda k, row=row: row.get((k,), 0), n, k) for k in places)
        yield [Fraction(value) for value in values if value is not None]


@pytest.mark.parametrize(
    ("factor", "summand", "method"),
    [
        *((f, summand, method) for f in FACTORS for summand in SUMMANDS for method in (EXPANSION, INTERVALS)),
        ("1 + x + 3*x^2", "a(k) mod 3", DIGITS),
    ],
)
def test_the_counts_are_those_of_the_row(factor, summand, method):
    answer = opinion(factor, f"counts({summand})").methods[method]
    expected = list(map(Counter, by_brute_force(factor, summand, 7)))
    assert [answer(n, Budget(1e7)) for n in range(7)] == expected


def test_counts_beyond_the_fresh_modulus_are_exact():
    n = 200
    even = (2 ** (n + 1) - 2) // 3
    answer = opinion(STERN, "counts(a(k) mod 2)").methods[INTERVALS]
    assert answer(n, Budget(1e7)) == {0: even, 1: 2 ** (n + 1) - 1 - even}


def test_counts_by_digits_are_exact():
    n = 2**300 + 2**150 - 1
    odd = 2 ** n.bit_count()  # by Lucas's theorem
    answer = opinion("1 + x", "counts(a(k) mod 2)").methods[DIGITS]
    assert answer(n, Budget(1e7)) == {0: n + 1 - odd, 1: odd}


def test_places_beside_a_diagonal_are_counted_once():
    asked = opinion(
        "1 + x^(2^i) + y^(2^i) + x^(2^i)*y^(2^(i + 1))",
        "counts(a(j, k), j < k, a(j, k) > 0)",
        vars=["x", "y"],
    )
    assert asked.methods[INTERVALS](4, Budget(1e7)) == asked.methods[EXPANSION](4, Budget(1e7)) != {}


@pytest.mark.parametrize(("kind", "function"), [("median", median_low), ("mean", mean)])
def test_only_the_right_terms_are_confirmed(kind, function):
    rows = list(by_brute_force(STERN, "a(k)", 9))
    asked = opinion(STERN, f"{kind}(a(k))")
    assert isinstance(list(asked.terms([str(function(row)) for row in rows]))[-1], Confirmed)
    with pytest.raises(Disagreement):
        list(asked.terms([str(function(set(row))) for row in rows]))


def test_only_the_right_far_mean_is_confirmed():
    n, asked = 200, opinion(STERN, "mean(a(k) mod 2)")
    right = 1 - Fraction((2 ** (n + 1) - 2) // 3, 2 ** (n + 1) - 1)
    [line] = asked.term(n, str(right), str)
    assert isinstance(line, Confirmed)
    with pytest.raises(Disagreement):
        list(asked.term(n, "1/2", str))
