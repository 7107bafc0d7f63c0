"""A refusal names a remedy, and the command that follows it works."""

import shlex

import pytest

from sterngf.cli import run

STERN = "1+x+x^2 --base 2"

# The command, what its message says, and the command that follows that.
REMEDIES = [
    ("terms 1+sqrt(3)*x^i", "put a parameter such as t", "terms 1+t*x^i"),
    ("terms 1+√3*x^i", "put a parameter such as t", "terms 1+t*x^i"),
    ("terms 1+3^(1/2)*x^i", "put a parameter such as t", "terms 1+t*x^i"),
    ("terms 1+I*x^i", "Put a parameter such as t", "terms 1+t*x^i"),
    ("terms 1+Pi*x^i", "Put a parameter such as t", "terms 1+t*x^i"),
    ("terms exp(x^i)", "Write out the terms", "terms 1+x^i+x^(2*i)/2"),
    ("terms eta(q)", "Product_{k>=1} (1 - x^k)", "terms 'Product_{k>=1} (1 - x^k)'"),
    ("terms QBinomial(i,2,q)", "(1 - x^(i+1))/(1 - x)", "terms '(1 - x^(i+1))/(1 - x)'"),
    ("terms Cyclotomic(3,x)", "1 + x + x^2", "terms '1 + x + x^2'"),
    ("terms 1+x^A000045(k)", "F(i) for A000045", "terms 1+x^F(i)"),
    ("guess A000045", "b000045.txt", "guess b000045.txt"),
    ("terms 1+Bell(k)*x^k", "`sterngf guess` fits", "guess 1,2,4,8"),
    ("terms Sum_{k>=0}x^k", "(1 - x^(3*i))/(1 - x^i)", "terms '(1 - x^(3*i))/(1 - x^i)' --start 1"),
    (f"terms {STERN} --ask norml2(a(k))", '"sum(a(k)^2)"', f"terms {STERN} --ask sum(a(k)^2)"),
    (f"terms {STERN} --ask a(ceil(n/2))", "-floor(-y)", f"terms {STERN} --ask a(-floor(-n/2))"),
    (f"terms {STERN} --ask a(n/2)*a(n)", "floor(...)", f"terms {STERN} --ask a(floor(n/2))*a(n)"),
    ("terms 'x*(d/dx)prod_{k>=1}(1+x^k)'", '"n*a(n)"', "terms prod_{k>=1}(1+x^k) --ask n*a(n)"),
    ("terms '2+[x^n] (1+x+x^2)^n'", '--ask "a(n)"', "terms (1+x+x^2)^n --ask a(n)"),
    ("terms 1+x^ceil(i/2)", "-floor(-y)", "terms 1+x^(-floor(-i/2))"),
    ("terms 1+x^ABS(i-2)", "write abs(...)", "terms 1+x^abs(i-2)"),
    ("terms 1+x^gcd", "as in gcd(i, 2)", "terms 1+x^gcd(i,2)"),
    ("terms 1+x^(i/2)", "every exponent of x by 2", "terms 1+x^i"),
    ("terms 1+x^(2^(i-3))", "--start 3", "terms 1+x^(2^(i-3)) --start 3"),
    ("terms 1+x^kbonacci(3,2*i-4)", "--start 3", "terms 1+x^kbonacci(3,2*i-4) --start 3"),
    ("terms 1+x^(b^i)", "--set b=2", "terms 1+x^(b^i) --set b=2"),
    ("terms 1+x^(b^k)", "--set b=2", "terms 1+x^(b^k) --set b=2"),
    ("terms 1+x^f(i)", "--seq", "terms 1+x^f(i) --seq f(i)=2*f(i-1);f(0)=1"),
    ("terms Product_{k=1..2^n}(1+x^k)", "linear in n", "terms Product_{k=1..2*n+1}(1+x^k)"),
    (f"gf {STERN} --ask count(a(k)=1)/2^n", "sum(1/2^n, CONDITION)", f"gf {STERN} --ask sum(1/2^n,a(k)=1)"),
    ("terms 1+x^G(i)", "--seq", "terms 1+x^G(i) --seq G(i)=2*G(i-1);G(0)=1"),
    ("terms Product_{m>=1}(1-q^2m)", "^(2*m)", "terms Product_{m>=1}(1-q^(2*m))"),
    ("terms 1/(1-x^i) --infinite", "raise the start", "terms 1/(1-x^i) --infinite --start 1"),
    (
        "gf (1-x^(2*i-8))/(1-x^(i-4)) -a 1",
        "i = 4; start after it",
        "gf (1-x^(2*i-8))/(1-x^(i-4)) -a 1 --start 5",
    ),
    ("terms (1+x)^(n-1)", "shift n", "terms (1+x)^n"),
    ("gf (1+x+x^2)^n", "Q(x) alone with --base 2", f"gf {STERN}"),
    (
        "terms 1-x --base 2 --ask 'sum(a(k), k mod n = 0)'",
        "n > 0",
        "terms 1-x --base 2 --ask 'sum(a(k), n > 0, k mod n = 0)'",
    ),
    ("terms 1+x^(3^i) --ask count(1/a(k)=1)", "a(k) != 0", "terms 1+x^(3^i) --ask count(a(k)!=0,1/a(k)=1)"),
    (f"terms {STERN} --ask sum(a(k)+1)", "0 <= k < 2^n", f"terms {STERN} --ask sum(a(k)+1,0<=k<2^n)"),
    (
        f"terms {STERN} --ask sum(1,k^2<n)",
        "bound it on both sides",
        f"terms {STERN} --ask sum(1,k^2<n,k=-n..n)",
    ),
    (
        f"terms {STERN} --infinite --ask sum(a(k))",
        "k < 2^n",
        f"terms {STERN} --infinite --ask sum(a(k)^2,k<2^n)",
    ),
    (f"gf {STERN} --ask max(a(k))", "`sterngf terms`", f"terms {STERN} --ask max(a(k))"),
    (f"gf {STERN} --ask max(a(k))", "`sterngf guess`", f"guess {STERN} --ask max(a(k))"),
    (
        f"gf {STERN} --ask Sum[a[k],{{k,0,2^n,2}}]",
        "k mod 2 = 0",
        f"gf {STERN} --ask 'Sum[a[k],{{k,0,2^n}},k mod 2 = 0]'",
    ),
    (f"gf {STERN} --ask count(2|a(k))", "y mod d = 0", f"gf {STERN} --ask 'count(a(k) mod 2 = 0)'"),
    (f"guess {STERN} --count 4", "--count", f"guess {STERN} --count 9"),
    ("guess 1,1,2,3", "A longer list", "guess 1,1,2,3,5"),
    ("guess indices.csv", "alone on one line", "guess 0,1,2,3,4"),
    ("gf 1+x^F(i+2)+x^F(i+3) -a 3 --limit 5", "--limit", "gf 1+x^F(i+2)+x^F(i+3) -a 3 --limit 5000"),
    (
        "term 1/2+x^F(i) -n 10^5 --format bfile --max-seconds 0.005 --limit 1",
        "--format text",
        "term 1/2+x^F(i) -n 10^5 --format text",
    ),
    *(
        (f"{command} 1+t*x+x^2 --base 2", "--set t=2", f"{command} 1+t*x+x^2 --base 2 --set t=2")
        for command in (
            "growth",
            "asymptotics",
            "guess",
            "matrix --format mtx",
            "plot --kind growth -o a.png",
        )
    ),
    ("terms 1+t*x^i --ask max(a(k))", "--set", "terms 1+t*x^i --ask max(a(k)) --set t=2"),
]


@pytest.mark.parametrize(("typed", "remedy", "followed"), REMEDIES, ids=[typed for typed, _, _ in REMEDIES])
def test_following_the_remedy(cli, capsys, tmp_path, monkeypatch, typed, remedy, followed):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "b000045.txt").write_text("0 0\n1 1\n2 1\n3 2\n4 3\n5 5\n")
    (tmp_path / "indices.csv").write_text("n,a(n)\n0,\n1,\n2,\n3,\n4,\n")
    few = ["--count", "4"] * typed.startswith("terms")
    with pytest.raises(SystemExit) as ended:
        run([*shlex.split(typed), *few])
    message = capsys.readouterr().err
    assert ended.value.code in (2, 3)
    assert remedy in message and ("--seq" in remedy or "--seq" not in message)
    result = cli(*shlex.split(followed), *["--count", 4] * followed.startswith("terms"))
    assert result.out or (tmp_path / "a.png").exists()


@pytest.mark.parametrize(
    ("typed", "shifted", "row", "entries"),
    [
        (r"\prod_{k=2}^n (1-x^{F_k})", r"\prod_{k=2}^{n+1} (1-x^{F_k})", "n-1", "1 -1 -1 1"),  # at n = 3
        ("Product_{j=0..n} (1+x)", "Product_{j=0..n-1} (1+x)", "n+1", "1 4 6 4 1"),
        ("prod(k=1,2*n,1+x)", "prod(k=1,n,1+x)", "2*n", "1 6 15 20 15 6 1"),
        ("prod(k=0,2,1+x)", "prod(k=0,n-1,1+x)", "3", "1 3 3 1"),
    ],
)
def test_another_range_is_another_row(cli, typed, shifted, row, entries):
    assert cli("row", typed, "-n", 3).out.split() == entries.split()
    assert cli("row", shifted, "-n", row.replace("n", "3")).out.split() == entries.split()


@pytest.mark.parametrize(
    "name",
    [
        "log",
        "Sin",
        "EllipticTheta",
        "QPochhammer",
        "omega",
        "primepi",
        "Catalan",
        "FLOOR",
        "zeta",
        "diff",
        "O",
    ],
)
def test_a_function_that_is_lacking_is_named(cli, name):
    for arguments in ([f"1+{name}(i)*x^i"], ["1+x^i", "--ask", f"sum({name}(k)*a(k))"]):
        message = cli("terms", *arguments, code=2).err
        assert f"sterngf has no {name}" in message and "--seq" not in message
