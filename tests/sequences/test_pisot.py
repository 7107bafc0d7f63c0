import json

import pytest

from sterngf import Array


@pytest.mark.parametrize(
    ("signature", "verdict", "counts"),
    [
        ([2], "pisot", (1, 0, 0)),
        ([-2], "pisot", (1, 0, 0)),
        ([1, 1], "pisot", (1, 0, 1)),
        ([0, 1, 1], "pisot", (1, 0, 2)),  # the plastic number
        ([2, 0], "pisot", (1, 0, 1)),
        ([3, -2], "unit-circle", (1, 1, 0)),
        ([1, 2], "unit-circle", (1, 1, 0)),  # Jacobsthal
        ([1, 1, 1, -1], "unit-circle", (1, 2, 1)),  # a Salem number
        ([-1, 0, 1, 1, 1, 1, 1, 0, -1, -1], "unit-circle", (1, 8, 1)),  # Lehmer's
        ([3, -3, 1], "unit-circle", (0, 3, 0)),
        ([-1, -1], "unit-circle", (0, 2, 0)),
        ([4, -4], "second-root-outside", (2, 0, 0)),
        ([2, 1, -2, -1], "second-root-outside", (2, 0, 2)),  # Fibonacci's, squared
        ([1, 3], "second-root-outside", (2, 0, 0)),
        ([1, -3, 1, -1], "second-root-outside", (2, 0, 2)),  # palindromic, yet off the circle
        ([0], "trivial", (0, 0, 1)),
    ],
)
def test_the_pisot_test(signature, verdict, counts):
    initial = [0] * (len(signature) - 1) + [1]
    initial[0] += signature == [2, 0]
    array = Array("1 + x^Z(i)", seq=f"Z={[initial, signature]}")
    result = json.loads(array.explain(1, "json"))
    assert (result["verdict"], (result["outside"], result["on_circle"], result["inside"])) == (
        verdict,
        counts,
    )
