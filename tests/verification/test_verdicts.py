"""The last line of `verify`."""

import re

import pytest
from support import FIBONACCI, PRIZE, STERN

from sterngf import LimitError, Resources, verify


@pytest.fixture(autouse=True)
def small_budgets(monkeypatch):
    monkeypatch.setattr("sterngf.checker.opinion._TURNS", (30_000, 100_000))
    monkeypatch.setattr("sterngf.checker.opinion._FURTHER_STEPS", 0)


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        (["gf", STERN], "proved independently"),
        (["gf", STERN, "--ask", "count(a(k) mod 3 = 1)"], "proved independently"),
        (["gf", STERN, "--ask", "sum(a(k), n < 400)"], "proved independently"),
        (["matrix", STERN], "checked independently in all coefficients, at a random point modulo a prime"),
        (
            ["gf", "1+t*x^F(i)", "--ask", "sum(k*a(k)^2)"],
            "checked independently in all coefficients, at a random point and random values of the parameters, "
            "modulo a prime",
        ),
        (["asymptotics", STERN, "--digits", 3], "confirmed independently, from a proved function"),
        (["term", STERN, "-n", 10**6], "confirmed independently, from a proved function"),
        (["terms", PRIZE, "--count", 9], "confirmed independently, value by value"),
        (
            ["guess", STERN, "--ask", "max(a(k))"],
            "still a conjecture; its terms were confirmed independently, value by value",
        ),
    ],
)
def test_independent(cli, tmp_path, arguments, line):
    cli(*arguments, "-o", tmp_path / "saved.json")
    assert cli("verify", "--strict", tmp_path / "saved.json").out.endswith(f"\n{line}: verified\n")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["term", PRIZE, "-n", 1000], "does not reach the term itself"),
        (["terms", PRIZE, "--count", 300], "should go to u(299), but it stops after u("),
        (
            ["terms", STERN, "--prefactor", "1+x^(10^5)", "--ask", "sum(a(k)*a(2*k))", "--count", 1],
            "stops before u(0)",
        ),
        (["terms", STERN, "--count", 0], "no term to check"),
    ],
)
@pytest.mark.slow
def test_only_recomputed(cli, tmp_path, arguments, reason):
    path = tmp_path / "saved.json"
    cli(*arguments, "-o", path)
    out = cli("verify", path).out
    assert out.splitlines()[-1].startswith("only recomputed: ") and reason in out.splitlines()[-1]
    assert "verified" not in out and cli("verify", "--strict", path, code=3).out.splitlines()[-1].startswith(
        "only"
    )
    with pytest.raises(LimitError, match="only recomputed"):
        verify(path, strict=True)


def test_a_large_function_is_checked_at_a_random_point(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("sterngf.checker.proof_attempt._TERM_STEPS", 0)
    cli("gf", FIBONACCI, "--alpha", 4, "-o", tmp_path / "saved.json")
    assert verify(tmp_path / "saved.json", strict=True)[-2].startswith(
        "checked independently in all coefficients"
    )


def test_beyond_the_prover_it_says_what_was_compared(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("sterngf.checker.proof_attempt._SYSTEM_STEPS", 0)
    cli("gf", STERN, "-o", tmp_path / "saved.json")
    lines = cli("verify", "--strict", tmp_path / "saved.json", code=3).out.splitlines()
    last = re.fullmatch(r"agrees for n up to (\d+); the rest is only recomputed, since .*too long", lines[-1])
    assert lines[-3].startswith(f"- u(0..{last[1]}) agree") and "verified" not in "".join(lines)


def test_it_shows_the_problem_and_its_progress(cli, tmp_path):
    cli("gf", "prod_{0<i<=n} (1+x^F(i+1))", "--ask", "count(a(k) = 1)", "-o", tmp_path / "saved.json")
    stages = []
    checks = verify(
        tmp_path / "saved.json", resources=Resources(progress=lambda stage, _: stages.append(stage))
    )
    assert checks[-4:-2] == (
        "Product: sum_k a(n,k)*x^k = prod_{i=1..n} (1 + x^F(i+1))",
        "Question: u(n) = count(a(k) = 1)",
    )
    assert "the prover's terms" in stages
