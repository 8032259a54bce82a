"""Chooses the boxes to offer one container, under the rules that the kernel lacks.

Those are that some boxes travel apart, and that a group goes in whole or not at all.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from cubeout.instance.boxes import Counts
from cubeout.strategies.beam.instance import Bin
from cubeout.strategies.beam.kernel_input import room_used

#: Offers tried where boxes must travel apart.
_ALTERNATIVES = 4
#: Groups are weighed against loose boxes as if the container could be filled to these shares.
_FILLS = (1.0, 0.85)
#: Value for the room used is told apart to this many digits.
_DIGITS = 2


def owned_groups(bin: Bin) -> set[int]:
    """Return the groups that have a box in place in a container."""
    return {group for group, owner in bin.instance.owners.items() if owner is bin}


def available(bin: Bin, counts: Counts) -> Counts:
    """Return the boxes that could go in, with each group whole or not at all."""
    instance = bin.instance
    kept = {item: min(n, bin.most(item)) for item, n in counts.items() if bin.orientations[item]}
    if not instance.groups:
        return kept
    placed = Counter(item for item, *_ in bin.fixed)
    for group in {instance.group_of[item] for item in kept if item in instance.group_of}:
        whole = {i: (instance.boxes[i].quantity or 0) - placed[i] for i in instance.groups[group]}
        short = any(kept.get(item, 0) < count for item, count in whole.items())
        if short or instance.owners.get(group, bin) is not bin or not bin.may_take(whole):
            for item in whole:
                kept.pop(item, None)
    return kept


def _compatible(bin: Bin, counts: Counts, lead: int) -> Counts:
    """Return boxes that may travel with those in place, with `lead`, and with each other."""
    instance, barred = bin.instance, 0
    owned = [item for group in owned_groups(bin) for item in instance.groups[group]]
    for item in (*(item for item, *_ in bin.fixed), *owned):
        barred |= instance.rivals.get(item, 0)
    kept: Counts = {}
    for item in (lead, *counts):
        unit = () if item in kept else instance.unit(item)
        if instance.may_share(unit) and not any(instance.sets.get(i, 0) & barred for i in unit):
            for member in unit:
                barred |= instance.rivals.get(member, 0)
            kept.update({member: counts[member] for member in unit if member in counts})
    return kept


def selections(bin: Bin, counts: Counts, values: Sequence[float], ranked: bool) -> list[Counts]:
    """Return the sets of boxes to try: under conflicts, one led by each of the chief rivals."""
    instance = bin.instance
    if not instance.sets or not counts:
        return [counts]
    order = sorted(counts, key=lambda i: (ranked and instance.ranks[i], -values[i] * counts[i]))
    counts = {item: counts[item] for item in order}
    found: list[Counts] = []
    for lead in [item for item in order if item in instance.sets] or order[:1]:
        if len(found) < _ALTERNATIVES and not any(lead in each for each in found):
            found.append(_compatible(bin, counts, lead))
    return found


class Units:
    """The groups and the loose types on offer, each with its rank, value and share of the room."""

    def __init__(self, bin: Bin, counts: Counts, values: Sequence[float], ranked: bool) -> None:
        instance, self.counts = bin.instance, counts
        self.group_of, owned = instance.group_of, owned_groups(bin)
        uses = room_used(bin, counts, values)
        members: dict[tuple[bool, int], list[int]] = {}
        for item in counts:
            loose = item not in self.group_of
            members.setdefault((loose, self.group_of.get(item, item)), []).append(item)
        rows = []
        for (loose, number), items in members.items():
            worth = sum(values[item] * counts[item] for item in items)
            use = sum(uses[item] * counts[item] for item in items)
            rank = min(instance.ranks[item] for item in items) if ranked else 0
            density = float(f"{worth / use:.{_DIGITS}e}") if ranked else 0.0
            rows.append((loose or number not in owned, rank, -density, loose, -worth, number, use))
        #: The best first, as whether it is loose, its number, and the room that it takes.
        self.line = [(loose, number, use) for _, _, _, loose, _, number, use in sorted(rows)]
        self.owned = owned

    def turns(self) -> dict[int, int]:
        """Return each group's turn: those with boxes in place, by priority, the most valuable."""
        groups = (number for loose, number, _ in self.line if not loose)
        return {group: turn for turn, group in enumerate(groups)}

    def with_groups(self, groups: set[int]) -> Counts:
        """Return the loose boxes, and those of some groups."""
        kept = {*groups, *self.owned, None}
        return {item: n for item, n in self.counts.items() if self.group_of.get(item) in kept}

    def without_poor_groups(self) -> Iterator[Counts]:
        """Yield offers that lack the groups whose room better loose boxes would take."""
        seen = [set(self.turns())]
        for room in _FILLS:
            chosen, outbid = set(), False
            for loose, number, use in self.line:
                outbid |= loose
                if not loose and (use <= room or not outbid):
                    chosen.add(number)
                room -= use if loose or use <= room else 0
            if chosen not in seen:
                seen.append(chosen)
                yield self.with_groups(chosen)
