"""Boxes that may go only in some containers."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.box import Box
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.units import Units
from cubeout.primitives.allowed import Allowed


@attrs.frozen
class OnlyIn(Constraint):
    """A box that has `containers` goes in no other."""

    name = "containers"
    box_fields = (
        Field("containers", "names", headers=("allowed containers",), on_pallet="common"),
    )
    stages = ("containers",)

    def restrictions(self, problem: Problem) -> list[Allowed]:
        boxes: dict[tuple[str, ...], list[str]] = {}
        for box in problem.boxes:
            if box.containers is not None:
                boxes.setdefault(box.containers, []).append(box.id)
        return [Allowed(ids, containers) for containers, ids in boxes.items()]

    def verify(self, problem: Problem) -> None:
        known = {each.id: None for each in problem.containers}
        for index, box in enumerate(problem.boxes):
            where = f"boxes[{index}].containers"
            if box.containers == ():
                raise InputError(f"{where}: the list is empty; leave it out to allow any container")
            for name in box.containers or ():
                if name not in known:
                    raise InputError(
                        f"{where}: {show(name)} is not a container. {suggest(name, known)}"
                    )

    def reason(self, box: Box, plan: Plan) -> str:
        return f"no room in its containers: {', '.join(map(show, box.containers or ()))}"

    def label(self, box: Box, units: Units) -> str | None:
        return f"only in {', '.join(box.containers)}" if box.containers else None
