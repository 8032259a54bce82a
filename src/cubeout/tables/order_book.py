"""A table of many orders, held compactly. A fault in a row spoils only that row's order."""

import re
from array import array
from collections.abc import Sequence
from functools import partial
from typing import Any

import attrs

from cubeout.model.errors import InputError
from cubeout.model.numbers import plural, show
from cubeout.tables.body import Body
from cubeout.tables.candidates import find_column, score
from cubeout.tables.column_spec import ColumnSpec, Settings, Wanted
from cubeout.tables.columns import Columns
from cubeout.tables.header import find_header
from cubeout.tables.labels import Label
from cubeout.tables.orders import Join, Opener, check_products, split_request, split_settings
from cubeout.tables.pieces import LongSheet, Piece, sound_rows
from cubeout.tables.profile import SAMPLE
from cubeout.tables.reader import read_rows
from cubeout.tables.reading import Reading, placing
from cubeout.tables.records import Row
from cubeout.tables.sheet import Cell, Sheet, cell_text, column_letters
from cubeout.tables.topics import UNKNOWN, wording
from cubeout.tables.values import RowFaults

#: The header of a column of orders has no other topics. An order's date or total names nothing.
_NAMING = frozenset({"order", "id", "serial", "no", "code", "name"})
#: A line's keys and then its values, or the messages of its faults.
_Line = tuple[Any, ...] | list[str]


def _cell(row: Sequence[Cell], index: int) -> str:
    return cell_text(row[index]) if index < len(row) else ""


def _names_orders(label: Label) -> bool:
    topics = set(wording(label.text).topics) - ({UNKNOWN} if label.has("serial") else set())
    return "order" in topics and topics <= _NAMING


def _order_column(sheet: Sheet, request: ColumnSpec, settings: Settings) -> tuple[int, str]:
    """Return the column that names each row's order, and how a setting would name that column."""
    header = find_header(sheet, partial(score, request=request, settings=settings))
    labels = header.labels if header else []
    if named := settings.column.get("order"):
        # One that is not there is refused when the columns are chosen.
        return find_column(named, labels) or 0, named
    found = [index for index, label in enumerate(labels) if label.key == "order"]
    found = found or [index for index, label in enumerate(labels) if _names_orders(label)]
    if header is None or not found:
        raise InputError(
            "no column holds the order. Add one, or pass --column order=HEADER. "
            "For a single load, use `cubeout pack`"
        )
    sample = sheet.rows[header.rows.stop : header.rows.stop + SAMPLE]
    columns = {index: [_cell(row, index) for row in sample] for index in found}
    first, *others = [index for index in found if any(columns[index])] or found
    for other in others:
        pairs = set(zip(columns[first], columns[other], strict=True))
        if not len(pairs) == len(set(columns[first])) == len(set(columns[other])):
            raise InputError(
                f"{show(labels[first].text)} and {show(labels[other].text)} could each be the "
                f"order. Choose, as in {Columns(labels).flag('order', first)}"
            )
    return first, column_letters(first)


class OrderBook:
    """The orders of a table, by their first rows. Equal lines are held once."""

    def __init__(
        self, origin: str, data: bytes, items: Opener | None, request: ColumnSpec, given: Settings
    ) -> None:
        self._request = attrs.evolve(request, cargo=False)
        wanted = {**request.wanted, "order": Wanted("text", required=True)}
        request = attrs.evolve(request, wanted=wanted, every_fault=True)
        own, of_master = split_request(request) if items else (request, request)
        sheet = LongSheet(origin, data, own, given)
        settings, rest = split_settings(given, sheet.opening) if items else (given, given)
        self._lines: list[_Line] = []
        self._numbers = array("q")
        #: Each order's last line, and for each line the one before it in its order, or -1.
        self._last: dict[str, int] = {}
        self._before = array("q")
        self._distinct: dict[tuple[Any, ...], tuple[Any, ...]] = {}
        self._reading = self._read(sheet, own, settings)
        self._join: Join | None = None
        self._spoilt: dict[str, list[str]] = {}
        if items:
            self._join = Join(self._reading, self._master(items, of_master, rest), request)
            self._reading = self._join.reading
        self._distinct.clear()
        #: The orders' names.
        self.names = list(self._last)
        self.units, self.unitless = self._reading.units, self._reading.unitless
        remarks = [*self._reading.remarks, plural(len(self.names), "order")]
        self.notes = (*self._reading.account, *(f"  {note}" for note in remarks))

    def _add(self, name: str, number: int, line: _Line) -> None:
        self._before.append(self._last.get(name, -1))
        self._last[name] = len(self._lines)
        self._lines.append(line)
        self._numbers.append(number)

    def _shared(self, values: tuple[Any, ...]) -> tuple[Any, ...]:
        return self._distinct.setdefault(values, values)

    def _take(self, piece: Piece, column: int, request: ColumnSpec, settings: Settings) -> Reading:
        """Add the new lines of a piece, and return its reading without them."""
        sheet, origin = piece.sheet, self.origin

        def order_at(number: int) -> str:
            return _cell(sheet.rows[number - sheet.first], column)

        # A faulty row with no order could be missing from any.
        reading, faults = sound_rows(
            sheet, lambda x: read_rows(origin, x, request, settings), lambda n: bool(order_at(n))
        )
        found: dict[int, tuple[str, _Line]] = {n: (order_at(n), x) for n, x in faults.items()}
        for number, row in zip(reading.body.numbers, reading.rows, strict=True):
            name = row.pop("order")
            found[number] = name, self._shared((self._shared(tuple(row)), *row.values()))
        for number in sorted(found):
            if number >= piece.start:
                self._add(found[number][0], number, found[number][1])
        skipped = [(n, why) for n, why in sorted(reading.body.skipped.items()) if n >= piece.start]
        if skipped and piece.start > sheet.first:
            more = f" and {len(skipped) - 1:,} more" * (len(skipped) > 1)
            reading.remarks.append(f"skipped: row {skipped[0][0]} ({skipped[0][1]}){more}")
        return attrs.evolve(reading, rows=[], body=Body())

    def _read(self, sheet: LongSheet, request: ColumnSpec, settings: Settings) -> Reading:
        """Take all the lines, and return a reading that says how they were read."""
        self.origin = sheet.origin
        with placing(sheet.origin):
            column, header = _order_column(sheet.opening, request, settings)
        settings = attrs.evolve(settings, column={**settings.column, "order": header})
        pieces = sheet.pieces(column)
        first = self._take(next(pieces), column, request, settings)
        request, remarks = attrs.evolve(request, units=first.units), list(first.remarks)
        for piece in pieces:
            remarks += self._take(piece, column, request, settings).remarks
        count = f": {plural(len(self._lines), 'row')} read"
        return attrs.evolve(
            first,
            account=[re.sub(r": [\d,]+ rows? read", count, first.account[0]), *first.account[1:]],
            remarks=[note for note in dict.fromkeys(remarks) if "packed together" not in note],
        )

    def _master(self, items: Opener, request: ColumnSpec, settings: Settings) -> Reading:
        """Return the products that are ordered. Those with a fault are noted as spoilt."""
        lines = (line for line in self._distinct if isinstance(line[0], tuple))
        request = attrs.evolve(request, only=frozenset(x[1 + x[0].index("id")] for x in lines))
        origin, sheet = items(request, settings)

        def read(rows: Sheet) -> Reading:
            master = read_rows(origin, rows, request, settings)
            check_products(master)
            return master

        master, faults = sound_rows(sheet, read)
        for number, messages in faults.items():
            name = _cell(sheet.rows[number - sheet.first], master.columns.at["id"])
            self._spoilt.setdefault(name, []).extend(messages)
        return master

    def _indexes(self, name: str) -> list[int]:
        indexes = [self._last[name]]
        while (before := self._before[indexes[-1]]) >= 0:
            indexes.append(before)
        return indexes[::-1]

    def first_row(self, name: str) -> int:
        """Return the number of an order's first row."""
        return self._numbers[self._indexes(name)[0]]

    def boxes(self, name: str) -> Sequence[Row]:
        """Return the fields of an order's boxes, or raise RowFaults."""
        rows, numbers = [], []
        faults: dict[str, int] = {}
        for index in self._indexes(name):
            line, number = self._lines[index], self._numbers[index]
            if isinstance(line, list):
                faults |= dict.fromkeys(line, number)
                continue
            rows.append(dict(zip(line[0], line[1:], strict=True)))
            numbers.append(number)
            for message in self._spoilt.get(rows[-1].get("id", ""), ()):
                faults[f"{self.origin}, row {number}: {show(rows[-1]['id'])}: {message}"] = number
        if faults:
            error = RowFaults(*faults)
            error.rows = list(faults.values())
            raise error
        rows = self._join.rows(rows, numbers) if self._join else rows
        order = attrs.evolve(self._reading, rows=rows, body=Body(numbers=numbers))
        return order.table(self._request).rows
