"""Plans: their figures, and the reasons that they give for boxes left out."""

import pickle

import pytest
from tests.handmade import BIN, CUBE, at, plan_of

import cubeout
from cubeout import Box, Container, Door, InputError, Load, Plan, Problem, Unpacked


def test_the_summary_has_the_figures_worked_out_on_paper():
    light, heavy = Box("light", 2, 2, 2, 1, 3), Box("heavy", 2, 2, 2, 3, value=50)
    van = Container("van", 4, 2, 4, max_weight=8, quantity=1, cost=90)
    summary = plan_of([at(light, 0, 0, 0), at(heavy, 2, 0, 0)], [light, heavy], van).summary
    assert (summary.boxes, summary.unpacked, summary.containers) == (2, 2, 1)
    assert (summary.volume, summary.weight, summary.value, summary.cost) == (16, 4, 58, 90)
    assert (summary.utilisation, summary.loads[0].weight_use) == (0.5, 0.5)
    (load,) = summary.loads
    assert load.centre_of_gravity == (2.5, 1, 1)
    assert (load.used_length, load.used_height, load.gross_weight) == (4, 2, 4)


def test_a_plan_without_loads_is_empty_not_an_error():
    summary = Plan(Problem([BIN], [CUBE]), []).summary
    assert (summary.boxes, summary.containers, summary.utilisation) == (0, 0, 0)


@pytest.mark.parametrize(
    ("box", "container", "reason"),
    [
        (Box("a", 11, 1, 1), BIN, "11 mm long, and the longest inside of any container is 10 mm"),
        (Box("a", 3, 3, 3), Container("c", 9, 9, 2), "however it is turned"),
        (Box("a", 1, 1, 3, rotation="upright"), Container("c", 9, 9, 2), "its rotation forbids"),
        (Box("a", 3, 3, 3), Container("c", 9, 9, 9, door=Door(2, 2)), "does not pass the door"),
        (Box("a", 1, 1, 1, weight=7), Container("c", 9, 9, 9, 5), "weighs 7 kg"),
        (Box("a", 1, 1, 1), Container("c", 9, 9, 9, quantity=0), "no container is in stock"),
    ],
)
def test_a_box_that_fits_nowhere_has_the_reason(box, container, reason):
    (left,) = Plan(Problem([container], [box]), []).unpacked
    assert (left.box, left.quantity) == ("a", 1)
    assert reason in left.reason


@pytest.mark.parametrize(
    ("limit", "reason"), [(None, "no room"), (9, "the weight limit is reached")]
)
def test_a_full_container_says_what_ran_out(limit, reason):
    box = Box("a", 2, 2, 2, 5, 3)
    plan = plan_of([at(box, 0, 0, 0)], [box], Container("c", 3, 3, 3, limit, 1))
    assert plan.unpacked == (Unpacked("a", 2, reason),)


def test_as_many_as_fit_leaves_nothing_out_once_one_is_packed():
    assert plan_of([at(CUBE, 0, 0, 0)]).unpacked == ()


def test_a_plan_is_made_of_loads():
    with pytest.raises(InputError, match="is not a Load"):
        Plan(Problem([BIN], [CUBE]), [at(CUBE, 0, 0, 0)])
    with pytest.raises(InputError, match="is not a Placement"):
        Load("bin", [(0, 0, 0)])


def test_plans_problems_and_errors_pickle():
    plan = plan_of([at(CUBE, 0.1, 0, 0)])
    assert cubeout.validate(plan) == []
    copy = pickle.loads(pickle.dumps(plan))
    assert (copy, hash(copy), copy.summary) == (plan, hash(plan), plan.summary)
    assert pickle.loads(pickle.dumps(InputError("a", "b"))).messages == ("a", "b")
