"""read_table, table_options and format_table, as a plugin uses them."""

import io
import zipfile
from decimal import Decimal

import click
import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import cubeout
from cubeout import Box, Container, InputError, Units, format_table, read_table

STOCK = {"id": "text", "quantity": "count"}


def test_rows_know_their_place_in_the_file(save):
    path = save("Delivery 7\n\nArtikel;Menge\nB01;1 200\n\nB02;3\nSumme;1203")
    table = read_table(path, STOCK)
    assert table.rows == ({"id": "B01", "quantity": 1200}, {"id": "B02", "quantity": 3})
    assert table.place(1, "quantity") == f'{path}, row 6, column "Menge"'


@pytest.mark.parametrize("row", ["B02,", "Garden chair,", ",4"])
def test_a_required_cell_may_not_be_empty(save, row):
    with pytest.raises(InputError, match=r"row 3, .* the cell is empty"):
        read_table(save(f"id,quantity\nB01,1\n{row}"), STOCK)


def test_other_columns_are_keyed_by_their_headers(save):
    table = read_table(save("SKU,Week 1,2025-01-13\nB01,5,\n"), {"box|id": "text"}, others="count")
    assert table.rows == ({"box": "B01", "Week 1": 5},)
    assert list(table.columns) == ["box", "Week 1", "2025-01-13"]


def test_a_table_of_text_alone_is_read_whole(save):
    rows = read_table(
        save("box,compartment\nB,L\nH,W"), {"box": "text", "compartment": "text"}
    ).rows
    assert [row["box"] for row in rows] == ["B", "H"]


def test_a_boxs_height_can_be_made_optional(save):
    extra = {"height": "length", "current_pallet": "text"}
    table = read_table(save("id,Size (mm),Current pallet\nA,720x360,1440x1440"), Box, extra)
    assert table.rows == ({"id": "A", "length": 720, "width": 360, "current_pallet": "1440x1440"},)


def test_a_second_table_is_converted_to_the_units_of_the_first(save):
    path = save(
        "Vehicle,Inner L (ft),Inner W (ft),Inner H (ft),Outer L (ft),Payload (t)\nvan,10,5,6,11,1.5"
    )
    (row,) = read_table(path, Container, units=Units("in")).rows
    assert Container(**row) == Container("van", 120, 60, 72, 1500)


def test_a_repeated_id_is_a_fault(save):
    with pytest.raises(InputError, match='row 3: the id "A" is repeated from row 2'):
        read_table(save("id,size_mm\nA,1x1x1\nA,1x1x1"), Box)


def test_sizes_with_no_unit_are_taken_only_on_request(save):
    path = save("id,length,width,height\nA,6,4,3")
    assert read_table(path, Box, unitless=True).unitless
    with pytest.raises(InputError, match="--length-unit"):
        read_table(path, Box)


def test_a_commands_flags_reach_both_of_its_tables(save):
    boxes, stock = save("id,l,w,deep\nA,6,4,3"), save("id,quantity\nA,2", "stock.csv")

    @click.command()
    @cubeout.table_options
    def command(**settings):
        click.echo(read_table(boxes, Box, units=Units(), **settings).rows[0]["height"])
        click.echo(read_table(stock, STOCK, **settings).rows[0]["quantity"])

    result = CliRunner().invoke(command, ["--length-unit", "cm", "--column", "height=deep"])
    assert result.output.split() == ["30", "2"]


def test_csv_text_never_begins_a_formula_and_numbers_stay_numbers():
    rows = [["=1+1", "@x", " -2", "a;=b"], [-2, Decimal("1E+3"), True, None]]
    expected = b'"\'=1+1","\'@x","\' -2","a;=b"\r\n-2,1000,yes,\r\n'
    assert format_table("out.CSV", rows) == expected


def test_csv_has_a_byte_order_mark_only_where_excel_needs_it():
    assert format_table(".csv", [["é"]]) == "é\r\n".encode("utf-8-sig")


def test_xlsx_text_is_never_a_formula_a_link_or_markup():
    texts = ["=1+1", "{=A1}", "https://example.com", "<r><t>&</t></r>"]
    content = format_table(".xlsx", {"a/b": [["id"], texts], "A?B": [[Decimal("1.5")]]})
    xml = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in xml
    assert b"hyperlink" not in xml
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    assert book.sheet_names == ["a b", "A B (2)"]
    assert book.get_sheet_by_index(0).to_python()[1] == texts
    assert book.get_sheet_by_index(1).to_python() == [[1.5]]


def test_an_unknown_suffix_is_refused():
    with pytest.raises(InputError, match=r"\.csv, \.tsv or \.xlsx"):
        format_table("out.ods", [])


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.text("=+-@'\",;\t\n aé1", min_size=1).filter(lambda x: x == x.strip()), min_size=1),
    st.sampled_from([".csv", ".tsv", ".xlsx"]),
)
@example(["'=", "=1", "'a"], ".xlsx")
def test_ids_survive_being_written_and_read(save, ids, suffix):
    content = format_table(suffix, [["id", "quantity"], *([name, 1] for name in ids)])
    assert [row["id"] for row in read_table(save(content, f"t{suffix}"), STOCK).rows] == ids
