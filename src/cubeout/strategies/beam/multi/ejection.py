"""Saves containers by moving single boxes among them, where each holds a few unlike boxes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product
from typing import TypeAlias

from cubeout.instance.boxes import Triple
from cubeout.strategies.beam.effort import Meter
from cubeout.strategies.beam.instance import BeamInstance
from cubeout.strategies.beam.multi.kernel.search import MOST_PIECES, MOST_RESOURCES, Ejection
from cubeout.strategies.beam.rounds import Pattern

#: A container's place in the instance, and each box's number, corner and extent.
Layout: TypeAlias = tuple[int, list[tuple[int, Triple, Triple]]]
#: With more boxes in the mean load, blocks do better.
_BOXES_A_LOAD = 20
#: Blocks add nothing with up to so many orientations of boxes in the mean load, and boxes a type.
_CHOICES_A_LOAD, _BOXES_A_TYPE = 16, 2
#: With up to this many loads, packing them afresh is worth a try.
_FEW_LOADS = 3
#: The kernel keeps figures for each pair of a box and a load, and of a type and a container.
_MOST_PAIRS, _MOST_KINDS = 2_000_000, 100_000
#: The kernel's sums, and its sets of conflicts, stay below this.
_WORD = 2**61
#: The clock is read after this much work.
_SLICE = 2_000_000
#: Where there are several ways to save, each first gets this much work for a box, and then double.
_FIRST_TRY_A_BOX = 20_000
#: The loads, from the emptiest, that are tried in a cheaper container.
_DOWNSIZED = 3


def _scarce(instance: BeamInstance) -> list[tuple[list[int], list[int]]]:
    """Return each type's use, and each container's limit, of the resources that may run out."""
    found = []
    for pairs in zip(*(bin.capacities() for bin in instance.bins), strict=True):
        uses = pairs[0][0]
        total = sum(uses[item] * count for item, count in instance.demand.items())
        if any(limit < total for _, limit in pairs):
            found.append((uses, [int(min(limit, total)) for _, limit in pairs]))
    return found


def suits(instance: BeamInstance, plan: Sequence[Pattern]) -> bool:
    """Return whether boxes may slide freely, and a complete plan has few in each load."""
    boxes = sum(instance.demand.values())
    held = instance.share[0] or instance.heights or instance.is_balanced or instance.groups
    if held or instance.rules.callbacks or len(plan) < 2:
        return False
    scarce = _scarce(instance)
    words = [*instance.sets.values(), *instance.rivals.values()]
    words += (MOST_PIECES * max(*uses, *limits) for uses, limits in scarce)
    words += (2 * side for bin in instance.bins for side in bin.size)
    return (
        boxes <= min(_BOXES_A_LOAD * len(plan), _MOST_PAIRS // len(plan))
        and all(sum(each.counts.values()) <= MOST_PIECES for each in plan)
        and len(instance.boxes) * len(instance.bins) <= _MOST_KINDS
        and len(scarce) <= MOST_RESOURCES
        and max(words) < _WORD
    )


def suffices(instance: BeamInstance, plan: Sequence[Pattern]) -> bool:
    """Return whether a plan that suits is of so few and unlike boxes that no other search helps."""
    demand, turned = instance.demand, instance.bins[0].orientations
    choices = sum(len(turned[item]) * count for item, count in demand.items())
    return (
        len(instance.bins) == 1
        and len(plan) > _FEW_LOADS
        and choices <= _CHOICES_A_LOAD * len(plan)
        and sum(demand.values()) <= _BOXES_A_TYPE * len(demand)
    )


class EjectionSearch:
    """Takes a container out of a plan, or puts a cheaper in its place, and fits the boxes again."""

    def __init__(self, instance: BeamInstance, meter: Meter) -> None:
        self.instance, self.meter, bins = instance, meter, instance.bins
        self._types = list(Counter(instance.demand).elements())
        scarce, largest = _scarce(instance), max(bin.volume for bin in bins)
        self._bulks = [
            max(
                [instance.volumes[item] / largest]
                + [uses[item] / max(*limits, 1) for uses, limits in scarce]
            )
            for item in self._types
        ]
        items = [
            (
                item,
                bulk,
                [uses[item] for uses, _ in scarce],
                instance.sets.get(item, 0),
                instance.rivals.get(item, 0),
            )
            for item, bulk in zip(self._types, self._bulks, strict=True)
        ]
        rooms = [
            (bin.size, [limits[number] for _, limits in scarce], bin.orientations)
            for number, bin in enumerate(bins)
        ]
        self._kernel = Ejection(items, rooms, meter.job.seed)

    def _layouts(self, plan: Sequence[Pattern]) -> list[Layout]:
        numbers: dict[int, list[int]] = {}
        for number, item in enumerate(self._types):
            numbers.setdefault(item, []).append(number)
        return [
            (
                self.instance.bins.index(each.bin),
                [
                    (numbers[item].pop(), (x + i * dx, y + j * dy, z + k * dz), (dx, dy, dz))
                    for item, (x, y, z), (dx, dy, dz), repeat in each.stacks
                    for i, j, k in product(*map(range, repeat))
                ],
            )
            for each in plan
        ]

    def _pattern(self, layout: Layout) -> Pattern:
        stacks = [(self._types[number], at, size, (1, 1, 1)) for number, at, size in layout[1]]
        counts = dict(Counter(stack[0] for stack in stacks))
        return Pattern(self.instance.bins[layout[0]], counts, stacks)

    def _savings(self, layouts: list[Layout]) -> list[list[Layout]]:
        """Return starts that cost less: with a load gone, or its container a cheaper empty one."""
        instance, bins = self.instance, self.instance.bins
        layouts = sorted(layouts, key=lambda each: sum(self._bulks[box[0]] for box in each[1]))
        starts, seen = [], set[int]()
        for place, (kind, _) in enumerate(layouts):
            if kind not in seen and len(seen) < _DOWNSIZED:
                seen.add(kind)
                rest = layouts[:place] + layouts[place + 1 :]
                used = Counter(bins[other].id for other, _ in rest)
                cheaper = [
                    number
                    for number, bin in enumerate(bins[:kind])
                    if bin.price < bins[kind].price and used[bin.id] != bin.stock
                ]
                starts += [rest, *([*rest, (number, [])] for number in cheaper[::-1][:_DOWNSIZED])]
        volume = instance.volume_of(instance.demand)
        return [each for each in starts if sum(bins[kind].volume for kind, _ in each) >= volume]

    def _fits(self, start: list[Layout], work: float) -> bool:
        meter, end = self.meter, self.meter.spent + work
        self._kernel.begin(start)
        while meter.left and meter.spent < end:
            done, spent = self._kernel.run(int(min(_SLICE, meter.left, work)) + 1)
            meter.charge(spent)
            if done:
                return True
        return False

    def _better(self, layouts: list[Layout], work: float) -> list[Layout] | None:
        """Return loads that cost less, if so much work finds any."""
        meter, end = self.meter, self.meter.spent + work
        starts = self._savings(layouts)
        share = work if len(starts) == 1 else _FIRST_TRY_A_BOX * len(self._types)
        while starts and meter.left and meter.spent < end:
            for start in starts:
                if meter.spent < end and self._fits(start, min(share, end - meter.spent)):
                    return [each for each in self._kernel.layouts() if each[1]]
            share *= 2
        return None

    def improvements(self, plan: Sequence[Pattern], work: float) -> Iterator[list[Pattern]]:
        """Yield ever cheaper plans, until so much work has found none."""
        layouts: list[Layout] | None = self._layouts(plan)
        while layouts and (layouts := self._better(layouts, work)):
            yield list(map(self._pattern, layouts))
