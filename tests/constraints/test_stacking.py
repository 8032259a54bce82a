"""The rules on what rests on what: support, load bearing and stops."""

import random
from decimal import Decimal
from itertools import permutations

import pytest
from tests.handmade import CUBE, at, broken, plan_of

import cubeout
from cubeout import Box

SLIVER = Decimal("1e-18")


@pytest.mark.parametrize(
    ("shift", "share", "valid"),
    [
        (0, 1, True),
        (SLIVER, 1, False),
        (Decimal("0.5"), 0.75, True),
        (Decimal("0.5") + SLIVER, 0.75, False),
        (Decimal("0.5") + SLIVER, None, False),
        (2, 0.01, False),
        (2, 0, True),
    ],
)
def test_support_is_exact_at_its_limit(shift, share, valid):
    plan = plan_of([at(CUBE, 0, 0, 0), at(CUBE, shift, 0, 2)], min_support=share)
    assert broken(plan) == ([] if valid else ["min_support"])


def test_support_adds_up_over_the_boxes_below():
    plank = Box("plank", 5, 2, 1)
    bridge = [at(CUBE, 0, 0, 0), at(CUBE, 3, 0, 0), at(plank, 0, 0, 2)]
    assert broken(plan_of(bridge, [CUBE, plank], min_support=0.8)) == []
    (violation,) = cubeout.validate(plan_of(bridge, [CUBE, plank], min_support=0.81))
    assert "support under 80% of its base, and needs 81%" in violation.message


@pytest.mark.parametrize("below", [[], [at(CUBE, 0, 0, 0)]])
def test_a_box_that_hovers_by_a_sliver_has_no_support(below):
    hovering = at(CUBE, 0, 0, 2 * len(below) + SLIVER)
    assert broken(plan_of([*below, hovering], min_support=0.1)) == ["min_support"]


@pytest.mark.parametrize(("limit", "expected"), [("0.3", []), ("0.299999999999", ["max_load"])])
def test_weight_passes_down_through_the_whole_stack(limit, expected):
    boxes = [Box("a", 2, 2, 2, 9, max_load=limit), Box("b", 2, 2, 2, 0.1), Box("c", 2, 2, 2, 0.2)]
    assert broken(plan_of([at(box, 0, 0, 2 * n) for n, box in enumerate(boxes)], boxes)) == expected


@pytest.mark.parametrize(("limits", "crushed"), [((8, 4), []), ((7.9, 4), [0]), ((8, 3.9), [1])])
def test_weight_is_shared_by_contact_area(limits, crushed):
    left, right = (Box(n, 2, 2, 2, max_load=limit) for n, limit in enumerate(limits))
    plank = Box("plank", 3, 2, 1, weight=12)
    plan = plan_of(
        [at(left, 0, 0, 0), at(right, 2, 0, 0), at(plank, 0, 0, 2)], [left, right, plank]
    )
    assert [violation.placements[0] for violation in cubeout.validate(plan)] == crushed


def test_a_limit_of_zero_bears_not_even_a_weightless_box():
    eggs = Box("eggs", 2, 2, 2, max_load=0)
    assert broken(plan_of([at(eggs, 0, 0, 0), at(CUBE, 1, 1, 2)], [eggs, CUBE])) == ["max_load"]
    assert broken(plan_of([at(CUBE, 0, 0, 0), at(eggs, 0, 0, 2)], [eggs, CUBE])) == []


@pytest.mark.parametrize(
    ("corner", "words"),
    [
        ((7, 3, 3), "between it and the door"),
        ((3, 3, 7), "above it"),
        ((0, 2, 2), None),
        ((2, 2, 0), None),
        ((7, 4, 2), None),
    ],
)
def test_a_later_stop_may_be_behind_below_or_beside(corner, words):
    first, later = Box("first", 2, 2, 2, stop=1), Box("later", 2, 2, 2, stop=2)
    placements = sorted([at(first, 2, 2, 2), at(later, *corner)], key=lambda one: one.z)
    found = cubeout.validate(plan_of(placements, [first, later]))
    assert [(v.rule, words in v.message) for v in found] == ([("stop", True)] if words else [])


@pytest.mark.parametrize("seed", range(5))
def test_blocked_boxes_agree_with_brute_force(seed):
    dice = random.Random(seed)
    cells = [(x, y, z) for z in range(4) for y in range(4) for x in range(4) if dice.random() < 0.6]
    stops = [dice.choice([None, 1, 2, 3, 5, 8, 13, 21]) for _ in cells]
    boxes = [Box(n, 1, 1, 1, stop=stop) for n, stop in enumerate(stops)]
    blocked = {
        i
        for (i, a), (j, b) in permutations(enumerate(cells), 2)
        if stops[i] and stops[j] and stops[j] > stops[i]
        if (a[:2] == b[:2] and b[2] > a[2]) or (a[1:] == b[1:] and b[0] > a[0])
    }
    plan = plan_of([at(box, *cell) for box, cell in zip(boxes, cells, strict=True)], boxes)
    assert {violation.placements[0] for violation in cubeout.validate(plan)} == blocked != set()
