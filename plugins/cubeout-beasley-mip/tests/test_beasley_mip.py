"""beasley-mip against Akman's cases, the strategy partition, and a search of every unit square."""

from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cubeout import Box, Container, Problem, UnsupportedError, pack
from cubeout.testing import check_strategy

quick = settings(derandomize=True, deadline=None, database=None, max_examples=40)


def pallet(floor, footprint, height=1, room=1, rotation="upright"):
    box = Box("box", *footprint, height, quantity=None, rotation=rotation)
    return Problem([Container("pallet", *floor, room)], [box])


def best_value(length, width, boxes):
    """Give the first free square to each box in turn, or leave it empty."""

    @cache
    def fill(free, left):
        if not free:
            return 0
        x, y = min(free)
        best = fill(free - {(x, y)}, left)
        for n, (a, b, _, value) in enumerate(boxes):
            for dx, dy in {(a, b), (b, a)} if left[n] else ():
                squares = frozenset(product(range(x, x + dx), range(y, y + dy)))
                if squares <= free:
                    fewer = (*left[:n], left[n] - 1, *left[n + 1 :])
                    best = max(best, value + fill(free - squares, fewer))
        return best

    return fill(frozenset(product(range(length), range(width))), tuple(b[2] for b in boxes))


def test_it_conforms():
    check_strategy("beasley-mip")


@pytest.mark.parametrize(("footprint", "boxes"), [((420, 220), 12), ((540, 330), 8)])
def test_akmans_cases_are_proven_at_full_scale_and_in_silence(footprint, boxes, capfd):
    plan = pack(pallet((1240, 1240), footprint), "beasley-mip")
    assert (plan.summary.boxes, plan.status, plan.bound.boxes) == (boxes, "optimal", boxes)
    assert capfd.readouterr() == ("", "")


def test_equal_layers_of_an_upright_box_are_a_proven_load():
    plan = pack(pallet((1240, 1240), (420, 220), 305, 2000), "beasley-mip")
    assert (plan.summary.boxes, plan.status) == (12 * 6, "optimal")


def test_a_best_layer_proves_nothing_where_the_box_may_be_tipped():
    # Six slabs of 2 × 2 × 1 fit a cube of 3 (Slothouber and Graatsma), and no layers hold as many.
    plan = pack(pallet((3, 3), (2, 2), 1, 3, "any"), "beasley-mip")
    assert plan.summary.boxes < 6 <= plan.bound.boxes
    assert plan.status == "feasible"


def test_a_bound_is_reported_when_time_runs_out():
    plan = pack(pallet((74, 46), (7, 5)), "beasley-mip", time_limit=0.1)
    assert 90 <= plan.summary.boxes <= plan.bound.boxes == 97  # 97 is known, and the area's bound.
    assert plan.status == ("optimal" if plan.summary.boxes == 97 else "feasible")


@quick
@given(st.integers(10, 30), st.integers(10, 24), st.integers(5, 10), st.integers(3, 7))
def test_it_agrees_with_partition(length, width, a, b):
    problem = pallet((length, width), (a, b))
    plan = pack(problem, "beasley-mip")
    assert (plan.summary.boxes, plan.status) == (
        pack(problem, "partition").summary.boxes,
        "optimal",
    )


@quick
@given(
    st.lists(
        st.tuples(st.integers(2, 5), st.integers(2, 3), st.integers(1, 3), st.integers(1, 20)),
        min_size=2,
        max_size=3,
    )
)
def test_several_types_reach_the_value_of_a_full_search(rows):
    boxes = [Box(str(n), a, b, 1, 0, q, "upright", value=v) for n, (a, b, q, v) in enumerate(rows)]
    plan = pack(Problem([Container("sheet", 7, 5, 1, quantity=1)], boxes), "beasley-mip")
    assert (plan.summary.value, plan.status) == (best_value(7, 5, rows), "optimal")


def test_the_weight_limit_is_part_of_the_model():
    boxes = [Box("heavy", 3, 1, 1, 10), Box("light", 2, 1, 1, 5, 2)]
    plan = pack(Problem([Container("tray", 9, 1, 1, 10, 1)], boxes), "beasley-mip")
    assert ([one.box for one in plan.unpacked], plan.status) == (["heavy"], "optimal")


@quick
@given(st.lists(st.tuples(*[st.integers(3, 7)] * 4, st.integers(1, 4)), min_size=1, max_size=3))
def test_every_box_is_packed_where_containers_have_no_end(rows):
    boxes = [Box(str(n), *row) for n, row in enumerate(rows)]
    problem = Problem([Container("crate", 10.5, 8, 11, max_weight=40)], boxes)
    assert not pack(problem, "beasley-mip").unpacked


@pytest.mark.parametrize(
    ("footprint", "limit"),
    [
        ((37, 23), "5,000 points along a side"),
        ((153, 107), "1,000,000 entries"),
        ((330, 210), "100,000 entries that holds with no time limit"),
    ],
)
def test_a_model_that_is_too_large_is_refused(footprint, limit):
    with pytest.raises(UnsupportedError, match=limit):
        pack(pallet((12000, 2300), footprint), "beasley-mip")


def test_values_too_close_for_the_solver_give_no_false_proof():
    base = 10**14
    sizes = (5, 5, 9), (4, 4, 5), (3, 4, 6), (4, 3, 7)
    boxes = [
        Box(f"b{n}", x, y, 1, rotation="fixed", value=base + more)
        for n, (x, y, more) in enumerate(sizes)
    ]
    plan = pack(Problem([Container("tray", 8, 5, 1, quantity=1)], boxes), "beasley-mip")
    assert plan.bound.value >= 2 * base + 15  # The first and the third, side by side.
    assert plan.status == "feasible"
