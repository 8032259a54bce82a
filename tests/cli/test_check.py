"""cubeout check"""

from tests.handmade import CUBE, at, plan_of

import cubeout


def check(cli, tmp_path, document):
    cubeout.dump(document, tmp_path / "plan.json")
    return cli("check", tmp_path / "plan.json")


def test_a_valid_plan_exits_0(cli, tmp_path):
    result = check(cli, tmp_path, plan_of([at(CUBE, 0, 0, 0)]))
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.endswith("valid. 1 box in 1 container, 0.80% full.\n")


def test_an_invalid_plan_exits_1_with_each_violation(cli, tmp_path):
    result = check(cli, tmp_path, plan_of([at(CUBE, 8, 0, 0), at(CUBE, 9, 0, 0)]))
    bounds, overlap, count = result.stdout.splitlines()
    assert result.exit_code == 1
    assert bounds.startswith("bounds: loads[0].placements[1]: ")
    assert overlap.startswith("overlap: loads[0].placements[0, 1]: ")
    assert count.endswith("2 violations.")


def test_a_problem_is_not_a_plan(cli, tmp_path):
    result = check(cli, tmp_path, plan_of([]).problem)
    assert result.exit_code == 2
    assert "this is a problem, not a plan" in result.stderr
