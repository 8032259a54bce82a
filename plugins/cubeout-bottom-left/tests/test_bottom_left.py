"""bottom-left against the two rules played out on a grid of unit squares."""

import threading
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cubeout import Box, Container, Problem, UnsupportedError, pack
from cubeout.testing import check_strategy

quick = settings(derandomize=True, deadline=None, database=None, max_examples=80)


def corners(length, width, rectangles, rule):
    boxes = [Box(str(n), *each, 1, rotation="fixed") for n, each in enumerate(rectangles)]
    problem = Problem([Container("pallet", length, width, 1, quantity=1)], boxes)
    plan = pack(problem, "bottom-left", options={"rule": rule, "order": "given"})
    return {int(one.box): (one.x, one.y) for load in plan.loads for one in load.placements}


def played_out(length, width, rectangles, rule):
    """Follow a rule one unit square at a time."""
    taken, found = set(), {}

    def squares(x, y):
        return set(product(range(x, x + dx), range(y, y + dy)))

    def is_free(x, y):
        return x >= 0 and y >= 0 and x + dx <= length and not taken & squares(x, y)

    for number, (dx, dy) in enumerate(rectangles):
        x, y = length - dx, width
        if rule == "fill":
            free = (at[::-1] for at in product(range(width), range(length)) if is_free(*at[::-1]))
            x, y = next(free, (x, y))
        while rule == "slide" and (is_free(x, y - 1) or is_free(x - 1, y)):
            step_x, step_y = (0, 1) if is_free(x, y - 1) else (1, 0)
            while is_free(x - step_x, y - step_y):
                x, y = x - step_x, y - step_y
        if y + dy <= width and x >= 0:
            taken |= squares(x, y)
            found[number] = x, y
    return found


@pytest.mark.parametrize("rule", ["fill", "slide"])
def test_it_conforms(rule):
    check_strategy("bottom-left", {"rule": rule})


def test_only_fill_reaches_a_hole_under_an_overhang():
    rectangles = [(2, 2), (4, 1), (2, 2)]
    assert corners(4, 6, rectangles, "slide")[2] == (0, 3)
    assert corners(4, 6, rectangles, "fill")[2] == (2, 0)


@quick
@given(
    st.lists(st.tuples(st.integers(1, 6), st.integers(1, 6)), min_size=1, max_size=14),
    st.sampled_from(["fill", "slide"]),
)
def test_one_layer_follows_the_rule_exactly(rectangles, rule):
    assert corners(12, 10, rectangles, rule) == played_out(12, 10, rectangles, rule)


@quick
@given(
    st.lists(st.tuples(*[st.integers(1, 7)] * 5, st.integers(0, 2)), min_size=1, max_size=6),
    st.sampled_from([0, 0.75, 1]),
    st.sampled_from(["fill", "slide"]),
)
def test_every_box_is_packed_where_containers_have_no_end(rows, support, rule):
    boxes = [Box(str(n), *row[:5], priority=row[5]) for n, row in enumerate(rows)]
    crate = Container("crate", 11.5, 9, 8, max_weight=40)
    problem = Problem([crate], boxes, constraints={"min_support": support})
    assert not pack(problem, "bottom-left", options={"rule": rule}).unpacked


def test_a_high_priority_is_stacked_before_a_low_one_takes_the_floor():
    urgent = Box("urgent", 2, 2, 1, quantity=2, rotation="upright", priority=1)
    tall = Box("tall", 1, 2, 2, quantity=3, rotation="upright")
    plan = pack(Problem([Container("bin", 3, 2, 2, quantity=1)], [tall, urgent]), "bottom-left")
    assert [one.box for one in plan.loads[0].placements] == ["urgent", "urgent", "tall"]


def test_a_cancelled_call_returns_what_is_placed():
    cancel = threading.Event()
    cancel.set()
    problem = Problem([Container("bin", 90, 90, 90)], [Box("die", 1, 1, 1, quantity=None)])
    assert pack(problem, "bottom-left", cancel=cancel).summary.boxes == 1


def test_too_many_types_are_refused():
    problem = Problem([Container("bin", 9, 9, 9)], [Box(str(n), 1, 1, 1) for n in range(1001)])
    with pytest.raises(UnsupportedError, match="limit of 1,000 types"):
        pack(problem, "bottom-left")
