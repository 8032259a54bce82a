"""The rules that a container sets: weight, balance, axles, door, clearance and placed boxes."""

import attrs
import pytest
from tests.handmade import BIN, CUBE, at, broken, plan_of

import cubeout
from cubeout import Axles, Box, Clearance, Container, Door, Plan

HEAVY = Box("heavy", 2, 2, 2, weight=100)


@pytest.mark.parametrize(("limit", "expected"), [(0.3, []), ("0.29999999999", ["max_weight"])])
def test_three_tenths_of_a_kilogram_are_within_a_limit_of_just_that(limit, expected):
    box = Box("a", 2, 2, 2, weight=0.1, quantity=3)
    row = [at(box, x, 0, 0) for x in (0, 2, 4)]
    assert broken(plan_of(row, [box], attrs.evolve(BIN, max_weight=limit))) == expected


@pytest.mark.parametrize(
    ("x", "y", "axes"), [(4, 4, ""), (3, 5, ""), (2.99, 4, "x"), (4, 5.01, "y"), (0, 0, "xy")]
)
def test_the_centre_of_gravity_is_held_along_each_axis(x, y, axes):
    found = cubeout.validate(plan_of([at(HEAVY, x, y, 0)], [HEAVY], max_cog_offset=1))
    assert [violation.rule for violation in found] == ["max_cog_offset"] * len(axes)
    assert all(f"along {axis}" in v.message for axis, v in zip(axes, found, strict=True))


def test_a_light_box_far_out_balances_a_heavy_one_near_the_middle():
    light = Box("light", 2, 2, 2, weight=25)
    lever = [at(HEAVY, 3, 4, 0), at(light, 8, 4, 0)]
    assert broken(plan_of(lever, [HEAVY, light], max_cog_offset=0)) == []


@pytest.mark.parametrize(
    ("limits", "words"),
    [((75, 25), []), ((74, 25), ["front axle carries 75"]), ((75, 24), ["rear axle carries 25"])],
)
def test_axles_share_the_weight_by_the_lever_rule(limits, words):
    lorry = attrs.evolve(BIN, axles=Axles(-1, 7, *limits))
    found = cubeout.validate(plan_of([at(HEAVY, 0, 0, 0)], [HEAVY], lorry))
    assert [violation.rule for violation in found] == ["axles"] * len(words)
    assert all(text in violation.message for text, violation in zip(words, found, strict=True))


@pytest.mark.parametrize(("rotation", "expected"), [("any", []), ("upright", ["door"])])
def test_a_tall_box_passes_a_low_door_only_if_it_may_be_tipped(rotation, expected):
    tall = Box("tall", 2, 2, 9, rotation=rotation)
    assert (
        broken(plan_of([at(tall, 0, 0, 0)], [tall], attrs.evolve(BIN, door=Door(2, 8)))) == expected
    )


@pytest.mark.parametrize(
    ("corner", "where"),
    [
        ((0.5, 1, 0), None),
        ((7.5, 7, 5), None),
        ((0, 1, 0), "an end"),
        ((7.51, 1, 0), "an end"),
        ((1, 0.99, 0), "a side"),
        ((1, 8, 0), "a side"),
        ((1, 1, 5.01), "the roof"),
    ],
)
def test_clearance_is_kept_at_every_wall(corner, where):
    lined = attrs.evolve(BIN, clearance=Clearance(ends=0.5, sides=1, top=3))
    found = cubeout.validate(plan_of([at(CUBE, *corner)], container=lined))
    assert [(v.rule, where in v.message) for v in found] == ([("clearance", True)] if where else [])


def test_a_box_already_in_place_may_be_neither_moved_nor_dropped():
    part_full = Container("bin", 10, 10, 10, placed=[at(CUBE, 4, 0, 0)])
    kept = plan_of([at(CUBE, 0, 0, 0), at(CUBE, 4, 0, 0)], container=part_full)
    assert broken(kept) == []
    assert broken(plan_of([at(CUBE, 0, 0, 0)], container=part_full)) == ["placed"]
    assert broken(Plan(kept.problem, [])) == ["placed"]
