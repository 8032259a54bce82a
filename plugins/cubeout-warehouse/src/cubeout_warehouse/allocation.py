"""Stage 2 of Murthy (2012, §4.4): which compartments take which boxes."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal, localcontext

import attrs
import numpy as np

from cubeout import Box, Container, Grid, InputError, Problem
from cubeout_warehouse.checks import checked_amount, checked_counts
from cubeout_warehouse.matrix import Capacities
from cubeout_warehouse.solver.program import Effort, Floats, Integers, Outcome, Program, uncertainty
from cubeout_warehouse.solver.search import solve
from cubeout_warehouse.wording import EXACT, counted, quoted

OBJECTIVES = ("count", "volume", "cost")
#: Costs of more steps than this are scaled down to it: HiGHS is at its best below a million.
_MOST_STEPS = 10**6


@attrs.frozen
class Assignment:
    """The compartments of one type that one box type takes.

    Parameters
    ----------
    box, compartment
        The ids of the types.
    compartments
        How many compartments.
    capacity
        How many boxes each can hold.
    boxes
        How many boxes they hold together.
    """

    box: str
    compartment: str
    compartments: int
    capacity: int
    boxes: int


@attrs.frozen(kw_only=True)
class Allocation:
    """Which compartments take a stock.

    Parameters
    ----------
    capacities
        The matrix that it was made from.
    objective
        What was minimised: "count", "volume" or "cost".
    status
        "optimal" where that is proven for these capacities, else "feasible"; or "short" if boxes
        are left out.
    allocations
        One for each pair of types in use. A box type has at most one part-filled compartment.
    bound : number
        No allocation of the boxes that are stored has an objective below this.
    gap : share
        The share of the objective that lies above `bound`.
    short
        The boxes left out, by id.
    least_short
        No allocation leaves out fewer boxes than this.
    """

    capacities: Capacities = attrs.field(repr=False)
    objective: str
    status: str
    allocations: tuple[Assignment, ...]
    bound: float
    gap: float
    short: Mapping[str, int] = attrs.field(hash=False)
    least_short: int

    @property
    def used(self) -> dict[str, int]:
        """How many compartments of each type are used."""
        used = {each.id: 0 for each in self.capacities.problem.containers}
        for line in self.allocations:
            used[line.compartment] += line.compartments
        return used

    @property
    def compartments_used(self) -> int:
        """How many compartments are used."""
        return sum(line.compartments for line in self.allocations)

    @property
    def volume_used(self) -> Decimal:
        """Their volume, in the problem's unit of length, cubed."""
        return total(self.capacities.problem, self.used, "volume")


def _price(compartment: Container, objective: str) -> Decimal:
    return {"count": Decimal(1), "volume": compartment.volume, "cost": compartment.cost}[objective]


def total(problem: Problem, counts: Mapping[str, int], objective: str) -> Decimal:
    """Return the number, volume or cost of compartments that are counted by type."""
    with localcontext(EXACT):
        prices = (_price(each, objective) * counts[each.id] for each in problem.containers)
        return sum(prices, Decimal(0))


def costs_of(problem: Problem, objective: str) -> tuple[Floats, float]:
    """Return the solver's cost of each compartment type, and what a cost of 1 stands for."""
    if objective not in OBJECTIVES:
        raise InputError(f"objective: {quoted(objective)} must be count, volume or cost")
    prices = [_price(each, objective) for each in problem.containers]
    for each, price in zip(problem.containers, prices, strict=True):
        if not price:
            raise InputError(f"compartment {quoted(each.id)}: the objective cost needs its cost")
    grid = Grid(prices)
    steps = [grid.steps(price) for price in prices]
    scale = max(1.0, max(steps) / _MOST_STEPS)
    return np.array([step / scale for step in steps]), float(grid.step) * scale


def effort_of(gap: float, time_limit: float | None) -> Effort:
    """Return the effort that a caller's arguments allow, from now."""
    if time_limit is not None and not checked_amount("time_limit", time_limit):
        raise InputError("time_limit: 0 must be above 0")
    deadline = math.inf if time_limit is None else time.perf_counter() + float(time_limit)
    return Effort(checked_amount("gap", gap, below=1), deadline)


def _quantities(types: Sequence[Box | Container], what: str) -> dict[str, int]:
    missing = [each.id for each in types if each.quantity is None]
    if missing:
        more = f" (and {counted(len(missing) - 1, 'other')})" if len(missing) > 1 else ""
        raise InputError(f"{what} {quoted(missing[0])}{more}: the quantity is missing")
    return {each.id: each.quantity or 0 for each in types}


def stock_of(problem: Problem) -> dict[str, int]:
    """Return the quantities of a problem's boxes, all of which must have one."""
    return _quantities(problem.boxes, "box")


def existing_of(problem: Problem) -> dict[str, int]:
    """Return the quantities of a problem's compartments, all of which must have one."""
    return _quantities(problem.containers, "compartment")


def program_of(
    matrix: Capacities, stock: Mapping[str, int], supply: Mapping[str, int | None], costs: Floats
) -> Program:
    """Return the program of `stock`, which has no zeros. A supply of None is unlimited."""
    kinds = [each.id for each in matrix.problem.containers]
    capacity = np.array([[matrix.counts[box, kind] for kind in kinds] for box in stock], np.int64)
    limits = [sum(stock.values()) if supply[kind] is None else supply[kind] for kind in kinds]
    demand = np.array(list(stock.values()), np.int64)
    return Program(capacity.reshape(-1, len(kinds)), demand, np.array(limits, np.int64), costs)


def _tighten(program: Program, counts: Integers, volumes: Sequence[Decimal]) -> None:
    """Drop compartments that are not needed, and swap others for smaller ones that cost no more.

    Of equally good allocations, this prefers one that leaves the large compartments free.
    """
    by_size = sorted(range(len(volumes)), key=volumes.__getitem__)
    free = (program.supply - counts.sum(axis=0)).tolist()
    for row, held, demand in zip(counts, program.capacity.tolist(), program.demand, strict=True):
        spare = int(row @ held - demand)
        for kind in sorted(np.flatnonzero(row).tolist(), key=volumes.__getitem__, reverse=True):
            for smaller in [None, *by_size[: by_size.index(kind)]]:
                loss = held[kind] - (0 if smaller is None else held[smaller])
                moved = min(int(row[kind]), max(spare, 0) // loss) if loss > 0 else 0
                if smaller is not None:
                    fits = held[smaller] and program.cost[smaller] <= program.cost[kind]
                    moved = min(moved, free[smaller]) if fits else 0
                    row[smaller] += moved
                    free[smaller] -= moved
                row[kind] -= moved
                free[kind] += moved
                spare -= moved * loss


def _assignments(
    box: str, stored: int, kinds: Sequence[str], capacity: Integers, counts: Integers
) -> Iterator[Assignment]:
    """Fill the smaller compartments first: the part-filled one is then the largest (§5.1)."""
    for kind in sorted(np.flatnonzero(counts).tolist(), key=lambda kind: capacity[kind]):
        each = int(capacity[kind])
        boxes = min(stored, each * int(counts[kind]))
        stored -= boxes
        if boxes:
            yield Assignment(box, kinds[kind], -(-boxes // each), each, boxes)


def allocate(
    capacities: Capacities,
    objective: str = "count",
    *,
    stock: Mapping[str, int] | None = None,
    available: Mapping[str, int] | None = None,
    gap: float = 0.0,
    time_limit: float | None = None,
) -> Allocation:
    """Return the best compartments for a stock, one box type to a compartment.

    If the stock cannot fit, as many boxes as can be are stored, and the rest are `short`.

    Parameters
    ----------
    capacities
        The box types, the compartment types, and what each holds.
    objective
        Use the least "count", "volume" or "cost" of compartments.
    stock
        Boxes by id, in place of the boxes' own quantities. A type that is left out has none.
    available
        Compartments by id, for types whose own quantity is not to be used.
    gap : share
        Stop once within this share of the bound: 0.01 is 1%.
    time_limit : seconds or None
        Search for a proof for up to this many seconds. Without it, effort is counted in work, so
        the same input gives the same allocation.

    Returns
    -------
    Allocation
        The compartments for each box type, with a bound.

    Raises
    ------
    cubeout.InputError
        An id or the objective is unknown.

    Examples
    --------
    >>> from cubeout import Box, Container, Problem
    >>> from cubeout_warehouse import allocate, capacities
    >>> site = Problem([Container("bay", 40, 30, 20)], [Box("tin", 10, 10, 10, quantity=50)])
    >>> [(one.compartments, one.capacity) for one in allocate(capacities(site)).allocations]
    [(3, 24)]
    """
    if not isinstance(capacities, Capacities):
        raise InputError(f"allocate needs Capacities, not a {type(capacities).__name__}")
    problem, effort = capacities.problem, effort_of(gap, time_limit)
    costs, unit = costs_of(problem, objective)
    boxes = dict.fromkeys(box.id for box in problem.boxes)
    given = stock_of(problem) if stock is None else checked_counts(stock, boxes, "box")
    wanted = {box: given[box] for box in boxes if given.get(box)}
    supply = {each.id: each.quantity for each in problem.containers}
    supply.update(checked_counts(available or {}, supply, "compartment type"))

    program = program_of(capacities, wanted, supply, costs)
    solution = solve(program, effort)
    stored = attrs.evolve(program, demand=program.demand - solution.short)
    _tighten(stored, solution.counts, [each.volume for each in problem.containers])
    rows = zip(wanted, stored.demand.tolist(), program.capacity, solution.counts, strict=True)
    lines = [
        line
        for box, count, capacity, counts in rows
        for line in _assignments(box, count, list(supply), capacity, counts)
    ]
    short = {box: left for box, left in zip(wanted, solution.short.tolist(), strict=True) if left}
    found = Outcome(solution.counts, solution.bound).gap(program)
    used = dict(zip(supply, solution.counts.sum(axis=0).tolist(), strict=True))
    spent = float(total(problem, used, objective))
    bound = min(float(f"{solution.bound * unit:.15g}"), spent)
    if objective == "cost" and spent:
        doubt = uncertainty(spent / unit) * unit
        if doubt >= Grid(each.cost for each in problem.containers).step:
            bound = max(0.0, bound - doubt)  # The solver cannot see the least saving.
            found = 1 - bound / spent
    return Allocation(
        capacities=capacities,
        objective=objective,
        status="short" if short else "feasible" if found else "optimal",
        allocations=tuple(lines),
        bound=bound,
        gap=found,
        short=short,
        least_short=solution.least_short,
    )
