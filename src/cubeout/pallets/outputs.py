"""The files for a choice of pallets: tables of its rows, or pictures of the chosen pallets."""

from collections.abc import Sequence
from pathlib import Path

import attrs

from cubeout.api.files import formats_for, render
from cubeout.fileio import PathLike
from cubeout.model import limits
from cubeout.model.errors import InputError, UnsupportedError
from cubeout.model.plan import Plan
from cubeout.pallets.row import PalletChoice
from cubeout.plugin.registry import Registry
from cubeout.tables.table import format_table

COLUMNS = ("product", "pallet", "per_layer", "layers", "boxes", "waste_per_box", "proven")
_SAVINGS = ("product", "current_pallet", "pallet", "saving")
_TABLES = (".csv", ".tsv", ".xlsx")
#: Each is a section of a picture, which nobody can leaf through past this.
_MOST_PALLETS = 1_000


def _is_table(path: str) -> bool:
    return Path(path).name.lower().endswith(_TABLES)


def check_suffix(path: str, registry: Registry) -> None:
    """Raise InputError if no format can write `path`."""
    if not _is_table(path):
        formats_for(path, "write", None, registry)


def _sheet(rows: Sequence[PalletChoice], columns: Sequence[str]) -> list[Sequence[object]]:
    return [columns, *([getattr(row, column) for column in columns] for row in rows)]


def joined_plan(rows: Sequence[PalletChoice]) -> Plan:
    """Return one plan with a load for each product, on its chosen pallet."""
    chosen = [row for row in rows if row.best]
    if not chosen:
        raise InputError("no product fits on any pallet, so there is nothing to draw")
    boxes = sum(row.boxes or row.per_layer for row in chosen)
    for count, most, what in (
        (len(chosen), _MOST_PALLETS, "pallets"),
        (boxes, limits.MAX_PLACEMENTS, "boxes"),
    ):
        if count > most:
            raise UnsupportedError(
                f"a picture or a plan holds at most {most:,} {what}, and this would have "
                f"{count:,}. Save a table, or take fewer products."
            )
    plans = [row.plan() for row in chosen]
    problem = attrs.evolve(
        plans[0].problem,
        containers=[plan.problem.containers[0] for plan in plans],
        boxes=[plan.problem.boxes[0] for plan in plans],
    )
    return Plan(problem, [plan.loads[0] for plan in plans], strategy="partition")


def contents(
    rows: Sequence[PalletChoice], paths: Sequence[str], registry: Registry
) -> dict[PathLike, bytes | str]:
    """Return what each file is to hold."""
    sheets = {"Pallets": _sheet(rows, COLUMNS)}
    if savings := [row for row in rows if row.best and row.current_pallet is not None]:
        sheets["Savings"] = _sheet(savings, _SAVINGS)
    files: dict[PathLike, bytes | str] = {
        path: format_table(path, sheets) for path in paths if _is_table(path)
    }
    if pictures := [path for path in paths if path not in files]:
        plan = joined_plan(rows)
        files.update((path, render(plan, path, None, registry)) for path in pictures)
    return files
