"""Problems of the kinds that users of other packers report as answered wrongly."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import cubeout

CASES = Path(__file__).with_name("cases")
EXPECTED = json.loads((CASES / "expected.json").read_text(), parse_float=Decimal)


@pytest.mark.parametrize("name", EXPECTED)
def test_default_settings_reach_the_proven_best(name):
    summary = cubeout.pack(cubeout.load(CASES / f"{name}.json")).summary
    best = EXPECTED[name]
    assert (summary.boxes, summary.containers) == (best["packed"], best["containers"])
    assert summary.container_volume == best["container_volume"]
    assert summary.cost == (best["cost"] or 0)
