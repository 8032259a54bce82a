"""The boxes that one container can take, in the integers that the kernel works in."""

import math
from typing import NamedTuple

from cubeout import Box, Grid, Hold

Triple = tuple[int, int, int]
#: The kernel counts weight in 64 bits.
_MOST_WEIGHT = 2**62


class Item(NamedTuple):
    """A type of box, with the extents along length, width and height in which it fits."""

    box: Box
    quantity: int
    weight: int
    ways: tuple[Triple, ...]

    def listed(self, side: int) -> int:
        """Return the place of a side among the box's x, y and z, of which y is the height."""
        length, width, height = self.box.outer
        size = sorted(self.box.outer)[sorted(self.ways[0]).index(side)]
        return (length, height, width).index(size)

    @property
    def volume(self) -> int:
        """The volume of one."""
        return math.prod(self.ways[0])


class Cargo(NamedTuple):
    """One container's room and weight limit, and the boxes on offer to it."""

    room: Triple
    payload: int
    items: list[Item]

    def most_boxes(self) -> int:
        """Return a count that no load exceeds: that of the smallest boxes, by volume."""
        count, free = 0, math.prod(self.room)
        for volume, quantity in sorted((item.volume, item.quantity) for item in self.items):
            taken = min(quantity, free // volume)
            count, free = count + taken, free - taken * volume
        return count


def cargo_of(hold: Hold) -> Cargo:
    """Return what an empty hold has to pack."""
    limit = hold.spare_weight
    scale = Grid(box.weight for box in hold.boxes)
    payload = 0 if limit is None else scale.steps(limit)
    # Coarser weights, rounded against the load, still keep the limit.
    coarse = payload // _MOST_WEIGHT + 1
    items = []
    for box in hold.boxes:
        weight = 0 if limit is None else -(-scale.steps(box.weight) // coarse)
        items.append(Item(box, hold.left(box), weight, hold.ways(box)))
    room = hold.length, hold.width, hold.height
    return Cargo(room, payload // coarse, items)
