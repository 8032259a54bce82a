"""A grid of cells, whatever file it came from, and the limits on its size."""

import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import TypeAlias

import attrs

from cubeout.model.errors import InputError

#: Text is stripped, and an empty cell is "". Only a workbook or a data frame has numbers.
Cell: TypeAlias = str | int | float | Decimal

#: What stands in a cell whose formula was never calculated.
UNSAVED = "a formula with no saved result"

#: Ten times a table of 100,000 rows.
MAX_BYTES = 64 * 2**20
#: A workbook is compressed XML, about eight times its size on disk.
MAX_UNPACKED_BYTES = 256 * 2**20
MAX_ROWS = 500_000
MAX_COLUMNS = 2_000
#: Rows times columns in all sheets, empty cells included: each takes memory.
MAX_CELLS = 10_000_000


@attrs.frozen
class Sheet:
    """Rows of cells, which may differ in length."""

    rows: Sequence[Sequence[Cell]]
    name: str = ""
    hidden: bool = False
    #: The numbers of the rows that a filter or the user has hidden.
    hidden_rows: frozenset[int] = frozenset()
    #: Each range of merged cells: its first row and column, and its last, from 0.
    merged: Sequence[tuple[tuple[int, int], tuple[int, int]]] = ()
    #: What separated the cells, if the file is text.
    separator: str = ""
    encoding: str = ""
    #: Whether nothing in the file confirms `encoding`.
    doubtful: bool = False
    #: The number by which users know the first row. A data frame's header comes before its row 0.
    first: int = 1


def check_cells(count: int) -> None:
    """Raise InputError if a file of this many cells is past the limit."""
    if count > MAX_CELLS:
        raise InputError(f"the table has more than the limit of {MAX_CELLS:,} cells")


def check_extent(rows: int, columns: int) -> None:
    """Raise InputError if a sheet of this size is past a limit."""
    for count, most, what in (rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns"):
        if count > most:
            raise InputError(f"the table has more than the limit of {most:,} {what}")
    check_cells(rows * columns)


def plain_cell(value: object) -> Cell:
    """Return what a workbook or a data frame holds as a cell. Dates and booleans become text."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        return value
    return "" if value is None else str(value).removesuffix(" 00:00:00")


def cell_text(cell: Cell) -> str:
    """Return a cell as it was typed, without the marks that keep text from being a formula."""
    if not isinstance(cell, str):
        return str(cell).removesuffix(".0")
    if cell.isascii() and cell[:1].isalnum() and cell[-1].isalnum():
        return cell
    if cell.startswith('="') and cell.endswith('"') and cell[2:-1].isalnum():
        return cell[2:-1]
    if cell.startswith("'") and cell.lstrip("'").lstrip().startswith(tuple("=+-@")):
        cell = cell[1:]
    return unicodedata.normalize("NFC", cell).strip("\x00\u200b\ufeff \t\r\n")


def column_letters(index: int) -> str:
    """Return a spreadsheet's name for a column, counted from 0."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
