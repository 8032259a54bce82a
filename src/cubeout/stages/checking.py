"""Checks a plan with pallets: each stage as an ordinary plan, and then how they join."""

from collections.abc import Callable, Iterator

import attrs

from cubeout.model.numbers import show
from cubeout.model.placement import count_boxes
from cubeout.model.plan import Plan
from cubeout.model.stages import first_stage
from cubeout.model.violation import Violation
from cubeout.validation.accounts import box_quantities


def _unmixed(plan: Plan) -> Iterator[Violation]:
    for number, load in enumerate(plan.pallets):
        boxes = [plan.problem.box(name) for name in count_boxes([load])]
        for rule in ("stop", "group"):
            if len({getattr(box, rule) for box in boxes}) > 1:
                yield Violation(rule, f"pallets[{number}]: it holds boxes of more than one {rule}")


def _whole_groups(plan: Plan) -> Iterator[Violation]:
    packed = count_boxes([*plan.pallets, *plan.loads])
    boxes = [box for box in plan.problem.boxes if box.group is not None]
    short = {box.group for box in boxes if packed[box.id] != box.quantity}
    for group in dict.fromkeys(box.group for box in boxes if packed[box.id]):
        if group in short:
            yield Violation("group", f"only part of the group {show(group)} is packed")


def check_stages(plan: Plan, check: Callable[[Plan], list[Violation]]) -> list[Violation]:
    """Return the violations of a plan with pallets, given the check of an ordinary plan."""
    if not plan.problem.pallets:
        return [Violation("unknown_id", "the plan has pallets, and the problem has none")]
    first = Plan(first_stage(plan.problem, plan.pallets), plan.pallets)
    violations = [
        # A violation's `load` is an index of `loads`, so a pallet's place goes in the message.
        attrs.evolve(each, load=None, placements=(), message=_on_pallet(each))
        for each in check(first)
    ]
    if violations:
        return violations
    return [*_unmixed(plan), *check(plan.stages[1]), *box_quantities(plan), *_whole_groups(plan)]


def _on_pallet(violation: Violation) -> str:
    return str(violation).removeprefix(f"{violation.rule}: ").replace("loads[", "pallets[", 1)
