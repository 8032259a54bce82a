"""Parallel projections of a container onto the page."""

import math
from itertools import product
from typing import NamedTuple

from cubeout.reports.picture.depth import Vector
from cubeout.reports.picture.shapes import Point


class Aspect(NamedTuple):
    """Where the page's right, the page's top and the eye lie, along x, y and z."""

    right: Vector
    up: Vector
    towards: Vector

    def span(self, inside: Vector) -> tuple[float, float]:
        """Return the width and the height of a container's picture, at full size."""
        across, high = (_dot(tuple(map(abs, way)), inside) for way in (self.right, self.up))
        return across, high


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _oblique(turn: float, tilt: float) -> Aspect:
    x, y = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    flat, rise = math.cos(math.radians(tilt)), math.sin(math.radians(tilt))
    return Aspect((-y, x, 0), (-x * rise, -y * rise, flat), (x * flat, y * flat, rise))


TOP = Aspect((1, 0, 0), (0, 1, 0), (0, 0, 1))
SIDE = Aspect((1, 0, 0), (0, 0, 1), (0, -1, 0))
END = Aspect((0, 1, 0), (0, 0, 1), (1, 0, 0))
#: From above the door's left corner, so that the door is on the right, as in the other views.
SKETCH = _oblique(-58, 24)


class Camera:
    """Maps a container of sizes `inside` to a picture whose top left corner is (0, 0)."""

    def __init__(self, aspect: Aspect, inside: Vector, scale: float) -> None:
        self.aspect = aspect
        self.inside = inside
        self.scale = scale
        self.width, self.height = (side * scale for side in aspect.span(inside))
        corners = list(product(*((0.0, side) for side in inside)))
        self._left = min(_dot(corner, aspect.right) for corner in corners)
        self._top = max(_dot(corner, aspect.up) for corner in corners)

    def point(self, at: Vector) -> Point:
        """Return where a point is on the page."""
        return (
            (_dot(at, self.aspect.right) - self._left) * self.scale,
            (self._top - _dot(at, self.aspect.up)) * self.scale,
        )

    def on_face(self, axis: int, level: float, u: float, v: float) -> Point:
        """Return where a point is that lies at `level` on `axis`, and u and v on the next two."""
        return self.point(((level, u, v), (v, level, u), (u, v, level))[axis])

    def face(self, axis: int, level: float, low: Vector, high: Vector) -> list[Point]:
        """Return the corners of a cuboid's cross-section at `level` on `axis`."""
        u, v = (axis + 1) % 3, (axis + 2) % 3
        corners = (low[u], low[v]), (high[u], low[v]), (high[u], high[v]), (low[u], high[v])
        return [self.on_face(axis, level, *corner) for corner in corners]

    def pixels(self, axis: int, length: float) -> float:
        """Return how long on the page a length along `axis` is."""
        return length * self.scale * math.hypot(self.aspect.right[axis], self.aspect.up[axis])
