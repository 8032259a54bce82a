"""The search over containers: it makes plans in several ways, and keeps the best."""

from collections.abc import Sequence

from cubeout.plugin.job import Progress
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import BeamInstance
from cubeout.strategies.beam.multi.bounds import LowerBounds
from cubeout.strategies.beam.multi.ejection import EjectionSearch, suffices, suits
from cubeout.strategies.beam.multi.last_resort import place_the_rest
from cubeout.strategies.beam.multi.mixes import Mixes, Price, summed
from cubeout.strategies.beam.multi.patience import patience
from cubeout.strategies.beam.multi.repair import downsize, drain
from cubeout.strategies.beam.multi.value_correction import ValueCorrection, packed
from cubeout.strategies.beam.rounds import Pattern
from cubeout.strategies.beam.single import SingleContainerSearch

#: Each round of improvement gets this many times the work of the last.
_GROWTH = 2.5
#: Set covering pays where loads can be repeated or swapped: with few types, in several containers.
_COVER_TYPES, _COVER_LOADS = 40, 3
#: Below this effort, loading HiGHS would take too much of it.
_COVER_WORK = 1e8
#: A cargo above this share of a container's volume seldom goes into it alone.
_LIKELY = 0.93
#: A round shares its work among this many mixes. Greedy tries may take one part in so many of all.
_MIXES_A_ROUND, _FIRST_MIXES = 3, 3
#: With no time limit, ejection alone has stalled after this much work for each box.
_STALLED_A_BOX = 2e6
#: Progress is reported about this often, in the meter's units.
_REPORT_WORK = 5e7


class MultiContainerSearch:
    """Holds the best plan so far."""

    def __init__(self, instance: BeamInstance, meter: Meter) -> None:
        self.instance, self.meter = instance, meter
        self.bounds = LowerBounds(instance)
        self.mixes = Mixes(self.bounds)
        self.best: list[Pattern] = []
        self.complete = self.proven = False
        self._key: tuple[object, ...] | None = None
        self._reported = -_REPORT_WORK
        #: The effort that was spent when a plan first packed everything.
        self._completed: float | None = None

    def _report(self, plan: Sequence[Pattern]) -> None:
        if self.meter.spent < self._reported + _REPORT_WORK:
            return
        self._reported, counts = self.meter.spent, packed(plan)
        room = sum(each.bin.volume for each in plan)
        self.meter.job.report(
            Progress(
                done=min(self.meter.spent / self.meter.total, 1.0),
                boxes=sum(counts.values()),
                containers=len(plan),
                utilisation=self.instance.volume_of(counts) / room if room else 0.0,
            )
        )

    def consider(self, plan: Sequence[Pattern]) -> None:
        """Keep a plan if it is the best so far."""
        plan = [each for each in plan if each.counts or each.bin.fixed]
        counts = packed(plan)
        key = (
            all(each.sound for each in plan),
            self.instance.key(counts, (each.bin.price_with(each.counts) for each in plan)),
            # Between equals, an emptier last container is nearer to being saved.
            -min((self.instance.volume_of(each.counts) for each in plan), default=0),
        )
        if self._key is None or key > self._key:
            self.best, self._key = plan, key
            self.complete = counts == self.instance.demand and all(each.sound for each in plan)
            self.proven = self.complete and self.bounds.met_by(plan)
            if self.complete and not self.proven:
                self.mixes.beat(plan)
                self.proven = self.mixes.known and not self.mixes.open
                self._limit_effort()
        self._report(self.best)

    def _price(self) -> Price:
        return summed([each.bin.price_with(each.counts) for each in self.best])

    def _limit_effort(self) -> None:
        """Spend no more than what a better plan than this complete one is worth."""
        meter, price = self.meter, self._price()[:-1]
        if self._completed is None:
            self._completed = meter.spent
        saving = price > (self.bounds.cost, self.bounds.containers)
        if self.mixes.known:
            saving = any(cost[:-1] < price for cost, _ in self.mixes.open.values())
        work = patience(self.instance, len(set(map(id, self.best))), saving=saving)
        if work is not None and not meter.timed:
            meter.total = min(meter.total, self._completed + work)

    def _going(self) -> bool:
        return not self.proven and self.meter.left > 0

    def _fill_the_only_container(self) -> None:
        instance = self.instance
        single = SingleContainerSearch(
            instance.bins[0],
            self.meter,
            instance.values,
            ranked=True,
            seed=self.meter.job.seed,
            watch=lambda pattern: self._report([pattern]),
        )
        self.consider([single.fill(instance.demand, self.meter.left)])

    def _try_one_container(self, sequencer: ValueCorrection, work: float) -> None:
        """Try to get everything into one container that is cheaper than the best plan."""
        instance = self.instance
        if any(bin.fixed for bin in instance.bins):
            return
        price = sum(sequencer.price(each) for each in self.best)
        bins = [
            bin
            for bin in self.bounds.alone
            if not self.complete or sequencer.price(Pattern(bin, instance.demand, [])) < price
        ]
        for bin in bins:
            likely = instance.volume_of(instance.demand) <= _LIKELY * bin.volume
            values = [float(volume) for volume in instance.volumes]
            found = sequencer.fill(
                bin, instance.demand, work / len(bins) / (1 if likely else 4), values
            )
            if found.counts == instance.demand:
                self.consider([found])
                return
            if not self.meter.left:
                return

    def _try_mixes(self, sequencer: ValueCorrection, work: float) -> None:
        """Try to get everything into a few containers that are cheaper than the best plan."""
        end = self.meter.spent + (work or self.meter.left / _FIRST_MIXES)
        share = work / max(min(len(self.mixes.open), _MIXES_A_ROUND), 1)
        for mix in self.mixes.in_turn(self._price()):
            if self.meter.spent >= end or not self._going():
                return
            if plan := self.mixes.fill(mix, sequencer, share):
                self.consider(plan)

    def _eject(self, work: float) -> None:
        """Move single boxes among the loads, until so much work has saved nothing."""
        if self._going() and self.complete and suits(self.instance, self.best):
            for plan in EjectionSearch(self.instance, self.meter).improvements(self.best, work):
                self.consider(plan)
                if self.proven:
                    return

    def _improve(self, sequencer: ValueCorrection, work: float) -> None:
        """Run rounds of growing effort, from `work` for each way of making a plan."""
        instance, meter, pool = self.instance, self.meter, None
        several = len(self.best) >= _COVER_LOADS or len(instance.bins) > 1
        affordable = len(instance.demand) <= _COVER_TYPES and meter.left >= _COVER_WORK
        if self.complete and several and affordable:
            from cubeout.strategies.beam.multi.cover import Pool

            pool = Pool(sequencer)
            pool.add(self.best)

        def finish(begun: Sequence[Pattern], effort: float) -> list[Pattern]:
            plan = sequencer.extend(begun, min(effort, meter.left * 0.8))
            plan = downsize(sequencer, plan, min(effort / 4, meter.left / 2))
            self.consider(plan)
            if pool:
                pool.add(plan)
            return plan

        while self._going():
            if meter.left < (1 + _GROWTH) * work * (3 if pool else 1.5):
                work = meter.left / (3 if pool else 1.3)
            last = work * 4 > meter.left
            self._try_one_container(sequencer, min(work, meter.left / 2))
            self._try_mixes(sequencer, min(work, meter.left / 2))
            if self._going():
                sequencer.correct(finish([], work))
            work_a_load = work / (4 * min(len(self.best), 2 * len(instance.demand)) + 4)
            if pool and self._going():
                finish(pool.dive(work_a_load, min(2 * work, meter.left * 0.6)), work / 4)
            if pool and self._going():
                finish(pool.choose(work_a_load, 0.5), work / 4)
            self._eject(meter.left * 0.8 if last else work / 2)
            if self._going():
                plan = drain(sequencer, self.best, meter.left * 0.9 if last else work / 3)
                self.consider(downsize(sequencer, plan, min(work / 4, meter.left)))
            if last and meter.left < 0.1 * meter.total:
                return
            work *= _GROWTH

    def run(self) -> None:
        """Search until the plan is proven or the effort is spent, and then place what is left."""
        self._search()
        if not self.complete:
            self.consider(place_the_rest(self.instance, self.meter.job, self.best))

    def _search(self) -> None:
        instance, meter = self.instance, self.meter
        if not instance.bins:
            self.proven = self.complete = True
            return
        if len(instance.bins) == 1 and instance.bins[0].stock == 1:
            self._fill_the_only_container()
            return
        sequencer, started = ValueCorrection(instance, meter), meter.spent
        self._try_one_container(sequencer, 0)
        if not self.proven:
            self.consider(sequencer.extend([], 0))
        greedy = meter.spent - started
        if not self.complete and meter.left:
            if any(bin.stock is not None for bin in instance.bins):
                self.consider(sequencer.extend([], meter.left / 10))
            if not self.complete and any(bin.stock is not None for bin in instance.bins):
                sequencer.expect_leftovers()
                self.consider(sequencer.extend([], 0))
        if self._going():
            self.consider(downsize(sequencer, self.best, 0))
            self._try_mixes(sequencer, 0)
            if self.complete and suffices(instance, self.best) and suits(instance, self.best):
                stalled = _STALLED_A_BOX * sum(instance.demand.values())
                self._eject(meter.left if meter.timed else stalled)
            else:
                self._eject(min(greedy, meter.left / 4))
                self._improve(sequencer, max(4 * greedy, meter.total / 200))
