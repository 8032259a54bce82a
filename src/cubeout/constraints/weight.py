"""A container's weight limit."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.numbers import EXACT, show
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


@attrs.frozen
class MaxWeight(FromFields):
    """The cargo weighs no more than the container's `max_weight`."""

    name: ClassVar[str] = "max_weight"

    def binds(self, problem: Problem) -> bool:
        limits = [each.max_weight for each in problem.containers if each.max_weight is not None]
        total = Decimal(0)
        for box in problem.boxes if limits else ():
            if box.weight and box.quantity is None:
                return True
            total = EXACT.fma(box.weight, box.quantity or 0, total)
        return bool(limits) and total > min(limits)

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        limit, unit = layout.container.max_weight, layout.problem.units.weight
        if limit is not None and layout.weight > limit:
            yield self.fault(
                f"the cargo weighs {show(layout.weight)} {unit}, and the weight limit of "
                f"{show(layout.container.id)} is {show(limit)} {unit}"
            )
