"""Boxes must pass the door."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.numbers import show
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


@attrs.frozen
class DoorSize(FromFields):
    """Every box passes the container's door, turned in one of the ways that it may be."""

    name: ClassVar[str] = "door"

    def binds(self, problem: Problem) -> bool:
        doors = {container.door for container in problem.containers if container.door}
        return any(not door.admits(box) for door in doors for box in problem.boxes)

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        door = layout.container.door
        if door is None:
            return
        for index, box in enumerate(layout.boxes):
            if not door.admits(box):
                yield self.fault(
                    f"{layout.name(index)} does not pass the door of {show(door.width)} × "
                    f"{show(door.height)} {layout.problem.units.length}",
                    index,
                )
