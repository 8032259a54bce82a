"""Boxes that are already in place must stay there."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.problem import Problem
from cubeout.primitives.room import InPlace


@attrs.frozen
class AlreadyPlaced(Constraint):
    """A container's `placed` boxes are in its load, where they were."""

    name = "placed"
    container_fields = (Field("placed", "record"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[InPlace]:
        return [InPlace()]
