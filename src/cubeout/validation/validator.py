"""Runs every check on a plan."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice

import attrs

from cubeout.constraints.base import BuiltIn, Constraint
from cubeout.constraints.layout import Layout
from cubeout.model.errors import blaming
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation
from cubeout.validation import accounts, geometry

#: A check stops at this many for one load: n boxes in one spot overlap in n² ways.
MAX_VIOLATIONS = 1000


def _take(found: Iterable[str | Violation] | None, rule: str = "") -> list[Violation]:
    return [
        each if isinstance(each, Violation) else Violation(rule, str(each))
        for each in islice([found] if isinstance(found, str) else found or (), MAX_VIOLATIONS)
    ]


def check_load(
    load: Load, problem: Problem, constraints: Sequence[Constraint]
) -> Iterator[Violation]:
    """Yield the violations within one load whose ids are known."""
    layout = Layout(load, problem)
    yield from _take(geometry.bounds(layout))
    yield from _take(geometry.orientation(layout))
    overlaps = _take(geometry.overlap(layout))
    yield from overlaps
    if len(overlaps) == MAX_VIOLATIONS:
        return  # In such a heap, contacts mean nothing, and there may be n² of them.
    yield from _take(geometry.loading_order(layout))
    for rule in constraints:
        if isinstance(rule, BuiltIn):
            yield from _take(rule.inspect(layout))
        else:
            with blaming(f"the constraint {rule.name}"):
                found = _take(rule.check(load, problem), rule.name)
            yield from found


def check_plan(plan: Plan, constraints: Sequence[Constraint]) -> list[Violation]:
    """Return the violations of a plan of one stage, under the constraints that bind."""
    violations = _take(accounts.unknown_ids(plan))
    if violations:
        return violations
    violations += *accounts.box_quantities(plan), *accounts.container_quantities(plan)
    check = cache(lambda load: list(check_load(load, plan.problem, constraints)))
    for number, load in enumerate(plan.loads):
        violations += (attrs.evolve(each, load=number) for each in check(load))
    for rule in constraints:
        with blaming(f"the constraint {rule.name}"):
            violations += _take(rule.check_plan(plan), rule.name)
    return violations
