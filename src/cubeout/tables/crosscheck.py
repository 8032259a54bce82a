"""Holds a cargo list's counts and weights against its own totals."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import prod

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.units import Units
from cubeout.tables.body import Body
from cubeout.tables.column_spec import SIDES
from cubeout.tables.columns import Columns
from cubeout.tables.numerals import read_numeral
from cubeout.tables.records import Row
from cubeout.tables.sheet import Cell

#: Two weights agree within this share, since both may be rounded.
_ROUNDING = 0.02
#: Kilograms a litre. Few cartons are denser: this is about solid concrete.
_DENSE = 2.5
#: Rows enough to judge a column by.
_SAMPLE = 1000


def _readings(cell: Cell, kind: str) -> list[float]:
    """Return the number in a cell: none if it has none, and two for one such as 1.200."""
    try:
        numeral = read_numeral(cell, kind)
    except InputError:
        return []
    return [float(numeral.value) * scale for scale in ((1, 1000) if numeral.either else (1,))]


def _agree(ones: Sequence[float], others: Sequence[float]) -> bool:
    """Return whether two weights agree, even if one is in grams and the other in kilograms."""
    scaled = [one * scale for one in ones for scale in (1, 1000, 0.001)]
    return any(abs(one - other) <= _ROUNDING * other for one in scaled for other in others)


def _doubt(columns: Columns, why: str, total: int) -> InputError:
    return InputError(
        f"column {show(columns.title('weight'))} may not be the weight of one box: {why}. Pass "
        f"{columns.flag('weight', columns.at['weight'])} or {columns.flag('total_weight', total)}"
    )


def _row_totals_confirm(rows: list[Row], body: Body, columns: Columns) -> bool:
    """Return whether a column of total weights bears out the weights; raise if it denies them."""
    if columns.row_totals is None:
        return False
    verdicts = [
        _agree(
            [x * row["quantity"] for x in _readings(cells[columns.at["weight"]], "weight")], total
        )
        for row, cells in zip(rows[:_SAMPLE], body.rows, strict=False)
        if (total := _readings(cells[columns.row_totals], "weight"))
    ]
    if 2 * sum(verdicts) < len(verdicts):
        other = show(columns.labels[columns.row_totals].text)
        raise _doubt(columns, f"times the quantity, it is not {other}", columns.row_totals)
    return bool(verdicts)


def _is_plain_sum(body: Body, columns: Columns, count: int) -> bool:
    """Return whether the total row adds the weights up as if each were a whole row's."""
    if body.total is None or count <= len(body.rows) * (1 + _ROUNDING):
        return False
    # One that adds up even the lengths says nothing about what a weight is for.
    if "length" in columns.at and body.total[columns.at["length"]] != "":
        return False
    index = columns.at["weight"]
    found = [_readings(cells[index], "weight") for cells in body.rows]
    sums = [sum(each[end] for each in found if each) for end in (0, -1)]
    return all(sums) and _agree(sums, _readings(body.total[index], "weight"))


def _mostly_dense(rows: list[Row], units: Units) -> bool:
    metric = Units("cm", "kg")
    litre = metric.convert(1, units.length) ** 3 / 1000
    most = Decimal(str(_DENSE)) * litre / metric.convert(1, units.weight)
    dense = [
        row["weight"] > most * prod(row[side] for side in SIDES)
        for row in rows[:_SAMPLE]
        if row["quantity"] > 1 and row.keys() >= {"weight", *SIDES}
    ]
    return 2 * sum(dense) > len(dense)


def crosscheck(rows: list[Row], body: Body, columns: Columns, units: Units) -> Iterator[str]:
    """Yield notes on what looks wrong, or raise InputError if the weights could mean two things."""
    if any(row.get("quantity") is None for row in rows):
        return
    count = sum(row["quantity"] for row in rows)
    if body.total is not None and "quantity" in columns.at:
        stated = _readings(body.total[columns.at["quantity"]], "count")
        if stated and count not in map(round, stated):
            yield f"the total row counts {stated[-1]:.0f}, but the rows add up to {count}"
    index = columns.at.get("weight")
    if index is None or "weight" in columns.settled or columns.labels[index].has("carton"):
        return
    if _row_totals_confirm(rows, body, columns) or columns.labels[index].has("piece", "per"):
        return
    if _is_plain_sum(body, columns, count):
        raise _doubt(columns, "the total row is its plain sum", index)
    if _mostly_dense(rows, units):
        flag = columns.flag("total_weight", index)
        yield f"the boxes are denser than concrete; if a weight is a whole row's, pass {flag}"
