"""A strong bound and a nearly whole solution, by column generation.

A column is a cover: whole compartments that hold all of one box type. A linear program mixes covers
within the supply, and its dual prices ask each box type for a cheaper cover. At any prices, the
cheapest covers less the worth of the supply bound the cost from below. A basic solution mixes
covers for no more box types than there are compartment types.
"""

import math

import attrs
import numpy as np

from cubeout_warehouse.solver.covers import cheapest_cover
from cubeout_warehouse.solver.highs import add_columns, new_model, run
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
        self.model = new_model(
            np.concatenate([np.full(kinds, -math.inf), np.ones(boxes)]),
            np.concatenate([program.supply, np.ones(boxes)]).astype(float),
        )
        self.owners = np.zeros(0, np.int64)
        self.covers = np.zeros((0, kinds), np.int64)
        # Compartments may be borrowed at a ruinous price, so that there is always a solution.
        ruinous = 100.0 * float((program.alone * program.cost).max(initial=1.0))
        rows = np.arange(kinds)[:, None]
        endless = np.full(kinds, math.inf)
        add_columns(self.model, np.full(kinds, ruinous), endless, rows, -np.ones_like(rows))

    def add(self, owners: Integers, covers: Integers) -> None:
        count, kinds = covers.shape
        add_columns(
            self.model,
            covers @ self.program.cost,
            np.full(count, math.inf),
            np.column_stack([np.tile(np.arange(kinds), (count, 1)), kinds + owners]),
            np.column_stack([covers, np.ones_like(owners)]),
        )
        self.owners = np.concatenate([self.owners, owners])
        self.covers = np.concatenate([self.covers, covers])

    def duals(self) -> tuple[Floats, Floats]:
        """Return the rent of each compartment type, and what each box type now pays."""
        duals = np.array(self.model.getSolution().row_dual)
        kinds = len(self.program.supply)
        return np.maximum(0.0, -duals[:kinds]), duals[kinds:]

    def relaxation(self, bound: float) -> Relaxation:
        shares = np.array(self.model.getSolution().col_value)[len(self.program.supply) :]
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
        master.model.setOptionValue("time_limit", master.model.getRunTime() + effort.time_left())
        run(master.model)
        if not effort.time_left():
            break
        rents, paying = master.duals()
        prices = (program.cost + rents).tolist()
        covers = [cheapest_cover(stock, capacities, prices) for stock, capacities in stocks]
        worth = float(rents @ program.supply)
        bound = max(bound, math.fsum(cover.bound for cover in covers) - worth)
        found = master.relaxation(program.rounded(bound))
        savings = paying - [cover.price for cover in covers]
        value = master.model.getObjectiveValue()
        if savings.sum() <= _SETTLED * value:
            break
        cheaper = np.flatnonzero(savings > 1e-9 * paying)
        master.add(cheaper, np.array([covers[box].counts for box in cheaper]))
    return found
