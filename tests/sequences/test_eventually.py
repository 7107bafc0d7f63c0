"""Claims about all later levels, against the terms themselves."""

import random
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from operator import mul

import pytest

from sterngf.model.sequence import CFinite
from sterngf.sequences import eventually
from sterngf.sequences.eventually import Unproved

N, ONE = CFinite((-1, 2), (0, 1)), CFinite.constant(1)
FIBONACCI = CFinite.solution([1, 1], [0, 1])


def power(base):
    return CFinite.solution([base], [1])


def with_roots(*roots):
    return reduce(mul, (N - CFinite.constant(root) for root in roots))


@pytest.mark.parametrize(
    ("sequence", "nonnegative", "positive", "nonzero"),
    [
        (with_roots(20, 500, 1000), 1000, 1001, 1001),
        (with_roots(700, 700), 0, 701, 701),
        (with_roots(Fraction(601, 2)), 301, 301, 0),
        (with_roots(-(10**9)), 0, 0, 0),
        (-with_roots(300), None, None, 301),
        (FIBONACCI.subsequence(1, -300), 299, 301, 301),
        (power(2) - CFinite.constant(2**900), 900, 901, 901),
        (power(3) + power(-3), 0, None, None),
        (power(-2) * with_roots(150), None, None, 151),
        (power(Fraction(1, 2)) - power(Fraction(1, 3)), 0, 1, 1),
        (CFinite.solution([0, 0], [-1, 5]), 1, None, None),
        (CFinite.constant(0), 0, None, None),
    ],
)
def test_the_least_level(sequence, nonnegative, positive, nonzero):
    claims = eventually.nonnegative_from, eventually.positive_from, eventually.nonzero_from
    for claim, level in zip(claims, (nonnegative, positive, nonzero), strict=True):
        if level is None:
            with pytest.raises(Unproved):
                claim(sequence)
        else:
            assert claim(sequence) == level
    assert eventually.is_proved_nonnegative(sequence) == (nonnegative == 0)


def test_what_is_too_far_or_turns_for_ever_is_not_claimed():
    for sequence in (-with_roots(10**9), with_roots(10**9, 10**9 + 5), CFinite.solution([-5, 4], [1, 2])):
        for claim in (eventually.nonnegative_from, eventually.nonzero_from, eventually.sign_from):
            with pytest.raises(Unproved):
                claim(sequence)


@pytest.mark.parametrize("seed", range(20))
def test_orders(seed):
    rng = random.Random(seed)
    sequences = [
        with_roots(*rng.sample(range(20, 1000), rng.randint(1, 3))).scaled(rng.choice([-2, -1, 1, 3]))
        for _ in range(4)
    ]
    ascending = eventually.proposed_order(sequences)
    level = eventually.ordered_from(ascending)
    columns = list(zip(*(sequence.values(level + 3000) for sequence in ascending), strict=True))
    in_order = [all(a < b for a, b in pairwise(values)) for values in columns]
    assert all(in_order[level:]) and not (level and in_order[level - 1])
    with pytest.raises(Unproved):
        eventually.ordered_from(ascending[::-1])
    assert eventually.greatest_from(sequences).sequence == ascending[-1]
    assert all(
        max(values) <= bound
        for values, bound in zip(columns, eventually.upper_bound(sequences), strict=False)
    )


def test_an_order_at_level_0_is_not_taken_to_last():
    assert eventually.least_and_greatest([N + ONE, -N, N + ONE]) == (-N, N + ONE)
    for late in (CFinite.constant(900), N * N - N.scaled(300) + CFinite.constant(22_000)):
        with pytest.raises(Unproved):
            eventually.least_and_greatest([N, late])


def test_residue_classes():
    assert eventually.rising_from(with_roots(400, 400)) == (400, 1)
    assert eventually.rising_from(power(2) + power(-2) + N) == (0, 2)
    assert eventually.constant_or_at_least_from(N * (ONE + power(-1)), 1000) == (500, 2)
    with pytest.raises(Unproved):
        eventually.rising_from(N * (ONE + power(-1)))
