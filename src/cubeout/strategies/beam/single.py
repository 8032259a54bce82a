"""Fills one container, choosing which boxes to offer the search under the rules that it lacks."""

import math
from collections.abc import Callable, Iterator, Sequence

from cubeout.strategies.beam import tuning
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import ContainerType, Counts, Triple
from cubeout.strategies.beam.kernel_input import Candidates, kernel_input
from cubeout.strategies.beam.rounds import Pattern, search

#: A cargo up to this share of the container is first tried as one tidy pile.
_LIGHT = 0.85
#: The pile is tried in parts of the container that it would fill to these shares.
_PILE_FILLS = (0.85, 0.7, 0.5)
#: Piles are given up once they have taken this share of the effort.
_PILE_EFFORT = 0.25
#: A container more than this many times as long as high is loaded through a door, in walls.
_LONG = 1.5
#: Offers tried where boxes must travel apart.
_ALTERNATIVES = 4
#: Where priorities meet stops, the most urgent boxes up to these shares of the room are tried.
_TRIMS = (1.0, 0.88, 0.76, 0.6)
#: Groups are picked to fill these shares of the room.
_GROUP_FILLS = (0.94, 0.9, 0.86, 0.82, 0.76, 0.7)
#: A greedy pass gets as many blocks as a search with this much work.
_GREEDY_WORK = 20_000_000


def _names(bin: ContainerType, item: int) -> set[str | None]:
    box = bin.instance.boxes[item]
    return {box.id, box.group}


def _compatible(bin: ContainerType, counts: Counts, lead: int) -> Counts:
    """Return boxes that may travel with those in place, with `lead`, and with each other."""
    instance = bin.instance
    lists = [set(names) for names in instance.apart]
    present = {name for stack in bin.fixed for name in _names(bin, stack[0])}
    kept: Counts = {}
    for item in (lead, *counts):
        unit = instance.groups.get(instance.boxes[item].group or "", [item])
        joined = present.union(*(_names(bin, member) for member in unit))
        if item not in kept and all(len(names & joined) < 2 for names in lists):
            present = joined
            kept.update({member: counts[member] for member in unit if member in counts})
    return kept


def _selections(
    bin: ContainerType, counts: Counts, values: Sequence[float], ranked: bool
) -> list[Counts]:
    """Return the sets of boxes to try: under `apart`, one led by each of the chief rivals."""
    instance = bin.instance
    if not instance.apart or not counts:
        return [counts]
    listed = {name for names in instance.apart for name in names}
    order = sorted(counts, key=lambda i: (ranked and instance.ranks[i], -values[i] * counts[i]))
    counts = {item: counts[item] for item in order}
    found: list[Counts] = []
    for lead in [item for item in order if _names(bin, item) & listed] or order[:1]:
        if len(found) < _ALTERNATIVES and not any(lead in each for each in found):
            found.append(_compatible(bin, counts, lead))
    return found


def _owned_groups(bin: ContainerType) -> set[str | None]:
    return {bin.instance.boxes[stack[0]].group for stack in bin.fixed} - {None}


def _available(bin: ContainerType, counts: Counts) -> Counts:
    """Return the boxes that could go in, with each group whole or not at all."""
    instance = bin.instance
    kept = {
        item: min(count, bin.most(item)) for item, count in counts.items() if bin.orientations[item]
    }
    if not instance.groups:
        return kept
    elsewhere = {
        name for other in instance.bins if other is not bin for name in _owned_groups(other)
    }
    for name in {instance.boxes[item].group for item in kept} - {None}:
        members = instance.groups[name or ""]
        whole = {
            item: (instance.boxes[item].quantity or 0)
            - sum(stack[0] == item for stack in bin.fixed)
            for item in members
        }
        short = any(kept.get(item, 0) < count for item, count in whole.items())
        if short or name in elsewhere or not bin.may_take(whole):
            for item in members:
                kept.pop(item, None)
    return kept


class SingleContainerSearch:
    """Fills one container from some boxes.

    With `ranked`, priorities count. Without, the caller expects to place every box in the end.
    """

    def __init__(
        self,
        bin: ContainerType,
        meter: Meter,
        values: Sequence[float],
        *,
        ranked: bool = False,
        seed: int = 0,
        watch: Callable[[Pattern], None] | None = None,
    ) -> None:
        self.bin, self.instance, self.meter, self.values = bin, bin.instance, meter, values
        self.ranked, self.seed, self.watch = ranked, seed, watch
        self.stops = "stop" in self.instance.rules

    def fill(self, counts: Counts, work: float) -> Pattern:
        """Return the best load found with so much work; with none, greedily."""
        end = self.meter.spent + work
        counts = _available(self.bin, counts)
        selections = _selections(self.bin, counts, self.values, self.ranked)
        tries = [attempt for each in selections for attempt in self._attempts(each)]
        found: list[Pattern] = []
        for number, (offered, ranked) in enumerate(tries):
            share = max(end - self.meter.spent, 0) / (len(tries) - number) if work else 0
            if self.instance.groups and (mixed := self._mixed_groups(offered, ranked, share * 0.7)):
                found.append(mixed)
                share *= 0.3
            found.append(self._whole_groups(offered, ranked, share))
            if found[-1].counts == counts or self.meter.job.should_stop():
                break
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
            group = instance.groups.get(instance.boxes[item].group or "")
            unit = {item: min(counts[item], int(room / instance.volumes[item]))}
            if group:
                unit = {member: counts[member] for member in group if member in counts}
            if item not in kept and 0 < instance.volume_of(unit) <= room:
                kept.update(unit)
                room -= instance.volume_of(unit)
        return kept

    def _group_order(self, counts: Counts, ranked: bool) -> dict[str | None, int]:
        """Return each group's turn: those with boxes in place, by priority, the most valuable."""
        worth: dict[str | None, float] = {}
        rank: dict[str | None, int] = {}
        for item, count in counts.items():
            if name := self.instance.boxes[item].group:
                worth[name] = worth.get(name, 0.0) + self.values[item] * count
                rank[name] = min(
                    rank.get(name, len(self.values)), self.instance.ranks[item] * ranked
                )
        owned = _owned_groups(self.bin)
        order = sorted(worth, key=lambda name: (name not in owned, rank[name], -worth[name]))
        return {name: turn for turn, name in enumerate(order)}

    def _mixed_groups(self, counts: Counts, ranked: bool, work: float) -> Pattern | None:
        """Pick groups by volume, fewer each time, until all of them go in mixed together.

        That is denser than loading them one group after another.
        """
        instance, bin = self.instance, self.bin
        turns = self._group_order(counts, ranked)
        if len(turns) < 2 or bin.fixed or bin.may_take(counts):
            return None
        loose = {item: n for item, n in counts.items() if instance.boxes[item].group is None}
        members = {name: {i: counts[i] for i in instance.groups[name or ""]} for name in turns}
        tried: Counts = {}
        for fill in _GROUP_FILLS:
            chosen: Counts = {}
            room, payload = fill * bin.volume, bin.max_weight
            for group in members.values():
                volume, weight = instance.volume_of(group), instance.weight_of(group)
                if volume <= room and weight <= payload:
                    chosen |= group
                    room, payload = room - volume, payload - weight
            if not chosen or self.meter.job.should_stop():
                break
            if chosen != tried:
                first = dict.fromkeys((instance.boxes[item].group for item in chosen), 0)
                pattern = self._search(chosen | loose, ranked, first, work / 3)
                if chosen.items() <= pattern.counts.items():
                    return pattern
                tried, work = chosen, work * 2 / 3
        return None

    def _whole_groups(self, counts: Counts, ranked: bool, work: float) -> Pattern:
        """Search, and while some group goes in only in part, search again without it."""
        boxes, owned = self.instance.boxes, _owned_groups(self.bin)
        end = self.meter.spent + work
        turns = self._group_order(counts, ranked) if self.instance.groups else {}
        together = len(turns) > 0 and self.bin.may_take(counts)
        while True:
            share = max(end - self.meter.spent, 0) / (2 if turns else 1) if work else 0
            pattern = self._search(counts, ranked, {} if together else turns, share)
            broken = {boxes[i].group for i in counts if pattern.counts.get(i, 0) < counts[i]}
            begun = {boxes[item].group for item in pattern.counts}
            if not (broken & begun) - {None} - owned:
                missing = any(
                    boxes[item].group in owned and pattern.counts.get(item, 0) < count
                    for item, count in (self.instance.demand.items() if owned else ())
                )
                return pattern._replace(sound=False) if missing else pattern
            if together:
                together = False
                continue
            # The earliest broken group may go in once the later ones are out of its way.
            order = sorted(broken - {None} - owned, key=lambda name: turns[name])
            spared = set() if self.meter.job.should_stop() else set(order[: len(order) // 4])
            dropped = set(order) - spared
            counts = {item: n for item, n in counts.items() if boxes[item].group not in dropped}

    def _candidates(self, counts: Counts, ranked: bool, turns: dict[str | None, int]) -> Candidates:
        if not (ranked or turns or self.stops):
            return Candidates(counts, self.values)
        boxes, owned = self.instance.boxes, _owned_groups(self.bin)
        ranks: dict[int, tuple[int, ...]] = {}
        for item in counts:
            group = boxes[item].group
            rank = self.instance.ranks[item] if ranked else 0
            ranks[item] = group not in owned, rank, turns.get(group, len(turns))
        if not self.stops:
            return Candidates(counts, self.values, ranks, ranks)
        # A box without a stop is in nobody's way, so it may go anywhere: it waits least.
        last = max(box.stop or 0 for box in boxes)
        phases = {item: (-(boxes[item].stop or last),) for item in counts}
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

    def _search(
        self, counts: Counts, ranked: bool, turns: dict[str | None, int], work: float
    ) -> Pattern:
        bin, meter = self.bin, self.meter
        given = kernel_input(bin, self._candidates(counts, ranked, turns))
        share = self.instance.volume_of(counts) / bin.volume
        started, piles = meter.spent, []
        if share <= _LIGHT and given.max_weight == math.inf:
            for size in self._piles(share):
                tidy = tuning.tidy(self._in_walls())
                piles.append(search(bin, given._replace(size=size), tidy, meter, 0))
                if piles[-1].sound and (piles[-1].counts == counts or meter.job.should_stop()):
                    return max(piles, key=self._key)
                if meter.spent - started > max(work, _GREEDY_WORK) * _PILE_EFFORT:
                    break
        work = max(work - (meter.spent - started), 0)
        support, effort = self.instance.support[0] / self.instance.support[1], work or _GREEDY_WORK
        dense = tuning.dense(len(counts), support, effort, stops=self.stops, seed=self.seed)
        found = search(bin, given, dense, meter, work, self.watch)
        return found if turns else max([found, *piles], key=self._key)
