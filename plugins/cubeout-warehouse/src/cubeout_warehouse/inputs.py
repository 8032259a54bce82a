"""Reads a warehouse's tables, through the core's table reader."""

import os
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import product
from typing import Any, TypeAlias

from cubeout import Box, Container, InputError, Problem, Table, Units, read_table
from cubeout_warehouse.checks import count_fault, id_fault
from cubeout_warehouse.matrix import Capacities
from cubeout_warehouse.wording import counted, quoted, unknown

PathLike: TypeAlias = str | os.PathLike[str]
Note: TypeAlias = Callable[[str], object] | None
Counts: TypeAlias = dict[tuple[str, str], int]
_BOX = "id|box|box type"
_WEEK = "week|date"
#: Columns that often stand beside those of the weeks.
_NOT_WEEKS = {"total|sum": "text", "description": "text"}


def _read(path: PathLike, note: Note, *columns: Any, **settings: Any) -> Table:
    table = read_table(path, *columns, **settings)
    if note is not None:
        for line in table.notes:
            note(line)
    return table


def _raise_any(faults: Collection[str]) -> None:
    if faults:
        raise InputError(*faults)


def read_types(
    path: PathLike, cls: type, defaults: dict[str, Any], note: Note, **settings: Any
) -> tuple[list[Any], Units]:
    """Return the boxes or the compartments in a table. A missing quantity is None."""
    table = _read(path, note, cls, **settings)
    if "quantity" in table.columns:
        blank = (index for index, row in enumerate(table.rows) if "quantity" not in row)
        _raise_any([f"{table.place(index, 'quantity')}: the cell is empty" for index in blank])
    return [cls(**{"quantity": None, **defaults, **row}) for row in table.rows], table.units


def check_quantities(path: PathLike, types: Iterable[Box | Container]) -> None:
    """Raise InputError unless the types from a table have quantities."""
    if any(each.quantity is None for each in types):
        raise InputError(f"{path}: it needs a column of quantities")


def read_site(
    boxes: PathLike,
    compartments: PathLike,
    *,
    rotation: str = "upright",
    note: Callable[[str], object] | None = None,
    **settings: Any,
) -> Problem:
    """Return the box types and the compartment types in two tables, in the first one's units.

    Parameters
    ----------
    boxes
        A table of id, length, width, height and, for an allocation, quantity.
    compartments
        The same, with inside sizes. Without quantities, there is any number of each.
    rotation
        How a box may turn where its row does not say: "upright", "any" or "fixed".
    note
        Called with each line that says how a file was read.
    **settings
        Those of :func:`cubeout.read_table`, such as ``length_unit``.

    Returns
    -------
    cubeout.Problem
        The compartment types are its containers.

    Raises
    ------
    cubeout.InputError
        With every fault, each with its row and column.
    """
    types, units = read_types(boxes, Box, {"rotation": rotation}, note, **settings)
    rooms, _ = read_types(compartments, Container, {}, note, units=units, **settings)
    return Problem(rooms, types, units)


def _known_rows(table: Table, boxes: Collection[str]) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each row with its index, if all name a known box."""
    faults: list[str] = []
    for index, row in enumerate(table.rows):
        if fault := id_fault(row["id"], "box", boxes, len(faults)):
            faults.append(f"{table.place(index, 'id')}: {fault}")
    _raise_any(faults)
    return enumerate(table.rows)


def read_quantities(
    path: PathLike, boxes: Collection[str], note: Note = None, **settings: Any
) -> dict[str, int]:
    """Return a delivery or an order. Rows of one box type are added up."""
    table = _read(path, note, {_BOX: "text", "quantity": "count"}, **settings)
    totals: Counter[str] = Counter()
    for index, row in _known_rows(table, boxes):
        totals[row["id"]] += row["quantity"]
        if fault := count_fault(totals[row["id"]]):
            raise InputError(f"{table.place(index, 'quantity')}: {fault}")
    return dict(totals)


def read_weeks(
    path: PathLike, boxes: Collection[str], note: Note = None, **settings: Any
) -> dict[str, dict[str, int]]:
    """Return stocks by week, from rows of week, id and quantity, or from a column for each week."""
    weeks: dict[str, dict[str, int]] = {}
    by_row = "week" in read_table(path, {_BOX: "text"}, {_WEEK: "text"}, **settings).columns
    if by_row:
        columns = {_BOX: "text", _WEEK: "text", "quantity|stock": "count"}
        table = _read(path, note, columns, **settings)
    else:
        table = _read(path, note, {_BOX: "text"}, _NOT_WEEKS, others="count", **settings)
        weeks = {name: {} for name in table.columns if name not in ("id", "total", "description")}
    for index, row in _known_rows(table, boxes):
        cells = {row["week"]: row["quantity"]} if by_row else {n: row.get(n, 0) for n in weeks}
        for week, count in cells.items():
            if row["id"] in weeks.setdefault(week, {}):
                place = table.place(index, "id")
                raise InputError(f"{place}: {quoted(row['id'])} is repeated for {quoted(week)}")
            weeks[week][row["id"]] = count
    if not weeks:
        raise InputError(f"{path}: it needs a column for each week, or the columns week, quantity")
    return weeks


def read_counts(path: PathLike, note: Note = None, **settings: Any) -> dict[str, Counts]:
    """Return the sets of capacities in a table, by name.

    A table with the column "compartment" has a set in each other column. One without is a matrix.
    """
    table = _read(path, note, {_BOX: "text"}, {"compartment": "text"}, others="count", **settings)
    names = [name for name in table.columns if name not in ("id", "compartment")]
    if not names:
        raise InputError(f"{path}: it has no column of capacities")
    by_row = "compartment" in table.columns
    sets: dict[str, Counts] = {name: {} for name in names} if by_row else {"capacity": {}}
    for (index, row), name in product(enumerate(table.rows), names):
        pair = row["id"], row.get("compartment", "") if by_row else name
        counts = sets[name if by_row else "capacity"]
        if pair in counts:
            raise InputError(
                f"{table.place(index, 'id')}: {quoted(pair[0])} in {quoted(pair[1])} is repeated"
            )
        if name not in row:
            raise InputError(f"{table.place(index, name)}: the cell is empty; write 0 if none fits")
        counts[pair] = row[name]
    return sets


def chosen(path: PathLike, sets: dict[str, Counts], name: str | None) -> Counts:
    """Return the set of capacities called `name`, or the only one."""
    listed = ", ".join(map(quoted, list(sets)[:20]))
    if name is None and len(sets) > 1:
        raise InputError(
            f"{path}: it has {counted(len(sets), 'column')} of capacities ({listed}); "
            "choose one with --capacity-column"
        )
    if name is not None and name not in sets:
        raise InputError(f"{path}: {unknown(name, 'column of capacities', sets)} It has {listed}.")
    return sets[next(iter(sets)) if name is None else name]


def matrix_from(path: PathLike, problem: Problem, counts: Counts) -> Capacities:
    """Return a file's capacities for a problem's types. The file may have other types too."""
    pairs = ((box.id, room.id) for box in problem.boxes for room in problem.containers)
    try:
        return Capacities(problem, {pair: counts[pair] for pair in pairs if pair in counts})
    except InputError as error:
        raise error.at(path) from None


def read_capacities(
    path: PathLike, problem: Problem, name: str | None = None, **settings: Any
) -> Capacities:
    """Return the capacities in a table.

    Parameters
    ----------
    path
        A matrix, with a row for each box and a column for each compartment type; or rows of box,
        compartment and one or more columns of capacities.
    problem
        The types. Every pair needs a figure.
    name
        Which column of capacities, if there are several.
    **settings
        Those of :func:`cubeout.read_table`.

    Returns
    -------
    Capacities
        The figures as given, without patterns.

    Raises
    ------
    cubeout.InputError
        With every fault, each with its row and column.
    """
    return matrix_from(path, problem, chosen(path, read_counts(path, **settings), name))
