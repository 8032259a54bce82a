"""The last, quick method: it places what a search has left, for as long as containers remain.

It ignores the clock. Each load is one greedy pass over few more boxes than fit, so its time grows
in step with the number of boxes.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from cubeout.instance.boxes import Counts
from cubeout.plugin.job import Job, untimed
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import BeamInstance, Bin
from cubeout.strategies.beam.multi.value_correction import packed, prices, take
from cubeout.strategies.beam.rounds import Pattern
from cubeout.strategies.beam.single import SingleContainerSearch

#: A container is offered this many times its volume, from at most so many types.
_OFFERED_VOLUME, _MOST_TYPES = 1.3, 2000
#: The work for a box or a group that the greedy pass did not take.
_WORK_ALONE = 5_000_000
#: A box or a group is given up after this many types of container.
_MOST_TRIES = 24


class _LastResort:
    def __init__(self, instance: BeamInstance, job: Job, plan: Sequence[Pattern]) -> None:
        self.instance, self.meter = instance, Meter(untimed(job), 0)
        self.ranked = any(bin.stock is not None for bin in instance.bins)
        self.used = Counter(pattern.bin.id for pattern in plan)
        done = packed(plan)
        order = sorted(instance.demand, key=lambda item: self.ranked and instance.ranks[item])
        self.left = {i: n for i in order if (n := instance.demand[i] - done.get(i, 0)) > 0}
        self.volume = instance.volume_of(self.left)
        price = prices(instance)
        self.by_rate = sorted(instance.bins, key=lambda bin: price[bin] / max(bin.volume, 1))

    def _free(self, bins: Sequence[Bin]) -> list[Bin]:
        return [bin for bin in bins if bin.stock is None or self.used[bin.id] < bin.stock]

    def _bins(self, unit: Counts) -> list[Bin]:
        """Return the containers to try: first the cheapest that may take all that is left."""
        roomy = (bin for bin in self.instance.bins if bin.volume >= _OFFERED_VOLUME * self.volume)
        bins = self._free(list(dict.fromkeys([*roomy, *self.by_rate])))
        return [bin for bin in bins if bin.may_take(unit)][:_MOST_TRIES]

    def _offer(self, bin: Bin) -> Counts:
        instance, volume = self.instance, 0
        offered: Counts = {}
        for item in self.left:
            if volume >= _OFFERED_VOLUME * bin.volume or len(offered) >= _MOST_TYPES:
                break
            if item not in offered and bin.orientations[item]:
                unit = {i: self.left[i] for i in instance.unit(item) if i in self.left}
                offered |= unit
                volume += instance.volume_of(unit)
        return offered

    def _tries(self, unit: Counts) -> Iterator[Pattern]:
        for bin in self._bins(unit):
            single = SingleContainerSearch(
                bin, self.meter, self.instance.values, ranked=self.ranked
            )
            yield single.fill(self._offer(bin), 0)
            yield single.fill(unit, _WORK_ALONE)

    def loads(self) -> Iterator[Pattern]:
        instance, left = self.instance, self.left
        while left and self._free(instance.bins) and not self.meter.job.should_stop():
            lead = next(iter(left))
            unit = {item: left[item] for item in instance.unit(lead) if item in left}
            least = unit if lead in instance.group_of else {lead: 1}
            found = next((each for each in self._tries(least) if each.counts and each.sound), None)
            if found is None:
                self.volume -= instance.volume_of(unit)
                for item in unit:
                    del left[item]
                continue
            times = min(left[item] // count for item, count in found.counts.items())
            if found.bin.stock is not None:
                times = min(times, found.bin.stock - self.used[found.bin.id])
            self.used[found.bin.id] += times
            take(left, found, times)
            self.volume -= instance.volume_of(found.counts) * times
            yield from [found] * times


def place_the_rest(instance: BeamInstance, job: Job, plan: Sequence[Pattern]) -> list[Pattern]:
    """Return `plan` with loads added for the boxes that it leaves out. Cancelling ends it."""
    used = Counter(pattern.bin.id for pattern in plan)
    if all(used[bin.id] == bin.stock for bin in instance.bins):
        return list(plan)
    return [*plan, *_LastResort(instance, job, plan).loads()]
