"""A question of each kind that `gf` proves, as (factor, question, options)."""

from support import FIBONACCI, STERN

TWO = {"vars": "x,y", "base": 2}
KINDS = {
    "powers": (FIBONACCI, "sum(a(k)^3)", {}),
    "polynomial": (STERN, "sum((a(k+1) - a(k))^2 + a(k-1)*a(k)^2)", {}),
    "leading zero": ("1-x/3+x^2/2", [0, 1, 0, 2], {"base": 2, "prefactor": "1/5+x^1000"}),
    "powers of k": (STERN, "sum((k - 2^n)^2*a(k))", {}),
    "weight": (STERN, "sum(n*a(k)^2/4^n)", {}),
    "periodic in k": ("1+x^F(i+2)", "sum((-1)^k*a(k), k mod 3 = 0)", {}),
    "periodic in n": (STERN, "count(a(k) mod 2 = n mod 2)", {}),
    "bound": (STERN, "sum(a(k)^2, 3*k < 2^n)", {}),
    "bound on n": (STERN, "count(a(k) mod 2 = 0, n < 25)", {}),
    "bound beyond the row": (STERN, "sum(k + a(k), 0 <= k < 3^n)", {}),
    "turning": (STERN, "sum(abs(k - 2^n)*min(a(k), 3))", {}),
    "large constants": (STERN, "sum(a(k)*a(k+10^9), k < 2^n - 10^9)", {}),
    "single entry": (FIBONACCI, "a(F(n+3))", {}),
    "single entries": (STERN, "a(2^n)*a(2^(n+1)-3) + 1", {}),
    "fraction for an index": (STERN, "a((2^n-1)/3)", {}),
    "residues": (STERN, "count(a(k) mod 2 = 0, a(k+1) mod 3 = 1)", {}),
    "residue of fractions": ("1+x^F(i+2)/2", "sum(a(k) mod 3)", {}),
    "threshold": (FIBONACCI, "count(a(k) = 5)", {"prefactor": "1/2+x"}),
    "zeros": ("1+x^(10^i)/3+x^(7*10^i)", "count(a(k) = 0)", {}),
    "bounded": ("1-x^F(i+2)", "sum(abs(a(k)))", {}),
    "any function": ("1-x^F(i+2)", "sum(2^a(k)*gcd(a(k), 6)/a(k), a(k) != 0)", {}),
    "periodic coefficients": ("1+(-1)^i*x^(2^i)+x^(2*2^i)", 3, {}),
    "other range": ("Product_{k=2..2*n+1} (1+x^F(k))", "count(a(k) = 1)", {}),
    "infinite": ("1+x^F(i+2)", "sum(a(k)^2, k < F(n+2))", {"infinite": True}),
    "infinite, slow bound": ("1+x^(4^i)+x^(2*4^i)", "count(a(k) = 0, k < 2^n)", {"infinite": True}),
    "partial sums": ("x/(1-x) * Product_{k>=0} (1 + 2*x^(2^k))", "a(2^n)", {}),
    "two variables": ("(1/x+1+x)*(1/y+y)", "count(a(j,k) mod 2 = 1)", TWO),
    "diagonal and residues": ("1+x+y", "sum((-1)^k*a(j,k), j < k)", TWO),
    "function of a fraction": ("1-x^F(i+2)", "sum(gcd(a(k)*(a(k)+1)/2, 2)*(-1)^(k*(k+1)/2), a(k) != 0)", {}),
    "late ends": ("1+x^F(i-20)", "count(k mod 2 = 0)", {}),
    "late start": ("1+x^F(i-20)", 2, {}),
    "diagonal": ("1+x+y+x*y^2", "sum(j*a(j,k), j < k)", TWO),
}
