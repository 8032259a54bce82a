"""The part of a container that is not free: its clearance, and the boxes already in it."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import attrs

from cubeout.model.box import Box
from cubeout.model.numbers import EXACT, show
from cubeout.model.plan import Plan
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive, Rules

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


@attrs.frozen
class Gaps(Primitive):
    """No box lies in the gaps of a container's `clearance`."""


@attrs.frozen
class InPlace(Primitive):
    """A container's `placed` boxes are in its load, where they were."""


class GapsCheck(Check[Gaps], kind=Gaps):
    def binds(self) -> bool:
        containers = self.problem.containers
        return any(each.room != (each.length, each.width, each.height) for each in containers)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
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


class InPlaceCheck(Check[InPlace], kind=InPlace):
    @cached_property
    def _placed(self) -> set[str]:
        return {one.box for container in self.problem.containers for one in container.placed}

    def binds(self) -> bool:
        return bool(self._placed)

    def row(self, box: Box) -> Hashable:
        return box.id if box.id in self._placed else None

    def in_plan(self, plan: Plan, rules: Rules) -> Iterator[Violation]:
        for container in plan.problem.containers:
            loads = [
                load for load in plan.loads if container.placed and load.container == container.id
            ]
            present = {one for load in loads for one in load.placements}
            for one in container.placed:
                if one not in present:
                    yield self.fault(
                        f"{show(one.box)} is already at ({show(one.x)}, {show(one.y)}, "
                        f"{show(one.z)}) in {show(container.id)}, and the plan does not keep it"
                    )
