"""What every result is turned into, so that each kind of file is written once for all of them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import attrs

from cubeout_warehouse.matrix import Capacities

Cell: TypeAlias = str | int | Decimal | bool | None


@attrs.frozen
class Chart:
    """Bars: for each label, one of each series. `top` is the end of the axis, if it is fixed."""

    labels: Sequence[str]
    series: Mapping[str, Sequence[float]]
    unit: str = ""
    top: float | None = None


@attrs.frozen
class Section:
    """A titled table, which is a sheet of a workbook. With `shaded`, its cells are percentages."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    chart: Chart | None = None
    shaded: bool = False


@attrs.frozen
class Report:
    """A result for a reader. A CSV file holds the first section; JSON holds the `record`."""

    title: str
    lines: Sequence[str]
    record: Mapping[str, Any]
    sections: Sequence[Section]
    matrix: Capacities | None = None
    pairs: Sequence[tuple[str, str]] = ()


def rounded(value: float | Decimal | None, times: int = 1) -> Decimal | None:
    """Return a figure to two decimal places."""
    return None if value is None else Decimal(f"{round(float(value) * times, 2) + 0.0:.2f}")


def percent(share: float | None) -> Decimal | None:
    """Return a share as a percentage."""
    return rounded(share, 100)


def cell_text(cell: Cell) -> str:
    """Return a cell as a person reads it."""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return "" if cell is None else cell if isinstance(cell, str) else f"{cell:,}"


def numeric_columns(section: Section) -> list[bool]:
    """Return which columns hold numbers, and so are set to the right."""
    return [
        any(not isinstance(row[column], str | bool | None) for row in section.rows)
        for column in range(len(section.header))
    ]


def grid(
    rows: Iterable[str], columns: Sequence[str], cell: Callable[[str, str], Cell]
) -> list[list[Cell]]:
    """Return the rows of a matrix, each after its name."""
    return [[row, *(cell(row, column) for column in columns)] for row in rows]
