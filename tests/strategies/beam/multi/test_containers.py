import pytest
from tests.benchmarks.fleets import order
from tests.strategies.problems import quickly

import cubeout
from cubeout import Box, Container, Problem


def rods(**counts):
    """Return boxes that vary in length alone, named as r5 is for a length of 5."""
    return [Box(name, int(name[1:]), 1, 1, 0, n, "fixed") for name, n in counts.items()]


def tube(length, **fields):
    return Container(f"t{length}", length, 1, 1, **fields)


def used(plan):
    return sorted(load.container for load in plan.loads)


def test_loads_are_chosen_together_and_not_one_after_another():
    # 6 × (51 + 26 + 23) and 3 × (27 + 27 + 23 + 23); longest first takes 11 (Johnson, 1974).
    plan = cubeout.pack(Problem([tube(100)], rods(r51=6, r27=6, r26=6, r23=12)), "beam")
    assert (len(plan.loads), plan.status, plan.bound.containers) == (9, "optimal", 9)


def test_cost_counts_before_the_number_of_containers():
    containers = tube(10, cost=3), tube(40, cost=13)
    plan = cubeout.pack(Problem(containers, rods(r6=4, r4=4)), "beam")
    assert used(plan) == ["t10"] * 4
    assert plan.bound.cost == 12


def test_the_remainder_goes_in_the_cheapest_container_that_takes_it():
    containers = tube(10, cost=5), tube(20, cost=8), tube(40, cost=10)
    plan = cubeout.pack(Problem(containers, rods(r6=9, r4=8)), "beam")
    assert used(plan) == ["t10", "t40", "t40"]


def test_without_costs_the_fewest_and_then_the_smallest_are_used():
    plan = cubeout.pack(Problem([tube(10), tube(30), tube(50)], rods(r6=3, r4=3)), "beam")
    assert (used(plan), plan.status) == (["t30"], "optimal")


def test_stock_runs_out_and_priority_says_what_stays():
    boxes = [*rods(r5=6), Box("urgent", 7, 1, 1, quantity=2, priority=1)]
    plan = cubeout.pack(Problem([tube(10, quantity=2), tube(5, quantity=1)], boxes), "beam")
    assert [(left.box, left.quantity) for left in plan.unpacked] == [("r5", 5)]


def test_boxes_longer_than_half_prove_the_count():
    plan = cubeout.pack(Problem([tube(100)], rods(r51=5, r52=5)), "beam")
    assert (plan.bound.containers, plan.status) == (10, "optimal")


def test_weight_alone_may_set_the_count():
    boxes = Box("a", 1, 1, 1, 7, 6), Box("b", 1, 2, 1, 3, 6)
    plan = cubeout.pack(Problem([Container("c", 9, 9, 9, 10)], boxes), "beam")
    assert (len(plan.loads), plan.status) == (6, "optimal")


def test_threads_do_not_change_a_plan_of_several_containers():
    problem = Problem([tube(97, cost=5), tube(61, cost=4)], rods(r29=9, r23=7, r17=8))
    assert cubeout.pack(problem, "beam", threads=1) == cubeout.pack(problem, "beam", threads=3)


def test_a_large_order_is_packed_whole_and_near_its_bound():
    plan = quickly(order(2000, 400), time_limit=1)
    assert not plan.unpacked
    assert len(plan.loads) <= plan.bound.containers + 2


def test_an_order_past_the_limit_of_placements_is_refused_with_its_count():
    with pytest.raises(cubeout.UnsupportedError, match="4,000,000 boxes"):
        cubeout.pack(Problem([tube(9)], rods(r1=2_000_000, r2=2_000_000)))
