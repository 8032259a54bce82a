"""Problems, and the grid that engines see them on."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from tests.handmade import BIN, CUBE

import cubeout
from cubeout import Box, Container, Grid, InputError, Placement, Problem

ONE = Box("one", 1, 1, 1)


def test_every_fault_of_a_problem_is_listed():
    with pytest.raises(InputError) as caught:
        Problem([], [ONE, CUBE, ONE])
    assert caught.value.messages == (
        "containers: the list is empty; it needs at least one",
        'boxes[2].id: "one" is repeated from boxes[0]; each id must be unique',
    )


def test_a_placed_box_must_be_one_of_the_problems():
    container = Container("c", 2, 2, 2, placed=[Placement("onne", 0, 0, 0, 1, 1, 1)])
    with pytest.raises(InputError, match='Did you mean "one"'):
        Problem([container], [ONE])


def test_a_container_without_a_quantity_counts_as_one_where_boxes_have_no_end():
    assert Problem([BIN], [ONE]).stock(BIN) is None
    assert Problem([BIN], [ONE, CUBE]).stock(BIN) == 1


def test_three_quarters_of_a_base_need_support_unless_the_problem_says_otherwise():
    assert Problem([BIN], [ONE]).min_support == Decimal("0.75")
    assert Problem([BIN], [ONE], constraints={"min_support": 0}).min_support == 0


def test_a_problem_keeps_its_own_copy_of_what_it_was_given():
    boxes, settings = [ONE], {"apart": [["one", "cube"]]}
    problem = Problem([BIN], boxes, constraints=settings)
    boxes.append(CUBE)
    settings["apart"].clear()
    assert (problem.boxes, problem.constraints) == ((ONE,), {"apart": [["one", "cube"]]})


def test_all_errors_have_one_base():
    errors = InputError, cubeout.PluginError, cubeout.UnsupportedError
    assert all(issubclass(error, cubeout.CubeoutError) for error in errors)


def test_three_tenths_are_three_steps():
    grid = Grid.of_lengths(Problem([Container("c", 0.3, 0.1, 0.1)], [Box("a", 0.1, 0.1, 0.1)]))
    assert (grid.steps(Decimal("0.3")), grid.size(3)) == (3, Decimal("0.3"))


@given(st.lists(st.decimals("0.001", 1000, places=3), min_size=1, max_size=6))
def test_inches_and_millimetres_give_the_same_steps(inches):
    millimetres = [size * Decimal("25.4") for size in inches]
    one, other = Grid(inches), Grid(millimetres)
    assert [one.steps(size) for size in inches] == [other.steps(size) for size in millimetres]
    assert [one.size(one.steps(size)) for size in inches] == inches


def test_sizes_that_no_64_bit_grid_holds_are_refused():
    problem = Problem([Container("c", 10**9, 1, 1)], [Box("a", "1e-12", 1, 1)])
    with pytest.raises(InputError, match="span more than 18 digits"):
        Grid.of_lengths(problem)
