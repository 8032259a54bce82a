"""cubeout batch --dask, against a real scheduler and workers on this machine.

Left to itself, Dask finds its own address by opening a socket towards a public one, so every part
is given 127.0.0.1.
"""

import importlib.util
import json
import subprocess
import sys

import pytest
from tests.handmade import install

LOCAL = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
BEFORE, AFTER = ([f"{word}{n}" for n in range(100)] for word in ("before", "after"))


needs_dask = pytest.mark.skipif(
    not importlib.util.find_spec("distributed"), reason="needs cubeout[dask]"
)
RULE = """
import attrs, cubeout

@attrs.frozen
class Rule(cubeout.Constraint):
    name = "rule"

@cubeout.hookimpl
def cubeout_constraints():
    return [Rule]
"""


def cluster(depot, size):
    """Start a scheduler and workers; return it, its address, and them by their process ids."""
    where = "--port=0", "--scheduler-file=scheduler.json"
    scheduler = depot.start("dask", "scheduler", *LOCAL, *where, **QUIET)
    told = json.loads(depot.wait_for("scheduler.json", lambda text: text.endswith("}")))
    alone = "--nthreads=1", "--no-nanny", "--local-directory=."
    worker = "dask", "worker", told["address"], *LOCAL, *alone
    workers = [depot.start(*worker, **QUIET) for _ in range(size)]
    return scheduler, told["address"], {process.pid: process for process in workers}


@needs_dask
def test_a_missing_plugin_or_a_lost_scheduler_ends_the_run_ready_to_resume(depot):
    scheduler, address, _ = cluster(depot, 1)
    names = depot.write(["a", "b", "gate", "c"])
    (depot.folder / "own").mkdir()
    install(depot.folder / "own", "rule", RULE)
    command = "cubeout", *depot.command, "--dask", address

    code, _, errors = depot.finish(depot.start(*command, more_path=[depot.folder / "own"]))
    assert code == 2
    assert "constraint rule is from cubeout-rule 1.0 here, but missing on a worker" in errors
    assert not (depot.folder / "packed.log").exists()

    run = depot.start(*command)
    depot.wait_for("waiting")
    scheduler.kill()
    code, _, errors = depot.finish(run)
    lost = f"--dask: the scheduler at {address} is lost.\nThe same command resumes.\n"
    assert (code, errors) == (2, lost)
    (depot.folder / "open").touch()
    assert depot.finish(depot.start("cubeout", *depot.command, "--workers=1"))[0] == 0
    assert depot.answered() == names
    assert set(depot.log("hosts")) <= {"127.0.0.1", "::1"}


@needs_dask
def test_no_order_is_lost_or_repeated_when_a_worker_is_killed(depot):
    _, address, workers = cluster(depot, 2)
    names = depot.write([*BEFORE, "gate", *AFTER])

    run = depot.start("cubeout", *depot.command, "--dask", address)
    victim = workers[int(depot.wait_for("waiting"))]
    victim.kill()
    victim.wait()
    (depot.folder / "open").touch()

    assert depot.finish(run)[:2] == (0, "Wrote 201 plans and 0 errors to plans.jsonl.\n")
    assert depot.answered() == names
    assert depot.log("packed").count("gate") == 2, "the other worker packs it again"

    (depot.folder / "orders.csv").write_text("Order,SKU,Size\nA,tin,1x1x1\nB,mug,0x1x1\n")
    table = "batch", "orders.csv", "--container=5x5x5", "-o", "plans.jsonl", "--dask", address
    assert depot.finish(depot.start("cubeout", *table))[0] == 0
    plan, error = depot.records()
    assert (plan["problem"]["meta"], error["order"], error["line"]) == ({"order": "A"}, "B", 3)
    assert set(depot.log("hosts")) <= {"127.0.0.1", "::1"}


def test_without_the_extra_the_message_says_how_to_get_it(cli, depot, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    depot.write(["a"])
    result = cli(*depot.command, "--dask", "tcp://127.0.0.1:1")
    assert result.exit_code == 2
    assert result.stderr == '--dask needs an extra: pip install "cubeout[dask]"\n'
    assert not list(depot.folder.glob("plans*"))
