"""One type of box in any containers: what each type holds, and then the best mix of them.

The mix is first chosen as if every container met its bound. Only the types in that mix are searched
further, and it is chosen again, until its containers really hold what was hoped.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal

import attrs

from cubeout.model import limits
from cubeout.model.container import Clearance, Container
from cubeout.model.errors import UnsupportedError
from cubeout.model.grid import Grid
from cubeout.model.numbers import EXACT, show
from cubeout.model.placement import Load
from cubeout.model.plan import Bound, Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job, Progress, portion
from cubeout.strategies.objective import merit
from cubeout.strategies.partition import helpers
from cubeout.strategies.partition.blocks import placements
from cubeout.strategies.partition.filling import Filling
from cubeout.strategies.partition.hold import hold_for
from cubeout.strategies.partition.layer import WORK
from cubeout.strategies.partition.mix import Mix, Offer, cheapest_mix

#: Under a time limit, the patterns get this share, and the other engines what they leave.
_OWN_SHARE = 0.5
#: Each second of a time limit buys the default work once, up to an hour.
_MOST_EFFORT = 3600
#: More types of container than this share the work of this many.
_FULLY_SEARCHED = 4


@attrs.define
class _Kind:
    """A type of container. `found` is a load by another engine, if that beats the patterns."""

    container: Container
    filling: Filling
    stock: int
    price: int = 0
    found: Load | None = None
    exhausted: bool = False

    @property
    def holds(self) -> int:
        return max(self.filling.boxes, len(self.found.placements) if self.found else 0)

    @property
    def bound(self) -> int:
        return self.filling.bound

    @property
    def hope(self) -> int:
        """The most that the patterns may yet hold."""
        return self.holds if self.exhausted else self.bound

    @property
    def is_open(self) -> bool:
        """Whether another engine might do better."""
        return self.holds < self.bound and not self.filling.complete

    def load(self, box: str, count: int) -> Load:
        if self.found and count > self.filling.boxes:
            return Load(self.container.id, self.found.placements[:count])
        grid, gaps = self.filling.hold.grid, self.container.clearance or Clearance()
        listed = placements(self.filling.blocks, count, box, grid, (gaps.ends, gaps.sides))
        return Load(self.container.id, listed)


def _steps(values: Sequence[Decimal]) -> tuple[Grid, list[int]]:
    grid = Grid(values)
    return grid, [grid.steps(value) for value in values]


class Shipment:
    """The search for one problem's plan."""

    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem, self.job, self.box = problem, job, problem.boxes[0]
        self._stop = stop = portion(job, _OWN_SHARE).should_stop
        effort = min(max(1.0, job.time_left() or 0.0), _MOST_EFFORT)
        work = int(WORK * effort / max(1, len(problem.containers) / _FULLY_SEARCHED))
        quantity = self.box.quantity
        self.kinds = []
        for container in problem.containers:
            hold = hold_for(self.box, container, problem.min_support)
            filling, stock = Filling(hold, quantity, work, stop), problem.stock(container)
            self.kinds.append(_Kind(container, filling, quantity or 0 if stock is None else stock))
        room = sum(kind.bound * kind.stock for kind in self.kinds)
        self.wanted = room if quantity is None else quantity
        self._set_prices()

    def _set_prices(self) -> None:
        """Give each type one price that ranks cost first, then number, then volume."""
        _, costs = _steps([kind.container.cost for kind in self.kinds])
        _, volumes = _steps([kind.container.volume for kind in self.kinds])
        most = sum(kind.stock for kind in self.kinds) + 1
        each = most * max(volumes)
        for kind, cost, volume in zip(self.kinds, costs, volumes, strict=True):
            kind.price = (cost * most + 1) * each + volume

    def _mix(self, holds: Callable[[_Kind], int]) -> Mix:
        offers = [Offer(holds(kind), kind.price, kind.stock) for kind in self.kinds]
        return cheapest_mix(offers, self.wanted)

    def _used(self, mix: Mix) -> list[_Kind]:
        return [kind for kind, count in zip(self.kinds, mix.counts, strict=True) if count]

    def _takes_all(self, mix: Mix) -> bool:
        """Return whether a mix that was hoped for takes its boxes with the loads at hand."""
        held = zip(self.kinds, mix.counts, strict=True)
        return sum(kind.holds * count for kind, count in held) >= mix.boxes

    def _search_patterns(self) -> None:
        while not self._stop() and not self._takes_all(mix := self._mix(lambda kind: kind.hope)):
            for kind in self._used(mix):
                kind.exhausted = not kind.filling.advance()
            boxes = sum(k.holds * count for k, count in zip(self.kinds, mix.counts, strict=True))
            self.job.report(Progress(boxes=min(boxes, mix.boxes), containers=sum(mix.counts)))

    def _take(self, plan: Plan | None) -> None:
        """Keep another engine's loads where they beat ours."""
        kinds = {kind.container.id: kind for kind in self.kinds}
        for load in plan.loads if plan else ():
            if len(load.placements) > kinds[load.container].holds:
                kinds[load.container].found = load

    def _ask_exact(self) -> None:
        """Let the exact search settle the small containers that stand in the way of a proof."""
        asked: set[str] = set()
        while not self._takes_all(mix := self._mix(lambda kind: kind.bound)):
            waiting = [k for k in self._used(mix) if k.is_open and k.container.id not in asked]
            if not waiting or self.job.should_stop():
                return
            for kind in waiting:
                asked.add(kind.container.id)
                plan = helpers.exact_load(self.problem, kind.container, kind.bound, self.job)
                self._take(plan)
                if plan and plan.status == "optimal":
                    kind.filling.bound = kind.holds

    def _is_proven(self, mix: Mix) -> bool:
        ideal = self._mix(lambda kind: kind.bound)
        return ideal.exact and (ideal.boxes, ideal.price) == (mix.boxes, mix.price)

    def _check_size(self, mix: Mix) -> None:
        if mix.boxes > limits.MAX_PLACEMENTS:
            raise UnsupportedError(
                f"{mix.boxes:,} of {show(self.box.id)} fit, and a plan lists at most "
                f"{limits.MAX_PLACEMENTS:,} placements. Give a smaller quantity; "
                "`cubeout pallet` and cubeout.capacity count without listing."
            )

    def _loads(self, mix: Mix) -> list[Load]:
        """Return full loads, the largest first, and what is left over in the last."""
        loads: list[Load] = []
        left = mix.boxes
        used = zip(self.kinds, mix.counts, strict=True)
        for kind, count in sorted(used, key=lambda pair: -pair[0].holds):
            full = min(count, left // kind.holds) if count else 0
            loads += [kind.load(self.box.id, kind.holds)] * full if full else []
            left -= full * kind.holds
            if full < count and left:
                loads.append(kind.load(self.box.id, left))
                left = 0
        return loads

    def _bound(self) -> Bound:
        def least(prices: Sequence[int]) -> Mix:
            pairs = zip(self.kinds, prices, strict=True)
            return cheapest_mix([Offer(k.bound, price, k.stock) for k, price in pairs], self.wanted)

        grid, costs = _steps([kind.container.cost for kind in self.kinds])
        fewest, cheapest = least([1] * len(costs)), least(costs)
        all_fit = fewest.boxes == self.box.quantity
        return Bound(
            boxes=fewest.boxes,
            value=EXACT.multiply(self.box.worth, fewest.boxes),
            containers=fewest.price if all_fit and fewest.exact else None,
            cost=grid.size(cheapest.price) if all_fit and cheapest.exact else None,
        )

    def solve(self) -> Plan:
        """Return the plan."""
        self._search_patterns()
        self._check_size(self._mix(lambda kind: kind.holds))
        self._ask_exact()
        mix, rival = self._mix(lambda kind: kind.holds), None
        if not self._is_proven(mix) and any(kind.is_open and kind.stock for kind in self.kinds):
            rival = helpers.beam_plan(self.problem, self.job)
            self._take(rival)
            mix = self._mix(lambda kind: kind.holds)
        self._check_size(mix)
        loads: Sequence[Load] = self._loads(mix)
        if rival and not mix.exact:
            loads = max(loads, rival.loads, key=lambda each: merit(self.problem, each))
        proven = self._is_proven(mix) or (rival is not None and rival.status == "optimal")
        status = "optimal" if proven else "feasible"
        return Plan(self.problem, loads, status=status, bound=self._bound())
