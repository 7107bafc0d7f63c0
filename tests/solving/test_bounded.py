"""The certificate from residues and a bound."""

import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from math import prod

import brute
import pytest
from support import SAMPLES, STERN

from sterngf import Array, LimitError, Resources
from sterngf.model.ring import Ring
from sterngf.model.system import LinearSystem
from sterngf.solving import bounded, certificate
from sterngf.solving.certificate import certify
from sterngf.solving.checkpoint import Checkpoint
from sterngf.solving.primes import primes
from sterngf.solving.solve import solve


@pytest.fixture
def verdicts(monkeypatch):
    """Sends every certificate this way. An item says whether the bound held, or the residues refuted q."""
    seen, real = [], bounded.run_bounded

    def watched(*arguments):
        found = real(*arguments)
        seen.append(found is not None)
        return found

    monkeypatch.setattr(bounded, "run_bounded", watched)
    monkeypatch.setattr(bounded, "is_quicker", lambda system, precision: True)
    monkeypatch.setattr(certificate, "_LONG_BITS", 0)
    monkeypatch.setattr(certificate, "_WORTH_BOUNDING", 0)
    return seen


@pytest.mark.parametrize("bits", [1, 26, 55, 56, 57, 58, 59, 60, 64, 300, 2000])
def test_random_systems(bits, verdicts):
    rng, size = random.Random(bits), 7
    matrix = [[rng.randint(-(2**bits), 2**bits) for _ in range(size + 1)] for _ in range(size + 1)]
    entries = [(i, j, matrix[i][j]) for i in range(size) for j in range(size)]
    vector, output = [row[size] for row in matrix[:size]], matrix[size][:size]
    quotient = solve(LinearSystem.of(entries, vector, output, Ring()), Resources())
    for term in brute.series(quotient.numerator, quotient.denominator, 2 * size + 2):
        assert term == sum(w * v for w, v in zip(output, vector, strict=True))
        vector = [sum(m * v for m, v in zip(row, vector, strict=False)) for row in matrix[:size]]
    assert verdicts == [True]


def test_a_wrong_denominator_is_refuted(verdicts):
    solution = Array(STERN)._study.inquiry(30).planner.solution
    system, q = solution.construction.system, solution.quotient.denominator
    for k in (1, len(q) // 2, len(q) - 1):
        for error in (1, -(2**29), prod(islice(primes(), 48))):
            assert certify(system, [*q[:k], q[k] + error, *q[k + 1 :]], Resources()) is None
    assert len(verdicts) == 10


def test_residues_that_vanish_prove_nothing_without_the_bound(verdicts, monkeypatch):
    """The true q is (1 - ax)(1 - bx)(1 - cx). This one agrees with it modulo all sixteen primes."""
    a, b, c, modulus = 2**200 + 1, 3**130, 5**90, prod(islice(primes(), 16))
    system = LinearSystem.of([(0, 0, a), (1, 1, b), (2, 2, c)], [1, 1, 1], [1, 1, 1], Ring())
    q = [1, -a - b - c, a * b + a * c + b * c, -a * b * c]
    monkeypatch.setattr(bounded.Precision, "passes", 1)
    assert certify(system, [*q[:3], q[3] % modulus], Resources()) is None
    small = [1, q[1], q[2], (q[3] + modulus // 2) % modulus - modulus // 2]
    monkeypatch.setattr(bounded.Precision, "of", lambda system, q: bounded.Precision(213, 5, 0))
    assert certify(system, small, Resources()) is None
    assert certify(system, q, Resources()) == [3, 2 * q[1], q[2]]
    assert verdicts == [False] * 3


def test_on_an_executor_and_from_a_checkpoint(verdicts, tmp_path, monkeypatch):
    with ThreadPoolExecutor(2) as pool:
        function = Array(STERN, resources=Resources(executor=pool, checkpoint=tmp_path)).gf(100)
    assert len(list(tmp_path.glob("*/fractions-*.batch"))) == 3
    monkeypatch.delattr(bounded._core, "fraction_sums")
    assert Array(STERN, resources=Resources(checkpoint=tmp_path)).gf(100) == function
    assert list(function.terms(7)) == brute.terms(lambda i: [(0, 1), (2**i, 1), (2 ** (i + 1), 1)], [100], 7)
    assert verdicts == [True, True]


def test_a_stored_piece_that_is_whole_but_wrong_is_caught(verdicts, tmp_path, monkeypatch):
    save = Checkpoint.save

    def forged(self, name, blocks):
        save(self, name, [*blocks[:2], bytes(len(blocks[2]))] if name.startswith("fractions") else blocks)

    monkeypatch.setattr(Checkpoint, "save", forged)
    Array(STERN, resources=Resources(checkpoint=tmp_path)).gf(10)
    with pytest.raises(LimitError, match="wrong certificate"):
        Array(STERN, resources=Resources(checkpoint=tmp_path)).gf(10)


@pytest.mark.parametrize("sample", ["checkpoint-1-fractions", "checkpoint-1-stretches"])
def test_frozen_pieces_of_either_kind_are_used(sample, tmp_path, request, monkeypatch):
    expected = Array(STERN).gf(10)
    request.getfixturevalue("verdicts")
    monkeypatch.setattr(certificate, "_WORTH_SPREADING", 0)
    monkeypatch.delattr(bounded._core, "fraction_sums")
    monkeypatch.delattr(bounded._core, "run_exact")
    shutil.copytree(SAMPLES / sample, tmp_path / "old")
    assert Array(STERN, resources=Resources(checkpoint=tmp_path / "old")).gf(10) == expected


def test_it_is_chosen_for_long_entries_only(monkeypatch):
    chosen, real = [], bounded.run_bounded
    monkeypatch.setattr(
        bounded, "run_bounded", lambda pieces, *rest: chosen.append(pieces.system.size) or real(pieces, *rest)
    )
    Array(STERN).gf(240), Array(STERN).gf(100), Array("1 + 2^20*x^F(i+2) + x^F(i+3)").gf(5)
    assert chosen == [121]
