"""Cargo must keep off the walls and the roof."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.problem import Problem
from cubeout.primitives.room import Gaps


@attrs.frozen
class KeepClearance(Constraint):
    """No box lies in the gaps that the container's `clearance` keeps free."""

    name = "clearance"
    container_fields = (Field("clearance", "record"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[Gaps]:
        return [Gaps()]
