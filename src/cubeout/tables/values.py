"""Turns columns of cells into columns of values.

Each distinct cell of a column is read once, which is what makes a long table quick.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

import attrs

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.tables import words
from cubeout.tables.column_spec import META
from cubeout.tables.delimited import looks_western
from cubeout.tables.handling import is_instruction
from cubeout.tables.labels import Label, fold, keys_of, parse_label
from cubeout.tables.sheet import UNSAVED, Cell, cell_text

_K = TypeVar("_K", bound=Hashable)
_V = TypeVar("_V")
#: Reading stops listing a column's faults here, so that a huge bad file is refused quickly.
_ENOUGH_FAULTS = 100


def _folded(name: str) -> frozenset[str]:
    return frozenset(map(fold, words.section("cells")[name]))


TICKS, CROSSES, BLANKS, NONE = map(_folded, ("ticks", "crosses", "blanks", "none"))
LIGHT, URGENT = map(_folded, ("light", "urgent"))
YES, NO, ENDLESS, ANY = _folded("yes") | TICKS, *map(_folded, ("no", "endless", "any"))
#: The columns of what is allowed, and the value in each that allows nothing.
FORBIDDING = {"rotation": "fixed", "max_load": "0", "max_layers": "1", "max_pressure": "0"}
_OPPOSITES = {"stackable": "unstackable", "unstackable": "stackable"}


class RowFaults(InputError):
    """Faults that each lie in one row. `rows` has the number of each message's row."""

    rows: Sequence[int] = ()


@attrs.define
class Faults:
    """The faults in a table's rows."""

    #: The number in the file of each row of data.
    numbers: Sequence[int]
    found: list[tuple[int, str]] = attrs.field(factory=list)
    most: int = _ENOUGH_FAULTS

    def add(self, index: int, title: str | None, message: object) -> None:
        """Record a fault in a row of data, and perhaps in one column."""
        column = "" if title is None else f", column {show(title)}"
        self.found.append((index, f"row {self.numbers[index]}{column}: {message}"))

    def check(self) -> None:
        """Raise one InputError with all the faults, in the order of the rows."""
        if self.found:
            ordered = sorted(self.found, key=lambda fault: fault[0])
            rows = {message: self.numbers[index] for index, message in ordered}
            error = RowFaults(*rows)
            error.rows = list(rows.values())
            raise error

    def each(self, title: str, keys: Sequence[_K], read: Callable[[_K], _V]) -> dict[_K, _V]:
        """Return what `read` makes of each distinct key. Where it raises, its rows get faults."""
        values, errors = {}, {}
        for key in dict.fromkeys(keys):
            try:
                values[key] = read(key)
            except InputError as error:
                errors[key] = error
                if len(errors) >= self.most:
                    break
        if errors:
            rows = [index for index, key in enumerate(keys) if key in errors]
            for index in rows[: self.most]:
                self.add(index, title, errors[keys[index]])
        return values


@attrs.define
class Column:
    """The cells under one header, and then their values. None stands for an empty cell."""

    key: str
    kind: str
    title: str
    label: Label
    cells: Sequence[Cell]
    #: Whether an empty cell is a fault.
    required: bool = False
    #: The model's own check of a value.
    check: Callable[[Any], Any] = lambda value: value
    #: What a fault's message ends with.
    advice: str = ""
    #: Whether a cell may give a rule in words, which is then read with the remarks.
    worded: bool = False
    values: list[Any] = attrs.field(factory=list)
    #: The units that its cells turned out to have.
    units: set[str | None] = attrs.field(factory=set)

    def is_empty(self, cell: Cell) -> bool:
        """Return whether a cell has no value, or raise InputError if it needs one."""
        if self.required and cell not in ("", UNSAVED):
            return False
        if cell == UNSAVED:
            raise InputError(
                f"the cell is {UNSAVED}. Open the file in a spreadsheet program and save it again"
            )
        if cell == "" and self.required:
            raise InputError(f"the cell is empty, so the row has no {self.key}{self.advice}")
        if self.key == "id" or self.key.startswith(META):
            return cell == ""
        zero = self.key == "max_layers" and cell in (0, "0")
        if self.required or not (zero or isinstance(cell, str)):
            return False
        cell = cell_text(cell) if zero else str(cell)
        if zero or (len(cell) < 9 and word(cell) in NONE and self.kind != "flag"):
            if self.key in FORBIDDING:
                raise InputError(
                    f"{show(cell)} could mean that nothing is allowed, or that there is no limit. "
                    f"Pass --word {show(f'{cell}={FORBIDDING[self.key]}')}, or for no limit, "
                    f"--word {show(f'{cell}=')}"
                )
            return True
        if self.key == "containers" and word(cell) in ANY:
            return True
        return cell == "" or (len(cell) < 5 and cell.lower() in BLANKS)

    def fill(self, faults: Faults, read: Callable[[Cell], Any]) -> None:
        """Set the values to what `read` makes of the cells that are not empty."""
        known = faults.each(
            self.title, self.cells, lambda cell: None if self.is_empty(cell) else read(cell)
        )
        self.values = list(map(known.get, self.cells))


def word(cell: Cell) -> str:
    """Return a cell as a keyword, to look up in one of the sets here."""
    return fold(cell_text(cell)).rstrip(".!\ufe0e\ufe0f")


def read_texts(column: Column, faults: Faults, *, doubtful: bool) -> None:
    """Read text. If the file's encoding is `doubtful`, only what looks right passes."""

    def read(cell: Cell) -> Any:
        text = cell_text(cell)
        if doubtful and not looks_western(text):
            raise InputError(
                f"{show(text)} is in an encoding that the file does not name. Save the file as "
                "UTF-8, or pass --encoding with its name, such as cp1251, gbk, cp932 or cp949"
            )
        try:
            return column.check(text) if text else None
        except InputError as error:
            raise InputError(
                f"{str(error).removesuffix('.')}{column.advice}".replace("?.", "?")
            ) from None

    column.fill(faults, read)


def is_answer(cell: Cell) -> bool:
    """Return whether a cell says yes or no, in a word or a mark."""
    return any(word(cell) in answers for answers in (YES, NO, CROSSES, NONE))


def _cross(cell: Cell, others: set[str], advice: str) -> bool:
    """Return what a cross means, by the `others` in its column."""
    if others & TICKS and not others & NO:
        return False
    if not others & YES and (word(cell) in ("x", "×", "☒") or others & NO):
        return True
    if word(cell) == "x" and others & NO and not others & TICKS:
        return True
    if word(cell) not in ("x", "☒") and others & YES:
        return False
    raise InputError(
        f"{show(cell)} could mark yes or no. Pass --word {show(f'{cell}=yes')} or "
        f"--word {show(f'{cell}=no')}{advice}"
    )


def words_in(column: Column) -> set[str]:
    """Return the different words in a column's filled cells."""
    return {word(cell) for cell in set(column.cells)} - BLANKS - {""}


def read_flags(column: Column, faults: Faults, marks: set[str]) -> None:
    """Read yes and no, or the column's own name for yes. Among marks, an empty cell is no.

    `marks` are the words in all the table's columns of yes and no.
    """
    filled = words_in(column)
    others = filled - CROSSES
    if not others and marks & TICKS:
        # Where other columns have ticks, a cross is no; beside empty cells it could be either.
        others = marks & TICKS | ({"no"} if "" in column.cells else set())

    def read(cell: Cell) -> bool | None:
        if word(cell) in CROSSES:
            return _cross(cell, others, column.advice)
        key = parse_label(cell_text(cell)).key
        if word(cell) in YES or key in keys_of(column.key):
            return True
        if word(cell) in NO | NONE or key in keys_of(_OPPOSITES.get(column.key, "no")):
            return False
        if column.worded and is_instruction(cell_text(cell)):
            return None
        raise InputError(f"{show(cell)} is neither yes nor no{column.advice}")

    column.fill(faults, read)
    if filled and filled <= TICKS | CROSSES and False not in column.values:
        column.values = [bool(value) for value in column.values]
    elif filled & TICKS:  # A dash beside ticks is no, too.
        dashes = [word(cell) in ("-", "–", "—") for cell in column.cells]
        column.values = [False if x else y for x, y in zip(dashes, column.values, strict=True)]
