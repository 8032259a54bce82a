"""Tells the weight of one box from that of a whole row."""

from collections.abc import Iterator

from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.tables.body import Body
from cubeout.tables.cargo.evidence import ROUNDING, Evidence, agree
from cubeout.tables.columns import Columns
from cubeout.tables.labels import tokens
from cubeout.tables.profile import mostly, readings
from cubeout.tables.records import Row
from cubeout.tables.values import LIGHT

#: Kilograms a litre.
_WATER = 1.0
#: Most goods in cartons are lighter than this.
_HEAVY_GOODS = 0.4
#: Densities that differ this many times less, once shared among the boxes, were whole rows'.
_EVENER = 1.5
#: Few cartons are denser: this is about solid concrete.
_DENSE = 2.5
#: Cartons of bolts pass the last, but not this: they would be two thirds solid steel.
_TOO_DENSE = 5
#: Litres. Bolts do not come in boxes larger than this.
_LARGE = 50
#: Kilograms. Parcel carriers take no carton that is heavier.
_LIFTED = 70
#: A gross weight is seldom more than this many times the net.
_PACKAGING = 1.5


def _totals_confirm(found: Evidence) -> bool:
    """Return whether a column of total weights bears out the weights; raise if it denies them."""
    own = found.columns.label("weight")
    for index, label in found.other_weights():
        if not label.has("total") or label.per in ("carton", "piece"):
            continue
        alike = all(own.has(tag) == label.has(tag) for tag in ("net", "gross"))
        rows = zip(found.kilos, found.counts, found.weights(index), strict=True)
        pairs = [(kilos, count, total) for kilos, count, total in rows if total]
        verdicts = [agree([kilos * count], total) for kilos, count, total in pairs]
        if alike and 2 * sum(verdicts) < len(verdicts):
            raise found.doubt_weight(f"times the quantity, it is not {show(label.text)}", index)
        if alike and verdicts:
            return True
        if mostly(count > 2 and 0.6 < kilos / x[0] < 1.6 for kilos, count, x in pairs if count > 1):
            raise found.doubt_weight(f"it is about as much as {show(label.text)}")
    return False


def _against_other_weights(found: Evidence, *, plain: bool) -> None:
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
    if body.total is None or count <= len(body.rows) * (1 + ROUNDING):
        return False
    # One that adds up even the lengths says nothing about what a weight is for.
    if "length" in columns.at and body.total[columns.at["length"]] != "":
        return False
    index = columns.at["weight"]
    found = [readings(cells[index], "weight") for cells in body.rows]
    sums = [sum(each[end] for each in found if each) for end in (0, -1)]
    return all(sums) and agree(sums, readings(body.total[index], "weight"))


def _spreads(boxes: list[tuple[float, int]]) -> tuple[float, float]:
    """Return how widely densities differ: as they are, and once divided by their counts."""
    each, shared = [x for x, _ in boxes], [x / count for x, count in boxes]
    return max(each) / min(each), max(shared) / min(shared)


def _follows_count(boxes: list[tuple[float, int]]) -> bool:
    """Return whether densities differ widely, and far less once divided by their counts."""
    if len(boxes) < 3 or not all(density for density, _ in boxes):
        return False
    spread, shared = _spreads(boxes)
    return max(boxes)[0] > _WATER and spread > 3 and shared**2 < spread


def _too_heavy_to_lift(found: Evidence, boxes: list[tuple[float, int]]) -> float | None:
    """Return the weight of a dense carton that nobody lifts, if the row's would be more usual."""
    if not found.columns.label("quantity").has("carton") or not all(x for x, _ in boxes):
        return None
    rows = zip(found.kilos, found.litres, found.counts, strict=True)
    heavy = [
        kilos
        for kilos, litres, count in rows
        if _LIFTED < kilos <= _LIFTED * count and kilos > _HEAVY_GOODS * litres
    ]
    spread, shared = _spreads(boxes)
    return max(heavy) if heavy and len(boxes) > 2 and shared * _EVENER < spread else None


def _most_density(found: Evidence) -> float:
    """Return the density past which most boxes of this list cannot be."""
    named = (found.columns.label(key).text for key in ("quantity", "length", "sizes"))
    if LIGHT.intersection(tokens(" ".join(named))) and mostly(x > _LIFTED for x in found.kilos):
        return _HEAVY_GOODS
    if found.by_rows:  # Where volumes are given by the row, weights mostly are too.
        return 0.8 * _WATER
    return _DENSE if min(found.litres) > _LARGE else _TOO_DENSE


def _density(found: Evidence, *, strict: bool) -> Iterator[str]:
    rows = zip(found.kilos, found.litres, found.counts, strict=True)
    boxes = [(kilos / litres, count) for kilos, litres, count in rows if count and litres]
    several = [(density, count) for density, count in boxes if count > 1]
    shared = all(density / count < _DENSE for density, count in several) and len(several) > 1
    if shared and min(found.litres) >= 1:
        most = _most_density(found) if strict else _TOO_DENSE
        if mostly(density > most for density, _ in several):
            raise found.doubt_weight(
                f"the boxes would weigh up to {max(several)[0]:.3g} kg a litre"
            )
        if strict and _follows_count(boxes):
            raise found.doubt_weight("it rises and falls with the quantity")
        if strict and (kilos := _too_heavy_to_lift(found, boxes)):
            raise found.doubt_weight(f"a carton would weigh {kilos:.4g} kg")
    if mostly(density > _DENSE for density, _ in several):
        flag = found.columns.flag("total_weight", found.columns.at["weight"])
        yield f"the boxes are denser than concrete; if a weight is a whole row's, pass {flag}"


def check_weights(found: Evidence, rows: list[Row], *, strict: bool) -> Iterator[str]:
    """Yield notes on the column of weights, or raise InputError if it may not be one box's."""
    columns = found.columns
    label = columns.label("weight")
    plain = not label.has("piece", "per") and not label.has("carton")
    counted = max(found.counts) > 1
    if counted and not label.has("carton") and _totals_confirm(found):
        return
    if strict and "weight" not in columns.derived:
        _against_other_weights(found, plain=not label.has("piece", "per"))
    if plain and counted:
        if _is_plain_sum(found.body, columns, sum(row["quantity"] for row in rows)):
            raise found.doubt_weight("the total row is its plain sum")
        yield from _density(found, strict=strict)
    cartons = columns.label("length").has("carton") or columns.label("sizes").has("carton")
    if strict and cartons and "pieces_per_box" in columns.at and label.tags == ("weight",):
        flag = columns.flag("piece_weight", columns.at["weight"])
        yield f"{show(label.text)} is taken for a carton's weight; if it is a piece's, pass {flag}"
