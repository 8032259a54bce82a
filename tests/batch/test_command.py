"""cubeout batch, on local workers."""

import json
import signal
import subprocess
import sys
from contextlib import contextmanager, nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest
from tests.handmade import order

import cubeout
from cubeout.batch import workers

ORDERS = [f"order{n}" for n in range(40)]


def outputs():
    return sorted(path.name for path in Path().glob("plans*"))


def test_a_bad_line_becomes_an_error_record_and_the_rest_go_on(cli, depot, threads):
    good = json.dumps(order(id="a\u2028b")).encode()
    bad = json.dumps(order(length=0)).encode()
    lines = [good, b"", good[:-1], bad, good.replace(b"van", b"v\xe4n"), b"[" * 99, good]
    Path("orders.jsonl").write_bytes(b"\n".join(lines))
    result = cli(*depot.command)
    first, *errors, last = depot.records()
    assert (result.exit_code, result.stdout) == (0, "Wrote 2 plans and 4 errors to plans.jsonl.\n")
    assert first == last
    assert cubeout.validate(cubeout.from_dict(last)) == []
    assert [error["line"] for error in errors] == [3, 4, 5, 6]
    message = "boxes[0].length: 0 must be above 0"
    assert errors[1] == {"format": "cubeout.error/1", "line": 4, "error": message}
    assert "not UTF-8" in errors[2]["error"]
    assert f"orders.jsonl, line 4: {message}" in result.stderr
    assert outputs() == ["plans.jsonl"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_file_saved_on_windows_reads_the_same(cli, depot, threads, encoding):
    line = json.dumps(order(id="Kühler"), ensure_ascii=False) + "\r\n"
    Path("orders.jsonl").write_bytes((line * 2).encode(encoding))
    cli(*depot.command)
    assert depot.answered() == ["Kühler"] * 2


def test_a_line_past_the_limit_is_one_error(cli, depot, threads, monkeypatch):
    monkeypatch.setattr("cubeout.model.limits.MAX_FILE_BYTES", 2**20)
    depot.write(["a", "x" * 2**21, "b"])
    cli(*depot.command)
    assert depot.answered() == ["a", "it is longer than the limit of 1 MiB", "b"]


@pytest.mark.parametrize(
    ("names", "options", "words"),
    [
        (None, [], "orders.jsonl: cannot be read"),
        ([], [], "orders.jsonl: the file is empty"),
        (["a"], ["--strategy", "magic"], '"magic" is not installed'),
        (["a"], ["--workers", "0"], "workers: 0 must be 1 or more"),
        (["a"], ["--workers", "2", "--dask", "127.0.0.1:1"], "cannot go with --dask"),
        (["a"], ["-o", "orders.jsonl"], "this is the input"),
        (["a"], ["-o", "missing/plans.jsonl"], "there is no folder"),
    ],
)
def test_a_run_that_cannot_start_has_one_message_and_no_output(cli, depot, names, options, words):
    if names is not None:
        depot.write(names)
    result = cli(*depot.command, *options)
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, outputs()) == (2, [])
    assert words in line


def test_a_file_with_no_good_line_exits_2(cli, depot, threads):
    Path("orders.jsonl").write_text(json.dumps(order(), indent=1))
    result = cli(*depot.command)
    assert result.exit_code == 2
    assert "Each must hold one whole problem" in result.stderr


def test_an_order_that_ends_its_worker_is_the_only_error(cli, depot):
    depot.write([*ORDERS, "fatal", *ORDERS])
    assert cli(*depot.command, "--workers", 1).exit_code == 0
    answers = depot.answered()
    assert answers.pop(len(ORDERS)).startswith("its worker failed")
    assert answers == ORDERS * 2


def test_a_batch_may_be_a_step_in_a_pipe(depot):
    arguments = "cubeout", "batch", "-", "-o", "-", "--strategy", "puppet", "--workers", "1"
    run = depot.start(*arguments, stdin=subprocess.PIPE)
    out, errors = run.communicate(json.dumps(order()), timeout=120)
    assert cubeout.from_dict(json.loads(out)).summary.boxes == 2
    assert errors == "Wrote 1 plan and 0 errors to -.\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_a_stopped_run_resumes_where_it_stopped(cli, depot, threads, how):
    names = depot.write(["first", "second", "gate", *ORDERS])
    Path("plans.jsonl").write_text("yesterday's plans")
    run = depot.start(
        "cubeout",
        *depot.command,
        "--workers=1",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    depot.wait_for("waiting")
    done = json.loads(depot.wait_for("plans.jsonl.resume"))["records"]
    assert "another run is writing it" in cli(*depot.command).stderr
    run.send_signal(getattr(signal, how))
    status, _, errors = depot.finish(run)
    if how == "SIGINT":
        assert (status, errors) == (130, "Interrupted. The same command resumes.\n")
    assert Path("plans.jsonl").read_text() == "yesterday's plans"

    with Path("plans.jsonl.part").open("a") as part:
        part.write('{"format": "cubeout.pl')
    Path("open").touch()
    assert "Resuming after" in cli(*depot.command).stderr
    assert depot.answered() == names
    assert [depot.log("packed").count(name) for name in names[:done]] == [1] * done
    assert outputs() == ["plans.jsonl"]


@pytest.fixture
def unfinished(cli, depot, threads, monkeypatch):
    """A run that Ctrl-C stopped at its third record."""

    @contextmanager
    def watching(source):
        def watch(line, record, tally):
            if tally.records == 3:
                raise KeyboardInterrupt

        yield watch

    depot.write(ORDERS[:5])
    with monkeypatch.context() as patch:
        patch.setattr("cubeout.cli.batching.watching", watching)
        assert cli(*depot.command).exit_code == 130


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        (lambda depot: depot.write(ORDERS[1:]), [], "other input or options"),
        (lambda depot: None, ["--seed", "1"], "other input or options"),
        (lambda depot: Path("plans.jsonl.part").write_text("{"), [], "is damaged"),
        (lambda depot: Path("plans.jsonl.resume").write_text("{"), [], "is damaged"),
    ],
)
def test_a_run_is_not_resumed_into_a_mixture(cli, depot, unfinished, change, options, words):
    change(depot)
    result = cli(*depot.command, *options)
    assert (result.exit_code, outputs()) == (2, ["plans.jsonl.part", "plans.jsonl.resume"])
    assert words in result.stderr
    names = depot.write(ORDERS[7:9])
    assert cli(*depot.command, "--restart").exit_code == 0
    assert depot.answered() == names


def test_orders_may_be_added_before_a_run_resumes(cli, depot, unfinished):
    depot.write(ORDERS[:8])
    assert "Resuming after" in cli(*depot.command).stderr
    assert depot.answered() == ORDERS[:8]


def test_windows_gets_no_more_processes_than_it_allows(monkeypatch):
    asked = []
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(workers, "_Processes", lambda count: nullcontext(asked.append(count)))
    with workers.local_workers(64) as (_, width):
        assert (asked, width()) == ([61], 61)
