"""A strong bound and a nearly whole solution, by column generation.

A column is a cover: whole compartments that hold all of one box type. A linear program mixes covers
within the supply, and its dual prices ask each box type for a cheaper cover. At any prices, the
cheapest covers less the worth of the supply bound the cost from below. A basic solution mixes
covers for no more box types than there are compartment types.
"""

import math

import attrs
import highspy
import numpy as np

from cubeout import HighsSolver
from cubeout_warehouse.solver.covers import cheapest_cover
from cubeout_warehouse.solver.program import Effort, Floats, Integers, Program

#: Prices settle in ten to twenty rounds; this only ends a run that rounding keeps alive.
_MOST_ROUNDS = 60
#: The last rounds raise the bound by less than this share, which no user would notice.
_SETTLED = 1e-5


@attrs.frozen(eq=False)
class Relaxation:
    """A lower bound, each box type's main cover, and which types mix several covers."""

    bound: float
    counts: Integers
    mixed: Integers


class _Master:
    """The linear program over the covers found so far."""

    def __init__(self, program: Program) -> None:
        self.program = program
        boxes, kinds = program.capacity.shape
        model = highspy.HighsLp()
        model.num_row_ = kinds + boxes
        model.row_lower_ = np.concatenate([np.full(kinds, -math.inf), np.ones(boxes)])
        model.row_upper_ = np.concatenate([program.supply, np.ones(boxes)])
        self.solver = HighsSolver(model)
        self.owners = np.zeros(0, np.int64)
        self.covers = np.zeros((0, kinds), np.int64)
        # Compartments may be borrowed at a ruinous price, so that there is always a solution.
        ruinous = 100.0 * float((program.alone * program.cost).max(initial=1.0))
        rows = np.arange(kinds)[:, None]
        self._add_columns(np.full(kinds, ruinous), rows, -np.ones_like(rows))

    def _add_columns(self, costs: Floats, rows: Integers, entries: Integers) -> None:
        """Add a column for each line of `entries`, which go in the `rows` given beside them."""
        present = entries != 0
        sizes = present.sum(axis=1)
        self.solver.add_columns(
            costs.tolist(),
            [math.inf] * len(costs),
            (sizes.cumsum() - sizes).tolist(),
            rows[present].tolist(),
            entries[present].tolist(),
        )

    def add(self, owners: Integers, covers: Integers) -> None:
        count, kinds = covers.shape
        self._add_columns(
            covers @ self.program.cost,
            np.column_stack([np.tile(np.arange(kinds), (count, 1)), kinds + owners]),
            np.column_stack([covers, np.ones_like(owners)]),
        )
        self.owners = np.concatenate([self.owners, owners])
        self.covers = np.concatenate([self.covers, covers])

    def duals(self) -> tuple[Floats, Floats]:
        """Return the rent of each compartment type, and what each box type now pays."""
        duals = np.array(self.solver.duals)
        kinds = len(self.program.supply)
        return np.maximum(0.0, -duals[:kinds]), duals[kinds:]

    def relaxation(self, values: list[float], bound: float) -> Relaxation:
        shares = np.array(values)[len(self.program.supply) :]
        order = np.lexsort((-shares, self.owners[: len(shares)]))
        main = order[np.unique(self.owners[order], return_index=True)[1]]
        return Relaxation(bound, self.covers[main], np.flatnonzero(shares[main] < 1 - 1e-9))


def relax(program: Program, effort: Effort) -> Relaxation | None:
    """Return the relaxation, or None if time is up before its first solution."""
    master = _Master(program)
    boxes, kinds = np.nonzero(program.usable)
    plain = np.zeros((len(boxes), len(program.supply)), np.int64)
    plain[np.arange(len(boxes)), kinds] = program.alone[boxes, kinds]
    master.add(boxes, plain)
    stocks = list(zip(program.demand.tolist(), program.usable.tolist(), strict=True))
    found, bound = None, 0.0
    for _ in range(_MOST_ROUNDS):
        values, value, _ = master.solver.solve(effort.job)
        if values is None or not effort.time_left():
            break
        rents, paying = master.duals()
        prices = (program.cost + rents).tolist()
        covers = [cheapest_cover(stock, capacities, prices) for stock, capacities in stocks]
        worth = float(rents @ program.supply)
        bound = max(bound, math.fsum(cover.bound for cover in covers) - worth)
        found = master.relaxation(values, program.rounded(bound))
        savings = paying - [cover.price for cover in covers]
        if savings.sum() <= _SETTLED * value:
            break
        cheaper = np.flatnonzero(savings > 1e-9 * paying)
        master.add(cheaper, np.array([covers[box].counts for box in cheaper]))
    return found
