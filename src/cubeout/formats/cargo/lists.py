"""A cargo list and the containers given beside it, as a problem."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import repeat
from typing import Any, NamedTuple

import attrs

from cubeout.fileio import read_file
from cubeout.formats.cargo.allowed import rows_with_ids, stand_ins
from cubeout.formats.cargo.containers import ContainerList
from cubeout.model import limits
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.problem import Problem, with_notes
from cubeout.model.units import Units
from cubeout.tables.column_spec import ColumnSpec, Settings
from cubeout.tables.orders import Opener, read_order
from cubeout.tables.reader import open_sheet, read_sheet


def checked_boxes(rows: Sequence[Mapping[str, Any]]) -> list[Box]:
    """Make boxes from values that their own converters have passed, ten times as fast."""
    boxes = [object.__new__(Box) for _ in rows]
    present = set().union(*rows)
    for field in attrs.fields(Box):
        name, default = field.name, field.default
        values = [row.get(name, default) for row in rows] if name in present else repeat(default)
        list(map(vars(Box)[name].__set__, boxes, values))
    return boxes


class Request(NamedTuple):
    """What the options of `load` ask of a cargo list."""

    columns: ColumnSpec
    settings: Settings
    fleet: ContainerList
    #: The item master, if there is one.
    items: Opener | None


def cargo_request(
    options: Mapping[str, Any],
    note: Callable[[str], object],
    box_fields: Sequence[Field] | None = None,
    container_fields: Sequence[Field] | None = None,
) -> Request:
    """Check the options, and read the files that they name.

    The fields are those that rules declare; by default, the installed ones.
    """
    given = dict(options)
    containers = given.pop("containers", None)
    units = given.pop("units", None)
    items = given.pop("items", None)
    if not isinstance(items, str | os.PathLike | None):
        raise InputError(f"items: {show(items)} is not a path")
    if not isinstance(units, Units | None):
        raise InputError(f"units: {show(units)} is not a Units")
    settings = Settings.of(given)
    # The flags that name a sheet or a column are about the cargo list alone.
    plain = attrs.evolve(settings, sheet=None, column={}, ignore=())
    fleet = ContainerList(containers or (), plain, note, container_fields)
    if not fleet:
        raise InputError(
            "a cargo list has no containers. Pass --container 40hc or --containers FILE; "
            'in Python, containers=["40hc"]'
        )
    # A Container has no units of its own. Unless told, it is in the library's default ones.
    units = units or (Units() if fleet.has_objects() else None)
    request = ColumnSpec.of(
        Box, declared=box_fields, units=units, bare=fleet.bare(), repeats=True, cargo=True
    )
    master = None if items is None else partial(open_sheet, str(items), read_file(items))
    return Request(request, settings, fleet, master)


def cargo_problem(
    opener: Opener,
    options: Mapping[str, Any],
    note: Callable[[str], object],
    *declared: Sequence[Field] | None,
) -> Problem:
    """Return the problem of the table that `opener` gives. `options` are those of `load`."""
    request, settings, fleet, master = cargo_request(options, note, *declared)
    if master is None:
        table = read_sheet(*opener(request, settings), request, settings)
    else:
        table = read_order(opener, master, request, settings)
    if len(table.rows) > limits.MAX_BOX_TYPES:
        raise InputError(f"it has more than the limit of {limits.MAX_BOX_TYPES:,} types of box")
    for line in table.notes:
        note(line)
    offered = fleet.containers(table.units, unitless=table.unitless)
    rows: Sequence[Mapping[str, Any]] = table.rows
    if "containers" in table.columns:
        offered = stand_ins(table, offered[0]) if fleet.stands_in() else offered
        rows = list(rows_with_ids(table, offered))
    return with_notes(Problem(offered, checked_boxes(rows), table.units), table.notes)
