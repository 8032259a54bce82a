"""Boxes that must travel apart."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.constraints.base import BuiltIn
from cubeout.model.errors import InputError, suggest
from cubeout.model.numbers import show
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


@attrs.frozen
class Apart(BuiltIn):
    """Lists of box ids or group names. No container holds boxes of two names from one list."""

    name: ClassVar[str] = "apart"
    lists: tuple[tuple[str, ...], ...]

    def binds(self, problem: Problem) -> bool:
        known = {box.id for box in problem.boxes} | {box.group or box.id for box in problem.boxes}
        faults = [
            f"{show(name)} is neither a box nor a group. {suggest(name, sorted(known))}"
            for names in self.lists
            for name in names
            if name not in known
        ]
        if faults:
            raise InputError(*faults)
        return any(len(set(names)) > 1 for names in self.lists)

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        present = {name for box in layout.boxes for name in (box.id, box.group)}
        for names in self.lists:
            met = [name for name in dict.fromkeys(names) if name in present]
            if len(met) > 1:
                yield self.fault(f"{show(met[0])} and {show(met[1])} must travel apart")
