"""An order of ids and quantities, read with an item master."""

from decimal import Decimal

import pytest

import cubeout
from cubeout import Box

ITEMS = """No.,SKU,Size (cm),Weight (kg),This side up,Max top load (kg),On hand
1,KETTLE,60x40x30,12.5,yes,50,900
2,MUG,40x30x20,6,no,,15
3,DRAFT,,,,,
"""
PACKED = "SKU,Case qty,Carton size (cm),G.W./CTN (kg)\nSOAP,48,38x26x18,4.8\n"
KETTLE = {"weight": Decimal("12.5"), "rotation": "upright"}


def test_only_what_is_ordered_is_read_and_lines_add_up(read, save, notes):
    boxes = read("Product,Qty\nKETTLE,4\nKETTLE,3", items=save(ITEMS, "items.csv"))
    assert boxes == [Box("KETTLE", 600, 400, 300, quantity=7, max_load=50, **KETTLE)]
    assert "1 row read; 2 more not ordered" in notes[0]


def test_the_stricter_rule_holds_and_a_line_keeps_its_stop(read, save):
    order = "SKU,Qty,Stop,This side up,Max top load (lb),Remarks\n"
    order += "KETTLE,4,1,no,500,\nKETTLE,2,2,no,100,\nMUG,1,2,,,do not stack"
    first, second, mug = read(order, items=save(ITEMS, "items.csv"))
    assert first == Box("KETTLE", 600, 400, 300, quantity=4, max_load=50, stop=1, **KETTLE)
    assert (second.stop, second.max_load, second.length) == (2, Decimal("45.359237"), 600)
    assert mug.max_load == 0


def test_an_unknown_product_is_named_with_its_row_and_the_nearest(refusal, save):
    message = refusal("SKU,Qty\nMUG,1\nKETLE,4", items=save(ITEMS, "items.csv"))
    assert message.startswith('cargo.csv, row 3, column "SKU": "KETLE" is not in ')
    assert message.endswith('Did you mean "KETTLE"?')


@pytest.mark.parametrize(
    ("order", "items", "cause"),
    [
        ("SKU,Qty\nX,1", ITEMS, 'no column has any product of the order, such as "X"'),
        ("SKU,Qty\nDRAFT,1", ITEMS, 'row 4, column "Size (cm)": the cell is empty'),
        ("SKU,Qty\nMUG,1", ITEMS + "4,MUG,40x30x25,6,no,,1", '"MUG" has other figures in row 3'),
        ("SKU,Antal\nMUG,5\nKETTLE,2", ITEMS, '"Antal" is not understood'),
        ("SKU,Qty\nSOAP,96", PACKED, "could count cartons or the pieces in them"),
        ("SKU,Pcs\nSOAP,50", PACKED, "50 pieces at 48 a carton are not a whole number"),
    ],
)
def test_what_cannot_be_joined_is_refused(refusal, save, order, items, cause):
    assert cause in refusal(order, items=save(items, "items.csv"))


def test_a_flag_says_what_a_plain_quantity_counts(read, save):
    items = save(PACKED, "items.csv")
    assert read("SKU,Qty\nSOAP,96", items=items, column="pieces=Qty")[0].quantity == 2
    assert read("SKU,Qty\nSOAP,96", items=items, column="quantity=Qty")[0].quantity == 96


def test_each_flag_reaches_the_table_that_has_its_column(read, save):
    items = save("Nimi,Pituus,Width,Height,Hauras\nMUG,40,30,20,yes", "items.csv")
    named = ["id=Tuote", "quantity=Kpl", "length=Pituus", "unstackable=Hauras", "ignore=Oma"]
    boxes = read("Tuote,Kpl,Oma\nMUG,3,yes", items=items, column=named, length_unit="cm")
    assert boxes == [Box("MUG", 400, 300, 200, quantity=3, max_load=0)]


def test_numeric_ids_are_not_taken_for_the_numbers_of_rows(refusal, save):
    items = save("No.,SKU,Size (cm)\n1,2,10x10x10\n2,7,20x20x20\n3,9,30x30x30", "items.csv")
    assert '"3" is not in' in refusal("SKU,Qty\n2,1\n3,1", items=items)


def test_one_workbook_may_hold_both(read, save):
    sheets = {
        "Products": [["SKU", "Size (cm)"], ["MUG", "40x30x20"]],
        "June": [["SKU", "Qty"], ["MUG", 3]],
    }
    book = cubeout.format_table(".xlsx", sheets)
    boxes = read(book, "all.xlsx", items=save(book, "all.xlsx"))
    assert boxes == [Box("MUG", 400, 300, 200, quantity=3)]


def test_the_master_is_not_overwritten(cli, save):
    order, items = save("SKU,Qty\nMUG,1"), save(ITEMS, "items.csv")
    assert cli("pack", order, "--items", items, "--container", "20ft", "-o", items).exit_code == 2
    assert items.read_text() == ITEMS
