"""Boxes must pass the door."""

from collections.abc import Iterator

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.numbers import show
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.allowed import Allowed


@attrs.frozen
class DoorSize(Constraint):
    """Every box passes the container's door, turned in one of the ways that it may be."""

    name = "door"
    container_fields = (Field("door", "record"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> Iterator[Allowed]:
        for door in dict.fromkeys(each.door for each in problem.containers if each.door):
            if barred := [box.id for box in problem.boxes if not door.admits(box)]:
                yield Allowed(
                    barred,
                    [each.id for each in problem.containers if each.door != door],
                    message=f"does not pass the door of {show(door.width)} × {show(door.height)} "
                    + problem.units.length,
                )

    def reason(self, box: Box, plan: Plan) -> str:
        return (
            f"{' × '.join(map(show, box.outer))} {plan.problem.units.length} does not pass the door"
        )
