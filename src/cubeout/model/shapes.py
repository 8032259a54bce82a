"""What a box takes up if it is round, or nests."""

import math
from collections.abc import Sequence
from decimal import Context, Decimal

from cubeout.model.box import CYLINDER, Box, vertical_sides
from cubeout.model.numbers import EXACT, ZERO
from cubeout.model.placement import Placement

#: The share of its bounding square that a disc covers.
DISC = math.pi / 4
#: A volume with π in it is given to so many digits.
_ROUNDED = Context(prec=12)


def is_shaped(box: Box) -> bool:
    """Return whether a box may take up less than its bounding cuboid."""
    return box.shape == CYLINDER or bool(box.nesting)


def is_upright(box: Box, dz: Decimal) -> bool:
    """Return whether a box that lies `dz` high has its own height vertical."""
    return "height" in vertical_sides(box, dz)


def is_disc(box: Box, dz: Decimal) -> bool:
    """Return whether a box that lies `dz` high stands on a disc."""
    return box.shape == CYLINDER and is_upright(box, dz)


def rise(box: Box, dz: Decimal) -> Decimal:
    """Return how much higher the next of its kind stands, on a box that lies `dz` high."""
    return EXACT.subtract(dz, box.nesting) if box.nesting and is_upright(box, dz) else dz


def holders(placements: Sequence[Placement], boxes: Sequence[Box]) -> list[int]:
    """Return the indexes of the placements in which another is nested. Each has its box."""
    nesting = [index for index, box in enumerate(boxes) if box.nesting]
    places = (placements[index] for index in nesting)
    known = {(p.box, p.x, p.y, p.z, p.dx, p.dy, p.dz) for p in places}
    ways = {(p.box, p.dz): boxes[index] for index in nesting for p in [placements[index]]}
    steps = {way: rise(box, way[1]) for way, box in ways.items()}
    return [
        index
        for index in nesting
        for p in [placements[index]]
        if (step := steps[p.box, p.dz]) != p.dz
        and (p.box, p.x, p.y, EXACT.add(p.z, step), p.dx, p.dy, p.dz) in known
    ]


def least_volume(box: Box) -> Decimal:
    """Return about the least room that one more of a box takes."""
    if not is_shaped(box):
        return box.volume
    height = box.outer[2]
    share = float(rise(box, height) / height) * (DISC if is_disc(box, height) else 1)
    return _ROUNDED.multiply(box.volume, Decimal(share))


def room_taken(placements: Sequence[Placement], boxes: Sequence[Box]) -> Decimal:
    """Return the volume that some boxes take up: a nest counts once, and a disc as a disc."""
    square = round_ = ZERO
    holding = set(holders(placements, boxes))
    for index, (one, box) in enumerate(zip(placements, boxes, strict=True)):
        height = EXACT.subtract(one.dz, box.nesting) if index in holding else one.dz
        volume = EXACT.multiply(EXACT.multiply(one.dx, one.dy), height)
        if is_disc(box, one.dz):
            round_ = EXACT.add(round_, volume)
        else:
            square = EXACT.add(square, volume)
    return EXACT.add(square, _ROUNDED.multiply(round_, Decimal(DISC)))


def axis_of(box: Box, extent: Sequence[Decimal]) -> int | None:
    """Return the axis that a cylinder lies along; none for a cuboid."""
    if box.shape != CYLINDER:
        return None
    return 2 if is_upright(box, extent[2]) else int(extent[0] != box.outer[2])
