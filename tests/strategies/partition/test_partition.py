"""The strategy partition."""

import csv
import json
import threading
from itertools import pairwise, product

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubeout
from cubeout import Box, Container, Problem, UnsupportedError, pack
from cubeout.testing import check_strategy

ROTATIONS = "any", "upright", "fixed", ["length"], ["height", "width"]


def filling(room, sides, support=0.75, **box):
    return Problem(
        [Container("crate", *room)],
        [Box("box", *sides, **{"quantity": None, **box})],
        constraints={"min_support": support},
    )


def test_it_conforms():
    check_strategy("partition")


def test_it_is_chosen_for_one_type_of_box():
    plan = pack(filling((6, 3, 2), (2.5, 1, 0.5), rotation="upright"))
    assert (plan.strategy, plan.summary.boxes, plan.status) == ("partition", 28, "optimal")


def test_it_refuses_two_types_of_box():
    problem = Problem([Container("crate", 9, 9, 9)], [Box("a", 1, 1, 1), Box("b", 2, 2, 2)])
    with pytest.raises(UnsupportedError, match="one type of box"):
        pack(problem, "partition")


@pytest.mark.parametrize("support", [0, 0.75, 1])
def test_standing_and_lying_layers_fill_a_crate(support):
    plan = pack(filling((8, 6, 5), (3, 2, 2), support))
    assert (plan.summary.boxes, plan.status) == (8 * 6 * 5 // 12, "optimal")


def test_a_pinwheel_on_its_side_is_used_only_without_support():
    # 3 × 2 boxes on a wall of 5 × 5: the four of a pinwheel leave a hole in the middle.
    assert pack(filling((4, 5, 5), (4, 3, 2), 0, rotation=["width", "height"])).summary.boxes == 4
    assert pack(filling((4, 5, 5), (4, 3, 2), 1, rotation=["width", "height"])).summary.boxes == 3


def test_too_many_to_list_are_refused_with_their_count():
    problem = Problem([cubeout.equipment("40ft")], [Box("die", 20, 20, 20, quantity=None)])
    with pytest.raises(UnsupportedError, match="8,367,723"):
        pack(problem)


def test_a_few_boxes_in_a_vast_container_lie_on_the_floor_as_given():
    plan = pack(filling((10**6,) * 3, (0.003, 0.002, 0.001), quantity=5))
    assert [(one.z, float(one.dz)) for one in plan.loads[0].placements] == [(0, 0.001)] * 5


def test_loading_goes_from_the_closed_end_to_the_door():
    plan = pack(filling((1200, 235, 239), (40, 30, 25), rotation="upright"))
    assert all(one.x <= later.x for one, later in pairwise(plan.loads[0].placements))


def test_an_unproven_plan_gives_its_bound():
    plan = pack(filling((74, 46, 1), (7, 5, 1), rotation="upright"), cancel=cancelled())
    assert plan.status == "feasible"
    assert 0 < plan.summary.boxes < 97 <= plan.bound.boxes


def cancelled():
    event = threading.Event()
    event.set()
    return event


@settings(max_examples=60)
@given(
    st.tuples(*[st.integers(30, 130)] * 3),
    st.tuples(*[st.integers(17, 50)] * 3),
    st.sampled_from(ROTATIONS),
    st.sampled_from([0, 0.5, 0.75, 1]),
    st.sampled_from([None, None, 0, 2.5]),
)
def test_the_plan_is_valid_and_holds_the_capacity(room, sides, rotation, support, max_load):
    problem = filling(room, sides, support, rotation=rotation, weight=1, max_load=max_load)
    found = cubeout.capacity(problem.boxes[0], problem.containers[0], min_support=support)
    plan = pack(attrs.evolve(problem, boxes=[attrs.evolve(problem.boxes[0], quantity=found.count)]))
    assert cubeout.validate(plan) == []
    assert (plan.summary.boxes, len(plan.loads)) == (found.count, found.count > 0)


@settings(max_examples=12)
@given(
    st.tuples(*[st.integers(50, 110)] * 3),
    st.tuples(*[st.integers(17, 50)] * 3),
    st.sampled_from([0, 0.75]),
)
def test_it_is_never_worse_than_beam(room, sides, support):
    problem = filling(room, sides, support)
    plan = pack(problem)
    assert pack(problem, "beam").summary.boxes <= plan.summary.boxes <= plan.bound.boxes


@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(st.integers(1, 9), st.integers(0, 4), st.integers(0, 6), st.integers(0, 9)),
        min_size=1,
        max_size=4,
    ),
    st.integers(0, 30),
)
def test_the_mix_of_containers_agrees_with_brute_force(kinds, quantity):
    tubes = [
        Container(str(number), 10 * holds + spare, 10, 10, quantity=stock, cost=cost)
        for number, (holds, stock, cost, spare) in enumerate(kinds)
    ]

    def score(used):
        return (
            -min(quantity, sum(tube.length // 10 for tube in used)),
            sum(tube.cost for tube in used),
            len(used),
            sum(tube.volume for tube in used),
        )

    best = min(
        score([tube for tube, count in zip(tubes, counts, strict=True) for _ in range(count)])
        for counts in product(*(range(tube.quantity + 1) for tube in tubes))
    )
    plan = pack(Problem(tubes, [Box("cube", 10, 10, 10, quantity=quantity)]))
    assert score([plan.problem.container(load.container) for load in plan.loads]) == best
    assert (plan.summary.boxes, plan.status) == (-best[0], "optimal")


def test_weight_limits_decide_the_mix():
    vans = [
        Container("light", 100, 100, 100, max_weight=30, cost=10),
        Container("strong", 50, 50, 50, max_weight=100, cost=25),
    ]
    plan = pack(Problem(vans, [Box("ingot", 10, 10, 10, weight=10, quantity=23)]))
    assert [load.container for load in plan.loads] == ["strong", "strong", "light"]
    assert (plan.bound.containers, plan.bound.cost) == (3, 60)


def test_all_footwear_capacities_are_reached_and_proven(shared):
    def read(name):
        with (shared / "footwear" / name).open(newline="") as file:
            return list(csv.reader(file))[1:]

    sizes = {row[0]: row[1:4] for row in read("boxes.csv") + read("compartments.csv")}
    total = 0
    for box, compartment, *_, optimum in read("published-capacities.csv"):
        plan = pack(filling(sizes[compartment], sizes[box], rotation="upright"))
        assert (plan.summary.boxes, plan.status) == (int(optimum), "optimal")
        total += plan.summary.boxes
    assert total == 16_458


def test_users_cases_with_one_type_of_box_are_solved(shared):
    folder = shared / "user-cases"
    solved = 0
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        problem = cubeout.load(folder / f"{name}.json")
        if len(problem.boxes) == 1:
            plan = pack(problem)
            volume = sum(problem.container(load.container).volume for load in plan.loads)
            assert (plan.summary.boxes, len(plan.loads), volume, plan.status) == (
                expected["packed"],
                expected["containers"],
                expected["container_volume"],
                "optimal",
            ), name
            solved += 1
    assert solved
