"""A carton is cut down to its cargo."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.problem import Problem
from cubeout.primitives.parcel import Cut


@attrs.frozen
class CutToSize(Constraint):
    """A load's `size` differs from its container's only as `made_to_size` allows."""

    name = "made_to_size"
    container_fields = (Field("made_to_size", "record"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[Cut]:
        return [Cut()]
