"""The sizes that the estimates rest on are bounds."""

import random
from math import comb

import brute
import pytest
from support import draw

from sterngf import Array, LimitError, Resources
from sterngf.planning.plan import Method, Request
from sterngf.planning.sizes import RowSizes


@pytest.mark.parametrize("seed", range(15))
def test_bounds_on_a_row(seed):
    problem = draw(random.Random(seed))
    sizes = RowSizes(problem.array()._study.product, Resources())
    for n, row in enumerate(brute.rows(problem.factor, 6, problem.prefactor)):
        places, size = [k for k, entry in row.items() if entry], sizes.of(n)
        assert len(places) <= size.filled <= size.volume
        assert not places or (size.lowest, size.highest) == ((min(places),), (max(places),))


def test_factors_that_are_slow_to_read_are_extrapolated_and_confirmed():
    sizes = RowSizes(Array("(1+x)^i")._study.product, Resources(max_seconds=10**6))
    estimated = sizes.of(120)
    assert len(sizes.known) < 100 and 0.8 < estimated.volume / (1 + 119 * 120 / 2) < 1.2
    sizes.resources = Resources(memory=10**6)
    with pytest.raises(LimitError, match="turns out to be too large"):
        sizes.confirmed(120)


def test_a_run_leaves_later_estimates_quick():
    sizes = RowSizes(Array("(1+x)^i")._study.product, Resources(max_seconds=10**6))
    sizes.confirmed(5)
    assert sizes.of(120) and len(sizes.known) < 100


@pytest.mark.slow
def test_a_late_wide_factor_corrects_the_storage_and_the_refusal():
    array = Array("1 + (i+1)*x^(10^12*floor(i^2/25000000))", resources=Resources(memory=2**30))
    assert array.term("count(a(k) > 0)", 5002, method="expansion") == 3
    with pytest.raises(LimitError, match="within reach is 5000"):
        array.row(5002)


def test_a_window_is_estimated_without_a_common_power_of_x():
    planner = Array("x^(2^i)*(1+x)")._study.inquiry(2).planner
    assert planner.terms(Request(30, 30), [Method.EXPANSION]) == [comb(60, 30)]
    assert planner._estimator(Method.EXPANSION).sizes.of(30).highest == (30,)


def test_the_exponents_that_an_estimate_keeps_obey_the_memory_cap():
    sizes = RowSizes(Array("x^(2^i)")._study.product, Resources(memory=10**6))
    assert sizes.of(40_000) is None and len(sizes.known) < 1100
