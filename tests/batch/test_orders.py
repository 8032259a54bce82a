"""A table of many orders, from the command and from Python."""

import csv
import json
import pickle
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook
from tests.handmade import order

import cubeout
from cubeout import Box, InputError, OrderError

ITEMS = "SKU,Size (cm),Weight (kg)\nMUG,10x10x10,0.5\nBOOK,20x10x5,1\n=A1,5x5x5,0.25\nDRAFT,,\n"
CARTONS = "id,length (cm),width (cm),height (cm),cost\nS,20,10,10,3\nL,40,20,20,7.5\n"
ORDERS = "Order,SKU,Qty\nA,MUG,1\nB,BOOK,8\nA,MUG,1\nC,=A1,1\nB,MUG,1\n"
FILES = ("orders.csv", "--items", "items.csv", "--containers", "cartons.csv")


@pytest.fixture
def shop(tmp_path, monkeypatch, threads):
    """Save the orders beside the items and the cartons, and read them."""
    monkeypatch.chdir(tmp_path)
    Path("items.csv").write_text(ITEMS)
    Path("cartons.csv").write_text(CARTONS)
    Path("orders.csv").write_text(ORDERS)

    def read(text=ORDERS, name="orders.csv", **options):
        Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
        return cubeout.load_orders(name, "cartons.csv", **{"items": "items.csv", **options})

    return read


def contents(orders):
    return {x.meta["order"]: {box.id: box.quantity for box in x.boxes} for x in orders}


def records(name="plans.jsonl"):
    return list(map(json.loads, Path(name).read_text("utf-8").splitlines()))


def sheet(name):
    return CalamineWorkbook.from_path("summary.xlsx").get_sheet_by_name(name).to_python()


def test_orders_come_by_their_first_rows_and_lines_add_up(shop):
    found = contents(shop())
    assert list(found.items()) == [
        ("A", {"MUG": 2}),
        ("B", {"BOOK": 8, "MUG": 1}),
        ("C", {"=A1": 1}),
    ]


def test_an_order_is_what_pack_would_read_of_its_rows(shop):
    Path("one.csv").write_text("SKU,Qty\nBOOK,8\nMUG,1")
    alone = cubeout.load("one.csv", items="items.csv", containers=["cartons.csv"])
    assert (shop()[1].boxes, shop()[1].containers) == (alone.boxes, alone.containers)


def test_a_table_with_its_own_sizes_needs_no_items(shop):
    text = "PO,Name,Size (cm),Remarks\n7,vase,9x9x20,this side up\n8,tray,30x20x2,"
    assert shop(text, items=None)[0].boxes == (Box("vase", 9, 9, 20, rotation="upright"),)


def test_a_workbook_reads_as_its_text_does(shop):
    book = cubeout.format_table(".xlsx", csv.reader(ORDERS.splitlines()))
    assert contents(shop(book, "orders.xlsx")) == contents(shop())


@pytest.mark.parametrize("header", ["Order ID", "order_number", "Bestellnr.", "N° commande"])
def test_the_column_of_orders_is_found_among_others(shop, header):
    text = f"Order date,{header},Product,Qty\n2025-01-02,17,MUG,2\n2025-01-02,18,BOOK,5"
    assert contents(shop(text)) == {"17": {"MUG": 2}, "18": {"BOOK": 5}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("SKU,Qty\nMUG,1", "no column holds the order"),
        ("Invoice,Shipment,SKU,Qty\nA,X,MUG,1\nA,Y,MUG,1", "could each be the order"),
        ("Order,SKU,Qty\nA,MUG,1\n,BOOK,1", 'row 3, column "Order": the cell is empty'),
        ("Order,SKU,Qty\nA,MUG,two", 'row 2, column "Qty": "two" is not a number'),
    ],
)
def test_a_fault_of_the_whole_table_is_refused(shop, text, cause):
    with pytest.raises(InputError, match=cause):
        shop(text)


def test_a_missing_unit_is_the_fault_of_the_table_and_not_of_its_first_orders(shop):
    with pytest.raises(InputError, match=r"row 2.*no unit"):
        shop("Order,Size\n" + "".join(f"A{n},9x9x9\n" for n in range(30)), items=None)


def test_a_flag_names_the_column_of_orders(shop):
    text = "Name,Lineitem sku,Lineitem quantity\n#1001,MUG,2"
    assert contents(shop(text, column="order=Name")) == {"#1001": {"MUG": 2}}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("MUGG,1", 'row 7, column "SKU": "MUGG" is not in items.csv. Did you mean "MUG"?'),
        ("MUG,-1", 'row 7, column "Qty": '),
        (",1", 'row 7, column "SKU": the cell is empty'),
        ("DRAFT,1", 'row 7: "DRAFT": items.csv, row 5, column "Size (cm)": the cell is empty'),
    ],
)
def test_a_wrong_row_spoils_only_its_order(shop, line, cause):
    first, wrong, last = shop(f"{ORDERS}B,{line}\n")
    assert list(contents([first, last])) == ["A", "C"]
    wrong = pickle.loads(pickle.dumps(wrong))
    assert (type(wrong), wrong.order, wrong.row) == (OrderError, "B", 7)
    assert str(wrong).startswith(f"orders.csv, {cause}")


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(st.integers(1, 9), st.sampled_from(["MUG", "BOOK"]), st.integers(-1, 5))))
def test_a_long_table_reads_the_same_in_pieces(shop, monkeypatch, lines):
    monkeypatch.setattr("cubeout.tables.pieces._OPENING_ROWS", 3)
    monkeypatch.setattr("cubeout.tables.pieces._PIECE_ROWS", 2)
    lines = [(1, "MUG", 1), *lines]
    expected, wrong = {}, {}
    for row, (name, sku, count) in enumerate(lines, 2):
        expected.setdefault(f"N{name}", Counter())[sku] += count
        if count < 0:
            wrong.setdefault(f"N{name}", row)
    orders = shop("Order,SKU,Qty\n" + "".join(f"N{a},{b},{c}\n" for a, b, c in lines))
    found = [(x.order, x.row) if isinstance(x, OrderError) else contents([x]) for x in orders]
    assert found == [(x, wrong[x]) if x in wrong else {x: dict(y)} for x, y in expected.items()]


def test_the_command_writes_plans_error_records_and_a_summary(cli, shop):
    shop(f"{ORDERS}D,NOPE,1\n")
    result = cli("batch", *FILES, "--min-support", 0, "-o", "plans.jsonl", "-o", "summary.xlsx")
    assert result.stdout == "Wrote 3 plans and 1 error to plans.jsonl, summary.xlsx.\n"
    *plans, error = records()
    assert [plan["problem"]["meta"] for plan in plans] == [{"order": x} for x in "ABC"]
    assert all(plan["problem"]["constraints"] == {"min_support": 0} for plan in plans)
    assert not any(cubeout.validate(cubeout.from_dict(plan)) for plan in plans)
    assert (error["format"], error["order"], error["line"]) == ("cubeout.error/1", "D", 7)
    assert sheet("Parcels")[1:3] == [
        ["A", 1, "S", "2 × MUG", 2, 1, "", 3, 100],
        ["B", 1, "L", "8 × BOOK; 1 × MUG", 9, 8.5, "", 7.5, 56],
    ]
    assert sheet("Totals")[3] == ["Total", 3, 12, 9.75, "", 13.5]
    assert sheet("Not packed")[1] == ["D", "the whole order", "", error["error"]]


def test_python_writes_the_same_summary_and_no_other_file_is_left(cli, shop):
    orders = shop(f"{ORDERS}=D,NOPE,1\n")
    cubeout.dump_summary(cubeout.pack_many(orders), "ours.csv")
    assert cli("batch", *FILES, "-o", "summary.csv").exit_code == 0
    assert Path("ours.csv").read_bytes() == Path("summary.csv").read_bytes()
    *_, last = csv.reader(Path("ours.csv").read_text("utf-8").splitlines())
    assert last[:3] == ["'=D", "", "not packed"]
    assert [path.name for path in Path().glob("summary*")] == ["summary.csv"]


def test_boxes_that_are_left_out_are_not_passed_over(cli, shop):
    result = cli("batch", *FILES[:3], "--container", "10x10x10", "-o", "summary.xlsx")
    assert "Boxes are left out of 1 plan." in result.stderr
    assert sheet("Not packed")[1][:3] == ["B", "BOOK", 8]


def test_a_run_resumes_unless_the_items_or_the_cartons_have_changed(cli, shop, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    command = ("batch", *FILES, "-o", "plans.jsonl", "-o", "summary.xlsx")
    with monkeypatch.context() as patch:
        patch.setattr("cubeout.batch.run.summarise_file", full_disk)
        assert cli(*command).exit_code == 2
    for name, text in ("items.csv", ITEMS), ("cartons.csv", CARTONS):
        Path(name).write_text(text.replace(".5", ".6"))
        assert "other input or options" in cli(*command).stderr
        Path(name).write_text(text)
    assert "Resuming after 3 problems" in cli(*command).stderr
    assert (len(records()), len(sheet("Parcels"))) == (3, 4)


def test_no_input_is_overwritten(cli, shop):
    assert cli("batch", *FILES, "-o", "cartons.csv").exit_code == 2
    assert Path("cartons.csv").read_text() == CARTONS


def test_the_flags_change_json_lines_too_whatever_the_file_is_called(cli, shop):
    Path("lines.txt").write_text(json.dumps(order()) + "\n[\n")
    cli("batch", "lines.txt", *FILES[3:], "--min-support", 1, "-o", "plans.jsonl")
    plan, error = records()
    assert [each["length"] for each in plan["problem"]["containers"]] == [200, 400]
    assert (plan["problem"]["constraints"], error["line"]) == ({"min_support": 1}, 2)
