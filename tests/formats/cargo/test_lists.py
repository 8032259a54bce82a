"""One cargo as planners type it. lists/expected.json says what each file means."""

import json
from pathlib import Path

import pytest

import cubeout
from cubeout import Box, Container, Units

LISTS = Path(__file__).parent / "lists"
EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
EXPECTED = json.loads((LISTS / "expected.json").read_text())
CAUSES = {
    "no-unit.csv": "the sizes have no unit",
    "thousands-or-decimal.csv": '"1.200" could be 1.2 or 1200',
    "missing-height.csv": 'row 3, column "height_mm": the cell is empty, so the row has no height',
    "half-a-carton.csv": 'row 2, column "quantity": 40.5 must be a whole number',
}


@pytest.mark.parametrize("name", [name for name, x in EXPECTED["files"].items() if "cargo" in x])
def test_a_list_gives_its_cargo(name):
    problem = cubeout.load(LISTS / name, containers=["40hc"], units=Units())
    cargo = EXPECTED["cargoes"][EXPECTED["files"][name]["cargo"]]
    assert list(problem.boxes) == [Box(**box) for box in cargo]
    assert problem.containers == (cubeout.equipment("40hc"),)


@pytest.mark.parametrize("name", [name for name, x in EXPECTED["files"].items() if "refuse" in x])
def test_an_ambiguous_or_faulty_list_is_refused_with_its_cause(cli, name):
    result = cli("pack", LISTS / name, "--container", "40hc")
    assert result.exit_code == 2
    assert CAUSES[name] in result.stderr


def test_a_list_needs_containers():
    with pytest.raises(cubeout.InputError, match="--container 40hc"):
        cubeout.load(LISTS / "clean.csv")


def test_a_named_container_is_given_the_lists_units():
    assert cubeout.load(LISTS / "french.xls", containers="40hc").containers[0].width == 235


def test_a_container_object_is_in_millimetres_unless_units_are_given():
    van = Container("van", 320, 170, 180)
    assert cubeout.load(LISTS / "french.xls", containers=[van]).boxes[0].length == 600
    assert (
        cubeout.load(LISTS / "french.xls", containers=van, units=Units("cm")).boxes[0].length == 60
    )


def test_sizes_need_no_unit_if_the_container_has_none_either():
    problem = cubeout.load(LISTS / "no-unit.csv", containers=["320x170x180"])
    assert (problem.boxes[0].length, problem.containers[0].length) == (60, 320)


def test_the_two_example_lists_are_one_cargo():
    csv, xlsx = (cubeout.load(EXAMPLES / f"cargo.{x}", containers="40hc") for x in ("csv", "xlsx"))
    assert csv == xlsx
