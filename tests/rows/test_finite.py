"""One expander for every finite product: both kinds of storage against brute force."""

import random
from fractions import Fraction

import brute
import pytest

from sterngf import Array, Resources
from sterngf.model.tree import as_value
from sterngf.rows.finite import Storage, expanded_rows
from sterngf.rows.whole import whole_rows


def whole_row(product, n, *options):
    [row] = whole_rows(product, n, n, *options)
    return row


@pytest.mark.parametrize("seed", range(24))
def test_rows_in_up_to_three_variables(seed):
    rng, variables = random.Random(seed), "xyz"[: 1 + seed % 3]
    numbers = [1, -1, 2, Fraction(1, 3), 2**40]
    terms = [([rng.randint(-2, 2) for _ in variables], rng.choice(numbers)) for _ in range(3)]
    before = [(tuple(rng.randint(-1, 3) for _ in variables), rng.choice(numbers)) for _ in range(2)]

    def text(pairs, scale):
        powers = (
            "*".join(f"{v}^({e}*{scale})" for v, e in zip(variables, exponents, strict=True))
            for exponents, _ in pairs
        )
        return " + ".join(f"({c})*{power}" for (_, c), power in zip(pairs, powers, strict=True))

    product = Array(text(terms, "(i-1)"), prefactor=text(before, 1), vars=list(variables))._study.product
    expected = list(
        brute.sheets(lambda i: [([e * (i - 1) for e in exponents], c) for exponents, c in terms], 5, before)
    )
    for storage in Storage:
        rows = (row.by_place() for row in expanded_rows(product, 1, 4, storage, Resources()))
        assert [{place: as_value(c) for place, c in row.items()} for row in rows] == expected[1:]
    assert whole_row(product, 4, Storage.DENSE, Resources()) == whole_row(
        product, 4, Storage.SPARSE, Resources()
    )


@pytest.mark.parametrize(
    ("factor", "entries", "start"),
    [
        ("x^2 - x^3", (0, 0, 1, -1), 0),
        ("x^-3 + 2*x^-2", (1, 2), -3),
        ("(x^-3 + 2*x^-2)^(i+1)", (1, 2, 0, 0), -3),
        ("1 - x^i", (0,), 0),
    ],
)
def test_where_a_whole_row_starts_and_ends(factor, entries, start):
    for storage in Storage:
        assert whole_row(Array(factor)._study.product, 1, storage, Resources()) == (entries, (start,))
