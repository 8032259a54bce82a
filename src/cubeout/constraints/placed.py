"""Boxes that are already in place must stay there."""

from collections.abc import Iterator
from typing import ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.numbers import show
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation


@attrs.frozen
class AlreadyPlaced(FromFields):
    """A container's `placed` boxes are in its load, where they were."""

    name: ClassVar[str] = "placed"

    def binds(self, problem: Problem) -> bool:
        return any(container.placed for container in problem.containers)

    def check_plan(self, plan: Plan) -> Iterator[Violation]:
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
