"""Bounds, orientation, overlap and loading order."""

import random
from decimal import Decimal
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from tests.handmade import CUBE, at, broken, plan_of

import cubeout
from cubeout import Box, Container, Placement

SLIVER = Decimal("1e-25")


def test_cubes_that_touch_at_faces_edges_and_corners_are_valid():
    corners = [(x, y, z) for z in (0, 2) for y in (0, 2) for x in (0, 2)]
    assert broken(plan_of([at(CUBE, *corner) for corner in corners])) == []


def test_three_tenths_fit_exactly():
    tenth = Box("tenth", 0.1, 0.1, 0.1, quantity=None)
    steps = [0, 0.1, 0.1 + 0.1]
    full = [at(tenth, x, y, z) for z in steps for y in steps for x in steps]
    assert broken(plan_of(full, [tenth], Container("c", 0.3, 0.3, 0.3), min_support=1)) == []


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.parametrize("start", [-SLIVER, 8 + SLIVER, 11])
def test_a_box_outside_the_container_is_caught(axis, start):
    corner = [0, 0, 0]
    corner[axis] = start
    (violation,) = cubeout.validate(plan_of([at(CUBE, *corner)]))
    assert (violation.rule, violation.load, violation.placements) == ("bounds", 0, (0,))
    assert f"along {'xyz'[axis]}" in violation.message


@pytest.mark.parametrize("axis", range(3))
def test_a_sliver_of_overlap_is_caught(axis):
    corner = [0, 0, 0]
    corner[axis] = 2 - SLIVER
    (violation,) = cubeout.validate(plan_of([at(CUBE, 0, 0, 0), at(CUBE, *corner)]))
    assert (violation.rule, violation.placements) == ("overlap", (0, 1))


def test_a_sliver_far_from_the_origin_is_caught():
    far, huge = 999_999_990, Container("c", 10**9, 2, 2)
    pair = [at(CUBE, far, 0, 0), at(CUBE, far + 2 - Decimal("1e-15"), 0, 0)]
    assert broken(plan_of(pair, container=huge)) == ["overlap"]


def test_bars_that_cross_with_no_corner_inside_each_other_overlap():
    bar = Box("bar", 9, 1, 1, quantity=2)
    crossed = [Placement("bar", 0, 4, 0, 9, 1, 1), Placement("bar", 4, 0, 0, 1, 9, 1)]
    assert broken(plan_of(crossed, [bar])) == ["overlap"]


@pytest.mark.parametrize(
    ("rotation", "extent", "words"),
    [
        ("upright", (3, 1, 2), "which its rotation (upright) forbids"),
        ("fixed", (2, 3, 1), "which its rotation (fixed) forbids"),
        (["height", "width"], (1, 2, 3), "which its rotation (height or width) forbids"),
        ("any", (3, 2, 1 - SLIVER), "but its sizes are 3 × 2 × 1"),
        ("any", (6, 1, 1), "but its sizes are 3 × 2 × 1"),
    ],
)
def test_a_box_that_is_turned_wrongly_or_resized_is_caught(rotation, extent, words):
    box = Box("a", 3, 2, 1, rotation=rotation)
    (violation,) = cubeout.validate(plan_of([Placement("a", 0, 0, 0, *extent)], [box]))
    assert violation.rule == "orientation"
    assert words in violation.message


def test_a_box_listed_before_the_one_that_carries_it_is_caught():
    (violation,) = cubeout.validate(plan_of([at(CUBE, 1, 1, 2), at(CUBE, 0, 0, 0)]))
    assert str(violation) == (
        'loading_order: loads[0].placements[0, 1]: "cube" at (1, 1, 2) is loaded before '
        '"cube" at (0, 0, 0), which carries it'
    )


def test_a_box_that_only_touches_an_edge_is_not_carried():
    assert broken(plan_of([at(CUBE, 2, 0, 2), at(CUBE, 0, 0, 0)])) == []


def agrees_with_brute_force(cuboids):
    """Compare the validator's pairs with those found by trying every pair."""
    boxes = [Box(index, *cuboid[3:]) for index, cuboid in enumerate(cuboids)]
    placements = [Placement(index, *cuboid) for index, cuboid in enumerate(cuboids)]
    found = cubeout.validate(plan_of(placements, boxes, Container("c", 999, 999, 999)))

    def meet(a, b, axes):
        return all(a[k] < b[k] + b[k + 3] and b[k] < a[k] + a[k + 3] for k in axes)

    pairs = list(combinations(enumerate(cuboids), 2))
    overlaps = [(i, j) for (i, a), (j, b) in pairs if meet(a, b, (0, 1, 2))]
    early = [(i, j) for (i, a), (j, b) in pairs if a[2] == b[2] + b[5] and meet(a, b, (0, 1))]
    assert sorted(tuple(sorted(v.placements)) for v in found if v.rule == "overlap") == overlaps
    assert sorted(v.placements for v in found if v.rule == "loading_order") == early
    return len(overlaps)


@given(st.lists(st.tuples(*[st.integers(0, 5)] * 3, *[st.integers(1, 4)] * 3), min_size=1))
def test_overlap_among_a_few_boxes_agrees_with_brute_force(cuboids):
    agrees_with_brute_force(cuboids[:30])


@pytest.mark.parametrize("count", [128, 129, 300])
@pytest.mark.parametrize(("levels", "tallest"), [(1, 3), (7, 3), (60, 4), (200, 150)])
def test_overlap_among_many_boxes_agrees_with_brute_force(count, levels, tallest):
    draw = random.Random(count + levels).randint
    cuboids = [
        (draw(0, 40), draw(0, 40), draw(1, levels) - 1, draw(1, 6), draw(1, 6), draw(1, tallest))
        for _ in range(count)
    ]
    cuboids[-1] = cuboids[0]
    if levels == 1:  # Spread out, to stay below the most that is reported.
        cuboids = [(x * 2, *rest) for x, *rest in cuboids]
    assert 0 < agrees_with_brute_force(cuboids) < 1000


def test_a_heap_of_boxes_in_one_spot_reports_a_thousand_pairs_not_all():
    assert broken(plan_of([at(CUBE, 0, 0, 0)] * 500)) == ["overlap"] * 1000
