"""The tracks and the native closure give one sequence for a window."""

import random

import pytest
from support import POSITIVE, draw

from sterngf import Resources
from sterngf.model.question import Question
from sterngf.model.window import Window
from sterngf.solving.certificate import iterate
from sterngf.systems.questions.automaton import PartAutomaton
from sterngf.systems.questions.resolving import unchanged
from sterngf.systems.questions.summand import Summand


@pytest.mark.parametrize("seed", range(12))
def test_a_window_by_tracks(seed):
    problem = draw(random.Random(seed), POSITIVE[:4], r=2)
    array, window = problem.array(), Window(tuple(problem.alpha))
    product = array._study.product
    [part] = Summand(product, Question.of_window(window, 1)).parts(unchanged, tuple)
    built = PartAutomaton(
        part, [product.prefactor], product.terms, product.scale, product.ring, Resources()
    ).system()
    terms = built.system.scale.values(iterate(built.system, 20, Resources()), product.ring)
    assert terms == list(array.gf(problem.alpha).terms(20)) and terms[:6] == problem.terms(6)
