"""Workbooks: xlsx, xls and ods."""

import io

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from cubeout.model.errors import InputError
from cubeout.tables.archive import Findings, survey
from cubeout.tables.sheet import Cell, Sheet, check_extent, plain_cell

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """Return whether a file is a workbook. Its suffix may say otherwise."""
    return data.startswith((_ZIP, _COMPOUND_FILE))


def _sheet(sheet: CalamineSheet, findings: Findings, *, hidden: bool) -> Sheet:
    if sheet.end is None:
        return Sheet([], sheet.name, hidden)
    check_extent(sheet.end[0] + 1, sheet.end[1] + 1)
    rows: list[list[Cell]] = [
        [cell if type(cell) is float else plain_cell(cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    for (row, column), text in findings.patches.items():
        if 0 <= row < len(rows):
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    return Sheet(rows, sheet.name, hidden, hidden_rows=findings.hidden_rows)


def read_workbook(data: bytes) -> list[Sheet]:
    """Return the worksheets of a workbook."""
    try:
        findings = survey(data) if data.startswith(_ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _sheet(
                book.get_sheet_by_name(about.name),
                findings.get(about.name, Findings()),
                hidden=about.visible != SheetVisibleEnum.Visible,
            )
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in the library's Rust code is not an Exception.
        locked = "password" in str(error).lower() or "EncryptedPackage".encode("utf-16-le") in data
        why = "it has a password; save a copy without one" if locked else "it is damaged or cut off"
        raise InputError(f"the file cannot be read as a workbook: {why}") from error
