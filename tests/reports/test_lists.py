"""Load lists, and the steps that they share with the page."""

import csv
import io
import zipfile
from decimal import Decimal
from itertools import groupby, product

from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook
from tests.reports import plans

from cubeout import Box, Container, Load, Plan, Problem, Registry

FORMATS = Registry(installed=False).formats


def csv_rows(plan):
    text = FORMATS["csv-list"].write(plan).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def sheet(plan, name):
    book = CalamineWorkbook.from_filelike(io.BytesIO(FORMATS["xlsx-list"].write(plan)))
    header, *rows = book.get_sheet_by_name(name).to_python()
    return [dict(zip(header, row, strict=True)) for row in rows]


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def test_a_csv_has_every_box_of_every_load_in_order_with_exact_numbers():
    plan = plans.van_plan(2)
    rows = csv_rows(plan)
    places = columns(rows, *(f"{name} (cm)" for name in ("x", "y", "z", "dx", "dy", "dz")))
    assert [tuple(map(Decimal, place)) for place in places] == [
        (one.x, one.y, one.z, one.dx, one.dy, one.dz)
        for load in plan.loads
        for one in load.placements
    ]
    assert columns(rows, "load", "container", "order", "step", "box", "weight (kg)", "lies")[
        31:33
    ] == [
        ("1", "van", "32", "3", "mirror", "9", "flat, lengthwise"),
        ("2", "van", "1", "1", "kettle", "6.5", "upright, lengthwise"),
    ]


def test_a_workbook_has_the_steps_the_totals_and_the_boxes_left_out():
    plan = plans.van_plan(2)
    assert len(sheet(plan, "Load list")) == 64
    assert columns(sheet(plan, "Steps"), "loads", "box", "deep", "across", "high") == [
        ("Containers 1–2", "kettle", 2, 4, 3),
        ("Containers 1–2", "lamp", 2, 3, 1),
        ("Containers 1–2", "mirror", 1, 2, 1),
    ]
    assert columns(sheet(plan, "Cargo"), "box", "total weight (kg)")[0] == ("kettle", 24 * 6.5)
    assert columns(sheet(plan, "Summary"), "boxes", "weight (kg)") == [(32, 198)] * 2
    assert columns(sheet(plan, "Left out"), "box", "quantity") == [("sofa", 1)]


def test_the_workbook_has_the_room_taken_the_weight_along_it_and_the_warnings():
    plan = plans.van_plan()
    names = "used length (cm)", "used height (cm)", "loading metres", "gross weight (kg)"
    assert columns(sheet(plan, "Summary"), *names) == [(200, 90, 2, 198)]
    quarters = [f"quarter {n} (kg)" for n in range(1, 5)]
    assert columns(sheet(plan, "Summary"), *quarters) == [(156, 16 + 14.4, 8 + 3.6, 0)]
    assert columns(sheet(plans.gap_plan(), "Warnings"), "load", "kind") == [(1, "void")]


def test_a_plan_with_pallets_lists_the_boxes_on_them_and_then_the_pallets():
    rows = columns(csv_rows(plans.two_stage_plan()), "load", "box", "weight (kg)")
    assert rows == [
        *[("Pallet 1", "case", "8")] * 12,
        *[("Pallet 2", "case", "8")] * 12,
        ("Container 1", "EUR #1", "116"),
        ("Container 1", "EUR #2", "116"),
    ]


def test_an_id_is_never_a_formula():
    plan = plans.odd_plan()
    assert csv_rows(plan)[0]["box"] == "'=1+1"
    assert [row["box"] for row in sheet(plan, "Load list")][:3] == list(plans.ODD_IDS[1:4])
    with zipfile.ZipFile(io.BytesIO(FORMATS["xlsx-list"].write(plan))) as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())


def test_blocks_that_are_built_side_by_side_share_a_step():
    tenth = Decimal("0.1")
    both = [
        *plans.grid("a", (0, 0, 0), (tenth,) * 3, (3, 2, 3)),
        *plans.grid("b", (0, 2 * tenth, 0), (tenth,) * 3, (3, 1, 3)),
    ]
    both.sort(key=lambda one: (one.z, one.x, one.y))
    problem = Problem([Container("c", 1, 1, 1)], [Box(n, 0.1, 0.1, 0.1, 0, None) for n in "ab"])
    steps = sheet(Plan(problem, [Load("c", both)]), "Steps")
    assert columns(steps, "step", "box", "quantity") == [(1, "a", 18), (1, "b", 9)]


@st.composite
def stacked_cubes(draw):
    """Cubes of two types, dropped one by one on a floor of 3 by 3."""
    heights, placements = {}, []
    spots = st.tuples(st.integers(0, 2), st.integers(0, 2))
    for name, spot in draw(st.lists(st.tuples(st.sampled_from("aab"), spots), max_size=40)):
        placements += plans.grid(name, (*spot, heights.get(spot, 0)), (1, 1, 1), (1, 1, 1))
        heights[spot] = heights.get(spot, 0) + 1
    problem = Problem([Container("c", 3, 3, 40)], [Box(n, 1, 1, 1, 0, None) for n in "ab"])
    return Plan(problem, [Load("c", placements)])


@given(stacked_cubes())
def test_steps_hold_each_box_once_in_the_plans_order_and_never_in_mid_air(plan):
    loaded, standing = 0, set()
    for _, blocks in groupby(sheet(plan, "Steps"), lambda row: row["step"]):
        cubes = []
        for block in blocks:
            low = [int(block[f"{axis} (mm)"]) for axis in "xyz"]
            counts = [int(block[way]) for way in ("deep", "across", "high")]
            spans = [range(at, at + count) for at, count in zip(low, counts, strict=True)]
            for x, y, z in product(*spans):
                assert z == 0 or (x, y, z - 1) in standing
                standing.add((x, y, z))
                cubes.append((block["box"], x, y, z))
        due = plan.loads[0].placements[loaded : loaded + len(cubes)]
        assert sorted(cubes) == sorted((one.box, one.x, one.y, one.z) for one in due)
        loaded += len(cubes)
    assert loaded == len(plan.loads[0].placements)
