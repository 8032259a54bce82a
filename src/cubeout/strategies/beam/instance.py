"""A problem in whole numbers, with its boxes in an order that does not depend on the input's."""

import math
from collections import Counter
from decimal import Decimal
from typing import TypeAlias

from cubeout.constraints.apart import Apart
from cubeout.constraints.balance import MaxCogOffset
from cubeout.constraints.base import BuiltIn
from cubeout.model.box import Box, orientations_of
from cubeout.model.container import Container
from cubeout.model.grid import Grid
from cubeout.model.numbers import EXACT
from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.plugin.job import Job
from cubeout.strategies.beam.balance import balance_limits

Triple: TypeAlias = tuple[int, int, int]
#: A grid of like boxes: their type, its lowest corner, a box's extent, and the repeats.
SimpleBlock: TypeAlias = tuple[int, Triple, Triple, Triple]
#: How many of each type, by its index. Types that are used up are left out.
Counts: TypeAlias = dict[int, int]

#: Doubles hold whole numbers, and a few sums of them, exactly up to here.
EXACT_DOUBLES = 2**50
#: Past that, limits are drawn in by this share, which is far more than rounding can add up to.
SAFETY = 1e-9
#: Under rules that assume boxes rest on something, the engine asks at least this much support.
_RESTING = Decimal("0.25")
#: A load slides in whole steps to find its balance, so a container is at least this many long.
_SLIDING_STEPS = 2000
#: The most of one type that is offered to one container; the kernel counts in 32 bits.
_MOST_BOXES = 2**30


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


def _orientations(box: Box, grid: Grid) -> list[Triple]:
    length, width, height = map(grid.steps, box.outer)
    return orientations_of((length, width, height), box.rotation)


def _grid(problem: Problem, sliding: bool) -> Grid:
    grid = Grid.of_lengths(problem)
    sides = [side for each in problem.containers for side in (each.length, each.width)]
    wanted = max(2 * grid.steps(min(sides)), _SLIDING_STEPS)
    while sliding and grid.steps(min(sides)) < wanted and grid.steps(max(sides)) < 10**12:
        grid = Grid([grid.step.scaleb(-1, EXACT)])
    longest = max(side for box in problem.boxes for side in box.outer)
    longest = max(longest, *(each.height for each in problem.containers))
    return grid if grid.steps(longest) <= 10**18 else Grid.of_lengths(problem)


class Instance:
    """The boxes, largest first, and the rules. Lists are indexed by type."""

    def __init__(self, problem: Problem, job: Job) -> None:
        self.problem = problem
        self.rules = {rule.name: rule for rule in job.constraints if isinstance(rule, BuiltIn)}
        self.foreign = [rule for rule in job.constraints if not isinstance(rule, BuiltIn)]
        self.grid = _grid(problem, "max_cog_offset" in self.rules or "axles" in self.rules)
        turned = [
            (box, _orientations(box, self.grid)) for box in problem.boxes if box.quantity != 0
        ]
        turned.sort(key=_canonical)
        self.boxes = boxes = [box for box, _ in turned]
        self.orientations = [orientations for _, orientations in turned]
        self.index = {box.id: item for item, box in enumerate(boxes)}
        self.volumes = [math.prod(orientations[0]) for orientations in self.orientations]
        self.weight_grid = Grid.of_weights(problem)
        self.weights = [self.weight_grid.steps(box.weight) for box in boxes]
        self.values = self._values()
        levels = sorted({box.priority for box in boxes}, reverse=True)
        ranks = {priority: rank for rank, priority in enumerate(levels)}
        self.ranks = [ranks[box.priority] for box in boxes]
        self.max_loads = [self._max_load(box) for box in boxes]
        self.groups: dict[str, list[int]] = {}
        for item, box in enumerate(boxes):
            if box.group is not None:
                self.groups.setdefault(box.group, []).append(item)
        apart = self.rules.get("apart")
        self.apart = apart.lists if isinstance(apart, Apart) else ()
        self.bins = [ContainerType(self, each) for each in problem.containers if each.quantity != 0]
        self.bins.sort(key=lambda bin: (*bin.price, bin.size, bin.container.id))
        self.support = self._support()
        self.demand = self._demand()

    def _values(self) -> list[float]:
        if "value" not in self.rules:
            return [float(volume) for volume in self.volumes]
        values = [float(box.worth) for box in self.boxes]
        # A box that is worth nothing still goes in where there is room.
        least = min((value for value in values if value), default=1.0)
        return [value or least * 1e-7 for value in values]

    def _max_load(self, box: Box) -> float:
        if not box.max_load:
            return math.inf if box.max_load is None else -1.0
        limit = float(EXACT.divide(box.max_load, self.weight_grid.step))
        return limit if limit < EXACT_DOUBLES else limit * (1 - SAFETY)

    def _support(self) -> tuple[float, float]:
        """Return the support to ask for, as a fraction that doubles compare exactly or safely."""
        share = self.problem.min_support
        if not share and (self.foreign or self.rules.keys() & {"max_load", "stop", "placed"}):
            share = _RESTING
        needed, whole = share.as_integer_ratio()
        area = max(
            (dx * dy for orientations in self.orientations for dx, dy, _ in orientations), default=1
        )
        return (needed if area * whole < EXACT_DOUBLES else needed * (1 + SAFETY)), whole

    def _demand(self) -> Counts:
        """Return the boxes still to place that fit somewhere."""
        placed = Counter(stack[0] for bin in self.bins for stack in bin.fixed)
        demand = {}
        for item, box in enumerate(self.boxes):
            if box.quantity is None:
                count = sum(bin.most(item) * (bin.stock or 1) for bin in self.bins)
            else:
                count = box.quantity - placed[item]
            if count and any(bin.orientations[item] for bin in self.bins):
                demand[item] = count
        return demand

    def volume_of(self, counts: Counts) -> int:
        return sum(self.volumes[item] * count for item, count in counts.items())

    def weight_of(self, counts: Counts) -> int:
        return sum(self.weights[item] * count for item, count in counts.items())

    def worth_of(self, counts: Counts) -> list[float]:
        """Return the value at each priority, the highest first."""
        worth = [0.0] * (max(self.ranks, default=0) + 1)
        for item in sorted(counts):
            worth[self.ranks[item]] += self.values[item] * counts[item]
        return worth


class ContainerType:
    """The usable inside of one type of container."""

    def __init__(self, instance: Instance, container: Container) -> None:
        self.instance, self.container = instance, container
        self.stock = instance.problem.stock(container)
        #: What using one adds to the objective, most important first.
        self.price = container.cost, container.volume
        steps, gaps = instance.grid.steps, container.clearance
        length, width, height = map(steps, container.room)
        self.size = length, width, height
        self.volume = length * width * height
        self.origin = x, y = (steps(gaps.ends), steps(gaps.sides)) if gaps else (0, 0)
        limit = container.max_weight
        self.max_weight = math.inf if limit is None else instance.weight_grid.steps(limit)
        door = container.door if "door" in instance.rules else None
        self.orientations = [
            [
                orientation
                for orientation in orientations
                if orientation[0] <= length and orientation[1] <= width and orientation[2] <= height
            ]
            if weight <= self.max_weight and (door is None or door.admits(box))
            else []
            for box, orientations, weight in zip(
                instance.boxes, instance.orientations, instance.weights, strict=True
            )
        ]
        self.fixed: list[SimpleBlock] = [
            (
                instance.index[one.box],
                (steps(one.x) - x, steps(one.y) - y, steps(one.z)),
                (steps(one.dx), steps(one.dy), steps(one.dz)),
                (1, 1, 1),
            )
            for one in sorted(container.placed, key=lambda one: one.z)
        ]
        rule = instance.rules.get("max_cog_offset")
        offset = rule.distance if isinstance(rule, MaxCogOffset) else None
        self.balance = balance_limits(
            container, offset, instance.grid.step, instance.weight_grid.step
        )

    def most(self, item: int) -> int:
        """Return a bound on how many of a type fit."""
        if not self.orientations[item]:
            return 0
        most, weight = (
            min(self.volume // self.instance.volumes[item], _MOST_BOXES),
            self.instance.weights[item],
        )
        return most if weight * most <= self.max_weight else int(self.max_weight) // weight

    def may_take(self, counts: Counts) -> bool:
        """Return whether volume, weight and each box's sizes leave it possible that all go in."""
        instance = self.instance
        return (
            instance.volume_of(counts) <= self.volume
            and instance.weight_of(counts) <= self.max_weight
            and all(self.orientations[item] for item in counts)
        )

    def load(self, stacks: list[SimpleBlock]) -> Load:
        """Return stacks, which are in loading order, as a load: each wall by wall."""
        placement, boxes = self.instance.grid.placement, self.instance.boxes
        x0, y0 = self.origin
        return Load(
            self.container.id,
            [
                placement(boxes[item].id, x0 + x + i * dx, y0 + y + j * dy, z + k * dz, dx, dy, dz)
                for item, (x, y, z), (dx, dy, dz), (nx, ny, nz) in stacks
                for i in range(nx)
                for k in range(nz)
                for j in range(ny)
            ],
        )
