"""Improves a load in sections by packing two or three of them afresh, again and again.

This is ruin and recreate (Schrimpf et al. 2000, J. Computational Physics 159, 139-171).
"""

import math
import random
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

import numpy as np

from cubeout.arrangement.ordering import balanced_order
from cubeout.arrangement.sections import Section, Sections
from cubeout.arrangement.shortlist import Shortlist
from cubeout.model import arrangement as terms

#: Costs are in runs. These are for a whole container's length: past the door, unused at sea, and
#: used on the road.
_OVERRUN, _UNUSED, _USED = 300.0, 30.0, 500.0
#: For running past the door at all.
_AN_OVERRUN = 2.0
#: For a whole share by which balance is missed, and for twice the height of poured cargo.
_IMBALANCE, _LEVEL = 150.0, 30.0
#: A change may be so many runs worse at first. That falls to nothing.
_THRESHOLD = 1.5
#: The first roof is so low that the cargo would fill this share of the room under it.
_FIRST_FILL = 0.8
#: The next roof aims at this share of the length.
_AIM = 0.985
#: So many loads are built whole, with so many tries a section; and a section is rebuilt with fewer.
_STARTS, _TRIES, _TRIES_AGAIN = 3, 4, 2
#: The work of a try, where there is plenty; and its most as a share of all.
_TRY_WORK, _TRY_SHARE = 700_000, 1 / 1000
#: A try gets so many times more while the load does not fit.
_HARDER = 2.5
#: The best load is put forward at the end of each of so many rounds.
_ROUNDS = 8
#: The work of costing an order of sections: so much a call, and a section.
_COSTING, _COSTING_A_SECTION = 20_000, 1_000
#: The work of choosing sections to rebuild, which is all that a hopeless choice takes.
_CHOOSING = 60_000


class Rebuilder:
    """The search for one cargo. Sizes are in steps."""

    def __init__(self, shortlist: Shortlist) -> None:
        self._shortlist, self._meter = shortlist, shortlist.meter
        self._cargo = cargo = shortlist.cargo
        self._sections, self._draw = (
            Sections(cargo, self._meter),
            random.Random(self._meter.job.seed),
        )
        self._instance, self._spread = cargo.context.instance, cargo.arrange == "spread"
        self._length, _, self._height = cargo.bin.size
        self._step = float(self._instance.grid.step)
        self._work = min(_TRY_WORK, _TRY_SHARE * self._meter.left)

    def _imbalance(self, order: Sequence[Section], ends: list[int]) -> float:
        """Return by how much the weight misses the rules' window, and good practice at sea."""
        cargo, length = self._cargo, max(self._length, ends[-1])
        centre = sum(s.weight * (x + s.depth / 2) for s, x in zip(order, ends, strict=False))
        lo, hi = cargo.window[0][0], cargo.window[1][0]
        spare = length - ends[-1]
        missed = max(lo - spare - centre, centre - hi, 0.0) / length
        if not self._spread:
            return missed
        off = max(length / 2 - spare - centre, centre - length / 2) / length
        missed += max(off - terms.MARGIN * terms.OFF_CENTRE, 0.0)
        if cargo.bulky:
            xs, before = np.array(ends), np.array([0.0, *accumulate(s.weight for s in order)])
            ahead = np.interp(xs + length / 2, xs, before) - before
            behind = before - np.interp(xs - length / 2, xs, before)
            half = float(np.maximum(ahead, behind).max())
            missed += max(half - 0.5 - terms.MARGIN * (terms.HEAVIEST_HALF - 0.5), 0.0)
        return missed

    def _cost(self, order: Sequence[Section]) -> float:
        self._meter.charge(_COSTING + _COSTING_A_SECTION * len(order))
        ends = [0, *accumulate(section.depth for section in order)]
        used = ends[-1] / self._length
        runs = sum(s.runs for s in order) - sum(a.last == b.first for a, b in pairwise(order))
        cost = runs + _IMBALANCE * self._imbalance(order, ends) + _OVERRUN * max(used - 1, 0.0)
        cost += _AN_OVERRUN * (used > 1)
        if not self._spread:
            return cost + _USED * used
        level = sum(s.level * s.depth for s in order) / ends[-1] / self._step
        return cost + _UNUSED * max(_AIM - used, 0.0) + _LEVEL * level / self._cargo.poured

    def _roof(self, wanted: float) -> int:
        lowest = self._cargo.lowest_roof if self._spread else self._height
        return min(max(math.ceil(wanted), lowest), self._height)

    def _inserted(self, order: list[Section], new: Sequence[Section]) -> list[Section]:
        """Return an order in which each new section in turn has gone to its best place."""
        order = [*order, *new]
        for section in new:
            rest = [each for each in order if each is not section]
            order = min(
                ([*rest[:n], section, *rest[n:]] for n in range(len(order))), key=self._cost
            )
        return order

    def _start(self, end: float) -> tuple[list[Section], int] | None:
        """Return the best of a few loads built whole, and a roof under which one would just fit."""
        index, counts = self._instance.index, self._cargo.to_place
        roof = self._roof(self._cargo.poured / _FIRST_FILL)
        starts: list[list[Section]] = []
        while len(starts) < _STARTS and (not starts or self._meter.spent < end):
            names = balanced_order(self._cargo, self._draw)
            boxes = {index[name]: counts[index[name]] for name in names}
            if (built := self._sections.build(boxes, roof, self._work, _TRIES)) is None:
                break
            starts.append(built if self._cargo.context.unloading else self._inserted([], built))
            roof = self._roof(roof * _depth(built) / self._length / _AIM)
        return (min(starts, key=self._cost), roof) if starts else None

    def _ruined(self, order: list[Section]) -> list[int]:
        """Return the places of a few sections: neighbours, or some that share products."""
        draw, count = self._draw, min(self._draw.choice((1, 2, 2, 2, 3, 3)), len(order))
        if self._cargo.context.unloading:
            first = draw.randrange(len(order) - count + 1)
            return list(range(first, first + count))
        places = draw.choices(range(len(order)), [section.runs for section in order])
        own = order[places[0]].counts.keys()
        while len(places) < count:
            likeness = [
                0 if n in places else 0.3 + len(own & section.counts.keys())
                for n, section in enumerate(order)
            ]
            places += draw.choices(range(len(order)), likeness)
        return places

    def _changed(self, order: list[Section], roof: int) -> list[Section] | None:
        self._meter.charge(_CHOOSING)
        places, draw, cargo = self._ruined(order), self._draw, self._cargo
        pool = sum((Counter(order[place].counts) for place in places), Counter[int]())
        items = draw.sample(sorted(pool), len(pool))
        items.sort(key=lambda item: -cargo.stop(self._instance.boxes[item]))
        used, freed = _depth(order), _depth([order[place] for place in places])
        spare = max(self._length - used, 0) if self._spread else 0
        built = self._sections.build(
            {item: pool[item] for item in items},
            self._roof(roof * (used / self._length) ** 2 * draw.uniform(0.95, 1.15)),
            self._work * (_HARDER if used > self._length else 1),
            _TRIES_AGAIN,
            freed + spare + 3 * self._length / _OVERRUN,
        )
        if built is None:
            return None
        if cargo.context.unloading:
            return order[: places[0]] + built + order[places[-1] + 1 :]
        kept = [section for place, section in enumerate(order) if place not in places]
        moved = [kept.pop(draw.randrange(len(kept)))] if kept else []
        return self._inserted(kept, built + moved)

    def search(self, work: float, enough: Callable[[], bool] = bool) -> None:
        """Put ever better loads on the shortlist, for so much work or until that is `enough`."""
        meter, begun = self._meter, self._meter.spent
        if (start := self._start(begun + work / _ROUNDS)) is None:
            return
        order, roof = start
        cost = self._cost(order)
        best, least = (order, cost) if _depth(order) <= self._length else ([], math.inf)
        for done in range(_ROUNDS + 1):
            while meter.left and meter.spent < begun + work * done / _ROUNDS:
                if changed := self._changed(order, roof):
                    allowed = _THRESHOLD * max(1 - (meter.spent - begun) / work, 0.0)
                    if (new := self._cost(changed)) <= cost + allowed * self._draw.random():
                        order, cost = changed, new
                if cost < least and _depth(order) <= self._length:
                    best, least = order, cost
            if best:
                self._shortlist.offer(self._sections.joined(best), sure=False)
                best = []
            if done and enough():
                return


def _depth(sections: Sequence[Section]) -> int:
    return sum(section.depth for section in sections)
