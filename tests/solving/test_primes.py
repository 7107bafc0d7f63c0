"""The Chinese remainder theorem, in both of its methods."""

import random
from itertools import islice
from math import prod

import pytest

from sterngf.solving.primes import lift, primes


@pytest.mark.parametrize("count", [1, 2, 15, 16, 17, 32, 1000, 1001])
@pytest.mark.parametrize("positions", [5, 25])
def test_lifting_gives_the_integers_back(count, positions):
    rng, moduli = random.Random(count), list(islice(primes(), count))
    half = prod(moduli) // 2
    values = [0, -1, half, -half, *(rng.randint(-half, half) for _ in range(positions - 4))]
    assert lift(moduli, [[value % p for value in values] for p in moduli]) == values
