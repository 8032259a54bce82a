"""The search steers by each rule. pack() has validated every plan that it returns."""

from typing import ClassVar

import attrs
import pytest
from hypothesis import given, settings
from tests.benchmarks.br import instance
from tests.benchmarks.rules import RULES, with_rules
from tests.strategies.problems import quickly, ruled_problems

import cubeout
from cubeout import Axles, Box, Clearance, Container, Door, Placement, Problem


def cube(name, quantity=1, weight=1, **fields):
    return Box(name, 10, 10, 10, weight, quantity, **fields)


def pack(size, *boxes, constraints=None, quantity=1, registry=None, **fields):
    container = Container("c", *size, quantity=quantity, **fields)
    problem = Problem([container], boxes, constraints=constraints or {})
    return cubeout.pack(problem, "beam", registry=registry)


def names(plan):
    return [[one.box for one in load.placements] for load in plan.loads]


@settings(max_examples=120)
@given(ruled_problems())
def test_any_mix_of_rules_gets_a_valid_plan(problem):
    assert not cubeout.validate(quickly(problem, None, time_limit=0.02))


@pytest.mark.parametrize("br_class", [1, 7, 15])
def test_a_full_container_keeps_three_rules_at_once(br_class):
    plan = quickly(with_rules(instance(br_class, 101, 0.75), RULES, 1), time_limit=0.2)
    assert plan.loads
    assert not cubeout.validate(plan)


def test_a_stack_stops_at_exactly_its_max_load():
    assert pack((10, 10, 90), cube("a", 9, 0.1, max_load=0.3)).summary.boxes == 4


def test_a_tall_weightless_fragile_box_stands_in_a_light_load():
    lamp = Box("lamp", 3, 3, 90, rotation="upright", max_load=0)
    assert not pack((100, 100, 100), lamp, cube("a", 2)).unpacked


def test_the_strong_go_beneath_the_weak():
    boxes = (
        cube("eggs", max_load=0),
        cube("tins", 1, 20, max_load=6),
        cube("rice", 1, 5, max_load=1),
    )
    assert names(pack((10, 10, 30), *boxes)) == [["tins", "rice", "eggs"]]


def test_a_load_is_shared_between_the_boxes_that_carry_it():
    slab = Box("slab", 20, 10, 10, 10, rotation="fixed", max_load=0)
    assert not pack((20, 10, 20), cube("a", 2, max_load=5), slab).unpacked
    assert pack((20, 10, 20), cube("a", 2, max_load=4.99), slab).unpacked


def test_the_last_stop_is_at_the_closed_end():
    plan = pack((30, 10, 10), *(cube(f"s{stop}", stop=stop) for stop in (2, 1, 3)))
    assert [(one.box, one.x) for one in plan.loads[0].placements] == [
        ("s3", 0),
        ("s2", 10),
        ("s1", 20),
    ]


def test_priority_counts_before_any_value():
    urgent = Box("urgent", 3, 3, 3, priority=1, value=1)
    assert names(pack((10, 10, 10), cube("gold", value=1e6), urgent)) == [["urgent"]]


def test_priority_counts_where_stops_fix_the_order():
    boxes = cube("far", 3, stop=2), Box("near", 9, 9, 9, quantity=2, stop=1, priority=5)
    assert names(pack((30, 10, 10), *boxes)) == [["far", "near", "near"]]


def test_value_counts_before_volume():
    boxes = cube("bulk", value=5), Box("gem", 5, 5, 5, quantity=2, value=3)
    assert names(pack((10, 10, 10), *boxes)) == [["gem", "gem"]]


def test_a_box_worth_nothing_still_goes_where_there_is_room():
    assert not pack((20, 10, 10), cube("a", value=5), cube("b", value=0)).unpacked


def test_a_single_box_slides_to_the_very_centre():
    plan = pack((25, 15, 10), cube("a"), constraints={"max_cog_offset": 0})
    assert plan.summary.loads[0].centre_of_gravity == (12.5, 7.5, 5)


def test_the_heavy_box_goes_between_the_light_ones():
    boxes = cube("heavy", 1, 100), cube("light", 2)
    plan = pack((30, 10, 10), *boxes, constraints={"max_cog_offset": 1})
    assert names(plan) == [["light", "heavy", "light"]]


def test_cargo_moves_to_spare_an_axle():
    plan = pack((100, 10, 10), cube("coil", 1, 1000), axles=Axles(0, 100, 300, 700))
    assert plan.loads[0].placements[0].x == 65


def test_a_box_that_the_door_bars_is_left_out_with_that_reason():
    plan = pack((30, 30, 30), cube("a"), Box("flat", 20, 20, 2), door=Door(25, 9))
    assert names(plan) == [["flat"]]
    assert "door" in plan.unpacked[0].reason


def test_clearance_and_padding_take_room():
    assert pack((40, 10, 10), cube("a", 9), clearance=Clearance(ends=0.5)).summary.boxes == 3
    assert pack((40, 11, 11), cube("a", 9, padding=0.5)).summary.boxes == 3


def test_a_group_goes_whole_or_stays_behind():
    boxes = cube("a", 2, group="big"), cube("b", 2, group="big"), cube("c", 2, group="small")
    assert names(pack((30, 10, 10), *boxes)) == [["c", "c"]]


def test_groups_are_not_split_to_save_a_container():
    boxes = [cube(name, 2, group=name) for name in "abc"]
    assert sorted(names(pack((30, 10, 10), *boxes, quantity=None))) == [[n, n] for n in "abc"]


def test_rivals_get_containers_of_their_own():
    boxes = cube("food", 2), cube("bleach"), cube("paper")
    plan = pack((40, 10, 10), *boxes, quantity=None, constraints={"apart": [["food", "bleach"]]})
    assert (len(plan.loads), plan.unpacked) == (2, ())


def test_boxes_are_packed_around_and_on_those_in_place():
    there = Placement("old", 10, 0, 0, 10, 10, 10)
    plan = pack((30, 10, 20), cube("old"), cube("new", 9), placed=[there])
    assert plan.loads[0].placements[0] == there
    assert plan.summary.boxes == 6


def test_boxes_in_place_that_overlap_are_bad_input():
    there = Placement("old", 10, 0, 0, 10, 10, 10)
    with pytest.raises(cubeout.InputError, match=r"containers\[0\].placed: .* overlaps"):
        pack((30, 10, 20), cube("old", 2), placed=[there, there])


@attrs.frozen
class WheelArch(cubeout.Constraint):
    name: ClassVar[str] = "wheel_arch"
    length: int

    def check(self, load, problem):
        return [f"{one.box} is on the arch" for one in load.placements if one.x < self.length]


@attrs.frozen
class EvenCount(cubeout.Constraint):
    name: ClassVar[str] = "even_count"
    incremental: ClassVar[bool] = False

    def check(self, load, problem):
        if len(load.placements) % 2:
            yield "the count is odd"


class Rules:
    @cubeout.hookimpl
    def cubeout_constraints(self):
        return [WheelArch, EvenCount]


@pytest.mark.parametrize(
    ("constraints", "count"), [({"wheel_arch": 15}, 9), ({"even_count": True}, 14)]
)
def test_a_plugins_rule_steers_the_search(constraints, count):
    registry = cubeout.Registry([Rules()], installed=False)
    plan = pack((50, 30, 10), cube("a", 15), constraints=constraints, registry=registry)
    assert plan.summary.boxes == count
