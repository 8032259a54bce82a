"""Murthy's integer program."""

import itertools
import math
import random
import signal
import sys
import threading
from collections import Counter

import highspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cubeout import Box, Container, InputError, Problem
from cubeout_warehouse import Capacities, allocate, capacities, read_capacities


def assert_sound(result):
    problem = result.capacities.problem
    held, part_filled = Counter(result.short), Counter()
    for line in result.allocations:
        assert line.capacity == result.capacities.counts[line.box, line.compartment]
        assert (line.compartments - 1) * line.capacity < line.boxes
        assert line.boxes <= line.compartments * line.capacity
        held[line.box] += line.boxes
        part_filled[line.box] += line.boxes % line.capacity > 0
    assert held == Counter({box.id: box.quantity for box in problem.boxes})
    assert max(part_filled.values(), default=0) <= 1
    for room in problem.containers:
        assert room.quantity is None or result.used[room.id] <= room.quantity


def cubic_feet(result):
    return round(float(result.volume_used) / 12**3, 2)


@pytest.mark.parametrize(
    ("column", "least"), [("vertical", 698), ("horizontal", 719), ("mixed", 661)]
)
def test_the_least_count_with_dass_capacities_is_proven(examples, footwear, column, least):
    result = allocate(read_capacities(examples / "das-capacities.csv", footwear, column))
    assert (result.compartments_used, result.status, result.bound) == (least, "optimal", least)
    assert_sound(result)


@pytest.mark.parametrize(
    ("column", "least"), [("vertical", 11659.24), ("horizontal", 12000.52), ("mixed", 11208.04)]
)
def test_the_least_volume_with_dass_capacities_is_proven(examples, footwear, column, least):
    result = allocate(read_capacities(examples / "das-capacities.csv", footwear, column), "volume")
    assert (cubic_feet(result), result.status) == (least, "optimal")
    assert_sound(result)


def test_our_own_patterns_need_less_than_dass(footwear):
    matrix = capacities(footwear)
    by_count, by_volume = allocate(matrix), allocate(matrix, "volume")
    assert (by_count.compartments_used, by_count.status) == (655, "optimal")
    assert (cubic_feet(by_volume), by_volume.status) == (11180.84, "optimal")


def brute_force(rows, stock, supply, prices):
    """Return the fewest boxes left out, and the least price of that, over every allocation."""
    shares = [
        [s for s in itertools.product(range(n + 1), repeat=len(rows)) if sum(s) <= n]
        for n in supply
    ]
    best = (math.inf, math.inf)
    for choice in itertools.product(*shares):
        held = [sum(row[j] * s[i] for j, s in enumerate(choice)) for i, row in enumerate(rows)]
        short = sum(max(0, want - got) for want, got in zip(stock, held, strict=True))
        best = min(best, (short, sum(p * sum(s) for p, s in zip(prices, choice, strict=True))))
    return best


def lists_of(values, size):
    return st.lists(values, min_size=size, max_size=size)


@settings(derandomize=True, database=None, deadline=None, max_examples=80)
@given(
    rows=lists_of(lists_of(st.integers(0, 15), 3), 2),
    stock=lists_of(st.integers(0, 30), 2),
    supply=lists_of(st.integers(0, 4), 3),
    prices=lists_of(st.integers(1, 9), 3),
    objective=st.sampled_from(["count", "volume", "cost"]),
)
def test_small_programs_agree_with_brute_force(figures, rows, stock, supply, prices, objective):
    result = allocate(figures(rows, stock, supply, prices, prices), objective)
    prices = [1, 1, 1] if objective == "count" else prices
    short, price = brute_force(rows, stock, supply, prices)
    assert_sound(result)
    assert sum(result.short.values()) == result.least_short == short
    assert result.status == ("short" if short else "optimal")
    if not short:
        assert sum(p * n for p, n in zip(prices, result.used.values(), strict=True)) == price


def least_price(stock, row, prices):
    """Return the cheapest cover of one box type, by the textbook recurrence."""
    table = [0]
    for boxes in range(1, stock + 1):
        table.append(min(p + table[max(0, boxes - c)] for c, p in zip(row, prices, strict=True)))
    return table[stock]


def large(figures, supply=None):
    draw = random.Random(5)
    prices = [draw.randint(60, 200) for _ in range(8)]
    rows = [[max(1, int(p * draw.uniform(0.2, 0.3))) for p in prices] for _ in range(200)]
    stock = [draw.randint(1, 200) for _ in rows]
    return figures(rows, stock, supply, costs=prices), list(zip(stock, rows, strict=True)), prices


def test_without_limits_a_large_program_is_the_sum_of_its_knapsacks(figures):
    matrix, parts, prices = large(figures)
    result = allocate(matrix, "cost")
    assert result.status == "optimal"
    assert result.bound == sum(least_price(stock, row, prices) for stock, row in parts)


def test_a_large_tight_program_ends_near_its_bound_and_repeats(figures):
    matrix, parts, prices = large(figures, [80] * 8)
    result = allocate(matrix, "cost")
    cost = sum(p * n for p, n in zip(prices, result.used.values(), strict=True))
    assert_sound(result)
    assert not result.short
    assert sum(least_price(stock, row, prices) for stock, row in parts) < result.bound <= cost
    assert result.gap == pytest.approx(1 - result.bound / cost)
    assert result.gap <= 0.01
    assert (result.status == "optimal") == (result.bound == cost)
    assert allocate(matrix, "cost") == result


def test_with_no_time_at_all_the_allocation_is_still_sound_and_claims_nothing(figures):
    result = allocate(large(figures, [200] * 8)[0], "cost", time_limit=1e-6)
    assert_sound(result)
    assert result.status == "feasible"


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_in_the_search_is_not_swallowed(examples, footwear, monkeypatch):
    solve, sent = highspy.Highs.run, []

    def press(_):
        if not sent:
            sent.append(signal.pthread_kill(threading.main_thread().ident, signal.SIGINT))

    def watched(model):
        model.cbMipInterrupt.subscribe(press)
        return solve(model)

    monkeypatch.setattr(highspy.Highs, "run", watched)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            allocate(read_capacities(examples / "das-capacities.csv", footwear, "mixed"), "volume")
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_shortage_is_counted_in_boxes(figures):
    result = allocate(figures([[10], [4], [0]], stock=[25, 9, 2], supply=[4]))
    # Two full compartments and one of 5 for b0, and one of 4 for b1, is the most.
    assert (result.status, result.short, result.least_short) == ("short", {"b1": 5, "b2": 2}, 7)


@pytest.mark.parametrize("seed", range(12))
def test_a_full_warehouse_has_a_bound_within_the_volume_used(seed):
    draw = random.Random(seed)
    rooms = [
        Container(f"c{n}", *(draw.randrange(650, 1200) for _ in "xyz"), quantity=3) for n in (0, 1)
    ]
    if not seed:
        rooms = [Container("c0", 797, 650, 650, None, 3), Container("c1", 1167, 418, 641, None, 3)]
    problem = Problem(rooms, [Box("b0", 200, 200, 100, quantity=5000)])
    result = allocate(Capacities(problem, {("b0", "c0"): 54, ("b0", "c1"): 60}), "volume")
    assert result.status == "short"
    assert 0.999 * float(result.volume_used) <= result.bound <= result.volume_used


def test_a_saving_too_small_for_the_solver_to_see_is_not_ruled_out(figures):
    costs = [10**13 + 6, 10**13 + 5, 10**13]
    result = allocate(figures([[3, 2, 2]], stock=[4], costs=costs), "cost")
    assert result.bound <= 2 * 10**13
    assert result.status == "feasible"


def test_of_equal_counts_the_smaller_compartment_is_taken(figures):
    result = allocate(figures([[100, 10, 5]], stock=[7], sizes=[100, 10, 5]))
    assert result.used == {"c0": 0, "c1": 1, "c2": 0}


def test_one_box_over_a_huge_capacity_takes_another_compartment(figures):
    result = allocate(figures([[9_999_999, 3]], stock=[10_000_000], costs=[10, 9]), "cost")
    assert result.used == {"c0": 1, "c1": 1}


def test_no_stock_takes_no_compartments(shop):
    result = allocate(shop, stock={})
    assert (result.status, result.allocations, result.volume_used) == ("optimal", (), 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objective": "size"}, "must be count, volume or cost"),
        ({"objective": "cost"}, "needs its cost"),
        ({"stock": {"cubes": 1}}, 'Did you mean "cube"'),
        ({"stock": {"cube": 1.5}}, "1.5 must be a whole number"),
        ({"stock": {"cube": -1}}, "-1 must be from 0"),
        ({"available": {"huge": 1}}, "not a known compartment type"),
        ({"gap": 1}, "gap: 1 must be from 0 to below 1"),
        ({"time_limit": math.nan}, "time_limit: nan"),
    ],
)
def test_a_bad_argument_is_named(shop, arguments, message):
    with pytest.raises(InputError, match=message):
        allocate(shop, **arguments)
