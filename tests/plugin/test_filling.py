"""Hold and fill_containers, as a strategy's author uses them."""

from decimal import Decimal

import pytest

from cubeout import (
    Box,
    Clearance,
    Container,
    Hold,
    Problem,
    Strategy,
    UnsupportedError,
    fill_containers,
    pack,
)
from cubeout.testing import check_strategy


class Row(Strategy):
    """One row along the floor, in the order given."""

    name = "row"
    rules = ("min_support", "max_weight", "door", "clearance", "priority", "value")

    def __init__(self, bound=None):
        self.bound = bound

    def fill(self, hold, job):
        x, hold.bound = 0, self.bound
        for box in hold.boxes:
            dx, dy, dz = hold.ways(box)[0]
            while x + dx <= hold.length and hold.put(box, x, 0, 0, dx, dy, dz):
                x += dx
        return hold

    def solve(self, problem, job):
        return fill_containers(problem, job, self.fill)


def dice(quantity, **more):
    return Box("die", 1, 1, 1, quantity=quantity, **more)


def tube(name, length, **more):
    return Container(name, length, 1, 1, **more)


def used(plan):
    return [(load.container, len(load.placements)) for load in plan.loads]


def test_a_strategy_of_a_few_lines_conforms():
    check_strategy(Row())


def test_a_full_load_repeats_and_the_rest_takes_one_more_container():
    plan = pack(Problem([tube("tube", 4)], [dice(10)]), Row())
    assert (used(plan), plan.status) == ([("tube", 4), ("tube", 4), ("tube", 2)], "optimal")


def test_the_last_boxes_go_in_the_smallest_container_that_takes_them():
    plan = pack(Problem([tube("short", 2), tube("long", 5)], [dice(7)]), Row())
    assert used(plan) == [("long", 5), ("short", 2)]


@pytest.mark.parametrize(("cost", "loads"), [(5, [("long", 4)]), (7, [("short", 3), ("short", 1)])])
def test_one_dear_container_is_used_only_if_it_beats_several_cheap_ones(cost, loads):
    kinds = [tube("short", 3, cost=3), tube("long", 4, cost=cost)]
    assert used(pack(Problem(kinds, [dice(4)]), Row())) == loads


def test_one_container_is_not_called_optimal_where_two_might_cost_less():
    kinds = [tube("short", 2, cost=1, quantity=1), tube("long", 4, cost=3)]
    assert pack(Problem(kinds, [dice(4)]), Row()).status == "feasible"


@pytest.mark.parametrize(("bound", "status"), [(None, "feasible"), (Decimal(8), "optimal")])
def test_a_bound_on_one_container_proves_the_plan(bound, status):
    problem = Problem([Container("bin", 3, 3, 3, quantity=2)], [Box("die", 2, 2, 2, quantity=None)])
    plan = pack(problem, Row(bound))
    assert (plan.status, plan.bound.boxes) == (status, 2 if bound else 6)


def test_of_boxes_that_are_alike_the_most_valuable_go_in():
    boxes = [Box("cheap", 1, 1, 1, quantity=2, value=1), Box("dear", 1, 1, 1, quantity=2, value=9)]
    assert pack(Problem([tube("tube", 3, quantity=1)], boxes), Row()).summary.value == 19


def test_more_boxes_than_a_plan_can_list_are_refused():
    with pytest.raises(UnsupportedError, match="up to 1,000,001 boxes"):
        pack(Problem([tube("tube", 1_000_001)], [dice(None)]), Row())


def test_a_hold_adds_up_the_support_of_several_boxes():
    post, plank = dice(3), Box("plank", 4, 1, 1)
    hold = Hold(Problem([bin_ := Container("bin", 4, 1, 2)], [post, plank]), bin_)
    for x in 0, 3, 1:
        assert not hold.put(plank, 0, 0, 1, 4, 1, 1)
        hold.put(post, x, 0, 0, 1, 1, 1)
    assert hold.copy().put(plank, 0, 0, 1, 4, 1, 1)
    assert (hold.left(post), hold.left(plank), len(hold.placed)) == (0, 1, 3)


def test_a_hold_keeps_the_weight_limit_and_the_clearance():
    die, gaps = dice(None, weight=0.1), Clearance(ends=0.5, sides=1)
    bin_ = Container("bin", 9, 3, 1, max_weight=0.3, clearance=gaps)
    hold = Hold(Problem([bin_], [die]), bin_)
    assert (hold.length, hold.width, hold.left(die)) == (16, 2, 3)
    assert [hold.put(die, x, 0, 0, 2, 2, 2) for x in (0, 2, 4, 6)] == [True, True, True, False]
    assert [(one.x, one.y) for one in hold.load().placements] == [(0.5, 1), (1.5, 1), (2.5, 1)]
