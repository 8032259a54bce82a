"""xlsx and ods files."""

import datetime
import io
import zipfile

import pytest
import xlsxwriter

from cubeout import Box, format_table

HEADER = ["id", "length_mm", "width_mm", "height_mm"]
CARGO = [HEADER, [731, 6, 4, 0.1 + 0.2]]
BOXES = [Box("731", 6, 4, "0.3")]


def workbook(change):
    """Return a workbook of CARGO after `change` has had it and its sheet."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Cargo")
        for number, row in enumerate(CARGO):
            sheet.write_row(number, 0, row)
        change(book, sheet)
    return out.getvalue()


def ods(rows):
    out = io.BytesIO()
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Cargo">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()


def ods_row(cells, repeat=1):
    kinds = {
        str: 'office:value-type="string" office:string-value',
        int: 'office:value-type="float" office:value',
    }
    filled = "".join(f'<table:table-cell {kinds[type(x)]}="{x}"/>' for x in cells)
    rest = '<table:table-cell table:number-columns-repeated="16000"/>'
    return (
        f'<table:table-row table:number-rows-repeated="{repeat}">{filled}{rest}</table:table-row>'
    )


def test_a_workbooks_numbers_lose_their_binary_noise(read):
    assert read(workbook(lambda *_: None), "cargo.xlsx") == BOXES


def test_an_ods_file_is_read_though_its_empty_rows_run_to_the_end(read):
    rows = ods_row(HEADER) + ods_row(["A", 6, 4, 3]) + ods_row([], repeat=1_048_000)
    assert read(ods(rows), "cargo.ods") == [Box("A", 6, 4, 3)]


def test_the_content_counts_and_not_the_suffix(read):
    assert read(format_table(".xlsx", CARGO), "cargo.csv") == BOXES
    assert read(format_table(".tsv", CARGO), "cargo.xls") == BOXES


def test_the_sheet_with_the_cargo_is_found_and_named(read, notes):
    sheets = {"Invoice": [["Item", "Qty", "Price"], ["A", 1, 2]], "Empty": [], "List": CARGO}
    assert read(format_table(".xlsx", sheets), "cargo.xlsx") == BOXES
    assert 'cargo.xlsx, sheet "List": 1 row read' in notes[0]


def test_two_sheets_of_cargo_need_the_flag(read, refusal):
    content = format_table(".xlsx", {"May": [HEADER, ["A", 1, 1, 1]], "June": CARGO})
    assert '"May", "June" each hold such a table. Choose one with --sheet' in refusal(content)
    assert read(content, sheet="june") == read(content, sheet=2) == BOXES
    assert 'Did you mean "June"?' in refusal(content, sheet="Juni")


def test_a_hidden_sheet_is_passed_over(read):
    def add(book, _):
        old = book.add_worksheet("Old")
        old.write_row(0, 0, HEADER)
        old.write_row(1, 0, ["A", 1, 1, 1])
        old.hide()

    assert read(workbook(add), "cargo.xlsx") == BOXES


def test_hidden_rows_are_read_and_a_note_says_so(read, notes):
    assert read(workbook(lambda _, sheet: sheet.set_row(1, None, None, {"hidden": 1}))) == BOXES
    assert "  row 2: hidden in the workbook, and read all the same" in notes


def test_an_error_cell_is_not_taken_for_an_empty_one(refusal):
    def add(_, sheet):
        sheet.write(0, 4, "Max load (kg)")
        sheet.write_formula(1, 4, "=1/0", None, "#DIV/0!")

    assert '"#DIV/0!" is not a number' in refusal(workbook(add), "cargo.xlsx")


def test_a_size_that_became_a_date_is_refused(refusal):
    def add(book, sheet):
        sheet.write_datetime(1, 1, datetime.date(2025, 5, 12), book.add_format({"num_format": 14}))

    assert "may have turned it into a date" in refusal(workbook(add), "cargo.xlsx")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (workbook(lambda _, sheet: sheet.write("XFD1048576", "x")), "more than the limit"),
        (ods(ods_row(HEADER) + ods_row(["A", 6, 4, 3], repeat=10**9)), "more than the limit"),
        (workbook(lambda *_: None)[:2000], "it is damaged or cut off"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "it is damaged or cut off"),
    ],
    ids=["far cell", "repeated rows", "cut off", "empty xls"],
)
def test_a_huge_or_damaged_workbook_is_refused(refusal, content, expected):
    assert expected in refusal(content, "cargo.xlsx")
