import random
from fractions import Fraction
from math import comb

import brute
import pytest
from support import FIBONACCI, PERIODIC, PRIZE, STERN, draw, partly_slow

from sterngf import Array, InputError, LimitError, Resources
from sterngf.planning.plan import Method, Request


def test_far_terms():
    array = Array(STERN)
    assert array.term(2, 5000, mod=10**30) == array.term(2, 5000) % 10**30
    period = brute.series([1, -2], [1, -5, 2], 49)  # modulo 7 the period divides 48
    assert array.term(2, 48 * 10**100 + 5, mod=7) == period[5] % 7
    assert Array("1 - x^(2^i)").term(1, 10**100) == 0
    assert Array("x^i").term(3, 10**100) == 1
    assert Array("1/2 + x^(2^i)").term(1, 10**50, mod=101) == pow(3 * 51, 10**50, 101)
    assert Array("1 + x").term(2, 3000) == comb(6000, 3000)
    with pytest.raises(InputError, match="no inverse"):
        Array("1/2 + x^(2^i)").term(1, 3, mod=10)


def test_many_terms_of_a_large_order():
    array = Array(FIBONACCI)
    function = array.gf(5)
    assert list(array.terms(5, 700)) == brute.series(function.numerator, function.denominator, 700)
    assert array.term(5, 699) == Array(FIBONACCI).terms(5, 700)[699]


def test_a_forced_method_that_does_not_apply():
    with pytest.raises(InputError, match="r = 2"):
        Array(PRIZE).term(3, 5, method="drift")
    with pytest.raises(LimitError, match="unit circle"):
        Array(PRIZE, resources=Resources(limit=100)).term(2, 5, method="rational")
    with pytest.raises(InputError, match="unknown method"):
        Array(PRIZE).term(2, 5, method="magic")


NOT_PISOT = [([0, 1], [1, 2]), ([0, 1], [2, -1]), ([1, 1], [1, 3]), ([0, 2], [4, -4]), ([0, 1], [0, 1])]


@pytest.mark.parametrize("seed", partly_slow(range(50), lambda seed: seed >= 25))
def test_any_exponents(seed):
    problem = draw(random.Random(seed), NOT_PISOT + PERIODIC, constants=(0, 1, -2))
    array, expected = problem.array(resources=Resources(limit=2000)), problem.terms(7)
    for method in ("auto", "offsets", "expansion"):
        assert list(array.terms(problem.alpha, 7, method=method)) == expected
    assert (
        array.term(problem.alpha, 6, mod=35)
        == Fraction(expected[6]).numerator * pow(Fraction(expected[6]).denominator, -1, 35) % 35
    )
    try:
        function = array.gf(problem.alpha)
    except LimitError:
        return
    assert list(function.terms(7)) == expected
    assert function.terms(12)[11] == problem.far_term(11)


@pytest.mark.parametrize("seed", range(30))
def test_rows_and_systems(seed):
    problem = draw(random.Random(seed))
    array = problem.array()
    row, expected = array.row(4), list(brute.rows(problem.factor, 5, problem.prefactor))[4]
    assert {k: a for k, a in enumerate(row, row.start) if a} == {k: a for k, a in expected.items() if a}
    system = array.system(problem.alpha)
    vector = system.start
    for term in problem.terms(7):
        assert sum(w * v for w, v in zip(system.output, vector, strict=True)) == term
        previous, vector = vector, [0] * system.size
        for i, j, value in system.entries:
            vector[i] += value * previous[j]


def test_a_short_search_for_a_system_spoils_no_later_one():
    solution = Array(FIBONACCI)._study.inquiry(7).planner.solution
    assert not solution.closes_within(100) and not solution.is_built
    assert solution.closes_within(5000) and solution.construction.system.size == 714


def test_a_search_that_may_not_end_is_cut_short(monkeypatch):
    """The largest root of these exponents is no Pisot number."""
    from sterngf.solving import solution

    limits, construct = [], solution.construct

    def noting(product, question, resources):
        limits.append(resources.limit)
        return construct(product, question, resources)

    monkeypatch.setattr(solution, "construct", noting)
    with pytest.raises(LimitError, match="within reach"):
        Array("1 + x^Z(i) + x^Z(i+1)", seq="Z=[[1,2],[1,3]]").term(3, 10**6)
    assert limits and max(limits) <= 20_000


def test_the_largest_entry_is_not_left_to_expansion():
    """The first factors suggest that its candidates multiply for ever. Row 30 has five million entries."""
    assert Array(FIBONACCI)._study.inquiry("max(a(k))").planner.plan(Request(30, 30)).method is Method.OFFSETS
