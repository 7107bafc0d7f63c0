"""Far terms with the system solved modulo one prime."""

import random
from dataclasses import replace
from math import inf

import pytest
from support import FIBONACCI, PISOT, draw

from sterngf import Array, Resources
from sterngf.model.ring import Ring
from sterngf.model.system import LinearSystem
from sterngf.planning.by_system import BySystem
from sterngf.solving.residues import far_residue, solve_modulo

PRIMES = [2, 3, 7, 65537, 10**9 + 7, 2**32 - 5, 2**32 + 15, 2**62 - 57]


@pytest.mark.parametrize("p", PRIMES)
def test_random_systems(p):
    rng = random.Random(p)
    for size in (0, 1, 2, 5, 9, 40, 70):
        numbers = rng.choice([[1, 2], [-1, -2], [0, 1, 10**30]])
        below = rng.random() < 0.3  # nilpotent
        places = [(i, j) for i in range(size) for j in range(i if below else size) if rng.random() < 0.4]
        entries = [(i, j, rng.choice(numbers)) for i, j in places]
        vector, output = rng.choices(numbers, k=size), rng.choices(numbers, k=size)
        sides = solve_modulo(LinearSystem.of(entries, vector, output, Ring()), p, Resources())
        for n in range(2 * size + 40):
            assert far_residue(*sides, n) == sum(w * v for w, v in zip(output, vector, strict=True)) % p
            before, vector = vector, [0] * size
            for i, j, value in entries:
                vector[i] = (vector[i] + value * before[j]) % p


def test_a_term_that_comes_after_many_zeros():
    system = LinearSystem.of([(j + 1, j, 1) for j in range(199)], [1] + [0] * 199, [0] * 199 + [1], Ring())
    sides = solve_modulo(system, 5, Resources())
    assert [far_residue(*sides, n) for n in (0, 198, 199, 200, 10**30)] == [0, 0, 1, 0, 0]


@pytest.mark.parametrize("seed", range(12))
def test_against_brute_force_and_the_whole_function(seed, monkeypatch):
    rng = random.Random(seed)
    drawn, p = draw(rng, PISOT[:4]), rng.choice(PRIMES[1:])
    far = drawn.array().term(drawn.alpha, 10**18, mod=p * 11) % p
    planned = BySystem._modulo_prime

    def preferred(estimator, request):
        plan = planned(estimator, request)
        return replace(plan, seconds=0) if plan.seconds < inf else plan

    monkeypatch.setattr(BySystem, "_modulo_prime", preferred)
    array, near = drawn.array(), drawn.terms(7)[6]
    assert array.term(drawn.alpha, 10**18, mod=p) == far
    assert (
        array.term(drawn.alpha, 6, mod=p, method="rational")
        == near.numerator * pow(near.denominator, -1, p) % p
    )


def test_a_large_system_is_not_solved_over_the_integers():
    array, p = Array(FIBONACCI), 10**9 + 7
    residue = array.term(7, 10**18, mod=p)
    assert not array._study.inquiry(7).planner.solution.is_solved
    assert residue == array.term(7, 10**18, mod=2 * p) % p
