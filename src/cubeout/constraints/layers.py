"""Boxes that may be stacked only so high."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.primitives.bearing import Bearing


@attrs.frozen
class MaxLayers(Constraint):
    """No chain of boxes, each resting on the last, is longer than the first one's `max_layers`."""

    name = "max_layers"
    box_fields = (Field("max_layers", "count"),)

    def restrictions(self, problem: Problem) -> list[Bearing]:
        return [Bearing({box.id: box.max_layers for box in problem.boxes}, "layers")]

    def reason(self, box: Box, plan: Plan) -> str:
        return "there is room only on stacks that are as high as they may be (max_layers)"

    def label(self, box: Box, units: Units) -> str | None:
        if box.max_layers is None:
            return None
        return f"at most {box.max_layers} high" if box.max_layers > 1 else "nothing on top"
