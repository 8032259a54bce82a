"""Fills containers one after another, and corrects the values that guide that.

Boxes that ended up in poorly filled containers are worth more in the next pass, so they go in
earlier (sequential value correction: Belov and Scheithauer, 2007).
"""

from collections import Counter
from collections.abc import Sequence

from cubeout.strategies.beam.cargo import Cargo, Counts, Hold
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.filling import Filler
from cubeout.strategies.beam.rounds import Filling

#: One container is offered at least this many types, and this many times its volume; no more, so
#: that time grows with the order and not with its square.
_OFFERED_TYPES, _OFFERED_VOLUME = 300, 3
#: Types of container tried in earnest for one load, after a greedy look at all.
_FINALISTS = 2
#: Large boxes are the hardest to place late, so at first they are worth more than their volume.
_SIZE_POWER = 1.08
#: How far one pass moves the values.
_CORRECTION = 0.4
#: Once time is up, greedy loads are still added for this long, in the meter's units.
_OVERTIME = 20_000_000


def prices(cargo: Cargo) -> dict[Hold, float]:
    """Return one figure for each container that orders plans nearly as the objective does."""
    dearest = max(float(hold.container.cost) for hold in cargo.holds)
    largest = max(float(hold.container.volume) for hold in cargo.holds)
    counts = 1e-4 if dearest else 1.0
    return {
        hold: float(hold.container.cost) / (dearest or 1)
        + counts * (1 + 0.01 * float(hold.container.volume) / largest)
        for hold in cargo.holds
    }


def take(counts: Counts, filling: Filling, times: int = 1) -> None:
    """Take a load's boxes out of `counts`."""
    for item, count in filling.counts.items():
        counts[item] -= count * times
        if not counts[item]:
            del counts[item]


def packed(fillings: Sequence[Filling]) -> Counts:
    """Return the boxes in some loads."""
    total: Counter[int] = Counter()
    for filling in fillings:
        total.update(filling.counts)
    return dict(total)


class Sequencer:
    """Makes whole plans, container by container."""

    def __init__(self, cargo: Cargo, meter: Meter) -> None:
        self.cargo, self.meter = cargo, meter
        self.prices = prices(cargo)
        #: Whether some box may be left out, so that priority and value count.
        self.scarce = False
        self.seed = meter.job.seed
        self._bulk = [self._share(item) for item in range(len(cargo.boxes))]
        self.values = [share**_SIZE_POWER for share in self._bulk]

    def _share(self, item: int) -> float:
        """Return how much of the largest container a box takes, by volume or by weight."""
        cargo = self.cargo
        hold = max(cargo.holds, key=lambda hold: (bool(hold.ways[item]), hold.volume))
        heavy = cargo.weights[item] / hold.max_weight if hold.max_weight else 0.0
        return max(cargo.volumes[item] / hold.volume, heavy)

    def expect_leftovers(self) -> None:
        """From now on, choose boxes by what the objective says that they are worth."""
        self.scarce, self.values = True, list(self.cargo.values)

    def _shortlist(self, hold: Hold, left: Counts) -> Counts:
        """Return the types to offer: the first in line, and an even sample of the rest."""
        if len(left) <= _OFFERED_TYPES or hold.fixed:
            return left
        cargo, line = self.cargo, list(left)
        stride = len(line) // (_OFFERED_TYPES // 2)
        sample = line[: _OFFERED_TYPES // 2] + line[::stride]
        offered = {item: left[item] for item in sample if hold.ways[item]}
        volume = cargo.volume_of(offered)
        for item in line:
            if volume >= _OFFERED_VOLUME * hold.volume and len(offered) >= _OFFERED_TYPES // 2:
                break
            if item not in offered and hold.ways[item]:
                offered[item] = left[item]
                volume += cargo.volumes[item] * left[item]
        for name in {cargo.boxes[item].group or "" for item in offered}:
            offered.update(
                {item: left[item] for item in cargo.groups.get(name, ()) if item in left}
            )
        return offered

    def fill(
        self, hold: Hold, left: Counts, work: float, values: Sequence[float] | None = None
    ) -> Filling:
        """Return one load from the boxes left."""
        filler = Filler(hold, self.meter, values or self.values, ranked=self.scarce, seed=self.seed)
        return filler.fill(self._shortlist(hold, left), work)

    def _yield(self, filling: Filling) -> tuple[list[float], float]:
        """Return how good a load is for its price. Where boxes will be left, price comes last."""
        value = sum(self.values[item] * count for item, count in filling.counts.items())
        worth = self.cargo.worth_of(filling.counts) if self.scarce else []
        return worth, value / self.prices[filling.hold]

    def _next_load(self, holds: list[Hold], left: Counts, work: float) -> list[Filling]:
        """Return loads for the next container, the best first."""
        found: list[Filling] = []
        if len(holds) > _FINALISTS:
            found = sorted(
                (self.fill(hold, left, 0) for hold in holds), key=self._yield, reverse=True
            )
            holds = [filling.hold for filling in found[: _FINALISTS if work else 0]]
        found += (self.fill(hold, left, work / len(holds)) for hold in holds)
        return sorted((each for each in found if each.counts), key=self._yield, reverse=True)

    def _loads_ahead(
        self, left: Counts, volume: int, holds: list[Hold], used: Counter[Hold]
    ) -> float:
        """Return about how many different loads are still to make."""
        ahead = min(volume / max(hold.volume for hold in holds) * 1.1 + 0.5, 2.0 * len(left))
        if all(hold.stock is not None for hold in holds):
            ahead = min(ahead, sum((hold.stock or 0) - used[hold] for hold in holds))
        return max(ahead, 1.0)

    def _out_of_time(self) -> bool:
        meter = self.meter
        overdue = not meter.timed or not meter.total <= meter.spent < meter.total + _OVERTIME
        return meter.job.should_stop() and overdue

    def extend(self, begun: Sequence[Filling], work: float) -> list[Filling]:
        """Return `begun` with loads added for the rest of the demand, using about so much work."""
        cargo, meter, end = self.cargo, self.meter, self.meter.spent + work
        plan, used = list(begun), Counter(filling.hold for filling in begun)
        order = sorted(cargo.demand, key=lambda item: self.scarce and cargo.ranks[item])
        left = {item: cargo.demand[item] for item in order}
        for filling in begun:
            take(left, filling)
        for hold in cargo.holds:
            if hold.fixed and not used[hold]:
                plan.append(self.fill(hold, left, work / (len(cargo.holds) + 1)))
                used[hold] = 1
                take(left, plan[-1])
        volume = cargo.volume_of(left)
        endings: list[list[Filling]] = []
        while left and not (plan and self._out_of_time()):
            holds = [hold for hold in cargo.holds if hold.stock is None or used[hold] < hold.stock]
            if not holds:
                break
            ahead = self._loads_ahead(left, volume, holds, used)
            loads = self._next_load(holds, left, max(end - meter.spent, 0) / ahead if work else 0)
            # A container that takes all the rest may beat going on with the best value for money.
            endings += ([*plan, each] for each in loads if each.counts == left)
            if not loads:
                break
            best, stock = loads[0], loads[0].hold.stock
            times = min(left[item] // count for item, count in best.counts.items())
            # The last repeat is left open, so that the remainder can be planned with it.
            times = max(1, times - 1 if stock is None else min(times - 1, stock - used[best.hold]))
            plan += [best] * times
            used[best.hold] += times
            take(left, best, times)
            volume -= cargo.volume_of(best.counts) * times
        if not endings:
            return plan
        return min(endings, key=lambda loads: sum(self.prices[each.hold] for each in loads))

    def correct(self, plan: Sequence[Filling]) -> None:
        """Raise the values of the boxes that went badly in `plan`, and vary the next pass."""
        self.seed += 1
        if self.scarce or not plan:
            return
        total = [0.0] * len(self.values)
        cheapest = min(self.prices[each.hold] / each.hold.volume for each in plan)
        largest = max(hold.volume for hold in self.cargo.holds)
        for filling in plan:
            bulk = sum(self._bulk[item] * count for item, count in filling.counts.items())
            paid = self.prices[filling.hold] / cheapest / largest
            for item, count in filling.counts.items():
                # The last load is nearly empty through no fault of its boxes, so this is capped.
                total[item] += count * min(paid / bulk, 1.6)
        for item, count in packed(plan).items():
            fair = self._bulk[item] ** _SIZE_POWER * total[item] / count
            self.values[item] += _CORRECTION * (fair - self.values[item])
