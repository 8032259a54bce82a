"""Turns the cells of the chosen columns into rows of values."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.errors import InputError
from cubeout.model.numbers import tidy
from cubeout.model.units import Units
from cubeout.tables import records
from cubeout.tables.body import Body
from cubeout.tables.column_spec import SIDES, ColumnSpec, Settings
from cubeout.tables.columns import Columns
from cubeout.tables.measures import Measures
from cubeout.tables.names import split_names
from cubeout.tables.numerals import split_sizes
from cubeout.tables.shapes import split_cylinder
from cubeout.tables.sheet import UNSAVED, Sheet, cell_text
from cubeout.tables.values import FORBIDDING, Column, Faults, read_flags, read_texts, words_in

_CHECKS: dict[str, Callable[[Any], Any]] = {
    "length": fields.size,
    "weight": fields.amount,
    "pressure": fields.amount,
    "count": fields.quantity,
    "number": tidy,
}
#: A box with none of these would be packed wrongly, so where their column is, each row needs one.
_NO_GAPS = {
    "quantity": "",
    "pieces": "",
    **dict.fromkeys(
        ("weight", "total_weight", "piece_weight"), ". Type 0, or pass --column weight= to use none"
    ),
}


class Values(NamedTuple):
    """What a table's cells hold."""

    #: The values of each row by key, without the empty ones.
    rows: list[records.Row]
    columns: list[Column]
    units: Units
    #: Whether the lengths had no unit.
    unitless: bool
    notes: list[str]


def _column(
    key: str, source: str, cells: Sequence[Any], found: Columns, request: ColumnSpec
) -> Column:
    wanted = request.wanted[key]
    column = Column(key, wanted.kind, found.title(source), found.labels[found.at[source]], cells)
    own = request.record and records.checker(request.record, key)
    column.check = own or _CHECKS.get(wanted.kind, column.check)
    if not own and key in request.declared and wanted.kind == "length":
        column.check = fields.amount  # It may be a gap, which can be 0.
    elif wanted.kind == "names":
        column.check = split_names
    column.required, column.worded = wanted.required, request.cargo
    if "diameter" in found.at and source in (*SIDES, "diameter"):
        column.required, column.check = False, fields.amount  # Each row has what its shape needs.
    elif request.record is Box and key in _NO_GAPS:
        column.required, column.advice = True, _NO_GAPS[key]
    elif not wanted.required and wanted.names:
        column.advice = f". To leave the column out, pass --column {key}="
    return column


def _columns(
    found: Columns, body: Body, request: ColumnSpec, settings: Settings, faults: Faults
) -> Iterator[Column]:
    for key, index in sorted(found.at.items(), key=lambda item: item[1]):
        cells = found.derived.get(key) or [row[index] for row in body.rows]
        if settings.word and (request.wanted[key].kind == "flag" or key in FORBIDDING):
            said = {x: settings.reword(cell_text(x)) for x in set(cells)}
            said = {cell: text for cell, text in said.items() if text != cell_text(cell)}
            cells = [said.get(cell, cell) for cell in cells]
        if request.wanted[key].kind != "sizes":
            yield _column(key, key, cells, found, request)
            continue
        orders = [found.order]
        if "height" in found.order and "height" not in request.required:
            orders.append(tuple(side for side in found.order if side != "height"))
        split = faults.each(found.title(key), cells, partial(_split, orders=orders))
        for side in found.order:
            if side in request.wanted and side not in found.at:
                # A cell that could not be split has its fault, and needs no more.
                parts = [split[cell].get(side, "") if cell in split else 0 for cell in cells]
                yield _column(side, key, parts, found, request)
        drawn = "shape" in request.wanted and "shape" not in {*found.at, *found.settled}
        if drawn and any("shape" in each for each in split.values()):
            shapes = [split.get(cell, {}).get("shape", "") for cell in cells]
            yield _column("shape", key, shapes, found, request)


def _split(cell: Any, orders: list[tuple[str, ...]]) -> dict[str, str]:
    if cell in ("", UNSAVED):
        raise InputError(f"the cell is {cell or 'empty'}, so the row has no sizes")
    if len(orders[0]) == len(SIDES) and (found := split_cylinder(cell)):
        return found
    try:
        return split_sizes(cell, orders[0])
    except InputError:
        return split_sizes(cell, orders[-1])


def read_cells(
    sheet: Sheet,
    body: Body,
    found: Columns,
    faults: Faults,
    request: ColumnSpec,
    settings: Settings,
    stated: set[str],
) -> Values:
    """Return the values, or raise InputError. `stated` is the units that a title gives."""
    columns = list(_columns(found, body, request, settings, faults))
    faults.check()
    unit_cells = {column.key: column.cells for column in columns if column.kind == "unit"}
    columns = [column for column in columns if column.kind != "unit"]
    marks = {text for column in columns if column.kind == "flag" for text in words_in(column)}
    for column in columns:
        if column.kind in ("text", "names"):
            read_texts(column, faults, doubtful=sheet.doubtful)
        elif column.kind == "flag":
            read_flags(column, faults, marks)
    numeric = [column for column in columns if column.kind in _CHECKS]
    measures = Measures(
        numeric, faults, request, settings, titled=stated, separator=sheet.separator
    )
    units = measures.read(unit_cells)
    faults.check()
    rows: list[records.Row] = [{} for _ in body.rows]
    for column in columns:
        for row, value in zip(rows, column.values, strict=True):
            if value is not None:
                row[column.key] = value
    return Values(rows, columns, units, "length" in measures.unitless, [*measures.notes.values()])
