"""Runs every check on a plan."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache

import attrs

from cubeout.constraints.base import Constraint, overrides
from cubeout.constraints.ruleset import MAX_VIOLATIONS, RuleSet, violations_in
from cubeout.model.errors import blaming
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation
from cubeout.primitives.layout import Layout
from cubeout.validation import accounts, geometry


def check_load(
    load: Load, problem: Problem, constraints: Sequence[Constraint]
) -> Iterator[Violation]:
    """Yield the violations within one load whose ids are known."""
    layout = Layout(load, problem)
    yield from accounts.stated_size(load, problem)
    yield from violations_in(geometry.bounds(layout))
    yield from violations_in(geometry.orientation(layout))
    overlaps = violations_in(geometry.overlap(layout))
    yield from overlaps
    if len(overlaps) == MAX_VIOLATIONS:
        return  # In such a heap, contacts mean nothing, and there may be n² of them.
    yield from violations_in(geometry.loading_order(layout))
    rules = RuleSet(problem, constraints)
    found = [
        violation for each in rules.checks for violation in violations_in(each.in_load(layout))
    ]
    yield from found
    # A rule's own check may end by asking for that of its primitives.
    yield from (violation for violation in rules.objections(load) if violation not in found)


def check_plan(
    plan: Plan, constraints: Sequence[Constraint], passed: Collection[Load] = ()
) -> list[Violation]:
    """Return the violations of a plan of one stage, under the constraints that bind.

    `passed` are loads in which `check_load` has already found none.
    """
    violations = violations_in(accounts.unknown_ids(plan))
    if violations:
        return violations
    violations += *accounts.box_quantities(plan), *accounts.container_quantities(plan)
    rules = RuleSet(plan.problem, constraints)
    check = cache(
        lambda load: [] if load in passed else list(check_load(load, plan.problem, rules))
    )
    for number, load in enumerate(plan.loads):
        violations += (attrs.evolve(each, load=number) for each in check(load))
    for each in rules.checks:
        violations += violations_in(each.in_plan(plan, rules))
    for rule in rules:
        if overrides(rule, "check_plan"):
            with blaming(f"the constraint {rule.name}"):
                violations += violations_in(rule.check_plan(plan), rule.name)
    return violations
