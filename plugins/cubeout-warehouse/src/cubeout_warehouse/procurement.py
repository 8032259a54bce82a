"""Which shelving to buy, from the stocks of many weeks (Murthy 2012, §5.2)."""

from collections.abc import Mapping

import attrs
import numpy as np

from cubeout import InputError
from cubeout_warehouse.allocation import (
    Allocation,
    allocate,
    costs_of,
    effort_of,
    existing_of,
    program_of,
    total,
)
from cubeout_warehouse.checks import MAX_COUNT, checked_counts
from cubeout_warehouse.matrix import Capacities
from cubeout_warehouse.solver.program import Program
from cubeout_warehouse.solver.search import solve
from cubeout_warehouse.wording import quoted


@attrs.frozen(kw_only=True)
class Procurement:
    """What to buy. Each count is by compartment type.

    Parameters
    ----------
    weeks
        Each week's best allocation, if all that may be bought were there.
    existing
        The compartments already there.
    buy
        Murthy's rule: what lets every week have its best allocation. It may leave compartments
        that are already there unused.
    buy_sparing
        A purchase that is just enough to hold every week, using what is there first.
    """

    weeks: Mapping[str, Allocation] = attrs.field(hash=False)
    existing: Mapping[str, int] = attrs.field(hash=False)
    buy: Mapping[str, int] = attrs.field(hash=False)
    buy_sparing: Mapping[str, int] = attrs.field(hash=False)


def _sparing(
    weeks: Mapping[str, Allocation],
    existing: Mapping[str, int],
    most: Mapping[str, int],
    gap: float,
    time_limit: float | None,
) -> dict[str, int] | None:
    """Buy week by week, the fullest first, when what is owned does not hold the stock.

    Each type is in the program twice: those owned are free, and new ones have their price.
    """
    owned = dict(existing)
    for week in sorted(weeks.values(), key=lambda week: week.volume_used, reverse=True):
        if all(count <= owned[kind] for kind, count in week.used.items()):
            continue
        stock: dict[str, int] = {}
        for line in week.allocations:
            stock[line.box] = stock.get(line.box, 0) + line.boxes
        costs, _ = costs_of(week.capacities.problem, week.objective)
        old = program_of(week.capacities, stock, owned, costs)
        program = Program(
            np.tile(old.capacity, 2),
            old.demand,
            np.concatenate([old.supply, [most[kind] - owned[kind] for kind in owned]]),
            np.concatenate([np.zeros_like(costs), costs]),
        )
        solution = solve(program, effort_of(gap, time_limit))
        if solution.short.any():
            return None
        used = solution.counts.sum(axis=0).reshape(2, -1).sum(axis=0).tolist()
        owned = {kind: max(owned[kind], count) for kind, count in zip(owned, used, strict=True)}
    return {kind: count - existing[kind] for kind, count in owned.items()}


def procure(
    capacities: Capacities,
    weeks: Mapping[str, Mapping[str, int]],
    objective: str = "count",
    *,
    limits: Mapping[str, int] | None = None,
    gap: float = 0.0,
    time_limit: float | None = None,
) -> Procurement:
    """Return the compartments to buy so that every week's stock fits.

    Parameters
    ----------
    capacities
        The types. A compartment type's quantity is how many there are now: 0 for one on offer.
    weeks
        Each week's stock, by the week's name and then the box's id.
    objective
        As for :func:`allocate`.
    limits
        The most compartments that may be bought, by id. A type that is left out has no limit.
    gap : share
        As for :func:`allocate`, for each week.
    time_limit : seconds or None
        Likewise.

    Returns
    -------
    Procurement
        What to buy, and each week's allocation.

    Raises
    ------
    cubeout.InputError
        An id or the objective is unknown.
    """
    problem = capacities.problem
    if not isinstance(weeks, Mapping) or not weeks:
        raise InputError("weeks: the stock of at least one week is needed, by the week's name")
    existing = existing_of(problem)
    allowed = checked_counts(limits or {}, existing, "compartment type")
    most = {k: min(MAX_COUNT, count + allowed.get(k, MAX_COUNT)) for k, count in existing.items()}
    boxes = {box.id for box in problem.boxes}
    for name, stock in weeks.items():
        try:
            checked_counts(stock, boxes, "box")
        except InputError as error:
            raise error.at(f"week {quoted(name)}") from None

    best = {
        str(name): allocate(
            capacities, objective, stock=stock, available=most, gap=gap, time_limit=time_limit
        )
        for name, stock in weeks.items()
    }
    used = [week.used for week in best.values()]
    buy = {k: max(0, max(week[k] for week in used) - count) for k, count in existing.items()}
    sparing = _sparing(best, existing, most, gap, time_limit) or buy
    cheaper = min(sparing, buy, key=lambda counts: total(problem, counts, objective))
    return Procurement(weeks=best, existing=existing, buy=buy, buy_sparing=cheaper)
