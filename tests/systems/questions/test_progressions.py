"""The rows that stand for an infinite product."""

import pytest

from sterngf import Array
from sterngf.systems.questions.parts import Unsupported
from sterngf.systems.questions.progressions import candidates
from sterngf.systems.questions.summand import Summand


def first_progressions(question):
    array = Array("1+x^(2^i)", infinite=True)
    return next(candidates(Summand(array._study.product, array._study.question(question)), True, [(0,)]))


def test_a_bound_that_needs_more_factors_late():
    """It is negative up to n = 57, so the first levels propose too few factors. Later it needs n + 3."""
    [progression] = first_progressions("sum(a(k), k < 2^(n+3) - 2^60)")
    assert (progression.rows - progression.first, progression.group) == (3, 1)
    with pytest.raises(Unsupported):
        first_progressions("sum(a(k), k < 2^(n+30) - 2^90)")
