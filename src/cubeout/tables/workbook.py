"""Workbooks: xlsx, xls and ods."""

import io
from collections.abc import Iterator

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from cubeout.model.errors import InputError
from cubeout.tables.archive import Findings, survey
from cubeout.tables.sheet import Cell, Sheet, check_cells, check_extent, plain_cell

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """Return whether a file is a workbook. Its suffix may say otherwise."""
    return data.startswith((_ZIP, _COMPOUND_FILE))


def _rows(sheet: CalamineSheet, findings: Findings) -> list[list[Cell]]:
    rows: list[list[Cell]] = [
        [cell if type(cell) is float else plain_cell(cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    for (row, column), text in findings.patches.items():
        if 0 <= row < len(rows):
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    return rows


def _sheets(data: bytes) -> Iterator[Sheet]:
    surveyed = survey(data) if data.startswith(_ZIP) else {}
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    cells = 0
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet, found = book.get_sheet_by_name(about.name), surveyed.get(about.name, Findings())
            rows, columns = (last + 1 for last in sheet.end or (-1, -1))
            cells += rows * columns
            check_extent(rows, columns)
            check_cells(cells)
            hidden = about.visible != SheetVisibleEnum.Visible
            merged = found.merged or sheet.merged_cell_ranges or ()
            grid = _rows(sheet, found) if rows else []
            yield Sheet(grid, about.name, hidden, found.hidden_rows, merged)


def read_workbook(data: bytes) -> list[Sheet]:
    """Return the worksheets of a workbook."""
    try:
        return list(_sheets(data))
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in the library's Rust code is not an Exception.
        locked = "password" in str(error).lower() or "EncryptedPackage".encode("utf-16-le") in data
        why = "it has a password; save a copy without one" if locked else "it is damaged or cut off"
        raise InputError(f"the file cannot be read as a workbook: {why}") from error
