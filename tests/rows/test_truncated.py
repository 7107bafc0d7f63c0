"""The ways to the coefficients of an infinite product, against multiplying lists out."""

import random
from math import comb

import pytest

from sterngf import Array, InputError, LimitError
from sterngf.rows import truncated


def expanded(factors, length):
    """Each factor is its terms other than 1, as pairs of an exponent and a coefficient, and a power."""
    row = [1] + [0] * (length - 1)
    for terms, power in factors:
        for _ in range(abs(power)):
            for k in range(length) if power < 0 else reversed(range(length)):
                row[k] += (1 if power > 0 else -1) * sum(c * row[k - e] for e, c in terms if e <= k)
    return row


PRODUCTS = {
    "(1-x^k)^24": lambda k: [([(k, -1)], 24)],
    "1/(1-x^k)": lambda k: [([(k, -1)], -1)],
    "(1+x^k)^4/(1-x^(5*k))": lambda k: [([(k, 1)], 4), ([(5 * k, -1)], -1)],
    "(1+x^(2*k-1))*(1+x^(4*k))": lambda k: [([(2 * k - 1, 1)], 1), ([(4 * k, 1)], 1)],
    "(1-(-x)^k)^2": lambda k: [([(k, -((-1) ** k))], 2)],
    "1/(1-x^(5*k-1))": lambda k: [([(5 * k - 1, -1)], -1)],
    "(1+k*x^k)": lambda k: [([(k, k)], 1)],
    "1/(1-F(k)*x^(k+1))^2": lambda k: [([(k + 1, -sum(comb(k - 1 - j, j) for j in range(k)))], -2)],
    "(1+2*x^k)^(k mod 3)": lambda k: [([(k, 2)], k % 3)],
    "((1-x^k)^(-1))^((-1)^k)": lambda k: [([(k, -1)], -((-1) ** k))],
    "(1+x^k-3*x^(3*k))/(1+x^(k^2))": lambda k: [([(k, 1), (3 * k, -3)], 1), ([(k * k, 1)], -1)],
}


@pytest.mark.parametrize("factor", PRODUCTS)
def test_many_factors(factor, monkeypatch):
    monkeypatch.setattr(truncated, "DIRECT", 5)
    length = 70
    wanted = expanded([piece for k in range(1, length) for piece in PRODUCTS[factor](k)], length)
    array = Array(f"Product_{{k>=1}} ({factor})")
    assert list(array.terms("a(n)", length, method="expansion")) == wanted
    for modulus in (1, 2, 720, 10**9 + 7, 10**15, 2**61 - 1, 2**61, 10**30):
        assert list(array.terms("a(n)", length, mod=modulus, method="expansion")) == [
            c % modulus for c in wanted
        ]
    assert array.term("count(a(k) mod 4 = 1, k < n)", length, method="expansion") == sum(
        c % 4 == 1 for c in wanted
    )
    moved = Array(f"(2*x - x^3) * Product_{{k>=1}} ({factor})")
    for modulus in (None, 9):
        shifted = [2 * a - b for a, b in zip([0, *wanted], [0, 0, 0, *wanted], strict=False)][:length]
        found = moved.terms("a(n)", length, mod=modulus, method="expansion")
        assert list(found) == [c % modulus if modulus else c for c in shifted]


def test_a_first_exponent_0():
    assert Array("Product_{k>=0} (1+x^k)").terms("a(n)", 400, mod=10**6)[:6] == (2, 2, 2, 4, 4, 6)


def test_the_partitions_modulo_numbers_below_the_length():
    partitions = Array("Product_{k>=1} 1/(1-x^k)")
    exact = partitions.terms("a(n)", 5001)
    assert exact[1000] == 24061467864032622473692149727991  # OEIS A070177
    for modulus in (4096, 3 * 5 * 7 * 11 * 13 * 17, 4999):
        assert partitions.terms("a(n)", 5001, mod=modulus) == tuple(c % modulus for c in exact)


@pytest.mark.parametrize("seed", range(30))
def test_by_the_digits_of_the_index(seed):
    rng, length = random.Random(seed), 130
    base, c, e, power = (
        rng.choice([2, 3, 6, 10]),
        rng.choice([-1, 1, 2]),
        rng.randint(2, 3),
        rng.choice([-2, -1, 3]),
    )
    array = Array(
        f"(1-x^5)*Product_{{i>=0}} (1+({c})*x^({base}^i)+x^({e}*{base}^i))^({power})"
        f"*(1+i*x^({base}^i))/(1-x^(3*{base}^i))^(i+1)"
    )
    factors = [([(5, -1)], 1)]
    for i in range(8):
        unit = base**i
        factors += [([(unit, c), (e * unit, 1)], power), ([(unit, i)], 1), ([(3 * unit, -1)], -i - 1)]
    wanted = expanded(factors, length)
    modulus = rng.choice([None, 1, 12, 10**9 + 7, 10**25])
    for question, value in (
        ("a(n)", lambda n: wanted[n]),
        ("a(n/2)", lambda n: 0 if n % 2 else wanted[n // 2]),
        ("a(n)*a(n-3) + n", lambda n: wanted[n] * (wanted[n - 3] if n > 2 else 0) + n),
        (
            "sum(2^n*a(k-2) - a(k), 7 < 2*k, k < n)",
            lambda n: sum(2**n * wanted[k - 2] - wanted[k] for k in range(4, n)),
        ),
    ):
        for n in (0, 1, rng.randrange(length), length - 1):
            assert array.term(question, n, mod=modulus, method="digits") == (
                value(n) % modulus if modulus else value(n)
            )


def test_far_coefficients():
    binary = Array("Product_{i>=0} 1/(1-x^(2^i))")
    assert binary.term("a(n)", 7**7, mod=10**9 + 7) == 144548435  # Project Euler 890
    assert Array("Product_{i>=0} (1+x^(2^i))^(i+1)").term("a(n)", 10**20) == binary.term(
        "sum(a(k), k <= n)", 10**20 // 2
    )


def test_a_quotient_before_a_product_of_quotients():
    array, length = Array("x/((1-x)^2*(1-x^3)) * Product_{i>=0} 1/(1-x^(2^i))"), 90
    factors = [([(1, -1)], -2), ([(3, -1)], -1), *(([(2**i, -1)], -1) for i in range(7))]
    wanted = [0, *expanded(factors, length)]
    for n in (0, 1, 2, 17, length):
        assert array.term("a(n)", n, method="digits") == wanted[n]
        assert array.term("sum(a(k), k <= n)", n, method="digits") == sum(wanted[: n + 1])


def test_the_checker_reaches_far_coefficients_of_quotients(cli, tmp_path):
    path = tmp_path / "far.json"
    cli("term", "Product_{i>=0} (1+x^(3*2^i))/(1-x^(2^i))", "-n", "10^7", "-o", path)
    assert "agrees with tallies of intervals" in cli("verify", path, "--strict").out


@pytest.mark.slow
def test_project_euler_890():
    assert Array("Product_{i>=0} 1/(1-x^(2^i))").term("a(n)", 7**777, mod=10**9 + 7) == 820442179


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("1/(1-x^F(i+2))", "a(n)"),
        ("1/(2-x^(2^i))*2", "a(n)"),
        ("1/(1-x^(2^i))", "sum(a(k)^2, k < n)"),
        ("1/(1-x^(2^i))", "max(a(k), k < n)"),
    ],
)
def test_what_digits_do_not_take(text, question):
    with pytest.raises((InputError, LimitError), match="digits need"):
        Array(text, infinite=True).term(question, 10**20, method="digits")
