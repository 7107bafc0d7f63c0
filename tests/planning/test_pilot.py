from math import inf

import pytest

from sterngf import Array, LimitError
from sterngf.planning.pilot import Pilot, Sample, growth


def three_levels(budget):
    for steps in (1, 2, 4):
        budget.spend(steps)
    return 0


def test_zero_is_a_result():
    pilot = Pilot(7)
    assert pilot.attempt(three_levels) == 0 and pilot.spent == 7


def test_a_pilot_that_does_not_end_keeps_its_calls():
    pilot = Pilot(2)
    assert pilot.attempt(three_levels) is None and pilot.calls == [1, 2]


@pytest.mark.parametrize(
    ("steps", "level", "degree", "expected"),
    [
        (800, 20, 1, 8),  # near the samples, their slope counts
        (800, 200, 1, 80),  # and beyond, the degree
        (50, 20, 2, 2),  # a dip is no trend
        (50, 20, inf, 1),
        (200, 30, inf, 16),
    ],
)
def test_growth(steps, level, degree, expected):
    assert growth(Sample(5, 100), Sample(10, steps), level, degree) == pytest.approx(expected)


@pytest.mark.parametrize("question", [3, "sum(k*a(k)^3)"])
def test_growth_beyond_floats_is_out_of_reach(question):
    with pytest.raises(LimitError, match="within reach"):
        Array("1 + x^Z(i) + x^Z(i+1)", seq="Z=[[1,2],[1,3]]").term(question, 3000, method="offsets")
