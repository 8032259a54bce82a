"""Boxes must rest on something."""

from decimal import Decimal
from typing import Self

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.plan import Plan
from cubeout.model.problem import DEFAULT_SUPPORT, Problem
from cubeout.primitives.resting import Support


@attrs.frozen
class MinSupport(Constraint):
    """The share of a box's base that rests on the floor or on boxes."""

    name = "min_support"
    share: Decimal = attrs.field(converter=fields.share)

    @classmethod
    def implied(cls, problem: Problem) -> Self:
        return cls(DEFAULT_SUPPORT)

    def restrictions(self, problem: Problem) -> list[Support]:
        return [Support(self.share)]

    def reason(self, box: Box, plan: Plan) -> str:
        return "no room where it would have enough support (min_support)"
