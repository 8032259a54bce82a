"""Identical boxes in strips: the reduced model of Medinoğlu (2009, §3.2.8).

A strip runs the container's length, with its boxes turned one of two ways. With a strips of width
x that hold d boxes each, and b of width y that hold c, it maximises ad + bc where ax + by <= W.
"""

from collections.abc import Iterator
from typing import NamedTuple

from cubeout import Hold


class _Strips(NamedTuple):
    """Equal strips side by side, with the extent of their boxes along and across them."""

    number: int
    boxes: int
    along: int
    across: int


class _Layer(NamedTuple):
    strips: list[_Strips]
    dz: int
    #: Whether the strips run along the container's width.
    crosswise: bool

    def boxes(self) -> int:
        return sum(each.number * each.boxes for each in self.strips)

    def spots(self) -> Iterator[tuple[int, int, int, int]]:
        offset = 0
        for number, boxes, along, across in self.strips:
            for _ in range(number):
                for start in range(0, boxes * along, along):
                    if self.crosswise:
                        yield offset, start, across, along
                    else:
                        yield start, offset, along, across
                offset += across


def _choose(length: int, width: int, footprints: list[tuple[int, int]], left: int) -> list[_Strips]:
    """Solve the knapsack by trying each number of the first kind of strip."""
    kinds = [
        _Strips(width // across, length // along, along, across) for along, across in footprints
    ]
    first, second = kinds[0], kinds[-1]
    if first is second or first.number * first.boxes >= left:
        return [first]

    def others(number: int) -> int:
        return (width - number * first.across) // second.across

    best = max(range(first.number + 1), key=lambda n: n * first.boxes + others(n) * second.boxes)
    return [first._replace(number=best), second._replace(number=others(best))]


def load(hold: Hold, direction: str) -> Hold:
    """Fill `hold` with equal layers of its one type of box, on the side that lets most in."""
    (box,) = hold.boxes
    left = hold.left(box)
    layers = []
    for height in sorted({dz for _, _, dz in hold.ways(box)}):
        footprints = [(dx, dy) for dx, dy, dz in hold.ways(box) if dz == height]
        if direction != "width":
            layers.append(_Layer(_choose(hold.length, hold.width, footprints, left), height, False))
        if direction != "length":
            turned = [(dy, dx) for dx, dy in footprints]
            layers.append(_Layer(_choose(hold.width, hold.length, turned, left), height, True))
    layer = max(layers, key=lambda each: min(left, each.boxes() * (hold.height // each.dz)))
    for z in range(0, hold.height - layer.dz + 1, layer.dz):
        if not all(hold.put(box, x, y, z, dx, dy, layer.dz) for x, y, dx, dy in layer.spots()):
            break
    return hold
