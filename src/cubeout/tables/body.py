"""Tells the rows of data under a header from totals, remarks and empty rows."""

import re
from collections.abc import Sequence

import attrs

from cubeout.model.numbers import show
from cubeout.tables.column_spec import ColumnSpec
from cubeout.tables.columns import Columns
from cubeout.tables.header import Header
from cubeout.tables.labels import fold
from cubeout.tables.sheet import Cell, Sheet, cell_text
from cubeout.tables.sums import IS_TOTAL, MENTIONS_TOTAL, find_sums

_FIGURE = re.compile(r"\d")
#: One word with a figure in it, such as KT-100.
_CODE = re.compile(r"(?=\S*\d)[^\s:]+")
_TEXT_KINDS = ("text", "names", "flag", "unit")
#: No label of a total is longer, which spares most rows the test.
_LONGEST_TOTAL = 30


@attrs.define
class Body:
    """The rows of data with their numbers, and what was left out."""

    rows: list[Sequence[Cell]] = attrs.field(factory=list)
    numbers: list[int] = attrs.field(factory=list)
    #: Why each row was skipped, by its number. Empty rows are not listed.
    skipped: dict[int, str] = attrs.field(factory=dict)
    #: The first total that has no data below it.
    total: Sequence[Cell] | None = None
    #: The text of each row that has only words, by its number.
    remarks: dict[int, str] = attrs.field(factory=dict)
    #: The ids in an item master that the order does not name.
    spare: list[str] = attrs.field(factory=list)
    faults: list[str] = attrs.field(factory=list)


def _has_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or _FIGURE.search(cell) is not None


class _Sorter:
    """Knows which columns make a row data."""

    def __init__(self, columns: Columns, request: ColumnSpec) -> None:
        kinds = {key: request.wanted[key].kind for key in columns.at}
        self.figures = [columns.at[key] for key in kinds if kinds[key] not in _TEXT_KINDS]
        self.needed = [columns.at[key] for key in kinds if key in (*request.required, "sizes")]
        #: Where a row needs sizes, one with only words is plainly not data.
        self.sized = "length" in request.required
        self.id = columns.at.get("id")

    def is_complete(self, row: Sequence[Cell]) -> bool:
        """Return whether a row has several cells, and all that data must have."""
        if "" not in row:
            return True
        return all(row[index] != "" for index in self.needed) and row.count("") < len(row) - 1

    def is_total(self, row: Sequence[Cell], first: Cell) -> bool:
        label = first if isinstance(first, str) and len(first) < _LONGEST_TOTAL else ""
        if IS_TOTAL.fullmatch(fold(label)):
            return True
        # "Total Care shampoo" is cargo, and has its sizes.
        if not self.sized or self.is_complete(row):
            return False
        if any(_has_figure(row[index]) for index in self.needed[-2:]):
            return False
        return any(isinstance(cell, str) and MENTIONS_TOTAL.search(fold(cell)) for cell in row)

    def is_remark(self, row: Sequence[Cell], first: Cell, *, below: bool) -> bool:
        """Return whether a row is words only. `below` is whether it follows all the data."""
        if self.is_complete(row):
            return False
        text = cell_text(first)
        figures = [row[index] for index in self.figures if _has_figure(row[index])]
        if text.startswith(("# ", "```")) or (below and text.endswith((":", "\uff1a"))):
            return True
        alone = row.count("") == len(row) - 1
        if not self.sized or (figures and not (alone and " " in text)):
            return False
        coded = self.id is not None and _CODE.fullmatch(cell_text(row[self.id]))
        return (alone or below) and not coded


def _overlong(sheet: Sheet, body: Body, width: int) -> list[str]:
    """Return a fault for each row of a text file with more cells than its header."""
    rows = [sheet.rows[number - sheet.first] for number in body.numbers]
    if not sheet.separator or max(map(len, rows), default=0) <= width:
        return []
    # Some programs end each row of data, but not the header, with a separator.
    even = len(set(map(len, rows))) == 1
    advice = " A number with a decimal comma needs quotation marks." * (sheet.separator == ",")
    return [
        f"row {number} has {len(row)} cells, and the header has {width}.{advice}"
        for number, row in zip(body.numbers, rows, strict=True)
        if len(row) > width and (any(row[width:]) or not even)
    ]


def find_body(sheet: Sheet, header: Header, columns: Columns, request: ColumnSpec) -> Body:
    """Return the data under a header. A row that might be data is kept, to be read or refused."""
    width = len(header.labels)
    sorter, body = _Sorter(columns, request), Body()
    headings = [
        [*sheet.rows[index], *[""] * (width - len(sheet.rows[index]))] for index in header.rows
    ]
    # From the last row up, so that it is known whether data follows.
    for index in reversed(range(header.rows.stop, len(sheet.rows))):
        row, number = sheet.rows[index], index + sheet.first
        if len(row) < width:
            row = [*row, *[""] * (width - len(row))]
        first = row[0] if row[0] != "" else next((cell for cell in row if cell != ""), None)
        if first is None:
            continue
        if row in headings:
            body.skipped[number] = "the header again"
        elif request.only is not None:
            if (name := cell_text(row[columns.at["id"]])) in request.only:
                body.rows.append(row)
                body.numbers.append(number)
            elif name:
                body.spare.append(name)
        elif sorter.is_total(row, first):
            body.skipped[number] = "a total"
            body.total = body.total if body.rows else row
        elif sorter.is_remark(row, first, below=not body.rows):
            body.skipped[number] = f"only text, {show(cell_text(first))}"
            body.remarks[number] = " ".join(filter(None, map(cell_text, row)))
        else:
            body.rows.append(row)
            body.numbers.append(number)
    body.rows.reverse()
    body.numbers.reverse()
    if request.only is None:
        _drop_sums(body, columns, sorter)
    body.faults = _overlong(sheet, body, width)
    return body


def _drop_sums(body: Body, columns: Columns, sorter: _Sorter) -> None:
    """Skip the rows that are totals by their figures, whatever they are called."""
    if not (sorter.sized or sorter.id is not None):
        return
    totals = [number for number, why in body.skipped.items() if why == "a total"]
    found = find_sums(body.rows, body.numbers, totals, columns, sorter.figures)
    if found and found[-1] == len(body.rows) - 1:
        body.total = body.rows[-1]
    for index in reversed(found):
        del body.rows[index]
        body.skipped[body.numbers.pop(index)] = "a total"
