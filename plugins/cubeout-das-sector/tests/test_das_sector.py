"""das-sector against Das's table, Murthy's examples and the rules of a problem."""

import csv
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cubeout import Box, Container, InputError, Problem, UnsupportedError, pack
from cubeout.testing import check_strategy

FOOTWEAR = Path(__file__).resolve().parents[4] / "shared" / "data" / "footwear"


def shelve(shelf, box, mode="mixed", rotation="upright"):
    boxes = [Box("box", *box, quantity=None, rotation=rotation)]
    return pack(Problem([Container("shelf", *shelf)], boxes), "das-sector", options={"mode": mode})


def table(name):
    if not FOOTWEAR.is_dir():
        pytest.skip("needs the reference data in ../shared/data, which is not in the repository")
    return list(csv.DictReader((FOOTWEAR / name).read_text().splitlines()))


def sizes(name):
    return {r["id"]: (r["length_in"], r["width_in"], r["height_in"]) for r in table(name)}


@pytest.mark.parametrize("mode", ["vertical", "horizontal", "mixed"])
def test_it_conforms(mode):
    check_strategy("das-sector", {"mode": mode})


def test_the_example_of_das_holds_28_which_is_its_volume_bound():
    plan = shelve((6, 3, 2), (2.5, 1, 0.5))
    assert (plan.summary.boxes, plan.status) == (28, "optimal")


@pytest.mark.parametrize(("mode", "boxes", "dx"), [("vertical", 384, 2), ("horizontal", 480, 8.5)])
def test_a_plain_mode_turns_every_box_one_way(mode, boxes, dx):
    (load,) = shelve((48, 24, 28.8), (8.5, 2, 3.5), mode).loads
    assert [one.dx for one in load.placements] == [dx] * boxes


def test_the_last_sector_of_murthys_example_holds_four():
    assert shelve((6, 6.5, 8), (3.5, 2, 8)).summary.boxes == 4


def test_every_cell_is_at_least_that_of_das_and_all_ties_are_explored():
    boxes, shelves, total = sizes("boxes.csv"), sizes("compartments.csv"), 0
    for row in table("published-capacities.csv"):
        found = shelve(shelves[row["compartment"]], boxes[row["box"]]).summary.boxes
        assert int(row["mixed"]) <= found <= int(row["optimum"]), row
        total += found
    assert total >= 16_304


def test_a_pattern_that_is_beaten_is_not_called_optimal():
    plan = shelve((5, 5, 1), (3, 2, 1), "horizontal")  # A pinwheel holds 4.
    assert (plan.summary.boxes, plan.status, plan.bound.boxes) == (2, "feasible", 4)


def test_a_box_that_may_not_turn_is_refused_the_vertical_mode():
    with pytest.raises(UnsupportedError, match='the rotation "fixed" forbids'):
        shelve((6, 3, 2), (2.5, 1, 0.5), "vertical", "fixed")


def test_a_box_is_tipped_over_where_that_lets_more_in():
    assert shelve((4, 4, 3), (3, 2, 2), rotation="any").summary.boxes == 4


def test_the_weight_limit_decides_the_number_of_containers():
    problem = Problem(
        [Container("shelf", 6, 3, 2, max_weight=10)], [Box("box", 2.5, 1, 0.5, 0.4, 60)]
    )
    plan = pack(problem, "das-sector")
    assert [len(load.placements) for load in plan.loads] == [25, 25, 10]
    assert plan.status == "optimal"


def test_a_few_tiny_boxes_in_a_vast_container_need_no_pattern():
    problem = Problem([Container("hall", 10**9, 10**9, 9)], [Box("box", 0.003, 0.002, 1, 0, 5)])
    assert pack(problem, "das-sector").summary.boxes == 5


def test_mixed_boxes_are_refused():
    problem = Problem([Container("shelf", 6, 3, 2)], [Box("a", 1, 1, 1), Box("b", 2, 1, 1)])
    with pytest.raises(UnsupportedError, match="one type of box, and this problem has 2"):
        pack(problem, "das-sector")


def test_a_misspelt_mode_is_refused():
    with pytest.raises(InputError, match='Did you mean "vertical"'):
        shelve((6, 3, 2), (2.5, 1, 0.5), "verticle")


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(st.integers(1, 70), st.integers(1, 70), st.integers(2, 17), st.integers(2, 17))
def test_sectors_are_valid_and_never_worse_than_a_grid(length, width, a, b):
    plain = max((length // a) * (width // b), (length // b) * (width // a))
    assert shelve((length, width, 1), (a, b, 1)).summary.boxes >= plain
