"""Beasley's model of one layer (Akman 2013, §4.1.2).

A binary variable stands for each box type, orientation and position. Each point of the floor is
covered by one box at most. Further rows keep each type's quantity, and the weight limit.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import product
from typing import NamedTuple

import highspy
import numpy as np

from cubeout import Box, Grid, Hold, Job, run_highs
from cubeout_beasley_mip.raster import Axis, too_large

#: On a larger model, HiGHS takes minutes over its first linear program.
MAX_ENTRIES = 1_000_000
#: Counting nodes does not limit the work at the first, which past this size takes many minutes.
MAX_ENTRIES_UNTIMED = 100_000
#: Gains are scaled down to this, as HiGHS's tolerances do not suit larger ones.
_LARGEST_GAIN = 10**6
#: The share by which a bound from HiGHS is raised, to allow for its tolerances.
_TOLERANCE = 1e-6
#: Scaled down by more than this, a gain of 1 is too near those tolerances for a proof to hold.
_LARGEST_SCALE = 1000


class Spot(NamedTuple):
    """A box at a place in a layer. At the origin, it stands for one way of turning the box."""

    box: Box
    x: int
    y: int
    dx: int
    dy: int
    dz: int


class Layer:
    """The model of a layer of boxes, turned in the given ways, at the height `z` in a hold."""

    def __init__(self, hold: Hold, ways: Sequence[Spot], z: int) -> None:
        self.hold = hold
        self.boxes = list({way.box.id: way.box for way in ways}.values())
        self.left = {box.id: hold.left(box) for box in self.boxes}
        below = [(x, y) for _, x, y, base, _, _, dz in hold.placed if base + dz == z]
        # No pattern is longer than all the boxes in a row.
        row = sum(self.left[way.box.id] * max(way.dx, way.dy) for way in ways)
        self.along = Axis({w.dx for w in ways}, min(hold.length, row), {x for x, _ in below})
        self.across = Axis({w.dy for w in ways}, min(hold.width, row), {y for _, y in below})
        self.entries = sum(self.along.entries(w.dx) * self.across.entries(w.dy) for w in ways)
        if self.entries > MAX_ENTRIES:
            raise too_large("entries", MAX_ENTRIES)
        self.spots = [
            Spot(box, x, y, dx, dy, dz)
            for box, _, _, dx, dy, dz in ways
            for x, y in product(self.along.starts[dx], self.across.starts[dy])
            if hold.carries(x, y, z, dx, dy)
        ]
        # Gains are whole numbers. A box of no value gains 1, and all of those less than any value.
        self.values = Grid(box.worth for box in self.boxes)
        self.unit = 1 + sum(self.left[box.id] for box in self.boxes if not box.worth)
        self.gains = {box.id: self.values.steps(box.worth) * self.unit or 1 for box in self.boxes}
        self.ceiling = self._ceiling(ways)

    def _ceiling(self, ways: Sequence[Spot]) -> int:
        """Return a gain that the quantities and the area allow no pattern to exceed."""
        area = self.along.reach * self.across.reach
        by_area = max(self.gains[w.box.id] * area // (w.dx * w.dy) for w in ways)
        return min(by_area, sum(self.gains[name] * count for name, count in self.left.items()))

    def _gain(self, chosen: Sequence[int]) -> int:
        return sum(self.gains[self.spots[index].box.id] for index in chosen)

    def _greedy(self, order: Sequence[int]) -> list[int]:
        """Return the spots that are still free when they are taken in `order`."""
        taken = np.zeros((len(self.along.points), len(self.across.points)), bool)
        left, spare, chosen = self.left.copy(), self.hold.spare_weight, []
        for index in order:
            box, x, y, dx, dy, _ = self.spots[index]
            xs, ys = self.along.covered(x, dx), self.across.covered(y, dy)
            area = taken[xs.start : xs.stop, ys.start : ys.stop]
            if left[box.id] and (spare is None or box.weight <= spare) and not area.any():
                area[:] = True
                left[box.id] -= 1
                spare = None if spare is None else spare - box.weight
                chosen.append(index)
        return chosen

    def _start(self) -> list[int]:
        """Return a quick pattern: the plan if time runs out, and a floor for the search."""

        def order(sign: int) -> list[int]:
            keys = [(-self.gains[s.box.id], sign * s.dx, s.x, s.y) for s in self.spots]
            return sorted(range(len(keys)), key=keys.__getitem__)

        return max(self._greedy(order(-1)), self._greedy(order(1)), key=self._gain)

    def _program(self, scale: float) -> highspy.HighsLp:
        """Return the model. Its rows are the points, then the types, then the weight."""
        points = np.arange(len(self.along.points) * len(self.across.points))
        grid = points.reshape(len(self.along.points), -1)
        type_rows = {box.id: len(points) + number for number, box in enumerate(self.boxes)}
        spare = self.hold.spare_weight
        rows, weights = [], []
        for box, x, y, dx, dy, _ in self.spots:
            xs, ys = self.along.covered(x, dx), self.across.covered(y, dy)
            last = [type_rows[box.id], len(points) + len(self.boxes)]
            rows.append(np.concatenate([grid[xs.start : xs.stop, ys.start : ys.stop].flat, last]))
            weights.append(float(box.weight / spare) if spare else 0.0)
        ends = np.cumsum([len(each) for each in rows])
        entries = np.ones(ends[-1])
        entries[ends - 1] = weights
        model = highspy.HighsLp()
        model.sense_ = highspy.ObjSense.kMaximize
        model.num_col_, model.num_row_ = len(rows), len(points) + len(self.boxes) + 1
        model.col_cost_ = np.array([self.gains[spot.box.id] / scale for spot in self.spots])
        model.col_lower_, model.col_upper_ = np.zeros(len(rows)), np.ones(len(rows))
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(rows)
        model.row_lower_ = np.full(model.num_row_, -np.inf)
        model.row_upper_ = np.array([*np.ones(len(points)), *self.left.values(), 1.0])
        model.a_matrix_.start_ = [0, *ends.tolist()]
        model.a_matrix_.index_ = np.concatenate(rows).tolist()
        model.a_matrix_.value_ = entries.tolist()
        return model

    def solve(self, job: Job, share: float) -> tuple[list[Spot], Decimal]:
        """Return the best pattern found in a share of the time, and a bound on any one's value."""
        chosen, ceiling = self._start(), self.ceiling
        if self.spots and self._gain(chosen) < ceiling and not job.should_stop():
            if self.entries > MAX_ENTRIES_UNTIMED and job.time_left() is None:
                raise too_large("entries that holds with no time limit", MAX_ENTRIES_UNTIMED)
            scale = max(1.0, max(self.gains.values()) / _LARGEST_GAIN)
            start = np.zeros(len(self.spots))
            start[chosen] = 1
            found, bound, proven = run_highs(
                self._program(scale), job, nodes=job.options.nodes, share=share, start=list(start)
            )
            solved = [index for index, value in enumerate(found or ()) if round(value)]
            chosen = max(chosen, solved, key=self._gain)
            if proven and scale <= _LARGEST_SCALE:
                ceiling = self._gain(chosen)
            elif math.isfinite(bound):
                ceiling = min(ceiling, math.floor(bound * scale * (1 + _TOLERANCE)))
        spots = sorted((self.spots[index] for index in chosen), key=lambda spot: (spot.x, spot.y))
        return spots, self.values.size(ceiling // self.unit)
