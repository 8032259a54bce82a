"""Problems and plans as data frames that `reading` reads back."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import attrs

from cubeout.frames.reading import PLACEMENT_COLUMNS
from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import CubeoutError, InputError
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.tables.column_spec import PARTS, ColumnSpec

Columns = dict[str, list[Any]]
_OF_PROBLEMS = ("boxes", "containers")
_OF_PLANS = ("placements", "unpacked")


def _cell(item: Box | Container, key: str) -> object:
    part, _, name = key.partition("_")
    if part in PARTS:
        cell = getattr(getattr(item, part), name, None)
        return None if cell is False else cell
    value = getattr(item, key)
    if key == "quantity" and value is None and isinstance(item, Box):
        return "as many as fit"  # An empty cell would be a fault.
    return " ".join(value) if isinstance(value, tuple) else value


def _types(items: Iterable[Box | Container], cls: type, units: Units) -> Columns:
    """Return a column for each field that the table reader knows and some item has."""
    suffixes = {"length": f"_{units.length}", "weight": f"_{units.weight}"}
    own = attrs.fields_dict(cls)
    columns = {}
    for key, wanted in ColumnSpec.of(cls).wanted.items():
        if key in own or key.partition("_")[0] in PARTS:
            cells = [_cell(item, key) for item in items]
            rare = key not in own or own[key].kw_only
            default = own[key].default if key in own else None
            if any(cell != default for cell in cells) or not (rare or default is None):
                columns[key + suffixes.get(wanted.kind, "")] = cells
    return columns


def _rows(names: Iterable[str], rows: list[tuple[Any, ...]]) -> Columns:
    return {name: [row[index] for row in rows] for index, name in enumerate(names)}


def _columns(document: Problem | Plan, part: str | None) -> Columns:
    parts = (*_OF_PLANS, *_OF_PROBLEMS) if isinstance(document, Plan) else _OF_PROBLEMS
    part = fields.one_of(part or parts[0], parts, f"a part of a {type(document).__name__.lower()}")
    if isinstance(document, Problem):
        if part == "boxes":
            return _types(document.boxes, Box, document.units)
        return _types(document.containers, Container, document.units)
    if part in _OF_PROBLEMS:
        return _columns(document.problem, part)
    if part == "unpacked":
        left = [(each.box, each.quantity, each.reason) for each in document.unpacked]
        return _rows(("box", "quantity", "reason"), left)
    placed = [
        (number, load.container, at.box, at.x, at.y, at.z, at.dx, at.dy, at.dz)
        for number, load in enumerate(document.loads, 1)
        for at in load.placements
    ]
    return _rows(PLACEMENT_COLUMNS, placed)


def make_frame(document: Problem | Plan, part: str | None, *, exact: bool) -> Any:
    """Return one part of a problem or a plan."""
    try:
        import pandas
    except ImportError:
        raise CubeoutError("data frames need pandas: pip install pandas") from None
    if not isinstance(document, Problem | Plan):
        raise InputError(f"to_frame needs a Plan or a Problem, not a {type(document).__name__}")
    return pandas.DataFrame(
        {
            name: cells if exact else [float(x) if isinstance(x, Decimal) else x for x in cells]
            for name, cells in _columns(document, part).items()
        }
    )
