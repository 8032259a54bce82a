"""Boxes that must travel apart."""

from collections.abc import Iterator

import attrs

from cubeout.constraints.base import Constraint
from cubeout.constraints.naming import boxes_by_name, unknown_name
from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.errors import InputError
from cubeout.model.numbers import show
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.primitives.sharing import Conflict


def _lists(value: tuple[tuple[str | int, ...], ...]) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(map(fields.name, names)) for names in value)


@attrs.frozen
class Apart(Constraint):
    """Lists of ids, groups or tags. No container holds boxes of two names from one list."""

    name = "apart"
    lists: tuple[tuple[str | int, ...], ...] = attrs.field(converter=_lists)

    def restrictions(self, problem: Problem) -> list[Conflict]:
        known = boxes_by_name(problem) if self.lists else {}
        return [
            Conflict({str(name): known.get(str(name), ()) for name in names})
            for names in self.lists
        ]

    def verify(self, problem: Problem) -> None:
        known = boxes_by_name(problem) if self.lists else {}
        faults = [
            unknown_name(str(name), known)
            for names in self.lists
            for name in names
            if name not in known
        ]
        if faults:
            raise InputError(*faults)
        if self._is_extended(problem):
            self._verify_for_packing(problem)

    def _verify_for_packing(self, problem: Problem) -> None:
        conflicts = self.restrictions(problem)
        if faults := [fault for each in conflicts for fault in _inseparable(each, problem)]:
            raise InputError(*faults)

    def _is_extended(self, problem: Problem) -> bool:
        tags = {tag for box in problem.boxes for tag in box.tags}
        return any(not tags.isdisjoint(names) for names in self.lists)

    def reason(self, box: Box, plan: Plan) -> str:
        return "it must travel apart from cargo in every container that has room"


def _inseparable(conflict: Conflict, problem: Problem) -> Iterator[str]:
    """Yield a message for each box, or group, that has two of a list's names."""
    first: dict[str, str] = {}
    for name, boxes in conflict.sets.items():
        units = {
            f"the group {show(box.group)}" if box.group else f"the box {show(box.id)}": None
            for box in map(problem.box, boxes)
            if box.quantity != 0
        }
        for unit in units:
            if first.setdefault(unit, name) != name:
                yield (
                    f"{show(first[unit])} and {show(name)} cannot travel apart, since {unit} "
                    "holds both names"
                )
