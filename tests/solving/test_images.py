"""Deciding when the primes are enough."""

import random
from array import array
from itertools import islice
from math import prod

import pytest

from sterngf.solving.images import Images
from sterngf.solving.primes import primes

MODULI = list(islice(primes(), 160))


def arch(degree, top):
    """Coefficients of random sign, whose lengths lie on a parabola."""
    rng, bits = random.Random(top), top.bit_length()
    drops = (round(bits * (1 - 2 * k / degree) ** 2) for k in range(degree + 1))
    return [rng.choice([-1, 1]) * rng.randint(top // 2, top) >> drop for drop in drops]


def images_of(q, batches):
    images = Images()
    for at in range(0, 16 * batches, 16):
        moduli = MODULI[at : at + 16]
        images.add(moduli, [array("i", [c % p for c in q]).tobytes() for p in moduli])
    return images


@pytest.mark.parametrize("degree", [1, 4, 100, 1500])
def test_a_candidate_is_never_premature(degree):
    modulus = prod(MODULI[:32])
    for top in (modulus >> 22, modulus // 5, modulus // 2, modulus, 2 * modulus, modulus << 9, modulus**2):
        q = arch(degree, top) if degree > 1 else [1, top + 12345 * top // 54321]
        offered = top == modulus >> 22 or (top == modulus // 5 and degree == 1500)
        assert images_of(q, 2).candidate() == (q if offered else None)


def test_the_height_is_foreseen():
    q = arch(700, 2**4000)
    assert images_of(q, 0).expected_bits() is None and 0 < images_of(q, 1).rough_fraction() < 0.3
    assert [round(images_of(q, batches).expected_bits(), -3) for batches in (3, 5, 7)] == [4000] * 3


def test_unlucky_primes_are_left_out():
    images, (p, r, s, t) = Images(), MODULI[:4]
    images.add([p], [b""])
    assert images.candidate() is None
    images.add([p], [array("i", [1, 3]).tobytes()])
    images.add([r, s, t], [array("i", [1, 5, r - 7]).tobytes(), array("i", [1, 3]).tobytes(), b""])
    assert images.moduli == [r] and images.candidate() == [1, 5, -7]
