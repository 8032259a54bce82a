"""Whether boxes fit in one carton: layouts are found, and refusals are true."""

import math
import random
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.strategies.exact import brute
from tests.strategies.exact.cutting import cut
from tests.strategies.exact.orders import boxes_of, cartons_of, packed, tight_boxes

from cubeout import Box, Container, Problem, pack

SIDES = st.one_of(st.integers(3, 12), st.integers(3, 2000))
SIZES = st.tuples(SIDES, SIDES, SIDES)
SEEDS = st.integers(0, 2**32)


@settings(max_examples=200)
@given(SIZES, st.integers(1, 12), SEEDS, st.sampled_from(["1", "0.1", "2.54", "0.001"]))
def test_pieces_cut_from_a_carton_go_back_into_it(size, count, seed, unit):
    pieces = cut(random.Random(seed), size, count)
    assert sum(map(math.prod, pieces)) == math.prod(size)
    length, width, height = (side * Decimal(unit) for side in size)
    cartons = [
        Container("larger", length + 1, width + 1, height + 1),
        Container("own", length, width, height),
        Container("smaller", length, width, height / 2),
    ]
    boxes = boxes_of([side * Decimal(unit) for side in piece] for piece in pieces)
    plan = pack(Problem(cartons, boxes, constraints={"min_support": 0}))
    assert (cartons_of(plan), plan.unpacked, plan.status) == (["own"], (), "optimal")


@given(SIZES, st.integers(2, 10), SEEDS)
def test_pieces_go_back_when_each_is_shaved_by_a_saw(size, count, seed):
    rng = random.Random(seed)
    pieces = [[10 * side - rng.randint(0, 3) for side in each] for each in cut(rng, size, count)]
    plan = packed(tuple(10 * side for side in size), boxes_of(pieces), min_support=0)
    assert not plan.unpacked


@given(SIZES, st.integers(2, 10), SEEDS)
def test_pieces_go_back_with_full_support(size, count, seed):
    assert not packed(size, boxes_of(cut(random.Random(seed), size, count)), min_support=1).unpacked


@pytest.mark.parametrize(
    ("room", "counts"),
    [
        pytest.param((5, 5, 1), {(3, 2, 1): 4}, id="pinwheel"),
        pytest.param((3, 3, 3), {(1, 2, 2): 6}, id="Slothouber-Graatsma"),
        pytest.param(
            (33, 32, 1), {(n, n, 1): 1 for n in (1, 4, 7, 8, 9, 10, 14, 15, 18)}, id="nine squares"
        ),
    ],
)
def test_interlocking_puzzles_are_solved(room, counts):
    boxes = [Box(str(size), *size, quantity=count) for size, count in counts.items()]
    assert not packed(room, boxes, min_support=0).unpacked


def test_a_square_of_six_takes_eight_bars_of_four_and_not_nine():
    # De Bruijn: bars of four fill a rectangle only if four divides one of its sides.
    plan = packed((6, 6, 1), [Box("bar", 4, 1, 1, quantity=9)], min_support=0)
    assert (plan.summary.boxes, plan.status, plan.bound.boxes) == (8, "optimal", 8)


@pytest.mark.parametrize(("support", "most"), [("0", 6), ("0.75", 4), ("1", 4)])
def test_does_not_fit_agrees_with_brute_force(support, most):
    outcomes = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        room = tuple(rng.randint(2, 5) for _ in range(3))
        boxes = sorted(tight_boxes(rng, room, most), key=lambda box: -box.volume)
        fits = brute.fits(room, tuple(map(brute.ways_of, boxes)), Fraction(support))
        plan = packed(room, boxes, min_support=Decimal(support))
        assert fits == (not plan.unpacked), (seed, room, boxes)
        outcomes[fits, plan.status] += 1
    assert min(outcomes[True, "optimal"], outcomes[False, "optimal"]) >= 20


@given(SEEDS)
def test_the_order_of_boxes_and_of_their_sides_makes_no_difference(seed):
    rng = random.Random(seed)
    sizes = [[rng.randint(20, 70) for _ in range(3)] for _ in range(7)]
    boxes = boxes_of(sizes)
    mixed = [Box(box.id, *rng.sample(box.outer, 3)) for box in rng.sample(boxes, len(boxes))]
    cartons = [
        Container("a", 110, 90, 70),
        Container("b", 120, 100, 80),
        Container("c", 70, 70, 70),
    ]
    assert packed(cartons, boxes).loads == packed(cartons[::-1], mixed).loads


@pytest.mark.parametrize(("thickness", "count"), [("0.000001", 3), ("0.000001001", 2)])
def test_sizes_that_span_eighteen_digits_are_exact(thickness, count):
    side = 10**9
    heights = [side // 2, side // 2 - Decimal("0.000001"), Decimal(thickness)]
    boxes = boxes_of((side, side, height) for height in heights)
    assert packed((side, side, side), boxes).summary.boxes == count


def test_a_tower_widens_as_far_as_support_allows():
    # max_load fixes the order: foot, step, lid. The foot carries 80% of the step at most.
    boxes = [
        Box("foot", 8, 8, 2, 100, rotation="fixed"),
        Box("step", 10, 8, 3, 10, rotation="fixed", max_load=1),
        Box("lid", 12, 8, 1, 1, rotation="fixed", max_load=0),
        Box("post", 4, 8, 1, 100, rotation="fixed", max_load=0),
    ]
    assert packed((12, 8, 6), boxes, min_support=Decimal("0.8")).summary.boxes == 4
    assert packed((12, 8, 6), boxes, min_support=Decimal("0.81")).summary.boxes < 4


def test_boxes_that_fit_only_unsupported_are_proven_not_to_fit():
    crossed = boxes_of([(10, 4, 3), (4, 10, 2)], rotation="fixed")
    assert packed((10, 10, 5), crossed, min_support=Decimal("0.4")).summary.boxes == 2
    plan = packed((10, 10, 5), crossed, min_support=Decimal("0.41"))
    assert (plan.summary.boxes, plan.status) == (1, "optimal")


def test_a_box_may_bridge_two_others():
    boxes = [Box("leg", 5, 4, 3, 1, 2, "fixed"), Box("top", 10, 4, 1, 1, 1, "fixed", max_load=0)]
    assert not packed((10, 4, 4), boxes, min_support=1).unpacked


@given(SEEDS)
def test_with_no_support_rule_every_box_still_rests_on_something(seed):
    rng = random.Random(seed)
    plan = packed((9, 8, 7), tight_boxes(rng, (9, 8, 7), 6), min_support=0)
    placements = plan.loads[0].placements
    for one in placements:
        assert one.z == 0 or any(
            other.z + other.dz == one.z
            and other.x - one.dx < one.x < other.x + other.dx
            and other.y - one.dy < one.y < other.y + other.dy
            for other in placements
        )
