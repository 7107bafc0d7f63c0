import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import COMMAND, FIBONACCI, PRIZE, SAMPLES, STERN, TASKS

from sterngf import Array, Resources
from sterngf.solving.solve import solve


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, *arguments):
        self.submitted += 1
        return super().submit(*arguments)


def counted(task, **options):
    with Counting(1) as executor:
        return task(Resources(executor=executor, jobs=1, **options)), executor.submitted


@pytest.mark.parametrize("name", TASKS)
def test_damaged_and_foreign_batches_are_recomputed(name, tmp_path):
    expected, total = counted(TASKS[name], checkpoint=tmp_path)
    assert counted(TASKS[name], checkpoint=tmp_path) == (expected, 0)
    first, second, *_ = sorted(tmp_path.glob("*/*.batch"))
    good = first.read_bytes()
    foreign = next((SAMPLES / "checkpoint-1").glob("*/*.batch")).read_bytes()
    flipped = good[:-3] + bytes([good[-3] ^ 1]) + good[-2:]
    for damaged in (good[:-1], good[:20], b"", b"[1]\n", b"\xff\xfe", flipped, second.read_bytes(), foreign):
        first.write_bytes(damaged)
        assert counted(TASKS[name], checkpoint=tmp_path) == (expected, 1)
        assert first.read_bytes() == good
    assert total > 1


@pytest.mark.slow
def test_resuming_after_kill_9(tmp_path):
    child = subprocess.Popen(
        [*COMMAND, "gf", FIBONACCI, "--alpha", "9", "--jobs", "1", "--checkpoint", tmp_path]
    )
    while child.poll() is None and not list(tmp_path.glob("*/*.batch")):
        time.sleep(0.01)
    child.kill()
    assert child.wait() == -signal.SIGKILL
    kept = len(list(tmp_path.glob("*/*.batch")))
    function, computed = counted(
        lambda resources: Array(FIBONACCI, resources=resources).gf(9), checkpoint=tmp_path
    )
    assert function.terms(9) == Array(FIBONACCI).terms(9, 9, method="expansion")
    assert kept > 0 and computed > 0 and kept + computed == len(list(tmp_path.glob("*/*.batch")))


@pytest.mark.parametrize("name", ["primes", "points"])
def test_a_checkpoint_under_another_key_is_recognised(name, tmp_path, monkeypatch):
    """As after a release that numbers the states differently, and starts one level later."""
    expected, total = counted(TASKS[name], checkpoint=tmp_path)

    def changed(system, resources):
        return solve(system.shifted(1).delayed([system.term(0)]), resources)

    monkeypatch.setattr("sterngf.solving.solution.solve", changed)
    assert total > 1 and counted(TASKS[name], checkpoint=tmp_path) == (expected, 1)
    assert counted(lambda resources: Array(FIBONACCI, resources=resources).gf(6), checkpoint=tmp_path)[1] > 0


FROZEN = {
    "primes": lambda resources: Array(STERN, resources=resources).gf(10),
    "points": lambda resources: Array("1 + t*x^F(i+2)", resources=resources).gf(2),
    "drift": lambda resources: Array(PRIZE, resources=resources).term(2, 500),
}


@pytest.mark.parametrize("name", FROZEN)
def test_the_frozen_checkpoint_still_opens(name, tmp_path):
    shutil.copytree(SAMPLES / "checkpoint-1", tmp_path / "old")
    fresh, needed = counted(FROZEN[name])
    assert needed > 0 and counted(FROZEN[name], checkpoint=tmp_path / "old") == (fresh, 0)
