"""Has beam spread a load that lanes of single products do not hold well."""

import math
import random

from cubeout.arrangement.ordering import balanced_order
from cubeout.arrangement.repacking import Repacker
from cubeout.arrangement.sections import Sections
from cubeout.arrangement.shortlist import Shortlist

#: Sections are first tried under a roof so low that the cargo would fill this share of the room.
_SECTION_FILL = 0.8
#: The next roof aims at this share of the length.
_AIM = 0.985
#: Sections get this share of the work. A try in one gets this much, and more by this factor a pass.
_SECTIONS_SHARE, _SECTION_WORK, _GROWTH = 0.6, 1e6, 1.4
#: All the cargo at once is tried under roofs so low that it would fill the room to these shares.
_FILLS = (0.92, 0.88, 0.84, 0.79, 0.73, 0.65, 0.5)
#: So many products at a time are offered to the search. More make a denser and more mixed load.
_AT_A_TIME = (1, 2, 4, 10**9)
#: The first round gives a try one of so many parts of the work.
_PARTS = 200
#: A load is level enough if its mean height is within this factor of that of poured cargo.
_LEVEL = 1.3


def is_well_spread(shortlist: Shortlist) -> bool:
    """Return whether a loader would have nothing against the best load so far."""
    cargo, figures = shortlist.cargo, shortlist.best.figures
    flattest = max(min(float(way.dz) for way in box.orientations) for box in cargo.boxes)
    poured = max(cargo.volume / cargo.size[0] / cargo.size[1], flattest)
    return not figures.is_faulty and 2 * figures.level <= _LEVEL * poured


def _poured(shortlist: Shortlist) -> tuple[float, int]:
    """Return, in steps, the height of the cargo if it were poured in, and the lowest roof."""
    bin, counts = shortlist.cargo.bin, shortlist.cargo.to_place
    lowest = max(min(dz for _, _, dz in bin.orientations[item]) for item in counts)
    return bin.instance.volume_of(counts) / bin.size[0] / bin.size[1], lowest


def _in_sections(shortlist: Shortlist) -> None:
    """Move the roof until sections take the whole length."""
    meter, (length, _, height) = shortlist.meter, shortlist.cargo.bin.size
    sections, (poured, lowest) = Sections(shortlist.cargo, meter), _poured(shortlist)
    end, wanted, work = meter.spent + _SECTIONS_SHARE * meter.left, poured / _SECTION_FILL, 0.0
    while meter.left and meter.spent < end and not is_well_spread(shortlist):
        roof = min(max(math.ceil(wanted), lowest), height)
        if (used := sections.build(roof, work)) is None:
            return
        for load in sections.loads() if used <= length else ():
            if shortlist.offer(load, sure=False) and not shortlist.best.figures.imbalance:
                break
        wanted, work = roof * used / length / _AIM, max(work * _GROWTH, _SECTION_WORK)


def _all_at_once(shortlist: Shortlist) -> None:
    cargo, meter = shortlist.cargo, shortlist.meter
    repacker, (poured, lowest) = Repacker(cargo, meter), _poured(shortlist)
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
                if load := repacker.pack((length, width, roof), min(work, meter.left), turns):
                    shortlist.offer(load)
                    break
        work *= _GROWTH


def spread(shortlist: Shortlist) -> None:
    """Search until the load is well spread, or the work is spent."""
    if not shortlist.cargo.container.placed:
        _in_sections(shortlist)
    _all_at_once(shortlist)
