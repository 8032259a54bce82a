"""`"split": "even_weight"`: makes the heaviest load as light as can be."""

import math
from collections.abc import Sequence
from decimal import Decimal

import attrs

from cubeout.arrangement.context import Context
from cubeout.arrangement.repacking import repack
from cubeout.model.grid import Grid
from cubeout.model.objective import Objective
from cubeout.model.placement import Load, count_boxes
from cubeout.model.problem import Problem
from cubeout.strategies.beam.effort import Meter

#: After a limit fails, the next is this share of the way from it to the best so far. The least
#: is usually close to the mean.
_STEP = 0.2
#: A try gets this share of the work that is left.
_SHARE = 0.2


def heaviest(problem: Problem, loads: Sequence[Load]) -> Decimal:
    """Return what the cargo of the heaviest load weighs."""
    weights = (sum(problem.box(one.box).weight for one in load.placements) for load in loads)
    return Decimal(max(weights, default=0))


def even_out(context: Context, loads: list[Load], meter: Meter) -> list[Load]:
    """Return the same boxes in the same containers, packed under ever lower limits on weight."""
    problem, counts = context.problem, count_boxes(loads)
    weights = {name: problem.box(name).weight for name in counts}
    grid, key = Grid(weights.values()), Objective(problem).key
    total = sum(grid.steps(weights[name]) * count for name, count in counts.items())
    least = max(-(-total // len(loads)), grid.steps(max(weights.values())))
    limit, step = least, _STEP
    while least < (best := grid.steps(heaviest(problem, loads))) and meter.left > meter.total / 100:
        limit = min(limit, best - 1)
        containers = [problem.container(load.container) for load in loads]
        lighter = {
            each: attrs.evolve(each, max_weight=min(grid.size(limit), each.max_weight or math.inf))
            for each in set(containers)
        }
        found = repack(
            context, [lighter[c] for c in containers], counts, meter, meter.left * _SHARE
        )
        if found and key(found) >= key(loads) and all(map(context.passes, found)):
            loads, step = found, 0.5
        else:
            least = limit + 1
        limit = least + int((grid.steps(heaviest(problem, loads)) - least) * step)
    return loads
