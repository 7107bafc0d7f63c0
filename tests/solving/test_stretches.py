"""The certificate on an executor, and in a checkpoint."""

import os
import random
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import COMMAND, FIBONACCI, SAMPLES, STERN, draw

from sterngf import Array, LimitError, Resources
from sterngf.paper.book import family
from sterngf.solving import stretches
from sterngf.solving.certificate import certify
from sterngf.solving.checkpoint import Checkpoint


@pytest.fixture(autouse=True)
def always_shared(monkeypatch):
    monkeypatch.setattr("sterngf.solving.certificate._WORTH_SPREADING", 0)


@pytest.fixture
def runs(monkeypatch):
    """One item for each stretch that is computed."""
    seen, real = [], stretches.stretch
    monkeypatch.setattr(stretches, "stretch", lambda *arguments: seen.append(1) or real(*arguments))
    return seen


@pytest.fixture
def pool():
    with ThreadPoolExecutor(2) as executor:
        yield executor


@pytest.mark.parametrize("seed", range(12))
def test_against_brute_force(seed, pool, tmp_path):
    drawn = draw(random.Random(seed))
    for resources in (
        Resources(executor=pool),
        Resources(checkpoint=tmp_path),
        Resources(checkpoint=tmp_path),
    ):
        function = drawn.array(resources=resources).gf(drawn.alpha)
        assert function == drawn.array().gf(drawn.alpha) and list(function.terms(6)) == drawn.terms(6)


@pytest.mark.parametrize(("factor", "r"), [(FIBONACCI, 5), (STERN, 60)])
def test_right_proposals_are_run_once_and_wrong_ones_again(factor, r, pool, runs, monkeypatch):
    expected = Array(factor).gf(r)
    assert Array(factor, resources=Resources(executor=pool)).gf(r) == expected
    count = len(runs)
    monkeypatch.setattr(stretches, "lift", lambda moduli, lanes: [1] * len(lanes[0]))
    assert Array(factor, resources=Resources(executor=pool)).gf(r) == expected
    assert count > 3 and len(runs) == 3 * count - 1


@pytest.mark.parametrize(("jobs", "count"), [(2, 8), (3, 14), (50, 14)])
def test_the_count_follows_the_workers_but_a_begun_run_keeps_its_own(
    jobs, count, tmp_path, runs, monkeypatch
):
    monkeypatch.setattr("sterngf.solving.dispatch._WORK", 1)
    expected = Array(FIBONACCI).gf(5)
    for each in (jobs, 1, 50):
        assert Array(FIBONACCI, resources=Resources(jobs=each, checkpoint=tmp_path)).gf(5) == expected
        assert len(runs) == count


def test_a_wrong_denominator_is_refuted(pool, tmp_path):
    solution = Array(FIBONACCI)._study.inquiry(3).planner.solution
    system, q = solution.construction.system, solution.quotient.denominator
    for place in (1, len(q) // 2, len(q) - 1):
        wrong = [c + (k == place) for k, c in enumerate(q)]
        for _ in range(2):
            assert certify(system, wrong, Resources(executor=pool, checkpoint=tmp_path)) is None


def test_a_stored_stretch_that_is_whole_but_wrong_is_caught(tmp_path, monkeypatch):
    save = Checkpoint.save

    def forged(self, name, blocks):
        save(self, name, [*blocks[:2], bytes(len(blocks[2]))] if name == "stretch-2" else blocks)

    monkeypatch.setattr(Checkpoint, "save", forged)
    assert Array(FIBONACCI, resources=Resources(checkpoint=tmp_path)).gf(4) == Array(FIBONACCI).gf(4)
    with pytest.raises(LimitError, match="wrong certificate"):
        Array(FIBONACCI, resources=Resources(checkpoint=tmp_path)).gf(4)


def test_the_frozen_stretches_still_open(tmp_path, runs):
    shutil.copytree(SAMPLES / "checkpoint-1-stretches", tmp_path / "old")
    assert Array(STERN, resources=Resources(checkpoint=tmp_path / "old")).gf(10) == Array(STERN).gf(10)
    assert not runs


def test_a_frozen_certificate_goes_on_from_its_first_stretch(tmp_path, runs):
    """Its system is large enough to have its states reordered, and the stored vector is in that order."""
    shutil.copytree(SAMPLES / "checkpoint-1-reordered", tmp_path / "old")
    array = family("Tribonacci")
    resumed = Array(
        array.problem.factor, seq=array.problem.seq, resources=Resources(checkpoint=tmp_path / "old")
    )
    assert resumed.gf(3) == array.inquiry(3).gf() and len(runs) == 7


@pytest.mark.slow
def test_killing_a_worker_and_then_the_client(tmp_path, runs):
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 2, "threads_per_worker": 1}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        worker = min(client.run(os.getpid).values())
        arguments = ["--alpha", "9", "--scheduler", cluster.scheduler_address, "--checkpoint", tmp_path]
        child = subprocess.Popen([*COMMAND, "gf", FIBONACCI, *arguments], stdout=subprocess.DEVNULL)
        for victim, done in ((worker, 1), (child.pid, 3)):
            while child.poll() is None and len(list(tmp_path.glob("*/stretch-*.batch"))) < done:
                time.sleep(0.003)
            os.kill(victim, signal.SIGKILL)
        assert child.wait() == -signal.SIGKILL
    assert Array(FIBONACCI, resources=Resources(checkpoint=tmp_path)).gf(9).terms(9) == Array(
        FIBONACCI
    ).terms(9, 9)
    assert 0 < len(runs) <= 5
