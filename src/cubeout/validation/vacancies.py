"""Finds places in a load where one more box could stand, as far as room and support go."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property

import numpy as np

from cubeout.model.box import Box
from cubeout.model.container import Clearance, Container
from cubeout.model.numbers import ZERO, tidy
from cubeout.model.placement import Placement, trusted_placement
from cubeout.primitives.rectangles import Array

_Corner = tuple[Decimal, Decimal, Decimal]
#: Places are sought beside this many boxes: the last ones loaded, and an even sample of the rest.
_NEIGHBOURS = 120
#: Doubles take lengths for equal within this share of the container.
_TOLERANCE = 1e-12
#: In an empty container, a box is tried at this many steps along the floor.
_STEPS = 8


class Vacancies:
    """The corners at which a box may be put in a load. They are a sample, and not all."""

    def __init__(self, container: Container, placed: Sequence[Placement], support: Decimal) -> None:
        gaps = container.clearance or Clearance()
        self.placed, self.support, self.room = placed, float(support), container.room
        self.start = gaps.ends, gaps.sides, ZERO
        self.end = np.array([float(a + b) for a, b in zip(self.start, self.room, strict=True)])
        self.slack = _TOLERANCE * self.end.max()
        table = np.array([(p.x, p.y, p.z, p.dx, p.dy, p.dz) for p in placed], float).reshape(-1, 6)
        self.low, self.high = table[:, :3], table[:, :3] + table[:, 3:]

    @cached_property
    def _corners(self) -> list[_Corner]:
        placed, (x0, y0, _) = self.placed, self.start
        found = {self.start}
        for p in (*placed[-_NEIGHBOURS // 2 :], *placed[:: 2 * len(placed) // _NEIGHBOURS + 1]):
            x, y = p.x + p.dx, p.y + p.dy
            found |= {(x, p.y, p.z), (p.x, y, p.z), (p.x, p.y, p.z + p.dz)}
            found |= {(x, y0, ZERO), (x0, y, ZERO), (x, p.y, ZERO), (p.x, y, ZERO)}
        return sorted(found, key=lambda corner: corner[::-1])

    @cached_property
    def _reaches(self) -> tuple[Array, Array]:
        """The corners, and how far each sees along each axis."""
        points = np.array(self._corners, float)
        near = points[:, None] + self.slack
        ahead = near < self.high
        within = ahead & (self.low <= near)
        reach = np.empty_like(points)
        for axis in range(3):
            in_line = ahead[..., axis] & within[..., axis - 1] & within[..., axis - 2]
            walls = np.where(in_line, self.low[:, axis], np.inf).min(axis=1, initial=self.end[axis])
            reach[:, axis] = walls - points[:, axis]
        return points, reach + self.slack

    def _is_free(self, low: Array, size: Array) -> bool:
        shared = np.minimum(self.high, low + size) - np.maximum(self.low, low)
        over = (shared[:, :2] > self.slack).all(axis=1)
        if (over & (shared[:, 2] > self.slack)).any():
            return False
        under = shared[over & (abs(self.high[:, 2] - low[2]) <= self.slack)]
        resting = (under[:, 0] * under[:, 1]).sum()
        return bool(not low[2] or resting >= self.support * size[0] * size[1] * (1 - _TOLERANCE))

    def _on_the_floor(self, box: Box) -> Iterator[Placement]:
        """Yield places along the middle of an empty floor, from its centre outwards."""
        for step in sorted(range(_STEPS + 1), key=lambda step: abs(2 * step - _STEPS)):
            for size in box.orientations:
                x, y, z = (room - side for room, side in zip(self.room, size, strict=True))
                if min(x, y, z) >= 0:
                    x, y = tidy(self.start[0] + x * step / _STEPS), tidy(self.start[1] + y / 2)
                    yield trusted_placement(box.id, x, y, ZERO, *size)

    def places(self, box: Box, *, in_corners: bool = False) -> Iterator[Placement]:
        """Yield places for a box, the lowest first. In an empty load, corners only if asked."""
        if not (self.placed or in_corners):
            yield from self._on_the_floor(box)
            return
        points, reach = self._reaches
        sizes = np.array([tuple(each) for each in box.orientations], float)
        # At each corner, first the way in which most more of the box would fit beside it.
        fitting = np.floor(reach[:, None] / sizes).clip(0).prod(axis=2)
        corners, turns = fitting.nonzero()
        order = np.lexsort((-fitting[corners, turns], corners))
        for corner, turn in zip(corners[order].tolist(), turns[order].tolist(), strict=True):
            if self._is_free(points[corner], sizes[turn]):
                yield trusted_placement(box.id, *self._corners[corner], *box.orientations[turn])
