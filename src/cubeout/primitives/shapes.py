"""Containers and boxes that are not plain cuboids.

The layout itself knows discs, nests and what rests on an obstacle, so every check sees them.
"""

import math
from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

import attrs

from cubeout.model.box import CYLINDER, Box
from cubeout.model.contour import half_planes, named
from cubeout.model.numbers import show
from cubeout.model.shapes import is_disc
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


@attrs.frozen
class Obstacles(Primitive):
    """No box enters one of a container's `obstacles`, or rests on one that does not bear."""


@attrs.frozen
class InContour(Primitive):
    """Every box lies within its container's `contour`."""


@attrs.frozen
class Cylinders(Primitive):
    """An upright cylinder takes up its disc, and a lying one carries nothing."""


@attrs.frozen
class Nests(Primitive):
    """A box with `nesting` sinks into another of its kind."""


class ObstaclesCheck(Check[Obstacles], kind=Obstacles):
    def binds(self) -> bool:
        return any(each.obstacles for each in self.problem.containers)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        for obstacle, (low, high, over) in zip(
            layout.container.obstacles, layout.obstacles, strict=True
        ):
            what = f"the obstacle at ({', '.join(map(show, attrs.astuple(obstacle)[:3]))})"
            bottoms, tops = layout.low[over, 2], layout.high[over, 2]
            for index in over[(bottoms < high[2]) & (tops > low[2])].tolist():
                yield self.fault(f"{layout.name(index)} overlaps {what}", index)
            for index in () if obstacle.bears else over[bottoms == high[2]].tolist():
                yield self.fault(f"{layout.name(index)} rests on {what}, which bears none", index)


class ContourCheck(Check[InContour], kind=InContour):
    def binds(self) -> bool:
        return any(each.contour for each in self.problem.containers)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        contour = layout.container.contour
        if contour is None:
            return
        low, high = layout.low[:, 1:].astype(object), layout.high[:, 1:].astype(object)
        for edge, (a, b, c) in enumerate(half_planes(contour)):
            whole = math.lcm(a.denominator, b.denominator)
            y, z = (high if a > 0 else low)[:, 0], (high if b > 0 else low)[:, 1]
            limit = math.floor(c * whole * Fraction(10) ** layout.places)
            ends = f"{named(contour[edge])} and {named(contour[(edge + 1) % len(contour)])}"
            for index in (y * int(a * whole) + z * int(b * whole) > limit).nonzero()[0].tolist():
                yield self.fault(f"{layout.name(index)} crosses the contour between {ends}", index)


class CylindersCheck(Check[Cylinders], kind=Cylinders):
    def binds(self) -> bool:
        return any(box.shape == CYLINDER for box in self.problem.boxes)

    def row(self, box: Box) -> Hashable:
        return (box.outer, is_disc(box, box.outer[2])) if box.shape == CYLINDER else None

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        for upper, lower in zip(*(part.tolist() for part in layout.contacts[:2]), strict=True):
            if layout.boxes[lower].shape == CYLINDER and not layout.footprints.round[lower]:
                message = f"{layout.name(upper)} rests on {layout.name(lower)}, a lying cylinder"
                yield self.fault(message, upper, lower)


class NestsCheck(Check[Nests], kind=Nests):
    def binds(self) -> bool:
        return any(box.nesting for box in self.problem.boxes)

    def row(self, box: Box) -> Hashable:
        return box.id if box.nesting else None
