"""Shipments of the trade, each with figures that a known plan has.

In `expected.json`, `packed` is a least and every other figure a most.
"""

import json
from decimal import Decimal
from pathlib import Path

import pytest
from tests.arrangement.shipments import lots, weights
from tests.constraints import brute
from tests.shapes import sampled

import cubeout

CASES = Path(__file__).with_name("cases")
EXPECTED = json.loads((CASES / "expected.json").read_text(), parse_float=Decimal)
FIGURES = {
    "containers": lambda plan: len(plan.loads),
    "cost": lambda plan: plan.summary.cost,
    "container_volume": lambda plan: plan.summary.container_volume,
    "used_length": lambda plan: max(load.used_length for load in plan.summary.loads),
    "used_height": lambda plan: max(load.used_height for load in plan.summary.loads),
    "heaviest": lambda plan: max(weights(plan.problem, plan.loads)),
    "lots": lambda plan: lots(plan.loads),
}


@pytest.mark.parametrize("name", EXPECTED)
def test_default_settings_reach_the_known_figures(name):
    plan, known = cubeout.pack(cubeout.load(CASES / f"{name}.json")), EXPECTED[name]
    assert plan.summary.boxes >= known["packed"]
    for figure in known.keys() - {"packed", "proven", "how_known"}:
        assert FIGURES[figure](plan) <= known[figure], figure
    if name.startswith("rule-"):
        assert not brute.faults(plan)
    if name.startswith("shape-"):
        assert not sampled.faults(plan)
