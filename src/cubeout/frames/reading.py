"""Data frames as sheets of cells, for the table reader."""

from collections.abc import Callable, Mapping
from typing import Any

import attrs

from cubeout.api.files import from_dict
from cubeout.formats.cargo.lists import cargo_problem
from cubeout.model.container import Container
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.model.placement import Load, Placement
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.tables.column_spec import ColumnSpec, Settings
from cubeout.tables.names import join_names
from cubeout.tables.options import SETTINGS
from cubeout.tables.reader import read_sheet
from cubeout.tables.sheet import Cell, Sheet, check_extent, plain_cell

_ORIGIN = "the data frame"
PLACEMENT_COLUMNS = {
    **{"load": "count", "container": "text", "box": "text"},
    **dict.fromkeys(("x", "y", "z", "dx", "dy", "dz"), "number"),
}


def _is_frame(value: object) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "columns")


def _cells(series: Any) -> list[Cell]:
    values = series.tolist()
    if series.dtype.kind == "f" and series.dtype.itemsize < 8:
        # Widened as it stands, the single-precision 12.3 would be 12.300000190734863.
        values = [float(str(value)) for value in series.fillna(0).array]
    return [
        "" if missing else plain_cell(join_names(map(str, x)) if isinstance(x, list | tuple) else x)
        for x, missing in zip(values, series.isna().tolist(), strict=True)
    ]


def _sheet(frame: Any) -> Sheet:
    if not _is_frame(frame):
        raise InputError(f"a {type(frame).__name__} is not a pandas data frame")
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    check_extent(*frame.shape)
    levels = [frame.columns.get_level_values(level) for level in range(frame.columns.nlevels)]
    # pandas names an empty header cell "Unnamed: 3".
    header = [["" if str(x).startswith("Unnamed: ") else str(x).strip() for x in y] for y in levels]
    columns = [_cells(frame.iloc[:, index]) for index in range(frame.shape[1])]
    return Sheet([*header, *map(list, zip(*columns, strict=True))], first=-len(header))


def read_problem(
    frame: Any,
    containers: Any,
    constraints: Mapping[str, Any],
    options: Mapping[str, Any],
    note: Callable[[str], object],
) -> Problem:
    """Return the problem of a frame of boxes."""
    if _is_frame(containers):
        settings = Settings.of({key: options.get(key) for key in SETTINGS if key != "column"})
        request = ColumnSpec.of(Container, bare=("length",))
        containers = [read_sheet("the containers", _sheet(containers), request, settings)]
        for line in containers[0].notes:
            note(line)
    sheet = _sheet(frame)
    options = {**options, "containers": containers}
    problem = cargo_problem(lambda *_: (_ORIGIN, sheet), options, note)
    if not constraints:
        return problem
    # This way the rules are checked as a file's are.
    checked: Problem = from_dict(
        {**attrs.asdict(problem, recurse=False), "constraints": constraints}
    )
    return checked


def read_plan(
    frame: Any, problem: Problem, options: Mapping[str, Any], note: Callable[[str], object]
) -> Plan:
    """Return the plan of a frame of placements, each load's in loading order."""
    if not isinstance(problem, Problem):
        raise InputError(f"problem: a {type(problem).__name__} is not a Problem")
    sheet = _sheet(frame)
    if not len(frame):
        return Plan(problem, [])
    table = read_sheet(_ORIGIN, sheet, ColumnSpec.of(PLACEMENT_COLUMNS), Settings.of(options))
    known = {
        "box": {box.id for box in problem.boxes},
        "container": {container.id for container in problem.containers},
    }
    loads: dict[tuple[int, str], list[Placement]] = {}
    for index, row in enumerate(table.rows):
        try:
            for key, ids in known.items():
                if row[key] not in ids:
                    hint = suggest(row[key], sorted(ids))
                    raise InputError(f"{show(row[key])} is not a {key} of the problem. {hint}")
            load = loads.setdefault((row.pop("load"), row.pop("container")), [])
            load.append(Placement(**row))
        except InputError as error:
            raise error.at(table.place(index)) from None
    for line in table.notes:
        note(line)
    return Plan(problem, [Load(name, placed) for (_, name), placed in sorted(loads.items())])
