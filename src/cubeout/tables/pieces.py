"""Reads a table of any length a piece at a time, and sets its faulty rows aside."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import attrs

from cubeout.model.errors import InputError
from cubeout.tables.column_spec import ColumnSpec, Settings
from cubeout.tables.delimited import stream_text
from cubeout.tables.reader import open_sheet
from cubeout.tables.reading import Reading, placing
from cubeout.tables.sheet import Cell, Sheet, check_extent
from cubeout.tables.values import RowFaults
from cubeout.tables.workbook import is_workbook

#: The header and the rows that columns are chosen by. Each piece begins with them, so that all
#: pieces are read alike.
_OPENING_ROWS = 1_500
#: A piece has this many rows more: a few megabytes, and long beside the opening.
_PIECE_ROWS = 20_000
#: Each step of reading reports all its faults at once. Faults that outlast this many readings move
#: from row to row, as a missing unit does, and so are the whole table's.
_READINGS = 7


class Piece(NamedTuple):
    """A sheet whose rows are new from the number `start` on."""

    sheet: Sheet
    start: int


class LongSheet:
    """The sheet in a file's bytes. `opening` is its first rows, or all those of a workbook."""

    def __init__(self, origin: str, data: bytes, request: ColumnSpec, settings: Settings) -> None:
        self._rest: Iterator[Sequence[Cell]] = iter(())
        if is_workbook(data):
            self.origin, self.opening = open_sheet(origin, data, request, settings)
            return
        with placing(origin):
            sheet, self._rest = stream_text(data, settings.encoding)
            rows = list(islice(self._rest, _OPENING_ROWS))
            check_extent(len(rows), max(map(len, rows), default=0))
        self.origin, self.opening = origin, attrs.evolve(sheet, rows=rows)

    def pieces(self, column: int) -> Iterator[Piece]:
        """Yield the sheet, once. Where they can, pieces end where the cell in `column` changes."""
        opening, start = self.opening, self.opening.first
        first, cell = start, slice(column, column + 1)
        while True:
            with placing(self.origin):
                rows = list(islice(self._rest, _PIECE_ROWS))
                for row in islice(self._rest, _PIECE_ROWS):
                    if row[cell] != rows[-1][cell]:
                        self._rest = chain([row], self._rest)
                        break
                    rows.append(row)
            if start > opening.first and not rows:
                return
            yield Piece(attrs.evolve(opening, rows=[*opening.rows, *rows], first=first), start)
            first += len(rows)
            start = first + len(opening.rows)


def sound_rows(
    sheet: Sheet, read: Callable[[Sheet], Reading], spare: Callable[[int], bool] = lambda _: True
) -> tuple[Reading, dict[int, list[str]]]:
    """Return what `read` makes of the rows with no fault, and the others' faults by number.

    A fault is raised after all if its row is not to `spare`, or if no row is sound.
    """
    faults: dict[int, list[str]] = {}
    errors: list[InputError] = []
    for _ in range(_READINGS):
        try:
            return read(sheet), faults
        except RowFaults as error:
            errors.append(error)
            found = list(zip(error.rows, error.messages, strict=True))
        except InputError as error:
            # With its faulty rows gone, a table may have a new fault, such as being empty.
            raise (errors[0] if errors else error) from None
        if needed := [message for number, message in found if not spare(number)]:
            raise InputError(*needed)
        for number, message in found:
            faults.setdefault(number, []).append(message)
        rows = [() if n in faults else row for n, row in enumerate(sheet.rows, sheet.first)]
        sheet = attrs.evolve(sheet, rows=rows)
    raise errors[0]
