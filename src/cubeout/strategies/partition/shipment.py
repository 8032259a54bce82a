"""One type of box in any containers: what each type holds, and then the best mix of them.

The mix is first chosen as if every container met its bound. Only the types in that mix are searched
further, and it is chosen again, until its containers really hold what was hoped.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal

import attrs

from cubeout.constraints.ruleset import RuleSet
from cubeout.model import limits
from cubeout.model.container import Clearance, Container
from cubeout.model.errors import UnsupportedError
from cubeout.model.grid import Grid
from cubeout.model.numbers import EXACT, show
from cubeout.model.objective import Objective
from cubeout.model.placement import Load
from cubeout.model.plan import Bound, Plan
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job, Progress, portion
from cubeout.strategies.partition import helpers
from cubeout.strategies.partition.blocks import placements
from cubeout.strategies.partition.capacity_search import CapacitySearch
from cubeout.strategies.partition.identical_instance import identical_instances
from cubeout.strategies.partition.layer import WORK
from cubeout.strategies.partition.mix import BinType, Mix, cheapest_mix

#: Under a time limit, the patterns get this share, and the other engines what they leave.
_OWN_SHARE = 0.5
#: Each second of a time limit buys the default work once, up to an hour.
_MOST_EFFORT = 3600
#: More types of container than this share the work of this many.
_FULLY_SEARCHED = 4


@attrs.define
class _BinState:
    """A type of container. `found` is a load by another engine, if that beats the patterns."""

    container: Container
    search: CapacitySearch
    stock: int
    price: int = 0
    found: Load | None = None
    exhausted: bool = False

    @property
    def holds(self) -> int:
        return max(self.search.boxes, len(self.found.placements) if self.found else 0)

    @property
    def bound(self) -> int:
        return self.search.bound

    @property
    def hope(self) -> int:
        """The most that the patterns may yet hold."""
        return self.holds if self.exhausted else self.bound

    @property
    def is_open(self) -> bool:
        """Whether another engine might do better."""
        return self.holds < self.bound and not self.search.complete

    def load(self, box: str, count: int) -> Load:
        if self.found and count > self.search.boxes:
            return Load(self.container.id, self.found.placements[:count])
        grid, gaps = self.search.instance.grid, self.container.clearance or Clearance()
        listed = placements(self.search.blocks, count, box, grid, (gaps.ends, gaps.sides))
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
        self.bins = []
        instances = identical_instances(RuleSet(problem, job.constraints))
        for container, instance in zip(problem.containers, instances, strict=True):
            search, stock = CapacitySearch(instance, quantity, work, stop), problem.stock(container)
            self.bins.append(
                _BinState(container, search, quantity or 0 if stock is None else stock)
            )
        room = sum(bin.bound * bin.stock for bin in self.bins)
        self.wanted = room if quantity is None else quantity
        self._set_prices()

    def _set_prices(self) -> None:
        """Give each type one price that ranks the objective's terms in their order."""
        most = sum(bin.stock for bin in self.bins) + 1
        for term in zip(*(Objective.price(bin.container) for bin in self.bins), strict=True):
            _, amounts = _steps(term)
            base = most * max(amounts) + 1
            for bin, amount in zip(self.bins, amounts, strict=True):
                bin.price = bin.price * base + amount

    def _mix(self, holds: Callable[[_BinState], int]) -> Mix:
        offers = [BinType(holds(bin), bin.price, bin.stock) for bin in self.bins]
        return cheapest_mix(offers, self.wanted)

    def _used(self, mix: Mix) -> list[_BinState]:
        return [bin for bin, count in zip(self.bins, mix.counts, strict=True) if count]

    def _takes_all(self, mix: Mix) -> bool:
        """Return whether a mix that was hoped for takes its boxes with the loads at hand."""
        held = zip(self.bins, mix.counts, strict=True)
        return sum(bin.holds * count for bin, count in held) >= mix.boxes

    def _search_patterns(self) -> None:
        while not self._stop() and not self._takes_all(mix := self._mix(lambda bin: bin.hope)):
            for bin in self._used(mix):
                bin.exhausted = not bin.search.advance()
            boxes = sum(k.holds * count for k, count in zip(self.bins, mix.counts, strict=True))
            self.job.report(Progress(boxes=min(boxes, mix.boxes), containers=sum(mix.counts)))

    def _take(self, plan: Plan | None) -> None:
        """Keep another engine's loads where they beat ours."""
        bins = {bin.container.id: bin for bin in self.bins}
        for load in plan.loads if plan else ():
            if len(load.placements) > bins[load.container].holds:
                bins[load.container].found = load

    def _ask_exact(self) -> None:
        """Let the exact search settle the small containers that stand in the way of a proof."""
        asked: set[str] = set()
        while not self._takes_all(mix := self._mix(lambda bin: bin.bound)):
            waiting = [k for k in self._used(mix) if k.is_open and k.container.id not in asked]
            if not waiting or self.job.should_stop():
                return
            for bin in waiting:
                asked.add(bin.container.id)
                plan = helpers.exact_load(self.problem, bin.container, bin.bound, self.job)
                self._take(plan)
                if plan and plan.status == "optimal":
                    bin.search.bound = bin.holds

    def _is_proven(self, mix: Mix) -> bool:
        ideal = self._mix(lambda bin: bin.bound)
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
        used = zip(self.bins, mix.counts, strict=True)
        for bin, count in sorted(used, key=lambda pair: -pair[0].holds):
            full = min(count, left // bin.holds) if count else 0
            loads += [bin.load(self.box.id, bin.holds)] * full if full else []
            left -= full * bin.holds
            if full < count and left:
                loads.append(bin.load(self.box.id, left))
                left = 0
        return loads

    def _bound(self) -> Bound:
        def least(prices: Sequence[int]) -> Mix:
            pairs = zip(self.bins, prices, strict=True)
            return cheapest_mix(
                [BinType(k.bound, price, k.stock) for k, price in pairs], self.wanted
            )

        grid, costs = _steps([bin.container.cost for bin in self.bins])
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
        self._check_size(self._mix(lambda bin: bin.holds))
        self._ask_exact()
        mix, rival = self._mix(lambda bin: bin.holds), None
        if not self._is_proven(mix) and any(bin.is_open and bin.stock for bin in self.bins):
            rival = helpers.beam_plan(self.problem, self.job)
            self._take(rival)
            mix = self._mix(lambda bin: bin.holds)
        self._check_size(mix)
        loads: Sequence[Load] = self._loads(mix)
        if rival and not mix.exact:
            loads = max(loads, rival.loads, key=Objective(self.problem).key)
        proven = self._is_proven(mix) or (rival is not None and rival.status == "optimal")
        status = "optimal" if proven else "feasible"
        return Plan(self.problem, loads, status=status, bound=self._bound())
