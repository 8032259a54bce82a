"""A load as arrays of exact integers, for the checks. The engines share none of this."""

from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from cubeout.model.numbers import EXACT, decimals
from cubeout.model.obstacle import corners
from cubeout.model.parcel import as_used
from cubeout.model.placement import Load, describe
from cubeout.model.problem import Problem
from cubeout.model.shapes import holders, is_disc, is_shaped
from cubeout.primitives.footprints import Footprints, disc_area, meet, shared_areas
from cubeout.primitives.rectangles import Array, overlapping

#: Below this, sums of areas fit 64 bits. Larger coordinates are held as Python's integers.
_SMALL = 2**29
#: Up to this many boxes, comparing every two is quicker than a tree.
_FEW = 128
_NUMBERS = attrgetter("x", "y", "z", "dx", "dy", "dz")


class Contacts(NamedTuple):
    """Each pair of boxes of which one rests on the other, with the area that they share."""

    upper: Array
    lower: Array
    area: Array


def _repeated(low: Array, high: Array, count: int) -> Footprints:
    starts, ends = (np.tile(each[:2], (count, 1)) for each in (low, high))
    return Footprints(starts, ends, np.zeros(count, bool))


def _uncovered(
    low: Array, high: Array, others: list[tuple[Array, Array]]
) -> list[tuple[Array, Array]]:
    """Return the parts of a cuboid's top that are not also the top of one of some others."""
    parts = [(low.copy(), high.copy())]
    for start, end in (other for other in others if other[1][2] == high[2]):
        whole, parts = parts, []
        for lo, hi in whole:
            if (start[:2] >= hi[:2]).any() or (end[:2] <= lo[:2]).any():
                parts.append((lo, hi))
                continue
            for axis in range(2):
                if lo[axis] < start[axis]:
                    parts.append((lo.copy(), hi.copy()))
                    parts[-1][1][axis] = lo[axis] = start[axis]
                if end[axis] < hi[axis]:
                    parts.append((lo.copy(), hi.copy()))
                    parts[-1][0][axis] = hi[axis] = end[axis]
    return parts


class Layout:
    """The geometry of a load whose ids are all known.

    A box in which another is nested ends where that one begins, so a nest is a plain column.
    """

    #: The indexes of those boxes that are the decks of pallets.
    decks: frozenset[int] = frozenset()

    def __init__(self, load: Load, problem: Problem) -> None:
        self.load = load
        self.problem = problem
        self.container = as_used(problem, load)
        self.boxes = [problem.box(one.box) for one in load.placements]
        numbers = [number for one in load.placements for number in _NUMBERS(one)]
        shaped = {box.id: box for box in filter(is_shaped, self.boxes)}
        solids = [corners(each) for each in self.container.obstacles]
        distinct = {*numbers, *(box.nesting for box in shaped.values())}
        distinct.update(number for solid in solids for corner in solid for number in corner)
        self.places = max(map(decimals, distinct), default=0)
        whole = {number: int(number.scaleb(self.places, EXACT)) for number in distinct}
        small = max(map(abs, whole.values()), default=0) < _SMALL
        table = np.array([whole[number] for number in numbers], np.int64 if small else object)
        table = table.reshape(-1, 6)
        #: The lowest and the highest corner of each box, in units of 10 ** -places.
        self.low: Array = table[:, :3]
        self.high: Array = self.low + table[:, 3:]
        self._solids = [
            np.array([[whole[number] for number in corner] for corner in solid], table.dtype)
            for solid in solids
        ]
        discs = np.zeros(len(self), bool)
        if shaped:
            held = holders(load.placements, self.boxes)
            sinks = [whole[self.boxes[index].nesting] for index in held]
            self.high[held, 2] -= np.array(sinks, table.dtype)
            ways = {(one.box, one.dz) for one in load.placements if one.box in shaped}
            ways = {(name, dz) for name, dz in ways if is_disc(shaped[name], dz)}
            discs[:] = [(one.box, one.dz) in ways and one.dx == one.dy for one in load.placements]
        #: What each box covers, as seen from above.
        self.footprints = Footprints(self.low[:, :2], self.high[:, :2], discs)
        self.has_discs = bool(shaped) and bool(discs.any())

    def __len__(self) -> int:
        return len(self.boxes)

    def floor(self, value: Decimal) -> int:
        """Return the greatest coordinate that is not above `value`."""
        return value.scaleb(self.places, EXACT).__floor__()

    def name(self, index: int) -> str:
        """Return words that tell a reader which box is meant."""
        return describe(self.load.placements[index])

    @cached_property
    def ranks(self) -> tuple[Array, Array]:
        """`low` and `high` with each coordinate replaced by its rank along its axis.

        Ranks keep order and equality, and are small enough for shapely's doubles to be exact.
        """
        both = np.concatenate([self.low, self.high])
        ranked = np.empty(both.shape, np.int64)
        ordered = np.sort(both, axis=0)
        for axis in range(3):
            ranked[:, axis] = ordered[:, axis].searchsorted(both[:, axis])
        return ranked[: len(self)], ranked[len(self) :]

    def outlines(self, along: int) -> Array:
        """Return the boxes' rectangles, in ranks, as seen along an axis."""
        low, high = self.ranks
        across = [axis for axis in range(3) if axis != along]
        return np.hstack([low[:, across], high[:, across]])

    def meeting(self, first: Array, second: Array) -> tuple[Array, Array]:
        """Return those pairs whose footprints share some area, of some whose outlines do."""
        if not self.has_discs:
            return first, second
        kept = meet(self.footprints.take(first), self.footprints.take(second))
        return first[kept], second[kept]

    @cached_property
    def obstacles(self) -> list[tuple[Array, Array, Array]]:
        """Each obstacle's corners, and the boxes whose footprints share some area with its own."""
        found = []
        for low, high in self._solids:
            near = (self.low[:, :2] < high[:2]) & (low[:2] < self.high[:, :2])
            over = np.flatnonzero(near.all(axis=1))
            kept = meet(self.footprints.take(over), _repeated(low, high, len(over)))
            found.append((low, high, over[kept]))
        return found

    @cached_property
    def on_obstacles(self) -> Array:
        """How much of each box's base lies on obstacles that bear."""
        total = np.zeros(len(self), object if self.has_discs else self.low.dtype)
        counted: list[tuple[Array, Array]] = []
        for obstacle, (low, high, over) in zip(
            self.container.obstacles, self.obstacles, strict=True
        ):
            level = over[self.low[over, 2] == high[2]]
            if obstacle.bears and len(level):
                for part in _uncovered(low, high, counted):
                    near = (self.low[level, :2] < part[1][:2]) & (
                        part[0][:2] < self.high[level, :2]
                    )
                    on = level[near.all(axis=1)]
                    on = on[meet(self.footprints.take(on), _repeated(*part, len(on)))]
                    total[on] += shared_areas(self.footprints.take(on), _repeated(*part, len(on)))
                counted.append((low, high))
        return total

    @cached_property
    def base_area(self) -> Array:
        """The area of each box's footprint."""
        sides = self.high - self.low
        areas = sides[:, 0] * sides[:, 1]
        if self.has_discs:
            areas, discs = areas.astype(object), self.footprints.round
            diameters = sides[discs, 0].tolist()
            known = {diameter: disc_area(diameter) for diameter in set(diameters)}
            areas[discs] = [known[diameter] for diameter in diameters]
        return np.asarray(areas)

    @property
    def levels(self) -> tuple[Array, Array]:
        """Each box's bottom and top, as numbers that are only to be compared."""
        return self.low[:, 2], self.high[:, 2]

    @cached_property
    def from_above(self) -> Array | None:
        """For a few boxes, whether each two's outlines overlap as seen from above; else None."""
        if len(self) > _FEW:
            return None
        before = self.low[:, None, :2] < self.high[:, :2]
        both = before[..., 0] & before[..., 1]
        return np.asarray(both & both.T)

    def _stacked(self) -> tuple[Array, Array]:
        """Return the pairs whose outlines overlap, and of which one starts where the other ends."""
        if self.from_above is not None:
            bottoms, tops = self.levels
            upper, lower = (self.from_above & (bottoms[:, None] == tops)).nonzero()
            return upper, lower
        low, high = self.ranks
        bottoms, tops = low[:, 2], high[:, 2]
        raised = np.flatnonzero(bottoms > 0)
        below = np.flatnonzero(tops <= bottoms.max(initial=0))
        pairs = list(overlapping(self.outlines(2), raised, bottoms[raised], below, tops[below]))
        upper = np.concatenate([raised[:0], *(pair[0] for pair in pairs)])
        return upper, np.concatenate([raised[:0], *(pair[1] for pair in pairs)])

    @cached_property
    def contacts(self) -> Contacts:
        """Which box rests on which."""
        upper, lower = self._stacked()
        if self.has_discs:
            upper, lower = self.meeting(upper, lower)
            return Contacts(upper, lower, shared_areas(*map(self.footprints.take, (upper, lower))))
        shared = np.minimum(self.high[upper, :2], self.high[lower, :2]) - np.maximum(
            self.low[upper, :2], self.low[lower, :2]
        )
        return Contacts(upper, lower, shared[:, 0] * shared[:, 1])

    @cached_property
    def resting_area(self) -> Array:
        """How much of each box's base lies on other boxes, and on obstacles that bear."""
        total = self.on_obstacles.copy()
        np.add.at(total, self.contacts.upper, self.contacts.area)
        return total

    @cached_property
    def weight(self) -> Decimal:
        """The weight of the cargo."""
        total = Decimal(0)
        for box in self.boxes:
            total = EXACT.add(total, box.weight)
        return total

    def moment(self, axis: int, masses: list[Decimal]) -> Decimal:
        """Return the sum of each box's mass times the coordinate of its middle."""
        total = Decimal(0)
        doubled = (self.low[:, axis] + self.high[:, axis]).tolist()
        for mass, twice in zip(masses, doubled, strict=True):
            total = EXACT.fma(mass, twice, total)
        return EXACT.divide(total.scaleb(-self.places, EXACT), 2)
