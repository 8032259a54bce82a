"""A type of container in whole numbers, and which boxes it takes."""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from cubeout.instance.boxes import UNBOUNDED, Boxes, Counts, Triple
from cubeout.instance.solids import Solid, level_floor, solids_of
from cubeout.model.container import Container, has_room, is_shaped_inside
from cubeout.model.numbers import EXACT
from cubeout.model.objective import price_terms
from cubeout.model.parcel import cut
from cubeout.model.placement import Load, Placement, trusted_load
from cubeout.model.rate import weight_steps
from cubeout.model.size import Size
from cubeout.primitives.resource import limit_of

#: A grid of like boxes: their type, its lowest corner, a box's extent, and the repeats.
SimpleBlock: TypeAlias = tuple[int, Triple, Triple, Triple]
#: The most of one type that is offered to one container; the kernels count in 32 bits.
_MOST_BOXES = 2**29


class AxleSteps(NamedTuple):
    """Where the axles are from the start of the room, and what they bear, in steps."""

    front: Fraction
    rear: Fraction
    max_front: Fraction
    max_rear: Fraction
    each_stop: bool


class Tier(NamedTuple):
    """A container's whole cost with cargo up to some weight, in steps."""

    max_weight: int
    cost: Decimal


class ContainerType:
    """The usable inside of one type of container, at one size. All of an `id` share its stock."""

    def __init__(self, boxes: Boxes, container: Container, cut_to: Size | None = None) -> None:
        container = cut(container, cut_to) if cut_to else container
        self.boxes, self.container, self.id, self.cut_to = boxes, container, container.id, cut_to
        self.stock = boxes.problem.stock(container)
        steps, gaps = boxes.grid.steps, container.clearance
        length, width, height = map(steps, container.room)
        self.size = length, width, height
        self.volume = length * width * height
        self.origin = x, y = (steps(gaps.ends), steps(gaps.sides)) if gaps else (0, 0)
        self.axles = self._axles()
        self.max_weight = self._max_weight()
        #: Its costs under a rate, by rising weight.
        self.tiers = self._tiers()
        costs = [tier.cost for tier in self.tiers] or [container.cost]
        #: The least that using one adds to the objective, most important first.
        self.price: tuple[Decimal, ...] = price_terms(min(costs), container)
        #: How much it has of each of the boxes' `resources`.
        self.limits = [
            math.inf if (limit := limit_of(each, container)) is None else grid.steps(limit)
            for each, grid, _ in boxes.resources
        ]
        #: By type, the ways in which a box fits in when alone.
        self.orientations = [
            [
                each
                for each in turned
                if each[0] <= length and each[1] <= width and each[2] <= height
            ]
            if weight <= self.max_weight
            else []
            for turned, weight in zip(boxes.orientations, boxes.weights, strict=True)
        ]
        for item in self._barred():
            self.orientations[item] = []
        for item, (lowest, _) in boxes.heights.items():
            self.orientations[item] = [
                o for o in self.orientations[item] if lowest + o[2] <= height
            ]
        #: The room that is not there, and where the level floor begins and ends along y.
        self.solids: list[Solid] = []
        self.level_floor = level_floor(container, boxes.grid, y, width)
        if is_shaped_inside(container):
            self._cut_out()
        #: The boxes that are already in it, from the floor up.
        self.fixed: list[SimpleBlock] = [
            (
                boxes.index[one.box],
                (steps(one.x) - x, steps(one.y) - y, steps(one.z)),
                (steps(one.dx), steps(one.dy), steps(one.dz)),
                (1, 1, 1),
            )
            for one in sorted(container.placed, key=lambda one: one.z)
        ]

    def _cut_out(self) -> None:
        boxes, container = self.boxes, self.container
        self.orientations = [
            [each for each in turned if has_room(container, box, *map(boxes.grid.size, each))]
            for box, turned in zip(boxes.boxes, self.orientations, strict=True)
        ]
        heights = (
            height
            for item, turned in enumerate(self.orientations)
            for _, _, dz in turned
            for height in (dz, dz - boxes.sink(item, dz))
        )
        self.solids = solids_of(container, boxes.grid, self.origin, self.size, heights)

    def _axles(self) -> AxleSteps | None:
        axles, boxes = self.container.axles, self.boxes
        if axles is None or not boxes.axles:
            return None
        step, unit = Fraction(boxes.grid.step), Fraction(boxes.weight_grid.step)
        start = Fraction(self.container.clearance.ends) if self.container.clearance else 0
        return AxleSteps(
            (Fraction(axles.front) - start) / step,
            (Fraction(axles.rear) - start) / step,
            Fraction(axles.max_front) / unit,
            Fraction(axles.max_rear) / unit,
            boxes.each_stop and axles.each_stop,
        )

    def _max_weight(self) -> float:
        container, steps = self.container, self.boxes.weight_grid.steps
        limits = [
            container.payload,
            *(limit_of(each, container) for each in self.boxes.payloads),
        ]
        found = [steps(limit) for limit in limits if limit is not None]
        if self.axles:
            found.append(math.floor(self.axles.max_front + self.axles.max_rear))
        return min(found, default=math.inf)

    def _tiers(self) -> list[Tier]:
        container, grid, tiers = self.container, self.boxes.weight_grid, list[Tier]()
        rate = container.rate
        for gross, price in weight_steps(rate, container.outside) if rate else ():
            most = min(grid.steps(EXACT.subtract(gross, container.tare)), int(self.max_weight))
            if most > (tiers[-1].max_weight if tiers else -1):
                tiers.append(Tier(most, EXACT.add(container.cost, price)))
        return tiers

    @property
    def is_shipped(self) -> bool:
        """Whether its rate has a price for it, or may have once it is cut."""
        return bool(self.tiers or not self.container.rate or self.container.made_to_size)

    def price_with(self, counts: Counts) -> tuple[Decimal, ...]:
        """Return what using one for some boxes, and those in place, adds to the objective."""
        if not self.tiers:
            return self.price
        weights = self.boxes.weights
        weight = sum(weights[item] * count for item, count in counts.items())
        weight += sum(weights[block[0]] for block in self.fixed)
        tier = next((each for each in self.tiers if weight <= each.max_weight), self.tiers[-1])
        return tier.cost, *self.price[1:]

    def _barred(self) -> Iterator[int]:
        boxes = self.boxes
        yield from (item for item, ids in boxes.confined.items() if self.container.id not in ids)
        yield from (item for item, (low, high) in boxes.heights.items() if low > high)
        yield from (item for item in boxes.sets if not boxes.may_share([item]))
        for (_, _, uses), limit in zip(boxes.resources, self.limits, strict=True):
            yield from (item for item, use in enumerate(uses) if use > limit)

    def capacities(self) -> list[tuple[list[int], float]]:
        """Return each type's use and the limit: of weight, and of every other resource."""
        uses = [self.boxes.weights, *(uses for _, _, uses in self.boxes.resources)]
        return list(zip(uses, [self.max_weight, *self.limits], strict=True))

    def reach(self, item: int) -> int:
        """Return the height below which every box of a type lies."""
        _, highest = self.boxes.heights.get(item, (0, UNBOUNDED))
        if highest >= self.size[2]:
            return self.size[2]
        return min(self.size[2], highest + max((o[2] for o in self.orientations[item]), default=1))

    def most(self, item: int) -> int:
        """Return a bound on how many of a type fit."""
        if not self.orientations[item]:
            return 0
        boxes, weight = self.boxes, self.boxes.weights[item]
        room = self.size[0] * self.size[1] * self.reach(item) if boxes.heights else self.volume
        most = min(room // boxes.volumes[item], _MOST_BOXES)
        if not self.limits:
            return most if weight * most <= self.max_weight else int(self.max_weight) // weight
        for uses, limit in self.capacities():
            if uses[item] * most > limit:
                most = int(limit) // uses[item]
        return most

    def may_take(self, counts: Counts) -> bool:
        """Return whether volume, resources and sizes leave it possible that all go in."""
        return (
            self.boxes.volume_of(counts) <= self.volume
            and all(
                limit == math.inf or sum(uses[item] * n for item, n in counts.items()) <= limit
                for uses, limit in self.capacities()
            )
            and all(self.orientations[item] for item in counts)
        )

    def placements(self, blocks: Iterable[SimpleBlock]) -> list[Placement]:
        """Return the boxes of some blocks, in the problem's units: each block wall by wall."""
        placement, boxes = self.boxes.grid.placement, self.boxes.boxes
        x0, y0 = self.origin
        return [
            placement(boxes[item].id, x0 + x + i * dx, y0 + y + j * dy, z + k * rise, dx, dy, dz)
            for item, (x, y, z), (dx, dy, dz), (nx, ny, nz) in blocks
            for rise in [dz - self.boxes.sink(item, dz)]
            for i in range(nx)
            for k in range(nz)
            for j in range(ny)
        ]

    def load(self, blocks: Iterable[SimpleBlock]) -> Load:
        """Return blocks, which are in loading order, as a load."""
        return trusted_load(self.id, self.placements(blocks), self.cut_to)
