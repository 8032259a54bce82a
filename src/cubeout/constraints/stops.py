"""Boxes must come out in the order of their stops."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.primitives.unloading import UnloadOrder


@attrs.frozen
class Stops(Constraint):
    """No box has one for a later stop above it, or between it and the door."""

    name = "stop"
    box_fields = (Field("stop", "count", on_pallet="same"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[UnloadOrder]:
        return [UnloadOrder()]

    def reason(self, box: Box, plan: Plan) -> str:
        return "there is room only where it would block, or be blocked by, another stop"

    def label(self, box: Box, units: Units) -> str | None:
        return None if box.stop is None else f"stop {box.stop}"
