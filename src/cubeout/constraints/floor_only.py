"""Boxes that must stand on the floor."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.primitives.height import HeightRange


@attrs.frozen
class FloorOnly(Constraint):
    """A box that is `floor_only` stands on the floor."""

    name = "floor_only"
    box_fields = (Field("floor_only", "flag", headers=("bottom only",), on_pallet="any"),)

    def restrictions(self, problem: Problem) -> list[HeightRange]:
        return [HeightRange([box.id for box in problem.boxes if box.floor_only], highest=0)]

    def reason(self, box: Box, plan: Plan) -> str:
        return "it must stand on the floor, and no floor is left (floor_only)"

    def label(self, box: Box, units: Units) -> str | None:
        return "floor only" if box.floor_only else None
