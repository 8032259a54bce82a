"""True shapes and the rules between them, judged on sampled points. It shares nothing with cubeout.

Whether two shapes meet is told by points along the outline of each. Areas are counted on a grid of
points, so the rules that depend on them are given some slack.
"""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise
from operator import sub

import attrs
import numpy as np
from tests.constraints import brute
from tests.stages.brute import solids

from cubeout import Box, Placement

_TURNS = np.linspace(0, 2 * np.pi, 720)
_RIM = np.stack([np.cos(_TURNS), np.sin(_TURNS)], 1)
_STEPS = (np.arange(60) + 0.5) / 60
_GRID = np.stack(np.meshgrid(_STEPS, _STEPS), -1).reshape(-1, 2)
#: Lengths are equal within the first, and counted areas are right within the second share.
TINY, SLACK = 1e-7, 0.04
#: These have meanings of their own between pallets, which tests/stages checks.
_NOT_ACROSS_DECKS = {
    "min_support",
    "floor_only",
    "stack_class",
    "heavy_below",
    "max_layers",
    "stop",
}


class Solid:
    def __init__(self, at, box=None):
        self.at, self.box = at, box
        self.low = np.array([at.x, at.y, at.z], float)
        self.size = np.array([at.dx, at.dy, at.dz], float)
        self.high = self.low + self.size
        stands = box and (isinstance(box.rotation, str) or "height" in box.rotation)
        self.upright = bool(stands and at.dz == box.outer[2])
        self.round = self.upright and box.shape == "cylinder"
        self.middle = (self.low + self.high)[:2] / 2
        #: Where the next box stands on it, which is lower if that is nested in it.
        self.top = at.z + at.dz

    def covers(self, points):
        offsets = abs(points - self.middle)
        if self.round:
            return np.hypot(*offsets.T) < self.size[0] / 2 - TINY
        return (offsets < self.size[:2] / 2 - TINY).all(axis=1)

    def meets(self, other):
        if ((self.low >= other.high - TINY) | (other.low >= self.high - TINY))[:2].any():
            return False
        for disc, rest in ((self, other), (other, self)):
            if disc.round:
                rim = np.vstack([disc.middle + _RIM * disc.size[0] / 2, disc.middle])
                nearest = disc.middle.clip(rest.low[:2], rest.high[:2])
                inner = rest.middle if rest.round else nearest
                return rest.covers(rim).any() or disc.covers(inner[None]).any()
        return True

    def shared(self, other):
        """Return the area of its footprint that another's covers."""
        points = self.low[:2] + _GRID * self.size[:2]
        return (self.covers(points) & other.covers(points)).mean() * self.size[:2].prod()


def _outside(contour, one):
    corners = [(y, z) for y in (one.y, one.y + one.dy) for z in (one.z, one.z + one.dz)]
    sides = [
        (y1 - y0) * (z - z0) - (z1 - z0) * (y - y0)
        for (y0, z0), (y1, z1) in pairwise([*contour, contour[0]])
        for y, z in corners
    ]
    return min(sides) < 0 < max(sides)


def _room_faults(container, load, obstacles):
    inside = container.length, container.width, container.height
    if any(
        (one.low < 0).any() or (one.high - TINY > np.array(inside, float)).any() for one in load
    ):
        yield "bounds"
    for one, other in combinations(load, 2):
        if one.at.z < other.top and other.at.z < one.top and one.meets(other):
            yield "overlap"
    for one in load:
        if container.contour and _outside(container.contour, one.at):
            yield "contour"
        for each in (each for each in obstacles if one.meets(each)):
            inside = one.at.z < each.top and each.at.z < one.top
            if inside or (one.at.z == each.top and not each.at.bears):
                yield "obstacles"


def _stacking_faults(problem, load, obstacles):
    carriers = [*load, *(each for each in obstacles if each.at.bears)]
    under = {
        one: {x: one.shared(x) for x in carriers if x.top == one.at.z and one.meets(x)}
        for one in load
    }
    over = {one: [top for top in load if one in under[top]] for one in load}
    factor = problem.constraints.get("heavy_below")

    @cache
    def pressure_under(one):
        return (float(one.box.weight) + borne(one)) / max(sum(under[one].values()), TINY)

    def borne(one, slack=0):
        """Return the weight on a box; with `slack`, the least that it may be."""
        return sum(
            pressure_under(top) * max(under[top][one] - slack * top.size[:2].prod(), 0)
            for top in over[one]
        )

    @cache
    def layers(one):
        return 1 + max(map(layers, over[one]), default=0)

    for one in load:
        box, tops = one.box, over[one]
        if one.at.z and sum(under[one].values()) < (
            float(problem.min_support) - SLACK
        ) * one.shared(one):
            yield "min_support"
        if box.floor_only and one.at.z:
            yield "floor_only"
        if tops and box.shape == "cylinder" and not one.round:
            yield "shape"
        if (
            tops
            and box.max_load is not None
            and (not box.max_load or borne(one, SLACK) > box.max_load)
        ):
            yield "max_load"
        if box.max_layers and layers(one) > box.max_layers:
            yield "max_layers"
        limit = brute.pressure_limit(brute.Cuboid(box, None, (None, None, one.at.dz)))
        for top in tops:
            if limit is not None and pressure_under(top) > float(limit) * (1 + 2 * SLACK):
                yield "max_pressure"
            if top.box.stack_class != box.stack_class:
                yield "stack_class"
            if factor and top.box.weight > Fraction(factor) * Fraction(box.weight):
                yield "heavy_below"
        for later in (x for x in load if box.stop and (x.box.stop or 0) > box.stop):
            in_line = ((later.low < one.high - TINY) & (one.low < later.high - TINY))[1:].all()
            behind = in_line and later.low[0] > one.high[0] - TINY
            if behind or (later.at.z >= one.top and one.meets(later)):
                yield "stop"


def _placed_faults(problem, container, load):
    places = {(one.box.id, *attrs.astuple(one.at)[1:]) for one in load}
    for one in (one for one in load if one.upright and one.box.nesting):
        at, rim = one.at, one.top - one.box.nesting
        one.top = rim if (at.box, at.x, at.y, rim, at.dx, at.dy, at.dz) in places else one.top
    obstacles = list(map(Solid, container.obstacles))
    return {*_room_faults(container, load, obstacles), *_stacking_faults(problem, load, obstacles)}


def _as_they_stand(plan, load):
    """Yield the boxes and the decks of a load with pallets."""
    for one in solids(plan, load):
        low, high = (
            [Decimal(x.numerator) / x.denominator for x in at] for at in (one.low, one.high)
        )
        size = list(map(sub, high, low))
        if size[2]:
            box = one.box or Box("deck", *size)
            yield Solid(Placement(box.id, *low, *size), box)


def faults(plan):
    """Return the names of the rules that a plan breaks."""
    problem, found = plan.problem, set()
    for stage in plan.stages:
        for each in stage.loads:
            container = stage.problem.container(each.container)
            if problem.pallets and stage is plan.stages[-1]:
                load = list(_as_they_stand(plan, each))
                found |= _placed_faults(problem, container, load) - _NOT_ACROSS_DECKS
                continue
            load = [Solid(at, problem.box(at.box)) for at in each.placements]
            found |= _placed_faults(problem, container, load)
            if not problem.pallets:
                found.update(brute.content_faults(problem, container, [one.box for one in load]))
                found.update(brute.balance_faults(problem, container, brute.cuboids(problem, each)))
    return found
