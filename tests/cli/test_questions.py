"""Questions and wide products through every command."""

import json
import pickle

import pytest
from support import SAMPLES, STERN, typeset

from sterngf import Array, VerificationError, verify
from sterngf.output.echo import product_text
from sterngf.output.formats import FORMATS
from sterngf.systems.questions import nearby, zeros

COUNT = "count(a(k) mod 3 = 0)"
PROBLEMS = {
    "count": [STERN, "--ask", COUNT],
    "bound": ["1+x^Pell(i+1)/2", "--ask", "sum(k*a(k)^2, k < Pell(n+1))"],
    "entry": ["1+x^F(i+2)+x^F(i+3)", "--ask", "a(F(n+3))"],
    "polynomial": [STERN, "--ask", "sum((a(k+1)-a(k))^2/2)"],
    "infinite": ["1+x^F(i+2)", "--infinite", "--ask", "sum(a(k)^2, k < F(n+2))"],
    "periodic": ["1+(-1)^i*x^(2^i)+x^(2^(i+1))"],
    "variables": ["1/x+y+x*y", "--vars", "x,y", "--base", 2, "--ask", "count(a(j,k) mod 2 = 1)"],
}
ONLY_TERMS = {
    "max": [STERN, "--ask", "max(a(k))"],
    "series": ["Product_{m>=1} (1+m*q^m)/(1-q^m)"],
    "varying": ["(1+x^(2^i))^(i+1)", "--alpha", "1,1"],
    "window": ["1+x+y+x^2*y", "--vars", "x,y", "--base", 2],
}


@pytest.mark.parametrize("name", PROBLEMS | ONLY_TERMS)
@pytest.mark.slow
def test_every_saved_result_verifies(cli, tmp_path, name):
    commands = ["terms --count 7", "term -n 6 --mod 1001"]
    commands += ["gf", "guess", "matrix", "asymptotics"] * (name in PROBLEMS) + ["row -n 3"] * (
        name not in ("infinite", "series")
    )
    for command in commands:
        first, *options = command.split()
        cli(
            first, *(PROBLEMS | ONLY_TERMS)[name], *options, "--format", "json", "-o", tmp_path / "saved.json"
        )
        assert "independently" in verify(tmp_path / "saved.json", strict=True)[-2], command


@pytest.mark.parametrize("path", sorted((SAMPLES / "results-2").glob("*.json")), ids=lambda path: path.stem)
def test_frozen_samples_of_version_2(cli, path):
    assert json.loads(path.read_text())["version"] == 2 and cli("verify", path).out.endswith("verified\n")


@pytest.mark.parametrize("fault", ["rivals", "zeros"])
def test_the_checker_catches_a_faulty_count(cli, tmp_path, monkeypatch, fault):
    if fault == "rivals":
        monkeypatch.setattr(
            nearby.NearbyEntries, "rivals", property(lambda _: False, lambda *_: None), raising=False
        )
    else:
        monkeypatch.setattr(zeros, "_classes", lambda low, high, modulus: range(0))
    cli("gf", *PROBLEMS["count"], "--format", "json", "-o", tmp_path / "saved.json")
    with pytest.raises(VerificationError, match="the claim is false"):
        verify(tmp_path / "saved.json")


def test_the_echo_and_the_formats(cli):
    assert f"Question:   u(n) = {COUNT}" in cli("gf", STERN, "--ask", "Count[a[k]%3==0]").out
    for style in FORMATS:
        assert "4" in cli("gf", *PROBLEMS["count"], "--format", style).out
    assert "not both" in cli("gf", *PROBLEMS["count"], "--alpha", 2, code=2).err
    assert "goes with --alpha" in cli("gf", STERN, "--ask", "2", code=2).err
    assert "--vars x,y would make y a variable" in cli("gf", "1+x+y", "--base", 2).out
    assert "rational" not in cli("explain", *ONLY_TERMS["max"]).out


@pytest.mark.parametrize(
    "array",
    [
        Array("1+q*t+t^2", base=3, vars="q,t"),
        Array("1+n*x^(i+1)", infinite=True),
        Array("1+i*y^i*x", vars="x,y", infinite=True, start=1),
    ],
)
def test_a_wide_echo_reads_back(array):
    assert (
        Array(product_text(array.problem)) == array == pickle.loads(pickle.dumps(array)) == eval(repr(array))
    )


def test_a_grid(cli):
    arguments = ("row", "1+x+y/x", "--vars", "x,y", "-n", 1)
    assert cli(*arguments).out == "# the first entry is at index (-1, 0)\n0 1\n1 0\n1 0\n"
    assert cli(*arguments, "--format", "mathematica").out.endswith("{{0, 1}, {1, 0}, {1, 0}}\n")
    assert "choose text" in cli(*arguments, "--format", "bfile", code=2).err


@pytest.mark.slow
def test_documents_and_pictures(cli, tmp_path):
    for name in ("bound", "variables"):
        assert typeset(cli("explain", *PROBLEMS[name], "--format", "latex").out, tmp_path) == 1
    text = cli(
        "book",
        "1+x^F(i+2)",
        "--infinite",
        "--ask",
        "a(F(n))",
        "--ask",
        "count(a(k) = 1, k < F(n))",
        "--format",
        "latex",
    ).out
    assert text.count("Theorem") == 2 and typeset(text, tmp_path) == 1
    for name in ("infinite", "variables"):
        cli("plot", *PROBLEMS[name], "-n", 4, "--count", 9, "-o", tmp_path / "picture.svg")
        assert (tmp_path / "picture.svg").read_text().count("roots of") == 1
