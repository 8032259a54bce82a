"""Fills one container: by priority, with whole groups, and a light load as one pile."""

import functools
import math
import operator
from collections.abc import Callable, Iterator, Sequence

from cubeout.instance.boxes import Counts, Triple
from cubeout.strategies.beam import tuning
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import Bin
from cubeout.strategies.beam.kernel_input import Candidates, KernelInput, kernel_input
from cubeout.strategies.beam.rounds import Pattern
from cubeout.strategies.beam.selection import Units, available, owned_groups, selections
from cubeout.strategies.beam.steering import search

#: A cargo up to this share of the container is first tried as one tidy pile.
_LIGHT = 0.85
#: The pile is tried in parts of the container that it would fill to these shares.
_PILE_FILLS = (0.85, 0.7, 0.5)
#: Piles are given up once they have taken this share of the effort.
_PILE_EFFORT = 0.25
#: A container more than this many times as long as high is loaded through a door, in walls.
_LONG = 1.5
#: Where priorities meet stops, the most urgent boxes up to these shares of the room are tried.
_TRIMS = (1.0, 0.88, 0.76, 0.6)
#: A cargo of stops between these shares of the container just fails to fit.
_PRESSED = 0.92, 1.4
#: Groups are picked to fill these shares of the room.
_GROUP_FILLS = (0.94, 0.9, 0.86, 0.82, 0.76, 0.7)
#: A greedy pass gets as many blocks as a search with this much work.
_GREEDY_WORK = 20_000_000


class SingleContainerSearch:
    """Fills one container from some boxes.

    With `ranked`, priorities count. Without, the caller expects to place every box in the end.
    """

    def __init__(
        self,
        bin: Bin,
        meter: Meter,
        values: Sequence[float],
        *,
        ranked: bool = False,
        seed: int = 0,
        watch: Callable[[Pattern], None] | None = None,
    ) -> None:
        self.bin, self.instance, self.meter, self.values = bin, bin.instance, meter, values
        self.ranked, self.seed, self.watch = ranked, seed, watch
        self.stops = self.instance.unloading

    def fill(self, counts: Counts, work: float) -> Pattern:
        """Return the best load found with so much work; with none, greedily."""
        end = self.meter.spent + work
        counts = available(self.bin, counts)
        offers = selections(self.bin, counts, self.values, self.ranked)
        loose: list[Counts] = []
        for offer in offers[:] if self.ranked and self.instance.groups else ():
            units = Units(self.bin, offer, self.values, True)
            offers += units.without_poor_groups()
            loose.append(units.with_groups(set()))
        tries = [attempt for each in offers for attempt in self._attempts(each)]
        found: list[Pattern] = []
        for number, (offered, ranked) in enumerate(tries):
            share = max(end - self.meter.spent, 0) / (len(tries) - number) if work else 0
            if self.instance.groups and (mixed := self._mixed_groups(offered, ranked, share * 0.7)):
                found.append(mixed)
                share *= 0.3
            found.append(self._whole_groups(offered, ranked, share))
            if found[-1].counts == counts or self.meter.job.should_stop():
                break
        else:
            # A group may waste more room than it is worth.
            found += (self._whole_groups(each, True, 0) for each in loose if each not in offers)
        return max(found, key=self._key)

    def _key(self, pattern: Pattern) -> tuple[bool, list[float]]:
        if self.ranked:
            return pattern.sound, self.instance.worth_of(pattern.counts)
        return pattern.sound, [sum(self.values[i] * n for i, n in pattern.counts.items())]

    def _attempts(self, counts: Counts) -> Iterator[tuple[Counts, bool]]:
        """Yield boxes to offer, and whether they go in by priority."""
        ranks = sorted({self.instance.ranks[item] for item in counts})
        if not self.ranked or len(ranks) < 2:
            yield counts, False
            return
        if self.bin.may_take(counts):
            yield counts, False
        yield counts, True
        # Stops fix the order of loading, so lower priorities are kept out by not offering them.
        offered = [counts]
        for share in _TRIMS if self.stops else ():
            fewer = self._most_urgent(counts, share * self.bin.volume)
            if fewer and fewer not in offered:
                offered.append(fewer)
                yield fewer, True

    def _most_urgent(self, counts: Counts, room: float) -> Counts:
        """Return the boxes of the highest priorities, up to a volume, without parting a group."""
        instance = self.instance
        kept: Counts = {}
        for item in sorted(counts, key=lambda item: instance.ranks[item]):
            group = instance.unit(item) if item in instance.group_of else None
            unit = {item: min(counts[item], int(room / instance.volumes[item]))}
            if group:
                unit = {member: counts[member] for member in group if member in counts}
            if item not in kept and 0 < instance.volume_of(unit) <= room:
                kept.update(unit)
                room -= instance.volume_of(unit)
        return kept

    def _mixed_groups(self, counts: Counts, ranked: bool, work: float) -> Pattern | None:
        """Pick groups by volume, fewer each time, until all of them go in mixed together.

        That is denser than loading them one group after another.
        """
        instance, bin = self.instance, self.bin
        turns = Units(bin, counts, self.values, self.ranked).turns()
        if len(turns) < 2 or bin.fixed or bin.may_take(counts):
            return None
        loose = {item: n for item, n in counts.items() if item not in instance.group_of}
        members = {name: {i: counts[i] for i in instance.groups[name]} for name in turns}
        tried: Counts = {}
        for fill in _GROUP_FILLS:
            chosen: Counts = {}
            measures = [(instance.volumes, fill * bin.volume), *bin.capacities()]
            spare = [limit for _, limit in measures]
            for group in members.values():
                needs = [sum(uses[i] * n for i, n in group.items()) for uses, _ in measures]
                if all(map(operator.le, needs, spare)):
                    chosen |= group
                    spare = list(map(operator.sub, spare, needs))
            if not chosen or self.meter.job.should_stop():
                break
            if chosen != tried:
                first = dict.fromkeys((instance.group_of[item] for item in chosen), 0)
                pattern = self._search(chosen | loose, ranked, first, work / 3)
                if chosen.items() <= pattern.counts.items():
                    return pattern
                tried, work = chosen, work * 2 / 3
        return None

    def _whole_groups(self, counts: Counts, ranked: bool, work: float) -> Pattern:
        """Search, and while some group goes in only in part, search again without it."""
        if not self.instance.groups:
            return self._search(counts, ranked, {}, work)
        group_of, owned = self.instance.group_of, owned_groups(self.bin)
        end = self.meter.spent + work
        turns = Units(self.bin, counts, self.values, self.ranked).turns()
        together = len(turns) > 0 and self.bin.may_take(counts)
        while True:
            share = max(end - self.meter.spent, 0) / (2 if turns else 1) if work else 0
            pattern = self._search(counts, ranked, {} if together else turns, share)
            short = (item for item in counts if pattern.counts.get(item, 0) < counts[item])
            broken = {group_of[item] for item in short if item in group_of} - owned
            if not any(group_of.get(item) in broken for item in pattern.counts):
                missing = any(
                    pattern.counts.get(item, 0) < self.instance.demand.get(item, 0)
                    for group in owned
                    for item in self.instance.groups[group]
                )
                return pattern._replace(sound=False) if missing else pattern
            if together:
                together = False
                continue
            # The earliest broken group may go in once the later ones are out of its way.
            order = sorted(broken, key=turns.__getitem__)
            spared = set() if self.meter.job.should_stop() else set(order[: len(order) // 4])
            dropped = set(order) - spared
            counts = {item: n for item, n in counts.items() if group_of.get(item) not in dropped}

    def _candidates(self, counts: Counts, ranked: bool, turns: dict[int, int]) -> Candidates:
        if not (ranked or turns or self.stops):
            return Candidates(counts, self.values)
        instance, owned = self.instance, owned_groups(self.bin)
        ranks: dict[int, tuple[int, ...]] = {}
        for item in counts:
            group = instance.group_of.get(item, -1)
            rank = instance.ranks[item] if ranked else 0
            ranks[item] = group not in owned, rank, turns.get(group, len(turns))
        if not self.stops:
            return Candidates(counts, self.values, ranks, ranks)
        # A box without a stop is in nobody's way, so it may go anywhere: it waits least.
        last = max(instance.stops)
        phases = {item: (-(instance.stops[item] or last),) for item in counts}
        return Candidates(counts, self.values, phases, ranks)

    def _in_walls(self) -> bool:
        """Return whether a light load is built from the closed end, and not from the floor up."""
        return self.stops or self.bin.size[0] > _LONG * self.bin.size[2]

    def _piles(self, share: float) -> Iterator[Triple]:
        """Yield ever larger parts of the container for a light load, and then all of it."""
        bin = self.bin
        length, width, height = bin.size
        for fill in () if bin.fixed or bin.balance else _PILE_FILLS:
            if share < fill and self._in_walls():
                yield math.ceil(length * share / fill), width, height
            elif share < fill:
                yield length, width, math.ceil(height * share / fill)
        yield bin.size

    def _search(self, counts: Counts, ranked: bool, turns: dict[int, int], work: float) -> Pattern:
        bin, meter = self.bin, self.meter
        candidates = self._candidates(counts, ranked, turns)

        @functools.lru_cache(maxsize=1)
        def given(lessons: int) -> KernelInput:
            return kernel_input(bin, candidates)

        def offer(size: Triple = bin.size) -> KernelInput:
            return given(len(bin.learnt))._replace(size=size)

        share = self.instance.volume_of(counts) / bin.volume
        started, piles = meter.spent, []
        if share <= _LIGHT and offer().max_weight == math.inf and not offer().limits:
            for size in self._piles(share):
                tidy = tuning.tidy(self._in_walls())
                piles.append(search(bin, functools.partial(offer, size), tidy, meter, 0))
                if piles[-1].sound and (piles[-1].counts == counts or meter.job.should_stop()):
                    return max(piles, key=self._key)
                if meter.spent - started > max(work, _GREEDY_WORK) * _PILE_EFFORT:
                    break
        work = max(work - (meter.spent - started), 0)
        support, effort = self.instance.share[0] / self.instance.share[1], work or _GREEDY_WORK
        dense = tuning.dense(len(counts), support, effort, stops=self.stops, seed=self.seed)
        free_choice = self.ranked and not (ranked or turns)
        if self.stops and free_choice and _PRESSED[0] <= share <= _PRESSED[1]:
            dense = tuning.sharing_stops(dense)
        elif self.instance.bearing and not self.stops:
            dense = tuning.under_bearing(dense)

        if (level := bin.level_over_obstacles(counts)) and not self.stops:
            # Around obstacles, a first layer that levels the floor often beats tall stacks.
            def levelled() -> KernelInput:
                return offer()._replace(first_roof=level)

            work /= 2
            piles.append(search(bin, levelled, tuning.in_layers(dense), meter, work))
        found = search(bin, offer, dense, meter, work, self.watch)
        return found if turns else max([found, *piles], key=self._key)
