"""Heavy boxes go under light ones."""

from decimal import Decimal

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT, show
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.resting import RestsOn


def _factor(value: fields.Number | bool | None) -> Decimal | None:
    if value is None or isinstance(value, bool):
        return Decimal(1) if value else None
    if (factor := fields.rational(value)) < 1:
        raise InputError(f"{show(value)} must be true, or a factor of 1 or more")
    return factor


fields.describe(
    _factor,
    **{**fields.rational.__dict__["schema"], "type": ["boolean", "number", "null"], "minimum": 1},
)


@attrs.frozen
class HeavyBelow(Constraint):
    """No box rests on one that it outweighs; with a factor, outweighs by more than that."""

    name = "heavy_below"
    factor: Decimal | None = attrs.field(converter=_factor)

    def restrictions(self, problem: Problem) -> list[RestsOn]:
        if (factor := self.factor) is None:
            return []
        weights = {box.id: box.weight for box in problem.boxes}
        limits = {name: EXACT.multiply(weight, factor) for name, weight in weights.items()}
        by = "" if factor == 1 else f" by more than a factor of {show(factor)}"
        return [RestsOn(keys=weights, limits=limits, message=f"which it outweighs{by}")]

    def reason(self, box: Box, plan: Plan) -> str:
        return "there is room only on lighter boxes (heavy_below)"
