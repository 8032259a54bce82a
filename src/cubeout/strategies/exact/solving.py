"""Runs the search on a problem, with beam's help where it cannot finish."""

from collections.abc import Sequence
from decimal import localcontext

from cubeout.model.numbers import EXACT
from cubeout.model.placement import Load
from cubeout.model.plan import Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job, allowed_work, portion
from cubeout.strategies.exact.bound import bound
from cubeout.strategies.exact.kernel.entry import search_order
from cubeout.strategies.exact.loads import Spot, build_loads, keeps_rules
from cubeout.strategies.exact.small_instance import SmallInstance

#: An order of up to this many boxes is a parcel, and is answered within a tenth of a second.
_PARCEL = 10
#: The work allowed a parcel, in units of about a nanosecond.
_PARCEL_WORK = 50_000_000
#: The work allowed for each further box, and the most: past that, more seldom finds anything.
_WORK_A_BOX, _MOST_WORK = 40_000_000, 350_000_000
#: A first look at a larger order, which often settles it in less time than beam would take.
_GLANCE = 20_000_000
#: Each search of flat boxes in cartons gets this much: what it does not settle at once, beam does.
_FLAT_WORK = 6_000_000
#: A first plan may take the whole glance. With fewer seconds than this, beam's must come first.
_TIME_FOR_A_GLANCE = 0.1
#: Beam's share of a time limit rises with the number of boxes, from the least to the most.
_BEAM_SHARE_A_BOX, _LEAST_BEAM_SHARE, _MOST_BEAM_SHARE = 0.04, 0.1, 0.8
#: Under a time limit, only the clock ends the last search.
_UNLIMITED = 2**62


class _Attempts:
    """The best loads so far, and the ways to improve on them."""

    def __init__(self, small: SmallInstance) -> None:
        self.small = small
        self.loads: Sequence[Load] = ()
        self.proven = not small.boxes or not small.bins

    @property
    def is_complete(self) -> bool:
        return sum(len(load.placements) for load in self.loads) == len(self.small.boxes)

    def _offer(self, loads: Sequence[Load]) -> None:
        key = self.small.instance.objective.key
        if not self.loads or key(loads) > key(self.loads):
            self.loads = loads

    def search(self, job: Job, work: int) -> None:
        """Search for better loads, or for proof that there are none."""
        if self.proven or (self.loads and job.should_stop()):
            return
        small, host = self.small, _Host(self.small, job)
        layouts, proven = search_order(small, small.score(self.loads), host, job.seed, work)
        loads = build_loads(small, layouts)
        if not all(map(small.instance.rules.accepts, loads)):
            # A plan found without the rules in Python stands if they accept it. They did not.
            if not small.asks:
                self.small = SmallInstance(small.problem, small.instance.rules, asks=True)
                self.search(job, work)
            return
        self._offer(loads)
        self.proven = proven and small.rounded <= ({"worth"} if self.is_complete else set())

    def ask_beam(self, job: Job, share: float) -> None:
        """Take beam's loads if they are better."""
        if self.proven or (self.is_complete and job.should_stop()):
            return
        if plan := job.delegate("beam", self.small.problem, share):
            self._offer(plan.loads)
            self.proven = plan.status == "optimal"


class _Host:
    """What the compiled search calls back."""

    def __init__(self, small: SmallInstance, job: Job) -> None:
        self.small, self.should_stop = small, job.should_stop
        self.error: BaseException | None = None

    def keeps_rules(self, bin: int, spots: list[Spot]) -> bool:
        return keeps_rules(self.small, (bin, spots))


def _plan_order(attempts: _Attempts, job: Job) -> None:
    """Look briefly, get beam's plan if need be, and search for the rest of the effort."""
    extra = len(attempts.small.boxes) - _PARCEL
    beam_share = min(max(_BEAM_SHARE_A_BOX * extra, _LEAST_BEAM_SHARE), _MOST_BEAM_SHARE)
    left, flat = job.time_left(), attempts.small.instance.is_flat_parcel

    def allowed(work: int) -> int:
        return int(allowed_work(job, min(work, _FLAT_WORK) if flat else work))

    if extra <= 0 or left is None or left >= _TIME_FOR_A_GLANCE:
        first = allowed(_GLANCE if extra > 0 else _PARCEL_WORK)
        attempts.search(portion(job, 1 - beam_share), first)
    if extra > 0 or flat or not attempts.is_complete or attempts.small.asks:
        attempts.ask_beam(job, beam_share)
    if left is not None:
        attempts.search(job, _UNLIMITED)
    elif extra > 0:
        attempts.search(job, allowed(min(_PARCEL_WORK + _WORK_A_BOX * extra, _MOST_WORK)))


def solve(problem: Problem, job: Job) -> Plan:
    """Return the best plan found for a small order."""
    with localcontext(EXACT):
        attempts = _Attempts(SmallInstance(problem, job.constraints))
        _plan_order(attempts, job)
        return Plan(
            problem,
            attempts.loads,
            status="optimal" if attempts.proven else "feasible",
            bound=bound(attempts.small, attempts.loads, attempts.proven),
        )
