"""pack_many"""

import itertools
import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from tests.handmade import Row, order, registry_with

import cubeout
from cubeout import CubeoutError, InputError, PluginError, UnsupportedError, pack_many


def names(plans):
    return [plan.problem.boxes[0].id for plan in plans]


def test_plans_come_in_order_even_when_the_first_finishes_last():
    others_done = threading.Event()

    class Late(Row):
        def solve(self, problem, job):
            if problem.boxes[0].id == "0":
                assert others_done.wait(60)
            if problem.boxes[0].id == "19":
                others_done.set()
            return super().solve(problem, job)

    plans = pack_many((order(id=n) for n in range(20)), Late(), workers=2)
    assert names(plans) == [str(n) for n in range(20)]


def test_a_problem_that_fails_yields_its_error_and_the_rest_go_on():
    class Fussy(Row):
        def count(self, box):
            return 4 // box.quantity

    given = [order(length=0), order(max_load=1), order(quantity=0), 7, cubeout.from_dict(order())]
    results = list(pack_many(given, Fussy()))
    kinds = [InputError, UnsupportedError, PluginError, InputError, cubeout.Plan]
    assert list(map(type, results)) == kinds
    assert results[-1] == cubeout.pack(given[-1], Fussy())


def test_an_endless_stream_is_read_only_a_bounded_way_ahead():
    taken = itertools.count()
    plans = pack_many((order(id=n) for n in taken), Row(), workers=1)
    assert names(itertools.islice(plans, 3)) == ["0", "1", "2"]
    plans.close()
    assert next(taken) < 200


def test_plans_made_before_the_stream_breaks_are_not_lost():
    def stream():
        yield from (order(id=n) for n in range(3))
        raise ConnectionError

    plans = pack_many(stream(), Row())
    assert names(itertools.islice(plans, 3)) == ["0", "1", "2"]
    with pytest.raises(ConnectionError):
        next(plans)


def test_another_process_gets_the_hosts_registry_and_gives_the_same_plans():
    registry, orders = registry_with(strategies=[Row]), [order(id=n) for n in range(30)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        plans = list(pack_many(orders, "row", executor=pool, registry=registry))
        assert pool.submit(abs, -1).result() == 1
    assert plans == [cubeout.pack(cubeout.from_dict(each), Row()) for each in orders]


def test_an_executor_that_runs_nothing_is_one_error():
    with ThreadPoolExecutor(1) as pool:
        pass
    with pytest.raises(CubeoutError, match="the workers failed: RuntimeError"):
        list(pack_many([order()], Row(), executor=pool))


@pytest.mark.parametrize(
    "terms",
    [
        {"strategy": "magic"},
        {"time_limit": 0},
        {"workers": 0},
        {"seed": 0.5},
        {"options": {"a": 1}},
    ],
)
def test_a_bad_argument_is_raised_by_the_call(terms):
    with pytest.raises(InputError, match=f"^{next(iter(terms))}"):
        pack_many([], **{"strategy": Row(), **terms})


def test_no_problems_give_no_plans_and_one_problem_is_not_a_stream():
    assert list(pack_many([])) == []
    with pytest.raises(InputError, match="needs several problems"):
        pack_many(order())
