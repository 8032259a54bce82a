"""Packs a load into less length or height, and then with its heavy boxes lower."""

import math
import random
from collections.abc import Mapping

from cubeout.arrangement.repacking import Repacker
from cubeout.arrangement.shortlist import Shortlist

#: Bisection stops within this share, since a size that fails once may succeed at the next try.
_BISECTED = 0.02
#: The tries after it ask for up to this share less than the best.
_BOLDEST = 0.04
#: A try gets one of so many parts of the work. Fewer or more tries found less.
_BISECTING_PARTS, _TRIES = 300, 50
#: With less work than this, a try is one greedy pass.
_LEAST_WORK = 200_000
#: Sums of sides are listed up to this many steps.
_MOST_STEPS = 2**17


def _sums(extents: list[set[int]], limit: int) -> int:
    """Return a bit for each sum of extents up to `limit`; or 0, if those are too many to list."""
    if limit > _MOST_STEPS:
        return 0
    sums, mask = 1, (2 << limit) - 1
    for extent in set().union(*extents):
        while extent <= limit:
            sums, extent = (sums | sums << extent) & mask, 2 * extent
    return sums


class Shrinker:
    """Asks beam for the same boxes in ever less room along one axis."""

    def __init__(self, shortlist: Shortlist, axis: int) -> None:
        self._shortlist, self._axis, self._meter = shortlist, axis, shortlist.meter
        cargo = shortlist.cargo
        self._repacker = repacker = Repacker(cargo, self._meter)
        self._random = random.Random(self._meter.job.seed)
        extents, side = repacker.extents(axis), repacker.size[axis]
        self._sums = 0 if cargo.container.placed or cargo.context.balanced else _sums(extents, side)
        poured = cargo.volume / repacker.step**3 * side / math.prod(repacker.size)
        self._least = max([math.ceil(poured * (1 - 1e-9)), *map(min, extents)])

    @property
    def _used(self) -> int:
        high = self._shortlist.best.figures.high[self._axis]
        return round(high / self._repacker.step) - self._repacker.origin[self._axis]

    def _at_most(self, size: int) -> int:
        """Return the greatest size, up to `size`, that boxes can add up to."""
        size = max(min(size, self._repacker.size[self._axis]), 0)
        return (self._sums & (2 << size) - 1).bit_length() - 1 if self._sums else size

    def _try(self, size: int, work: float, turns: Mapping[str, int] | None = None) -> bool:
        """Return whether all the boxes went into `size`."""
        length, width, height = self._repacker.size
        room = (length, width, size) if self._axis else (size, width, height)
        work = min(work, self._meter.left) if work >= _LEAST_WORK else 0
        leans = bool(self._shortlist.best.figures.imbalance)
        load = self._repacker.pack(room, work, turns, centred=leans)
        self._shortlist.offer(load)
        return load is not None

    def shrink(self, work: float) -> None:
        """Search for about so much work, or until no less room can hold the boxes."""
        meter, end = self._meter, self._meter.spent + work
        failed, held = self._least - 1, self._used + self._is_faulty()
        while held - failed > max(1, _BISECTED * held) and meter.left and meter.spent < end:
            middle = (failed + held) // 2
            size = self._at_most(middle)
            if size > failed and self._try(size, work / _BISECTING_PARTS):
                held = min(size, self._used + self._is_faulty())
            else:
                failed = middle
        while meter.left and meter.spent < end:
            less = int(self._used * _BOLDEST * self._random.random() ** 2)
            # A load that is unsound or awkward may give way to one that is a little larger.
            larger = self._is_faulty() or (self._is_awkward() and self._random.random() < 0.5)
            size = self._at_most(self._used + less if larger else self._used - 1)
            if size < self._least:
                return
            bolder = self._at_most(size - less)
            bold = bolder >= self._least and not larger
            self._try(bolder if bold else size, work / _TRIES)

    def _is_faulty(self) -> bool:
        figures = self._shortlist.best.figures
        return figures.falls or (not self._axis and bool(figures.walled_off or figures.hole))

    def _is_awkward(self) -> bool:
        figures = self._shortlist.best.figures
        return not self._axis and bool(figures.out_of_reach or figures.imbalance)

    def lower_the_weight(self, work: float) -> None:
        """Try the height in hand again, with the densest boxes first."""
        cargo, meter, end = self._shortlist.cargo, self._meter, self._meter.spent + work
        density = {box.id: cargo.masses[box.id] / float(box.volume) for box in cargo.boxes}
        levels = sorted(set(density.values()))
        for attempt in range(min(_TRIES, 4 * len(levels))):
            alike = levels[-1] < 1.1 * levels[0] and not self._shortlist.best.figures.precarious
            if alike or not meter.left or meter.spent >= end:
                return
            cuts = self._random.choices(levels, k=1 + attempt % 3) if attempt else levels
            turns = {name: sum(own < cut for cut in cuts) for name, own in density.items()}
            self._try(self._at_most(self._used), 2 * work / _TRIES, turns)
