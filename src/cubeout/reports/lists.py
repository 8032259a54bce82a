"""Load lists, as rows for a spreadsheet. Sizes and weights stay exact numbers."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import TypeAlias

from cubeout.model.numbers import EXACT, tidy
from cubeout.reports.contents import Contents, Section, in_order
from cubeout.reports.extents import floor_unit, weight_along
from cubeout.reports.words import lie, numbered

Row: TypeAlias = tuple[str | int | float | Decimal | None, ...]


def _loads(contents: Contents) -> Iterator[tuple[int | str, Section]]:
    """Yield every load with its number, which names its stage too where there are two."""
    staged = len(contents.stages) > 1
    for stage in contents.stages:
        for number, section in in_order(stage):
            yield f"{section.noun} {number}" if staged else number, section


def _measured(unit: str, *names: str) -> Row:
    return tuple(f"{name} ({unit})" for name in names)


def _rounded(figure: float) -> float:
    return float(f"{figure:.6g}")


def _box_rows(section: Section) -> Iterator[Row]:
    lying = cache(lambda name, cell: lie(section.keys[name].box, cell))
    for number, step in enumerate(section.steps, 1):
        for order, one in enumerate(section.load.placements[step.start : step.end], step.start + 1):
            box, cell = section.keys[one.box].box, (one.dx, one.dy, one.dz)
            place = one.x, one.y, one.z, *cell
            yield order, number, box.id, *place, box.weight, lying(box.id, cell), box.stop


def load_list(contents: Contents) -> Iterator[Row]:
    """Yield a header, then a row for each packed box in loading order."""
    units = contents.units
    yield (
        *("load", "container", "order", "step", "box"),
        *_measured(units.length, "x", "y", "z", "dx", "dy", "dz"),
        *(f"weight ({units.weight})", "lies", "stop"),
    )
    for name, section in _loads(contents):
        for row in _box_rows(section):
            yield name, section.load.container, *row


def _summary(contents: Contents) -> Iterator[Row]:
    units = contents.units
    yield (
        *("load", "container", "boxes", "volume used (%)"),
        *_measured(units.weight, "weight", "weight limit"),
        *_measured(units.length, "centre x", "centre y", "centre z"),
        "cost",
        *_measured(units.length, "used length", "used height"),
        floor_unit(units),
        *_measured(units.weight, "gross weight", *(f"quarter {n}" for n in range(1, 5))),
    )
    for name, section in _loads(contents):
        summary = section.summary
        centre: Row = tuple(map(_rounded, summary.centre_of_gravity or ()))
        centre = centre or (None, None, None)
        full = round(100 * summary.utilisation, 2)
        weights = summary.weight, section.container.max_weight
        along = (_rounded(part) for part in weight_along(section.load, section.stage.problem, 4))
        used: Row = summary.used_length, summary.used_height, section.floor_length
        figures: Row = summary.boxes, full, *weights, *centre, summary.cost, *used
        yield name, summary.container, *figures, summary.gross_weight, *along


def _warnings(contents: Contents) -> Iterator[Row]:
    yield "load", "container", "kind", "warning", "what to do"
    for name, section in _loads(contents):
        for caution in section.cautions:
            yield name, section.load.container, caution.kind, caution.message, caution.advice


def _cargo(contents: Contents) -> Iterator[Row]:
    units = contents.units
    yield (
        *("load", "container", "mark", "box", "quantity"),
        *_measured(units.length, "length", "width", "height"),
        *_measured(units.weight, "weight of one", "total weight"),
    )
    for name, section in _loads(contents):
        for key, count in section.legend:
            box = key.box
            weights = box.weight, tidy(EXACT.multiply(box.weight, count))
            yield name, section.load.container, key.mark, box.id, count, *box.outer, *weights


def _steps(contents: Contents) -> Iterator[Row]:
    yield (
        *("loads", "step", "mark", "box", "quantity", "deep", "across", "high", "lies"),
        *_measured(contents.units.length, "x", "y", "z", "dx", "dy", "dz"),
    )
    for section in contents.sections:
        label = numbered(section.noun, section.numbers, most_runs=None)
        for number, step in enumerate(section.steps, 1):
            for block in step.blocks:
                key = section.keys[block.box]
                what: Row = key.mark, block.box, block.boxes, *block.counts
                yield label, number, *what, lie(key.box, block.cell), *block.low, *block.cell


def _left_out(contents: Contents) -> Iterator[Row]:
    yield "box", "quantity", "reason"
    for left in contents.plan.unpacked:
        yield left.box, left.quantity, left.reason


def workbook(contents: Contents) -> dict[str, Iterator[Row]]:
    """Return the sheets of a workbook by name."""
    return {
        "Load list": load_list(contents),
        "Steps": _steps(contents),
        "Cargo": _cargo(contents),
        "Summary": _summary(contents),
        "Left out": _left_out(contents),
        "Warnings": _warnings(contents),
    }
