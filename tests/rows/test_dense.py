import random
from itertools import chain

import brute
import pytest

from sterngf import Array, Resources
from sterngf.rows.dense import dense_rows


@pytest.mark.parametrize("bits", [0, 1, 7, 26, 27, 28, 29, 70])
def test_rows_at_every_word_boundary(bits):
    rng = random.Random(bits)
    for signs in ([1], [-1], [1, -1]):
        sizes = [2**bits, max(1, 2**bits - 1), 1]
        factors = [
            {e: rng.choice(signs) * rng.choice(sizes) for e in {0, rng.randint(0, 3), rng.randint(0, 30)}}
            for _ in range(100 // (1 + bits // 7))
        ]
        expected = list(
            brute.rows(lambda i, factors=factors: factors[i % len(factors)].items(), len(factors) + 1)
        )[1:]
        for first in (0, len(factors) - 1):
            rows = [
                {k: c for k, c in enumerate(chain(*row)) if c}
                for row in dense_rows(factors, first, Resources())
            ]
            assert rows == [{k: c for k, c in row.items() if c} for row in expected[first:]]


def test_a_row_that_is_shared_between_threads():
    """The 2^200 subsets of 1..200 have the mean sum 10,050."""
    row = Array("1 + x^i", start=1).row(200)
    assert sum(row) == 2**200 and sum(k * c for k, c in enumerate(row)) == 10_050 * 2**200
    assert row[:8] == (1, 1, 1, 2, 2, 3, 4, 5) and row.entries == row.entries[::-1]
