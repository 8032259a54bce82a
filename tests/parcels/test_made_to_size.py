"""Cartons that are cut down to their cargo."""

import random

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.parcels import brute
from tests.parcels.orders import random_order

import cubeout
from cubeout import (
    Band,
    Box,
    Clearance,
    Container,
    Load,
    MadeToSize,
    Obstacle,
    Pallet,
    Placement,
    Plan,
    Problem,
    Rate,
    Size,
    Surcharge,
    pack,
    validate,
)

MACHINE = Container("cut", 60, 40, 40, made_to_size=MadeToSize(step=1))
CM = {"length": "cm"}


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_price_and_volume_are_those_of_exhaustive_search(seed):
    problem = random_order(random.Random(seed), 5, cut=True)
    assert brute.rank(pack(problem)) == brute.best(problem)


def test_walls_keep_their_thickness_and_clearance_its_gap():
    rate = Rate([Band(99, 1)], divisor=1000)
    carton = attrs.evolve(
        MACHINE, outer=Size(61, 41, 42), rate=rate, clearance=Clearance(ends=1, sides=2, top=3)
    )
    plan = pack(Problem([carton], [Box("b", "16.5", 15, 5, rotation="fixed")], CM))
    assert plan.loads[0].size == plan.summary.loads[0].size == Size(19, 19, 8)
    assert plan.summary.loads[0].billed_weight == 20 * 20 * 10 / 1000


def test_an_order_is_split_to_stay_below_a_surcharge():
    rate = Rate([Band(30, 5)], surcharges=[Surcharge("longest_side", 30, 20)])
    plan = pack(Problem([attrs.evolve(MACHINE, rate=rate)], [Box("b", 30, 30, 10, 1, 5)], CM))
    assert (plan.summary.cost, plan.summary.container_volume) == (10, 45000)


def test_a_large_order_fills_cartons_up_to_the_last_band():
    # The last band holds 27 boxes. The largest blocks have 27, 24 and 20, and no four make 100.
    carton = attrs.evolve(MACHINE, rate=Rate([Band(27, 5)], divisor=1000))
    plan = pack(Problem([carton], [Box("b", 10, 10, 10, "0.1", 100)], CM))
    assert (plan.summary.cost, plan.summary.container_volume) == (20, 101_000)


def test_many_boxes_get_a_carton_with_no_air():
    plan = pack(Problem([MACHINE], [Box("b", 11, 7, 5, quantity=60)], CM))
    assert (plan.summary.containers, plan.summary.utilisation) == (1, 1)


def test_balance_is_judged_in_the_cut_carton():
    boxes = [Box("heavy", 10, 10, 10, 9, max_load=0), Box("light", 10, 10, 10, 1, max_load=0)]
    plan = pack(Problem([MACHINE], boxes, CM, {"max_cog_offset": 1}))
    # Side by side, their centre is 6 from the heavy end and 14 from the other.
    assert sorted(plan.loads[0].size) == [10, 10, 26]


def test_a_carton_is_cut_only_above_its_obstacles():
    carton = attrs.evolve(MACHINE, obstacles=[Obstacle(0, 0, 0, 5, 10, 20)])
    plan = pack(Problem([carton], [Box("b", 10, 10, 10)], CM))
    assert plan.loads[0].size == Size(15, 10, 20)


def test_a_nest_needs_only_its_own_height():
    tubs = Box("tub", 20, 20, 10, quantity=5, rotation="upright", nesting=8)
    assert pack(Problem([MACHINE], [tubs], CM)).loads[0].size == Size(20, 20, 18)


def test_a_container_is_cut_around_its_pallets():
    pallet = Pallet("p", 20, 20, 20, deck=2)
    plan = pack(Problem([MACHINE], [Box("b", 20, 20, 5, quantity=2)], CM, pallets=[pallet]))
    assert plan.loads[0].size == Size(20, 20, 12)


def test_an_even_split_keeps_the_cartons_cut():
    carton = attrs.evolve(MACHINE, max_weight=5)
    plan = pack(Problem([carton], [Box("b", 10, 10, 10, 1, 6)], CM, split="even_weight"))
    assert [(load.weight, load.size.volume) for load in plan.summary.loads] == [(3, 3000)] * 2


@pytest.mark.parametrize(
    ("size", "rule", "message"),
    [
        (Size(60, 40, 8), "bounds", ""),
        (Size(60, 40, 11), "made_to_size", "not a multiple of 2"),
        (Size(60, 40, 42), "made_to_size", "at most 40"),
        (Size(50, 40, 10), "made_to_size", "not cut from 60"),
    ],
)
def test_the_validator_finds_a_wrong_size(size, rule, message):
    carton = attrs.evolve(MACHINE, made_to_size=MadeToSize(["height"], 2))
    load = Load("cut", [Placement("b", 0, 0, 0, 9, 9, 9)], size=size)
    (found,) = validate(Plan(Problem([carton], [Box("b", 9, 9, 9)]), [load]))
    assert found.rule == rule
    assert message in found.message


def test_the_validator_finds_a_size_on_a_carton_that_is_not_cut():
    load = Load("c", [Placement("b", 0, 0, 0, 9, 9, 9)], size=Size(9, 9, 9))
    (found,) = validate(Plan(Problem([Container("c", 20, 9, 9)], [Box("b", 9, 9, 9)]), [load]))
    assert "is not made to size" in found.message


def test_a_table_says_which_sides_are_cut(tmp_path):
    (tmp_path / "cartons.csv").write_text(
        "id,length (cm),width (cm),height (cm),made to size,made to size step (cm)\n"
        "a,60,40,40,yes,1\nb,60,40,40,Height,\nc,60,40,40,no,\nd,60,40,40,,\n"
    )
    rows = cubeout.read_table(tmp_path / "cartons.csv", Container).rows
    assert [Container(**row).made_to_size for row in rows] == [
        MadeToSize(step=1),
        MadeToSize(["height"]),
        None,
        None,
    ]
