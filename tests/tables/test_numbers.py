"""Numbers and their units."""

from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cubeout
from cubeout import Box, Units

HEADER = "id;length (mm);width (mm);height (mm)"


@pytest.mark.parametrize(
    ("cell", "millimetres"),
    [
        ("12,5", "12.5"),
        ("0,125", "0.125"),
        ("1200,125", "1200.125"),
        ("1.200,5", "1200.5"),
        ("1,200.5", "1200.5"),
        ("1 200", "1200"),
        ("1\u202f200,5", "1200.5"),
        ("1'200.5", "1200.5"),
        ("1.2e3", "1200"),
        ("\uff11\uff12\uff0e\uff15", "12.5"),
        ("12.700000000000001", "12.7"),
        ("1,2 m", "1200"),
        ("60CM", "600"),
        ('18 1/2"', "469.9"),
        ("8-3/4 in.", "222.25"),
        ("18½ in", "469.9"),
        ("5' 6\"", "1676.4"),
        ("60厘米", "600"),
    ],
)
def test_a_size_is_read_as_typed(read, cell, millimetres):
    assert read(f"{HEADER}\nA;{cell};4;3")[0].length == Decimal(millimetres)


@pytest.mark.parametrize(
    ("cell", "rule"),
    [
        ("12,5,0", '"12,5,0" is not a number'),
        ("about 12", '"about 12" is not a number'),
        ("12-15", '"12-15" is not a number'),
        ("11/12", '"11/12" is not a number'),
        ("12 5", '"12 5" is not a number'),
        ("NaN", '"NaN" is not a number'),
        ("1e999", '"1e999" is not a number'),
        ("12. Mai", '"12. Mai" is not a number; a spreadsheet may have turned it into a date'),
        ("12 kg", '"12 kg" is not a length'),
        ("-5", "-5 must be above 0"),
        ("-5 cm", "-5 must be above 0"),
        ("0", "0 must be above 0"),
        ("", "the cell is empty, so the row has no length"),
    ],
)
def test_a_bad_size_is_named_with_its_row_and_column(refusal, cell, rule):
    assert refusal(f"{HEADER}\nA;{cell};4;3") == f'cargo.csv, row 2, column "length (mm)": {rule}'


def test_all_faults_are_listed_in_the_order_of_the_rows(refusal):
    lines = refusal(f"{HEADER}\nA;1;1;x\nB;y;1;1").splitlines()
    assert [line.split(", ")[1] for line in lines] == ["row 2", "row 3"]


def test_a_point_before_three_digits_is_refused_until_it_is_settled(read, refusal):
    text = f"{HEADER}\nA;1.200;4;3"
    assert "could be 1.2 or 1200. For 1.2 pass --decimal point" in refusal(text)
    assert read(text, decimal="comma")[0].length == 1200
    assert read(text, decimal=".")[0].length == Decimal("1.2")


def test_another_cell_settles_the_decimal_mark_and_a_note_says_so(read, notes):
    assert read(f"{HEADER};kg\nA;1.200;4;3;12,5")[0].length == 1200
    assert 'the decimal mark is a comma, so "1.200" is 1200' in notes[-1]


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("id,l_in,w_in,h_in\nA,1.125,4,3", "28.575"),
        ('id,l_mm,w_mm,h_mm\nA,"1,200",4,3', "1200"),
        ("id,l_mm,w_mm,h_mm\nA,600.000,400.000,300.000\nB,500.000,200.000,100.000", "600"),
        ("id,l_mm,w_mm,h_mm\nA,600.000,400.000,300.000", "600"),
    ],
)
def test_a_file_separated_by_commas_has_a_decimal_point(read, text, length):
    assert read(text)[0].length == Decimal(length)


@pytest.mark.parametrize(
    "text",
    [
        "id,l_mm,w_mm,h_mm\nA,1.200,400,300\nB,600,400,300",
        "id,l_mm,w_mm,h_mm,kg\nA,1.200,400,300,12.5",
        'id,l_m,w_m,h_m\nA,"1,200",1,1',
        "id;l_cm;w_cm;h_cm\nA;1.200;4,5;3.5",
    ],
)
def test_weak_or_mixed_evidence_does_not_settle_the_mark(refusal, text):
    assert "could be 1.2 or 1200" in refusal(text)


def test_a_cell_against_the_stated_mark_is_refused(refusal):
    assert "with a decimal point" in refusal(f"{HEADER}\nA;12,5;4;3", decimal="point")


@pytest.mark.parametrize(
    "cell",
    [
        "60x40x30cm",
        "60 × 40 × 30 CM",
        "0,6*0,4*0,3 m",
        "600mm X 40cm X 0,3m",
        "H30 x L60 x W40 cm",
        "60x40x30 (cm)",
    ],
)
def test_sizes_may_share_a_cell(read, cell):
    assert read(f"id;Dimensions\nA;{cell}") == [Box("A", 600, 400, 300)]


def test_inch_fractions_may_share_a_cell(read):
    assert read('id;Size\nA;24" x 18 1/2" x 12¼"') == [Box("A", 609.6, 469.9, 311.15)]


def test_a_footprint_may_have_its_height_beside_it(read):
    assert read("id;L x W (cm);Height (cm)\nA;60x40;30") == [Box("A", 600, 400, 300)]


def test_two_sizes_are_not_three(refusal):
    assert '"60x40" is not sizes such as 60 x 40 x 30' in refusal("id;Size (cm)\nA;60x40")


def test_a_flag_gives_the_unit_only_where_the_file_has_none(read):
    boxes = read("id,length,width,height,weight\nA,6,4,30 mm,16", length_unit="cm", weight_unit="g")
    assert boxes == [Box("A", 60, 40, 30, "0.016")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{HEADER};weight\nA;6;4;3;2", "the weights have no unit"),
        ("id;l;w;h\nA;6 cm;4 cm;3 cm\nB;6;4;3", 'row 3, column "l": "6" has no unit'),
        ("id;l (yd);w (cm);h (cm)\nA;6;4;3", '"6" has no unit'),
        ("id;Länge in dm;Breite in dm;Höhe in dm\nA;6;4;3", "the sizes have no unit"),
        ("id;l;w;h;Length unit\nA;6;4;3;ell", '"ell" is not a unit of length'),
        (f"{HEADER};Unit\nA;6;4;3;in", 'the header says mm, and the row\'s unit is "in"'),
        (f"{HEADER};kg\nA;6;4;3;2\nB;6;4;3;", "row has no weight. Type 0"),
        (f"{HEADER};Qty\nA;6;4;3;2\nB;6;4;3;", "row has no quantity"),
    ],
)
def test_a_missing_unit_or_figure_is_never_assumed(refusal, text, expected):
    assert expected in refusal(text)


def test_a_unit_of_sale_is_not_a_unit_of_size(read):
    assert read(f"{HEADER};Qty;Unit\nA;6;4;3;2 ctns;CTN") == [Box("A", 6, 4, 3, 0, 2)]


@pytest.mark.parametrize(
    ("row", "units"),
    [
        ("6 in;4 in;3 in;8 oz", Units("in", "lb")),
        ("6 ft;4 in;3 in;8 lb", Units("in", "lb")),
        ("6 cm;4 cm;3 cm;8 g", Units("cm", "kg")),
        ("6 cm;4 in;3 cm;8 kg", Units("mm", "kg")),
    ],
)
def test_a_problem_keeps_the_files_units_unless_it_mixes_them(save, row, units):
    assert cubeout.load(save(f"id;l;w;h;weight\nA;{row}"), containers=["40hc"]).units == units


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.decimals("0.001", 99_999, places=3), min_size=3, max_size=3),
    st.sampled_from([(".", ""), (".", ","), (",", "."), (",", " "), (",", "")]),
    st.sampled_from(["mm", "cm"]),
)
def test_sizes_in_one_style_are_read_exactly_or_refused_as_ambiguous(save, sides, marks, unit):
    style = str.maketrans({".": marks[0], ",": marks[1]})
    cells = [format(side.normalize(), ",f").translate(style) for side in sides]
    path = save(f"id;l_{unit};w_{unit};h_{unit}\nA;{';'.join(cells)}")
    assert cubeout.load(path, containers="40hc", decimal=marks[0]).boxes == (Box("A", *sides),)
    try:
        outcome = cubeout.load(path, containers="40hc").boxes
    except cubeout.InputError as error:
        outcome = "could be" in str(error)
    assert outcome in (True, (Box("A", *sides),))
