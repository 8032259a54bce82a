"""A table's rows as they stand, and the last step, which makes them a Table."""

from collections.abc import Iterator
from contextlib import contextmanager

import attrs

from cubeout.model.errors import InputError
from cubeout.model.units import Units
from cubeout.tables.body import Body
from cubeout.tables.cargo.totals import describe_cargo
from cubeout.tables.column_spec import ColumnSpec
from cubeout.tables.columns import Columns
from cubeout.tables.records import Row, gather, name_rows
from cubeout.tables.result import Table
from cubeout.tables.values import Faults


@contextmanager
def placing(origin: str) -> Iterator[None]:
    """Put a file's name before each message of an InputError."""

    def join(text: str) -> str:
        return origin + (", " if text.startswith(("row ", "column ", "line ")) else ": ") + text

    try:
        yield
    except InputError as error:
        error.args = tuple(map(join, error.messages))
        raise


@attrs.frozen(kw_only=True)
class Reading:
    """The values of each row of `body`. Ids may still be missing or repeated."""

    origin: str
    rows: list[Row]
    body: Body
    columns: Columns
    #: The header of each key that was read.
    titles: dict[str, str]
    units: Units
    unitless: bool
    #: The lines that say what was read, and those on what may be wrong.
    account: list[str]
    remarks: list[str]

    def table(self, request: ColumnSpec) -> Table:
        """Give each row an id of its own, and return the table."""
        notes = list(self.remarks)
        if request.record is not None:
            faults = Faults(self.body.numbers)
            with placing(self.origin):
                notes += name_rows(self.rows, faults, repeats=request.repeats)
                faults.check()
        kept = [row for row in self.rows if row]
        if request.record is not None:
            gather(kept, request, self.titles)
        if request.cargo:
            notes[:0] = describe_cargo(kept, request.declared, self.units, unitless=self.unitless)
        return Table(
            rows=tuple(kept),
            columns=self.titles,
            units=self.units,
            unitless=self.unitless,
            notes=(*self.account, *(f"  {note}" for note in notes)),
            origin=self.origin,
            numbers=[x for x, row in zip(self.body.numbers, self.rows, strict=True) if row],
        )
