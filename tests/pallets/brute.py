"""The most identical boxes in a tiny container, by trying every arrangement on unit cubes."""

from functools import cache
from itertools import product
from math import prod


def most_boxes(room, ways):
    """Return the most boxes, each lying in one of `ways`, in a `room` of whole sizes."""
    bits = {cell: 1 << index for index, cell in enumerate(product(*map(range, room)))}

    def covered(corner, way):
        return product(*(range(at, at + side) for at, side in zip(corner, way, strict=True)))

    shapes = [
        [
            sum(bits[cell] for cell in covered(corner, way))
            for way in ways
            if all(cell in bits for cell in covered(corner, way))
        ]
        for corner in bits
    ]

    @cache
    def fits(taken, boxes, spare):
        if boxes == 0:
            return True
        first = ~taken & (taken + 1)
        free = [shape for shape in shapes[first.bit_length() - 1] if not shape & taken]
        return any(fits(taken | shape, boxes - 1, spare) for shape in free) or (
            spare > 0 and fits(taken | first, boxes, spare - 1)
        )

    volume, boxes = prod(next(iter(ways))), 0
    while (spare := prod(room) - (boxes + 1) * volume) >= 0 and fits(0, boxes + 1, spare):
        boxes += 1
    return boxes
