"""Load lists, as rows for a spreadsheet. Sizes and weights stay exact numbers."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import TypeAlias

from cubeout.model.box import Box
from cubeout.model.numbers import EXACT, size, tidy
from cubeout.model.size import SIDES
from cubeout.reports.contents import Contents, Key, Section, in_order
from cubeout.reports.extents import floor_unit, weight_along
from cubeout.reports.steps import Block
from cubeout.reports.words import lie, numbered
from cubeout.tables.names import join_names
from cubeout.tables.own_data import OF_CONTAINER, OF_PROBLEM, MetaColumns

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


class _Own:
    """The columns of the user's own data. There are none that nothing in the problem has."""

    def __init__(self, contents: Contents) -> None:
        problem = contents.plan.problem
        self._tagged = any(box.tags for box in problem.boxes)
        self._boxes = MetaColumns(box.meta for box in problem.boxes)
        self._containers = MetaColumns((each.meta for each in problem.containers), OF_CONTAINER)
        whole = MetaColumns([problem.meta], OF_PROBLEM)
        self._of_problem = whole.cells(problem.meta)
        self.box_headers: Row = ("tags",) * self._tagged + self._boxes.headers
        self.load_headers: Row = self._containers.headers + whole.headers

    def of_box(self, box: Box) -> Row:
        return (join_names(box.tags),) * self._tagged + self._boxes.cells(box.meta)

    def of_load(self, section: Section) -> Row:
        return self._containers.cells(section.container.meta) + self._of_problem


def _handling(contents: Contents, key: Key) -> str:
    return "; ".join(contents.handling(key))


def _box_rows(contents: Contents, section: Section, own: _Own) -> Iterator[Row]:
    notes = {
        key.box.id: (_handling(contents, key), *own.of_box(key.box), *own.of_load(section))
        for key, _ in section.legend
    }
    lying = cache(lambda name, cell: lie(section.keys[name].box, cell))
    for number, step in enumerate(section.steps, 1):
        for order, one in enumerate(section.load.placements[step.start : step.end], step.start + 1):
            box, cell = section.keys[one.box].box, (one.dx, one.dy, one.dz)
            place = one.x, one.y, one.z, *cell
            facts = box.weight, lying(box.id, cell), box.stop
            yield order, number, box.id, *place, *facts, *notes[box.id]


def load_list(contents: Contents) -> Iterator[Row]:
    """Yield a header, then a row for each packed box in loading order."""
    units, own = contents.units, _Own(contents)
    yield (
        *("load", "container", "order", "step", "box"),
        *_measured(units.length, "x", "y", "z", "dx", "dy", "dz"),
        *(f"weight ({units.weight})", "lies", "stop", "handling"),
        *own.box_headers,
        *own.load_headers,
    )
    for name, section in _loads(contents):
        for row in _box_rows(contents, section, own):
            yield name, section.load.container, *row


def _summary(contents: Contents) -> Iterator[Row]:
    units, own = contents.units, _Own(contents)
    billed = any(load.billed_weight is not None for load in contents.plan.summary.loads)
    cut = any(load.size for load in contents.plan.summary.loads)
    yield (
        *("load", "container", "boxes", "volume used (%)"),
        *_measured(units.weight, "weight", "weight limit"),
        *_measured(units.length, "centre x", "centre y", "centre z"),
        "cost",
        *_measured(units.length, "used length", "used height"),
        floor_unit(units),
        *_measured(units.weight, "gross weight", *(f"quarter {n}" for n in range(1, 5))),
        *_measured(units.weight, *["billed weight"] * billed),
        *_measured(units.length, *(f"cut to {side}" for side in SIDES if cut)),
        *own.load_headers,
    )
    for name, section in _loads(contents):
        summary = section.summary
        centre: Row = tuple(map(_rounded, summary.centre_of_gravity or ()))
        centre = centre or (None, None, None)
        full = round(100 * summary.utilisation, 2)
        weights = summary.weight, section.container.payload
        along = (_rounded(part) for part in weight_along(section.load, section.stage.problem, 4))
        used: Row = summary.used_length, summary.used_height, section.floor_length
        figures: Row = summary.boxes, full, *weights, *centre, summary.cost, *used
        parcel: Row = (summary.billed_weight,) * billed + tuple(summary.size or (None,) * 3) * cut
        yield (
            name,
            summary.container,
            *figures,
            summary.gross_weight,
            *along,
            *parcel,
            *own.of_load(section),
        )


def _warnings(contents: Contents) -> Iterator[Row]:
    yield "load", "container", "kind", "warning", "what to do"
    for name, section in _loads(contents):
        for caution in section.cautions:
            yield name, section.load.container, caution.kind, caution.message, caution.advice


def _cargo(contents: Contents) -> Iterator[Row]:
    units, own = contents.units, _Own(contents)
    yield (
        *("load", "container", "mark", "box", "quantity"),
        *_measured(units.length, "length", "width", "height"),
        *_measured(units.weight, "weight of one", "total weight"),
        "handling",
        *own.box_headers,
    )
    for name, section in _loads(contents):
        for key, count in section.legend:
            box = key.box
            weights = box.weight, tidy(EXACT.multiply(box.weight, count))
            facts: Row = count, *box.outer, *weights, _handling(contents, key), *own.of_box(box)
            yield name, section.load.container, key.mark, box.id, *facts


def _lies(box: Box, block: Block) -> str:
    ways = [(axis, way) for axis, way in enumerate(("along", "across", "up")) if block.gaps[axis]]
    spacing = (f"every {size(block.pitch(n))} {way}" for n, way in ways if block.counts[n] > 1)
    return ", ".join([lie(box, block.cell), *spacing])


def _steps(contents: Contents) -> Iterator[Row]:
    yield (
        *("loads", "step", "mark", "box", "quantity", "deep", "across", "high", "lies"),
        *_measured(contents.units.length, "x", "y", "z", "dx", "dy", "dz"),
        "handling",
    )
    for section in contents.sections:
        label = numbered(section.noun, section.numbers, most_runs=None)
        for number, step in enumerate(section.steps, 1):
            for block in step.blocks:
                key = section.keys[block.box]
                what: Row = key.mark, block.box, block.boxes, *block.counts
                how: Row = _lies(key.box, block), *block.low, *block.cell
                yield label, number, *what, *how, _handling(contents, key)


def _left_out(contents: Contents) -> Iterator[Row]:
    own, boxes = _Own(contents), {box.id: box for box in contents.plan.problem.boxes}
    yield "box", "quantity", "reason", *own.box_headers
    for left in contents.plan.unpacked:
        yield left.box, left.quantity, left.reason, *own.of_box(boxes[left.box])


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
