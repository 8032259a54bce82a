"""Text files: encodings, separators, and the rows that are not data."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cubeout
from cubeout import Box

HEADER = "id,length_mm,width_mm,height_mm,quantity"
CLEAN = f"{HEADER}\nA1,6,4,3,2\nB2,7,5,1,9\n"
BOXES = [Box("A1", 6, 4, 3, 0, 2), Box("B2", 7, 5, 1, 0, 9)]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", ", "),
        CLEAN.replace("\n", ",\n") + ",,,,,\n   \n\x1a",
        CLEAN.replace("2\n", "2,\n").replace("9\n", "9,\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        f"```csv\n{CLEAN}```",
        f"# Exported 2025-02-09; by Acme\n\n{CLEAN}",
        CLEAN.replace("A1", '="A1"').replace("B2", '"B2" '),
        CLEAN.replace("B2", f"\n{HEADER}\nB2"),
        CLEAN.replace("B2", "Kitchen goods\nB2"),
        CLEAN.replace("B2", "Subtotal,,,,2\nB2") + "Grand Total:,13,9,4,11",
        CLEAN + ",,,,11",
        CLEAN + "Total 2 lines,,,,11\nDate:,2025-01-31\nPrepared by,Dispatch",
        "Übersicht\n".encode("cp850") + CLEAN.encode(),
    ],
)
def test_a_file_as_people_save_it_reads_as_the_clean_one(read, content):
    assert read(content) == BOXES


def test_the_notes_say_what_was_read_ignored_and_skipped(read, notes):
    read("Week 12\n\nSKU;Size (cm);Colour\nA;6x4x3;red\nFragile goods\nB;6x4x3;red\nTotal")
    assert notes[0].endswith("cargo.csv: 2 rows read; header in row 3; separated by semicolons")
    assert notes[1:] == [
        '  columns: id = "SKU", length x width x height = "Size (cm)"',
        '  ignored: "Colour"',
        '  skipped: row 1 (above the header); row 5 (only text, "Fragile goods"); row 7 (a total)',
        "  there is no column of quantities, so each row is one box",
        "  cargo: 2 boxes of 2 types, no weight, 0.000144 m³",
        "  rules: none",
    ]


def test_a_product_that_is_called_total_is_cargo(read):
    text = f"{HEADER},brand\nTotal Care,6,4,3,2,Total"
    assert read(text) == [Box("Total Care", 6, 4, 3, 0, 2)]


def test_a_total_that_disagrees_with_the_rows_is_noted(read, notes):
    read(CLEAN + "Total,,,,15")
    assert "  the total row counts 15, but the rows add up to 11" in notes


@pytest.mark.parametrize("row", ["C3,,,,", "Garden chair,,,,4", "Chair,tbc,tbc,tbc,tbc", ",,,,5"])
def test_a_row_that_might_be_cargo_is_never_skipped(refusal, row):
    assert "row 4" in refusal(CLEAN + row)


def test_like_rows_with_one_id_are_added_and_unlike_ones_told_apart(read, notes):
    boxes = read(CLEAN + "A1,6,4,3,5\nB2,7,5,2,1\n,1,1,1,1")
    expected = [("A1", 7), ("B2", 9), ("B2 (row 5)", 1), ("row 6", 1)]
    assert [(box.id, box.quantity) for box in boxes] == expected
    assert "  row 4: added to an earlier row with the same id and figures" in notes


def test_an_id_keeps_its_zeros_and_has_one_unicode_form(read):
    boxes = read(f"{HEADER}\n00731,1,1,1,1\nCafe\u0301,1,1,1,1\n1.10,1,1,1,1")
    assert [box.id for box in boxes] == ["00731", "Café", "1.10"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,Länge mm,Breite mm,Höhe mm\nStühle,6,4,3", "cp1252"),
        ("id,Länge mm,Breite mm,Höhe mm\nStühle,6,4,3", "mac_roman"),
        ("id,l_mm,w_mm,h_mm\nCrème brûlée,6,4,3", "cp1252"),
        ("品名,长(mm),宽(mm),高(mm)\n水壶,6,4,3", "gbk"),
        ("品名,長(mm),寬(mm),高(mm)\n水壺,6,4,3", "big5"),
    ],
)
def test_a_code_page_is_known_by_its_words_and_noted(read, notes, text, encoding):
    assert read(text.encode(encoding))[0].id == text.split("\n")[1].split(",")[0]
    assert "encoding" in notes[0]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Чайник", "cp1251"), ("水壶", "gbk"), ("やかん", "cp932"), ("주전자", "cp949")],
)
def test_a_code_page_that_nothing_confirms_needs_the_flag(read, refusal, name, encoding):
    content = f"{HEADER}\n{name},6,4,3,1".encode(encoding)
    assert "--encoding" in refusal(content)
    assert read(content, encoding=encoding)[0].id == name


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            f"{HEADER}\nÉté,6,4,3,1\n".encode() + b"\xe9,6,4,3,1",
            "line 3: the byte 0xe9 is not UTF-8",
        ),
        (f"{HEADER}\nA,6,4,35,5,2\nB,6,4,3,2", "row 2 has 6 cells, and the header has 5"),
        (f"{HEADER},note\nA,6,4,35,5,2,\nB,6,4,3,2,", "row 2 has 7 cells, and the header has 6"),
        (f'{HEADER}\n"A,6,4,3,2\n"B,6,4,3,2\n', "row 2: a quotation mark is not closed"),
        (f'{HEADER},note\nA,6,4,3,2,"big\nB,6,4,3,2,\n', "row 2: a quotation mark is not closed"),
        (HEADER, "there are no rows of data"),
        ("A,6,4,3\nC,6,4,3", "none of the first 60 rows is a header"),
        ("<html><table><tr><td>id", "this is a web page"),
        pytest.param("," * 2000, "the limit of 2,000 columns", id="wide"),
        pytest.param(HEADER + "\n" * 500_001, "the limit of 500,000 rows", id="long"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(refusal, content, expected):
    assert expected in refusal(content)


PIECES = [
    *HEADER.split(","),
    "Size",
    "Total",
    "kg",
    "Unit",
    "Depth",
    "PCS/CTN",
    "6x4x3",
    "1.200",
    "5",
    "5",
    "0",
    "-",
    "x",
    "",
    "",
    '"',
    "\x00",
    "é",
    "Total weight (kg)",
    "Pcs",
]


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.booleans(), st.lists(st.lists(st.sampled_from(PIECES), max_size=7), max_size=5))
def test_any_text_gives_a_problem_or_an_input_error_that_names_the_file(save, headed, rows):
    path = save("id,l_mm,w_mm,h_mm," * headed + "\n".join(map(",".join, rows)))
    try:
        sound = bool(cubeout.load(path, containers=["40hc"]).boxes)
    except cubeout.InputError as error:
        sound = all(message.startswith(str(path)) for message in error.messages)
    assert sound
