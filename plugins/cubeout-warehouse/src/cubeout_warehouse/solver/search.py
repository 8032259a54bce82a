"""The whole search: relax, make whole, and prove; or find how much of the stock cannot fit."""

import math

import attrs
import numpy as np

from cubeout_warehouse.solver.branching import branch
from cubeout_warehouse.solver.columns import Relaxation, relax
from cubeout_warehouse.solver.program import Effort, Integers, Outcome, Program

#: How many variables each try at making the relaxation whole sets free, and its nodes.
_REPAIRS = (200, 400, 800, 1600)
_REPAIR_NODES = 200
#: With no time limit, a proof is tried up to this many variables, for this many nodes times
#: variables: about ten seconds.
_PROOF_VARIABLES = 1000
_PROOF_WORK = 3_000_000
#: With no time limit, a program too large to prove is finished once it is this near its bound.
_NEAR = 1e-3


@attrs.frozen(eq=False)
class Solution:
    """Compartments by box and compartment type, and the boxes of each type left out.

    `bound` is the least cost of holding what is stored; `least_short` the fewest boxes left out.
    """

    counts: Integers
    short: Integers
    bound: float
    least_short: int = 0


def _repair(program: Program, start: Integers, free: Integers, effort: Effort) -> Outcome:
    """Solve again for the box types `free`, while the others keep their compartments."""
    counts = start.copy()
    counts[free] = 0
    supply = program.supply - counts.sum(axis=0)
    if (supply < 0).any():
        return Outcome()
    part = Program(program.capacity[free], program.demand[free], supply, program.cost)
    known = start[free] if part.admits(start[free]) else None
    found = branch(part, known, _REPAIR_NODES, effort).counts
    if found is None:
        return Outcome()
    counts[free] = found
    return Outcome(counts)


def _is_near(program: Program, best: Outcome, effort: Effort, slack: float) -> bool:
    """Return whether a solution is near its bound, or within `slack` of a bound above zero."""
    if best.counts is not None and best.bound and program.value(best.counts) <= best.bound + slack:
        return True
    return best.gap(program) <= max(effort.gap, _NEAR)


def _make_whole(
    program: Program, relaxed: Relaxation, best: Outcome, effort: Effort, slack: float
) -> Outcome:
    """Free the box types that mix covers, with ever more of the others, until near the bound."""
    boxes, kinds = program.capacity.shape
    draw = np.random.RandomState(0)  # Its stream is the same in every release of NumPy.
    for variables in _REPAIRS:
        if _is_near(program, best, effort, slack) or not effort.time_left():
            break
        free = np.union1d(relaxed.mixed, draw.permutation(boxes)[: variables // kinds + 1])
        # Half of the gap that the whole may have is allowed to the part.
        share = relaxed.bound / max(program.value(relaxed.counts[free]), 1.0)
        step = attrs.evolve(effort, gap=max(effort.gap, _NEAR) / 2 * share)
        best = best.joined(_repair(program, relaxed.counts, free, step), program)
    return best


def _search(program: Program, start: Integers | None, effort: Effort, slack: float = 0) -> Outcome:
    """Return the best solution found. With `slack`, a large program is not proven beyond that."""
    if not len(program.demand):
        return Outcome(np.zeros_like(program.capacity))
    if not program.usable.any(axis=1).all():
        return Outcome(bound=math.inf)
    best = Outcome(start)
    variables = int(np.count_nonzero(program.usable))
    relaxed = relax(program, effort.portion(0.7))
    if relaxed is not None:
        if start is None and program.exceeds_supply(relaxed.bound):
            return Outcome(bound=math.inf)
        whole = relaxed.counts if program.admits(relaxed.counts) else None
        best = best.joined(Outcome(whole, relaxed.bound), program)
        if variables > _REPAIRS[0]:
            best = _make_whole(program, relaxed, best, effort, slack)
            if slack and not effort.timed and _is_near(program, best, effort, slack):
                return best
    if best.gap(program) > effort.gap and (effort.timed or variables <= _PROOF_VARIABLES):
        nodes = None if effort.timed else _PROOF_WORK // variables
        best = best.joined(branch(program, best.counts, nodes, effort), program)
    return best


def _fill_greedily(program: Program) -> Integers:
    """Return compartments within the supply, fullest first, which may leave some stock out."""
    counts = np.zeros_like(program.capacity)
    left, supply = program.demand.tolist(), program.supply.tolist()
    usable = program.usable
    for flat in np.argsort(-usable, axis=None, kind="stable")[: np.count_nonzero(usable)].tolist():
        box, kind = divmod(flat, len(supply))
        taken = min(supply[kind], max(0, -(-left[box] // int(usable[box, kind]))))
        counts[box, kind] = taken
        supply[kind] -= taken
        left[box] -= taken * int(usable[box, kind])
    return counts


def _left_out(program: Program, counts: Integers) -> Integers:
    short: Integers = np.maximum(0, program.demand - (counts * program.usable).sum(axis=1))
    return short


def _store_most(program: Program, effort: Effort) -> tuple[Integers, int]:
    """Return compartments that leave out the fewest boxes, and a bound on that number.

    It is the same program with free compartments, and one more type: the floor, at a cost a box.
    """
    with_floor = Program(
        np.column_stack([program.capacity, np.ones_like(program.demand)]),
        program.demand,
        np.append(program.supply, program.demand.sum()),
        np.append(np.zeros_like(program.cost), 1.0),
    )
    greedy = _fill_greedily(program)
    start = np.column_stack([greedy, _left_out(program, greedy)])
    best = _search(with_floor, start, effort, _NEAR * int(program.demand.sum()))
    return greedy if best.counts is None else best.counts[:, :-1], int(best.bound)


def solve(program: Program, effort: Effort) -> Solution:
    """Return the cheapest way found to store all the stock, or else as much of it as can be."""
    best = _search(program, None, effort.portion(0.8))
    if best.counts is not None:
        return Solution(best.counts, np.zeros_like(program.demand), best.bound)
    counts, least_short = _store_most(program, effort.portion(0.7))
    short = _left_out(program, counts)
    stored = np.flatnonzero(short < program.demand)
    part = attrs.evolve(
        program, capacity=program.capacity[stored], demand=(program.demand - short)[stored]
    )
    # Few compartments are left over when some stock is, so there is little to gain by a proof.
    slack = _NEAR * part.value(counts[stored]) if short.any() else 0
    cheapest = _search(part, counts[stored], effort, slack)
    counts[short == program.demand] = 0
    if cheapest.counts is not None:
        counts[stored] = cheapest.counts
    if math.isinf(best.bound):
        least_short = max(least_short, 1)
    return Solution(counts, _left_out(program, counts), cheapest.bound, least_short)
