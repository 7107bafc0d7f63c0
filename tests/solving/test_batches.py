"""Executors, and a Dask cluster on loopback."""

import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing

import pytest
from support import FIBONACCI, TASKS

from sterngf import Array, LimitError, Resources
from sterngf.solving.batches import Batch, Runner


@pytest.mark.parametrize("name", TASKS)
def test_a_process_pool(name):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert TASKS[name](Resources(executor=executor)) == TASKS[name](None)


@pytest.mark.parametrize(("jobs", "remaining", "together"), [(2, 3, 3), (2, 4, 2), (2, 1, 2), (3, 5, 3)])
def test_the_last_batches_start_together(jobs, remaining, together, monkeypatch):
    """Only where the jobs are all the cores: otherwise that would take more of them than was asked for."""
    monkeypatch.setattr("sterngf.runtime.machine.cores", lambda: 2 if jobs == 2 else 8)
    runner, drawn = Runner(Resources(jobs=jobs), [], light=False), []
    runner.expect(remaining)
    with closing(
        runner.run(drawn.append(j) or Batch("", lambda tick: [b""], ()) for j in range(9))
    ) as results:
        next(results)
    assert len(drawn) == together


def test_a_broken_executor():
    executor = ThreadPoolExecutor()
    executor.shutdown()
    with pytest.raises(LimitError, match="executor"):
        TASKS["primes"](Resources(executor=executor))


@pytest.mark.slow
def test_dask_with_a_worker_killed(cli, monkeypatch):
    """During the primes. test_stretches.py does it during the certificate."""
    monkeypatch.setattr("sterngf.solving.certificate._WORTH_SPREADING", 10**20)
    from distributed import Client, LocalCluster

    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        arguments = ("gf", FIBONACCI, "--alpha", 6, "--format", "json")
        assert cli(*arguments, "--scheduler", cluster.scheduler_address).out == cli(*arguments).out
        assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > 0
        processes, killed = client.run(os.getpid), []

        def kill_a_busy_worker(stage, _):
            busy = [address for address, tasks in client.processing().items() if tasks]
            if stage == "primes" and busy and not killed:
                killed.append(busy[0])
                os.kill(processes[busy[0]], signal.SIGKILL)

        resources = Resources(executor=client.get_executor(pure=False), jobs=4, progress=kill_a_busy_worker)
        assert Array(FIBONACCI, resources=resources).gf(9) == Array(FIBONACCI).gf(9)
        assert killed
