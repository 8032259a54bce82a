"""Runs the steps from a file's bytes to a Table."""

from functools import partial
from itertools import islice

import attrs

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.tables import records
from cubeout.tables.account import describe
from cubeout.tables.body import Body, find_body
from cubeout.tables.candidates import score
from cubeout.tables.cargo.cartons import count_cartons
from cubeout.tables.cargo.crosscheck import crosscheck
from cubeout.tables.cargo.products import keyed_by_products
from cubeout.tables.cargo.remarks import read_remarks, rules_outside
from cubeout.tables.cargo.unread import judge_unread
from cubeout.tables.cells import read_cells
from cubeout.tables.choosing import choose_columns
from cubeout.tables.column_spec import META, SIDES, ColumnSpec, Settings, Wanted
from cubeout.tables.columns import Columns
from cubeout.tables.delimited import read_text
from cubeout.tables.header import SEARCHED_ROWS, Header, find_header, header_over, units_stated
from cubeout.tables.labels import parse_label
from cubeout.tables.merged import merged_doubts, spread_merged
from cubeout.tables.parts import join_parts
from cubeout.tables.profile import SAMPLE
from cubeout.tables.reading import Reading, placing
from cubeout.tables.result import Table
from cubeout.tables.sheet import MAX_BYTES, MAX_COLUMNS, Sheet, cell_text, column_letters
from cubeout.tables.values import Faults


def open_sheet(
    origin: str, data: bytes, request: ColumnSpec, settings: Settings
) -> tuple[str, Sheet]:
    """Return the sheet to read in a file's bytes, after its name for notes and messages."""
    from cubeout.tables.workbook import is_workbook, read_workbook

    with placing(origin):
        if len(data) > MAX_BYTES:
            raise InputError(f"the table is larger than the limit of {MAX_BYTES // 2**20} MiB")
        sheets = read_workbook(data) if is_workbook(data) else [read_text(data, settings.encoding)]
        sheet = _pick_sheet(sheets, request, settings)
    return f"{origin}, sheet {show(sheet.name)}" if len(sheets) > 1 else origin, sheet


def read_bytes(origin: str, data: bytes, request: ColumnSpec, settings: Settings) -> Table:
    """Return the table in a file's bytes. `origin` names the file in notes and messages."""
    return read_sheet(*open_sheet(origin, data, request, settings), request, settings)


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
        if header and request.cargo and "length" not in request.wanted:
            # An order, whose item master may be the next sheet.
            suited &= not any(label.measure == "length" for label in header.labels)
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


def _with_meta(
    request: ColumnSpec, settings: Settings, header: Header
) -> tuple[ColumnSpec, Settings]:
    """Ask for the columns that are headed meta.KEY, or that the user has named so."""
    if request.record is None:
        return request, settings
    texts = [label.text for label in header.labels if label.text not in settings.ignore]
    headed = {META + x[len(META) :]: x for x in texts if x.lower().startswith(META)}
    column = {**headed, **settings.column}
    keys = [key for key in column if key.startswith(META) and key != META]
    wanted = {**request.wanted, **dict.fromkeys(keys, Wanted("text"))}
    return attrs.evolve(request, wanted=wanted), attrs.evolve(settings, column=column)


def _lettered(request: ColumnSpec, settings: Settings) -> list[int]:
    """Return the columns of the sizes, if the user has named all of them by their letters."""
    keys = ["sizes"] if settings.column.get("sizes") else request.required
    keys = [key for key in keys if key in (*SIDES, "sizes")]
    if not keys or not settings.column.keys() >= set(keys):
        return []
    letters = {column_letters(index): index for index in range(MAX_COLUMNS)}
    found = [letters[text] for key in keys if (text := settings.column[key]) in letters]
    return found if len(found) == len(keys) else []


def _header(sheet: Sheet, request: ColumnSpec, settings: Settings) -> Header:
    header = find_header(sheet, partial(score, request=request, settings=settings))
    # "L" and "H" may be headers, and not letters.
    texts = {label.text for label in header.labels} if header else set()
    figures = _lettered(request, settings)
    if figures and not texts.issuperset(map(column_letters, figures)):
        header = header_over(sheet, figures, header)
    if header is None:
        encoding = ", or its encoding with --encoding" if sheet.doubtful else ""
        raise InputError(
            f"none of the first {SEARCHED_ROWS} rows is a header with "
            f"{', '.join(request.required) or 'a known name'}. Add one, or name the columns with "
            f"--column NAME=HEADER, where a header may be a column's letter{encoding}"
        )
    return header


def _body(sheet: Sheet, header: Header, found: Columns, request: ColumnSpec) -> Body:
    """Return the rows of data, each of them one type of box or whatever the table lists."""
    body = find_body(sheet, header, found, request)
    if body.faults or not body.rows:
        raise InputError(*body.faults or ["there are no rows of data under the header"])
    spread_merged(sheet, body, found, request)
    if request.cargo and request.only is None:
        count_cartons(found, body)
    if doubts := [*filter(None, [found.count_doubt]), *merged_doubts(sheet, body, found)]:
        raise InputError(*doubts)
    join_parts(found, body, request)
    return body


def _read(origin: str, sheet: Sheet, request: ColumnSpec, settings: Settings) -> Reading:
    header = _header(sheet, request, settings)
    sample = sheet.rows[header.rows.stop : header.rows.stop + SAMPLE]
    if request.only is not None:
        settings = keyed_by_products(sheet, header, request.only, settings)
    request, settings = _with_meta(request, settings, header)
    found = choose_columns(header.labels, sample, request, settings)
    request = _with_others(request, found)
    body = _body(sheet, header, found, request)
    title = range(max(0, header.rows.start - SEARCHED_ROWS), header.rows.start)
    lines = {index + sheet.first: sheet.rows[index] for index in title}
    lines |= {number: [text] for number, text in islice(body.remarks.items(), SEARCHED_ROWS)}
    faults = Faults(body.numbers)
    if request.every_fault:
        faults.most = len(body.rows)
    cells = read_cells(sheet, body, found, faults, request, settings, units_stated(lines.values()))
    rows, units, unitless = cells.rows, cells.units, cells.unitless
    remarks: list[str] = []
    if request.record is not None:
        records.complete(rows, request, found, faults)
        faults.check()
    if request.cargo:
        doubts = [*read_remarks(rows, body, found, request, settings, units)]
        if doubts := [*doubts, *judge_unread(found, body, request, settings)]:
            raise InputError(*doubts)
        remarks += rules_outside({k: " ".join(map(cell_text, x)) for k, x in lines.items()})
    if request.record is Box:
        remarks += crosscheck(rows, body, found, units, strict=request.cargo, unitless=unitless)
    first, *rest = describe(sheet, header, found, cells.columns, body, request)
    return Reading(
        origin=origin,
        rows=rows,
        body=body,
        columns=found,
        titles={column.key: column.title for column in cells.columns},
        units=units,
        unitless=unitless,
        account=[f"{origin}: {first}", *(f"  {line}" for line in rest)],
        remarks=[*cells.notes, *found.notes, *remarks],
    )


def read_rows(origin: str, sheet: Sheet, request: ColumnSpec, settings: Settings) -> Reading:
    """Return the rows in a grid of cells, each as it stands."""
    with placing(origin):
        return _read(origin, sheet, request, settings)


def read_sheet(origin: str, sheet: Sheet, request: ColumnSpec, settings: Settings) -> Table:
    """Return the table in a grid of cells."""
    return read_rows(origin, sheet, request, settings).table(request)
