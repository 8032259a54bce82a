"""Other spellings of the habits of real lists: each is read right, or refused with its cause."""

import io

import pytest
import xlsxwriter

SIZED = "SKU,Size (cm)"
FULL = f"{SIZED},Weight (kg),Qty"


def table(header, *cells, first="60x40x30"):
    rows = (f"P{'ABCDEF'[index]},{first},{cell}" for index, cell in enumerate(cells))
    return "\n".join([header, *rows])


@pytest.mark.parametrize(
    "header",
    ["No. of pkgs", "Order Qty (EA)", "To ship", "N. colli", "Ilość szt.", "Qtde", "Adet"],
)
def test_a_count_is_known_by_its_words(read, header):
    assert [box.quantity for box in read(table(f"{SIZED},{header}", 36, 12))] == [36, 12]


@pytest.mark.parametrize("header", ["n", "Antal", "Shipment", "Order", "Lot size", "Confirmed"])
def test_whole_numbers_under_another_header_may_be_the_count(read, refusal, header):
    text = table(f"{SIZED},{header}", 12, 36)
    assert f'--column "quantity={header}"' in refusal(text)
    assert [box.quantity for box in read(text, column=f"quantity={header}")] == [12, 36]
    assert [box.quantity for box in read(text, column=f"ignore={header}")] == [1, 1]


def test_columns_that_plainly_do_not_matter_need_no_flag(read):
    header = f"{SIZED},Price,Barcode,Colour,Gift wrap,In catalogue,Shelf life,Approved"
    rows = "3,4006381333931,red,yes,yes,30,yes", "4,4006381333932,red,no,no,60,no"
    assert len(read(table(header, *rows))) == 2


def test_a_tare_is_added_to_a_net_weight(read, notes):
    boxes = read(table(f"{SIZED},Net kg,Tare kg", "10,1.5", "20,"))
    assert [float(box.weight) for box in boxes] == [11.5, 20]
    assert read(table(f"{SIZED},Net kg,Tare g", "10,500"))[0].weight == 10
    assert notes[-1] == '  column "Tare g" is not added to the net weight'


@pytest.mark.parametrize(
    ("header", "first", "rows", "cause"),
    [
        ("CTNS,G.W. (kg)", "60x45x40", ["10,120", "8,124"], "kg a litre"),
        ("Qty,Weight (kg)", "120x80x60", ["100,1500", "150,1600"], "kg a litre"),
        ("Qty,Weight (kg)", "40x30x20", ["2,9", "3,15", "12,57"], "falls with the quantity"),
    ],
)
def test_a_weight_that_may_be_a_whole_row_s_is_refused(refusal, header, first, rows, cause):
    assert cause in refusal(table(f"{SIZED},{header}", *rows, first=first))


@pytest.mark.parametrize(
    ("header", "first", "rows"),
    [
        ("Drums,Weight (kg)", "58x58x88", ["4,230", "8,260", "2,210"]),
        ("Cartons,Weight (kg)", "20x15x10", ["40,9", "10,11", "25,10"]),
    ],
)
def test_goods_that_are_just_heavy_are_read(read, header, first, rows):
    boxes = read(table(f"{SIZED},{header}", *rows, first=first))
    assert [f"{box.quantity},{box.weight}" for box in boxes] == rows


@pytest.mark.parametrize(
    ("remark", "rotation", "max_load"),
    [
        ("NO DOUBLE STACKING!", "any", 0),
        ("Put nothing on it", "any", 0),
        ("Top load only", "any", 0),
        ("don't lay on side", "upright", None),
        ("↑↑", "upright", None),
        ("nie przewracać", "upright", None),
        ("Este lado para cima; não empilhar", "upright", 0),
        ("Keep dry", "any", None),
    ],
)
def test_a_remark_gives_its_rule(read, remark, rotation, max_load):
    box = read(table(f"{FULL},Notes", f"5,2,{remark}", "5,2,"))[0]
    assert (box.rotation, box.max_load) == (rotation, max_load)


def test_a_cross_is_no_where_another_column_has_ticks(read, refusal):
    header = f"{SIZED},This side up,Stackable"
    assert [box.max_load for box in read(table(header, "✔,X", "X,X"))] == [0, 0]
    assert '"X" could mark yes or no' in refusal(table(header, "✔,X", ","))


def test_rows_with_one_tracking_number_are_one_parcel(read):
    text = f"Tracking number,{FULL}\n1Z1,BIB,60x40x35,14,40\n1Z1,CUP,60x40x35,14,25"
    assert [(box.id, box.quantity) for box in read(text)] == [("BIB + CUP", 1)]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Size H/W/D cm", "186/62/68"), ("Size (cm)", "H186 x W62 x D68"), ("HxBxT cm", "186x62x68")],
)
def test_the_sides_are_in_the_order_of_their_initials(read, header, cell):
    (box,) = read(f"SKU,{header}\nA,{cell}")
    assert (box.length, box.width, box.height) == (680, 620, 1860)


@pytest.mark.parametrize("title", ["Units,cm,g", "Dimensions in:,cm,Weights in:,g"])
def test_units_may_stand_above_the_header(read, title):
    (box,) = read(f"{title}\nSKU,Length,Width,Height,Weight\nA,26,26,18,4000")
    assert (box.length, box.weight) == (260, 4)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (table(f"{SIZED},Customer PO", "P1", "P2"), '"Customer PO" has 2 orders'),
        (f"{SIZED}\nOrder 11,\nA,9x9x9\nOrder 12,\nB,9x9x9", "the list has 2 orders"),
        (table(f"{SIZED},Service", "Priority", "Economy"), "they do not go in first"),
        (table("SKU,Carton size (cm),PCS/CTN,Weight (kg)", "10,4"), '"piece_weight=Weight (kg)"'),
    ],
)
def test_what_a_planner_may_not_expect_is_noted(read, notes, text, note):
    read(text)
    assert note in "\n".join(notes)


def test_a_rule_that_no_column_can_give_is_not_offered_a_wrong_one(refusal):
    message = refusal(table(f"{FULL},Max stack height (cm)", "5,2,144"))
    assert "not one that a column can give" in message
    assert "max_layers" not in message


def workbook(weight, merge):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "size mm", "weight kg", "stackable", "qty"])
        sheet.write_row(1, 0, ["a", "500x400x300", weight, "no", 2])
        sheet.write_row(2, 0, ["b", "500x400x300", 5, "", 2])
        sheet.merge_range(*merge)
    return data.getvalue()


def test_a_formula_that_was_never_calculated_is_refused(refusal):
    message = refusal(workbook("=2*450", ("D2:D3", "no")), "a.xlsx")
    assert 'row 2, column "weight kg": the cell is a formula with no saved result' in message


def test_a_merged_rule_holds_for_each_row(read):
    assert [box.max_load for box in read(workbook(9, ("D2:D3", "no")), "a.xlsx")] == [0, 0]


@pytest.mark.parametrize("cells", ["C2:C3", "E2:E3"])
def test_a_merged_weight_or_quantity_is_ambiguous(refusal, cells):
    assert "of each row or of all together" in refusal(workbook(9, (cells, 4)), "a.xlsx")


def beside(header, *cells, figures="Weight (kg);Qty", row="8;12"):
    rows = [f"B{index};60;40;30;{row};{cell}" for index, cell in enumerate(cells)]
    return "\n".join([f"SKU;Length (cm);Width (cm);Height (cm);{figures};{header}", *rows])


def test_unknown_answers_are_refused_only_if_they_may_be_about_handling(read, refusal, notes):
    for header in "Staplingsbar", "canBeBase", "Stk", "Штабель":
        assert f"stackable={header}" in refusal(beside(header, "yes", "no"))
    assert len(read(beside("Invoiced;Embroidered", "Y;Y", "N;N"))) == 2
    (noted,) = [note for note in notes if "is not understood" in note]
    assert "Embroidered" in noted


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Notes", "Ground shipping only"),
        ("Notes", "5 layer carton"),
        ("Category", "Stacking chairs"),
        ("Bearing no", "6204"),
        ("Pressure (bar)", "6"),
        ("Commande", "70011"),
        ("Contains", "nuts"),
    ],
)
def test_words_that_only_look_like_rules_set_none(read, header, cell):
    assert read(beside(header, cell)) == read(beside("Colour", "red"))


@pytest.mark.parametrize("header", ["Customer demand", "Order size", "Allocation"])
def test_a_count_may_have_a_word_that_is_otherwise_no_matter(refusal, header):
    assert f"quantity={header}" in refusal(beside(header, 36, 12, figures="kg", row="8"))


@pytest.mark.parametrize(
    ("header", "cell", "kilos"),
    [("kg/unit", "8.5", 8.5), ("Weight major (kg);Weight minor (g)", "2;500", 2.5)],
)
def test_a_weight_is_read_whole(read, header, cell, kilos):
    assert read(beside(header, cell, figures="Qty", row="12"))[0].weight == kilos


def test_carton_numbers_are_not_taken_for_something_else(read, refusal):
    weighed = {"figures": "G.W./CTN (kg)", "row": "8"}
    assert "made a date" in refusal(beside("Carton No", "12-Jan", "13-30", **weighed))
    assert "could number" in refusal(beside("Colis;Qté", "1;9", "1;7", "2;5", "3;5", **weighed))
    ranged = read(beside("Ctn from;Ctn to", "1;12", "13;30", **weighed))
    assert [box.quantity for box in ranged] == [12, 18]


def test_unknown_initials_are_refused_where_the_height_matters(read, refusal):
    text = "SKU;Wymiary WxSxG (cm);This side up\nF;186x62x68;"
    assert '"WxSxG" is not known' in refusal(text + "yes")
    assert read(text + "no")[0].length == 1860


@pytest.mark.parametrize(
    "title", ["Sizes in inches; weights in pounds", "Size unit,Wt unit\nin,lb"]
)
def test_units_above_the_header_are_not_a_part_of_it(read, title):
    assert read(f"{title}\nSKU,Length,Width,Height,Weight\nG,10,26,18,42")[0].length == 254


def test_a_column_that_says_only_yes_is_noted(read, notes):
    read(beside("Stackable", "Y", "-"))
    assert any("says only yes" in note for note in notes)


def test_a_carton_that_nobody_lifts_is_doubted_where_sharing_evens_the_densities(read, refusal):
    header = "英文品名,箱数,实重(KG),长(CM),宽(CM),高(CM)"
    rows = "fan,12,96,60,40,40", "plug,2,5,30,20,15", "pot,5,30,45,35,30", "vat,1,280,120,100,140"
    assert "a carton would weigh 96 kg" in refusal("\n".join([header, *rows]))
    even = "stove,12,96,60,60,60", "pump,2,20,40,35,30", "jack,5,12,30,30,30"
    stove, *_ = read("\n".join([header, *even]))
    assert (stove.id, stove.weight) == ("stove", 96)


def test_folded_sizes_are_the_packed_ones(read):
    (box,) = read("Code;Longueur;Largeur;Hauteur;Hauteur pliée\nC;400;300;250;50", length_unit="mm")
    assert (box.length, box.width, box.height) == (400, 300, 50)


@pytest.mark.parametrize(
    ("header", "noted"), [("Nonstandard packaging", None), ("Nestable", "Nesting height")]
)
def test_yes_and_no_about_something_else_need_no_flag(read, notes, header, noted):
    assert len(read(table(f"{FULL},{header}", "8,4,yes", "9,2,no"))) == 2
    assert noted is None or noted in notes[-1]


def test_a_row_of_data_is_no_header_for_an_id_that_begins_like_one(refusal):
    assert "a column's letter" in refusal("H-40;12;300;200;150\nK-25;20;280;180;120")
