"""The one door: choose a strategy, run it, and validate what it returns."""

import logging
import math
import os
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from decimal import localcontext
from typing import TYPE_CHECKING, Any

import attrs

from cubeout.api.checking import validate
from cubeout.api.portfolio import Portfolio, refuse_invalid
from cubeout.constraints.base import Constraint
from cubeout.constraints.ruleset import RuleSet
from cubeout.model import fields, limits
from cubeout.model.arrangement import with_pallet_defaults
from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT, show, to_decimal
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.model.shapes import least_volume
from cubeout.plugin.job import Job, Progress, portion
from cubeout.plugin.registry import Registry, registry_or_default
from cubeout.plugin.settings import binding_constraints, read_options
from cubeout.plugin.strategy import Strategy

if TYPE_CHECKING:
    from cubeout.stages.rules import Stage

logger = logging.getLogger("cubeout")
#: Listing and validating a placement takes about half of this. A type of box counts as two more.
_SECONDS_A_PLACEMENT = 25e-6
#: However large the plan, the search keeps this share of the time limit.
_LEAST_SEARCH = 0.2


def _expected_placements(problem: Problem) -> float:
    """Return roughly how many boxes a full plan holds."""
    room = 0.0
    for container in problem.containers:
        stock = problem.stock(container)
        room += math.inf if stock is None else stock * float(container.volume)
    volumes = [float(least_volume(box)) for box in problem.boxes]
    counts = [
        min(room / volume, math.inf if box.quantity is None else box.quantity)
        for box, volume in zip(problem.boxes, volumes, strict=True)
    ]
    cargo = sum(count * volume for count, volume in zip(counts, volumes, strict=True))
    return sum(counts) * min(1.0, room / cargo) if cargo else 0.0


def _deadline(problem: Problem, started: float, time_limit: float | None) -> float:
    if time_limit is None or time_limit == math.inf:
        return math.inf
    try:
        seconds = float(to_decimal(time_limit))
    except InputError as error:
        raise error.at("time_limit") from None
    if seconds <= 0:
        raise InputError(f"time_limit: {show(time_limit)} must be above 0")
    reserve = (
        (_expected_placements(problem) + 2 * len(problem.boxes))
        * _SECONDS_A_PLACEMENT
        * (2 if problem.pallets else 1)
    )
    return started + max(seconds - reserve, seconds * _LEAST_SEARCH)


def _threads(threads: int | None) -> int:
    if threads is None:
        usable = getattr(os, "sched_getaffinity", None)
        return len(usable(0)) if usable else os.cpu_count() or 1
    return fields.whole_argument("threads", threads, 1, limits.MAX_THREADS)


def _check_placed(problem: Problem, rules: Sequence[Constraint]) -> None:
    """Raise InputError if boxes that are already in place break a rule that nothing can mend."""
    from cubeout.model.placement import Load
    from cubeout.validation.validator import check_load

    if not any(container.placed for container in problem.containers):
        return
    own = RuleSet(problem, rules)
    mendable = {check.rule for check in own.checks if not check.incremental}
    lasting = own.without(rule for rule in own if rule.name in mendable or rule in own.callbacks)
    for index, container in enumerate(problem.containers):
        if container.placed:
            found = list(check_load(Load(container.id, container.placed), problem, lasting))
            if found:
                raise InputError(*(f"containers[{index}].placed: {v.message}" for v in found))


def pack(
    problem: Problem,
    strategy: str | Strategy | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    *,
    options: Mapping[str, Any] | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: threading.Event | None = None,
    registry: Registry | None = None,
) -> Plan:
    """Return a valid plan for a problem.

    The best plan packs the most, by priority and then value; then costs least; then uses the fewest
    containers; then the least container volume. Among such plans it follows the problem's `split`
    and each container's `arrange`, and keeps each product together.

    Parameters
    ----------
    problem
        What to pack.
    strategy
        A strategy or its name. By default, the built-in one that suits the problem. One that is
        named keeps its own layout, except where `arrange` or `split` is given.
    time_limit : seconds or None
        Seconds for the whole call. Without one, effort follows the problem's size and is counted
        in work, so the same input and seed give the same plan at any number of threads.
    threads
        How many threads to search with; all cores by default.
    seed
        The seed of the strategy's random choices.
    options
        The strategy's own options, by name.
    progress
        Called now and then with a :class:`Progress`.
    cancel
        Set this event, from another thread or from `progress`, to get the best plan so far.
    registry
        The plugins to use; the installed ones by default.

    Returns
    -------
    Plan
        A plan that has passed :func:`validate`. Boxes that did not fit are in its `unpacked`.

    Raises
    ------
    InputError
        An argument or a constraint's setting is wrong.
    UnsupportedError
        The strategy cannot keep one of the problem's rules, or the problem is past a limit.
    PluginError
        The strategy failed, or returned an invalid plan.

    Examples
    --------
    >>> from cubeout import Box, Container, Problem, pack
    >>> problem = Problem([Container("carton", 30, 20, 10)], [Box("tin", 10, 10, 10, quantity=8)])
    >>> plan = pack(problem, time_limit=1)
    >>> [len(load.placements) for load in plan.loads], plan.status
    ([6, 2], 'optimal')
    """
    started = time.perf_counter()
    if not isinstance(problem, Problem):
        raise InputError(f"pack needs a Problem, not a {type(problem).__name__}")
    registry = registry_or_default(registry)
    portfolio = Portfolio(registry)
    with localcontext(EXACT):
        rules = binding_constraints(problem, registry, packing=True)
        _check_placed(problem, rules)  # This also loads shapely while there is time for it.
        job = Job(
            threads=_threads(threads),
            seed=fields.whole_argument("seed", seed, -(2**63), 2**64),
            deadline=_deadline(problem, started, time_limit),
            cancel=cancel,
            progress=progress,
            started=started,
            delegate=portfolio.delegate,
        )

        def solve(
            stage: Problem, rules: tuple[Constraint, ...], job: Job, portfolio: Portfolio
        ) -> Plan:
            chosen = portfolio.choose(strategy, stage, rules)
            job = attrs.evolve(job, options=read_options(chosen, options), constraints=rules)
            plan = portfolio.run_and_arrange(chosen, stage, job, named=strategy is not None)
            if not plan.unpacked:
                return plan
            from cubeout.api.reasons import with_reasons

            return with_reasons(plan, RuleSet(stage, rules))

        def solve_stage(stage: "Stage", share: float) -> Plan:
            part = attrs.evolve(portion(job, share), progress=progress)
            engines = attrs.evolve(portfolio, rules_of=stage.rules, wished=stage.wished)
            return solve(stage.problem, stage.rules(stage.problem), part, engines)

        if problem.pallets:
            from cubeout.stages.packing import pack_in_stages

            given = problem if strategy is not None else with_pallet_defaults(problem)
            plan = attrs.evolve(pack_in_stages(given, registry, solve_stage), problem=problem)
            refuse_invalid(plan.strategy, validate(plan, registry=registry))
        else:
            plan = solve(problem, rules, job, portfolio)
    elapsed = time.perf_counter() - started
    logger.info(
        "%s made %d loads in %.3f s: %s", plan.strategy, len(plan.loads), elapsed, plan.status
    )
    return plan
