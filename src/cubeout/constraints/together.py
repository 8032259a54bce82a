"""Boxes that must travel together."""

from collections.abc import Iterator
from typing import ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.numbers import show
from cubeout.model.placement import count_boxes
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation


@attrs.frozen
class Together(FromFields):
    """The boxes of a `group` are all in one container, or all left out."""

    name: ClassVar[str] = "group"

    def binds(self, problem: Problem) -> bool:
        return any(box.group is not None for box in problem.boxes)

    def check_plan(self, plan: Plan) -> Iterator[Violation]:
        sizes: dict[str | None, int] = {}
        for box in plan.problem.boxes:
            sizes[box.group] = sizes.get(box.group, 0) + (box.quantity or 0)
        for index, load in enumerate(plan.loads):
            held: dict[str | None, int] = {}
            for name, count in count_boxes([load]).items():
                group = plan.problem.box(name).group
                held[group] = held.get(group, 0) + count
            for group, count in held.items():
                if group is not None and count < sizes[group]:
                    yield Violation(
                        self.name,
                        f"it holds {count} of the {sizes[group]} boxes of the group {show(group)}, "
                        "which must travel together",
                        load=index,
                    )
