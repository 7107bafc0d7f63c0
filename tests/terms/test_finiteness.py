"""A term modulo a number is the residue of the exact term, and does not exist if that does not."""

import random

import brute
import pytest

from sterngf import Array, InputError

METHODS = ("auto", "expansion")


@pytest.mark.parametrize("method", METHODS)
def test_the_exact_summand_decides(method):
    with pytest.raises(InputError, match="infinite"):  # a(5) is 51
        Array("1+x+x^2").term("sum((a(k)-a(n))^2)", 5, mod=3, method=method)
    with pytest.raises(InputError, match="infinite"):  # the entry stands still in row 4 alone
        Array("1+x").term("sum(a(k) + a((n-4)*k + 1))", 4, mod=2, method=method)
    assert Array("1+x").term("sum(a(k)+a(1)-n)", 5, mod=2, method=method) == 0
    assert Array("(1+x)^(2*n)").terms("sum(a(k)+a(1)-2*n)", 6, mod=3, method=method) == (1,) * 6


def test_far_rows_are_still_reduced_where_that_is_safe():
    n = 3**11 + 2  # by Lucas's theorem a(1) is 2, and the row adds up to 2^n
    assert Array("1+x").term("sum(a(k)*a(1))", n, mod=3) == 2 ** (n + 1) % 3
    assert Array("1+x").term("sum(a(k)+a(1), 0 <= k <= n)", n, mod=3) == (2**n + 2 * (n + 1)) % 3
    # By Lucas's theorem again, binomial(2n, n) is a multiple of 3.
    assert Array("1+x").term("sum((a(k)-a(n))^2-a(n)^2)", n, mod=3) == -2 * 2**n % 3


def test_a_residue_0_does_not_hide_an_undefined_value():
    """In the row 1 4 6 4 1, half of a(k-1) has no residue only where a(k) is 4."""
    with pytest.raises(InputError, match="no residue"):
        Array("1+x").term("sum(a(k)*((a(k-1)/2) mod 2), k <= 4)", 4, mod=2, method="digits")


SUMMANDS = {
    "(a(k) - a(J))^2": lambda a, k, j, c: (a(k) - a(j)) ** 2,
    "a(k) + a(J) - C": lambda a, k, j, c: a(k) + a(j) - c,
    "a(k+1)*a(J) + k*(a(J) - C)": lambda a, k, j, c: a(k + 1) * a(j) + k * (a(j) - c),
    "a(2*k)*a(J) + (k mod 2)*a(J+1)": lambda a, k, j, c: a(2 * k) * a(j) + k % 2 * a(j + 1),
}


@pytest.mark.parametrize("seed", range(20))
def test_against_brute_force(seed):
    rng = random.Random(seed)
    factor = [(e, rng.choice([1, 1, 2, -1, 3])) for e in range(rng.randint(2, 3))]
    array, n, modulus = (
        Array("+".join(f"({c})*x^{e}" for e, c in factor)),
        rng.randint(2, 6),
        rng.randint(2, 4),
    )
    *_, row = brute.rows(lambda _: factor, n + 1)

    def entry(k):
        return row.get(k, 0)

    for text, summand in SUMMANDS.items():
        j = rng.randint(-1, n)
        c = entry(j) + rng.choice([0, modulus])
        question = f"sum({text.replace('J', f'({j})').replace('C', f'({c})')})"
        if any(summand(entry, k, j, c) for k in (100, 101)):
            with pytest.raises(InputError, match="infinite"):
                array.term(question, n, mod=modulus)
        else:
            total = sum(summand(entry, k, j, c) for k in range(-100, 100))
            assert array.term(question, n, mod=modulus) == total % modulus
