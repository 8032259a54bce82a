"""Says which rule keeps each left-out box out.

A rule is named only on evidence: a place for the box at which that rule, and no other, is broken.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import attrs

from cubeout.constraints.base import Constraint
from cubeout.constraints.ruleset import RuleSet
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.errors import blaming
from cubeout.model.leftovers import NO_ROOM, NOT_FOUND, UNCLEAR, left_out, why_it_fits_nowhere
from cubeout.model.numbers import ZERO, show
from cubeout.model.placement import Load, Placement, count_boxes, trusted_load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem, has_shapes
from cubeout.model.shapes import least_volume
from cubeout.primitives.layout import Layout
from cubeout.primitives.preference import PreferenceCheck
from cubeout.primitives.resting import SupportCheck
from cubeout.primitives.room import GapsCheck, InPlaceCheck
from cubeout.primitives.shapes import ContourCheck, ObstaclesCheck
from cubeout.primitives.sharing import Together
from cubeout.validation.vacancies import Vacancies

#: The work for all the reasons of a plan, in boxes looked at: about a twentieth of a second.
_WORK = 12_000
#: Looking at a load costs as much as this many more boxes.
_A_LOOK = 60
#: A box is tried in this many containers, and in each at this many places.
_MOST_CONTAINERS, _MOST_PLACES = 8, 6
#: Places are found among cuboids. One that breaks these rules, for the true shapes, is no place.
_OF_ROOM = SupportCheck, ObstaclesCheck, ContourCheck
#: Every place that is tried keeps these rules, so they are never the reason.
_KEPT = *_OF_ROOM, GapsCheck, InPlaceCheck, PreferenceCheck


class _Target:
    """A load of the plan, or a container that is still in stock."""

    def __init__(self, problem: Problem, container: Container, load: Load | None) -> None:
        self.problem, self.container = problem, container
        self.placed = load.placements if load else ()
        self.counts = count_boxes([load] if load else [])
        taken = sum((least_volume(problem.box(name)) * n for name, n in self.counts.items()), ZERO)
        self.spare = container.volume - taken

    @cached_property
    def vacancies(self) -> Vacancies:
        return Vacancies(self.container, self.placed, self.problem.min_support)


class _Inquiry:
    def __init__(self, plan: Plan, rules: RuleSet) -> None:
        self.plan, self.rules, self.work = plan, rules, _WORK
        problem, used = plan.problem, Counter(load.container for load in plan.loads)
        loads = {id(load): load for load in plan.loads}.values()
        self.targets = [_Target(problem, problem.container(each.container), each) for each in loads]
        unused = (each for each in problem.containers if problem.stock(each) != used[each.id])
        self.targets += (_Target(problem, each, None) for each in unused)
        self.targets.sort(key=lambda target: -target.spare)
        checks = [each for each in rules.checks if not isinstance(each, _KEPT)]
        self.positional = [each for each in checks if each.is_positional]
        shaped = has_shapes(problem)
        self.of_room = [each for each in rules.checks if shaped and isinstance(each, _OF_ROOM)]
        self.groups = {name: each for each in rules.of(Together) for name in each.boxes}
        self.named = {rule.name: rule for rule in rules}
        self._of_groups: dict[Together, set[str] | None] = {}

    def _broken_at(self, target: _Target, added: Sequence[Placement]) -> set[str] | None:
        """Return the rules that some places break, or None if no work is left to find out."""
        if not (self.positional or self.rules.callbacks):
            return set()
        if self.work <= 0:
            return None
        load = trusted_load(target.container.id, [*target.placed, *added])
        self.work -= _A_LOOK + len(load.placements)
        layout = Layout(load, self.plan.problem)
        found = {each.rule for each in self.positional if any(each.in_load(layout))}
        return found | {each.rule for each in self.rules.objections(load)}

    def _is_place(self, target: _Target, added: Sequence[Placement]) -> bool:
        if not self.of_room:
            return True
        if self.work <= 0:
            return False
        self.work -= _A_LOOK + len(target.placed)
        load = trusted_load(target.container.id, [*target.placed, *added])
        layout = Layout(load, self.plan.problem)
        return not any(any(each.in_load(layout)) for each in self.of_room)

    def _layouts(self, target: _Target, boxes: Sequence[Box]) -> Iterator[list[Placement]]:
        """Yield ways to add some boxes to a load."""
        if "vacancies" not in vars(target):
            if self.work <= 0:
                return
            self.work -= _A_LOOK + len(target.placed)
        if len(boxes) == 1:
            most = _MOST_PLACES if target.placed else None
            yield from ([one] for one in islice(target.vacancies.places(boxes[0]), most))
            return
        added: list[Placement] = []
        for box in boxes:
            self.work -= _A_LOOK // 4 + len(target.placed) + len(added) // 4
            free = Vacancies(
                target.container, [*target.placed, *added], self.plan.problem.min_support
            )
            if self.work <= 0 or not (one := next(free.places(box, in_corners=True), None)):
                return
            added.append(one)
        yield added

    def _obstacles(self, counts: Counter[str]) -> set[str] | None:
        """Return the fewest rules found in the way of some boxes; None if no place was found."""
        problem = self.plan.problem
        volume = sum(least_volume(problem.box(name)) * count for name, count in counts.items())
        if counts.total() > _WORK // _A_LOOK:
            return None
        boxes = sorted(map(problem.box, counts.elements()), key=lambda box: -box.volume)
        fewest: set[str] | None = None
        roomy = (target for target in self.targets if target.spare >= volume)
        for target in islice(roomy, _MOST_CONTAINERS):
            together = target.counts + counts
            barring = {
                c.rule for c in self.rules.checks if not c.admits(together, target.container)
            }
            if fewest is not None and len(barring) >= len(fewest):
                continue
            for added in self._layouts(target, boxes):
                if not self._is_place(target, added):
                    continue
                broken = self._broken_at(target, added)
                found = set(self.named) | {""} if broken is None else barring | broken
                if fewest is None or len(found) < len(fewest):
                    fewest = found
                if not broken or len(found) == 1:
                    break
        return fewest

    def _says(self, name: str, box: Box) -> str:
        rule: Constraint | None = self.named.get(name)
        with blaming(f"the constraint {name}"):
            return str(rule.reason(box, self.plan)) if rule else f"the rule {name} keeps it out"

    def reason(self, box: Box) -> str:
        problem = self.plan.problem
        if group := self.groups.get(box.id):
            if group not in self._of_groups:
                counts = Counter({name: problem.box(name).quantity or 0 for name in group.boxes})
                self._of_groups[group] = self._obstacles(+counts)
            if len(found := self._of_groups[group] or ()) == 1:
                return f"{self._says(min(found), box)}, for all of the group {show(group.name)}"
        alone = self._obstacles(Counter([box.id]))
        if alone is None:
            return NO_ROOM
        if group and not alone:
            rule = next(c.rule for c in self.rules.checks if group in c.primitives)
            return self._says(rule, box)
        if len(alone) == 1 and not group:
            return self._says(min(alone), box)
        return UNCLEAR if alone else NOT_FOUND


def with_reasons(plan: Plan, rules: RuleSet) -> Plan:
    """Return a plan of one stage whose `unpacked` names the rules. A strategy's own words stay."""
    if not plan.unpacked or (
        all(isinstance(c, _KEPT) for c in rules.checks) and not rules.callbacks
    ):
        return plan
    problem, inquiry = plan.problem, _Inquiry(plan, rules)
    guessed = set(left_out(problem, plan.loads))
    unpacked = [
        attrs.evolve(left, reason=inquiry.reason(problem.box(left.box)))
        if left in guessed and why_it_fits_nowhere(problem.box(left.box), problem) is None
        else left
        for left in plan.unpacked
    ]
    return attrs.evolve(plan, unpacked=unpacked)
