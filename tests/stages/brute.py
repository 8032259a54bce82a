"""The rules that a plan with pallets breaks, found box by box and apart from the validator."""

from fractions import Fraction as F
from functools import cache
from itertools import permutations
from typing import NamedTuple


class Solid(NamedTuple):
    """A box or a deck where it finally stands. `box` is None for a deck."""

    box: object
    weight: F
    low: tuple
    high: tuple
    stop: object
    #: The number of its pallet, and whether it is the box's own floor that is the container's.
    pallet: object
    grounded: bool


def _solid(box, weight, corner, sides, *rest):
    low = tuple(map(F, corner))
    return Solid(
        box, F(weight), low, tuple(a + F(b) for a, b in zip(low, sides, strict=True)), *rest
    )


def solids(plan, load):
    problem, found = plan.problem, []
    for at in load.placements:
        corner, sides = (at.x, at.y, at.z), (at.dx, at.dy, at.dz)
        if " #" not in at.box:
            box = problem.box(at.box)
            found.append(_solid(box, box.weight, corner, sides, box.stop, None, not at.z))
            continue
        number = int(at.box.rpartition("#")[2])
        cargo = plan.pallets[number - 1]
        (pallet,) = (each for each in problem.pallets if each.id == cargo.container)
        stop = problem.box(cargo.placements[0].box).stop
        deck = at.dx, at.dy, pallet.deck
        found.append(_solid(None, pallet.tare, corner, deck, stop, number, not at.z))
        for one in cargo.placements:
            box, x, y, dx, dy = problem.box(one.box), one.x, one.y, one.dx, one.dy
            if at.dx != pallet.length:
                x, y, dx, dy = pallet.width - y - dy, x, dy, dx
            place = at.x + x, at.y + y, at.z + pallet.deck + one.z
            rest = box.stop, number, not (at.z or one.z)
            found.append(_solid(box, box.weight, place, (dx, dy, one.dz), *rest))
    return found


def _shared(a, b, *axes):
    area = 1
    for n in axes:
        area *= max(min(a.high[n], b.high[n]) - max(a.low[n], b.low[n]), 0)
    return area


def _stacking(problem, every):
    under = {
        a: {b: n for b in every if b.high[2] == a.low[2] and (n := _shared(a, b, 0, 1))}
        for a in every
    }
    above = {b: [a for a in every if b in under[a]] for b in every}

    @cache
    def pressure(a):
        return (a.weight + borne(a)) / sum(under[a].values())

    def borne(b):
        return sum(pressure(a) * under[a][b] for a in above[b])

    def layers(b):
        return (b.box is not None) + max(map(layers, above[b]), default=0)

    for one in every:
        if one.low[2] and sum(under[one].values()) < F(problem.min_support) * _shared(
            one, one, 0, 1
        ):
            yield "min_support"
        if (box := one.box) is None:
            continue
        if (
            box.max_load is not None
            and above[one]
            and (not box.max_load or borne(one) > box.max_load)
        ):
            yield "max_load"
        if box.max_pressure is not None and any(pressure(a) > box.max_pressure for a in above[one]):
            yield "max_pressure"
        if box.max_layers and layers(one) > box.max_layers:
            yield "max_layers"
        if box.floor_only and not one.grounded:
            yield "floor_only"
        for lower in (c.box for b in under[one] for c in ([b] if b.box else under[b]) if c.box):
            if lower.stack_class != box.stack_class:
                yield "stack_class"
            if problem.constraints.get("heavy_below") and box.weight > lower.weight:
                yield "heavy_below"


def _whole_pallets(plan, load, every):
    """Yield what a built pallet breaks as one box."""
    weights = [
        _weight([s for s in every if s.pallet == int(at.box.rpartition("#")[2])])
        if " #" in at.box
        else plan.problem.box(at.box).weight
        for at in load.placements
    ]
    wholes = [
        _solid(None, weight, (at.x, at.y, at.z), (at.dx, at.dy, at.dz), None, None, None)
        for at, weight in zip(load.placements, weights, strict=True)
    ]
    for a, b in permutations(wholes, 2) if plan.problem.constraints.get("heavy_below") else ():
        if a.low[2] == b.high[2] and _shared(a, b, 0, 1) and a.weight > b.weight:
            yield "heavy_below"


def _centre(every, axis):
    return sum(s.weight * (s.low[axis] + s.high[axis]) / 2 for s in every) / _weight(every)


def _weight(every):
    return sum(s.weight for s in every)


def _weights(problem, container, every):
    if container.max_weight is not None and _weight(every) > container.max_weight:
        yield "max_weight"
    if (
        container.max_gross_weight
        and _weight(every) + F(container.tare) > container.max_gross_weight
    ):
        yield "max_gross_weight"
    for axis, side in enumerate(("length", "width") if _weight(every) else ()):
        most = (problem.constraints.get("max_cog_offset") or {}).get(side)
        if most is not None and abs(_centre(every, axis) - F(getattr(container, side)) / 2) > most:
            yield "max_cog_offset"
    axles = container.axles
    for done in () if axles is None else range(3 if axles.each_stop else 1):
        if _weight(left := [s for s in every if s.stop is None or s.stop > done]):
            rear = _weight(left) * (_centre(left, 0) - F(axles.front)) / F(axles.rear - axles.front)
            if rear > axles.max_rear or _weight(left) - rear > axles.max_front:
                yield "axles"


def _company(problem, container, every):
    cargo = [s for s in every if s.box]
    names = [{s.box.id, s.box.group, *s.box.tags} for s in cargo]
    for rivals in problem.constraints.get("apart") or ():
        if len(set(rivals) & set().union(*names)) > 1:
            yield "apart"
    for cap in problem.constraints.get("caps") or ():
        if sum(cap["of"] in each for each in names) > cap["max"]:
            yield "caps"
    for s in cargo:
        if s.box.containers and container.id not in s.box.containers:
            yield "containers"
        sides = [b - a for a, b in zip(s.low, s.high, strict=True)]
        if sides not in [[F(way.dx), F(way.dy), F(way.dz)] for way in s.box.orientations]:
            yield "orientation"
    for a, b in permutations(every, 2):
        if _shared(a, b, 0, 1, 2):
            yield "overlap"
        over = b.low[2] >= a.high[2] and _shared(a, b, 0, 1)
        before = b.low[0] >= a.high[0] and _shared(a, b, 1, 2)
        if a.stop and b.stop and b.stop > a.stop and (over or before):
            yield "stop"


def broken(plan):
    """Return the names of the rules that are broken. Decks must have a height, and no overhang."""
    problem, found, where = plan.problem, set(), {}
    for number, load in enumerate(plan.loads):
        container, every = problem.container(load.container), solids(plan, load)
        found.update(_stacking(problem, every), _whole_pallets(plan, load, every))
        found.update(_weights(problem, container, every), _company(problem, container, every))
        for box in (s.box for s in every if s.box and s.box.group):
            where.setdefault(box.group, []).append(number)
    for cargo in plan.pallets:
        boxes = [problem.box(one.box) for one in cargo.placements]
        found.update(key for key in ("stop", "group") if len({b.get(key) for b in boxes}) > 1)
    for group, loads in where.items():
        whole = sum(box.quantity for box in problem.boxes if box.group == group)
        found.update(["group"] * (len(set(loads)) > 1 or len(loads) != whole))
    return found
