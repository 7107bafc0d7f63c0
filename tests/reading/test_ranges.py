"""Whole products as people paste them."""

import pytest
from support import STERN, rows

from sterngf import Array, InputError


@pytest.mark.parametrize(
    "text",
    [
        "Product_{k=2..n+1} (1 + x^Fibonacci(k))",
        "Product_{k=2..n+1} 1 + x^Fibonacci(k)",
        "G.f.: Product_{k=2..n+1} (1 + x^Fibonacci(k)).",
        "Sum_{k>=0} T(n,k)*x^k = Product_{j=1..n} (1 + x^F(j+1))",
        "Product:    sum_k a(n,k)*x^k = prod_{i=0..n-1} (1 + x^F(i+2))",
        "P_n(x) = prod_{i<n} (1 + x^F(i+2))",
        "P := mul(1 + x^F(i+2), i=0..N-1):",
        "prod_{0<=i<n} (1 + x^F(i+2))",
        "prod_{1<i<=n+1} (1 + x^F(i))",
        r"\prod_{1 \le i \leq n} (1 + x^{F_{i+1}})",
        r"\prod^{n}_{i=1} (1 + x^{F_{i+1}})",
        "∏_{1≤i≤n} (1 + x^F(i+1))",
        "Product(k=1..n, 1 + x^F(k+1))",
        "Product[1 + x^Fibonacci[k+1], {k, n}]",
        "prod(k=1, n, 1 + 'x^fibonacci(k+1))",
        "prod(1 + x^fibonacci(i+2) for i in range(n))",
        "prod([1 + x**fibonacci(i) for i in range(2, n+2)])",
        "prod(1 + x^fibonacci(i+1) for i in (1..n))",
        "Product(x**fibonacci(i + 2) + 1, (i, 0, n - 1))",
        "Product_{k=1..n} (1 + x^a(k)), where a(n) = a(n-1) + a(n-2) for n > 1, with a(0) = a(1) = 1.",
    ],
)
def test_spellings_of_one_product(text):
    assert Array(text).terms(2, 6) == (1, 2, 4, 10, 24, 60)


@pytest.mark.parametrize(
    ("pasted", "factor", "options"),
    [
        ("Product[1 + x^k + x^(2k), {k, n}]", "1 + x^i + x^(2*i)", {"start": 1}),
        ("prod(k=1,n,1+x^k)^2", "1 + 2*x^i + x^(2*i)", {"start": 1}),
        ("((1+x)*prod(k=1,n,1+x^k))^2", "(1+x^i)^2", {"start": 1, "prefactor": "1+2*x+x^2"}),
        ("-prod(k=1,n,1+x^k)/2", "1+x^i", {"start": 1, "prefactor": "-1/2"}),
        (r"\prod_{k=1}^n (1+x^k) \prod_{j=0}^{n-1} (1-x^{j+1})", "1 - x^(2*i)", {"start": 1}),
        ("Product_{k<n} (1-x^(3*2^k)) / Product_{k<n} (1-x^(2^k))", STERN, {}),
        ("(1-x^(3*2^i))/(1-x^(2^i))", STERN, {}),
        ("(1-x^(2^i))^-1*(1-x^(3*2^i))", STERN, {}),
        ("1/(1-x^(2^i)) - x^(3*2^i)/(1-x^(2^i))", STERN, {}),
        (r"\frac{1-x^3}{1-x}", "1+x+x^2", {}),
        ("((t^2-x^(2*F(i+1)))/(t+x^F(i+1)))^2", "(t-x^F(i+1))^2", {}),
        ("(1-x^(2*i))*(1-x^2)/((1-x^i)*(1-x))", "(1+x^i)*(1+x)", {"start": 1}),
    ],
)
def test_products_and_quotients(pasted, factor, options):
    own = {} if "prod" in pasted.lower() else options
    assert rows(Array(pasted, **own)) == rows(Array(factor, **options))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n*prod(n=1,n,1+x^(2^n))", "another meaning"),
        ("prod(k=1,x,1+x^k)", "x cannot number the rows"),
        ("prod(x=1,n,1+x)", "both the index and the variable"),
        ("Product[1+x^k, {k, 1, n, 2}]", "cannot read"),
        ("prod_{k<=n} (1+x^k)", "where the index starts"),
        ("prod_{k=1..n} (1+x^k) + 1", "whole factor in brackets"),
        ("prod(k=1,n,1+x^k)^k", "cannot stand here"),
        ("prod(k=1,n,1+x^k)^(n*k)", "outside its product"),
        ("prod(k=1,n,1+x^k)*prod(k=1,m,1+x^k)", "same letter"),
        ("1/prod(k=1,n,1-x^k)", "not a polynomial"),
        ("prod(k=1,n,(1-x)/(1-x^k))", "not a polynomial"),
        (r"\prod_i (1+x^i)", "cannot read"),
        ("1+x^oo", "upper end of a product"),
        ("(1-x^(2*i))/(1-x^i)", "division by zero at i = 0"),
        ("(1-x^(10^30))/(1-x)", "too large"),
        ("(1+x)/t", "not a polynomial"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        Array(text)


def test_the_bound_in_a_separate_prefactor():
    assert list(Array("prod(k=1,n,1+x^k)", prefactor="n+x").row(2)) == [2, 3, 3, 3, 1]
