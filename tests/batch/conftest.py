"""A folder of orders, with a strategy that can be made to pause or to end its process."""

import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest
from tests.handmade import install, order

ROOT = Path(__file__).resolve().parents[2]
#: No wait in these tests is longer, so that a fault is a failure and not a hang.
PATIENCE = 120
PLUGIN = f"""
import os, pathlib, time
import cubeout
from tests.handmade import Row

HERE = pathlib.Path(__file__).parent

class Puppet(Row):
    name = "puppet"

    def solve(self, problem, job):
        name = problem.boxes[0].id
        with (HERE / "packed.log").open("a") as log:
            log.write(name + "\\n")
        if name == "fatal":
            os._exit(9)
        if name == "gate" and not (HERE / "open").exists():
            cubeout.write_files({{HERE / "waiting": str(os.getpid())}})
            until = time.monotonic() + {PATIENCE}
            while not (HERE / "open").exists() and time.monotonic() < until:
                time.sleep(0.02)
        return super().solve(problem, job)

@cubeout.hookimpl
def cubeout_strategies():
    return [Puppet]
"""
#: Every process that these tests start notes each address that it uses, and can use no other.
LOOPBACK_ONLY = """
import pathlib, sys

def guard(event, arguments):
    if event in ("socket.connect", "socket.bind", "socket.sendto") and type(arguments[1]) is tuple:
        host = arguments[1][0]
        with pathlib.Path(__file__).with_name("hosts.log").open("a") as log:
            print(host, file=log)
        if host not in ("127.0.0.1", "::1"):
            raise PermissionError(f"{host} is not this machine")

sys.addaudithook(guard)
"""


class Depot:
    """The folder, and the processes started in it."""

    command = ("batch", "orders.jsonl", "-o", "plans.jsonl", "--strategy", "puppet")

    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def write(self, names):
        lines = [json.dumps(order(id=name)) + "\n" for name in names]
        (self.folder / "orders.jsonl").write_text("".join(lines))
        return names

    def records(self):
        return list(map(json.loads, (self.folder / "plans.jsonl").read_text("utf-8").splitlines()))

    def answered(self):
        """Return the id of each plan's box, or the error that stands in its place."""
        return [r.get("error") or r["loads"][0]["placements"][0]["box"] for r in self.records()]

    def log(self, name):
        return (self.folder / f"{name}.log").read_text().split()

    def start(self, *arguments, more_path=(), **how):
        inherited = filter(None, [os.environ.get("PYTHONPATH")])
        path = os.pathsep.join([str(self.folder), str(ROOT), *map(str, more_path), *inherited])
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **how}
        self.processes.append(
            subprocess.Popen(
                [sys.executable, "-m", *arguments],
                cwd=self.folder,
                env={**os.environ, "PYTHONPATH": path},
                **how,
            )
        )
        return self.processes[-1]

    def finish(self, process):
        """Wait until a process, and every child that shares its output, has ended."""
        out, errors = process.communicate(timeout=PATIENCE)
        return process.returncode, out, errors

    def wait_for(self, name, ready=bool):
        """Return a file's text once it is there and `ready`."""
        path, until = self.folder / name, time.monotonic() + PATIENCE
        while not (path.exists() and ready(path.read_text())):
            assert time.monotonic() < until, f"{name} never came"
            time.sleep(0.02)
        return path.read_text()


@pytest.fixture
def depot(tmp_path, monkeypatch):
    module = install(tmp_path, "puppet", PLUGIN)
    (tmp_path / "sitecustomize.py").write_text(LOOPBACK_ONLY)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.chdir(tmp_path)
    depot = Depot(tmp_path)
    yield depot
    sys.modules.pop(module, None)
    for process in depot.processes:
        with process:
            process.kill()


@pytest.fixture
def threads(monkeypatch):
    """Pack on a thread, where a test is not about processes: they are slow to start."""

    @contextmanager
    def local_workers(count):
        with ThreadPoolExecutor(count) as pool:
            yield pool, lambda: count

    monkeypatch.setattr("cubeout.batch.workers.local_workers", local_workers)
