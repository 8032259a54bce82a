"""Cargo must keep off the walls and the roof."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.numbers import EXACT, show
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


@attrs.frozen
class KeepClearance(FromFields):
    """No box lies in the gaps that the container's `clearance` keeps free."""

    name: ClassVar[str] = "clearance"

    def binds(self, problem: Problem) -> bool:
        return any(
            each.room != (each.length, each.width, each.height) for each in problem.containers
        )

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        container = layout.container
        gaps = container.clearance
        if gaps is None:
            return
        for axis, (where, gap, side) in enumerate(
            (
                ("an end", gaps.ends, container.length),
                ("a side", gaps.sides, container.width),
                ("the roof", gaps.top, container.height),
            )
        ):
            close = layout.high[:, axis] > layout.floor(EXACT.subtract(side, gap))
            if axis < 2:
                close |= layout.low[:, axis] < -layout.floor(gap.copy_negate())
            for index in close.nonzero()[0].tolist() if gap else ():
                yield self.fault(
                    f"{layout.name(index)} is closer to {where} than {show(gap)} "
                    f"{layout.problem.units.length}",
                    index,
                )
