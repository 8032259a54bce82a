"""A run that the first release left unfinished, after a plan and an error record, still resumes."""

import json
import shutil
from pathlib import Path

import cubeout


def test_it_resumes_and_keeps_its_records(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name("version-1"), tmp_path / "run"))
    before = Path("plans.jsonl.part").read_bytes()
    result = cli("batch", "orders.jsonl", "-o", "plans.jsonl", "-o", "parcels.csv", "--seed", 3)
    assert "Wrote 2 plans and 1 error" in result.output
    assert Path("plans.jsonl").read_bytes().startswith(before)
    old, error, new = map(json.loads, Path("plans.jsonl").read_text().splitlines())
    assert (error["format"], error["line"]) == ("cubeout.error/1", 2)
    plans = cubeout.from_dict(old), cubeout.from_dict(new)
    assert [(plan.summary.boxes, cubeout.validate(plan)) for plan in plans] == [(8, []), (1, [])]
