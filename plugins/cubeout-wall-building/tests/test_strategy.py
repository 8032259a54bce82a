"""The strategy, against the thesis's examples and constructions with known answers."""

import random
import threading
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubeout
from cubeout import Box, Clearance, Container, Problem
from cubeout.testing import check_strategy

#: The example of the thesis's figure 3-1.
FIGURE = [Box("1", 70, 24, 104, quantity=4), Box("2", 14, 48, 104, quantity=2)]
FIGURE += [Box("3", 40, 36, 52, quantity=3)]


def pack(containers, boxes, **arguments):
    problem = Problem(containers, boxes, constraints={"min_support": 0})
    return cubeout.pack(problem, "wall-building", **arguments)


def one(length, width, height, **more):
    return [Container("pallet", length, width, height, quantity=1, **more)]


def mixed(types, quantity):
    draw = random.Random(1).randint
    return [Box(n, draw(9, 40), draw(9, 40), draw(9, 40), quantity=quantity) for n in range(types)]


def test_it_conforms():
    check_strategy("wall-building")


def test_the_example_of_chapter_3_fills_the_pallet_with_six_boxes():
    plan = pack(one(104, 84, 96), FIGURE)
    assert (plan.summary.boxes, plan.summary.utilisation, plan.status) == (6, 1, "optimal")


def test_196_boxes_of_hans_problem_fit():
    plan = pack(one(48, 42, 40), [Box("case", 11, 6, 6, quantity=None)])
    assert plan.summary.boxes >= 196
    assert plan.status == "feasible"


def test_chens_six_boxes_fit_a_length_of_33():
    sizes = [(25, 8, 6), (20, 10, 5), (16, 7, 3), (15, 12, 6), (22, 8, 3), (10, 20, 4)]
    assert not pack(one(10, 20, 33), [Box(n, *size) for n, size in enumerate(sizes)]).unpacked


@pytest.mark.parametrize("number", [6, 7, 8, 12, 13, 14, 15])
def test_sets_that_the_thesis_fills_completely_are_filled(air_pallet, number):
    plan = cubeout.pack(cubeout.load(air_pallet / f"set{number:02}.txt"), "wall-building")
    assert plan.summary.utilisation == 1


@pytest.mark.parametrize(("number", "published"), [(1, 89.5), (3, 92.4), (9, 89.7), (10, 91.6)])
def test_other_sets_reach_the_figures_of_the_thesis(air_pallet, number, published):
    plan = cubeout.pack(cubeout.load(air_pallet / f"set{number:02}.txt"), "wall-building")
    assert round(100 * plan.summary.utilisation, 1) >= published


def test_a_layer_is_packed_inside_a_layer_that_grew():
    # The first iteration stacks layers along the width, from a thickness of 2. The slabs lie side
    # by side only if the second goes into the room that the post opens beside the first.
    slab = Box("slab", 10, 2, 6, quantity=2, rotation="fixed")
    post = Box("post", 10, 4, 4, rotation="fixed")
    assert not pack(one(10, 4, 10), [slab, post], options={"iterations": 1}).unpacked


def test_boxes_that_must_stay_upright_are_not_laid_down_to_fit_more():
    boxes = {how: [Box("b", 5, 5, 6, quantity=None, rotation=how)] for how in ("any", "upright")}
    assert pack(one(6, 10, 10), boxes["any"]).summary.boxes == 4
    assert pack(one(6, 10, 10), boxes["upright"]).summary.boxes == 2


def test_light_boxes_go_on_after_the_heavy_ones_reach_the_weight_limit():
    boxes = [Box("lead", 5, 5, 5, 10, quantity=8), Box("foam", 5, 5, 5, 0, quantity=3)]
    plan = pack(one(10, 10, 10, max_weight=25), boxes)
    assert (plan.summary.boxes, plan.summary.weight) == (5, 20)


def test_a_weight_limit_of_more_than_64_bits_of_steps_is_kept():
    boxes = [Box("a", 1, 1, 1, 1, quantity=50), Box("b", 1, 1, 1, "1e-18", quantity=1)]
    assert 20 <= pack(one(9, 9, 9, max_weight="20.5"), boxes).summary.weight <= Decimal("20.5")


def test_sizes_of_18_digits_do_not_overflow():
    boxes = [Box("half", 10**9, 10**9, 5 * 10**8, quantity=3), Box("dust", "1e-9", 1, 1)]
    assert pack(one(10**9, 10**9, 10**9), boxes).summary.utilisation == 1


def test_clearance_is_kept():
    room = one(12, 14, 11, clearance=Clearance(ends=1, sides=2, top=1))
    assert pack(room, [Box("cube", 5, 5, 5, quantity=None)]).summary.boxes == 8


def test_what_is_left_goes_into_a_cheaper_container():
    containers = [Container("large", 10, 10, 10, cost=5), Container("small", 5, 5, 5, cost=1)]
    plan = pack(containers, [Box("cube", 5, 5, 5, quantity=17)])
    assert [load.container for load in plan.loads] == ["large", "large", "small"]


def test_an_early_stop_gives_a_poorer_plan_that_meets_the_target():
    def filled(**options):
        return pack(one(104, 84, 96), mixed(12, 8), options=options).summary.utilisation

    assert 0 < filled(iterations=1) < filled()
    assert 0.7 <= filled(good_enough=0.7) < filled()


def test_cancelling_ends_even_the_first_iteration():
    cancel = threading.Event()
    cancel.set()
    plan = pack(one(200, 200, 200), [Box("die", 3, 5, 7, quantity=70_000)], cancel=cancel)
    assert 0 < plan.summary.boxes < 70_000


@pytest.mark.parametrize("options", [{"iterations": 0}, {"good_enough": 0}, {"good_enough": 90}])
def test_a_bad_option_is_named(options):
    with pytest.raises(cubeout.InputError, match=next(iter(options))):
        pack(one(9, 9, 9), FIGURE, options=options)


def test_a_support_rule_is_refused_with_the_way_out():
    with pytest.raises(cubeout.UnsupportedError, match="--min-support 0"):
        cubeout.pack(Problem(one(104, 84, 96), FIGURE), "wall-building")


def test_more_than_a_million_boxes_are_refused():
    with pytest.raises(cubeout.UnsupportedError, match="1,000,000 placements"):
        pack(one(1000, 1000, 1000), [Box("die", 1, 1, 1, quantity=None)])


sides = st.integers(1, 12)
rotations = st.sampled_from(["any", "upright", "fixed", ["length"]])
kinds = st.tuples(sides, sides, sides, st.integers(0, 5), st.integers(1, 20), rotations)


@settings(derandomize=True, deadline=None, database=None, max_examples=80)
@given(st.lists(kinds, min_size=1, max_size=6), st.integers(5, 60))
def test_with_containers_enough_every_box_is_packed_validly(kinds, payload):
    boxes = [Box(n, *kind) for n, kind in enumerate(kinds)]
    plan = pack([Container("crate", 21, 17, 12, payload)], boxes)
    assert not plan.unpacked
    assert cubeout.validate(plan) == []
