"""What a cargo list comes to, in the figures that a planner knows it by."""

from collections import Counter
from collections.abc import Iterable, Iterator

from cubeout.model.box import CUBOID
from cubeout.model.numbers import plural
from cubeout.model.units import Units
from cubeout.tables.records import Row

_ROTATIONS = {"upright": "this side up", "fixed": "not to be turned"}
_RULES = {
    "max_load": "with a limit on the load on top",
    "stop": "with a stop",
    "priority": "with a priority",
    "group": "in a group",
    "padding": "with padding",
    "floor_only": "on the floor only",
    "containers": "for some containers only",
    "max_layers": "with a limit on layers",
    "stack_class": "with a stacking class",
    "max_pressure": "with a limit on the pressure on top",
    "tags": "with tags",
    "shape": "of cylinder",
    "nesting": "with nesting",
}


def _figure(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".") if value >= 1 else f"{value:.3g}"


def _amounts(rows: list[Row], units: Units, *, unitless: bool) -> Iterator[str]:
    types = boxes = weight = volume = 0
    for row in rows:
        if (count := row.get("quantity", 1)) is not None:
            types, boxes = types + 1, boxes + count
            weight += row.get("weight", 0) * count
            volume += row["length"] * row["width"] * row["height"] * count
    if types:
        yield f"{plural(boxes, 'box', 'boxes')} of {plural(types, 'type')}"
        yield f"{_figure(float(weight))} {units.weight}" if weight else "no weight"
    if types and not unitless:
        unit = "ft" if units.length in ("in", "ft") else "m"
        yield f"{_figure(float(volume) * float(Units(unit).convert(1, units.length)) ** 3)} {unit}³"
    if types < len(rows):
        yield f"as many as fit of {plural(len(rows) - types, 'type')}"


def _rules(rows: list[Row], declared: Iterable[str]) -> Iterator[str]:
    rows = [{**row, **row["attributes"]} if row.get("attributes") else row for row in rows]
    present = set().union(*rows)
    found: Counter[str] = Counter()
    for key in dict.fromkeys(("rotation", *_RULES, *declared)):
        for row in rows if key in present else ():
            value = row.get(key)
            if key == "rotation" and value not in (None, "any"):
                said = _ROTATIONS.get(value, "on some sides only")
            elif key in ("max_load", "max_pressure") and value is not None:
                said = _RULES[key] if value else "with nothing on top"
            elif key != "rotation" and value and (key, value) != ("shape", CUBOID):
                said = _RULES.get(key) or "with " * (value is not True) + key.replace("_", " ")
            else:
                continue
            found[said] += 1
    return (f"{plural(count, 'type')} {said}" for said, count in found.items())


def describe_cargo(
    rows: list[Row], declared: Iterable[str], units: Units, *, unitless: bool = False
) -> Iterator[str]:
    """Yield a line of totals, and one of the rules that were found."""
    yield f"cargo: {', '.join(_amounts(rows, units, unitless=unitless))}"
    yield f"rules: {'; '.join(_rules(rows, declared)) or 'none'}"
