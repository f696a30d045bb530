"""A real Dask scheduler and workers, on the loopback interface."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from helpers import SWEEP_DATA, swept_rows

from fsmt import cluster as cluster_module
from fsmt.cluster import DaskCluster
from fsmt.errors import FsmtError
from fsmt.parallel import ordered_map

distributed = pytest.importorskip("distributed")

PATIENCE = 300
# Once the trap's file appears, one worker is killed inside its task, before it hands in the result.
TRAP = """
import os, signal
from fsmt.parallel import Chunk

def dask_setup(worker):
    run = Chunk.of_worker

    def run_or_die(function, items):
        chunk = run(function, items)
        try:
            os.rename({trap!r}, {trap!r} + ".sprung")
        except FileNotFoundError:
            return chunk
        os.kill(os.getpid(), signal.SIGKILL)

    Chunk.of_worker = run_or_die
"""


class Loopback:
    def __init__(self, folder):
        self.folder = folder
        self.trap = folder / "trap"
        self.processes = []
        (folder / "trap_module.py").write_text(TRAP.format(trap=str(self.trap)))

    def dask(self, *arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        command += ["--dashboard-address", "127.0.0.1:0"]
        # Another folder and hash seed than the client's.
        environment = os.environ | {"PYTHONHASHSEED": str(len(self.processes) + 1)}
        self.processes.append(subprocess.Popen(command, cwd=self.folder, env=environment))

    def start(self):
        self.dask("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        worker = ["worker", "--scheduler-file", "scheduler.json", "--local-directory", "."]
        for _ in range(2):
            self.dask(*worker, "--no-nanny", "--nthreads", "1", "--preload", "trap_module.py")
        self.address = self.wait_for_address()
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=PATIENCE)

    def wait_for_address(self):
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline and self.processes[0].poll() is None:
            with suppress(FileNotFoundError, ValueError):
                return json.loads((self.folder / "scheduler.json").read_text())["address"]
            time.sleep(0.1)
        pytest.fail("the scheduler did not start")

    def stop(self):
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    loopback = Loopback(tmp_path_factory.mktemp("cluster"))
    try:
        loopback.start()
        yield loopback
    finally:
        loopback.stop()


def contents(folder):
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}


def test_results_come_in_order_from_the_workers_until_an_error(cluster):
    def work(number):
        if number == 50:
            raise FsmtError("no fifty", "numbers", 51)
        return number, os.getpid()

    results = []
    with pytest.raises(FsmtError, match="numbers, line 51: no fifty"):
        results.extend(ordered_map(work, range(99), DaskCluster.at(cluster.address, 1), 4))
    assert [number for number, _ in results] == list(range(50))
    assert {pid for _, pid in results} <= {process.pid for process in cluster.processes[1:]}


def test_parse_and_translate(run, cluster, small_model, corpus, tmp_path, monkeypatch):
    monkeypatch.chdir(small_model.parent)
    lists = ["--nbest", 3, "--nbest-file", tmp_path / "list"]
    translate = ["translate", "--model", small_model.name, *lists, corpus / "train.de"]
    for command in (translate, ["parse", "--lang", "en", corpus / "train.en"]):
        local = run(*command)[:2], contents(tmp_path)
        assert local[0][0] == 0
        assert (run(*command, "--scheduler", cluster.address)[:2], contents(tmp_path)) == local


def test_a_sweep(run, cluster, corpus, tmp_path):
    settings = '[training]\npreset = "paper"\ntuning_iterations = 1\n[[table]]\nsearch.m = [1, 5]'
    (tmp_path / "sweep.toml").write_text(SWEEP_DATA + settings)
    command = ["sweep", tmp_path / "sweep.toml", "--data", corpus, "--out"]
    local, remote = tmp_path / "local", tmp_path / "remote"
    assert run(*command, local)[0] == run(*command, remote, "--scheduler", cluster.address)[0] == 0
    assert swept_rows(remote) == swept_rows(local)
    assert contents(remote / "runs") == contents(local / "runs")


def test_training_survives_a_killed_worker(
    run, cluster, training_arguments, small_model, tmp_path, monkeypatch
):
    """The worker dies in rule extraction, after the text was parsed and before it is tuned."""
    pool = DaskCluster.pool

    def set_trap(self, function):
        if "rule_table" in getattr(function, "__qualname__", ""):
            cluster.trap.touch()
        return pool(self, function)

    monkeypatch.setattr(DaskCluster, "pool", set_trap)
    assert run(*training_arguments, "--out", tmp_path, "--scheduler", cluster.address)[0] == 0
    assert contents(tmp_path) == contents(small_model)
    assert {process.poll() for process in cluster.processes[1:]} == {None, -signal.SIGKILL}


def test_a_scheduler_that_does_not_answer(run, monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECTION_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        status, _, log = run("parse", "--lang", "en", "--scheduler", address)
    assert status == 2 and f"no Dask scheduler answers at {address}" in log


@pytest.mark.parametrize("address", ["", "8786", "tcp://", "tcp://127.0.0.1:port"])
def test_a_malformed_address(address):
    with pytest.raises(FsmtError, match="write tcp://HOST:PORT"):
        DaskCluster.at(address, 1)


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with socket.socket() as unused, pytest.raises(FsmtError, match="extra `cluster`"):
        unused.bind(("127.0.0.1", 0))
        DaskCluster.at(f"tcp://127.0.0.1:{unused.getsockname()[1]}", 1)
