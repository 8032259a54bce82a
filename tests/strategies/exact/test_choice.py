"""The choice of cartons, and of boxes where not all fit."""

import random
from decimal import Decimal

import attrs
import pytest
from tests.strategies.exact import brute
from tests.strategies.exact.orders import ROTATIONS, cartons_of, contents, packed

from cubeout import Box, Container, Problem, pack


def tiny_problem(rng):
    """Return up to five boxes and three types of carton, with some of the rules on choice."""
    priced, ranked, valued, grouped, parted = (rng.random() < 0.4 for _ in range(5))
    containers = [
        Container(
            f"carton-{number}",
            *(rng.randint(1, 4) for _ in range(3)),
            max_weight=rng.choice((None, None, rng.randint(0, 9))),
            quantity=rng.choice((None, 0, 1, 1, 2)),
            cost=rng.randint(0, 5) if priced else 0,
        )
        for number in range(rng.randint(1, 3))
    ]
    boxes, left = [], rng.randint(2, 5)
    while left:
        box = Box(
            f"box-{left}",
            *(rng.randint(1, 3) for _ in range(3)),
            weight=rng.randint(0, 4),
            quantity=rng.randint(1, min(left, 2)),
            rotation=rng.choice(ROTATIONS),
            priority=rng.randint(0, 2) if ranked else 0,
            value=rng.choice((None, 0, 1, 7)) if valued else None,
            group=rng.choice((None, None, "one", "other")) if grouped else None,
        )
        boxes.append(box)
        left -= box.quantity
    constraints = {"min_support": rng.choice((0, 0.75))}
    if parted and len(boxes) > 1:
        constraints["apart"] = [[box.group or box.id for box in rng.sample(boxes, 2)]]
    return Problem(containers, boxes, constraints=constraints)


@pytest.mark.parametrize("batch", range(4))
def test_the_plan_is_the_best_of_all_and_the_bound_holds_for_all(batch):
    rng, proven = random.Random(batch), 0
    for _ in range(100):
        problem = tiny_problem(rng)
        plan, plans = pack(problem, "exact"), list(brute.valid_plans(problem))
        assert brute.rank_of(plan) == max(brute.rank(problem, *each) for each in plans), problem
        in_stock = [each for each in problem.containers if each.quantity != 0]
        fitting = [b for b in problem.boxes if any(each.orientations(b) for each in in_stock)]
        for boxes, containers in plans:
            assert len(boxes) <= plan.bound.boxes
            assert sum(box.worth for box in boxes) <= plan.bound.value
            if len(boxes) == sum(box.quantity for box in fitting):
                assert len(containers) >= plan.bound.containers
                assert sum(each.cost for each in containers) >= plan.bound.cost
        proven += plan.status == "optimal"
    assert proven >= 95


def test_three_cheap_cartons_beat_one_dear_and_the_cost_is_proven():
    cartons = [Container("dear", 60, 60, 60, cost=16), Container("cheap", 15, 15, 15, cost=5)]
    plan = packed(cartons, [Box("cube", 10, 10, 10, quantity=3)])
    assert (cartons_of(plan), plan.bound.cost) == (["cheap"] * 3, 15)
    assert plan.bound.containers == 1


def test_at_one_cost_fewer_cartons_come_before_less_volume():
    cartons = [Container("large", 60, 60, 60), Container("small", 10, 10, 10)]
    assert cartons_of(packed(cartons, [Box("cube", 10, 10, 10, quantity=2)])) == ["large"]


def test_a_scarce_carton_is_kept_for_the_box_that_needs_it():
    cartons = [Container("long", 9, 3, 3, quantity=1), Container("cube", 3, 3, 3, cost=1)]
    boxes = [Box("cube", 3, 3, 3, quantity=3), Box("rod", 9, 1, 1)]
    assert cartons_of(packed(cartons, boxes)) == ["cube", "cube", "cube", "long"]


@pytest.mark.parametrize("cheaper", range(4))
def test_the_last_carton_of_a_type_is_spared_whatever_its_rank_by_price(cheaper):
    cartons = [Container(f"tiny-{n}", 1, 1, 1, cost=1) for n in range(cheaper)]
    cartons += [Container("tall", 2, 3, 3, quantity=1, cost=3), Container("low", 3, 4, 2, cost=5)]
    boxes = [Box("any", 2, 3, 3, quantity=2, value=7), Box("up", 3, 2, 3, 0, 1, "upright", value=1)]
    assert cartons_of(packed(cartons, boxes)) == ["low", "low", "tall"]


def test_weights_are_shared_out_exactly():
    # First-fit decreasing needs three: 0.5 + 0.4, 0.4 + 0.3 + 0.2, and 0.2.
    weights = ["0.5", "0.4", "0.4", "0.3", "0.2", "0.2"]
    boxes = [Box(f"box-{n}", 1, 1, 1, Decimal(weight)) for n, weight in enumerate(weights)]
    plan = packed([Container("bag", 9, 9, 9, max_weight=1)], boxes)
    assert (len(plan.loads), plan.status, plan.bound.containers) == (2, "optimal", 2)


def test_priority_comes_before_value_and_value_before_volume():
    gem, crate = Box("gem", 2, 2, 2, value=100), Box("crate", 3, 3, 3, value=1)
    assert contents(packed((3, 3, 3), [crate, gem])) == [["gem"]]
    assert contents(packed((3, 3, 3), [attrs.evolve(crate, priority=1), gem])) == [["crate"]]


def test_as_many_as_fit_is_counted_and_proven():
    plan = packed([Container("tray", 5, 5, 1)], [Box("tile", 3, 2, 1, quantity=None)])
    assert (plan.summary.boxes, plan.status, plan.bound.boxes) == (4, "optimal", 4)


def test_a_large_quantity_is_taken_where_few_can_fit():
    plan = packed((10, 10, 10), [Box("cube", 4, 4, 4, quantity=100_000)])
    assert (plan.summary.boxes, plan.summary.unpacked, plan.status) == (8, 99_992, "optimal")


def test_costs_that_differ_in_the_nineteenth_digit_are_told_apart():
    cartons = [
        Container("a", 1, 1, 1, cost=Decimal("1000000000.000000001")),
        Container("b", 1, 1, 1, cost=Decimal("1000000000.000000002")),
    ]
    plan = packed(cartons, [Box("cube", 1, 1, 1)])
    assert cartons_of(plan) == ["a"]
    assert plan.bound.cost <= cartons[0].cost
