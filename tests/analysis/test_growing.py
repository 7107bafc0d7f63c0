"""Growth rates, and the limit on states that gives way for them."""

import json
import random
from fractions import Fraction

import pytest
from support import FIBONACCI, POSITIVE, PRIZE, STERN, case_array, draw

from sterngf import Array, InputError, LimitError, Resources, VerificationError, verify
from sterngf.analysis.perron import enclosures
from sterngf.model.ring import Ring
from sterngf.model.system import LinearSystem
from sterngf.output.documents import checksum
from sterngf.resources import DefaultLimit


@pytest.mark.parametrize("seed", range(30))
def test_against_the_generating_function(seed):
    rng = random.Random(seed)
    drawn, digits = draw(rng, POSITIVE), rng.choice([3, 12, 30])
    if seed % 3:
        drawn.text, drawn.before = drawn.text.replace("(-", "("), drawn.before.replace("(-", "(")
    ours = drawn.array().growth(drawn.alpha, digits)
    precise = Fraction(drawn.array().gf(drawn.alpha).asymptotics(digits + 5).rate)
    assert abs(Fraction(ours.rate) - precise) <= precise / 10 ** (digits - 1)


@pytest.mark.parametrize(
    ("factor", "alpha", "rate"),
    [
        (STERN, 2, "4.56155281281"),  # (5 + sqrt(17))/2
        (STERN, 3, "7.00000000000"),  # Stanley, arXiv:1901.04647
        (STERN, "count(a(k) mod 2 = 1)", "2.00000000000"),
        ("1/2 + x^(2^i)/2", 2, "0.500000000000"),
        ("0", 2, "0"),
        (FIBONACCI, 9, None),
        (STERN, 70, None),
    ],
)
def test_without_solving(factor, alpha, rate):
    array = Array(factor)
    result = array.growth(alpha)
    assert not array._study.inquiry(alpha).planner.solution.is_solved
    if rate is None:
        before, after = (array.term(alpha, n, method="rational") for n in (300, 301))
        rate = result.rate if abs(after / before / float(result) - 1) < 1e-11 else None
    assert str(result) == rate


def test_periodic_components_and_a_slower_one():
    """Cycles with the products 8 in 3 steps and 9 in 2 steps, one after the other, and a path between."""
    entries = [(0, 1, 1), (1, 2, 8), (2, 0, 1), (2, 3, 10**6), (3, 4, 1), (4, 5, 9), (5, 4, 1)]
    bounds = list(enclosures(LinearSystem.of(entries, [1] * 6, [1] * 6, Ring()), 100, Resources()))
    assert all(low <= 3 <= high for low, high in bounds) and (bounds[-1][1] - bounds[-1][0]) * 2**90 < 1


def test_bad_floats_cannot_give_wrong_digits(monkeypatch):
    monkeypatch.setattr("sterngf.analysis.perron._MOST_STEPS", 1)
    assert Array(FIBONACCI).growth(3).rate == Array(FIBONACCI).gf(3).asymptotics(12).rate


def test_parameters_are_refused():
    with pytest.raises(InputError, match="give t a value"):
        Array("1 + t*x^(2^i)").growth()


@pytest.mark.parametrize("r", [2, 7])
def test_the_command_and_verify(cli, tmp_path, r):
    cli("growth", FIBONACCI, "--alpha", r, "--digits", 15, "--format", "json", "-o", tmp_path / "saved")
    assert any("agree" in line for line in verify(tmp_path / "saved"))
    saved = json.loads((tmp_path / "saved").read_text())
    saved["rate"] = saved["rate"][:-2] + str(9 - int(saved["rate"][-2])) + saved["rate"][-1]
    (tmp_path / "saved").write_text(json.dumps(saved | {"checksum": checksum(saved)}))
    with pytest.raises(VerificationError, match="rate"):
        verify(tmp_path / "saved")


def test_only_a_limit_that_was_given_stops_pisot_exponents():
    def array(limit, factor=FIBONACCI):
        return Array(factor, resources=Resources(limit=limit))

    assert isinstance(Resources().limit, DefaultLimit)
    unlimited = array(DefaultLimit(50))
    assert (
        unlimited.growth(4) == Array(FIBONACCI).growth(4) and array(DefaultLimit(50)).system(4).states == 95
    )
    assert array(DefaultLimit(50)).terms(4, 40, method="rational") == Array(FIBONACCI).terms(4, 40)
    for task in (
        array(50).growth,
        lambda power: array(DefaultLimit(50), PRIZE).growth([1, 1]),
        unlimited.gf,
        array(DefaultLimit(50)).gf,
    ):
        with pytest.raises(LimitError, match="limit"):
            task(4)


def test_a_hopeless_closure_shows_early():
    stages = []
    resources = Resources(memory=2**30, progress=lambda stage, _: stages.append(stage))
    with pytest.raises(LimitError, match="memory"):
        case_array("pentanacci-2", resources=resources).growth(5)
    assert max(int(stage.split()[1].replace(",", "")) for stage in stages if "states" in stage) < 3 * 10**6


@pytest.mark.parametrize(("name", "r"), [("pentanacci-2", 2), ("tribonacci-4", 4)])
def test_the_system_does_not_depend_on_the_cores(name, r, monkeypatch):
    monkeypatch.setattr("sterngf.runtime.machine.cores", lambda: 5)
    one, five = (
        case_array(name, resources=Resources(jobs=jobs))
        ._study.inquiry(r)
        .planner.solution.construction_within_memory()
        for jobs in (1, 5)
    )
    assert list(one.system.entries()) == list(five.system.entries()) and one.system.start == five.system.start
