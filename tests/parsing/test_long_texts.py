"""Texts that a reader of quadratic time would not finish. benchmarks/reading.py measures the time."""

import pytest

from sterngf import Array, InputError
from sterngf.parsing.lists import read_terms

TITLE = "Expansion of Product_{k>=1} (1+x^k)"
LONG = 120_000


@pytest.mark.parametrize(
    "text",
    [
        TITLE + " " * LONG,
        TITLE + " " * LONG + ".",
        " " * LONG + TITLE,
        "$" * LONG + TITLE.removeprefix("Expansion of"),
        TITLE + "; also number of partitions" * 5000,
        TITLE + " - _N. Sloane_, Jan 01 2000" * 5000,
        TITLE + "^tau(1), where tau(k)" + " " * LONG + "is the number of divisors",
    ],
    ids=range(7),
)
def test_a_long_title(text):
    assert Array(text).terms(count=6) == (1, 1, 1, 2, 2, 3)


@pytest.mark.parametrize("filler", ["a", "1", ";", " - Abc", "_a", "(", "a(", " mod 2"])
def test_long_nonsense_is_refused(filler):
    with pytest.raises(InputError):
        Array(TITLE + "?" + filler * (LONG // len(filler)))
    with pytest.raises(InputError):
        Array("1+x").term(f"sum(x + {'k' * (filler[0] == ' ')}{filler * (LONG // len(filler))})", 1)


@pytest.mark.parametrize("filler", [" ", "\t", "-", "=", "# (*"])
def test_a_long_line_before_a_list(filler):
    assert read_terms(filler * LONG + "\nL := [1, 3, 13];", "the list").terms == [1, 3, 13]
