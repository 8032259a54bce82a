"""The plan as the page's scripts take it. assets/load.js is the other half."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from cubeout.model.numbers import EXACT, rough, size
from cubeout.model.obstacle import corners
from cubeout.model.shapes import axis_of, rise
from cubeout.model.text import legible
from cubeout.model.units import Units
from cubeout.reports.contents import Contents, Key, Section, in_order
from cubeout.reports.extents import by_quarter, weight_along
from cubeout.reports.words import lie, numbered, sizes
from cubeout.tables.own_data import as_text

#: Up to this many loads in a stage have a tab each. Past it, those that are alike share one.
_OWN_TABS = 12
#: The weight along the length is drawn as this many bars: a whole number to each quarter.
_BARS = 24


def _number(value: Decimal) -> int | float:
    whole = int(value)
    return whole if whole == value else float(value)


def own_words(meta: Mapping[str, Any], tags: Sequence[str] = ()) -> str:
    """Return the user's own data in a line, as "food, chilled · po: 4471"."""
    pairs = (f"{key}: {as_text(value)}" for key, value in meta.items() if value not in (None, ""))
    return legible(" · ".join(filter(None, [", ".join(tags), *pairs])))


def _key(key: Key, count: int, contents: Contents) -> dict[str, Any]:
    box, units = key.box, contents.units
    facts = [sizes(box.outer, units.length)]
    if box.weight:
        facts.append(f"{size(box.weight)} {units.weight}")
    if key.holds:
        facts.append(key.holds)
    return {
        "name": key.name,
        "mark": key.mark,
        "colour": key.colour,
        "count": count,
        "facts": " · ".join(facts),
        "care": [legible(label) for label in contents.handling(key)],
        "own": own_words(box.meta, box.tags),
    }


def _axles(section: Section, unit: str) -> Iterator[tuple[str, str, float | None]]:
    axles, summary = section.container.axles, section.summary
    if axles is None or summary.centre_of_gravity is None:
        return
    front, weight = float(axles.front), float(summary.weight)
    on_rear = weight * (summary.centre_of_gravity[0] - front) / (float(axles.rear) - front)
    for name, carried, limit in (
        ("Front axle", weight - on_rear, axles.max_front),
        ("Rear axle", on_rear, axles.max_rear),
    ):
        share = carried / float(limit) if limit else None
        yield name, f"{rough(carried)} of {size(limit)} {unit}", share


def _figures(section: Section, units: Units) -> Iterator[tuple[str, str, float | None]]:
    """Yield each figure's name and text, and the share that its bar shows if it has one."""
    summary, container = section.summary, section.container
    yield "Volume", f"{summary.utilisation:.1%}", summary.utilisation
    if summary.weight:
        yield "Weight", section.weight, summary.weight_use
        if summary.gross_weight != summary.weight:
            yield "Gross weight", f"{size(summary.gross_weight)} {units.weight}", None
        yield from _axles(section, units.weight)
    if summary.billed_weight is not None:
        yield "Billed weight", f"{size(summary.billed_weight)} {units.weight}", None
    if summary.size:
        yield "Cut to", sizes(summary.size, units.length), None
    yield "Used length", section.used_length, None
    yield "Used height", section.used_height, None
    if section.has_door:
        free = EXACT.subtract(container.length, summary.used_length)
        yield "Free at the door", f"{size(free)} {units.length}", None
    if summary.centre_of_gravity:
        name = "Centre of gravity" if summary.weight else "Centre of volume"
        yield name, section.centre, None
    if summary.centre_of_gravity and summary.weight:
        x, y, _ = summary.centre_of_gravity
        along, across = x / float(container.length) - 0.5, y / float(container.width) - 0.5
        yield "Off centre", f"{abs(along):.0%} along, {abs(across):.0%} across", None
    if summary.cost:
        yield "Cost", size(summary.cost), None


def _along(section: Section) -> dict[str, Any] | None:
    """Return the weight along the length, where a load has both to speak of."""
    if not section.has_door or not section.summary.weight:
        return None
    weights = weight_along(section.load, section.stage.problem, _BARS)
    return {
        "bars": [round(weight / max(weights), 3) for weight in weights],
        "quarters": by_quarter(section.load, section.stage.problem).split(),
    }


def _load(section: Section, contents: Contents) -> dict[str, Any]:
    key_numbers = {key.box.id: number for number, (key, _) in enumerate(section.legend)}
    kind_numbers: dict[tuple[str, tuple[Decimal, ...]], int] = {}
    kinds: list[dict[str, Any]] = []  # A kind is a type of box that lies in one way.
    boxes: list[int | float] = []
    for one in section.load.placements:
        cell = one.dx, one.dy, one.dz
        kind = kind_numbers.setdefault((one.box, cell), len(kinds))
        if kind == len(kinds):
            box = section.keys[one.box].box
            kinds.append(
                {
                    "key": key_numbers[one.box],
                    "cell": list(map(_number, cell)),
                    "lie": lie(box, cell),
                    "sink": _number(EXACT.subtract(one.dz, rise(box, one.dz))),
                    "axis": axis_of(box, cell),
                }
            )
        boxes += kind, _number(one.x), _number(one.y), _number(one.z)
    steps = [
        [
            [kind_numbers[block.box, block.cell], *map(_number, block.low), *block.counts]
            + ([*map(_number, block.gaps[:2])] if any(block.gaps[:2]) else [])
            for block in step.blocks
        ]
        for step in section.steps
    ]
    return {
        "label": section.label,
        "everyLabel": numbered(section.noun, section.numbers, most_runs=None),
        "copies": len(section.numbers),
        "container": legible(section.container.id),
        "own": own_words(section.container.meta),
        "inside": list(map(_number, section.inside)),
        "crossSection": section.cross_section,
        "obstacles": [
            [list(map(_number, corner)) for corner in corners(each)]
            for each in section.container.obstacles
        ],
        "hasDoor": section.has_door,
        "cargo": section.cargo,
        "fill": f"{section.summary.utilisation:.1%}",
        "weight": section.weight,
        "centre": section.summary.centre_of_gravity,
        "figures": list(_figures(section, contents.units)),
        "along": _along(section),
        "cautions": [[legible(each.message), each.advice] for each in section.cautions],
        "keys": [_key(key, count, contents) for key, count in section.legend],
        "kinds": kinds,
        "boxes": boxes,
        "steps": steps,
    }


def _tabs(contents: Contents) -> Iterator[dict[str, Any]]:
    indexes = {section: index for index, section in enumerate(contents.sections)}
    for stage in contents.stages:
        loads = in_order(stage)
        if len(loads) <= _OWN_TABS:
            yield from ({"label": f"{each.noun} {n}", "load": indexes[each]} for n, each in loads)
        else:
            yield from ({"label": each.label, "load": indexes[each]} for each in stage)


def page_data(contents: Contents) -> dict[str, Any]:
    """Return all that the page shows, as JSON's types."""
    return {
        "unit": contents.units.length,
        "tabs": list(_tabs(contents)),
        "loads": [_load(section, contents) for section in contents.sections],
        "leftOut": [
            [legible(left.box), left.quantity, legible(left.reason)]
            for left in contents.plan.unpacked
        ],
    }
