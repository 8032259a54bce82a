"""Runs the search on a problem, and says what is proven."""

from collections.abc import Sequence
from decimal import localcontext

from cubeout.model.numbers import EXACT
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job, portion
from cubeout.strategies.exact.bound import bound
from cubeout.strategies.exact.kernel.entry import search_order
from cubeout.strategies.exact.loads import Spot, build_loads, keeps_rules
from cubeout.strategies.exact.order import Order
from cubeout.strategies.objective import merit

#: An order of up to this many boxes is a parcel, and is answered within a tenth of a second.
_PARCEL = 10
#: The work allowed a parcel, in units of about a nanosecond.
_PARCEL_WORK = 60_000_000
#: The work allowed for each further box: a second in all for the largest order.
_WORK_A_BOX = 30_000_000
#: Under a time limit, only the clock ends the search.
_UNLIMITED = 2**62
#: The share of a time limit that the search takes, for a parcel and otherwise. Beam has the rest.
_PARCEL_SHARE, _SHARE = 0.8, 0.5


class _Host:
    """What the compiled search calls back."""

    def __init__(self, order: Order, job: Job) -> None:
        self.order, self.should_stop = order, job.should_stop
        self.error: BaseException | None = None

    def keeps_rules(self, carton: int, spots: list[Spot]) -> bool:
        return keeps_rules(self.order, (carton, spots))


def _search(order: Order, job: Job) -> tuple[Sequence[Load], bool]:
    """Return the best loads found, and whether no plan is better."""
    if not order.boxes or not order.cartons:
        return [], True
    work = _PARCEL_WORK + _WORK_A_BOX * max(0, len(order.boxes) - _PARCEL)
    budget = work if job.time_left() is None else _UNLIMITED
    layouts, proven = search_order(order, _Host(order, job), job.seed, budget)
    return build_loads(order, layouts), proven and order.faithful


def _second_opinion(order: Order, loads: Sequence[Load], job: Job) -> tuple[Sequence[Load], bool]:
    """Return beam's loads if they are better than `loads`, and whether beam has a proof."""
    from cubeout.strategies.beam.strategy import BeamStrategy

    other = BeamStrategy().solve(order.problem, portion(job, 1))
    best = max(loads, other.loads, key=lambda each: merit(order.problem, each))
    return best, other.status == "optimal"


def solve(problem: Problem, job: Job) -> Plan:
    """Return the best plan found for a small order."""
    with localcontext(EXACT):
        order = Order(problem, job.constraints)
        parcel = len(order.boxes) <= _PARCEL
        loads, proven = _search(order, portion(job, _PARCEL_SHARE if parcel else _SHARE))
        complete = sum(len(load.placements) for load in loads) == len(order.boxes)
        if not proven and not (parcel and complete):
            loads, proven = _second_opinion(order, loads, job)
        status = "optimal" if proven else "feasible"
        return Plan(problem, loads, status=status, bound=bound(order, loads, proven))
