"""Problems and plans as data frames that `reading` reads back."""

from collections.abc import Iterable, Mapping, Sequence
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
from cubeout.tables.column_spec import META, PARTS, PRESSURES, ColumnSpec
from cubeout.tables.names import join_names

Columns = dict[str, list[Any]]
_OF_PROBLEMS = ("boxes", "containers")
_OF_PLANS = ("placements", "unpacked")


def _cell(item: Box | Container, key: str, kind: str) -> object:
    part, _, name = key.partition("_")
    if part in PARTS:
        cell = getattr(getattr(item, part), name, None)
        return None if cell is False else cell
    if kind == "pressure":
        limit = item.get("max_pressure")
        if isinstance(limit, Mapping):
            return limit.get(PRESSURES.get(key))
        return None if key in PRESSURES else limit
    value = item.get(key)
    if key == "quantity" and value is None and isinstance(item, Box):
        return "as many as fit"  # An empty cell would be a fault.
    if kind == "names":
        return join_names(map(str, value)) if value else None
    return " ".join(value) if isinstance(value, tuple) else value


def _types(items: Sequence[Box | Container], cls: type, units: Units) -> Columns:
    """Return a column for each field that the table reader knows and some item has."""
    named = {"length": units.length, "weight": units.weight}
    named["pressure"] = f"{units.weight}_per_{units.length}2"
    own, spec = attrs.fields_dict(cls), ColumnSpec.of(cls)
    columns = {}
    for key, wanted in spec.wanted.items():
        if key in (*own, *spec.declared, *PRESSURES) or key.partition("_")[0] in PARTS:
            cells = [_cell(item, key, wanted.kind) for item in items]
            rare = key not in own or own[key].kw_only
            default = own[key].default if key in own else None
            if any(x not in (default, None) for x in cells) or not (rare or default is None):
                columns[f"{key}_{named[wanted.kind]}" if wanted.kind in named else key] = cells
    return columns | _meta(items)


def _meta(items: Sequence[Box | Container]) -> Columns:
    keys = dict.fromkeys(key for item in items for key in item.meta)
    return {META + key: [item.meta.get(key) for item in items] for key in keys}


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
    boxes = {box.id: box for box in document.problem.boxes}
    columns = _rows(PLACEMENT_COLUMNS, placed)
    if any(box.meta for box in boxes.values()):
        columns |= _meta([boxes[name] for name in columns["box"]])
    return columns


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
