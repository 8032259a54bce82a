"""Fills containers one after another, and corrects the values that guide that.

Boxes that ended up in poorly filled containers are worth more in the next pass, so they go in
earlier (sequential value correction: Belov and Scheithauer, 2007).
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from cubeout.instance.boxes import Counts
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import BeamInstance, Bin
from cubeout.strategies.beam.rounds import Pattern
from cubeout.strategies.beam.selection import available
from cubeout.strategies.beam.single import SingleContainerSearch

#: One container is offered at least this many types, and this many times its volume; no more, so
#: that time grows with the order and not with its square.
_OFFERED_TYPES, _OFFERED_VOLUME = 300, 3
#: Types of container tried in earnest for one load, after a greedy look at all.
_FINALISTS = 2
#: Large boxes are the hardest to place late, so at first they are worth more than their volume.
_SIZE_POWER = 1.08
#: How far one pass moves the values.
_CORRECTION = 0.4
#: Groups that no greedy pass takes are searched for with this much work, and then ever more.
_FIRST_EFFORT, _EFFORT_GROWTH = 4_000_000, 4


def _dearest(instance: BeamInstance) -> float:
    return max(float(bin.full_cost) for bin in instance.bins)


def prices(instance: BeamInstance) -> dict[Bin, float]:
    """Return one figure for each container that orders plans nearly as the objective does."""
    dearest = _dearest(instance)
    largest = max(float(bin.container.volume) for bin in instance.bins)
    counts = 1e-4 if dearest else 1.0
    return {
        bin: float(bin.full_cost) / (dearest or 1)
        + counts * (1 + 0.01 * float(bin.container.volume) / largest)
        for bin in instance.bins
    }


def take(counts: Counts, pattern: Pattern, times: int = 1) -> None:
    """Take a load's boxes out of `counts`."""
    for item, count in pattern.counts.items():
        counts[item] -= count * times
        if not counts[item]:
            del counts[item]


def packed(patterns: Sequence[Pattern]) -> Counts:
    """Return the boxes in some loads."""
    total: Counter[int] = Counter()
    for pattern in patterns:
        total.update(pattern.counts)
    return dict(total)


class ValueCorrection:
    """Makes whole plans, container by container."""

    def __init__(self, instance: BeamInstance, meter: Meter) -> None:
        self.instance, self.meter = instance, meter
        self.prices, self._dearest = prices(instance), _dearest(instance) or 1
        #: Whether some box may be left out, so that priority and value count.
        self.scarce = False
        self.seed = meter.job.seed
        self._hard: dict[frozenset[tuple[int, int]], list[Pattern]] = {}
        self._bulk = [self._share(item) for item in range(len(instance.boxes))]
        self.values = [share**_SIZE_POWER for share in self._bulk]

    def price(self, pattern: Pattern) -> float:
        """Return the figure of a load's container, at the load's own weight."""
        bin = pattern.bin
        if not bin.tiers:
            return self.prices[bin]
        saved = bin.full_cost - bin.price_with(pattern.counts)[0]
        return self.prices[bin] - float(saved) / self._dearest

    def _share(self, item: int) -> float:
        """Return how much of the largest container a box takes, by volume or by a resource."""
        instance = self.instance
        bin = max(instance.bins, key=lambda bin: (bool(bin.orientations[item]), bin.volume))
        room = bin.volume * bin.reach(item) / bin.size[2] if instance.heights else bin.volume
        others = (uses[item] / limit for uses, limit in bin.capacities() if limit)
        return max([instance.volumes[item] / room, *others])

    def expect_leftovers(self) -> None:
        """From now on, choose boxes by what the objective says that they are worth."""
        self.scarce, self.values = True, list(self.instance.values)

    def _shortlist(self, bin: Bin, left: Counts) -> Counts:
        """Return the types to offer: the first in line, and an even sample of the rest."""
        if len(left) <= _OFFERED_TYPES or bin.fixed:
            return left
        instance, line = self.instance, list(left)
        stride = len(line) // (_OFFERED_TYPES // 2)
        sample = line[: _OFFERED_TYPES // 2] + line[::stride]
        offered = {item: left[item] for item in sample if bin.orientations[item]}
        volume = instance.volume_of(offered)
        for item in line:
            if volume >= _OFFERED_VOLUME * bin.volume and len(offered) >= _OFFERED_TYPES // 2:
                break
            if item not in offered and bin.orientations[item]:
                offered[item] = left[item]
                volume += instance.volumes[item] * left[item]
        for group in {instance.group_of[item] for item in offered if item in instance.group_of}:
            offered.update({item: left[item] for item in instance.groups[group] if item in left})
        return offered

    def fill(
        self, bin: Bin, left: Counts, work: float, values: Sequence[float] | None = None
    ) -> Pattern:
        """Return one load from the boxes left."""
        single = SingleContainerSearch(
            bin, self.meter, values or self.values, ranked=self.scarce, seed=self.seed
        )
        return single.fill(self._shortlist(bin, left), work)

    def _yield(self, pattern: Pattern) -> tuple[list[float], float]:
        """Return how good a load is for its price. Where boxes will be left, price comes last."""
        value = sum(self.values[item] * count for item, count in pattern.counts.items())
        worth = self.instance.worth_of(pattern.counts) if self.scarce else []
        return worth, value / self.price(pattern)

    def _next_load(self, bins: list[Bin], left: Counts, work: float) -> list[Pattern]:
        """Return loads for the next container, the best first."""
        found: list[Pattern] = []
        finalists = bins
        if len(bins) > _FINALISTS:
            found = sorted(self._glances(bins, left), key=self._yield, reverse=True)
            finalists = [pattern.bin for pattern in found[: _FINALISTS if work else 0]]
        found += (self.fill(bin, left, work / len(finalists)) for bin in finalists)
        found = [each for each in found if each.counts] or self._hard_load(bins, left)
        return sorted(found, key=self._yield, reverse=True)

    def _glances(self, bins: list[Bin], left: Counts) -> Iterator[Pattern]:
        for bin in bins:
            yield self.fill(bin, left, 0)
            if self.meter.job.should_stop():
                return

    def _hard_load(self, bins: list[Bin], left: Counts) -> list[Pattern]:
        """Return a load of groups that go in only with a real search, if one is found.

        Every container that may take one is tried, the largest first, with ever more work.
        """
        key, meter = frozenset(left.items()), self.meter
        if key not in self._hard and self.instance.groups:
            hopeful = sorted((b for b in bins if available(b, left)), key=lambda b: -b.volume)
            work, end = float(_FIRST_EFFORT), meter.spent + meter.left * 0.8
            self._hard[key] = []
            while hopeful and meter.spent < end and meter.left and work < meter.total:
                for bin in hopeful:
                    pattern = self.fill(bin, left, max(min(work, end - meter.spent), 0))
                    if pattern.counts:
                        self._hard[key] = [pattern]
                        return [pattern]
                work *= _EFFORT_GROWTH
        return [each for each in self._hard.get(key, ()) if each.bin in bins]

    def _loads_ahead(self, left: Counts, volume: int, bins: list[Bin], used: Counter[str]) -> float:
        """Return about how many different loads are still to make."""
        ahead = min(volume / max(bin.volume for bin in bins) * 1.1 + 0.5, 2.0 * len(left))
        if all(bin.stock is not None for bin in bins):
            ahead = min(ahead, sum((bin.stock or 0) - used[bin.id] for bin in bins))
        return max(ahead, 1.0)

    def extend(self, begun: Sequence[Pattern], work: float) -> list[Pattern]:
        """Return `begun` with loads added for the rest of the demand, using about so much work."""
        instance, meter, end = self.instance, self.meter, self.meter.spent + work
        plan, used = list(begun), Counter(pattern.bin.id for pattern in begun)
        order = sorted(instance.demand, key=lambda item: self.scarce and instance.ranks[item])
        left = {item: instance.demand[item] for item in order}
        for pattern in begun:
            take(left, pattern)
        for bin in instance.bins:
            if bin.fixed and not used[bin.id]:
                plan.append(self.fill(bin, left, work / (len(instance.bins) + 1)))
                used[bin.id] = 1
                take(left, plan[-1])
        volume = instance.volume_of(left)
        endings: list[list[Pattern]] = []
        while left and not (plan and meter.job.should_stop()):
            bins = [bin for bin in instance.bins if bin.stock is None or used[bin.id] < bin.stock]
            if not bins:
                break
            ahead = self._loads_ahead(left, volume, bins, used)
            loads = self._next_load(bins, left, max(end - meter.spent, 0) / ahead if work else 0)
            # A container that takes all the rest may beat going on with the best value for money.
            endings += ([*plan, each] for each in loads if each.counts == left)
            if not loads:
                break
            best, stock = loads[0], loads[0].bin.stock
            times = min(left[item] // count for item, count in best.counts.items())
            # The last repeat is left open, so that the remainder can be planned with it.
            times = max(
                1, times - 1 if stock is None else min(times - 1, stock - used[best.bin.id])
            )
            plan += [best] * times
            used[best.bin.id] += times
            take(left, best, times)
            volume -= instance.volume_of(best.counts) * times
        if not endings:
            return plan
        return min(endings, key=lambda loads: sum(self.price(each) for each in loads))

    def correct(self, plan: Sequence[Pattern]) -> None:
        """Raise the values of the boxes that went badly in `plan`, and vary the next pass."""
        self.seed += 1
        if self.scarce or not plan:
            return
        total = [0.0] * len(self.values)
        cheapest = min(self.price(each) / each.bin.volume for each in plan)
        largest = max(bin.volume for bin in self.instance.bins)
        for pattern in plan:
            bulk = sum(self._bulk[item] * count for item, count in pattern.counts.items())
            paid = self.price(pattern) / cheapest / largest
            for item, count in pattern.counts.items():
                # The last load is nearly empty through no fault of its boxes, so this is capped.
                total[item] += count * min(paid / bulk, 1.6)
        for item, count in packed(plan).items():
            fair = self._bulk[item] ** _SIZE_POWER * total[item] / count
            self.values[item] += _CORRECTION * (fair - self.values[item])
