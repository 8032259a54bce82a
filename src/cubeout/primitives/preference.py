"""Which boxes go when not all fit.

Whether a left-out box could have gone in is as hard as packing. What is checked is the case that is
certain: a lesser twin has a place. Twins are boxes that no rule tells apart.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import Literal

import attrs

from cubeout.model.box import Box
from cubeout.model.numbers import show
from cubeout.model.objective import Objective
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive, Rules


@attrs.frozen
class Preference(Primitive):
    """No box is left out while a twin of lower priority, or of less value, has a place."""

    by: Literal["priority", "value"]


def _twins(problem: Problem, rules: Rules, packed: Counter[str]) -> Iterator[list[Box]]:
    """Yield the sets of twins that differ in gain and are not all packed, the best first."""
    if all(packed[box.id] == box.quantity for box in problem.boxes):
        return
    gain = Objective(problem).gain
    sized: dict[object, list[Box]] = {}
    for box in problem.boxes:
        sized.setdefault(box.orientations, []).append(box)
    alike: dict[object, list[Box]] = {}
    for box in (box for boxes in sized.values() if len(boxes) > 1 for box in boxes):
        alike.setdefault((box.orientations, rules.row(box)), []).append(box)
    for boxes in alike.values():
        if len(set(map(gain, boxes))) > 1 and any(packed[b.id] != b.quantity for b in boxes):
            yield sorted(boxes, key=lambda box: (gain(box)[0], -gain(box)[1]))


def _passed_over(
    problem: Problem, rules: Rules, loads: Sequence[Load]
) -> Iterator[tuple[Box, Box]]:
    """Yield pairs of twins of which the first is left out while the second, a lesser, is in."""
    packed, gain = count_boxes(loads), Objective(problem).gain
    for boxes in _twins(problem, rules, packed):
        waiting = None
        for box in boxes:
            if waiting is not None and packed[box.id] and gain(waiting) != gain(box):
                yield waiting, box
            if waiting is None and (box.quantity is None or packed[box.id] < box.quantity):
                waiting = box


def _swapped(rules: Rules, loads: Sequence[Load], out: Box, inside: Box) -> list[Load] | None:
    """Return the loads with `out` in the first place of `inside`, if Python's rules accept that."""
    for number, load in enumerate(loads):
        for index, one in enumerate(load.placements):
            if one.box == inside.id:
                placements = list(load.placements)
                placements[index] = attrs.evolve(one, box=out.id)
                other = attrs.evolve(load, placements=placements)
                return (
                    [*loads[:number], other, *loads[number + 1 :]] if rules.accepts(other) else None
                )
    return None


def best_twins_first(problem: Problem, rules: Rules, loads: Sequence[Load]) -> list[Load]:
    """Return the loads with the places of twins given to the best of them."""
    packed = count_boxes(loads)
    takers: dict[str, Iterator[str]] = {}
    for boxes in _twins(problem, rules, packed):
        names, total = [box.id for box in boxes], sum(packed[box.id] for box in boxes)
        wanted = [total if box.quantity is None else box.quantity for box in boxes]
        takers |= dict.fromkeys(names, chain.from_iterable(map(repeat, names, wanted)))
    if not takers:
        return list(loads)
    dealt = [
        attrs.evolve(
            load,
            placements=[
                attrs.evolve(o, box=next(takers[o.box])) if o.box in takers else o
                for o in load.placements
            ],
        )
        for load in loads
    ]
    if all(map(rules.accepts, dealt)):
        return dealt
    # A rule in Python tells some of them apart, so only the swaps that it accepts are made.
    while True:
        swaps = (_swapped(rules, loads, *pair) for pair in _passed_over(problem, rules, loads))
        if (better := next(filter(None, swaps), None)) is None:
            return list(loads)
        loads = better


class PreferenceCheck(Check[Preference], kind=Preference):
    def binds(self) -> bool:
        boxes = self.problem.boxes
        if self.primitives[0].by == "priority":
            return len({box.priority for box in boxes}) > 1
        return len(boxes) > 1 and any(box.value is not None for box in boxes)

    def in_plan(self, plan: Plan, rules: Rules) -> Iterator[Violation]:
        for out, inside in _passed_over(self.problem, rules, plan.loads):
            by = "priority" if out.priority > inside.priority else "value"
            # Boxes that are worth nothing come last, but a plan may put them at their priority.
            certain = out.priority >= inside.priority
            if certain and by == self.primitives[0].by and _swapped(rules, plan.loads, out, inside):
                ours, theirs = (b.priority if by == "priority" else b.worth for b in (out, inside))
                yield self.fault(
                    f"{show(out.id)} ({by} {show(ours)}) is left out, and could take the place of "
                    f"{show(inside.id)} ({by} {show(theirs)})"
                )
