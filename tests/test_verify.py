"""`verify`, on the frozen samples of version 1 and on corruptions of them."""

import json
import random
import re

import pytest
from support import FIBONACCI, SAMPLES, STERN

from sterngf import Array, InputError, SterngfError, VerificationError, verify
from sterngf.model.quotient import Quotient
from sterngf.output.documents import checksum

FROZEN = sorted((SAMPLES / "results-1").glob("*.json"))


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
def test_frozen_samples_verify(cli, path):
    assert cli("verify", path).out.endswith("verified\n")


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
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


@pytest.mark.parametrize(("power", "method"), [(5, "expansion"), (50, "offsets")])
def test_a_faulty_engine_is_caught_by_the_other_methods(tmp_path, monkeypatch, power, method):
    def faulty(system, _):
        return Quotient([1, -2, *[0] * power, 1], [1, -5, 2], system.ring)

    monkeypatch.setattr("sterngf.terms.rational.solve", faulty)
    (tmp_path / "wrong.json").write_text(Array(STERN).gf(2).format("json"))
    with pytest.raises(VerificationError, match=method):
        verify(tmp_path / "wrong.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    text = "# for the referee\n\n" + json.dumps(
        json.loads(Array(STERN).gf(2).format("json")), indent=4, sort_keys=True
    )
    (tmp_path / "saved.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert "u(104) agrees with concrete offsets" in verify(tmp_path / "saved.json")


@pytest.mark.parametrize(
    "text", ["", "{", "[]", '{"format": "sterngf", "version": 2}', "[" * 10**5], ids=lambda text: text[:9]
)
def test_other_files(tmp_path, text):
    (tmp_path / "other.json").write_text(text)
    with pytest.raises(InputError):
        verify(tmp_path / "other.json")


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.stem)
def test_malformed_fields(path, tmp_path):
    saved = json.loads(path.read_text())
    for name in saved:
        (tmp_path / "odd.json").write_text(json.dumps(saved | {name: {"odd": [None]}}))
        if name != "checksum":
            with pytest.raises(SterngfError):
                verify(tmp_path / "odd.json")
