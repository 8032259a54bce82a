"""A container's weight limit."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.resource import Resource


@attrs.frozen
class MaxWeight(Constraint):
    """The cargo weighs no more than the container's `max_weight`."""

    name = "max_weight"
    container_fields = (Field("max_weight", "weight"),)

    def restrictions(self, problem: Problem) -> list[Resource]:
        unit = problem.units.weight
        return [
            Resource(
                {box.id: box.weight for box in problem.boxes},
                {container.id: container.max_weight for container in problem.containers},
                message=f"the cargo weighs {{total}} {unit}, and the weight limit of {{container}} "
                f"is {{limit}} {unit}",
            )
        ]

    def reason(self, box: Box, plan: Plan) -> str:
        return "the weight limit is reached"
