"""The strategy as pack() meets it: what it takes, how it stops, and the reported cases."""

import json
import random
import threading
from decimal import Decimal

import pytest
from tests.strategies.exact import brute
from tests.strategies.exact.orders import CARTONS, parcel

import cubeout
from cubeout import Box, Container, Job, Problem, UnsupportedError, pack
from cubeout.strategies.exact.strategy import ExactStrategy
from cubeout.testing import check_strategy

SMALL_CASES = [
    "big-cube-and-37-small",
    "decimal-exact-fit",
    "decimal-heights-two-cartons",
    "five-tiles-exact-fill",
    "fixed-rotation-limits-count",
    "flat-18-mixed-sizes",
    "limited-stock-both-needed",
    "one-item-fits-nothing",
    "pinwheel-of-four",
    "smaller-of-two-cartons",
    "three-cheap-beat-one-dear",
    "three-fit-by-volume-only",
    "tiny-decimals-huge-container",
    "upright-five-odd-sizes",
    "weight-limit-with-room-left",
]


def hard_order():
    """Return 30 boxes for cartons that take a few each: far too many plans to try."""
    return Problem(CARTONS[:2], parcel(random.Random(1), 30))


def test_it_conforms():
    check_strategy("exact")


@pytest.mark.parametrize("name", SMALL_CASES)
def test_reported_cases_reach_their_proven_values(shared, name):
    folder = shared / "user-cases"
    expected = json.loads((folder / "expected.json").read_text(), parse_float=Decimal)[name]
    plan = pack(cubeout.load(folder / f"{name}.json"), "exact")
    summary = plan.summary
    assert (summary.boxes, summary.containers) == (expected["packed"], expected["containers"])
    assert summary.container_volume == Decimal(expected["container_volume"])
    assert (summary.cost, plan.status) == (expected["cost"] or 0, "optimal")


def test_it_is_the_default_up_to_forty_boxes():
    def order(count):
        return Problem(CARTONS, [Box("a", 9, 9, 9), Box("b", 8, 8, 8, quantity=count - 1)])

    assert pack(order(40)).strategy == "exact"
    assert pack(order(41)).strategy == "beam"
    with pytest.raises(UnsupportedError, match="up to 40 boxes"):
        pack(order(41), "exact")


@pytest.mark.parametrize("cartons", [[Container("none", 9, 9, 9, quantity=0)], [CARTONS[0]]])
def test_an_order_of_which_nothing_can_go_has_an_empty_optimal_plan(cartons):
    plan = pack(Problem(cartons, [Box("pole", 2000, 1, 1, quantity=2)]), "exact")
    assert (plan.loads, plan.status, plan.bound.boxes) == ((), "optimal", 0)


@pytest.mark.parametrize("seed", range(3))
def test_it_is_no_worse_than_beam_on_an_order_too_large_to_settle(seed):
    carton = Container("only", 450, 350, 250, quantity=1)
    problem = Problem([carton], parcel(random.Random(seed), 18))
    assert brute.rank_of(pack(problem, "exact")) >= brute.rank_of(pack(problem, "beam"))


def test_a_search_that_is_cancelled_at_once_still_packs_everything_and_claims_nothing():
    cancel = threading.Event()
    cancel.set()
    plan = pack(hard_order(), "exact", cancel=cancel)
    assert (plan.unpacked, plan.status) == ((), "feasible")
    assert plan.bound.cost <= plan.summary.cost


def test_a_time_limit_ends_a_search_that_cannot_finish():
    plan = pack(hard_order(), "exact", time_limit=0.1)
    assert (plan.unpacked, plan.status) == ((), "feasible")


def test_an_interrupt_reaches_the_caller():
    class Interrupting(threading.Event):
        def is_set(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ExactStrategy().solve(hard_order(), Job(cancel=Interrupting()))
