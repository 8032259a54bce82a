"""The boxes and their rules in whole numbers, in an order that does not depend on the input's."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

from cubeout.constraints.ruleset import RuleSet
from cubeout.model.box import CYLINDER, Box, orientations_of
from cubeout.model.grid import Grid
from cubeout.model.numbers import ZERO
from cubeout.model.objective import Objective
from cubeout.model.shapes import is_shaped, is_upright
from cubeout.primitives.allowed import Allowed
from cubeout.primitives.balance import AxleLimits, Balance
from cubeout.primitives.bearing import Bearing, limit_at
from cubeout.primitives.height import HeightRange
from cubeout.primitives.resource import Resource
from cubeout.primitives.resting import RestsOn, Support
from cubeout.primitives.sharing import Conflict, Together
from cubeout.primitives.unloading import UnloadOrder

Triple: TypeAlias = tuple[int, int, int]
#: How many of each type, by its index. Types that are used up are left out.
Counts: TypeAlias = dict[int, int]
#: More steps than any height has, and few enough to add to one in 64 bits.
UNBOUNDED = 2**61
#: A little less than the share of its square that a disc covers.
DISC_AT_LEAST = Fraction(785398, 10**6)


class Strength(NamedTuple):
    """What a box bears when it lies one way, in steps. None is no limit."""

    load: Fraction | None = None
    pressure: Fraction | None = None
    #: The longest chain that starts with it. 1 means nothing on top.
    layers: int | None = None


UNBREAKABLE = Strength()


class Ordering(NamedTuple):
    """By type: a box rests only on those whose limit is at least its key."""

    keys: list[int]
    limits: list[int]


def _canonical(turned: tuple[Box, list[Triple]]) -> tuple[object, ...]:
    box, orientations = turned
    return (
        -math.prod(orientations[0]),
        orientations,
        box.weight,
        -box.priority,
        box.value or 0,
        box.quantity or 0,
        box.id,
    )


def _numbered(values: Iterable[object]) -> list[int]:
    """Return a number for each value, equal for equal ones."""
    numbers: dict[object, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]


class Boxes:
    """The types of box, largest first, and what the primitives ask of each. Lists are by type."""

    def __init__(self, rules: RuleSet, grid: Grid, types: Iterable[Box]) -> None:
        self.problem = problem = rules.problem
        self.rules, self.grid, self.objective = rules, grid, Objective(problem)
        turned = [(box, self._turned(box)) for box in types]
        turned.sort(key=_canonical)
        self.boxes = boxes = [box for box, _ in turned]
        self.index = {box.id: item for item, box in enumerate(boxes)}
        self.orientations = [orientations for _, orientations in turned]
        #: The volume of each one's bounding cuboid, and the least room that one more takes.
        self.bulks = [math.prod(orientations[0]) for orientations in self.orientations]
        self.volumes = self.bulks.copy()
        #: Of the types that nest or are round: how high they stand upright, and how far they sink.
        self.upright: dict[int, int] = {}
        self.sinks: dict[int, int] = {}
        self.cylinders: set[int] = set()
        self._shape()
        self.weight_grid = Grid(box.weight for box in problem.boxes)
        self.weights = [self.weight_grid.steps(box.weight) for box in boxes]
        gains = list(map(self.objective.gain, boxes))
        #: The objective's term that each adds to, and how much.
        self.ranks, self.gains = [rank for rank, _ in gains], [amount for _, amount in gains]
        self.support = Fraction(max([problem.min_support, *(p.share for p in rules.of(Support))]))
        self.unloading = bool(rules.of(UnloadOrder))
        self.axles = bool(rules.of(AxleLimits))
        self.each_stop = any(each.later for each in rules.of(AxleLimits))
        #: Each type's place among the stops, from 1; 0 for none.
        self.stops = self._stops()
        #: How far the centre of gravity may be off along x and along y.
        self.offsets = self._offset("length"), self._offset("width")
        #: The ids of the containers to which some types are confined.
        self.confined: dict[int, set[str]] = {}
        self._allow()
        #: The lowest and the highest base of those types that have a range.
        self.heights: dict[int, tuple[int, int]] = {}
        self._limit_heights()
        #: The limits on weight, and then the other resources, each with its grid and uses.
        self.payloads: list[Resource] = []
        self.resources: list[tuple[Resource, Grid, list[int]]] = []
        self._count_resources()
        #: By type and the height at which it lies, for those types that have a limit.
        self.strengths: dict[int, dict[int, Strength]] = {}
        self._limit_strengths()
        resting = rules.of(RestsOn)
        #: A box rests only on its own class. Empty if there are no classes.
        self.classes: list[int] = []
        if classed := [each.classes for each in resting if each.classes]:
            self.classes = _numbered(tuple(each.get(box.id) for each in classed) for box in boxes)
        self.orderings = [self._ordering(each) for each in resting if each.limits]
        #: The types that travel together, and the number of each one's group.
        self.groups: list[list[int]] = []
        self.group_of: dict[int, int] = {}
        self._group()
        #: As bits, the conflicts' sets that a type is in, and those that it must keep away from.
        self.sets: dict[int, int] = {}
        self.rivals: dict[int, int] = {}
        self._part()

    def _turned(self, box: Box) -> list[Triple]:
        length, width, height = map(self.grid.steps, box.outer)
        return orientations_of((length, width, height), box.rotation)

    def _shape(self) -> None:
        for item, box in enumerate(self.boxes):
            if box.shape == CYLINDER:
                self.cylinders.add(item)
            if is_shaped(box) and is_upright(box, box.outer[2]):
                length, width, self.upright[item] = map(self.grid.steps, box.outer)
                if box.nesting:
                    self.sinks[item] = self.grid.steps(box.nesting)
                room = length * width * (self.upright[item] - self.sinks.get(item, 0))
                share = DISC_AT_LEAST if item in self.cylinders else 1
                self.volumes[item] = max(math.floor(room * share), 1)

    def _items(self, ids: Iterable[str]) -> list[int]:
        return [self.index[name] for name in ids if name in self.index]

    def _stops(self) -> list[int]:
        if not (self.unloading or self.each_stop):
            return [0] * len(self.boxes)
        order = sorted({box.stop or 0 for box in self.boxes} | {0})
        places = {stop: place for place, stop in enumerate(order)}
        return [places[box.stop or 0] for box in self.boxes]

    def _offset(self, side: str) -> Decimal | None:
        limits = (getattr(each, side) for each in self.rules.of(Balance))
        return min((limit for limit in limits if limit is not None), default=None)

    def _allow(self) -> None:
        size = self.grid.size
        for each in self.rules.of(Allowed):
            containers = None if each.containers is None else set(each.containers)
            listed = None if each.orientations is None else set(map(tuple, each.orientations))
            for item in self._items(each.boxes):
                if containers is not None:
                    earlier = self.confined.get(item)
                    self.confined[item] = containers if earlier is None else earlier & containers
                if listed is not None:
                    kept = [o for o in self.orientations[item] if tuple(map(size, o)) in listed]
                    self.orientations[item] = kept

    def _limit_heights(self) -> None:
        steps = self.grid.steps
        for each in self.rules.of(HeightRange):
            lowest = min(-steps(each.lowest.copy_negate()), UNBOUNDED)
            highest = UNBOUNDED if each.highest is None else max(steps(each.highest), -1)
            for item in self._items(each.boxes):
                low, high = self.heights.get(item, (0, UNBOUNDED))
                self.heights[item] = max(low, lowest), min(high, highest)

    def _count_resources(self) -> None:
        for each in self.rules.of(Resource):
            uses = [each.use.get(box.id, ZERO) for box in self.boxes]
            if all(use == box.weight for use, box in zip(uses, self.boxes, strict=True)):
                self.payloads.append(each)
            else:
                grid = Grid(uses)
                self.resources.append((each, grid, list(map(grid.steps, uses))))

    def _limit_strengths(self) -> None:
        bearings = self.rules.of(Bearing)
        known: dict[object, Strength] = {}
        for item in {item for each in bearings for item in self._items(each.limits)}:
            self.strengths[item] = {}
            for height in {dz for _, _, dz in self.orientations[item]}:
                lying = self.boxes[item], self.grid.size(height)
                limits = tuple(limit_at(each, *lying) for each in bearings)
                if limits not in known:
                    known[limits] = self._strength(bearings, limits)
                self.strengths[item][height] = known[limits]
        for item in self.cylinders:
            own = self.strengths.get(item, {})
            heights = {dz for _, _, dz in self.orientations[item]}
            if flat := {dz: Strength(layers=1) for dz in heights if not self.is_disc(item, dz)}:
                self.strengths[item] = dict.fromkeys(heights, UNBREAKABLE) | own | flat

    def _strength(self, bearings: Sequence[Bearing], limits: Sequence[Decimal | None]) -> Strength:
        def least(measure: str) -> Fraction | None:
            pairs = zip(bearings, limits, strict=True)
            found = [
                limit for each, limit in pairs if each.measure == measure and limit is not None
            ]
            return Fraction(min(found)) if found else None

        load, pressure, layers = least("load"), least("pressure"), least("layers")
        if (load is not None and load <= 0) or (layers is not None and layers < 2):
            return Strength(layers=1)
        unit, step = Fraction(self.weight_grid.step), Fraction(self.grid.step)
        return Strength(
            load and load / unit,
            pressure and pressure * step * step / unit,
            None if layers is None else min(math.floor(layers), 2**30),
        )

    def _ordering(self, rule: RestsOn) -> Ordering:
        keys = [rule.keys.get(box.id, ZERO) for box in self.boxes]
        limits = [rule.limits.get(box.id, Decimal("Infinity")) for box in self.boxes]
        rank = {value: rank for rank, value in enumerate(sorted({*keys, *limits}))}
        return Ordering([rank[key] for key in keys], [rank[limit] for limit in limits])

    def _group(self) -> None:
        """Gather the groups. Those that share a type become one."""
        merged: dict[int, set[int]] = {}
        for each in self.rules.of(Together):
            items = self._items(each.boxes)
            members = set(items).union(*(merged[item] for item in items if item in merged))
            merged |= dict.fromkeys(members, members)
        for item in sorted(merged):
            if item not in self.group_of:
                self.group_of |= dict.fromkeys(merged[item], len(self.groups))
                self.groups.append(sorted(merged[item]))

    def _part(self) -> None:
        first = 0
        for conflict in self.rules.of(Conflict):
            everyone = ((1 << len(conflict.sets)) - 1) << first
            for number, boxes in enumerate(conflict.sets.values(), first):
                for item in self._items(boxes):
                    self.sets[item] = self.sets.get(item, 0) | 1 << number
                    self.rivals[item] = self.rivals.get(item, 0) | everyone & ~(1 << number)
            first += len(conflict.sets)

    @property
    def is_balanced(self) -> bool:
        """Whether a rule says where the weight may lie."""
        return self.axles or self.offsets != (None, None)

    @property
    def is_stacked_with_care(self) -> bool:
        """Whether a rule says what a box may carry."""
        return bool(self.strengths or self.classes or self.orderings)

    @cached_property
    def largest_base(self) -> int:
        """The greatest area on which any box stands."""
        return max((dx * dy for each in self.orientations for dx, dy, _ in each), default=1)

    def unit(self, item: int) -> list[int]:
        """Return the types that go where `item` goes: its group, or itself alone."""
        return self.groups[self.group_of[item]] if item in self.group_of else [item]

    def may_share(self, items: Iterable[int]) -> bool:
        """Return whether no conflict parts some types."""
        sets = rivals = 0
        for item in items if self.sets else ():
            sets, rivals = sets | self.sets.get(item, 0), rivals | self.rivals.get(item, 0)
        return not sets & rivals

    def strength(self, item: int, height: int) -> Strength:
        """Return what a box bears when it lies so many steps high."""
        return self.strengths[item][height] if item in self.strengths else UNBREAKABLE

    def may_rest(self, upper: int, lower: int) -> bool:
        """Return whether classes and orderings let one type rest on another."""
        if self.classes and self.classes[upper] != self.classes[lower]:
            return False
        return all(each.keys[upper] <= each.limits[lower] for each in self.orderings)

    def is_disc(self, item: int, height: int) -> bool:
        """Return whether a box that lies so many steps high stands on a disc."""
        return item in self.cylinders and self.upright.get(item) == height

    def sink(self, item: int, height: int) -> int:
        """Return how far a box that lies so many steps high sinks into another of its kind."""
        return self.sinks[item] if item in self.sinks and self.upright[item] == height else 0

    def core(self, item: int, orientation: Triple) -> Triple:
        """Return the extent of a cuboid within a box, which no other box's core enters."""
        dx, dy, dz = orientation
        if self.is_disc(item, dz):
            dx = dy = math.isqrt(dx * dx // 2)
        return dx, dy, dz - self.sink(item, dz)

    def column_limits(self, item: int, orientation: Triple) -> tuple[Fraction | None, int]:
        """Return the weight that a box bears squarely, and the most layers that start with it."""
        dx, dy, dz = orientation
        load, pressure, layers = self.strength(item, dz)
        if pressure is not None:
            spread = pressure * dx * dy * (DISC_AT_LEAST if self.is_disc(item, dz) else 1)
            load = spread if load is None else min(load, spread)
        return load, layers or UNBOUNDED

    def tiers(self, item: int, orientation: Triple) -> int:
        """Return the most boxes of a type that may stand squarely on each other on the floor."""
        rise = orientation[2] - self.sink(item, orientation[2])
        lowest, highest = self.heights.get(item, (0, UNBOUNDED))
        load, layers = self.column_limits(item, orientation)
        most = [0 if lowest else highest // rise + 1, layers]
        if load is not None and self.weights[item]:
            most.append(1 + load // self.weights[item])
        return min(*most, UNBOUNDED if self.may_rest(item, item) else 1)

    def volume_of(self, counts: Counts) -> int:
        return sum(self.volumes[item] * count for item, count in counts.items())

    def weight_of(self, counts: Counts) -> int:
        return sum(self.weights[item] * count for item, count in counts.items())
