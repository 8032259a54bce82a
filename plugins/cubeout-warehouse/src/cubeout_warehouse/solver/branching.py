"""The program as it stands, by branch and bound on HiGHS."""

import math

import highspy
import numpy as np

from cubeout import HighsSolver
from cubeout_warehouse.solver.program import Effort, Integers, Outcome, Program

#: HiGHS's default distance from a whole number, and the least that it accepts.
_TOLERANCE, _LEAST_TOLERANCE = 1e-6, 1e-10


def _integer_model(program: Program, boxes: Integers, kinds: Integers) -> highspy.HighsLp:
    """Return the model with a variable for each pair of `boxes` and `kinds`."""
    usable, size = program.usable, len(boxes)
    common = np.maximum(np.gcd.reduce(usable, axis=1), 1)
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = size, len(usable) + len(program.supply)
    model.row_lower_ = np.concatenate([-(-program.demand // common), np.zeros(len(program.supply))])
    model.row_upper_ = np.concatenate([np.full(len(usable), math.inf), program.supply])
    model.col_cost_, model.col_lower_ = program.cost[kinds], np.zeros(size)
    model.col_upper_ = np.minimum(program.alone, program.supply)[boxes, kinds].astype(float)
    model.integrality_ = [highspy.HighsVarType.kInteger] * size
    held = usable[boxes, kinds] // common[boxes]
    model.a_matrix_.start_ = list(range(0, 2 * size + 1, 2))
    model.a_matrix_.index_ = np.stack([boxes, len(usable) + kinds], axis=1).ravel().tolist()
    model.a_matrix_.value_ = np.stack([held, np.ones_like(boxes)], axis=1).ravel().tolist()
    return model


def branch(program: Program, start: Integers | None, nodes: int | None, effort: Effort) -> Outcome:
    """Search from the solution `start` for at most `nodes` nodes."""
    if not program.usable.any(axis=1).all():
        return Outcome(bound=math.inf)
    if not effort.time_left():
        return Outcome()
    boxes, kinds = np.nonzero(program.usable)
    # A sliver of a huge compartment must not pass for none and yet hold a box.
    tolerance = np.clip(0.1 / program.usable.sum(axis=1).max(), _LEAST_TOLERANCE, _TOLERANCE)
    solver = HighsSolver(
        _integer_model(program, boxes, kinds),
        mip_rel_gap=float(effort.gap),
        mip_feasibility_tolerance=float(tolerance),
    )
    known = [] if start is None else np.minimum(start, program.alone)[boxes, kinds].tolist()
    values, bound, _ = solver.solve(effort.job, nodes=nodes, start=known)
    if bound == math.inf:
        return Outcome(bound=math.inf if start is None else 0.0)
    counts = np.zeros_like(program.capacity)
    if values is not None:
        counts[boxes, kinds] = np.rint(values)
    return Outcome(
        counts if program.admits(counts) else None,
        program.rounded(bound) if math.isfinite(bound) else 0.0,
    )
