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
from cubeout.model.frozen import EMPTY, thawed
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.rate import Rate
from cubeout.model.units import Units
from cubeout.schema.documents import unstructure
from cubeout.schema.jsontext import format_json
from cubeout.tables.column_spec import PARTS, PRESSURES, ColumnSpec
from cubeout.tables.names import join_names
from cubeout.tables.own_data import OF_CONTAINER, OF_PROBLEM, MetaColumns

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
    if key.startswith("made_to_size") and (made := item.get("made_to_size")):
        return made.step if key.endswith("step") else " ".join(made.sides)
    value = item.get(key)
    if isinstance(value, Rate):
        return format_json(unstructure(value), one_line=True).strip()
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
        if (
            key in (*own, *spec.declared, *PRESSURES, "made_to_size_step")
            or key.partition("_")[0] in PARTS
        ):
            cells = [_cell(item, key, wanted.kind) for item in items]
            rare = key not in own or own[key].kw_only
            default = own[key].default if key in own else None
            if any(x not in (default, None) for x in cells) or not (rare or default is None):
                columns[f"{key}_{named[wanted.kind]}" if wanted.kind in named else key] = cells
    return columns | _meta([item.meta for item in items])


class _Untouched(list[Any]):
    """A column of the user's own data, in which pandas must not turn 4471 into 4471.0."""


def _meta(metas: Sequence[Mapping[str, Any]], prefix: str = "") -> Columns:
    columns = MetaColumns({id(meta): meta for meta in metas}.values(), prefix)
    rows = [columns.values(meta) for meta in metas] if columns.headers else []
    return {
        name: _Untouched(thawed(row[n]) for row in rows) for n, name in enumerate(columns.headers)
    }


def _own(problem: Problem, boxes: Sequence[str], containers: Sequence[str] = ()) -> Columns:
    """Return the tags and the `meta` of some rows. A built pallet has none."""
    tags = {box.id: join_names(box.tags) for box in problem.boxes if box.tags}
    of_box = {box.id: box.meta for box in problem.boxes}
    of_container = {each.id: each.meta for each in problem.containers}
    return {
        **({"tags": list(map(tags.get, boxes))} if tags else {}),
        **_meta([of_box.get(name, EMPTY) for name in boxes]),
        **_meta([of_container.get(name, EMPTY) for name in containers], OF_CONTAINER),
        **_meta([problem.meta] * len(boxes), OF_PROBLEM),
    }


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
        columns = _rows(("box", "quantity", "reason"), left)
        return columns | _own(document.problem, columns["box"])
    placed = [
        (number, load.container, at.box, at.x, at.y, at.z, at.dx, at.dy, at.dz)
        for number, load in enumerate(document.loads, 1)
        for at in load.placements
    ]
    columns = _rows(PLACEMENT_COLUMNS, placed)
    return columns | _own(document.problem, columns["box"], columns["container"])


def make_frame(document: Problem | Plan, part: str | None, *, exact: bool) -> Any:
    """Return one part of a problem or a plan."""
    try:
        import pandas
    except ImportError:
        raise CubeoutError("data frames need pandas: pip install pandas") from None
    if not isinstance(document, Problem | Plan):
        raise InputError(f"to_frame needs a Plan or a Problem, not a {type(document).__name__}")

    def column(cells: list[Any]) -> Any:
        if isinstance(cells, _Untouched):
            return pandas.Series(cells, dtype=object)
        return cells if exact else [float(x) if isinstance(x, Decimal) else x for x in cells]

    return pandas.DataFrame({name: column(c) for name, c in _columns(document, part).items()})
