"""Runs the steps from a file's bytes to a Table."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import attrs

from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show, tidy
from cubeout.tables import records
from cubeout.tables.account import describe
from cubeout.tables.body import Body, find_body
from cubeout.tables.candidates import score
from cubeout.tables.choosing import choose_columns
from cubeout.tables.column_spec import ColumnSpec, Settings, Wanted
from cubeout.tables.columns import Columns
from cubeout.tables.crosscheck import crosscheck
from cubeout.tables.delimited import read_text
from cubeout.tables.header import SEARCHED_ROWS, Header, find_header, units_in_title
from cubeout.tables.labels import parse_label
from cubeout.tables.measures import Measures
from cubeout.tables.numerals import split_sizes
from cubeout.tables.result import Table
from cubeout.tables.sheet import MAX_BYTES, Sheet
from cubeout.tables.values import Column, Faults, read_flags, read_texts

_CHECKS: dict[str, Callable[[Any], Any]] = {
    "length": fields.size,
    "weight": fields.amount,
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
#: What a column holds is judged from this many rows.
_SAMPLE = 1000


def read_bytes(origin: str, data: bytes, request: ColumnSpec, settings: Settings) -> Table:
    """Return the table in a file's bytes. `origin` names the file in notes and messages."""
    from cubeout.tables.workbook import is_workbook, read_workbook

    try:
        if len(data) > MAX_BYTES:
            raise InputError(f"the table is larger than the limit of {MAX_BYTES // 2**20} MiB")
        sheets = read_workbook(data) if is_workbook(data) else [read_text(data, settings.encoding)]
        sheet = _pick_sheet(sheets, request, settings)
    except InputError as error:
        raise _placed(origin, error) from None
    named = f"{origin}, sheet {show(sheet.name)}" if len(sheets) > 1 else origin
    return read_sheet(named, sheet, request, settings)


def _placed(origin: str, error: InputError) -> InputError:
    def join(text: str) -> str:
        return origin + (", " if text.startswith(("row ", "column ", "line ")) else ": ") + text

    return InputError(*map(join, error.messages))


def _pick_sheet(sheets: list[Sheet], request: ColumnSpec, settings: Settings) -> Sheet:
    """Return the sheet that was asked for, or the only one that has the required columns."""
    if not sheets:
        raise InputError("the workbook has no worksheet")
    if settings.sheet is not None and not sheets[0].separator:
        named = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        named |= {sheet.name.strip().casefold(): sheet for sheet in sheets}
        if found := named.get(settings.sheet.strip().casefold()):
            return found
        if not (request.shared and len(sheets) == 1):
            hint = suggest(settings.sheet, [sheet.name for sheet in sheets])
            raise InputError(f"--sheet: there is no sheet {show(settings.sheet)}. {hint}")
    if len(sheets) == 1:
        return sheets[0]
    rate = partial(score, request=request, settings=settings)
    # Shown sheets come first; then in a workbook of both, containers go by their sheet's name.
    ranks = {}
    for index, sheet in enumerate(sheets):
        header = find_header(sheet, rate)
        points = rate(header.labels) if header and header.rows.stop < len(sheet.rows) else (0, 0)
        full = points[0] == len(request.required) and any(points)
        apt = parse_label(sheet.name).key in ("containers", "vehicles", "equipment")
        suited = apt == (request.record is Container)
        ranks[index] = (
            full,
            full and not sheet.hidden,
            full and suited,
            (0, 0) if full else points,
        )
    best = [sheets[index] for index, rank in ranks.items() if rank == max(ranks.values())]
    if len(best) > 1 and max(ranks.values())[0]:
        names = ", ".join(show(sheet.name) for sheet in best[:10])
        raise InputError(f"the sheets {names} each hold such a table. Choose one with --sheet")
    return best[0]


def _with_others(request: ColumnSpec, columns: Columns) -> ColumnSpec:
    """Return the request with a key for each column that has a header but no meaning yet."""
    if request.others is None:
        return request
    wanted, used = dict(request.wanted), set(columns.at.values())
    for index, label in enumerate(columns.labels):
        if index not in used and label.text:
            if label.text in columns.at:
                raise InputError(f"two columns are headed {show(label.text)}")
            wanted[label.text], columns.at[label.text] = Wanted(request.others), index
    return attrs.evolve(request, wanted=wanted)


def _column(
    key: str, source: str, cells: Sequence[Any], found: Columns, request: ColumnSpec
) -> Column:
    wanted = request.wanted[key]
    column = Column(key, wanted.kind, found.title(source), found.labels[found.at[source]], cells)
    own = request.record and records.checker(request.record, key)
    column.check = own or _CHECKS.get(wanted.kind, column.check)
    column.required = wanted.required
    if request.record is Box and key in _NO_GAPS:
        column.required, column.advice = True, _NO_GAPS[key]
    elif not wanted.required and wanted.names:
        column.advice = f". To leave the column out, pass --column {key}="
    return column


def _columns(found: Columns, body: Body, request: ColumnSpec, faults: Faults) -> Iterator[Column]:
    for key, index in sorted(found.at.items(), key=lambda item: item[1]):
        cells = [row[index] for row in body.rows]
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


def _split(cell: Any, orders: list[tuple[str, ...]]) -> dict[str, str]:
    if cell == "":
        raise InputError("the cell is empty, so the row has no sizes")
    try:
        return split_sizes(cell, orders[0])
    except InputError:
        return split_sizes(cell, orders[-1])


def _header(sheet: Sheet, request: ColumnSpec, settings: Settings) -> Header:
    header = find_header(sheet, partial(score, request=request, settings=settings))
    if header is None:
        encoding = ", or its encoding with --encoding" if sheet.doubtful else ""
        raise InputError(
            f"none of the first {SEARCHED_ROWS} rows is a header with "
            f"{', '.join(request.required) or 'a known name'}. Add one, or name the columns with "
            f"--column NAME=HEADER{encoding}"
        )
    return header


def _read(origin: str, sheet: Sheet, request: ColumnSpec, settings: Settings) -> Table:
    header = _header(sheet, request, settings)
    sample = sheet.rows[header.rows.stop : header.rows.stop + _SAMPLE]
    found = choose_columns(header.labels, sample, request, settings)
    request = _with_others(request, found)
    body = find_body(sheet, header, found, request)
    if body.faults or not body.rows:
        raise InputError(*body.faults or ["there are no rows of data under the header"])
    faults = Faults(body.numbers)
    columns = list(_columns(found, body, request, faults))
    faults.check()
    unit_cells = {column.key: column.cells for column in columns if column.kind == "unit"}
    columns = [column for column in columns if column.kind != "unit"]
    for column in columns:
        if column.kind == "text":
            read_texts(column, faults, doubtful=sheet.doubtful)
        elif column.kind == "flag":
            read_flags(column, faults)
    numeric, titled = [x for x in columns if x.kind in _CHECKS], units_in_title(sheet, header)
    measures = Measures(
        numeric, faults, request, settings, titled=titled, separator=sheet.separator
    )
    units = measures.read(unit_cells)
    faults.check()
    rows: list[dict[str, Any]] = [{} for _ in body.rows]
    for column in columns:
        for row, value in zip(rows, column.values, strict=True):
            if value is not None:
                row[column.key] = value
    notes = [*describe(sheet, header, found, columns, body, request), *measures.notes.values()]
    if request.record is not None:
        records.complete(rows, request.record, found, faults)
        faults.check()
        notes += crosscheck(rows, body, found, units)
        notes += records.name_rows(rows, faults, repeats=request.repeats)
        faults.check()
    return Table(
        rows=tuple(row for row in rows if row),
        columns={column.key: column.title for column in columns},
        units=units,
        unitless="length" in measures.unitless,
        notes=(f"{origin}: {notes[0]}", *(f"  {note}" for note in notes[1:])),
        origin=origin,
        numbers=[number for number, row in zip(body.numbers, rows, strict=True) if row],
    )


def read_sheet(origin: str, sheet: Sheet, request: ColumnSpec, settings: Settings) -> Table:
    """Return the table in a grid of cells."""
    try:
        return _read(origin, sheet, request, settings)
    except InputError as error:
        raise _placed(origin, error) from None
