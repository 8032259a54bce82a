"""Changes to a load that keep its layout: sliding it, mirroring it, and swapping like boxes."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from functools import cache

from cubeout.arrangement.cargo import Arranged, Cargo
from cubeout.model.arrangement import OFF_CENTRE
from cubeout.model.box import orientations_of
from cubeout.model.numbers import EXACT, ZERO, tidy
from cubeout.model.placement import Load, Placement, trusted_load, trusted_placement

#: A load is slid by whole steps, each a power of ten and at most this share of the side.
_STEP = 1 / 1000
#: Cargo stays against the closed end and a wall while it is this well inside good practice.
_NEAR_ENOUGH = 0.9 * OFF_CENTRE


def _span(load: Load, axis: int) -> tuple[Decimal, Decimal]:
    spans = {(one.y, one.dy) if axis else (one.x, one.dx) for one in load.placements}
    return min(start for start, _ in spans), max(EXACT.add(*span) for span in spans)


def _shift(cargo: Cargo, found: Arranged, axis: int) -> Decimal:
    """Return how far to slide a load along an axis, as far as the walls let it."""
    centre, side = found.figures.centre_of_gravity[axis], cargo.size[axis]
    gaps = cargo.container.clearance
    wall = ZERO if gaps is None else (gaps.ends, gaps.sides)[axis]
    lo, hi = 0.0, side
    if cargo.context.balanced:
        size = float(cargo.context.instance.grid.step)
        lo, hi = (float(wall) + bounds[axis] * size for bounds in cargo.window)
    wanted = centre
    if cargo.arrange == "spread":
        wanted = side / 2 if abs(centre / side - 0.5) > _NEAR_ENOUGH else centre
    elif cargo.arrange == "length" and not axis:
        wanted -= found.figures.low[0] - float(wall)
    elif found.figures.imbalance:
        wanted = side / 2
    if wanted == centre and lo <= centre <= hi:
        return ZERO
    start, end = _span(found.load, axis)
    step = Decimal(1).scaleb(math.floor(math.log10(side * _STEP)))
    steps = max(math.floor((wanted - centre) / float(step)), math.ceil((lo - centre) / float(step)))
    steps = min(steps, math.floor((hi - centre) / float(step)))
    return max(wall - start, min(steps * step, wall + cargo.container.room[axis] - end))


def _moved(load: Load, x_of: Callable[..., Decimal], y_of: Callable[..., Decimal]) -> Load:
    x_of, y_of = cache(x_of), cache(y_of)
    placements = [
        trusted_placement(p.box, x_of(p.x, p.dx), y_of(p.y, p.dy), p.z, p.dx, p.dy, p.dz)
        for p in load.placements
    ]
    return trusted_load(load.container, placements)


def slid(cargo: Cargo, found: Arranged) -> Load | None:
    """Return a load slid to where the rules and its arrangement want it; None if it is there."""
    along, across = _shift(cargo, found, 0), _shift(cargo, found, 1)
    if not along and not across:
        return None
    return _moved(found.load, lambda x, _: tidy(x + along), lambda y, _: tidy(y + across))


def mirrored(load: Load) -> Load:
    """Return a load turned end for end within the length that it takes."""
    ends = sum(_span(load, 0))
    return _moved(load, lambda x, dx: tidy(ends - x - dx), lambda y, _: y)


def trimmed(cargo: Cargo, load: Load) -> Load | None:
    """Return a load with some of its slices turned left for right, so that it leans less.

    A slice lies between two cuts across the container that pass through no box.
    """
    placements, middle = load.placements, cargo.size[1] / 2
    slices: list[list[int]] = []
    reached = ZERO
    for index in sorted(range(len(placements)), key=lambda index: placements[index].x):
        one = placements[index]
        if one.x >= reached:
            slices.append([])
        slices[-1].append(index)
        reached = max(reached, one.x + one.dx)
    arms = [cargo.masses[p.box] * (float(p.y) + float(p.dy) / 2 - middle) for p in placements]
    moments = [(sum(arms[index] for index in each), each) for each in slices]
    total, turned = 0.0, list(placements)
    for moment, indices in sorted(moments, key=lambda each: -abs(each[0])):
        turn = total * moment > 0
        total += -moment if turn else moment
        for index in indices if turn else ():
            p = placements[index]
            y = tidy(cargo.container.width - p.y - p.dy)
            turned[index] = trusted_placement(p.box, p.x, y, p.z, p.dx, p.dy, p.dz)
    return trusted_load(load.container, turned) if abs(total) < 0.9 * abs(sum(arms)) else None


def heavy_low(cargo: Cargo, load: Load) -> Load | None:
    """Return a load with heavier boxes in the lower places, where that moves no other; or None."""
    placements, masses = list(load.placements), cargo.masses
    ways = {box.id: tuple(orientations_of(box.outer, box.rotation)) for box in cargo.boxes}
    alike: dict[object, list[int]] = {}
    for index, one in enumerate(placements):
        alike.setdefault(ways[one.box], []).append(index)
    for places in (places for places in alike.values() if len(places) > 1):
        names = sorted((placements[index].box for index in places), key=lambda n: (-masses[n], n))
        if masses[names[0]] > masses[names[-1]]:
            places.sort(key=lambda index: placements[index].z)
            for index, name in zip(places, names, strict=True):
                placements[index] = _as(placements[index], name, placements[index].z)
    columns: dict[object, list[list[int]]] = {}
    for index in sorted(range(len(placements)), key=lambda index: placements[index].z):
        one = placements[index]
        piles = columns.setdefault((one.x, one.y, one.dx, one.dy), [])
        if not piles or placements[piles[-1][-1]].z + placements[piles[-1][-1]].dz != one.z:
            piles.append([])
        piles[-1].append(index)
    for pile in (pile for piles in columns.values() for pile in piles if len(pile) > 1):
        z = placements[pile[0]].z
        boxes = sorted((placements[i] for i in pile), key=lambda p: -masses[p.box] / float(p.dz))
        for index, one in zip(pile, boxes, strict=True):
            placements[index], z = _as(one, one.box, z), tidy(z + one.dz)
    if all(map(operator.is_, placements, load.placements)):
        return None
    return trusted_load(load.container, placements)


def _as(one: Placement, box: str, z: Decimal) -> Placement:
    if (box, z) == (one.box, one.z):
        return one
    return trusted_placement(box, one.x, one.y, z, one.dx, one.dy, one.dz)
