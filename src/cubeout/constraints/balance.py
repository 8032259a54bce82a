"""The cargo must be balanced."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.frozen import amount_or_by_side, amount_or_by_side_schema
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.balance import Balance

_AXES = ("length", "width")


def _distance(value: Any) -> Decimal | Mapping[str, Decimal]:
    return amount_or_by_side(value, _AXES)


fields.describe(_distance, **amount_or_by_side_schema(_AXES))


@attrs.frozen
class MaxCogOffset(Constraint):
    """How far the centre of gravity may lie from the centre of the floor, along x and along y.

    It is one distance, or an object with one for "length", "width" or both. A load that
    weighs nothing is balanced.
    """

    name = "max_cog_offset"
    incremental = False
    stages = ("containers",)
    distance: Decimal | Mapping[str, Decimal] = attrs.field(converter=_distance)

    def restrictions(self, problem: Problem) -> list[Balance]:
        if isinstance(self.distance, Decimal):
            return [Balance(self.distance, self.distance)]
        return [Balance(**self.distance)]

    def _is_extended(self, problem: Problem) -> bool:
        return not isinstance(self.distance, Decimal)

    def reason(self, box: Box, plan: Plan) -> str:
        return "it would put the load out of balance (max_cog_offset)"
