"""Arrays whose first rows are untidy, against the brute-force checker."""

import brute
import pytest

from sterngf import Array


def fibonacci(i):
    return brute.recurrent([0, 1], [1, 1])(abs(i)) * (-1 if i < 0 and i % 2 == 0 else 1)


def widest_last(exponent, n):
    """The checker prunes by the span, so the order of the factors decides how long it takes."""
    exponents = sorted(map(exponent, range(n)), key=abs)
    return lambda i: [(0, 1), (exponents[i], 1)]


@pytest.mark.parametrize(
    ("text", "start", "exponent", "alpha"),
    [
        ("F(i-13)", 0, lambda i: fibonacci(i - 13), [2]),
        ("F(i-20)", 0, lambda i: fibonacci(i - 20), [1, 2]),
        ("F(i)", -25, lambda i: fibonacci(i - 25), [2]),
        ("(i*(-3)^i)", 0, lambda i: i * (-3) ** i, [2]),
        ("((i-30)*5^i)", 0, lambda i: (i - 30) * 5**i, [2]),
        ("((i-30)*(-5)^i)", 0, lambda i: (i - 30) * (-5) ** i, [3]),
        ("(3^i-1000*2^i)", 0, lambda i: 3**i - 1000 * 2**i, [1, 0, 1]),
        ("(2^i+10^30*0^i)", 0, lambda i: 2**i + 10**30 * 0**i, [1, 0, 1]),
    ],
)
def test_untidy_exponents(text, start, exponent, alpha):
    function = Array(f"1+x^{text}", start=start).gf(alpha)
    assert function.order < 8
    terms = function.terms(106)
    for n in (0, 5, 9, 23, 33, 50, 70, 105):
        assert terms[n] == brute.far_term(widest_last(exponent, n), alpha, n)


def test_a_value_from_direct_expansion():
    assert Array("1+x^F(i-13)").gf(2).terms(24)[23] == 126505096672


@pytest.mark.parametrize("width", [10**7, 2**40, 10**100])
def test_a_wide_prefactor(width):
    terms = Array("1+x^(2^i)", prefactor=f"1+x^{width}").gf(2).terms(400)
    assert list(terms) == [2 ** (n + 1) + 2 * max(0, 2**n - width) for n in range(400)]
