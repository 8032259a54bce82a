"""The habits of planners' real lists. real-lists/expected.json says what each file means."""

import json
from pathlib import Path

import attrs
import pytest

import cubeout
from cubeout import Box, Units

LISTS = Path(__file__).parent / "real-lists"
EXPECTED = json.loads((LISTS / "expected.json").read_text())["files"]
#: What a planner passes after a refusal. A formula is mended in the file.
SETTLED = {
    "none-allowed-a.csv": ["--word", "none=fixed"],
    "row-gross-a.csv": ["--column", "total_weight=G.W. (kg)"],
    "unsaved-formula-a.xlsx": None,
}


def figures(box, units):
    sizes = [Units().convert(side, units.length) for side in (box.length, box.width, box.height)]
    level = sizes[:2] if box.rotation == "fixed" else sorted(sizes[:2])
    weight = round(Units().convert(box.weight, units.weight), 5)
    return attrs.evolve(
        box, id="-", length=level[0], width=level[1], height=sizes[2], weight=weight
    )


@pytest.mark.parametrize("name", EXPECTED)
def test_a_list_is_read_right_or_refused_with_its_cause(cli, tmp_path, monkeypatch, name):
    monkeypatch.chdir(LISTS)
    expected, saved = EXPECTED[name], tmp_path / "problem.json"
    if unknown := set().union(*expected["boxes"]) - attrs.fields_dict(Box).keys():
        pytest.skip(f"a box has no {unknown.pop()}")
    command = ["read", LISTS / name, "--container", "40hc", "-o", saved, *expected.get("flags", ())]
    result = cli(*command)
    if name in SETTLED:
        assert "refuse" in expected
        assert result.exit_code == 2
        assert not saved.exists()
        assert any(word in result.stderr for word in expected["mentions"])
        if SETTLED[name] is None:
            return
        result = cli(*command, *SETTLED[name])
    assert result.exit_code == 0, result.stderr
    problem = cubeout.load(saved)
    assert [figures(box, problem.units) for box in problem.boxes] == [
        figures(Box(**{"id": "-", **box}), Units()) for box in expected["boxes"]
    ]
    for box, known in zip(problem.boxes, expected["boxes"], strict=True):
        assert box.id == known.get("id", box.id)
    if "note" in expected:
        assert any(word in result.stdout.partition("rules:")[2] for word in expected["mentions"])
