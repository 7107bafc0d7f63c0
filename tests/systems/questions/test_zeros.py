"""The closed form for the places without an entry, and its system, against a plain loop."""

import pytest
from support import STERN

from sterngf import Array, Resources
from sterngf.solving.certificate import iterate
from sterngf.systems.questions.resolving import unchanged
from sterngf.systems.questions.summand import Summand
from sterngf.systems.questions.zero_system import zero_system
from sterngf.systems.questions.zeros import InfiniteSum, Zeros


def zeros_of(text):
    array = Array(STERN)
    return Zeros(
        Summand(array._study.product, array._study.question(text)).zero_parts(unchanged, tuple),
        array._study.product.ring,
    )


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sum(k^2 + a(k), -n <= 3*k < n^2)", lambda n, k: k * k * (-n <= 3 * k < n * n)),
        (
            "sum(n*k, k mod 4 = 1, 2*k > 30 - n, k < 3*n)",
            lambda n, k: n * k * (k % 4 == 1 and 30 - n < 2 * k < 6 * n),
        ),
        (
            "sum((-1)^(k+n), k = 0..n, 2*k != n, n != 17)",
            lambda n, k: (-1) ** ((k + n) % 2) * (0 <= k <= n != 17 and 2 * k != n),
        ),
    ],
)
def test_values_and_their_recurrence(text, value):
    zeros, expected = zeros_of(text), [sum(value(n, k) for k in range(-50, 2200)) for n in range(80)]
    assert [zeros.value(n) for n in range(80)] == expected
    built = zero_system(zeros, Resources())
    assert built.system.size < 70
    assert built.system.scale.values(iterate(built.system, 80, Resources()), zeros.ring) == expected


def test_an_unbounded_stretch():
    with pytest.raises(InfiniteSum):
        zeros_of("sum(k mod 2, k > n)").value(3)
