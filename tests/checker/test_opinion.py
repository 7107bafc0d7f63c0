"""The checker: it must catch faults of the engine, which the engine itself would repeat, and accept what is right."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from support import FIBONACCI, PRIZE, STERN

from sterngf import Array, VerificationError, stanley, verify
from sterngf.checker.opinion import Disagreement, Opinion, stanley_cases
from sterngf.checker.poles import leading_terms
from sterngf.model.built_in import BUILT_INS, Recurrent
from sterngf.model.sequence import CFinite
from sterngf.systems import head, states
from sterngf.terms import rational


def lose_overlaps(patch):
    patch.setattr(states, "choose_start", lambda lattice, *_: (0, [(0,) * lattice.rank]))


def shift_the_head(patch):
    heads = head.heads

    def faulty(product, window):
        return heads(product, replace(window, alpha=window.alpha[1:]))

    patch.setattr(head, "heads", faulty)


def break_lucas(patch):
    shifted = Recurrent(lambda: CFinite((1, 1), (1, 3)))
    patch.setitem(BUILT_INS, "lucas", BUILT_INS["lucas"]._replace(sequence=shifted))


def cut_n(patch):
    coefficient = rational.coefficient
    patch.setattr(rational, "coefficient", lambda quotient, n, *rest: coefficient(quotient, n % 2**64, *rest))


@pytest.mark.parametrize(
    ("fault", "arguments", "message"),
    [
        (lose_overlaps, ["asymptotics", STERN], r"u\(2\)"),
        (lose_overlaps, ["matrix", STERN], r"u\(2\)"),
        (lose_overlaps, ["gf", "1+t*x^((i-24)*3^i)"], "concrete offsets"),
        (lose_overlaps, ["gf", "1+t*x^((i-240)*3^i)"], "concrete offsets"),
        (lose_overlaps, ["term", STERN, "-n", "10^100", "--mod", "10^9"], r"u\(2\)"),
        (shift_the_head, ["gf", STERN, "--alpha", "0,0,1,1"], "expansion"),
        (break_lucas, ["gf", "1+x^lucas(i)+x^lucas(i+1)"], "expansion"),
        (break_lucas, ["row", "1+x^lucas(i)", "-n", 4], "another row"),
        (break_lucas, ["terms", "1+x^lucas(i)+x^i", "--mod", 1000], "expansion"),
        (break_lucas, ["term", "1+x^lucas(i)+x^i", "-n", 9], "offsets"),
        (cut_n, ["term", STERN, "-n", "10^100", "--mod", "10^9"], "another term"),
    ],
)
def test_a_fault_of_the_engine(cli, tmp_path, monkeypatch, fault, arguments, message):
    path = tmp_path / "saved.json"
    cli(*arguments, "--format", "json", "-o", path)
    assert not [line for line in verify(path) if line.startswith("not checked") and "closed form" not in line]
    fault(monkeypatch)
    cli(*arguments, "--format", "json", "-o", path)
    with pytest.raises(VerificationError, match=f"the checker gets .*{message}|{message}"):
        verify(path)


@pytest.mark.slow
def test_it_says_what_it_did_not_reach(cli, tmp_path, monkeypatch):
    cli("term", PRIZE, "-n", 3000, "--format", "json", "-o", tmp_path / "far.json")
    assert "not checked by the checker: the terms after u(" in "".join(verify(tmp_path / "far.json"))
    monkeypatch.setattr("sterngf.checker.opinion._OFFSET_STEPS", 10_000)
    saved = json.loads(Array(FIBONACCI, prefactor="1+x^(10^30)").gf(2).format("json"))
    assert any("cross up to level 14" in line for line in Opinion(saved["problem"]).gf(saved))


def test_wrong_figures_and_formulas(cli):
    saved = json.loads(cli("asymptotics", STERN, "--format", "json").out)
    sides, [term] = (["1", "-2"], ["1", "-5", "2"]), saved["terms"]
    assert "belong to poles" in next(leading_terms(saved, *sides))
    for wrong in (
        {"rate": "4.5615528128"},
        {"minimal_polynomial": ["3", "-5", "1"]},
        {"terms": [term | {"constant": "0.62"}]},
        {"terms": []},
    ):
        with pytest.raises(Disagreement):
            list(leading_terms(saved | wrong, *sides))
    saved = json.loads(stanley(3, t=Fraction(-1, 2)).format("json"))
    assert len(list(stanley_cases(saved))) >= 3
    with pytest.raises(Disagreement):
        list(stanley_cases(saved | {"expression": saved["expression"].replace("x^(2*k)", "x^(2*k+1)")}))


@pytest.mark.parametrize("count", range(1, 7))
def test_terms_that_end_near_the_last_crossing(cli, tmp_path, count):
    cli("terms", "1+x^(2^i)", "--count", count, "--format", "json", "-o", tmp_path / "few.json")
    assert f"u(0..{count - 1}) agree with direct expansion" in verify(tmp_path / "few.json")
