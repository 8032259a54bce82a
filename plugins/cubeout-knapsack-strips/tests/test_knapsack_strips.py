"""knapsack-strips against Medinoğlu's tables, and on mixed loads with known answers."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cubeout import Box, Container, InputError, Problem, UnsupportedError, pack
from cubeout.testing import check_strategy

quick = settings(derandomize=True, deadline=None, database=None, max_examples=60)
FORTY_FOOT = Container("40ft", 12024, 2330, 2380, max_weight=26680)


def cartons(sizes, weight=0, **options):
    problem = Problem([FORTY_FOOT], [Box("carton", *sizes, weight, None, "upright")])
    return pack(problem, "knapsack-strips", options=options).summary.boxes


def mixed(sizes, *boxes, support=0):
    fixed = [
        Box(str(n), *box[:3], quantity=box[3], rotation="fixed") for n, box in enumerate(boxes)
    ]
    container = Container("bin", *sizes, quantity=1)
    problem = Problem([container], fixed, constraints={"min_support": support})
    return pack(problem, "knapsack-strips")


@pytest.mark.parametrize("direction", ["length", "best"])
def test_it_conforms(direction):
    check_strategy("knapsack-strips", {"direction": direction})


@pytest.mark.parametrize(
    ("sizes", "boxes"),
    [  # Medinoğlu (2009), tables 4.6 and 4.8.
        ((410, 490, 405), 675),
        ((326, 563, 393), 882),
        ((405, 563, 393), 696),
        ((405, 484, 393), 810),
        ((326, 484, 393), 1008),
        ((326, 563, 386.5), 882),
    ],
)
def test_identical_cartons_give_the_published_counts(sizes, boxes):
    assert cartons(sizes) == boxes


def test_strips_across_can_hold_more_than_strips_along():
    # A strip across holds 7 cartons in 563 mm of the length, or 4 in 326 mm.
    across = max(7 * a + 4 * ((12024 - 563 * a) // 326) for a in range(22))
    assert across > 147
    assert cartons((326, 563, 2380), direction="width") == across
    assert cartons((326, 563, 2380), direction="best") == across


def test_the_weight_limit_caps_the_count():
    assert cartons((326, 563, 393), weight=40) == 26680 // 40


@quick
@given(st.lists(st.integers(2, 19), min_size=2, max_size=6), st.integers(19, 45))
def test_one_strip_is_filled_as_well_as_any_subset_fills_it(heights, room):
    sums = (sum(subset) for subset in product(*((0, height) for height in heights)))
    plan = mixed((1, 1, room), *((1, 1, height, 1) for height in heights))
    assert plan.summary.volume == max(total for total in sums if total <= room)


def test_two_boxes_pair_up_to_fill_the_depth_of_a_wall():
    assert not mixed((5, 2, 1), (5, 1, 1, 1), (3, 1, 1, 1), (2, 1, 1, 1)).unpacked


def test_a_lying_strip_fills_what_upright_ones_cannot():
    assert not mixed((1, 5, 2), (1, 5, 1, 1), (1, 3, 1, 1), (1, 2, 1, 1)).unpacked


def test_a_strip_has_its_largest_base_lowest():
    (load,) = mixed((4, 4, 3), (2, 2, 1, 1), (4, 4, 1, 1), (3, 3, 1, 1), support=1).loads
    assert [one.dx for one in load.placements] == [4, 3, 2]


@quick
@given(
    st.lists(st.tuples(*[st.integers(1, 7)] * 5), min_size=1, max_size=4),
    st.sampled_from([0, 0.75, 1]),
    st.sampled_from(["any", "upright", "fixed"]),
)
def test_every_box_is_packed_where_containers_have_no_end(rows, support, rotation):
    boxes = [Box(str(n), *row, rotation) for n, row in enumerate(rows)]
    crate = Container("crate", 11.5, 9, 8, max_weight=60)
    problem = Problem([crate], boxes, constraints={"min_support": support})
    assert not pack(problem, "knapsack-strips", options={"branches": 2}).unpacked


def test_too_many_types_are_refused():
    with pytest.raises(UnsupportedError, match="limit of 200 types"):
        mixed((9, 9, 9), *[(1, 1, 1, 1)] * 201)


def test_a_search_without_branches_is_refused():
    with pytest.raises(InputError, match="branches: 0 must be from 1 to 32"):
        cartons((400, 300, 200), branches=0)
