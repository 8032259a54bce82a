"""The program as it stands, by branch and bound on HiGHS."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import highspy
import numpy as np

from cubeout_warehouse.solver.program import Effort, Floats, Integers, Outcome, Program

#: HiGHS's default distance from a whole number, and the least that it accepts.
_TOLERANCE, _LEAST_TOLERANCE = 1e-6, 1e-10


def new_model(lower: Floats, upper: Floats) -> Any:
    """Return a silent model that has rows with these limits, and no columns yet."""
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    none = np.zeros(0, np.int32)
    model.addRows(len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), none, np.zeros(0))
    return model


def run(model: Any) -> None:
    """Solve in a thread of its own, so that Ctrl-C reaches the caller.

    HiGHS swallows an exception in a callback. It also keeps a pool of workers for each thread that
    calls it, and the host program's must stay as it is.
    """
    abandoned = threading.Event()
    model.cbMipInterrupt.subscribe(lambda event: event.interrupt(abandoned.is_set()))
    with ThreadPoolExecutor(1) as pool:
        try:
            pool.submit(model.run).result()
        finally:
            abandoned.set()
    model.cbMipInterrupt.clear()


def add_columns(
    model: Any, costs: Floats, upper: Floats, rows: Integers, values: Integers | Floats
) -> None:
    """Add a column for each line of `values`, whose entries go in the `rows` given beside them."""
    present = values != 0
    sizes = present.sum(axis=1)
    model.addCols(
        len(costs),
        costs,
        np.zeros(len(costs)),
        upper,
        int(sizes.sum()),
        (sizes.cumsum() - sizes).astype(np.int32),
        rows[present].astype(np.int32),
        values[present].astype(float),
    )


def _integer_model(program: Program, boxes: Integers, kinds: Integers) -> Any:
    """Return the model with a variable for each pair of `boxes` and `kinds`."""
    usable = program.usable
    common = np.maximum(np.gcd.reduce(usable, axis=1), 1)
    model = new_model(
        np.concatenate([-(-program.demand // common), np.zeros(len(program.supply))]),
        np.concatenate([np.full(len(usable), math.inf), program.supply]),
    )
    add_columns(
        model,
        program.cost[kinds],
        np.minimum(program.alone, program.supply)[boxes, kinds].astype(float),
        np.stack([boxes, len(usable) + kinds], axis=1),
        np.stack([usable[boxes, kinds] // common[boxes], np.ones_like(boxes)], axis=1),
    )
    size = len(boxes)
    model.changeColsIntegrality(size, np.arange(size, dtype=np.int32), np.ones(size, np.uint8))
    # A sliver of a huge compartment must not pass for none and yet hold a box.
    tolerance = np.clip(0.1 / usable.sum(axis=1).max(), _LEAST_TOLERANCE, _TOLERANCE)
    model.setOptionValue("mip_feasibility_tolerance", float(tolerance))
    return model


def branch(program: Program, start: Integers | None, nodes: int | None, effort: Effort) -> Outcome:
    """Search from the solution `start` for at most `nodes` nodes."""
    if not program.usable.any(axis=1).all():
        return Outcome(bound=math.inf)
    if not effort.time_left():
        return Outcome()
    boxes, kinds = np.nonzero(program.usable)
    model = _integer_model(program, boxes, kinds)
    model.setOptionValue("mip_rel_gap", effort.gap)
    model.setOptionValue("time_limit", effort.time_left())
    if nodes is not None:
        model.setOptionValue("mip_max_nodes", nodes)
    if start is not None:
        values = np.minimum(start, program.alone)[boxes, kinds].astype(float)
        model.setSolution(len(boxes), np.arange(len(boxes), dtype=np.int32), values)
    run(model)
    if model.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Outcome(bound=math.inf if start is None else 0.0)
    solution, bound = model.getSolution(), model.getInfo().mip_dual_bound
    counts = np.zeros_like(program.capacity)
    if solution.value_valid:
        counts[boxes, kinds] = np.rint(solution.col_value)
    return Outcome(
        counts if program.admits(counts) else None,
        program.rounded(bound) if math.isfinite(bound) else 0.0,
    )
