"""The sizes that the estimates rest on are bounds."""

import random

import brute
import pytest
from support import draw

from sterngf import Array, LimitError, Resources
from sterngf.planning.sizes import RowSizes


@pytest.mark.parametrize("seed", range(15))
def test_bounds_on_a_row(seed):
    problem = draw(random.Random(seed))
    sizes = RowSizes(problem.array()._product, Resources())
    for n, row in enumerate(brute.rows(problem.factor, 6, problem.prefactor)):
        places, size = [k for k, entry in row.items() if entry], sizes.of(n)
        assert len(places) <= size.filled <= size.volume
        assert not places or (size.lowest, size.highest) == ((min(places),), (max(places),))


def test_factors_that_are_slow_to_read_are_extrapolated_and_confirmed():
    sizes = RowSizes(Array("(1+x)^i")._product, Resources(max_seconds=10**6))
    estimated = sizes.of(120)
    assert len(sizes.known) < 100 and 0.8 < estimated.volume / (1 + 119 * 120 / 2) < 1.2
    sizes.resources = Resources(memory=10**6)
    with pytest.raises(LimitError, match="turns out to be too large"):
        sizes.confirm(120)
