"""One load as the warnings see it: in millimetres and kilograms, as doubles."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from cubeout.model.numbers import plural, rough, show
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.model.transport import Transport, transport
from cubeout.primitives.layout import Layout
from cubeout.primitives.rectangles import Array


class Cargo:
    """The boxes of a load that has some. Which touch, or lie behind which, is known exactly."""

    def __init__(self, load: Load, problem: Problem, *, on_pallet: bool) -> None:
        self.layout = Layout(load, problem)
        self.units = problem.units
        self.container = self.layout.container
        self.transport = Transport.UNIT if on_pallet else transport(self.container, self.units)
        self.has_door = self.container.door is not None or self.transport is not Transport.UNIT
        self._millimetre = float(self.units.convert(1, "mm"))
        self._kilogram = float(self.units.convert(1, "kg"))
        self._scale = scale = 10.0**-self.layout.places / self._millimetre
        #: The lowest and the highest corner of each box.
        self.low: Array = self.layout.low.astype(float) * scale
        self.high: Array = self.layout.high.astype(float) * scale
        self.sides: Array = (self.layout.high - self.layout.low).astype(float) * scale
        inside = self.container.length, self.container.width, self.container.height
        self.inside = [self.millimetres(float(side)) for side in inside]
        #: The weight of each box: 0 where none is given.
        self.weights: Array = np.array([box.weight for box in self.layout.boxes], float)
        self.weights /= self._kilogram

    def __len__(self) -> int:
        return len(self.layout)

    @cached_property
    def volumes(self) -> Array:
        """The volume of each box."""
        return np.asarray(self.sides.prod(axis=1))

    @cached_property
    def masses(self) -> Array:
        """The boxes' weights or, as for the centre of gravity, their volumes if none has one."""
        return self.weights if self.weights.any() else self.volumes

    def bearing_obstacles(self) -> Iterator[tuple[Array, Array, Array]]:
        """Yield the corners of each obstacle that bears, and the boxes that rest on it."""
        for each, (low, high, over) in zip(
            self.container.obstacles, self.layout.obstacles, strict=True
        ):
            if each.bears:
                on = over[self.layout.low[over, 2] == high[2]]
                yield low.astype(float) * self._scale, high.astype(float) * self._scale, on

    def millimetres(self, length: float) -> float:
        """Return a length that is in the problem's unit."""
        return length / self._millimetre

    def length(self, millimetres: float) -> str:
        """Return a length in words, in the problem's unit."""
        return f"{rough(millimetres * self._millimetre)} {self.units.length}"

    def weight(self, kilograms: float) -> str:
        """Return a weight in words, in the problem's unit."""
        return f"{rough(kilograms * self._kilogram)} {self.units.weight}"

    def name(self, index: int) -> str:
        """Return words for one box, with its number in the loading order."""
        return f"{show(self.layout.boxes[index].id)} (number {index + 1:,})"


def exceeds(lengths: Array | float, limit: float) -> Array:
    """Return which lengths are over a limit by more than the noise of changing units."""
    return np.asarray(lengths) > limit * (1 + 1e-9)


def boxes_are(count: int) -> str:
    """Return "1 box is" or "2 boxes are"."""
    return plural(count, "box is", "boxes are")
