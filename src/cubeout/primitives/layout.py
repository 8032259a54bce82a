"""A load as arrays of exact integers, for the checks. The engines share none of this."""

from decimal import Decimal
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from cubeout.model.numbers import EXACT, decimals
from cubeout.model.parcel import as_used
from cubeout.model.placement import Load, describe
from cubeout.model.problem import Problem
from cubeout.primitives.rectangles import Array, overlapping

#: Below this, sums of areas fit 64 bits. Larger coordinates are held as Python's integers.
_SMALL = 2**29
_NUMBERS = attrgetter("x", "y", "z", "dx", "dy", "dz")


class Contacts(NamedTuple):
    """Each pair of boxes of which one rests on the other, with the area that they share."""

    upper: Array
    lower: Array
    area: Array


class Layout:
    """The geometry of a load whose ids are all known."""

    #: The indexes of those boxes that are the decks of pallets.
    decks: frozenset[int] = frozenset()

    def __init__(self, load: Load, problem: Problem) -> None:
        self.load = load
        self.problem = problem
        self.container = as_used(problem, load)
        self.boxes = [problem.box(one.box) for one in load.placements]
        numbers = [number for one in load.placements for number in _NUMBERS(one)]
        distinct = set(numbers)
        self.places = max(map(decimals, distinct), default=0)
        whole = {number: int(number.scaleb(self.places, EXACT)) for number in distinct}
        small = max(map(abs, whole.values()), default=0) < _SMALL
        table = np.array([whole[number] for number in numbers], np.int64 if small else object)
        table = table.reshape(-1, 6)
        #: The lowest and the highest corner of each box, in units of 10 ** -places.
        self.low: Array = table[:, :3]
        self.high: Array = self.low + table[:, 3:]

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
        for axis in range(3):
            ranked[:, axis] = np.searchsorted(np.unique(both[:, axis]), both[:, axis])
        return ranked[: len(self)], ranked[len(self) :]

    def outlines(self, along: int) -> Array:
        """Return the boxes' rectangles, in ranks, as seen along an axis."""
        low, high = self.ranks
        across = [axis for axis in range(3) if axis != along]
        return np.hstack([low[:, across], high[:, across]])

    @cached_property
    def contacts(self) -> Contacts:
        """Which box rests on which."""
        low, high = self.ranks
        bottoms, tops = low[:, 2], high[:, 2]
        raised = np.flatnonzero(bottoms > 0)
        below = np.flatnonzero(tops <= bottoms.max(initial=0))
        pairs = list(overlapping(self.outlines(2), raised, bottoms[raised], below, tops[below]))
        upper = np.concatenate([raised[:0], *(pair[0] for pair in pairs)])
        lower = np.concatenate([raised[:0], *(pair[1] for pair in pairs)])
        shared = np.minimum(self.high[upper, :2], self.high[lower, :2]) - np.maximum(
            self.low[upper, :2], self.low[lower, :2]
        )
        return Contacts(upper, lower, shared[:, 0] * shared[:, 1])

    @cached_property
    def resting_area(self) -> Array:
        """How much of each box's base lies on other boxes."""
        total = np.zeros(len(self), self.low.dtype)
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
