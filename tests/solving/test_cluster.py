"""Dask clusters on loopback that cannot do the work."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from support import FIBONACCI

import sterngf
from sterngf import Array, LimitError, Resources


@pytest.fixture
def cluster(tmp_path):
    """Starts a scheduler or a worker. `package` is the text of the sterngf that it finds, if not the real one."""
    record = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(role, package=None):
            environment = dict(os.environ)
            if package is not None:
                (tmp_path / role / "sterngf").mkdir(parents=True)
                (tmp_path / role / "sterngf" / "__init__.py").write_text(package)
                (tmp_path / role / "sterngf" / "_core.py").touch()
                environment["PYTHONPATH"] = str(tmp_path / role)
            for_role = ["--port", "0"] if role == "scheduler" else ["--no-nanny", "--nthreads", "1"]
            shared = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            command = [sys.executable, "-m", "dask", role, *for_role, *shared, "--scheduler-file", record]
            child = subprocess.Popen(command, env=environment, cwd=tmp_path, stderr=subprocess.DEVNULL)
            stack.callback(child.wait)
            stack.callback(child.kill)
            return child

        def connect():
            from distributed import Client

            while not record.exists():
                time.sleep(0.05)
            client = stack.enter_context(Client(scheduler_file=record, set_as_default=False, timeout=60))
            client.wait_for_workers(1, timeout=60)
            return client

        yield start, connect


@pytest.mark.parametrize(
    ("role", "package", "message"),
    [
        ("worker", "raise ImportError", "cannot import sterngf"),
        ("scheduler", "__version__ = '0.0.1'", "scheduler has sterngf 0.0.1"),
    ],
)
@pytest.mark.skipif("src" in Path(sterngf.__file__).parts, reason="an editable install cannot be hidden")
def test_checked_on_connecting(cli, cluster, role, package, message):
    start, connect = cluster
    for each in ("scheduler", "worker"):
        start(each, package if each == role else None)
    err = cli("gf", FIBONACCI, "--scheduler", connect().scheduler.address, code=3).err
    assert message in err and f"Dask {role}" in err


@pytest.mark.parametrize(
    ("role", "message"), [("worker", "lost its last worker"), ("scheduler", "run again")]
)
@pytest.mark.slow
def test_losing_a_part(cluster, monkeypatch, role, message):
    start, connect = cluster
    children = {each: start(each) for each in ("scheduler", "worker")}
    monkeypatch.setattr("sterngf.solving.cluster._PATIENCE", 3)

    def kill(stage, _):
        if stage == "primes":
            children[role].kill()

    resources = Resources(executor=connect().get_executor(pure=False), jobs=1, progress=kill)
    with pytest.raises(LimitError, match=message):
        Array(FIBONACCI, resources=resources).gf(9)
