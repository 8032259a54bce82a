"""A vehicle's axles must not be overloaded."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.numbers import show
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


@attrs.frozen
class AxleLoads(FromFields):
    """The cargo's weight, shared between two supports by the lever rule, is within each limit."""

    name: ClassVar[str] = "axles"
    incremental: ClassVar[bool] = False

    def binds(self, problem: Problem) -> bool:
        weighed = any(box.weight for box in problem.boxes)
        return weighed and any(container.axles for container in problem.containers)

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        axles, unit = layout.container.axles, layout.problem.units.weight
        if axles is None:
            return
        total, front = Fraction(layout.weight), Fraction(axles.front)
        moment = Fraction(layout.moment(0, [box.weight for box in layout.boxes]))
        on_rear = (moment - total * front) / (Fraction(axles.rear) - front)
        for which, carried, limit in (
            ("front", total - on_rear, axles.max_front),
            ("rear", on_rear, axles.max_rear),
        ):
            if carried > Fraction(limit):
                yield self.fault(
                    f"the {which} axle carries {float(carried):.10g} {unit} of cargo, and its "
                    f"limit is {show(limit)} {unit}"
                )
