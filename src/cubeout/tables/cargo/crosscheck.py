"""Holds a cargo list's counts, sizes and weights against the list's own evidence."""

import re
from collections.abc import Iterator
from decimal import Decimal
from math import prod

from cubeout.model.box import CYLINDER
from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.shapes import DISC
from cubeout.model.units import Units
from cubeout.tables.body import Body
from cubeout.tables.cargo.evidence import METRIC, Evidence, agree, near
from cubeout.tables.cargo.weighing import check_weights
from cubeout.tables.column_spec import SIDES
from cubeout.tables.columns import Columns
from cubeout.tables.measures import convert
from cubeout.tables.numerals import split_sizes
from cubeout.tables.profile import mostly, readings
from cubeout.tables.records import Row, list_rows
from cubeout.tables.topics import wording

#: Litres in each unit of a column of volumes.
_LITRES = {"m3": 1000, "ft3": 28.3168}
#: What a volume is out by, where the sizes are in another unit than was said.
_UNIT_SLIPS = (10**3, 10**6, 2.54**3, 25.4**3, 12**3)
#: Square metres. A half pallet has 0.48, and a Euro pallet 0.96.
_PALLET_AREA = 0.9
_LETTERS = r"([^\W\d_]{1,2}?)\.?"
_INITIALS = re.compile(
    rf"\b{_LETTERS} ?[x×*] ?{_LETTERS} ?[x×*] ?{_LETTERS}\b|\b([XYZ])([XYZ])([XYZ])\b"
)


def _volumes(found: Evidence) -> Iterator[str]:
    """Hold the sizes and the counts against a column of volumes."""
    columns = found.columns
    # A drum's volume may be its own, or that of its cuboid.
    shares = (DISC if row.get("shape") == CYLINDER else 1 for row in found.rows)
    filled = dict(zip(found.body.numbers, shares, strict=False))
    for index, label in found.unread.items():
        said = wording(label.text)
        unit = next((unit for unit in _LITRES if said.has(unit)), None)
        if unit is None or said.has("aside", "weight", "pallet", "piece", "product", "limit"):
            continue
        stated = found.figures(index, "number", _LITRES[unit])
        # How many boxes each row's volume is, to within the rounding of two decimal places.
        rows = [
            (number, each[0] / litres, count, 0.15 + 0.005 * _LITRES[unit] / each[0])
            for number, each, litres, count in zip(
                found.body.numbers, stated, found.litres, found.counts, strict=False
            )
            if each and litres and count
        ]
        odd = [
            (number, boxes, count, slack)
            for number, boxes, count, slack in rows
            if not any(near(boxes, x * y, slack) for x in (1, count) for y in (1, filled[number]))
        ]
        several = [near(boxes, count, slack) for _, boxes, count, slack in rows if count > 1]
        found.by_rows |= mostly(several) and not label.has("total")
        if not odd:
            continue
        slipped = mostly(
            any(near(max(x, 1 / x), slip, slack) for slip in _UNIT_SLIPS for x in (n, n / count))
            for _, n, count, slack in rows
        )
        doubted = "the unit of the sizes" if slipped else "the quantity or the sizes"
        number, boxes, count, _ = odd[0]
        text = (
            f"{list_rows([row[0] for row in odd])}: {columns.name(index)} does not agree with "
            f"{doubted}; in row {number} it is the volume of {boxes:.3g} boxes, not {count:,}"
        )
        if 2 * len(odd) > len(rows) and not {"quantity", "pieces"} & columns.settled:
            raise InputError(f"{text}. Correct the list, or pass {columns.flag('ignore', index)}")
        yield text


def _larger_sizes(found: Evidence) -> None:
    """Refuse sizes that have larger ones beside them, under a word that is not known."""
    columns = found.columns
    others = [
        index
        for index, label in found.unread.items()
        if label.measure == "length" and label.vague and not label.has("other", "limit", "pallet")
    ]
    sides = [index for index in others if len(columns.labels[index].sides) == 1]
    for group in [*([sides] if len(sides) == 3 else []), *([i] for i in others if i not in sides)]:
        unit = columns.labels[group[0]].unit
        cm = float(METRIC.convert(1, unit)) if unit in ("mm", "cm", "m", "in") else found.cm
        larger = []
        for cells, litres in zip(found.body.rows, found.litres, strict=False):
            try:
                texts = split_sizes(cells[group[0]], SIDES).values() if len(group) == 1 else ()
            except InputError:
                texts = ()
            figures = [readings(x, "length")[:1] or [0] for x in texts or (cells[i] for i in group)]
            larger.append(len(figures) == 3 and prod(x[0] * cm for x in figures) > 1020 * litres)
        if mostly(larger):
            key = "sizes" if len(group) == 1 else columns.labels[group[0]].sides[0]
            raise InputError(
                f"{columns.name(group[0])} has larger sizes than those that were read, so they may "
                f"be the packed ones. If so, name each, as in {columns.flag(key, group[0])}; if "
                f"not, pass {columns.flag('ignore', group[0])}"
            )


def _unknown_initials(rows: list[Row], columns: Columns) -> None:
    """Refuse sizes under initials that are not known, if it matters which side is the height."""
    label = columns.label("sizes")
    match = _INITIALS.search(label.text) if label.vague and len(label.sides) < 2 else None
    plain = match is None or "".join(filter(None, match.groups())).lower() in ("xyz", "abc")
    if match and not plain and any(row.get("rotation", "any") != "any" for row in rows):
        index = columns.at["sizes"]
        raise InputError(
            f"{columns.name(index)}: the order of the sides in {show(match[0])} is not known, and "
            f"some boxes may not be tilted. Head it as in {show('Size HxWxD')}, or if the height "
            f"is last, pass {columns.flag('sizes', index)}"
        )


def _pallet_sized(found: Evidence) -> None:
    """Refuse a count of something else where the sizes are a pallet's, and pallets are counted."""
    columns = found.columns
    for index, label in found.unread.items():
        counts = label.has("pallet") and label.has("many", "count") and not label.per
        if counts and label.measure in (None, "count") and "quantity" in columns.at:
            rows = zip(found.rows, found.counts, found.figures(index, "count"), strict=True)
            if mostly(
                float(row["length"] * row["width"]) * found.cm**2 > _PALLET_AREA * 10_000
                and float(row["width"]) * found.cm >= 80
                and pallets
                and count > 2 * pallets[0]
                for row, count, pallets in rows
            ):
                raise InputError(
                    f"the sizes are as large as a pallet's, so {columns.name(index)} may be the "
                    f"quantity. Pass {columns.flag('quantity', index)} or "
                    f"{columns.flag('quantity', columns.at['quantity'])}"
                )


def _total_row(rows: list[Row], body: Body, columns: Columns, units: Units) -> Iterator[str]:
    if body.total is None:
        return
    count = sum(row.get("quantity", 1) for row in rows)
    if "quantity" in columns.at and "quantity" not in columns.derived:
        stated = readings(body.total[columns.at["quantity"]], "count")
        if stated and count not in map(round, stated):
            yield f"the total row counts {stated[-1]:.0f}, but the rows add up to {count}"
    if "total_weight" in columns.at:
        unit = columns.label("total_weight").unit or units.weight
        scale = float(convert(Decimal(1), unit, units))
        weight = float(sum(row["weight"] * row.get("quantity", 1) for row in rows)) / scale
        stated = readings(body.total[columns.at["total_weight"]], "weight")
        if stated and not agree([weight], stated):
            yield f"the total row weighs {stated[-1]:g}, but the rows add up to {weight:g}"


def crosscheck(
    rows: list[Row], body: Body, columns: Columns, units: Units, *, strict: bool, unitless: bool
) -> Iterator[str]:
    """Yield notes on what looks wrong, or raise InputError if a figure could mean two things.

    Only a list of cargo is held to all of its evidence, which is `strict`.
    """
    if any(row.get("quantity", 1) is None for row in rows):
        return
    yield from _total_row(rows, body, columns, units)
    found = Evidence(rows, body, columns, units)
    if strict and not unitless and "length" in rows[0]:
        yield from _volumes(found)
        if not columns.settled.intersection((*SIDES, "sizes")):
            _larger_sizes(found)
            _unknown_initials(rows, columns)
        if "quantity" not in columns.settled:
            _pallet_sized(found)
    if "weight" in columns.at and "weight" not in columns.settled:
        yield from check_weights(found, rows, strict=strict)
