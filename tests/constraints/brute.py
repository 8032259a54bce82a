"""Every rule, by brute force from its definition in the manual. It shares nothing with cubeout."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

SIDES = "length", "width", "height"


class Cuboid(NamedTuple):
    box: object
    low: tuple
    size: tuple

    def high(self, axis):
        return self.low[axis] + self.size[axis]


def shared(one, other, axes):
    """Return the measure of what two cuboids have in common along some axes."""
    total = 1
    for axis in axes:
        total *= max(0, min(one.high(axis), other.high(axis)) - max(one.low[axis], other.low[axis]))
    return total


def contact(upper, lower):
    return shared(upper, lower, (0, 1)) if lower.high(2) == upper.low[2] else 0


def names(box):
    return {box.id, box.group, *box.tags}


def pressure_limit(one):
    limit = one.box.max_pressure
    if not hasattr(limit, "get"):
        return limit
    sides = {"any": SIDES, "upright": ["height"], "fixed": ["height"]}.get(
        one.box.rotation, one.box.rotation
    )
    limits = [limit.get(side) for side in sides if getattr(one.box, side) == one.size[2]]
    return None if None in limits else max(limits)


def stacking_faults(problem, load):
    """Yield the rules that a load breaks, and that no further box on top could mend."""
    factor = problem.constraints.get("heavy_below")

    def pressure_under(one):
        base = sum(contact(one, lower) for lower in load)
        return (Fraction(one.box.weight) + borne(one)) / base

    def borne(one):
        return sum(pressure_under(top) * contact(top, one) for top in load if contact(top, one))

    def layers(one):
        return 1 + max((layers(top) for top in load if contact(top, one)), default=0)

    for one in load:
        box, tops = one.box, [top for top in load if contact(top, one)]
        carried = sum(contact(one, lower) for lower in load)
        if one.low[2] and carried < Fraction(problem.min_support) * one.size[0] * one.size[1]:
            yield "min_support"
        if box.floor_only and one.low[2]:
            yield "floor_only"
        if tops and box.max_load is not None and (not box.max_load or borne(one) > box.max_load):
            yield "max_load"
        if box.max_layers and layers(one) > box.max_layers:
            yield "max_layers"
        for top in tops:
            if (limit := pressure_limit(one)) is not None and pressure_under(top) > limit:
                yield "max_pressure"
            if top.box.stack_class != box.stack_class:
                yield "stack_class"
            if factor and top.box.weight > Fraction(factor) * Fraction(box.weight):
                yield "heavy_below"
        for later in load:
            if box.stop and later.box.stop and later.box.stop > box.stop:
                above = later.low[2] >= one.high(2) and shared(one, later, (0, 1))
                if above or (later.low[0] >= one.high(0) and shared(one, later, (1, 2))):
                    yield "stop"


def _moment(load, axis):
    return sum(Fraction(c.box.weight) * (c.low[axis] + Fraction(c.size[axis]) / 2) for c in load)


def balance_faults(problem, container, load):
    """Yield the rules that a load's centre of gravity breaks."""
    limit, axles = problem.constraints.get("max_cog_offset"), container.axles
    weight = sum(Fraction(one.box.weight) for one in load)
    for axis, side in enumerate(SIDES[:2]):
        most = limit.get(side) if hasattr(limit, "get") else limit
        middle = Fraction(getattr(container, side)) / 2
        if weight and most is not None and abs(_moment(load, axis) / weight - middle) > most:
            yield "max_cog_offset"
    if axles:
        stops = {0, *(one.box.stop or 0 for one in load if axles.each_stop)}
        for stop in stops:
            left = [one for one in load if not one.box.stop or one.box.stop > stop]
            total = sum(Fraction(one.box.weight) for one in left)
            front, span = Fraction(axles.front), Fraction(axles.rear - axles.front)
            rear = (_moment(left, 0) - total * front) / span
            if rear > axles.max_rear or total - rear > axles.max_front:
                yield "axles"


def content_faults(problem, container, boxes):
    """Yield the rules that some boxes break by sharing a container, wherever they lie."""
    if container.max_weight is not None and sum(b.weight for b in boxes) > container.max_weight:
        yield "max_weight"
    if any(box.containers and container.id not in box.containers for box in boxes):
        yield "containers"
    present = set().union(*map(names, boxes))
    if any(len(present & set(listed)) > 1 for listed in problem.constraints.get("apart") or ()):
        yield "apart"
    for cap in problem.constraints.get("caps") or ():
        uses = [
            {"count": 1, "weight": box.weight, "volume": box.volume, "value": box.worth}.get(
                cap["sum"], box.meta.get("litres", 0)
            )
            for box in boxes
            if "of" not in cap or cap["of"] in names(box)
        ]
        if container.id in cap.get("in", [container.id]) and sum(uses) > cap["max"]:
            yield "caps"
    counts = Counter(box.id for box in boxes)
    groups = {box.group for box in boxes} - {None}
    if any(box.group in groups and counts[box.id] != box.quantity for box in problem.boxes):
        yield "group"


def cuboids(problem, load):
    return [
        Cuboid(
            problem.box(one.box),
            tuple(map(Fraction, (one.x, one.y, one.z))),
            tuple(map(Fraction, (one.dx, one.dy, one.dz))),
        )
        for one in load.placements
    ]


def faults(plan):
    """Return the names of the rules that a plan breaks."""
    problem, found = plan.problem, set()
    for each in plan.loads:
        container = problem.container(each.container)
        load = cuboids(problem, each)
        for one, (axis, side) in product(load, enumerate(SIDES)):
            if one.low[axis] < 0 or one.high(axis) > getattr(container, side):
                found.add("bounds")
        if any(shared(one, other, (0, 1, 2)) for one, other in combinations(load, 2)):
            found.add("overlap")
        found.update(content_faults(problem, container, [one.box for one in load]))
        found.update(stacking_faults(problem, load), balance_faults(problem, container, load))
    return found


def holder(problem):
    """Return a test of whether a container holds some boxes, trying every whole-number place."""

    def extend(container, load, left):
        if not left:
            return not any(balance_faults(problem, container, load))
        room = [int(getattr(container, side)) for side in SIDES]
        for box in dict.fromkeys(left):
            rest = [*left]
            rest.remove(box)
            for way in box.orientations:
                size = tuple(map(int, way))
                for low in product(*(range(r - s + 1) for r, s in zip(room, size, strict=True))):
                    # Boxes go in from the floor up, so each layout is met once.
                    if load and low[::-1] <= load[-1].low[::-1]:
                        continue
                    one = Cuboid(box, low, size)
                    if any(shared(one, other, (0, 1, 2)) for other in load):
                        continue
                    more = [*load, one]
                    if not any(stacking_faults(problem, more)) and extend(container, more, rest):
                        return True
        return False

    @cache
    def holds(container, boxes):
        if sum(box.volume for box in boxes) > container.volume:
            return False
        return not any(content_faults(problem, container, boxes)) and extend(container, [], boxes)

    return lambda _, container, boxes: holds(container, tuple(sorted(boxes, key=lambda b: b.id)))
