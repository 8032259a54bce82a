"""Works out the fields of boxes and containers from the columns that planners keep."""

import re
from collections.abc import Callable, Collection, Iterator
from decimal import Decimal
from functools import partial
from typing import Any

import attrs

from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import InputError
from cubeout.model.frozen import record as frozen_record
from cubeout.model.numbers import EXACT, show, tidy
from cubeout.tables.cartons import read_made_to_size
from cubeout.tables.column_spec import META, PARTS, PRESSURES, SIDES, ColumnSpec
from cubeout.tables.columns import Columns
from cubeout.tables.handling import rules_in
from cubeout.tables.measures import UNLIMITED
from cubeout.tables.shapes import complete_shape, shape_named
from cubeout.tables.values import ANY, NO, YES, Faults, word

Row = dict[str, Any]
#: A line's weight is shared among its boxes to a milligram.
_SHARE_PLACE = Decimal("0.000001")
#: The answer in each yes-or-no column that is a limit, and the field and value that it sets.
_LIMITS: dict[str, tuple[bool, str, object]] = {
    "upright": (True, "rotation", "upright"),
    "tiltable": (False, "rotation", "upright"),
    "rotatable": (False, "rotation", "fixed"),
    "unrotatable": (True, "rotation", "fixed"),
    "stackable": (False, "max_load", Decimal(0)),
    "unstackable": (True, "max_load", Decimal(0)),
}

_OWN: dict[type, Collection[str]] = {cls: attrs.fields_dict(cls) for cls in (Box, Container)}


def checker(record: type, key: str) -> Callable[[Any], Any] | None:
    """Return the model's own check of a field, whose messages do not name the field."""
    part, _, name = key.partition("_")
    field = (
        attrs.fields_dict(PARTS[part]).get(name)
        if part in PARTS
        else attrs.fields_dict(record).get(key)
    )
    check = getattr(field and field.converter, "plain", None)
    if key == "shape" and record is Box:
        return shape_named
    if key != "rotation" or check is None:
        return check

    def rotation(text: str) -> Any:
        if word(text) in YES | NO:
            return "any" if word(text) in YES else "fixed"
        if word(text) in ANY:
            return "any"
        said = {rule.key for rule in rules_in(text, remark=True)}
        if said and said <= {"upright", "unrotatable"}:
            return "fixed" if "unrotatable" in said else "upright"
        sides = re.findall(r"\w+", text.lower())
        return check(sides if sides and set(sides) <= set(SIDES) else text)

    return rotation


def cartons_for(pieces: int, each: int | None) -> int:
    """Return how many cartons hold the pieces, or raise InputError if the last is not full."""
    if not each or pieces % each:
        raise InputError(
            f"{pieces} pieces at {each or 0} a carton are not a whole number of cartons; "
            "add a column of cartons, or name it with --column quantity=HEADER"
        )
    return pieces // each


def _count_and_weigh(row: Row, *, master: bool) -> None:
    each = row.get("pieces_per_box") if master else row.pop("pieces_per_box", None)
    if (pieces := row.pop("pieces", None)) is not None:
        row["quantity"] = cartons_for(pieces, each)
    if (weight := row.pop("piece_weight", None)) is not None:
        if not each:
            raise InputError("the weight is a piece's, and the row has no pieces a carton")
        row["weight"] = fields.amount(EXACT.multiply(weight, each))
    if (total := row.pop("total_weight", None)) is not None:
        count = row.get("quantity", 1)
        if count is None:
            raise InputError("a total weight needs a quantity")
        row["weight"] = tidy(EXACT.divide(total, count or 1).quantize(_SHARE_PLACE, context=EXACT))


def restrict(row: Row, key: str, value: Any) -> None:
    """Give a box a rule, by the key of a column. Where it has one already, the stricter holds."""
    if key in _LIMITS:
        answer, key, limit = _LIMITS[key]
        if value != answer:
            if key == "rotation":
                row.setdefault(key, "any")
            return
        value = limit
    if key == "rotation":
        stricter = row.get(key) == "fixed" or (value == "any" and key in row)
        row[key] = row[key] if stricter else value
    else:
        row[key] = (max if isinstance(value, bool) else min)(row.get(key, value), value)


def _handle(row: Row, keys: list[str]) -> None:
    for key in keys:
        if key in row:
            restrict(row, key, row.pop(key))


def _assemble(row: Row) -> None:
    """Gather the columns of a container's parts, such as its door, and check the whole."""
    for part, cls in PARTS.items():
        known = attrs.fields_dict(cls)
        given = {name: row.pop(f"{part}_{name}") for name in known if f"{part}_{name}" in row}
        for name, field in known.items() if given else ():
            if name not in given and field.default is attrs.NOTHING:
                raise InputError(
                    f"the row has no {part}_{name}, and the other {part} cells need it"
                )
        if given:
            row[part] = cls(**given)
    step = row.pop("made_to_size_step", None)
    if "made_to_size" in row:
        row["made_to_size"] = read_made_to_size(row["made_to_size"], step)
    elif step is not None:
        raise InputError("the row has a made_to_size_step, and made_to_size names no sides")
    if row.keys() & {"clearance", "outer", "tare"} and "height" in row:
        own = {k: v for k, v in row.items() if k in _OWN[Container] and k != "rate"}
        Container(**{"id": "container", **own})


def _by_side(row: Row) -> None:
    """Gather the limits on pressure. One for all sides holds for those that have none."""
    if sides := {side: row.pop(key) for key, side in PRESSURES.items() if key in row}:
        rest = dict.fromkeys(SIDES, row["max_pressure"]) if "max_pressure" in row else {}
        row["max_pressure"] = frozen_record({**rest, **sides})


def gather(rows: list[Row], request: ColumnSpec, keys: Collection[str]) -> None:
    """Move the values that a box or a container has no field for into its mappings."""
    if not PRESSURES.keys().isdisjoint(keys):
        for row in rows:
            _by_side(row)
    meta = {key: key.removeprefix(META) for key in keys if key.startswith(META)}
    own = _OWN[request.record or Box]
    attributes = {key: key for key in request.declared if key not in own}
    for field, names in ("meta", meta), ("attributes", attributes):
        for row in rows if names else ():
            if found := {name: row.pop(key) for key, name in names.items() if key in row}:
                row[field] = frozen_record(found)


def complete(rows: list[Row], request: ColumnSpec, columns: Columns, faults: Faults) -> None:
    """Turn rows of columns into rows of fields. An item master keeps its pieces a box."""
    record = request.record
    steps: list[Callable[[Row], None]] = []
    if columns.at.keys() & {"pieces_per_box", "total_weight"}:
        steps.append(partial(_count_and_weigh, master=request.only is not None))
    if record is Box and (limits := [key for key in _LIMITS if key in columns.at]):
        steps.append(partial(_handle, keys=limits))
    if record is Box and columns.at.keys() & {"diameter", "shape", "nesting"}:
        steps.append(partial(complete_shape, diameters="diameter" in columns.at))
    steps += [_assemble] if record is Container else []
    for index, row in enumerate(rows):
        if row.get("quantity") is UNLIMITED:
            row["quantity"] = None
            if "group" in row:
                faults.add(index, None, "a box in a group needs a quantity")
        try:
            for step in steps:
                step(row)
        except InputError as error:
            faults.add(index, None, error)
        if record is Box and columns.depth in SIDES[:2] and row.get("rotation") == "fixed":
            faults.add(
                index,
                None,
                "the box may not be turned, and its depth could be its length or its width. "
                "Name both, as in --column length=Depth --column width=Width",
            )


def name_rows(rows: list[Row], faults: Faults, *, repeats: bool) -> Iterator[str]:
    """Give each row an id of its own, and yield notes. With `repeats`, like rows become one."""
    first: dict[str, int] = {}
    unnamed, merged, renamed = [], [], []
    for index, row in enumerate(rows):
        if "id" not in row:
            row["id"] = f"row {faults.numbers[index]}"
            unnamed.append(index)
        earlier = first.setdefault(row["id"], index)
        if earlier == index:
            continue
        other = rows[earlier]
        counts = row.get("quantity", 1), other.get("quantity", 1)
        if not repeats:
            where = f"row {faults.numbers[earlier]}"
            faults.add(index, None, f"the id {show(row['id'])} is repeated from {where}")
        elif None not in counts and {**row, "quantity": 0} == {**other, "quantity": 0}:
            try:
                other["quantity"] = fields.quantity(sum(counts))
            except InputError as error:
                faults.add(index, None, f"with the rows above, the quantity {error}")
            merged.append(index)
            row.clear()
        else:
            row["id"] = f"{row['id'][:180]} (row {faults.numbers[index]})"
            renamed.append(index)
    for found, what in (
        (unnamed, "with no id, named by number"),
        (merged, "added to an earlier row with the same id and figures"),
        (renamed, "with an earlier row's id but other figures, told apart by number"),
    ):
        if found:
            yield f"{list_rows([faults.numbers[index] for index in found])}: {what}"


def list_rows(numbers: list[int]) -> str:
    """Return "row 3", or "rows 3, 5" and so on up to a few."""
    more = f" and {len(numbers) - 5:,} more" if len(numbers) > 5 else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:5]))}{more}"
