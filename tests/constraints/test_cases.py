"""Shipments that need the stacking and company rules, each with a value that a known plan has."""

import json
from pathlib import Path

import pytest
from tests.constraints import brute

import cubeout

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_default_settings_reach_the_known_value(name):
    plan, known = cubeout.pack(cubeout.load(CASES / f"{name}.json")), EXPECTED[name]
    summary = plan.summary
    assert not brute.faults(plan)
    assert summary.boxes >= known["packed"]
    assert summary.containers <= known.get("containers", summary.containers)
    assert float(summary.cost) <= known.get("cost", float(summary.cost))
    assert all(e.used_length <= known.get("used_length", e.used_length) for e in summary.loads)
