"""A figure that has a second column: the same in another unit, its small part, or its tare."""

from decimal import Decimal
from itertools import chain

import attrs

from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT, show
from cubeout.model.units import Units
from cubeout.tables.body import Body
from cubeout.tables.column_spec import ColumnSpec
from cubeout.tables.columns import Columns
from cubeout.tables.measures import convert
from cubeout.tables.numerals import read_numeral
from cubeout.tables.profile import SAMPLE, mostly, readings
from cubeout.tables.sheet import Cell
from cubeout.tables.topics import wording
from cubeout.tables.words import LENGTH_UNITS

#: How many of a small unit make the large one that it is written after.
_PARTS = {
    ("lb", "oz"): 16,
    ("ft", "in"): 12,
    ("kg", "g"): 1000,
    ("t", "kg"): 1000,
    ("m", "cm"): 100,
}
#: One figure in two units differs by this share at most, or else by rounding to a whole number.
_ROUNDING = 0.03


def _second(columns: Columns, key: str) -> int | None:
    """Return the unread column that has a key's header, or none, and another unit."""
    own = columns.label(key)
    for index in columns.unread():
        label = columns.labels[index]
        if own.unit is None or label.unit in (None, own.unit):
            continue
        # "Weight major (lb)" and "Weight minor (oz)".
        parted = own.vague and index == columns.at[key] + 1 and (own.unit, label.unit) in _PARTS
        if label.vague and not parted:
            continue
        beside = index == columns.at[key] + 1 and not label.key
        twin = own.tags and set(label.tags) == set(own.tags)
        if (beside or twin) and (label.unit in LENGTH_UNITS) == (own.unit in LENGTH_UNITS):
            return index
    return None


def _is_same(columns: Columns, body: Body, pair: list[int], slack: float) -> bool:
    """Return whether two columns give one figure, to within `slack` of the larger unit."""
    scales = [float(convert(1, str(columns.labels[index].unit), Units())) for index in pair]
    figures = (
        [
            [x * scale for x in readings(row[i], "weight")]
            for i, scale in zip(pair, scales, strict=True)
        ]
        for row in body.rows[:SAMPLE]
    )
    verdicts = [
        any(abs(x - y) <= _ROUNDING * x + slack * max(scales) for x in ones for y in others)
        for ones, others in figures
        if any(ones) and any(others)
    ]
    return mostly(verdicts)


def _part(cell: Cell) -> Decimal | None:
    try:
        numeral = read_numeral(0 if cell in ("", "-") else cell, "number")
    except InputError:
        return None
    return None if numeral.either or numeral.value < 0 else numeral.value


def _added(body: Body, large: int, small: int, factor: int) -> list[Cell] | None:
    """Return each row's figure in the small unit, if the columns are its two parts."""
    pairs = [(row[large], row[small]) for row in body.rows]
    sums: dict[tuple[Cell, Cell], Cell] = {("", ""): ""}
    for pair in set(pairs) - {("", "")}:
        whole, rest = map(_part, pair)
        if whole is None or rest is None or (whole and rest and (whole % 1 or rest >= factor)):
            return None
        sums[pair] = EXACT.fma(whole, factor, rest)
    return [sums[pair] for pair in pairs]


def _add_tare(columns: Columns, body: Body) -> None:
    """Make a net weight gross, where a column has the tare of the same thing in the same unit."""
    for key in columns.at.keys() & {"weight", "total_weight"} - columns.derived.keys():
        own = columns.label(key)
        for index in columns.unread() if own.has("net") else ():
            label, said = columns.labels[index], wording(columns.labels[index].text)
            if not said.has("tare") or said.has("container", "pallet") or said.unknown:
                continue
            pairs = [(row[columns.at[key]], row[index]) for row in body.rows]
            parts = {cell: _part(cell) for cell in set(chain.from_iterable(pairs))}
            known = {cell: part for cell, part in parts.items() if part is not None}
            alike = label.unit in (None, own.unit) and label.has("total") == own.has("total")
            if not alike or len(known) < len(parts):
                columns.notes.append(f"{columns.name(index)} is not added to the net weight")
                continue
            columns.derived[key] = [net and EXACT.add(known[net], known[x]) for net, x in pairs]
            columns.uses[index] = "added to the net weight"
            columns.labels[columns.at[key]] = attrs.evolve(own, tags=("gross", "weight"))
            return


def join_parts(columns: Columns, body: Body, request: ColumnSpec) -> None:
    """Add ounces to their pounds and so on. Raise InputError where two columns disagree."""
    if request.cargo:
        _add_tare(columns, body)
    for key, index in columns.at.items():
        measured = request.wanted[key].kind in ("length", "weight")
        other = _second(columns, key) if measured else None
        if other is None or not any(readings(row[other], "weight") for row in body.rows[:SAMPLE]):
            continue
        own, label = columns.labels[index], columns.labels[other]
        if _is_same(columns, body, [index, other], 0):
            continue
        for large, small in (index, other), (other, index):
            unit = columns.labels[small].unit
            factor = _PARTS.get((str(columns.labels[large].unit), str(unit)))
            if factor and (cells := _added(body, large, small, factor)):
                columns.derived[key], columns.uses[other] = cells, f"added to the {key}"
                columns.labels[index] = attrs.evolve(own, unit=unit)
                break
        else:
            if key not in columns.settled and not _is_same(columns, body, [index, other], 0.5):
                raise InputError(
                    f"{columns.name(index)} and {show(label.text)} are neither the same {key} nor "
                    f"two parts of it. Choose, as in {columns.flag(key, index)}"
                )
