"""Runs every warning's test on a plan."""

from functools import cache, partial

import attrs

from cubeout.model.caution import Caution
from cubeout.model.errors import InputError
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.reviews.access import out_of_reach, walled_off
from cubeout.reviews.balance import off_centre
from cubeout.reviews.cargo import Cargo
from cubeout.reviews.crushing import heavy_on_light
from cubeout.reviews.steadiness import unsteady
from cubeout.reviews.voids import void
from cubeout.validation.accounts import refuse_unknown_ids

_TESTS = off_centre, void, out_of_reach, walled_off, heavy_on_light, unsteady


def review_load(load: Load, problem: Problem, *, on_pallet: bool) -> list[Caution]:
    """Return the warnings about one load of one stage, whose ids are known."""
    if not load.placements:
        return []
    cargo = Cargo(load, problem, on_pallet=on_pallet)
    return [found for test in _TESTS if (found := test(cargo))]


def review(plan: Plan) -> list[Caution]:
    """Return what is valid in a plan but unwise: an empty list if a loader would not object.

    These are warnings, never violations. A load has at most one of each kind, and none of a kind
    that does not apply to it: a parcel carton has no door, and no balance to keep.

    Parameters
    ----------
    plan : Plan
        A plan from any source.

    Returns
    -------
    list of Caution
        In the order of the loads, after those of any pallets.

    Raises
    ------
    InputError
        If the plan has an id that its problem lacks.

    Examples
    --------
    >>> from cubeout import Box, Load, Placement, Plan, Problem, equipment, review
    >>> problem = Problem([equipment("20ft")], [Box("press", 2000, 2350, 1000, weight=9000)])
    >>> plan = Plan(problem, [Load("20ft", [Placement("press", 0, 0, 0, 2000, 2350, 1000)])])
    >>> [(caution.kind, caution.load) for caution in review(plan)]
    [('off_centre', 0)]
    """
    if not isinstance(plan, Plan):
        raise InputError(f"review needs a Plan, not a {type(plan).__name__}")
    refuse_unknown_ids(plan)
    found: list[Caution] = []
    for stage in plan.stages:
        on_pallet = stage is not plan.stages[-1]
        of_load = cache(partial(review_load, problem=stage.problem, on_pallet=on_pallet))
        for index, load in enumerate(stage.loads):
            found += (attrs.evolve(each, load=index, on_pallet=on_pallet) for each in of_load(load))
    return found
