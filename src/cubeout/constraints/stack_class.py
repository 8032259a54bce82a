"""Boxes that stack only with their own kind."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.primitives.resting import RestsOn


@attrs.frozen
class StackClass(Constraint):
    """A box with a `stack_class` rests on, and carries, only boxes of that class."""

    name = "stack_class"
    box_fields = (Field("stack_class", "text", on_pallet="same"),)

    def restrictions(self, problem: Problem) -> list[RestsOn]:
        classes = {box.id: box.stack_class for box in problem.boxes if box.stack_class}
        return [RestsOn(classes=classes, message="which is of another stack_class")]

    def reason(self, box: Box, plan: Plan) -> str:
        return "there is room only on boxes of another stack_class"

    def label(self, box: Box, units: Units) -> str | None:
        return box.stack_class and f"stacks only with {box.stack_class}"
