"""cubeout batch --dask, against a real scheduler and workers on this machine.

Left to itself, Dask finds its own address by opening a socket towards a public one, so every part
is given 127.0.0.1.
"""

import importlib.util
import json
import subprocess
import sys

import pytest

LOCAL = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
BEFORE, AFTER = ([f"{word}{n}" for n in range(100)] for word in ("before", "after"))


@pytest.mark.skipif(not importlib.util.find_spec("distributed"), reason="needs cubeout[dask]")
def test_no_order_is_lost_or_repeated_when_a_worker_is_killed(depot):
    depot.start("dask", "scheduler", *LOCAL, "--port=0", "--scheduler-file=scheduler.json", **QUIET)
    address = json.loads(depot.wait_for("scheduler.json", lambda text: text.endswith("}")))[
        "address"
    ]
    worker = "dask", "worker", address, *LOCAL, "--nthreads=1", "--no-nanny", "--local-directory=."
    workers = {process.pid: process for process in (depot.start(*worker, **QUIET) for _ in "ab")}
    names = depot.write([*BEFORE, "gate", *AFTER])

    run = depot.start("cubeout", *depot.command, "--dask", address)
    victim = workers[int(depot.wait_for("waiting"))]
    victim.kill()
    victim.wait()
    (depot.folder / "open").touch()

    assert depot.finish(run)[:2] == (0, "Wrote 201 plans and 0 errors to plans.jsonl.\n")
    assert depot.answered() == names
    assert depot.log("packed").count("gate") == 2, "the other worker packs it again"
    assert set(depot.log("hosts")) <= {"127.0.0.1", "::1"}


def test_without_the_extra_the_message_says_how_to_get_it(cli, depot, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    depot.write(["a"])
    result = cli(*depot.command, "--dask", "tcp://127.0.0.1:1")
    assert result.exit_code == 2
    assert result.stderr == '--dask needs an extra: pip install "cubeout[dask]"\n'
    assert not list(depot.folder.glob("plans*"))
