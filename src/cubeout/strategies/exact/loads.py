"""Turns the search's layouts into loads, and settles close calls in exact fractions."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from cubeout.model.box import Box
from cubeout.model.limits import MAX_POSITION_DECIMALS
from cubeout.model.numbers import ZERO, tidy
from cubeout.model.placement import Load, trusted_load, trusted_placement
from cubeout.primitives.bearing import BearingCheck
from cubeout.primitives.layout import Layout as Geometry
from cubeout.primitives.preference import best_twins_first
from cubeout.strategies.exact.small_instance import SmallInstance

#: A box's number, with its lowest and highest corners in steps from the corner of the room.
Spot: TypeAlias = tuple[int, Sequence[int], Sequence[int]]
#: A carton's number, and what is in it.
Layout: TypeAlias = tuple[int, list[Spot]]


def _shortest_decimal(least: Fraction, most: Fraction) -> Decimal | None:
    """Return the decimal with the fewest places in a range, nearest its middle; None if none."""
    for places in range(MAX_POSITION_DECIMALS + 1 if least <= most else 0):
        digits = round((least + most) / 2 * 10**places)
        if least <= Fraction(digits, 10**places) <= most:
            return tidy(Decimal(digits).scaleb(-places))
    return None


def _slide(small: SmallInstance, layout: Layout, axis: int) -> Decimal | None:
    """Return how far to move a load along an axis to balance it, or None if no move does."""
    bin, spots = small.bins[layout[0]], layout[1]
    weights = [Fraction(small.boxes[spot[0]].weight) for spot in spots if small.rules.balance]
    total = sum(weights)
    if not total:
        return ZERO
    step, room = Fraction(small.lengths.step), Fraction(bin.container.room[axis])
    moments = [
        weight * step * (low[axis] + high[axis]) / 2
        for weight, (_, low, high) in zip(weights, spots, strict=True)
    ]
    centre = sum(moments) / total
    least = -step * min(low[axis] for _, low, _ in spots)
    most = room - step * max(high[axis] for _, _, high in spots)
    if (offset := small.instance.offsets[axis]) is not None:
        least = max(least, room / 2 - Fraction(offset) - centre)
        most = min(most, room / 2 + Fraction(offset) - centre)
    if axis == 0 and bin.axles and (axles := bin.container.axles):
        start = (Fraction(bin.container.length) - room) / 2
        front, rear = Fraction(axles.front) - start, Fraction(axles.rear) - start
        stops = [small.boxes[spot[0]].stop or math.inf for spot in spots]
        for gone in {0, *stops} if bin.each_stop else {0}:
            left = [n for n, stop in enumerate(stops) if stop > gone]
            if total := sum(weights[n] for n in left):
                centre = sum(moments[n] for n in left) / total
                least = max(
                    least, rear - (rear - front) * Fraction(axles.max_front) / total - centre
                )
                most = min(most, front + (rear - front) * Fraction(axles.max_rear) / total - centre)
    return ZERO if least <= 0 <= most else _shortest_decimal(least, most)


def keeps_rules(small: SmallInstance, layout: Layout) -> bool:
    """Return whether a layout can be balanced, crushes no box, and suits the rules in Python."""
    if any(_slide(small, layout, axis) is None for axis in (0, 1)):
        return False
    if not (small.rules.bearing or small.asks):
        return True
    load = _load(small, layout, [small.boxes[number] for number, _, _ in layout[1]])
    rules = small.instance.rules
    if bearings := [each for each in rules.checks if isinstance(each, BearingCheck)]:
        geometry = Geometry(load, small.problem)
        if any(next(each.in_load(geometry), None) for each in bearings):
            return False
    return not small.asks or rules.accepts(load)


def _deal(small: SmallInstance, layouts: Sequence[Layout]) -> list[list[Box]]:
    """Return the box at each spot. A layout's numbers stand for any boxes of the same kinds."""
    decks: list[list[Box]] = []
    for item_class in small.classes:
        count = item_class.units * len(item_class.shapes)
        boxes = small.boxes[len(decks) : len(decks) + count]
        decks += [[box] for box in boxes] if item_class.is_group else [boxes] * count
    return [[decks[number].pop(0) for number, _, _ in spots] for _, spots in layouts]


def _load(small: SmallInstance, layout: Layout, boxes: Sequence[Box]) -> Load:
    container, size = small.bins[layout[0]].container, small.lengths.size
    gaps = container.clearance
    along = (gaps.ends if gaps else ZERO) + (_slide(small, layout, 0) or ZERO)
    across = (gaps.sides if gaps else ZERO) + (_slide(small, layout, 1) or ZERO)
    placements = [
        trusted_placement(
            box.id,
            tidy(size(low[0]) + along),
            tidy(size(low[1]) + across),
            size(low[2]),
            *(size(end - start) for start, end in zip(low, high, strict=True)),
        )
        for box, (_, low, high) in zip(boxes, layout[1], strict=True)
    ]
    placements.sort(key=lambda one: (one.z, one.x, one.y))
    return trusted_load(container.id, placements, small.bins[layout[0]].cut_to)


def build_loads(small: SmallInstance, layouts: Sequence[Layout]) -> list[Load]:
    """Return the loads, each slid into balance and listed from the floor up."""
    dealt = _deal(small, layouts)
    loads = [_load(small, layout, boxes) for layout, boxes in zip(layouts, dealt, strict=True)]
    # A search that is cut short may have packed the lesser of two boxes that are otherwise alike.
    return best_twins_first(small.problem, small.instance.rules, loads)
