"""The program that `gf --format proof` writes, run as a referee would run it."""

import ast
import random
import re
import subprocess
import sys
from collections import Counter
from contextlib import nullcontext
from dataclasses import asdict, replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import brute
import pytest
from flint import fmpq, fmpq_mat, fmpq_poly
from proved_kinds import KINDS
from support import FIBONACCI, PRIZE, STERN, draw

from sterngf import Array, InputError, guess
from sterngf.checker import prover
from sterngf.checker.proof_attempt import ProofAttempt
from sterngf.checker.prover import PARTS
from sterngf.checker.prover.claim import Proof, Refuted
from sterngf.checker.prover.sequences import Failed, Seq, extend, is_nonnegative
from sterngf.checker.rows import Budget
from sterngf.checker.stating.guide import guided
from sterngf.checker.stating.statement import Statement
from sterngf.checker.trees import Beyond

MARK = "From here on, every such file is the same"


SUMMANDS = [
    ("1", lambda a, k, n: 1),
    ("k^2 - n*a(k)", lambda a, k, n: k * k - n * a(k)),
    ("(a(k) - a(k + 2))^2", lambda a, k, n: (a(k) - a(k + 2)) ** 2),
    ("(-1)^k*(a(k) mod 3)", lambda a, k, n: (1 - k % 2 * 2) * (a(k) % 3)),
    ("abs(2*k - 7)*a(k)", lambda a, k, n: abs(2 * k - 7) * a(k)),
]
CONDITIONS = [
    ("a(k + 1) mod 2 = 0", lambda a, k, n: a(k + 1) % 2 == 0),
    ("(k + n) mod 3 != 1", lambda a, k, n: (k + n) % 3 != 1),
    ("k != 3 or n < 4", lambda a, k, n: k != 3 or n < 4),
    ("(a(k)*k) mod 2 = 1 or k < 0", lambda a, k, n: a(k) * k % 2 == 1 or k < 0),
]


def run(text, folder):
    """Without site-packages, and with assertions off."""
    (folder / "proof.py").write_text(text)
    command = [sys.executable, "-I", "-S", "-O", "proof.py"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=100)


def with_line(text, name, value):
    text, count = re.subn(rf"(?ms)^{name} = (\[\n.*?^\]|[^\n]*)$", f"{name} = {value}", text)
    assert count == 1
    return text


def steps(function, numerator=None):
    proof = Proof(Statement(asdict(function.problem)).data, PARTS)
    return list(proof.of(numerator or function.numerator, function.denominator))


@pytest.mark.parametrize(
    "arguments",
    [
        [FIBONACCI, "--alpha", 4],
        ["1-x/3+x^2/2", "--base", 2, "--prefactor", "1/5+x^(10^6)", "--alpha", "0,1,0,2"],
        ["1+x^((-2)^i)+2*x^(3*(-2)^i)", "--ask", "sum(a(k-1)*a(k+1)^2)"],
        ["x^(3^i)*(1+x^F(i-30))"],
        ["1+x^(2^i)", "--prefactor", "10^5000+x"],
        pytest.param([FIBONACCI, "--alpha", 6], marks=pytest.mark.slow),
    ],
    ids=lambda arguments: arguments[0],
)
def test_it_stands_alone(cli, tmp_path, arguments):
    text = cli("gf", *arguments, "--format", "proof").out
    result = run(text, tmp_path)
    assert result.returncode == 0 and result.stdout.endswith("PROVED for all n.\n"), result.stderr


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_is_proved_and_a_forgery_refuted(tmp_path, kind):
    """The forgery has the true first hundred terms, and another pole."""
    factor, question, options = KINDS[kind]
    function = Array(factor, **options).gf(question)
    text = function.format("proof")
    result = run(text, tmp_path)
    assert result.returncode == 0 and result.stdout.endswith("PROVED for all n.\n"), result.stderr
    assert len(text.splitlines()) < 900
    top, bottom = (
        fmpq_poly([fmpq(c.numerator, c.denominator) for c in side])
        for side in (function.numerator, function.denominator)
    )
    pole = fmpq_poly([1, -3])
    for name, side in (("NUMERATOR", top * pole + bottom.left_shift(100)), ("DENOMINATOR", bottom * pole)):
        text = with_line(text, name, [Fraction(int(c.p), int(c.q)) for c in side.coeffs()])
    result = run(text, tmp_path)
    assert result.returncode == 1 and "false at n = 100." in result.stderr


def test_a_file_has_only_the_parts_that_it_needs():
    parts = ("Product", "Window", "Entries", "Blanks", "Residues", "Weight", "LongRow")

    def parts_for(question):
        text = Array(STERN).gf(question).format("proof")
        return [name for name in parts if f"class {name}" in text]

    assert parts_for(2) == ["Product"]
    assert parts_for("count(a(k) mod 3 = 1)") == ["Entries"]
    assert parts_for("count(a(k) = 0)") == ["Entries", "Blanks"]
    assert parts_for("sum(k*a(k)*a(k+10^6))") == ["Product", "Window", "Weight", "LongRow"]


def test_it_has_no_floats():
    files = list(Path(prover.__file__).parent.glob("*.py"))
    nodes = [node for path in files for node in ast.walk(ast.parse(path.read_text()))]
    assert len(files) > 10
    assert not [node for node in nodes if isinstance(node, ast.Div)]
    assert {type(node.value) for node in nodes if isinstance(node, ast.Constant)} <= {
        int,
        str,
        bool,
        type(None),
        type(...),
    }


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("NUMERATOR", [1, -3], "false at n = 1"),
        ("NUMERATOR", [1, -2, *[0] * 298, 1], "false at n = 300"),
        ("DENOMINATOR", [1, -5, 2, *[0] * 297, 1], "false at n = 300"),
        ("DENOMINATOR", [], "constant term"),
        ("PREFACTOR", "[(2, [0], 0)]", "false at n = 0"),
        ("RECURRENCE", [3], "RULE"),
        ("RECURRENCE", [1], "RULE"),
        ("RECURRENCE", [1, 1], "malformed"),
        ("RULE", [2], "RULE"),
        ("RULE", [], "RULE"),
        ("PREFACTOR", "[(1, [0.0], 0)]", "malformed"),
        ("PREFACTOR", "[(1.0, [0], 0)]", "malformed"),
        ("PREFACTOR", "[(1, [0, 0], 0)]", "malformed"),
        ("FACTOR", "[(1, 2)]", "malformed"),
        ("FACTOR", "None", "malformed"),
        ("FACTOR", "[([1, -1], [[0]], 0, 0)]", "malformed"),
        ("COUNT", [0, 0], "malformed"),
        ("COUNT", [1, -1e-15], "malformed"),
        ("START", 40, "too long"),
        ("NUMERATOR", "[1, -2*x]", "malformed"),
        ("START", -1, "malformed"),
        ("NUMERATOR", "[1, -4/2]", "malformed"),
        ("NUMERATOR", "'1'", "malformed"),
        ("SUMS", '[{"product": [([0], 0, -2)]}]', "malformed"),
        ("SUMS", '[{"product": [(["B"], 0, 2)]}]', "malformed"),
        ("SUMS", '[{"product": [([0], 0, 2)], "where": [("k", "<", 5)]}]', "lacks a part"),
        ("SUMS", '[{"product": [([0], 0, 1), ([1], 0, 1)]}]', "false at n = 0"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_change_breaks_it(tmp_path, name, value, message):
    result = run(with_line(Array(STERN).gf(2).format("proof"), name, value), tmp_path)
    assert result.returncode == 1 and message in result.stderr and "PROVED" not in result.stdout
    assert "Traceback" not in result.stderr


def test_a_change_of_the_product_that_first_shows_at_300():
    """Two copies of the row lie apart until it is longer than 2^300."""
    data = Statement(asdict(Array(STERN, prefactor="1+x^(2^300)").gf(1).problem) | {"alpha": [2]}).data
    with pytest.raises(Refuted, match="false at n = 300"):
        list(Proof(data, PARTS).of([2, -4], [1, -5, 2]))


@pytest.mark.parametrize("start", range(4))
def test_an_early_start_is_refused_or_right(start):
    function = Array("1+x^F(i-2)").gf("count(a(k) = 1, k < F(n))")
    proof = Proof(Statement(asdict(function.problem)).data | {"START": start}, PARTS)
    with pytest.raises(Failed, match=r"keep an order|break RULE") if start < 3 else nullcontext():
        assert "PROVED" in list(proof.of(function.numerator, function.denominator))[-1]


@pytest.mark.parametrize(
    ("sums", "numerator", "denominator"),
    [
        ([{"product": [([0], 0, 2)]}], [1], [1, -2]),
        ([{"product": [([0], 0, 1), ([1], 1, 1)]}], [0, -1, 0, 4], [1, 1]),
        ([{"entries": [([0], 0, "exact", 0)], "test": lambda y: y == 1}], [1, 0, -3], [1, -2, -2, 4]),
    ],
)
def test_two_components(sums, numerator, denominator):
    """Rudin and Shapiro's P(n+1) = P(n) + x^(2^n)*Q(n), Q(n+1) = P(n) - x^(2^n)*Q(n)."""
    factor = [([1], [[0]], 0, 0), ([1], [[1]], 1, 0), ([1], [[0]], 0, 1), ([-1], [[1]], 1, 1)]
    data = {"AXES": ["k"], "COUNT": [1, 0], "PREFACTOR": [(1, [0], 0), (1, [0], 1)], "RECURRENCE": [2]}
    data = guided(data | {"FACTOR": factor, "SEQUENCES": {}, "SUMS": sums})
    for start in (data["START"], 10):
        assert "PROVED" in list(Proof(data | {"START": start}, PARTS).of(numerator, denominator))[-1]


@pytest.mark.parametrize("seed", range(40))
def test_random_windows(seed):
    rng = random.Random(seed)
    sequences = [([1], [2]), ([1], [3]), ([1, 2], [1, 1]), ([5, 1], [2, 0]), ([1, 3], [3, -1])]
    has_zeros = seed % 3 == 0
    problem = draw(
        rng, sequences + [([1], [-2]), ([1, -1], [-1, 1])] * (not has_zeros), 2, leading_zeros=has_zeros
    )
    function = problem.array().gf(problem.alpha)
    assert brute.series(function.numerator, function.denominator, 6) == problem.terms(6)
    assert "PROVED" in steps(function)[-1]
    n = rng.randint(0, 60)
    wrong = [*function.numerator, *[0] * 61]
    wrong[n] += Fraction(1, 7)
    with pytest.raises(Refuted, match=f"n = {n}$"):
        steps(function, wrong)


@pytest.mark.parametrize(
    ("factor", "alpha", "options"),
    [
        ("x+x^(2^i+1)", [0] * 30 + [1, 1], {}),
        ("x^((i-9)^2)*(2+x^(2^i))", [0, 0, 2], {}),
        ("3+x^F(i+1)", [0, 1], {"prefactor": "1+x"}),
        ("x^(1+(-1)^i)*(1+x^F(i))", [0, 0, 0, 1], {}),
        ("(1-x^(3*2^i))/(1-x^(2^i))", 3, {}),
        ("(1+x^(2^i))^3", [1, 1], {"start": 2}),
        ("1+x^Z(i)", 2, {"seq": "Z=[[3,1,4],[0,0,0]]"}),
        ("1+x^Z(i)", 2, {"seq": "Z(i)=2*Z(i-1); Z(0)=99; Z(1)=5; Z(2)=7; Z(3)=1"}),
        ("1+x^Padovan(i)", 1, {}),
        ("1+x^kbonacci(3,i+1)", 2, {}),
        ("1+x^F(9-i)", 2, {}),
        ("1+(2*x^(2^i)-x^(2^i))^(2^70)", 2, {}),
        ("2", [0, 1], {"prefactor": "1+x"}),
        ("x^(2^i)-x^(2^i)", 2, {}),
    ],
)
def test_the_edges_of_what_it_covers(factor, alpha, options):
    function = Array(factor, **options).gf(alpha)
    assert "PROVED" in steps(function)[-1] and MARK in function.format("proof")


@pytest.mark.parametrize(
    ("factor", "alpha", "options"),
    [
        (FIBONACCI, [3], {}),
        ("x+x^(2^i+1)", [0] * 20 + [1], {}),
        ("1+x^(2^i)+x^(41*2^i)", [2], {}),
        (STERN, [0, 0, 2], {}),
    ],
)
def test_a_claim_that_fits_its_first_terms_is_not_enough(factor, alpha, options):
    """A Padé approximant is shorter than the true function, so only the bound on the order can refute it."""
    function = Array(factor, **options).gf(alpha)
    length = max(len(function.numerator), function.order)
    terms, refuted = function.terms(2 * length), 0
    for order in range(length - 1, 0, -1):
        hankel = fmpq_mat([[terms[n - j] for j in range(1, order + 1)] for n in range(order, 2 * order)])
        if hankel.det():
            solution = hankel.solve(fmpq_mat([[-term] for term in terms[order : 2 * order]]))
            bottom = [1, *(Fraction(int(c.p), int(c.q)) for c in solution.entries())]
            top = [sum(c * terms[n - j] for j, c in enumerate(bottom[: n + 1])) for n in range(order)]
            refuted += 1
            with pytest.raises(Refuted):
                steps(replace(function, numerator=top, denominator=bottom))
    assert refuted


def test_what_is_proved_not_to_be_negative_is_not():
    """Whether the rule is Pisot or not. Each second root is close to the first, so that signs change late."""
    rng, passed = random.Random(0), 0
    for rule in (
        [2, 0, -1],
        [0, 2, -1],
        [6, -11, 6],
        [1, 1, -1],
        [-1, 2],
        [3, -3, 1],
        [41, -420],
        [4, -4],
        [2, 0],
    ):
        for _ in range(200):
            first = [rng.randint(0, 30) * rng.choice([1, 1, 20]) for _ in rule]
            if is_nonnegative(Seq(tuple(first), tuple(rule))):
                passed += 1
                assert min(extend(first, rule, 700)) >= 0
    assert passed > 300
    assert not is_nonnegative(Seq((10**50, 10**50 - 1), (2, -1)))


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ([PRIZE, "--alpha", 3], "not Pisot"),
        (["1-x+x^2"], "not Pisot"),
        (["1+t*x^(2^i)"], "--set t=2"),
        ([STERN, "--ask", "max(a(k))"], "not a sum"),
        ([STERN, "--ask", "sum(a(k)*a(2*k))"], "fixed distance"),
        ([STERN, "--ask", "count(a(k) < n)"], "grows with n"),
        ([STERN, "--ask", "sum(a(k)*2^k)"], "no polynomial in k"),
        ([STERN, "--infinite", "--ask", "sum(a(k), k > 0)"], "later factors"),
        (["1+i*x^(2^i)"], "depends on i"),
        (["(1+x)^i"], "depends on i"),
        (["1+x^prime(i+1)"], "linear recurrence"),
        (["1+x^floor(i/2)"], "not Pisot"),
    ],
)
def test_anything_else_is_refused_before_the_work(cli, monkeypatch, arguments, reason):
    monkeypatch.setattr("sterngf.answers.inquiry.Inquiry.gf", None)
    assert reason in cli("gf", *arguments, "--format", "proof", code=2).err


def test_a_conjecture_keeps_its_label():
    assert "conjecture" in Array(STERN).guess([1] * 5, 15).format("proof").partition("\n")[0]
    with pytest.raises(InputError, match="no product"):
        guess([1, 2, 4, 8]).format("proof")


@pytest.mark.slow
def test_a_large_one_says_what_it_costs(cli):
    assert not cli("gf", FIBONACCI, "--format", "proof").err
    assert "roughly" in cli("gf", "1+x^F(i-200)", "--format", "proof").err
    assert re.search(r"roughly \d+ min", cli("gf", FIBONACCI, "--alpha", 9, "--format", "proof").err)


@pytest.mark.parametrize("seed", range(30))
def test_random_questions(seed):
    """The prover's system against brute force, without the engine."""
    rng = random.Random(seed)
    base = rng.choice([2, 3])
    terms = {rng.randint(-1, 3): rng.choice([1, 1, 2, -1]) for _ in range(3)}
    (text, summand), (bound, holds) = rng.choice(SUMMANDS), rng.choice(CONDITIONS)
    problem = {
        "factor": "+".join(f"({c})*x^(({e})*{base}^i)" for e, c in terms.items()),
        "prefactor": "1 + x^4",
    }
    problem |= {"start": 0, "seq": [], "ask": f"sum({text}, -9 <= k, k < 2*{base}^n, {bound})"}
    attempt, row = ProofAttempt(problem, {}, lambda *_: None), {0: 1, 4: 1}
    for n in range(8):
        places = [k for k in range(-9, 2 * base**n) if holds(lambda k, row=row: row.get(k, 0), k, n)]
        assert attempt.answer(n, Budget(1e8)) == sum(
            summand(lambda k, row=row: row.get(k, 0), k, n) for k in places
        )
        earlier, row = row, Counter()
        for (k, entry), (e, c) in product(earlier.items(), terms.items()):
            row[k + e * base**n] += entry * c


def test_exponents_that_are_not_pisot_end_a_file_early(tmp_path):
    text = Array(STERN).gf(2).format("proof")
    factor = [([1], [first], 0, 0) for first in ([0, 0], [2, 3], [3, 5])]
    for name, value in {"FACTOR": factor, "RECURRENCE": [3, -2], "RULE": [4, -5, 2]}.items():
        text = with_line(text, name, value)
    assert "not Pisot" in run(text, tmp_path).stderr


def test_a_residue_of_fractions_whose_denominators_cancel():
    """The coefficients are 1/2 and 2 in turn, so all 4^n entries are 1. Modulo 2 the 2 must not hide the 1/2."""
    problem = {
        "factor": "(5-3*(-1)^i)/4*(1+x^(2^i))",
        "prefactor": "1",
        "start": 0,
        "seq": [],
        "last": "2*n-1",
    }
    data = Statement(problem | {"ask": "count(a(k) mod 2 = 1)"}).data
    assert "PROVED" in list(Proof(data, PARTS).of([1], [1, -4]))[-1]
    data["SUMS"][0]["entries"] = [([0], 0, "mod", 2)]
    with pytest.raises(Failed, match="do not allow"):
        list(Proof(data, PARTS).of([1, 4], [1]))


@pytest.mark.parametrize("question", ["sum((-1)^(k/3)*a(k))", "sum(a(k + 1/2))", "sum((-1)^a(k) - 1)"])
def test_what_has_no_value_gets_none(question):
    problem = {"factor": "1 + x^(2^i)", "prefactor": "1/3 + x", "start": 0, "seq": [], "ask": question}
    with pytest.raises(Beyond):
        ProofAttempt(problem, {}, lambda *_: None).answer(3, Budget(1e7))
