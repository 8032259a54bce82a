"""Boxes onto pallets, and the pallets into containers."""

import attrs
import pytest

import cubeout
from cubeout import Box, Container, Load, Pallet, Problem

EUR = Pallet("eur", 120, 80, 120, cost=10, deck=15, tare=25)
VAN = Container("van", 240, 160, 200, cost=100)


def carton(name, quantity, **fields):
    """Return a carton of which 4 make a layer and 12 a pallet."""
    return Box(name, 60, 40, 40, 10, quantity, "upright", **fields)


def pack(*boxes, container=VAN, pallet=EUR, **constraints):
    return cubeout.pack(Problem([container], boxes, constraints=constraints, pallets=[pallet]))


def test_cartons_fill_pallets_and_pallets_fill_vans():
    plan = pack(carton("a", 52))
    assert sorted(len(load.placements) for load in plan.pallets) == [4, 12, 12, 12, 12]
    summary = plan.summary
    assert (summary.boxes, summary.containers) == (52, 2)
    assert (summary.weight, summary.cost) == (52 * 10 + 5 * 25, 5 * 10 + 2 * 100)
    assert {one.dz for load in plan.loads for one in load.placements} == {55, 135}


def test_pallets_are_stacked_only_if_they_bear_it():
    tall = attrs.evolve(VAN, height=270)
    assert len(pack(carton("a", 96), container=tall).loads) == 2
    strong = attrs.evolve(EUR, max_load=145)
    assert len(pack(carton("a", 96), container=tall, pallet=strong).loads) == 1


def test_pallets_are_built_no_higher_than_the_door():
    plan = pack(carton("a", 24), container=attrs.evolve(VAN, door=cubeout.Door(150, 100)))
    assert [len(load.placements) for load in plan.pallets] == [8, 8, 8]


def test_as_many_as_fit_fills_one_container():
    assert pack(carton("a", None)).summary.boxes == 48


def test_a_pallet_serves_one_stop():
    plan = pack(carton("a", 3, stop=1), carton("b", 3, stop=2))
    assert [{one.box for one in load.placements} for load in plan.pallets] == [{"b"}, {"a"}]


def test_rivals_share_neither_a_pallet_nor_a_van():
    plan = pack(carton("food", 3), carton("bleach", 3), apart=[["food", "bleach"]])
    assert (len(plan.pallets), len(plan.loads)) == (2, 2)


def test_a_box_too_large_for_any_pallet_travels_loose():
    plan = pack(carton("a", 12), Box("pipe", 230, 10, 10))
    assert {one.box for one in plan.loads[0].placements} == {"eur #1", "pipe"}


def test_cartons_whose_pallet_has_no_room_are_left_out():
    plan = pack(carton("a", 60), container=attrs.evolve(VAN, quantity=1))
    assert (len(plan.pallets), plan.unpacked[0].box, plan.unpacked[0].quantity) == (4, "a", 12)


def test_a_saved_plan_of_two_stages_opens_whole(tmp_path, cli):
    plan = pack(carton("a", 20))
    cubeout.dump(plan, tmp_path / "plan.json")
    assert cubeout.load(tmp_path / "plan.json") == plan
    assert cli("check", tmp_path / "plan.json").exit_code == 0


@pytest.mark.parametrize(
    ("spoil", "found"),
    [
        (lambda plan: {"loads": []}, 'quantity: "eur #1" has 0 packed'),
        (lambda plan: {"unpacked": [cubeout.Unpacked("a", 1)]}, "its quantity is 2"),
        (
            lambda plan: {"pallets": [Load("eur", plan.pallets[0].placements[:1] * 2)]},
            "overlap: pallets[0].placements[0, 1]",
        ),
    ],
)
def test_the_validator_checks_both_stages_and_their_join(spoil, found):
    plan = pack(carton("a", 2))
    assert found in str(cubeout.validate(attrs.evolve(plan, **spoil(plan)))[0])


@pytest.mark.parametrize(("overhang", "on_one"), [(0, 2), (1, 4), (500, 4)])
def test_boxes_overhang_a_pallet_evenly_and_keep_their_centres_on_it(overhang, on_one):
    pallet = Pallet("eur", 120, 80, 40, quantity=1, overhang=overhang)
    plan = pack(Box("a", 61, 41, 40, 1, 4, "upright"), pallet=pallet)
    margin = min(2 * overhang, 41)
    (built,), boxes = plan.loads[0].placements, plan.pallets[0].placements
    assert (len(boxes), sorted([built.dx, built.dy])) == (on_one, [80 + margin, 120 + margin])
    if overhang:
        assert min(b.x for b in boxes) == 120 + margin - max(b.x + b.dx for b in boxes)
    assert all(margin <= 2 * b.y + b.dy <= margin + 160 for b in boxes)
    assert not cubeout.validate(cubeout.from_dict(cubeout.to_dict(plan)))
