"""Fills one container, choosing which boxes to offer the search under the rules that it lacks."""

import math
from collections.abc import Callable, Iterator, Sequence

from cubeout.strategies.beam import tuning
from cubeout.strategies.beam.cargo import Counts, Hold, Triple
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.request import Offer, make_request
from cubeout.strategies.beam.rounds import Filling, search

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


def _names(hold: Hold, item: int) -> set[str | None]:
    box = hold.cargo.boxes[item]
    return {box.id, box.group}


def _compatible(hold: Hold, counts: Counts, lead: int) -> Counts:
    """Return boxes that may travel with those in place, with `lead`, and with each other."""
    cargo = hold.cargo
    lists = [set(names) for names in cargo.apart]
    present = {name for stack in hold.fixed for name in _names(hold, stack[0])}
    kept: Counts = {}
    for item in (lead, *counts):
        unit = cargo.groups.get(cargo.boxes[item].group or "", [item])
        joined = present.union(*(_names(hold, member) for member in unit))
        if item not in kept and all(len(names & joined) < 2 for names in lists):
            present = joined
            kept.update({member: counts[member] for member in unit if member in counts})
    return kept


def _selections(hold: Hold, counts: Counts, values: Sequence[float], ranked: bool) -> list[Counts]:
    """Return the sets of boxes to try: under `apart`, one led by each of the chief rivals."""
    cargo = hold.cargo
    if not cargo.apart or not counts:
        return [counts]
    listed = {name for names in cargo.apart for name in names}
    order = sorted(counts, key=lambda i: (ranked and cargo.ranks[i], -values[i] * counts[i]))
    counts = {item: counts[item] for item in order}
    found: list[Counts] = []
    for lead in [item for item in order if _names(hold, item) & listed] or order[:1]:
        if len(found) < _ALTERNATIVES and not any(lead in each for each in found):
            found.append(_compatible(hold, counts, lead))
    return found


def _owned_groups(hold: Hold) -> set[str | None]:
    return {hold.cargo.boxes[stack[0]].group for stack in hold.fixed} - {None}


def _available(hold: Hold, counts: Counts) -> Counts:
    """Return the boxes that could go in, with each group whole or not at all."""
    cargo = hold.cargo
    kept = {item: min(count, hold.most(item)) for item, count in counts.items() if hold.ways[item]}
    if not cargo.groups:
        return kept
    elsewhere = {
        name for other in cargo.holds if other is not hold for name in _owned_groups(other)
    }
    for name in {cargo.boxes[item].group for item in kept} - {None}:
        members = cargo.groups[name or ""]
        whole = {
            item: (cargo.boxes[item].quantity or 0) - sum(stack[0] == item for stack in hold.fixed)
            for item in members
        }
        short = any(kept.get(item, 0) < count for item, count in whole.items())
        if short or name in elsewhere or not hold.may_take(whole):
            for item in members:
                kept.pop(item, None)
    return kept


class Filler:
    """Fills one container from some boxes.

    With `ranked`, priorities count. Without, the caller expects to place every box in the end.
    """

    def __init__(
        self,
        hold: Hold,
        meter: Meter,
        values: Sequence[float],
        *,
        ranked: bool = False,
        seed: int = 0,
        watch: Callable[[Filling], None] | None = None,
    ) -> None:
        self.hold, self.cargo, self.meter, self.values = hold, hold.cargo, meter, values
        self.ranked, self.seed, self.watch = ranked, seed, watch
        self.stops = "stop" in self.cargo.rules

    def fill(self, counts: Counts, work: float) -> Filling:
        """Return the best load found with so much work; with none, greedily."""
        end = self.meter.spent + work
        counts = _available(self.hold, counts)
        selections = _selections(self.hold, counts, self.values, self.ranked)
        tries = [attempt for each in selections for attempt in self._attempts(each)]
        found: list[Filling] = []
        for number, (offered, ranked) in enumerate(tries):
            share = max(end - self.meter.spent, 0) / (len(tries) - number) if work else 0
            if self.cargo.groups and (mixed := self._mixed_groups(offered, ranked, share * 0.7)):
                found.append(mixed)
                share *= 0.3
            found.append(self._whole_groups(offered, ranked, share))
            if found[-1].counts == counts or self.meter.job.should_stop():
                break
        return max(found, key=self._merit)

    def _merit(self, filling: Filling) -> tuple[bool, list[float]]:
        if self.ranked:
            return filling.sound, self.cargo.worth_of(filling.counts)
        return filling.sound, [sum(self.values[i] * n for i, n in filling.counts.items())]

    def _attempts(self, counts: Counts) -> Iterator[tuple[Counts, bool]]:
        """Yield boxes to offer, and whether they go in by priority."""
        ranks = sorted({self.cargo.ranks[item] for item in counts})
        if not self.ranked or len(ranks) < 2:
            yield counts, False
            return
        if self.hold.may_take(counts):
            yield counts, False
        yield counts, True
        # Stops fix the order of loading, so lower priorities are kept out by not offering them.
        offered = [counts]
        for share in _TRIMS if self.stops else ():
            fewer = self._most_urgent(counts, share * self.hold.volume)
            if fewer and fewer not in offered:
                offered.append(fewer)
                yield fewer, True

    def _most_urgent(self, counts: Counts, room: float) -> Counts:
        """Return the boxes of the highest priorities, up to a volume, without parting a group."""
        cargo = self.cargo
        kept: Counts = {}
        for item in sorted(counts, key=lambda item: cargo.ranks[item]):
            group = cargo.groups.get(cargo.boxes[item].group or "")
            unit = {item: min(counts[item], int(room / cargo.volumes[item]))}
            if group:
                unit = {member: counts[member] for member in group if member in counts}
            if item not in kept and 0 < cargo.volume_of(unit) <= room:
                kept.update(unit)
                room -= cargo.volume_of(unit)
        return kept

    def _group_order(self, counts: Counts, ranked: bool) -> dict[str | None, int]:
        """Return each group's turn: those with boxes in place, by priority, the most valuable."""
        worth: dict[str | None, float] = {}
        rank: dict[str | None, int] = {}
        for item, count in counts.items():
            if name := self.cargo.boxes[item].group:
                worth[name] = worth.get(name, 0.0) + self.values[item] * count
                rank[name] = min(rank.get(name, len(self.values)), self.cargo.ranks[item] * ranked)
        owned = _owned_groups(self.hold)
        order = sorted(worth, key=lambda name: (name not in owned, rank[name], -worth[name]))
        return {name: turn for turn, name in enumerate(order)}

    def _mixed_groups(self, counts: Counts, ranked: bool, work: float) -> Filling | None:
        """Pick groups by volume, fewer each time, until all of them go in mixed together.

        That is denser than loading them one group after another.
        """
        cargo, hold = self.cargo, self.hold
        turns = self._group_order(counts, ranked)
        if len(turns) < 2 or hold.fixed or hold.may_take(counts):
            return None
        loose = {item: n for item, n in counts.items() if cargo.boxes[item].group is None}
        members = {name: {i: counts[i] for i in cargo.groups[name or ""]} for name in turns}
        tried: Counts = {}
        for fill in _GROUP_FILLS:
            chosen: Counts = {}
            room, payload = fill * hold.volume, hold.max_weight
            for group in members.values():
                volume, weight = cargo.volume_of(group), cargo.weight_of(group)
                if volume <= room and weight <= payload:
                    chosen |= group
                    room, payload = room - volume, payload - weight
            if not chosen or self.meter.job.should_stop():
                break
            if chosen != tried:
                first = dict.fromkeys((cargo.boxes[item].group for item in chosen), 0)
                filling = self._search(chosen | loose, ranked, first, work / 3)
                if chosen.items() <= filling.counts.items():
                    return filling
                tried, work = chosen, work * 2 / 3
        return None

    def _whole_groups(self, counts: Counts, ranked: bool, work: float) -> Filling:
        """Search, and while some group goes in only in part, search again without it."""
        boxes, owned = self.cargo.boxes, _owned_groups(self.hold)
        end = self.meter.spent + work
        turns = self._group_order(counts, ranked) if self.cargo.groups else {}
        together = len(turns) > 0 and self.hold.may_take(counts)
        while True:
            share = max(end - self.meter.spent, 0) / (2 if turns else 1) if work else 0
            filling = self._search(counts, ranked, {} if together else turns, share)
            broken = {boxes[i].group for i in counts if filling.counts.get(i, 0) < counts[i]}
            begun = {boxes[item].group for item in filling.counts}
            if not (broken & begun) - {None} - owned:
                missing = any(
                    boxes[item].group in owned and filling.counts.get(item, 0) < count
                    for item, count in (self.cargo.demand.items() if owned else ())
                )
                return filling._replace(sound=False) if missing else filling
            if together:
                together = False
                continue
            # The earliest broken group may go in once the later ones are out of its way.
            order = sorted(broken - {None} - owned, key=lambda name: turns[name])
            spared = set() if self.meter.job.should_stop() else set(order[: len(order) // 4])
            dropped = set(order) - spared
            counts = {item: n for item, n in counts.items() if boxes[item].group not in dropped}

    def _offer(self, counts: Counts, ranked: bool, turns: dict[str | None, int]) -> Offer:
        if not (ranked or turns or self.stops):
            return Offer(counts, self.values)
        boxes, owned = self.cargo.boxes, _owned_groups(self.hold)
        ranks: dict[int, tuple[int, ...]] = {}
        for item in counts:
            group = boxes[item].group
            rank = self.cargo.ranks[item] if ranked else 0
            ranks[item] = group not in owned, rank, turns.get(group, len(turns))
        if not self.stops:
            return Offer(counts, self.values, ranks, ranks)
        # A box without a stop is in nobody's way, so it may go anywhere: it waits least.
        last = max(box.stop or 0 for box in boxes)
        phases = {item: (-(boxes[item].stop or last),) for item in counts}
        return Offer(counts, self.values, phases, ranks)

    def _in_walls(self) -> bool:
        """Return whether a light load is built from the closed end, and not from the floor up."""
        return self.stops or self.hold.size[0] > _LONG * self.hold.size[2]

    def _piles(self, share: float) -> Iterator[Triple]:
        """Yield ever larger parts of the container for a light load, and then all of it."""
        hold = self.hold
        length, width, height = hold.size
        for fill in () if hold.fixed or hold.balance else _PILE_FILLS:
            if share < fill and self._in_walls():
                yield math.ceil(length * share / fill), width, height
            elif share < fill:
                yield length, width, math.ceil(height * share / fill)
        yield hold.size

    def _search(
        self, counts: Counts, ranked: bool, turns: dict[str | None, int], work: float
    ) -> Filling:
        hold, meter = self.hold, self.meter
        request = make_request(hold, self._offer(counts, ranked, turns))
        share = self.cargo.volume_of(counts) / hold.volume
        started, piles = meter.spent, []
        if share <= _LIGHT and request.max_weight == math.inf:
            for size in self._piles(share):
                tidy = tuning.tidy(self._in_walls())
                piles.append(search(hold, request._replace(size=size), tidy, meter, 0))
                if piles[-1].sound and (piles[-1].counts == counts or meter.job.should_stop()):
                    return max(piles, key=self._merit)
                if meter.spent - started > max(work, _GREEDY_WORK) * _PILE_EFFORT:
                    break
        work = max(work - (meter.spent - started), 0)
        support, effort = self.cargo.support[0] / self.cargo.support[1], work or _GREEDY_WORK
        dense = tuning.dense(len(counts), support, effort, stops=self.stops, seed=self.seed)
        found = search(hold, request, dense, meter, work, self.watch)
        return found if turns else max([found, *piles], key=self._merit)
