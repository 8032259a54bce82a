"""The rules that depend on where boxes lie. pack() validates every plan, so these check choice."""

import random
from decimal import Decimal

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.strategies.exact.orders import CARTONS, cartons_of, contents, packed, parcel

from cubeout import Axles, Box, Clearance, Container, Door, Problem, pack, validate

TOWER, TRAY = (
    Container("tower", 10, 10, 30, cost=1),
    Container("tray", 30, 10, 10, cost=Decimal("1.5")),
)


@pytest.mark.parametrize(("max_load", "carton"), [("0.2", "tower"), ("0.199999999999", "tray")])
def test_a_stack_is_used_up_to_exactly_its_max_load(max_load, carton):
    boxes = [Box("cube", 10, 10, 10, Decimal("0.1"), 3, max_load=Decimal(max_load))]
    assert cartons_of(packed([TOWER, TRAY], boxes)) == [carton]


@pytest.mark.parametrize(("weight", "count"), [("3", 4), ("3.000000000001", 3)])
def test_a_load_shared_in_thirds_is_judged_exactly(weight, count):
    legs = Box("leg", 1, 1, 2, 5, 3, "fixed", max_load=1)
    top = Box("top", 3, 1, 1, Decimal(weight), 1, "fixed", max_load=0)
    assert packed((3, 1, 3), [legs, top]).summary.boxes == count


def test_the_fragile_box_goes_on_top_though_it_is_the_largest():
    boxes = [Box("eggs", 10, 10, 20, 1, max_load=0), Box("tins", 10, 10, 10, 5)]
    (load,) = packed((10, 10, 30), boxes).loads
    assert [one.box for one in load.placements] == ["tins", "eggs"]


@pytest.mark.parametrize(("room", "axis"), [((30, 10, 10), "x"), ((10, 10, 30), "z")])
def test_the_first_stop_is_at_the_door_or_on_top(room, axis):
    boxes = [Box(f"stop-{stop}", 10, 10, 10, stop=stop) for stop in (2, 1, 3)]
    (load,) = packed(room, boxes).loads
    in_line = sorted(load.placements, key=lambda one: getattr(one, axis))
    assert [one.box for one in in_line] == ["stop-3", "stop-2", "stop-1"]


def test_a_load_slides_off_the_grid_to_be_balanced():
    (load,) = packed((5, 4, 2), [Box("cube", 2, 2, 2, 1)], max_cog_offset=0).loads
    assert (load.placements[0].x, load.placements[0].y) == (Decimal("1.5"), 1)


def test_the_heavy_box_goes_in_the_middle_of_a_full_row():
    boxes = [Box("heavy", 10, 10, 10, 9), Box("light", 10, 10, 10, 1, 2)]
    (load,) = packed([TRAY], boxes, max_cog_offset=0).loads
    assert [one.box for one in load.placements] == ["light", "heavy", "light"]


def test_a_longer_carton_is_taken_where_the_shorter_cannot_be_balanced():
    cartons = [Container("short", 20, 10, 10, cost=2), Container("long", 30, 10, 10, cost=3)]
    boxes = [Box("heavy", 10, 10, 10, 9), Box("light", 10, 10, 10, 1)]
    assert cartons_of(packed(cartons, boxes, max_cog_offset=4)) == ["short"]
    assert cartons_of(packed(cartons, boxes, max_cog_offset=1)) == ["long"]


def test_a_load_slides_back_to_spare_the_front_axle():
    van = Container("van", 100, 10, 10, axles=Axles(0, 100, 20, 80), clearance=Clearance(ends=3))
    (load,) = packed([van], [Box("safe", 10, 10, 10, 100)]).loads
    assert load.placements[0].x == 75


def test_clearance_and_the_door_rule_out_cartons_that_are_large_enough():
    cartons = [
        Container("padded", 11, 11, 11, cost=1, clearance=Clearance(sides=1)),
        Container("narrow", 11, 11, 11, cost=2, door=Door(9, 11)),
        Container("roomy", 14, 14, 14, cost=3, clearance=Clearance(2, Decimal("1.5"), 4)),
    ]
    plan = packed(cartons, [Box("cube", 10, 10, 10)])
    (one,) = plan.loads[0].placements
    assert (cartons_of(plan), one.x, one.y, plan.status) == (["roomy"], 2, 1.5, "optimal")


def test_groups_stay_together_and_listed_boxes_apart():
    boxes = [
        Box("lamp", 10, 10, 10, group="set"),
        Box("shade", 10, 10, 10, group="set"),
        Box("bleach", 10, 10, 10),
    ]
    plan = packed([TRAY], boxes, apart=[["bleach", "lamp"]])
    assert contents(plan) == [["bleach"], ["lamp", "shade"]]


@settings(max_examples=40)
@given(st.integers(0, 2**32), st.sampled_from([0, 0.75, 1]), st.sampled_from([None, 0, 15]))
def test_all_rules_together_leave_nothing_out(seed, support, offset):
    rng = random.Random(seed)
    boxes = parcel(
        rng, rng.randint(2, 6), weight=(0, 1, 2, 3), max_load=(None, 0, 2, 3), stop=(None, 1, 2, 3)
    )
    cartons = [attrs.evolve(each, axles=Axles(-5, each.length - 50, 4, 7)) for each in CARTONS]
    rules = {"min_support": support, "max_cog_offset": offset}
    plan = pack(Problem(cartons, boxes, constraints=rules), "exact")
    assert (plan.unpacked, validate(plan)) == ((), [])
