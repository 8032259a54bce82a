"""A cargo list and the containers given beside it, as a problem."""

from collections.abc import Callable, Mapping
from typing import Any

import attrs

from cubeout.formats.cargo.fleet import Fleet
from cubeout.model import limits
from cubeout.model.box import Box
from cubeout.model.errors import InputError
from cubeout.model.problem import Problem
from cubeout.tables.request import Request, Settings
from cubeout.tables.table import Table


def cargo_problem(
    read: Callable[[Request, Settings], Table],
    options: Mapping[str, Any],
    note: Callable[[str], object],
) -> Problem:
    """Return the problem of the table that `read` gives. `options` has the containers."""
    given = dict(options)
    containers = given.pop("containers", None)
    settings = Settings.of(given)
    # The flags that name a sheet or a column are about the cargo list alone.
    fleet = Fleet(containers or (), attrs.evolve(settings, sheet=None, column={}), note)
    if not fleet:
        raise InputError(
            "a cargo list has no containers. Pass --container 40hc or --containers FILE; "
            'in Python, containers=["40hc"]'
        )
    table = read(Request.of(Box, bare=fleet.bare(), repeats=True), settings)
    if len(table.rows) > limits.MAX_BOX_TYPES:
        raise InputError(f"it has more than the limit of {limits.MAX_BOX_TYPES:,} types of box")
    for line in table.notes:
        note(line)
    boxes = [Box(**row) for row in table.rows]
    return Problem(fleet.containers(table.units, unitless=table.unitless), boxes, table.units)
