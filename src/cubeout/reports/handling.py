"""What the rules tell a loader about each box and each built pallet."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property

from cubeout.constraints.base import Constraint, overrides
from cubeout.constraints.bearing import MaxLoad
from cubeout.model.box import Box
from cubeout.model.errors import InputError, blaming
from cubeout.model.problem import Problem
from cubeout.plugin.settings import stated

#: Where a field reaches a pallet in one of these ways, what is said of a box holds for the pallet.
_PASSED_ON = ("any", "same", "common", "union")


class Handling:
    """The labels of a problem's rules."""

    def __init__(self, problem: Problem, classes: Iterable[type[Constraint]]) -> None:
        self._problem, self._classes = problem, classes

    @cached_property
    def _rules(self) -> list[Constraint]:
        rules = []
        for cls in self._classes:
            # A plan is drawn as it stands, even if a setting of its problem is bad.
            with blaming(f"the constraint {cls.name}"), suppress(InputError):
                rules.append(stated(cls, self._problem))
        return [rule for rule in rules if rule is not None and overrides(rule, "label")]

    def _labels(self, rules: Sequence[Constraint], boxes: Sequence[Box]) -> list[str]:
        found = []
        for rule in rules:
            with blaming(f"the constraint {rule.name}"):
                found += [rule.label(box, self._problem.units) for box in boxes]
        return list(dict.fromkeys(str(label) for label in found if label))

    def of_box(self, box: Box) -> list[str]:
        """Return a few words for each rule that asks something of a box."""
        upright = box.rotation in ("upright", "fixed", ("height",))
        return ["this side up"] * upright + self._labels(self._rules, [box])

    def of_pallet(self, built: Box, cargo: Sequence[Box]) -> list[str]:
        """Return the same for a built pallet, given its types of box."""
        limits = (
            box.get(name) for box in cargo for name in ("max_load", "max_pressure", "max_layers")
        )
        if built.max_load and any(limit is not None for limit in limits):
            bears = ["bears no more than its boxes do"]
        else:
            bears = self._labels([MaxLoad()], [built])
        shared = [
            rule
            for rule in self._rules
            if rule.box_fields and all(field.on_pallet in _PASSED_ON for field in rule.box_fields)
        ]
        return bears + self._labels(shared, cargo)
