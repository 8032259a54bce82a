"""Priority and value: which boxes go when not all fit."""

from collections.abc import Iterator
from itertools import chain, repeat
from typing import ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.box import Box
from cubeout.model.numbers import show
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation


def _twins(problem: Problem) -> list[list[Box]]:
    """Return the sets of boxes that can take each other's places, each with the best first.

    There are none under a rule that may tell boxes apart by their ids.
    """
    if set(problem.constraints) - {"min_support", "max_cog_offset"}:
        return []
    placed = {one.box for container in problem.containers for one in container.placed}
    alike: dict[object, list[Box]] = {}
    for box in problem.boxes:
        if box.group is None and box.id not in placed:
            alike.setdefault((box.orientations, box.weight, box.max_load, box.stop), []).append(box)
    return [
        sorted(boxes, key=lambda box: (box.priority, box.worth), reverse=True)
        for boxes in alike.values()
        if len(boxes) > 1
    ]


def best_twins_first(problem: Problem, loads: list[Load]) -> list[Load]:
    """Return the loads with the places of boxes that are alike given to the best of them."""
    packed = count_boxes(loads)
    takers: dict[str, Iterator[str]] = {}
    for boxes in _twins(problem):
        total = sum(packed[box.id] for box in boxes)
        wanted = [total if box.quantity is None else box.quantity for box in boxes]
        if total < sum(wanted) and len({(box.priority, box.worth) for box in boxes}) > 1:
            names = [box.id for box in boxes]
            takers |= dict.fromkeys(names, chain.from_iterable(map(repeat, names, wanted)))
    if not takers:
        return loads
    return [
        Load(
            load.container,
            tuple(
                attrs.evolve(one, box=next(takers[one.box])) if one.box in takers else one
                for one in load.placements
            ),
        )
        for load in loads
    ]


def _passed_over(plan: Plan) -> Iterator[tuple[Box, Box]]:
    """Yield pairs of twins of which the first is left out while the second, no better, is in."""
    sets = _twins(plan.problem)
    packed = count_boxes(plan.loads if sets else ())
    for boxes in sets:
        waiting = None
        for box in boxes:
            if waiting is not None and packed[box.id]:
                yield waiting, box
            if waiting is None and (box.quantity is None or packed[box.id] < box.quantity):
                waiting = box


@attrs.frozen
class Priority(FromFields):
    """Higher `priority` goes in first.

    Whether a left-out box could have gone in is as hard as packing. What is checked is the case
    that is certain: a box of lower priority, otherwise the same, has a place.
    """

    name: ClassVar[str] = "priority"

    def binds(self, problem: Problem) -> bool:
        return len({box.priority for box in problem.boxes}) > 1

    def check_plan(self, plan: Plan) -> Iterator[Violation]:
        for out, inside in _passed_over(plan):
            if out.priority > inside.priority:
                yield self.fault(
                    f"{show(out.id)} (priority {out.priority}) is left out, and could take the "
                    f"place of {show(inside.id)} (priority {inside.priority})"
                )


@attrs.frozen
class Value(FromFields):
    """At one priority, more `value` goes in first. It is checked as priority is."""

    name: ClassVar[str] = "value"

    def binds(self, problem: Problem) -> bool:
        return len(problem.boxes) > 1 and any(box.value is not None for box in problem.boxes)

    def check_plan(self, plan: Plan) -> Iterator[Violation]:
        for out, inside in _passed_over(plan):
            if out.priority == inside.priority and out.worth > inside.worth:
                yield self.fault(
                    f"{show(out.id)} (value {show(out.worth)}) is left out, and could take the "
                    f"place of {show(inside.id)} (value {show(inside.worth)})"
                )
