"""Files of version 1 open for ever. Add fixtures; never change these."""

from decimal import Decimal
from pathlib import Path

import pytest

import cubeout
from cubeout import Axles, Bound, Box, Clearance, Door, Placement, Units, Unpacked

FIXTURES = Path(__file__).parent / "fixtures"


def test_a_version_1_problem_opens_with_its_meaning():
    problem = cubeout.load(FIXTURES / "problem-1.json")
    van, lorry = problem.containers
    kettle, crate, filler = problem.boxes
    assert (problem.units, problem.min_support) == (Units("cm", "kg"), Decimal("0.75"))
    assert van == cubeout.Container("van", 320, 170, 180, max_weight=1200, quantity=2, cost=90)
    assert (lorry.door, lorry.clearance) == (Door(230, 220), Clearance(1, 1, 5))
    assert lorry.axles == Axles(-80, 420, 2000, 4000)
    assert lorry.placed == (Placement("crate", 250, 80, 0, 101, 81, 61),)
    assert kettle == Box("kettle", 40, 30, 25.5, 6.5, 120, "upright", max_load=30, stop=2)
    assert (crate.quantity, crate.priority, crate.value, crate.group) == (1, 1, 250, "order 7")
    assert (crate.rotation, crate.outer) == (("height", "width"), (101, 81, 61))
    assert (filler.quantity, filler.weight) == (None, 0)


def test_a_version_1_plan_opens_and_is_valid():
    plan = cubeout.load(FIXTURES / "plan-1.json")
    assert cubeout.validate(plan) == []
    assert (plan.strategy, plan.status) == ("beam", "optimal")
    assert plan.bound == Bound(boxes=2, value=61200)
    assert plan.loads[0].placements[1] == Placement("kettle", 0, 0, 25.5, 40, 30, 25.5)
    assert plan.unpacked == (Unpacked("kettle", 3, "no room"),)
    assert plan.summary.utilisation == 0.85


def test_a_version_1_plan_with_pallets_opens_and_is_valid():
    plan = cubeout.load(FIXTURES / "plan-with-pallets-1.json")
    assert cubeout.validate(plan) == []
    assert [len(load.placements) for load in plan.pallets] == [4, 2]
    assert {one.box for one in plan.loads[0].placements} == {"eur #1", "eur #2", "pipe"}
    assert (plan.summary.boxes, plan.summary.weight) == (7, 6 * 10 + 2 * 25 + 8)


def test_a_version_1_plan_opens_although_its_problem_is_no_longer_packed():
    plan = cubeout.load(FIXTURES / "plan-parted-group-1.json")
    assert (plan.summary.boxes, cubeout.validate(plan)) == (1, [])
    with pytest.raises(cubeout.InputError, match=r"constraints\.apart: .* cannot travel apart"):
        cubeout.pack(plan.problem)
