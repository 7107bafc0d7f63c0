"""`verify`, on the frozen samples of version 1 and on corruptions of them."""

import json
import random
import re

import pytest
from support import FIBONACCI, SAMPLES, STERN, partly_slow

from sterngf import Array, InputError, SterngfError, VerificationError, verify
from sterngf.checker.findings import Disagreement
from sterngf.checker.opinion import Opinion
from sterngf.model.quotient import Quotient
from sterngf.output.documents import checksum

FROZEN = sorted((SAMPLES / "results-1").glob("*.json"))
FALSE = sorted(SAMPLES.glob("wrong-*/*.json"))


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
def test_frozen_samples_verify(cli, path):
    assert cli("verify", path).out.endswith("verified\n")


@pytest.mark.parametrize(
    "path", partly_slow(FROZEN, lambda path: "stanley" in path.stem), ids=lambda path: path.stem
)
@pytest.mark.slow
def test_one_changed_digit_is_rejected(path, tmp_path):
    text, rng = path.read_text(), random.Random(0)
    for at in rng.sample([match.start() for match in re.finditer(r"\d", text)], 6):
        (tmp_path / "changed.json").write_text(text[:at] + str((int(text[at]) + 1) % 10) + text[at + 1 :])
        with pytest.raises(SterngfError):
            verify(tmp_path / "changed.json")


@pytest.mark.parametrize(
    "field", ["numerator", "denominator", "terms", "expression", "valid_from", "problem"]
)
def test_the_mathematics_rejects_it_without_the_checksum(cli, tmp_path, field):
    saved = json.loads(Array(FIBONACCI).gf(3).format("json"))
    saved[field] = json.loads(json.dumps(saved[field]).replace("3", "4", 1))
    saved["checksum"] = checksum(saved)
    (tmp_path / "forged.json").write_text(json.dumps(saved))
    assert "differs" in cli("verify", tmp_path / "forged.json", code=1).err


def test_a_conjecture_cannot_be_promoted(tmp_path):
    saved = json.loads(Array(STERN).guess([1] * 5, 15).format("json")) | {"status": "proved"}
    (tmp_path / "forged.json").write_text(json.dumps(saved | {"checksum": checksum(saved)}))
    with pytest.raises(VerificationError, match="status"):
        verify(tmp_path / "forged.json")


@pytest.mark.parametrize(("power", "message"), [(5, "false at n = 7"), (500, "false at n = 502")])
def test_a_faulty_engine_is_caught_by_the_prover(tmp_path, monkeypatch, power, message):
    def faulty(system, _):
        return Quotient([1, -2, *[0] * power, 1], [1, -5, 2], system.ring)

    monkeypatch.setattr("sterngf.solving.solution.solve", faulty)
    (tmp_path / "wrong.json").write_text(Array(STERN).gf(2).format("json"))
    with pytest.raises(VerificationError, match=message):
        verify(tmp_path / "wrong.json")


def resaved(folder, saved):
    (folder / "saved.json").write_text(json.dumps(saved | {"checksum": checksum(saved)}))
    return folder / "saved.json"


@pytest.mark.parametrize("name", ["expression", "factor"])
def test_a_duplicate_key_is_rejected(cli, tmp_path, name):
    text = Array(STERN).gf(2).format("json").replace(f'"{name}"', f'"{name}": "1/(1 - x)", "{name}"')
    (tmp_path / "twice.json").write_text(text)
    assert "occurs twice" in cli("verify", tmp_path / "twice.json", code=1).err


def test_claims_are_judged_and_not_spellings(tmp_path):
    saved = json.loads(Array("1+t*x^(2^i)").gf(2).format("json"))
    saved |= {"expression": "-2/(2*x*(t^2 + 1) - 2)", "denominator": ["1", "-t^2 - 1"]}
    assert verify(resaved(tmp_path, saved))
    for wrong in (
        {"expression": "0) + (1/(1-x-t^2*x)"},
        {"valid_from": True},
        {"note": "also for all cubes"},
    ):
        with pytest.raises(VerificationError):
            verify(resaved(tmp_path, saved | wrong))
    saved = json.loads((SAMPLES / "results-1" / "asymptotics.json").read_text())
    assert verify(resaved(tmp_path, saved | {"rate": "4.5615528128088302750"}))
    for rate in ("4.5615528128088302751", "4.5615528128088302748", "4.56", "4.5615528128088302749 + 1*I"):
        with pytest.raises(VerificationError, match="rate"):
            verify(resaved(tmp_path, saved | {"rate": rate}))


def test_a_problem_that_is_spelled_in_another_way(tmp_path):
    saved = json.loads(Array(STERN).gf(2).format("json"))
    saved["problem"]["factor"] = "1 + q^2^i + q^(2*2^i)"
    assert "the engine's reading" in verify(resaved(tmp_path, saved))[-2]


def test_a_system_that_started_earlier_than_todays():
    assert "same certified generating function" in verify(SAMPLES / "release-ed5f7ae" / "early-start.json")[0]


def test_another_system_for_the_same_sequence(tmp_path):
    saved = json.loads(Array("1/2+t*x^(2^i)").system(2).format("json"))
    entries = [[0, 0, "t^2 + 1/4"], [1, 0, "7"], [1, 1, "3"]]
    other = saved | {"size": 2, "states": 9, "entries": entries, "start": ["1/3", "5"], "output": ["3", "0"]}
    assert "same certified generating function" in verify(resaved(tmp_path, other))[0]
    for wrong in ({"output": ["3", "1"]}, {"entries": [*entries, [0, 0, "1"]]}, {"entries": [[0, 2, "1"]]}):
        with pytest.raises(VerificationError):
            verify(resaved(tmp_path, other | wrong))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    text = "# for the referee\n\n" + json.dumps(
        json.loads(Array(STERN).gf(2).format("json")), indent=4, sort_keys=True
    )
    (tmp_path / "saved.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert "proved independently: verified" in verify(tmp_path / "saved.json")


@pytest.mark.parametrize(
    "text", ["", "{", "[]", '{"format": "sterngf", "version": 99}', "[" * 10**5], ids=lambda text: text[:9]
)
def test_other_files(tmp_path, text):
    (tmp_path / "other.json").write_text(text)
    with pytest.raises(InputError):
        verify(tmp_path / "other.json")


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
@pytest.mark.slow
def test_malformed_fields(path, tmp_path):
    saved = json.loads(path.read_text())
    for name in saved:
        (tmp_path / "odd.json").write_text(json.dumps(saved | {name: {"odd": [None]}}))
        if name != "checksum":
            with pytest.raises(SterngfError):
                verify(tmp_path / "odd.json")


@pytest.mark.parametrize(
    "path", partly_slow(FALSE, lambda path: "beyond" in path.stem), ids=lambda path: path.stem
)
def test_the_false_results_of_an_earlier_release_are_rejected(cli, path):
    assert "rejected" in cli("verify", path, code=1).err


@pytest.mark.parametrize(
    "arguments",
    [
        ["gf", STERN, "--ask", "count(not (a(k) mod 3 = 1 or a(k) = 2) and (k < 2^n or k mod 2 = 0))"],
        ["gf", STERN, "--ask", "Sum_{j=0..2^n} T(n,j)^2/4^n"],
        ["gf", STERN, "--ask", "a(2^n)*a(2^n+1) - a(2^(n+1)-3)"],
        ["gf", STERN, "--infinite", "--ask", "sum(a(k), k = 2^n or not k > 3)"],
        ["gf", "1-x^F(i+2)", "--ask", "count(a(k) = 0 or 1/a(k) = 1)"],
        ["terms", STERN, "--infinite", "--ask", "max(a(n), a(n+1)) mod 3"],
        ["terms", "1+x^((i-2000)^2+1)", "--infinite", "--count", 6],
        ["terms", "1+x^(2^i*(i-2000)^2+1)", "--infinite", "--count", 6],
        ["terms", "1+x^(i*(i-300)^2+1)", "--infinite", "--count", 6],
        ["terms", "(1+t*x+x^2)^n", "--set", "t=-3", "--ask", "sum(t*a(k)^2)", "--count", 9],
    ],
)
def test_the_checker_reads_every_question(cli, tmp_path, arguments):
    cli(*arguments, "-o", tmp_path / "saved.json")
    assert " independently" in cli("verify", "--strict", tmp_path / "saved.json").out
    saved = json.loads((tmp_path / "saved.json").read_text())
    with pytest.raises(Disagreement):
        list(Opinion(saved["problem"]).terms([*saved["terms"][:4], "12345"]))
