"""Cylinders, nests, obstacles and contours: known counts, and plans against sampled points."""

import random
from decimal import Decimal

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.shapes import sampled
from tests.shapes.problems import with_shapes

import cubeout
from cubeout import (
    Box,
    Container,
    InputError,
    Load,
    Obstacle,
    Pallet,
    Placement,
    Plan,
    Problem,
    Units,
    equipment,
    validate,
)

SEEDS = st.integers(0, 2**32)
TUB = Box("tub", 600, 400, 300, 2, 40, "upright", nesting=220)
ARCH = Obstacle(0, 0, 0, 600, 250, 400, bears=True)


def drum(diameter, quantity=None, weight=0):
    return Box("drum", diameter, diameter, 880, weight, quantity, "upright", shape="cylinder")


def pack(boxes, container, **more):
    plan = cubeout.pack(
        Problem([attrs.evolve(container, arrange="none")], boxes, **more), threads=1
    )
    assert not sampled.faults(plan)
    return plan


@pytest.mark.parametrize(
    ("length", "diameter", "count"), [(5896, 585, 40), (5896, 595, 36), (12032, 585, 83)]
)
def test_a_tier_holds_as_many_drums_as_square_hexagonal_and_mixed_rows(length, diameter, count):
    tier = Container("tier", length, 2350, 900, quantity=1)
    assert pack([drum(diameter)], tier).summary.boxes >= count


def test_eighty_drums_go_four_to_a_pallet():
    pallet = Pallet("square", 1170, 1170, 1000, deck=140)
    plan = pack([drum(585, 80, 200)], equipment("40ft"), pallets=[pallet])
    assert (len(plan.pallets), len(plan.loads), plan.unpacked) == (20, 1, ())


def test_as_many_nests_as_fit_fill_every_pallet():
    van, pallet = Container("van", 2400, 800, 900, quantity=1), Pallet("p", 1200, 800, 600)
    tubs = attrs.evolve(TUB, quantity=None, nesting=290)
    assert pack([tubs], van, pallets=[pallet]).summary.boxes == 2 * 4 * 31


def test_a_small_order_of_cans_takes_the_carton_that_holds_them_only_staggered():
    cartons = [Container("small", 200, 190, 900, cost=1), Container("large", 200, 200, 900, cost=2)]
    assert cubeout.pack(Problem(cartons, [drum(100, 3)])).summary.cost == 1


@pytest.mark.parametrize(
    ("rule", "count"), [({}, 16), ({"max_layers": 5}, 5), ({"max_load": 13}, 7)], ids=str
)
def test_limits_are_counted_through_a_nest(rule, count):
    plan = pack([attrs.evolve(TUB, **rule)], Container("one", 600, 400, 1500, quantity=1))
    assert plan.summary.boxes == count
    assert ("no room" in plan.unpacked[0].reason) == (not rule)


def test_a_box_that_an_obstacle_keeps_out_has_no_room():
    van = Container("van", 600, 650, 400, quantity=1, obstacles=[ARCH])
    plan = pack([Box("crate", 600, 200, 400, 1, 3, "fixed")], van)
    assert [(left.quantity, left.reason) for left in plan.unpacked] == [(1, "no room")]


@pytest.mark.parametrize(("y", "warned"), [(50, []), (200, ["unsteady"])])
def test_an_obstacle_that_bears_holds_a_box_up(y, warned):
    van = Container("van", 600, 800, 900, obstacles=[ARCH])
    problem = Problem([van], [Box("a", 600, 300, 100, 5)], constraints={"min_support": 0})
    plan = Plan(problem, [Load("van", [Placement("a", 0, y, 400, 600, 300, 100)])])
    assert [caution.kind for caution in cubeout.review(plan)] == warned


@pytest.mark.parametrize(
    ("name", "gross", "corner"),
    [("ld3", 1588, (195, 50)), ("PMC-lower", 5102, (44, 0)), ("pmc-md11", 6803, (175, 244))],
)
def test_air_containers_have_their_contours_in_any_unit(name, gross, corner):
    unit = equipment(name, Units("cm"))
    assert (unit.tare + unit.max_weight, corner in unit.contour) == (gross, True)
    assert not pack([Box("a", 60, 40, 40, 12, 24)], unit, units=Units("cm")).unpacked


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: Box("a", 5, 6, 9, shape="cylinder"), "width: 6 must equal the length, 5"),
        (lambda: Box("a", 5, 6, 9, nesting=9), "nesting: 9 must be less than the height, 9"),
        (
            lambda: Container("c", 9, 9, 9, contour=[[0, 0], [9, 0], [4, 4], [9, 9], [0, 9]]),
            r"\[4, 4\]",
        ),
        (lambda: Container("c", 599, 900, 900, obstacles=[ARCH]), r"obstacles\[0\].*599"),
    ],
)
def test_a_shape_that_makes_no_sense_is_refused_with_its_value(make, said):
    with pytest.raises(InputError, match=said):
        make()


@settings(max_examples=40)
@given(SEEDS, st.sampled_from([8, 24, 50]), st.booleans())
def test_plans_under_any_rules_hold_at_sampled_points(seed, boxes, pallets):
    plan = cubeout.pack(with_shapes(seed, boxes, pallets=pallets), time_limit=0.03, threads=1)
    assert not sampled.faults(plan)


@settings(max_examples=200)
@given(SEEDS)
def test_the_validator_and_sampled_points_agree_on_what_collides(seed):
    problem, chance = with_shapes(seed, 6), random.Random(seed)
    container, pile = problem.containers[0], []
    for box in problem.boxes:
        for _ in range(box.quantity):
            way = chance.choice(box.orientations)
            x, y = (Decimal(chance.randint(0, 14)) / 2 for _ in range(2))
            z = chance.choice([0, 0, *(one.z + one.dz for one in pile)])
            if pile and pile[-1].box == box.id and chance.random() < 0.4:
                _, x, y, z, *way = attrs.astuple(pile[-1])
                z += way[2] - min(box.nesting, way[2] * Decimal("0.8"))
            pile.append(Placement(box.id, x, y, z, *way))
    plan = Plan(problem, [Load(container.id, pile)])
    of_room = {"bounds", "overlap", "obstacles", "contour", "shape"}
    assert {each.rule for each in validate(plan)} & of_room == sampled.faults(plan) & of_room
