"""Checks a plan with pallets: each pallet, each container, and each box where it finally is."""

from collections.abc import Iterator
from operator import attrgetter

import attrs

from cubeout.constraints.base import overrides
from cubeout.constraints.ruleset import violations_in
from cubeout.model.errors import blaming
from cubeout.model.numbers import show
from cubeout.model.placement import Load, count_boxes
from cubeout.model.plan import Plan
from cubeout.model.stages import built_pallets, rooms_on_pallets
from cubeout.model.violation import Violation
from cubeout.plugin.registry import Registry
from cubeout.primitives.base import Check
from cubeout.primitives.preference import Preference
from cubeout.stages.loads import LoadCheck
from cubeout.stages.rooms import Rooms
from cubeout.stages.rules import Staging
from cubeout.stages.twins import Bundles
from cubeout.validation import accounts
from cubeout.validation.validator import check_plan

_PLACE = attrgetter("x", "y", "z", "dx", "dy", "dz")


def _on_pallets(plan: Plan, staging: Staging) -> Iterator[Violation]:
    counts = count_boxes(plan.pallets)
    boxes = (attrs.evolve(box, quantity=counts[box.id]) for box in plan.problem.boxes)
    problem = staging.building(boxes, rooms_on_pallets(plan.problem))
    for each in check_plan(Plan(problem, plan.pallets), staging.on_pallets(problem)):
        # A violation's `load` is an index of `loads`, so a pallet's place goes in the message.
        message = str(each).removeprefix(f"{each.rule}: ").replace("loads[", "pallets[", 1)
        yield Violation(each.rule, message)


def _mixed(plan: Plan, staging: Staging) -> Iterator[Violation]:
    """Yield a violation for each pallet whose boxes differ where a rule takes them to be one."""
    names = [field.name for field in staging.unread if field.on_pallet == "same"]
    for number, load in enumerate(plan.pallets):
        boxes = [plan.problem.box(name) for name in count_boxes([load])]
        for name in names:
            if len({box.get(name) for box in boxes}) > 1:
                yield Violation(name, f"pallets[{number}]: it holds boxes of more than one {name}")


def _in_containers(plan: Plan, check: LoadCheck) -> Iterator[Violation]:
    cargoes = {name: built.cargo for name, built in check.built.items()}
    valid: set[object] = set()
    for number, load in enumerate(plan.loads):
        contents = ((cargoes.get(one.box, one.box), _PLACE(one)) for one in load.placements)
        if (key := (load.container, load.size, *contents)) not in valid:
            found = check.violations(load)
            valid.update(() if found else [key])
            yield from (attrs.evolve(each, load=number) for each in found)


def _unloaded(plan: Plan, check: LoadCheck) -> Iterator[Violation]:
    loaded = count_boxes(plan.loads)
    for name in check.built:
        if loaded[name] != 1:
            yield Violation(
                "quantity", f"{show(name)} has {loaded[name]} packed, and must be loaded once"
            )


def _across_loads(plan: Plan, rooms: Rooms, check: LoadCheck) -> Iterator[Violation]:
    """Yield the violations that no single load shows."""
    rules, standing = check.standing.rules, check.standing
    wanted = [rule for rule in rules if overrides(rule, "check_plan")]
    checks = [each for each in rules.checks if type(each).in_plan is not Check.in_plan]
    if not wanted and not checks:
        return
    loads: list[Load] = [standing.as_boxes(load, check.built) for load in plan.loads]
    final = Plan(standing.problem, loads, unpacked=plan.unpacked)
    bundles = Bundles(rooms, plan.pallets, plan.loads)
    for each in checks:
        if isinstance(each.primitives[0], Preference):
            twins = type(each)(each.rule, each.primitives, plan.problem)
            found = twins.in_plan(attrs.evolve(final, loads=bundles.lists), bundles)
        else:
            found = each.in_plan(final, rules)
        yield from violations_in(found)
    for rule in wanted:
        with blaming(f"the constraint {rule.name}"):
            objections = violations_in(rule.check_plan(final), rule.name)
        yield from (attrs.evolve(each, placements=()) for each in objections)


def check_stages(plan: Plan, registry: Registry) -> list[Violation]:
    """Return the violations of a plan with pallets."""
    if not plan.problem.pallets:
        return [Violation("unknown_id", "the plan has pallets, and the problem has none")]
    staging = Staging(plan.problem, registry)
    if violations := list(_on_pallets(plan, staging)):
        return violations
    rooms = Rooms(staging)
    check = LoadCheck(rooms, built_pallets(plan.problem, plan.pallets))
    loading = Plan(check.problem, plan.loads, unpacked=plan.unpacked)
    if violations := violations_in(accounts.unknown_ids(loading)):
        return violations
    return [
        *_unloaded(plan, check),
        *accounts.box_quantities(plan),
        *accounts.container_quantities(plan),
        *_mixed(plan, staging),
        *_in_containers(plan, check),
        *_across_loads(plan, rooms, check),
    ]
