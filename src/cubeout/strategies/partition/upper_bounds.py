"""Upper bounds on the boxes in a container, by volume under other measures of length.

Give each side of the box any weight, and an axis the greatest weight that a row along it can have.
Every packing then stays one, so volumes in these measures bound the count (Fekete and Schepers
2004). True lengths give the volume bound on a container cut down to the longest rows.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from cubeout.strategies.partition.identical_instance import IdenticalInstance
from cubeout.strategies.partition.knapsack import fill

#: Sides are rounded to halves, thirds ... of the axis, up to this many parts or its longest row.
_MOST_PARTS = 12


def _measure(
    instance: IdenticalInstance, axis: int, weights: dict[int, int]
) -> tuple[int, list[int]]:
    """Return the weight of an axis, and of each way along it."""
    row = fill(instance.room[axis], list(weights), list(weights.values()))
    return row.bound, [weights[orientation[axis]] for orientation in instance.orientations]


def _count(measures: Sequence[tuple[int, list[int]]]) -> int | None:
    (length, dxs), (width, dys), (height, dzs) = measures
    least = min(dx * dy * dz for dx, dy, dz in zip(dxs, dys, dzs, strict=True))
    return length * width * height // least if least else None


def volume_bound(instance: IdenticalInstance) -> int:
    """Return the bound by true volume."""
    measures = [
        _measure(
            instance,
            axis,
            {orientation[axis]: orientation[axis] for orientation in instance.orientations},
        )
        for axis in range(3)
    ]
    return _count(measures) or 0


def _weightings(sides: Sequence[int], room: int) -> Iterator[tuple[int, ...]]:
    yield tuple(sides)
    for unit in sides:
        yield tuple(side // unit for side in sides)
        yield tuple((2 * side + unit) // (2 * unit) for side in sides)
    for parts in range(2, min(room // min(sides) + 2, _MOST_PARTS) + 1):
        yield tuple((parts * side - 1) // room for side in sides)


def rounded_bound(instance: IdenticalInstance) -> int:
    """Return the least bound over several roundings of the sides along each axis."""
    choices = []
    for axis in range(3):
        sides = sorted({orientation[axis] for orientation in instance.orientations})
        distinct = {
            tuple(weight // math.gcd(*weights) for weight in weights)
            for weights in _weightings(sides, instance.room[axis])
            if all(weights)
        }
        choices.append(
            [_measure(instance, axis, dict(zip(sides, w, strict=True))) for w in distinct]
        )
    return min(filter(None, map(_count, product(*choices))))
