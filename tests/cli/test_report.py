"""cubeout report"""

import attrs
import pytest
from tests.reports import plans

import cubeout

#: How each kind of file begins.
BEGINNINGS = {
    ".html": b"<!doctype html>",
    ".svg": b"<svg",
    ".png": b"\x89PNG",
    ".csv": b"load,container",
    ".xlsx": b"PK",
    ".gltf": b'{"asset"',
    ".glb": b"glTF",
}


def with_an_empty_load():
    return attrs.evolve(plans.empty_plan(), loads=[cubeout.Load("tray", [])])


@pytest.mark.parametrize(
    "make", [plans.van_plan, plans.two_stage_plan, plans.empty_plan, with_an_empty_load]
)
def test_one_call_writes_every_format_as_dump_does(cli, tmp_path, make):
    cubeout.dump(make(), tmp_path / "plan.json")
    flags = [word for suffix in BEGINNINGS for word in ("-o", tmp_path / f"out{suffix}")]
    assert cli("report", tmp_path / "plan.json", *flags).exit_code == 0
    for suffix, beginning in BEGINNINGS.items():
        written = (tmp_path / f"out{suffix}").read_bytes()
        assert written.startswith(beginning)
        cubeout.dump(make(), tmp_path / f"again{suffix}")
        assert written == (tmp_path / f"again{suffix}").read_bytes()


def test_an_invalid_plan_is_refused_and_nothing_is_written(cli, tmp_path):
    plan = plans.row_plan(["a", "b"])
    a, b = plan.loads[0].placements
    heap = cubeout.Load("tray", [a, attrs.evolve(b, x=5)])
    cubeout.dump(attrs.evolve(plan, loads=[heap]), tmp_path / "plan.json")
    result = cli("report", tmp_path / "plan.json", "-o", tmp_path / "out.html")
    assert result.exit_code == 2
    assert '"a" at (0, 0, 0) overlaps "b" at (5, 0, 0)' in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["plan.json"]


@pytest.mark.parametrize(
    ("source", "outputs", "message"),
    [
        ("problem.json", ["out.html"], "this is a problem, not a plan"),
        ("plan.json", ["out.html", "out.docx"], 'with the suffix ".docx"'),
        ("plan.json", ["plan.json"], "this is the input"),
        ("plan.json", [], "Missing option"),
    ],
)
def test_a_mistake_gets_a_message_and_no_file(cli, tmp_path, source, outputs, message):
    cubeout.dump(plans.van_plan(), tmp_path / "plan.json")
    cubeout.dump(plans.van_plan().problem, tmp_path / "problem.json")
    flags = [word for name in outputs for word in ("-o", tmp_path / name)]
    result = cli("report", tmp_path / source, *flags)
    assert result.exit_code == 2
    assert message in result.stderr
    assert len(list(tmp_path.iterdir())) == 2
