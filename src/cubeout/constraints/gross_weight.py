"""A limit on what a container weighs when it is packed."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.numbers import EXACT, tidy
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.resource import Resource


@attrs.frozen
class MaxGrossWeight(Constraint):
    """The cargo and the container's `tare` weigh no more than its `max_gross_weight`."""

    name = "max_gross_weight"
    container_fields = (Field("max_gross_weight", "weight"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[Resource]:
        unit = problem.units.weight
        return [
            Resource(
                {box.id: box.weight for box in problem.boxes},
                {
                    each.id: tidy(EXACT.subtract(each.max_gross_weight, each.tare))
                    for each in problem.containers
                    if each.max_gross_weight is not None
                },
                message=f"the cargo weighs {{total}} {unit}, and the gross weight limit of "
                f"{{container}} leaves {{limit}} {unit} after its tare",
            )
        ]

    def reason(self, box: Box, plan: Plan) -> str:
        return "the gross weight limit is reached"
