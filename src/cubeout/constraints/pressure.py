"""Boxes that bear only so much weight on each part of their top."""

from decimal import Decimal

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
class MaxPressure(Constraint):
    """At each contact on a box's top, the weight over the area is within its `max_pressure`."""

    name = "max_pressure"
    box_fields = (Field("max_pressure", "record"),)

    def restrictions(self, problem: Problem) -> list[Bearing]:
        return [Bearing({box.id: box.max_pressure for box in problem.boxes}, "pressure")]

    def reason(self, box: Box, plan: Plan) -> str:
        return "there is room only on top of boxes that it would crush (max_pressure)"

    def label(self, box: Box, units: Units) -> str | None:
        limit, unit = box.max_pressure, f"{units.weight}/{units.length}²"
        if limit is None or isinstance(limit, Decimal):
            return None if limit is None else f"bears {show(limit)} {unit}"
        sides = (f"{show(each)} {unit} with its {side} up" for side, each in limit.items())
        return f"bears {', '.join(sides)}" if limit else None
