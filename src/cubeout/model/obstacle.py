"""Room that a container does not have, and the room that is left around it."""

from decimal import Decimal
from functools import lru_cache
from operator import ge, le
from typing import TypeAlias

import attrs

from cubeout.model import fields
from cubeout.model.numbers import EXACT

Corner: TypeAlias = tuple[Decimal, ...]


@attrs.frozen(field_transformer=fields.named)
class Obstacle:
    """A cuboid that cargo must keep out of, such as a wheel arch or a cooling unit.

    Parameters
    ----------
    x, y, z : length
        Its lowest corner.
    dx, dy, dz : length
        Its extent along each axis.
    bears
        Whether boxes may rest on it.
    """

    x: Decimal = attrs.field(converter=fields.amount)
    y: Decimal = attrs.field(converter=fields.amount)
    z: Decimal = attrs.field(converter=fields.amount)
    dx: Decimal = attrs.field(converter=fields.size)
    dy: Decimal = attrs.field(converter=fields.size)
    dz: Decimal = attrs.field(converter=fields.size)
    bears: bool = attrs.field(default=False, converter=fields.flag, kw_only=True)


def corners(obstacle: Obstacle) -> tuple[Corner, Corner]:
    """Return an obstacle's lowest and highest corner."""
    low = obstacle.x, obstacle.y, obstacle.z
    return low, tuple(map(EXACT.add, low, (obstacle.dx, obstacle.dy, obstacle.dz)))


def _is_within(inner: tuple[Corner, Corner], outer: tuple[Corner, Corner]) -> bool:
    return all(map(ge, inner[0], outer[0])) and all(map(le, inner[1], outer[1]))


@lru_cache(maxsize=256)
def free_sizes(obstacles: tuple[Obstacle, ...], low: Corner, high: Corner) -> list[Corner]:
    """Return the sizes of the largest cuboids between two corners that no obstacle enters."""
    spaces = [(low, high)]
    for start, end in map(corners, obstacles):
        kept, pieces = [], set()
        for lo, hi in spaces:
            if any(map(ge, start, hi)) or any(map(le, end, lo)):
                kept.append((lo, hi))
                continue
            for n in range(3):
                if lo[n] < start[n]:
                    pieces.add((lo, (*hi[:n], start[n], *hi[n + 1 :])))
                if end[n] < hi[n]:
                    pieces.add(((*lo[:n], end[n], *lo[n + 1 :]), hi))
        others = [*pieces, *kept]
        spaces = kept + [p for p in pieces if not any(p != o and _is_within(p, o) for o in others)]
    return sorted({tuple(map(EXACT.subtract, hi, lo)) for lo, hi in spaces}, reverse=True)
