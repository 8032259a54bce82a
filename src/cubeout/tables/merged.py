"""Cells that a workbook has merged over several rows of data."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from cubeout.tables.body import Body
from cubeout.tables.candidates import WEIGHTS
from cubeout.tables.column_spec import ColumnSpec
from cubeout.tables.columns import Columns
from cubeout.tables.sheet import Sheet

#: One of these beside several rows could be each row's, or that of all together.
_SUMMABLE = ("quantity", "pieces", *WEIGHTS)


def _ranges(sheet: Sheet, body: Body) -> Iterator[tuple[int, range, range]]:
    """Yield the first row in the sheet of each merged cell, its rows of data, and its columns."""
    for (top, left), (bottom, right) in sheet.merged:
        start = bisect_left(body.numbers, top + sheet.first)
        rows = range(start, bisect_right(body.numbers, bottom + sheet.first))
        if rows and left < len(sheet.rows[top]) and sheet.rows[top][left] != "":
            yield top, rows, range(left, right + 1)


def spread_merged(sheet: Sheet, body: Body, columns: Columns, request: ColumnSpec) -> None:
    """Give each row the merged cells that it has a share in, but for counts and weights."""
    kinds = {index: request.wanted[key].kind for key, index in columns.at.items()}
    summable = {columns.at.get(key) for key in _SUMMABLE}
    for top, rows, across in _ranges(sheet, body):
        left = across[0]
        alike = [
            i for i, kind in kinds.items() if i in across and kind == kinds.get(left) != "text"
        ]
        for index in rows if (targets := {left, *alike} - summable) else ():
            row = body.rows[index] = list(body.rows[index])
            for target in targets:
                row[target] = sheet.rows[top][left]


def merged_doubts(sheet: Sheet, body: Body, columns: Columns) -> Iterator[str]:
    """Yield a fault for each count or weight that stands beside several rows."""
    keys = {columns.at[key]: key for key in _SUMMABLE if key in columns.at.keys() - columns.derived}
    for _, rows, across in _ranges(sheet, body):
        if len(rows) > 1 and across[0] in keys:
            yield (
                f"row {body.numbers[rows[0]]}, {columns.name(across[0])}: the cell is merged down "
                f"to row {body.numbers[rows[-1]]}, so it could be the {keys[across[0]]} of each "
                "row or of all together. Unmerge it and give each row its own, or if the rows are "
                "one carton's contents, make them one row"
            )
