"""Containers and boxes that are not plain cuboids."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import CYLINDER, Box
from cubeout.model.numbers import size
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.primitives.shapes import Cylinders, InContour, Nests, Obstacles


@attrs.frozen
class AvoidObstacles(Constraint):
    """No box enters one of the container's `obstacles`, or rests on one that does not bear."""

    name = "obstacles"
    container_fields = (Field("obstacles", "record"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[Obstacles]:
        return [Obstacles()]


@attrs.frozen
class KeepContour(Constraint):
    """Every box lies within the container's `contour`."""

    name = "contour"
    container_fields = (Field("contour", "record"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[InContour]:
        return [InContour()]


@attrs.frozen
class Shape(Constraint):
    """An upright cylinder takes up its disc, and a lying one carries nothing."""

    name = "shape"
    box_fields = (Field("shape", "text"),)

    def restrictions(self, problem: Problem) -> list[Cylinders]:
        return [Cylinders()]

    def reason(self, box: Box, plan: Plan) -> str:
        return "there is room only on lying cylinders, which carry nothing (shape)"

    def label(self, box: Box, units: Units) -> str | None:
        return "cylinder" if box.shape == CYLINDER else None


@attrs.frozen
class Nesting(Constraint):
    """Upright and squarely on another of its kind, a box sinks in by its `nesting`."""

    name = "nesting"
    box_fields = (Field("nesting", "length"),)

    def restrictions(self, problem: Problem) -> list[Nests]:
        return [Nests()]

    def label(self, box: Box, units: Units) -> str | None:
        return f"nests by {size(box.nesting)} {units.length}" if box.nesting else None
