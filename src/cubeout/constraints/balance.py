"""The cargo must be balanced."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.constraints.base import BuiltIn
from cubeout.model import fields
from cubeout.model.numbers import show
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


@attrs.frozen
class MaxCogOffset(BuiltIn):
    """How far the centre of gravity may lie from the centre of the floor, along x and along y.

    A load that weighs nothing is balanced.
    """

    name: ClassVar[str] = "max_cog_offset"
    incremental: ClassVar[bool] = False
    distance: Decimal = attrs.field(converter=fields.amount)

    def binds(self, problem: Problem) -> bool:
        return any(box.weight for box in problem.boxes)

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        if not layout.weight:
            return
        weights, unit = [box.weight for box in layout.boxes], layout.problem.units.length
        for axis, side in enumerate((layout.container.length, layout.container.width)):
            centre = Fraction(layout.moment(axis, weights)) / Fraction(layout.weight)
            offset = abs(centre - Fraction(side) / 2)
            if offset > Fraction(self.distance):
                yield self.fault(
                    f"the centre of gravity is {float(offset):.10g} {unit} off centre along "
                    f"{'xy'[axis]}, and the limit is {show(self.distance)} {unit}"
                )
