"""Has beam spread a load that lanes of single products do not hold well."""

import math
import random

from cubeout.arrangement.ordering import balanced_order
from cubeout.arrangement.rebuilding import Rebuilder
from cubeout.arrangement.repacking import Repacker
from cubeout.arrangement.shortlist import Shortlist

#: Sections get this share of the work.
_SECTIONS_SHARE = 0.85
#: A load with no fault gets only this share of the work to be made more level.
_FOR_LEVELLING = 0.35
#: All the cargo at once is tried under roofs so low that it would fill the room to these shares.
_FILLS = (0.92, 0.88, 0.84, 0.79, 0.73, 0.65, 0.5)
#: So many products at a time are offered to the search. More make a denser and more mixed load.
_AT_A_TIME = (1, 2, 4, 10**9)
#: The first round gives a try one of so many parts of the work, and each next so many times more.
_PARTS, _GROWTH = 100, 1.4
#: A load is level enough if its mean height is within this factor of that of poured cargo.
_LEVEL = 1.3


def is_well_spread(shortlist: Shortlist) -> bool:
    """Return whether a loader would have nothing against the best load so far."""
    cargo, figures = shortlist.cargo, shortlist.best.figures
    flattest = max(min(float(way.dz) for way in box.orientations) for box in cargo.boxes)
    poured = max(cargo.volume / cargo.size[0] / cargo.size[1], flattest)
    return not figures.is_faulty and 2 * figures.level <= _LEVEL * poured


def _all_at_once(shortlist: Shortlist) -> None:
    cargo, meter = shortlist.cargo, shortlist.meter
    repacker, poured, lowest = Repacker(cargo, meter), cargo.poured, cargo.lowest_roof
    length, width, height = repacker.size
    roofs = sorted({min(max(math.ceil(poured / each), lowest), height) for each in (*_FILLS, 1e-9)})
    draw, work = random.Random(meter.job.seed), meter.left / _PARTS
    while True:
        order = balanced_order(cargo, draw)
        for size in sorted({min(size, len(order)) for size in _AT_A_TIME}):
            turns = {name: place // size for place, name in enumerate(order)}
            for roof in roofs:
                if not meter.left or not shortlist.best.figures.is_faulty:
                    return
                centred = bool(shortlist.best.figures.imbalance)
                room, allowed = (length, width, roof), min(work, meter.left)
                if load := repacker.pack(room, allowed, turns, centred=centred):
                    shortlist.offer(load)
                    break
        work *= _GROWTH


def spread(shortlist: Shortlist) -> None:
    """Search until the load is well spread, or the work is spent."""
    meter = shortlist.meter

    def enough() -> bool:
        sound = not shortlist.best.figures.is_faulty
        return sound and (meter.spent > _FOR_LEVELLING * meter.total or is_well_spread(shortlist))

    if not shortlist.cargo.container.placed:
        Rebuilder(shortlist).search(_SECTIONS_SHARE * meter.left, enough)
    _all_at_once(shortlist)
