"""A parcel must be one that the carrier has a price for."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.parcel import Priced


@attrs.frozen
class CarrierRate(Constraint):
    """A load pays its container's `rate`, and is billed at no more than the last band."""

    name = "rate"
    container_fields = (Field("rate", "record"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[Priced]:
        return [Priced()]

    def reason(self, box: Box, plan: Plan) -> str:
        return "the parcel would be past the last band of its rate"
