"""Results as the data of a JSON file, and as the rows of a table."""

from typing import Any

import attrs

from cubeout_filltype.results import Design, Designs, Loading, Section, Shipment

Row = list[Any]
#: Shares are given to a hundredth of a percent.
_PLACES = 4
#: The fields of an arrangement that a table has.
_INSIDE = ("rows", "stacks_per_row", "rows_along", "staggered", "stacks", "items_per_stack")


def _loading(loading: Loading) -> dict[str, Any]:
    carton = loading.carton
    return {
        "carton": {"length": carton.length, "width": carton.width, "height": carton.height},
        "items_per_carton": carton.items,
        "cartons": loading.cartons,
        "total_items": loading.total_items,
        "cartons_per_layer": loading.cartons_per_layer,
        "layers": loading.layers,
        "carton_weight": carton.weight,
        "utilisation": round(loading.utilisation, _PLACES),
        "arrangement": carton.arrangement and attrs.asdict(carton.arrangement),
    }


def _gain(design: Design) -> float | None:
    return None if design.gain is None else round(design.gain, _PLACES)


def _design(design: Design) -> dict[str, Any]:
    return {
        "id": design.id,
        **_loading(design.best),
        "current": design.current and _loading(design.current),
        "gain": _gain(design),
        "runners_up": [_loading(each) for each in design.runners_up],
    }


def _place(section: Section) -> dict[str, Any]:
    return attrs.asdict(section, recurse=False, filter=lambda field, _: field.name != "loading")


def record(result: Designs | Shipment, pattern: str) -> dict[str, Any]:
    """Return what the JSON file of a result holds."""
    head = {"units": attrs.asdict(result.plan.problem.units), "pattern": pattern}
    if isinstance(result, Designs):
        items = [_design(design) for design in result.items]
        return {"format": "cubeout.filltype.design/1", **head, "items": items}
    return {
        "format": "cubeout.filltype.orders/1",
        **head,
        "containers": len(result.plan.loads),
        "sections": [_place(each) | _loading(each.loading) for each in result.sections],
    }


def _cells(loading: Loading) -> dict[str, Any]:
    """Return a loading's figures with nothing nested."""
    cells = _loading(loading)
    sizes, inside = cells.pop("carton"), cells.pop("arrangement") or {}
    extent = inside.get("item_extent", (None,) * len(sizes))
    inside = {key: inside.get(key) for key in _INSIDE}
    inside |= {f"item_along_{side}": size for side, size in zip(sizes, extent, strict=True)}
    return {f"carton_{side}": size for side, size in sizes.items()} | cells | inside


def sheets(result: Designs | Shipment) -> dict[str, list[Row]]:
    """Return a result's tables by name, the main one first, each with its header."""
    if isinstance(result, Shipment):
        tables = {"Sections": [_place(each) | _cells(each.loading) for each in result.sections]}
    else:
        designs = result.items
        tables = {
            "Cartons": [
                {"id": each.id, **_cells(each.best)}
                | {"current_total_items": each.current and each.current.total_items}
                | {"gain": _gain(each)}
                for each in designs
            ],
            "Runners-up": [
                {"id": each.id, "rank": rank, **_cells(loading)}
                for each in designs
                for rank, loading in enumerate(each.runners_up, 2)
            ],
        }
    units = result.plan.problem.units
    sides = ("length", "width", "height")
    lengths = [f"{of}_{side}" for of in ("carton", "item_along") for side in sides]
    lengths += "section_length", "x", "y"
    unit_of = dict.fromkeys(lengths, units.length) | {"carton_weight": units.weight}
    return {
        name: [
            [f"{key} ({unit_of[key]})" if key in unit_of else key for key in rows[0]],
            *(list(row.values()) for row in rows),
        ]
        for name, rows in tables.items()
        if rows
    }
