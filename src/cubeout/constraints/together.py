"""Boxes that must travel together."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.numbers import show
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.primitives.sharing import Together


@attrs.frozen
class Group(Constraint):
    """The boxes of a `group` are all in one container, or all left out."""

    name = "group"
    box_fields = (Field("group", "text", on_pallet="same"),)
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[Together]:
        groups: dict[str, list[str]] = {}
        for box in problem.boxes:
            if box.group is not None:
                groups.setdefault(box.group, []).append(box.id)
        return [Together(boxes, name) for name, boxes in groups.items()]

    def reason(self, box: Box, plan: Plan) -> str:
        return f"no room for all of the group {show(box.group)} in one container"

    def label(self, box: Box, units: Units) -> str | None:
        return None if box.group is None else f"group {box.group}"
