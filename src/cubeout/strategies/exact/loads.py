"""Turns the search's layouts into loads, and settles close calls in exact fractions."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from cubeout.constraints.preference import best_twins_first
from cubeout.model.box import Box
from cubeout.model.limits import MAX_POSITION_DECIMALS
from cubeout.model.numbers import ZERO, tidy
from cubeout.model.placement import Load, trusted_placement
from cubeout.strategies.exact.small_instance import SmallInstance

#: A box's number, with its lowest and highest corners in steps from the corner of the room.
Spot: TypeAlias = tuple[int, Sequence[int], Sequence[int]]
#: A carton's number, and what is in it.
Layout: TypeAlias = tuple[int, list[Spot]]


def _contact(upper: Spot, lower: Spot) -> int:
    (_, low, high), (_, under_low, under_high) = upper, lower
    if low[2] != under_high[2]:
        return 0
    return math.prod(
        max(0, min(high[a], under_high[a]) - max(low[a], under_low[a])) for a in (0, 1)
    )


def _bears(small: SmallInstance, spots: Sequence[Spot]) -> bool:
    """Return whether no box bears more than its `max_load`."""
    downwards = sorted(spots, key=lambda spot: spot[1][2], reverse=True)
    borne = [Fraction(0)] * len(downwards)
    for rank, spot in enumerate(downwards):
        box = small.boxes[spot[0]]
        if box.max_load is not None and borne[rank] > Fraction(box.max_load):
            return False
        areas = [_contact(spot, lower) for lower in downwards]
        for lower, area in enumerate(areas):
            if area:
                borne[lower] += (borne[rank] + Fraction(box.weight)) * Fraction(area, sum(areas))
    return True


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
    moment = sum(
        w * (low[axis] + high[axis]) for w, (_, low, high) in zip(weights, spots, strict=True)
    )
    centre = step * moment / total / 2
    least = -step * min(low[axis] for _, low, _ in spots)
    most = room - step * max(high[axis] for _, _, high in spots)
    if small.cog_offset is not None:
        least = max(least, room / 2 - Fraction(small.cog_offset) - centre)
        most = min(most, room / 2 + Fraction(small.cog_offset) - centre)
    if axis == 0 and (axles := bin.container.axles):
        start = (Fraction(bin.container.length) - room) / 2
        front, rear = Fraction(axles.front) - start, Fraction(axles.rear) - start
        least = max(least, rear - (rear - front) * Fraction(axles.max_front) / total - centre)
        most = min(most, front + (rear - front) * Fraction(axles.max_rear) / total - centre)
    return ZERO if least <= 0 <= most else _shortest_decimal(least, most)


def keeps_rules(small: SmallInstance, layout: Layout) -> bool:
    """Return whether a layout is within every `max_load`, and can be balanced."""
    if small.rules.bearing and not _bears(small, layout[1]):
        return False
    return all(_slide(small, layout, axis) is not None for axis in (0, 1))


def _deal(small: SmallInstance, layouts: Sequence[Layout]) -> list[list[Box]]:
    """Return the box at each spot. A layout's numbers stand for any boxes of the same kinds."""
    decks: list[list[Box]] = []
    for item_class in small.classes:
        count = item_class.units * len(item_class.shapes)
        boxes = small.boxes[len(decks) : len(decks) + count]
        decks += [[box] for box in boxes] if boxes[0].group else [boxes] * count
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
    return Load(container.id, sorted(placements, key=lambda one: (one.z, one.x, one.y)))


def build_loads(small: SmallInstance, layouts: Sequence[Layout]) -> list[Load]:
    """Return the loads, each slid into balance and listed from the floor up."""
    dealt = _deal(small, layouts)
    loads = [_load(small, layout, boxes) for layout, boxes in zip(layouts, dealt, strict=True)]
    # A search that is cut short may have packed the lesser of two boxes that are otherwise alike.
    return best_twins_first(small.problem, loads)
