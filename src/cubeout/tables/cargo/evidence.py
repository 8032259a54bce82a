"""A cargo list's rows as they were read, beside the columns that can bear them out."""

from collections.abc import Iterator, Sequence
from math import prod

from cubeout.model.errors import InputError
from cubeout.model.units import Units
from cubeout.tables.body import Body
from cubeout.tables.column_spec import SIDES
from cubeout.tables.columns import Columns
from cubeout.tables.labels import Label
from cubeout.tables.measures import convert
from cubeout.tables.profile import SAMPLE, readings
from cubeout.tables.records import Row

#: Two weights agree within this share, since both may be rounded.
ROUNDING = 0.02
METRIC = Units("cm", "kg")


def near(one: float, other: float, share: float = ROUNDING) -> bool:
    return abs(one - other) <= share * other


def agree(ones: Sequence[float], others: Sequence[float]) -> bool:
    """Return whether two weights agree, even if one is in grams and the other in kilograms."""
    return any(near(x * scale, y) for x in ones for scale in (1, 1000, 0.001) for y in others)


class Evidence:
    """The first rows as they were read, in litres and kilograms, beside the unread columns."""

    def __init__(self, rows: list[Row], body: Body, columns: Columns, units: Units) -> None:
        self.columns, self.body, self.units = columns, body, units
        self.rows = rows[:SAMPLE]
        self.cm, kg = (float(METRIC.convert(1, x)) for x in (units.length, units.weight))
        self.counts: list[int] = [row.get("quantity", 1) for row in self.rows]
        self.litres = [prod(float(x.get(y, 0)) * self.cm for y in SIDES) / 1000 for x in self.rows]
        self.kilos = [float(row.get("weight", 0)) * kg for row in self.rows]
        self.unread = {index: columns.labels[index] for index in columns.unread()}
        #: Whether a column of volumes gives each row's, though its header does not say "total".
        self.by_rows = False

    def figures(self, index: int, kind: str, scale: float = 1) -> list[list[float]]:
        """Return what each row may have in a column."""
        cells = (row[index] for row in self.body.rows[:SAMPLE])
        return [[x * scale for x in readings(cell, kind) if x > 0] for cell in cells]

    def weights(self, index: int) -> list[list[float]]:
        """Return what each row may have in a column of weights, in kilograms."""
        unit = self.columns.labels[index].unit or self.columns.label("weight").unit
        unit = unit if self.columns.labels[index].measure == "weight" else None
        return self.figures(index, "weight", float(convert(1, unit or self.units.weight, METRIC)))

    def other_weights(self) -> Iterator[tuple[int, Label]]:
        """Yield the unread columns of weights."""
        for index, label in self.unread.items():
            weighs = label.measure == "weight" or (not label.measure and label.has("net", "gross"))
            plain = label.unit in (None, "g", "kg", "lb", "oz", "t") and not label.vague
            if weighs and plain and not label.has("other", "limit", "container", "pallet"):
                yield index, label

    def doubt_weight(self, why: str, total: int | None = None) -> InputError:
        """Return the error for a weight that may be a whole row's."""
        columns, index = self.columns, self.columns.at["weight"]
        return InputError(
            f"{columns.name(index)} may not be the weight of one box: {why}. Pass "
            f"{columns.flag('weight', index)} or "
            f"{columns.flag('total_weight', index if total is None else total)}"
        )
