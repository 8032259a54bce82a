"""Boxes must not be crushed."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.numbers import show
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.primitives.bearing import Bearing


@attrs.frozen
class MaxLoad(Constraint):
    """No box bears more than its `max_load`, and one whose limit is 0 has nothing on it."""

    name = "max_load"
    box_fields = (Field("max_load", "weight"),)

    def restrictions(self, problem: Problem) -> list[Bearing]:
        return [Bearing({box.id: box.max_load for box in problem.boxes})]

    def reason(self, box: Box, plan: Plan) -> str:
        return "there is room only on top of boxes that cannot bear it (max_load)"

    def label(self, box: Box, units: Units) -> str | None:
        if box.max_load is None:
            return None
        return f"bears {show(box.max_load)} {units.weight}" if box.max_load else "nothing on top"
