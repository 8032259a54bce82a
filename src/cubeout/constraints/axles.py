"""A vehicle's axles must not be overloaded."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.balance import AxleLimits


@attrs.frozen
class AxleLoads(Constraint):
    """The cargo's weight, shared between two supports by the lever rule, is within each limit."""

    name = "axles"
    incremental = False
    container_fields = (Field("axles", "record"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[AxleLimits]:
        return [AxleLimits(), *[AxleLimits(later=True)] * self._is_extended(problem)]

    def _is_extended(self, problem: Problem) -> bool:
        asked = any(each.axles and each.axles.each_stop for each in problem.containers)
        return asked and len({box.stop for box in problem.boxes}) > 1

    def reason(self, box: Box, plan: Plan) -> str:
        return "it would overload the axles"
