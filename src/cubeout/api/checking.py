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

    Returns
    -------
    list of Violation
        By load, each with its rule and the placements at fault.

    Raises
    ------
    InputError
        The problem names a rule that is not installed, or has a wrong setting for one.

    Examples
    --------
    >>> from cubeout import Box, Container, Load, Placement, Plan, Problem, validate
    >>> problem = Problem([Container("carton", 30, 20, 20)], [Box("tin", 10, 10, 10)])
    >>> floating = Load("carton", [Placement("tin", 0, 0, 5, 10, 10, 10)])
    >>> [violation.rule for violation in validate(Plan(problem, [floating]))]
    ['min_support']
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
