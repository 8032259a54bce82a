"""Validates plans."""

from decimal import localcontext

from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT
from cubeout.model.plan import Plan
from cubeout.model.violation import Violation
from cubeout.plugin.registry import Registry, registry_or_default
from cubeout.plugin.settings import binding_constraints


def validate(plan: Plan, *, registry: Registry | None = None) -> list[Violation]:
    """Return the ways in which a plan breaks its problem's rules: an empty list if it is valid.

    The checks are exact. Each reports at most 1,000 violations for a load.

    Parameters
    ----------
    plan
        A plan from any source.
    registry
        Where to find the problem's constraints; the installed plugins by default.
    """
    from cubeout.validation.validator import check_plan

    if not isinstance(plan, Plan):
        raise InputError(f"validate needs a Plan, not a {type(plan).__name__}")
    plugins = registry_or_default(registry)
    rules = binding_constraints(plan.problem, plugins)
    if plan.pallets or plan.problem.pallets:
        from cubeout.stages.checking import check_stages

        with localcontext(EXACT):
            return check_stages(plan, plugins)
    return check_plan(plan, rules)
