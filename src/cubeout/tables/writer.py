"""Writes CSV, TSV and xlsx files in which text stays text."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from numbers import Real
from typing import Any

from cubeout.model.errors import InputError

Rows = Iterable[Sequence[object]]
_SEPARATORS = {".csv": ",", ".tsv": "\t"}
#: A spreadsheet runs a cell that begins so. Apostrophes count, so that reading undoes just one.
_FORMULA = re.compile(r"'*\s*[=+\-@]|[\t\r]")
#: Excel's own limits.
_XLSX_ROWS, _XLSX_COLUMNS, _XLSX_NAME = 1_048_576, 16_384, 31
_WIDEST_COLUMN = 50
#: A fixed date makes the same table the same bytes.
_CREATED = datetime(2000, 1, 1)


def _is_number(cell: object) -> bool:
    return isinstance(cell, Real | Decimal) and not isinstance(cell, bool) and math.isfinite(cell)


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return format(cell, "f") if isinstance(cell, Decimal) else "" if cell is None else str(cell)


def _guarded(cell: object) -> str:
    text = _text(cell)
    return f"'{text}" if _FORMULA.match(text) and not _is_number(cell) else text


def _delimited(rows: Rows, separator: str) -> bytes:
    out = io.StringIO()
    plain = csv.writer(out, delimiter=separator)
    quoted = csv.writer(out, delimiter=separator, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [_guarded(cell) for cell in row]
        # A spreadsheet set to another separator would begin a new cell inside bare text.
        (quoted if re.search(r"[,;\t]\s*[=+\-@]", " ".join(cells)) else plain).writerow(cells)
    text = out.getvalue()
    # Excel takes a file without the mark to be in the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def _sheet_name(name: str, taken: set[str]) -> str:
    base = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", name)[:_XLSX_NAME].strip("' ") or "Sheet"
    result, number = base, 1
    while result.lower() in taken:
        number += 1
        result = f"{base[: _XLSX_NAME - 8]} ({number})"
    taken.add(result.lower())
    return result


def _fill(sheet: Any, rows: Rows, bold: Any) -> None:
    widths: dict[int, int] = {}
    number = 0
    for number, row in enumerate(rows):
        if number >= _XLSX_ROWS or len(row) > _XLSX_COLUMNS:
            raise InputError("the table is larger than an xlsx sheet can be; write CSV instead")
        style = None if number else bold
        for index, cell in enumerate(row):
            text = _text(cell)
            if _is_number(cell):
                sheet.write_number(number, index, float(text), style)
            elif text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter would take this for its own markup, and write it unescaped.
                sheet.write_rich_string(number, index, text[:1], text[1:2], text[2:])
            elif text:
                # Nothing runs here, but reading takes a leading apostrophe for a guard.
                sheet.write_string(number, index, _guarded(text) if text[0] == "'" else text, style)
            widths[index] = max(widths.get(index, 0), len(text))
    for index, width in widths.items():
        sheet.set_column(index, index, min(width + 4, _WIDEST_COLUMN))
    if widths:
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, number, len(widths) - 1)


def _workbook(sheets: Mapping[str, Rows], *, long: bool) -> bytes:
    import xlsxwriter

    out = io.BytesIO()
    taken: set[str] = set()
    with xlsxwriter.Workbook(out, {"constant_memory" if long else "in_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, rows in sheets.items():
            _fill(book.add_worksheet(_sheet_name(name, taken)), rows, bold)
    return out.getvalue()


def format_sheets(path: str, sheets: Mapping[str, Rows], *, long: bool = False) -> bytes:
    """Return the bytes of the kind of file that `path` ends in. `long` sheets wait on disk."""
    suffix = "." + path.rpartition(".")[2].lower()
    if suffix in _SEPARATORS:
        return _delimited(next(iter(sheets.values()), ()), _SEPARATORS[suffix])
    if suffix == ".xlsx":
        return _workbook(sheets, long=long)
    raise InputError(f"{path}: a table can be written as .csv, .tsv or .xlsx")
