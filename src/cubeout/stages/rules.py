"""Which rules hold in which stage, and rules that are stated anew for a stage."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import attrs

from cubeout.constraints.base import Constraint, has_setting
from cubeout.constraints.ruleset import RuleSet
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation
from cubeout.plugin.registry import Registry
from cubeout.plugin.settings import binding_constraints
from cubeout.primitives.allowed import Allowed
from cubeout.primitives.balance import Balance
from cubeout.primitives.base import Primitive
from cubeout.primitives.resting import RestsOn, Support
from cubeout.stages.merging import box_fields, is_set, shared_values, with_values

#: These say the same of a built pallet as of any box, whichever rule they come from.
_OF_ANY_CARGO = (Support, RestsOn, Balance)


class Restated(Constraint):
    """Primitives that stand for a rule in one stage, under its name."""

    def __init__(self, rule: Constraint, primitives: Iterable[Primitive]) -> None:
        self.rule, self.primitives = rule, list(primitives)
        vars(self).update(name=rule.name, incremental=rule.incremental)

    def restrictions(self, problem: Problem) -> list[Primitive]:
        return self.primitives

    def reason(self, box: Box, plan: Plan) -> str:
        return self.rule.reason(box, plan)


class Relayed(Restated):
    """A rule in Python that judges a stage's load by what it will finally be."""

    def __init__(self, rule: Constraint, judge: Callable[[Load], Iterable[Violation]]) -> None:
        super().__init__(rule, ())
        self._judge = judge

    def check(self, load: Load, problem: Problem) -> list[str]:
        return [violation.message for violation in self._judge(load)]


class Stage(NamedTuple):
    """An ordinary problem, with the rules that it states itself and those that are added."""

    problem: Problem
    own: Callable[[Problem], RuleSet]
    #: They steer the search towards what will be valid. A strategy need not keep them.
    added: Sequence[Constraint] = ()

    @property
    def wished(self) -> frozenset[str]:
        """The names of the rules that are added."""
        return frozenset(rule.name for rule in self.added)

    def rules(self, part: Problem) -> RuleSet:
        """Return all the rules for the stage's problem, or for a part of it."""
        own = self.own(part)
        return RuleSet(part, [*own, *self.added]) if self.added else own


#: Packs a stage in a share of the time left.
Solver = Callable[[Stage, float], Plan]


def primitives_of(rule: Constraint, rules: RuleSet) -> list[Any]:
    """Return those of a rule's primitives that bind."""
    return [each for check in rules.checks if check.rule == rule.name for each in check.primitives]


def additions(
    rules: RuleSet, restate: Callable[[Constraint, Any], Iterable[Primitive]], own: RuleSet
) -> list[Constraint]:
    """Return the rules with each primitive restated, less what a stage's `own` rules say."""
    found: list[Constraint] = []
    for rule in rules:
        restated = [new for old in primitives_of(rule, rules) for new in restate(rule, old)]
        if restated and restated != primitives_of(rule, own):
            found.append(Restated(rule, restated))
    return found


def is_of_the_container(rule: Constraint) -> bool:
    """Return whether a rule is stated by containers alone. To it, a pallet is cargo like any."""
    return not (rule.box_fields or has_setting(type(rule)))


def _replaced(rules: RuleSet, change: Callable[[Constraint, list[Any]], Constraint]) -> RuleSet:
    changed = [change(rule, primitives_of(rule, rules)) for rule in rules]
    kept = [rule for rule in changed if type(rule) is not Restated or rule.primitives]
    return rules if list(rules) == kept else RuleSet(rules.problem, kept)


class Staging:
    """The rules of a problem with pallets, dealt to its stages."""

    def __init__(self, problem: Problem, registry: Registry) -> None:
        self.problem, self._registry = problem, registry
        classes = registry.constraints.values()
        self.fields = box_fields(classes)
        self._dropped = {cls.name for cls in classes if "pallets" not in cls.stages}
        read = {field.name for field in box_fields(c for c in classes if "pallets" in c.stages)}
        #: The fields that no rule reads on a pallet.
        self.unread = [field for field in self.fields if field.name not in read]
        #: The rules that bind for the problem's boxes where they finally stand.
        self.final = self.holding(problem, "containers")

    def holding(self, problem: Problem, stage: str) -> RuleSet:
        """Return the rules that bind in a problem and hold in a stage."""
        rules = binding_constraints(problem, self._registry, part=True)
        return rules.without([rule for rule in rules if stage not in rule.stages])

    def shared(self, box: Box) -> tuple[object, ...]:
        """Return what a box must have in common with all that are on its pallet."""
        return shared_values(box, self.fields)

    def building(self, boxes: Iterable[Box], rooms: Sequence[Container]) -> Problem:
        """Return the problem of putting some boxes on pallets."""
        bare = []
        for box in boxes:
            unread = {field.name: None for field in self.unread if is_set(box, field.name)}
            bare.append(with_values(box, unread) if unread else box)
        settings = {k: v for k, v in self.problem.constraints.items() if k not in self._dropped}
        return attrs.evolve(
            self.problem, containers=rooms, boxes=bare, constraints=settings, pallets=(), split=None
        )

    def on_pallets(self, problem: Problem) -> RuleSet:
        """Return the rules of a problem from `building`."""
        pallets = {pallet.id for pallet in self.problem.pallets}

        def change(rule: Constraint, primitives: list[Any]) -> Constraint:
            # A list of containers in which there is no pallet does not speak of pallets.
            kept = [
                attrs.evolve(each, containers=None)
                if isinstance(each, Allowed) and pallets.isdisjoint(each.containers or ())
                else each
                for each in primitives
            ]
            same = kept == primitives or "containers" not in rule.stages
            return rule if same else Restated(rule, kept)

        return _replaced(self.holding(problem, "pallets"), change)

    def loading(self, boxes: Sequence[Box], containers: Sequence[Container]) -> Problem:
        """Return the problem of putting built pallets and loose boxes into containers."""
        boxes = boxes or [attrs.evolve(self.problem.boxes[0], quantity=0)]
        return attrs.evolve(self.problem, containers=containers, boxes=boxes, pallets=())

    def of_pallets(self, problem: Problem) -> RuleSet:
        """Return the rules of a problem from `loading`, which take a built pallet for one box.

        A rule that is stated in fields does. One with a setting speaks of the problem's own boxes.
        """

        def change(rule: Constraint, primitives: list[Any]) -> Constraint:
            kept = [each for each in primitives if isinstance(each, _OF_ANY_CARGO)]
            whole = kept == primitives and rule not in rules.callbacks
            return rule if whole or not has_setting(type(rule)) else Restated(rule, kept)

        rules = self.holding(problem, "containers")
        return _replaced(rules, change)
