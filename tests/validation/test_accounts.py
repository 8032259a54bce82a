"""Ids and quantities."""

import attrs
import pytest
from tests.handmade import BIN, CUBE, at, broken, plan_of

import cubeout
from cubeout import Box, Container, Load, Placement, Plan, Problem, Unpacked

PAIR = Box("pair", 2, 2, 2, quantity=2)


def test_more_boxes_than_were_ordered_are_caught():
    assert broken(plan_of([at(PAIR, x, 0, 0) for x in (0, 2, 4)], [PAIR])) == ["quantity"]


@pytest.mark.parametrize("unpacked", [[], [Unpacked("pair", 2)], [Unpacked("pair", None)]])
def test_a_box_that_is_lost_or_counted_twice_is_caught(unpacked):
    plan = plan_of([at(PAIR, 0, 0, 0)], [PAIR])
    assert broken(plan) == []
    assert broken(attrs.evolve(plan, unpacked=unpacked)) == ["quantity"]


@pytest.mark.parametrize(
    ("box", "stock", "expected"),
    [(PAIR, 1, ["quantity"]), (PAIR, 2, []), (PAIR, None, []), (CUBE, None, ["quantity"])],
)
def test_two_loads_need_two_containers_in_stock(box, stock, expected):
    problem = Problem([Container("bin", 2, 2, 2, quantity=stock)], [box])
    assert broken(Plan(problem, [Load("bin", [at(box, 0, 0, 0)])] * 2)) == expected


def test_each_unknown_id_is_caught():
    load = Load("lorry", [Placement("ghost", 0, 0, 0, 1, 1, 1)])
    plan = Plan(Problem([BIN], [CUBE]), [load], unpacked=[Unpacked("phantom", 1)])
    assert list(map(str, cubeout.validate(plan))) == [
        'unknown_id: loads[0]: the problem has no container "lorry"',
        'unknown_id: loads[0].placements[0]: the problem has no box "ghost"',
        'unknown_id: unpacked: the problem has no box "phantom"',
    ]


def test_a_fault_is_reported_in_each_load_that_has_it():
    good, bad = Load("bin", [at(PAIR, 0, 0, 0)]), Load("bin", [at(PAIR, 9, 0, 0)])
    plan = Plan(Problem([BIN], [attrs.evolve(PAIR, quantity=3)]), [bad, good, bad])
    assert [violation.load for violation in cubeout.validate(plan)] == [0, 2]


def test_only_a_plan_can_be_validated():
    with pytest.raises(cubeout.InputError, match="needs a Plan, not a Problem"):
        cubeout.validate(Problem([BIN], [CUBE]))


def test_each_of_several_loads_that_begin_and_end_alike_is_judged_on_its_own():
    problem = Problem([Container("bin", 10, 2, 2, quantity=4)], [CUBE])
    loads = [Load("bin", [at(CUBE, x, 0, 0) for x in (0, middle, 8)]) for middle in (4, 1, 1, 4)]
    found = cubeout.validate(Plan(problem, loads))
    assert [(each.rule, each.load) for each in found] == [("overlap", 1), ("overlap", 2)]
