"""Holds a cargo list's counts, sizes and weights against the list's own evidence."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import prod

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.units import Units
from cubeout.tables.body import Body
from cubeout.tables.column_spec import SIDES
from cubeout.tables.columns import Columns
from cubeout.tables.labels import Label
from cubeout.tables.measures import convert
from cubeout.tables.numerals import split_sizes
from cubeout.tables.profile import SAMPLE, mostly, readings
from cubeout.tables.records import Row, list_rows
from cubeout.tables.topics import wording

#: Two weights agree within this share, since both may be rounded.
_ROUNDING = 0.02
#: Kilograms a litre. Few cartons are denser: this is about solid concrete.
_DENSE = 2.5
#: Cartons of bolts pass the last, but not this: they would be two thirds solid steel.
_TOO_DENSE = 5
#: A gross weight is seldom more than this many times the net.
_PACKAGING = 1.5
#: Litres in each unit of a column of volumes.
_LITRES = {"m3": 1000, "ft3": 28.3168}
#: What a volume is out by, where the sizes are in another unit than was said.
_UNIT_SLIPS = (10**3, 10**6, 2.54**3, 25.4**3, 12**3)
#: Square metres. A half pallet has 0.48, and a Euro pallet 0.96.
_PALLET_AREA = 0.9
_METRIC = Units("cm", "kg")


def _near(one: float, other: float, share: float = _ROUNDING) -> bool:
    return abs(one - other) <= share * other


def _agree(ones: Sequence[float], others: Sequence[float]) -> bool:
    """Return whether two weights agree, even if one is in grams and the other in kilograms."""
    return any(_near(x * scale, y) for x in ones for scale in (1, 1000, 0.001) for y in others)


class _Evidence:
    """The first rows as they were read, in litres and kilograms, beside the unread columns."""

    def __init__(self, rows: list[Row], body: Body, columns: Columns, units: Units) -> None:
        self.columns, self.body, self.units = columns, body, units
        self.rows = rows[:SAMPLE]
        self.cm, kg = (float(_METRIC.convert(1, x)) for x in (units.length, units.weight))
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
        return self.figures(index, "weight", float(convert(1, unit or self.units.weight, _METRIC)))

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


def _volumes(found: _Evidence) -> Iterator[str]:
    """Hold the sizes and the counts against a column of volumes."""
    columns = found.columns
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
        odd = [row for row in rows if not any(_near(row[1], x, row[3]) for x in (1, row[2]))]
        several = [_near(boxes, count, slack) for _, boxes, count, slack in rows if count > 1]
        found.by_rows |= mostly(several) and not label.has("total")
        if not odd:
            continue
        slipped = mostly(
            any(_near(max(x, 1 / x), slip, slack) for slip in _UNIT_SLIPS for x in (n, n / count))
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


def _larger_sizes(found: _Evidence) -> None:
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
        cm = float(_METRIC.convert(1, unit)) if unit in ("mm", "cm", "m", "in") else found.cm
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


def _pallet_sized(found: _Evidence) -> None:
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


def _totals_confirm(found: _Evidence) -> bool:
    """Return whether a column of total weights bears out the weights; raise if it denies them."""
    own = found.columns.label("weight")
    for index, label in found.other_weights():
        if not label.has("total") or label.per in ("carton", "piece"):
            continue
        alike = all(own.has(tag) == label.has(tag) for tag in ("net", "gross"))
        rows = zip(found.kilos, found.counts, found.weights(index), strict=True)
        pairs = [(kilos, count, total) for kilos, count, total in rows if total]
        verdicts = [_agree([kilos * count], total) for kilos, count, total in pairs]
        if alike and 2 * sum(verdicts) < len(verdicts):
            raise found.doubt_weight(f"times the quantity, it is not {show(label.text)}", index)
        if alike and verdicts:
            return True
        if mostly(count > 2 and 0.6 < kilos / x[0] < 1.6 for kilos, count, x in pairs if count > 1):
            raise found.doubt_weight(f"it is about as much as {show(label.text)}")
    return False


def _against_other_weights(found: _Evidence, *, plain: bool) -> None:
    """Hold the weight against the net one, or a piece's. `plain` is whether it may be a row's."""
    columns = found.columns
    times: list[list[list[float]]] = [[[count] for count in found.counts]]
    if "pieces_per_box" in columns.at:
        each = zip(found.figures(columns.at["pieces_per_box"], "count"), found.counts, strict=True)
        times.append([[x * count for x in pieces] for pieces, count in each])
    for index, label in found.other_weights():
        if label.has("total"):
            continue
        others = found.weights(index)
        for factors in times if plain else ():
            rows = zip(found.kilos, found.counts, others, factors, strict=True)
            if mostly(
                any(0.95 <= kilos / (x * factor[0]) <= _PACKAGING for x in other)
                for kilos, count, other, factor in rows
                if count > 1 and other and factor
            ):
                raise found.doubt_weight(f"it is about {show(label.text)} times the count")
        # A heavier figure is in order if it is the whole row's.
        if mostly(
            other[0] > 1.05 * kilos and not (count > 1 and 0.5 < other[0] / count / kilos < 1.6)
            for kilos, count, other in zip(found.kilos, found.counts, others, strict=True)
            if other and kilos
        ):
            raise InputError(
                f"{columns.name(index)} is heavier than {columns.name(columns.at['weight'])}, "
                f"which was taken for the gross weight. Pass {columns.flag('weight', index)} or "
                f"{columns.flag('weight', columns.at['weight'])}"
            )


def _is_plain_sum(body: Body, columns: Columns, count: int) -> bool:
    """Return whether the total row adds the weights up as if each were a whole row's."""
    if body.total is None or count <= len(body.rows) * (1 + _ROUNDING):
        return False
    # One that adds up even the lengths says nothing about what a weight is for.
    if "length" in columns.at and body.total[columns.at["length"]] != "":
        return False
    index = columns.at["weight"]
    found = [readings(cells[index], "weight") for cells in body.rows]
    sums = [sum(each[end] for each in found if each) for end in (0, -1)]
    return all(sums) and _agree(sums, readings(body.total[index], "weight"))


def _density(found: _Evidence) -> Iterator[str]:
    rows = zip(found.kilos, found.litres, found.counts, strict=True)
    several = [(kilos / litres, count) for kilos, litres, count in rows if count > 1 and litres]
    # Where volumes are given by the row, weights mostly are too, and less is enough to tell.
    least = 0.8 if found.by_rows else _TOO_DENSE
    shared = all(density / count < _DENSE for density, count in several) and len(several) > 1
    if shared and min(found.litres) >= 1 and mostly(density > least for density, _ in several):
        most = max(density for density, _ in several)
        raise found.doubt_weight(f"the boxes would weigh up to {most:.3g} kg a litre")
    if mostly(density > _DENSE for density, _ in several):
        flag = found.columns.flag("total_weight", found.columns.at["weight"])
        yield f"the boxes are denser than concrete; if a weight is a whole row's, pass {flag}"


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
        if stated and not _agree([weight], stated):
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
    found = _Evidence(rows, body, columns, units)
    if strict and not unitless:
        yield from _volumes(found)
        if not columns.settled.intersection((*SIDES, "sizes")):
            _larger_sizes(found)
        if "quantity" not in columns.settled:
            _pallet_sized(found)
    label = columns.label("weight")
    if "weight" not in columns.at or "weight" in columns.settled:
        return
    plain = not label.has("piece", "per") and not label.has("carton")
    counted = max(found.counts) > 1
    if counted and not label.has("carton") and _totals_confirm(found):
        return
    if strict and "weight" not in columns.derived:
        _against_other_weights(found, plain=not label.has("piece", "per"))
    if plain and counted:
        if _is_plain_sum(body, columns, sum(row["quantity"] for row in rows)):
            raise found.doubt_weight("the total row is its plain sum")
        found.by_rows &= strict
        yield from _density(found)
