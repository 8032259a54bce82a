"""Problems and plans as data frames."""

import sys
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cubeout
from cubeout import (
    Box,
    Container,
    InputError,
    Load,
    Placement,
    Plan,
    Problem,
    Units,
    from_frame,
    to_frame,
)

pandas = pytest.importorskip("pandas")

VAN = Container(
    "van",
    320,
    170,
    180,
    1200,
    2,
    90,
    door=cubeout.Door(150, 160),
    axles=cubeout.Axles(-50, 250, 600, 900),
    clearance=cubeout.Clearance(top=5),
)
PROBLEM = Problem(
    [VAN, Container("cage", 100, 80, 150)],
    [
        Box("00731", 40, 30, 25.5, 6.5, 3, "upright", max_load=30, stop=2, group="set"),
        Box("mat", 0.1, 2, 3, 0, None, ["height", "width"], priority=-1, value=2, padding=0.5),
    ],
    Units("cm"),
    {"min_support": 1},
)
PLAN = Plan(
    PROBLEM,
    [
        Load("van", [Placement("00731", 0, 0, z, 40, 30, 25.5) for z in (0, 25.5)]),
        Load("van", [Placement("mat", 0.1, 0, 0, 1.1, 3, 4)]),
    ],
)


@pytest.mark.parametrize("exact", [False, True])
def test_a_problem_survives_its_frames(exact):
    boxes, containers = (to_frame(PROBLEM, x, exact=exact) for x in ("boxes", "containers"))
    assert from_frame(boxes, containers, constraints=PROBLEM.constraints) == PROBLEM


@pytest.mark.parametrize("plan", [PLAN, Plan(PROBLEM, [])])
def test_a_plan_survives_its_frame(plan):
    assert from_frame(to_frame(plan), problem=PROBLEM) == plan


def test_a_plans_frame_has_a_row_a_box_and_plain_numbers():
    frame = to_frame(PLAN)
    assert list(frame) == ["load", "container", "box", "x", "y", "z", "dx", "dy", "dz"]
    assert frame.groupby("load")["dz"].sum().to_dict() == {1: 51.0, 2: 4.0}
    assert to_frame(PLAN, "unpacked").set_index("box")["quantity"]["00731"] == 1


def test_a_users_frame_is_recognised_like_a_cargo_list():
    frame = pandas.DataFrame(
        {
            "Maße (cm)": ["60x40x30", "6x4x3"],
            "Gewicht (kg)": pandas.array([12.3, 1], dtype="float32"),
            "Anzahl": pandas.array([40, 2], dtype="Int64"),
            "Stapelbar": [False, None],
        },
        index=pandas.Index([7, 8], name="Artikel"),
    )
    expected = Box("7", 60, 40, 30, "12.3", 40, max_load=0), Box("8", 6, 4, 3, 1, 2)
    assert from_frame(frame, ["40hc"]).boxes == expected


def test_a_fault_names_the_row_as_pandas_counts():
    frame = pandas.DataFrame({"id": ["a", "b"], "l": [1, None], "w": 1, "h": 1})
    with pytest.raises(InputError, match='the data frame, row 1, column "l": the cell is empty'):
        from_frame(frame, "40hc", length_unit="cm")


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        (lambda: from_frame([1], "40hc"), "a list is not a pandas data frame"),
        (lambda: from_frame(to_frame(PROBLEM)), "has no containers"),
        (lambda: from_frame(to_frame(PROBLEM), "40hc", constraints={"suport": 1}), "min_support"),
        (lambda: from_frame(to_frame(PLAN).replace("mat", "mats"), problem=PROBLEM), 'mean "mat"'),
        (lambda: to_frame(PROBLEM, "placements"), "is not a part of a problem"),
    ],
)
def test_a_wrong_argument_is_named(call, expected):
    with pytest.raises(InputError, match=expected):
        call()


def test_without_pandas_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(cubeout.CubeoutError, match="pip install pandas"):
        to_frame(PROBLEM)


@settings(max_examples=25)
@given(st.lists(st.decimals(Decimal("0.000001"), 10**6, places=6), min_size=4, max_size=4))
def test_decimals_survive_as_floats(numbers):
    problem = Problem([VAN], [Box("a", *numbers)], Units("in", "lb"))
    assert from_frame(to_frame(problem), to_frame(problem, "containers")) == problem
