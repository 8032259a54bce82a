"""A long run, in a real process on a pseudo-terminal."""

import os
import signal
import subprocess
import sys

import pytest
from tests.benchmarks.br import instance

import cubeout

pty = pytest.importorskip("pty", reason="needs a pseudo-terminal")


def test_progress_is_shown_and_ctrl_c_keeps_the_best_plan(tmp_path):
    cubeout.dump(instance(7, 1), tmp_path / "order.json")
    command = ["pack", "order.json", "--time-limit", "120", "-o", "plan.json"]
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-m", "cubeout", *command],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=theirs,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "120"},
    ) as process:
        os.close(theirs)
        screen = b""
        while b"% full" not in screen:
            screen += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        while b"best plan so far" not in screen:
            screen += os.read(ours, 4096)
        summary, _ = process.communicate(timeout=60)
    os.close(ours)
    assert process.returncode == 0
    assert b"Packed" in summary
    plan = cubeout.load(tmp_path / "plan.json")
    assert not cubeout.validate(plan)
    assert plan.summary.utilisation > 0.8
