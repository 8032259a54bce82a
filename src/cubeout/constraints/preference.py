"""Priority and value: which boxes go when not all fit."""

import attrs

from cubeout.constraints.base import Constraint
from cubeout.model.attributes import Field
from cubeout.model.problem import Problem
from cubeout.primitives.preference import Preference


@attrs.frozen
class Priority(Constraint):
    """Higher `priority` goes in first."""

    name = "priority"
    box_fields = (Field("priority", "number", on_pallet="max"),)

    def restrictions(self, problem: Problem) -> list[Preference]:
        return [Preference("priority")]


@attrs.frozen
class Value(Constraint):
    """At one priority, more `value` goes in first."""

    name = "value"
    box_fields = (Field("value", "number", on_pallet="sum"),)

    def restrictions(self, problem: Problem) -> list[Preference]:
        return [Preference("value")]
