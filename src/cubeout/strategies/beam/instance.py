"""The integer model as the beam search reads it: in doubles, on a grid that lets loads slide."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from cubeout.constraints.base import Constraint
from cubeout.constraints.ruleset import RuleSet
from cubeout.instance.boxes import DISC_AT_LEAST, UNBOUNDED, Counts, Triple
from cubeout.instance.containers import ContainerType
from cubeout.instance.model import Instance
from cubeout.model.box import CYLINDER
from cubeout.model.container import Container
from cubeout.model.grid import Grid
from cubeout.model.numbers import EXACT
from cubeout.model.problem import Problem
from cubeout.model.size import Size
from cubeout.primitives.balance import AxleLimits, Balance
from cubeout.strategies.beam.balance import balance_limits

#: Doubles hold whole numbers, and a few sums of them, exactly up to here.
EXACT_DOUBLES = 2**50
#: Past that, limits are drawn in by this share, which is far more than rounding can add up to.
SAFETY = 1e-9
#: Under rules that assume boxes rest on something, the engine asks at least this much support.
_RESTING = Fraction(1, 4)
#: A load slides in whole steps to find its balance, so a container is at least this many long.
_SLIDING_STEPS = 2000
#: A diameter, and the width of a contour, are at least this many steps.
_CURVED_STEPS = 1000
#: More layers than any load has.
_ANY_LAYERS = 2**30


class PoseLimits(NamedTuple):
    """The rules for a box that lies one way, as in the kernel's `Pose`."""

    lowest: int = 0
    highest: int = UNBOUNDED
    load: float = math.inf
    pressure: float = math.inf
    per_area: float = 1.0
    layers: int = _ANY_LAYERS
    sink: int = 0
    round: bool = False


_FREE = PoseLimits()


def at_most(limit: float) -> float:
    """Return a limit on sums of whole numbers that is safe in doubles."""
    return limit if limit < EXACT_DOUBLES else limit * (1 - SAFETY)


def _grid(problem: Problem, sliding: bool) -> Grid:
    grid = Grid.of_lengths(problem)
    curved = [box.outer[0] for box in problem.boxes if box.shape == CYLINDER]
    curved += (each.width for each in problem.containers if each.contour)
    if not (sliding or curved):
        return grid
    if curved:
        grid = Grid([grid.step, Decimal(1).scaleb((min(curved) / _CURVED_STEPS).adjusted())])
    sides = [side for each in problem.containers for side in (each.length, each.width)]
    wanted = max(2 * grid.steps(min(sides)), _SLIDING_STEPS) if sliding else 0
    while grid.steps(min(sides)) < wanted and grid.steps(max(sides)) < 10**12:
        grid = Grid([grid.step.scaleb(-1, EXACT)])
    longest = max(side for box in problem.boxes for side in box.outer)
    longest = max(longest, *sides, *(each.height for each in problem.containers))
    return grid if grid.steps(longest) <= 10**18 else Grid.of_lengths(problem)


class BeamInstance(Instance):
    """The problem, with the figures that the kernel takes."""

    bins: Sequence["Bin"]

    def __init__(
        self, problem: Problem, rules: Iterable[Constraint], containers: Sequence[Container] = ()
    ) -> None:
        rules = RuleSet(problem, rules)
        sliding = bool(rules.of(Balance) or rules.of(AxleLimits))
        super().__init__(problem, rules, _grid(problem, sliding), containers)
        strengths = [each for own in self.strengths.values() for each in own.values()]
        #: Whether weight must be passed down.
        self.bearing = any(each.load is not None or each.pressure is not None for each in strengths)
        #: Whether classes, orderings or layers say what may rest on what.
        self.stacking = bool(self.classes or self.orderings) or any(e.layers for e in strengths)
        self.stacking |= bool(self.cylinders) or any(
            item in self.sinks for bin in self.bins for item, *_ in bin.fixed
        )
        #: Whether other boxes may stand on upright cylinders. What those bear is not worked out.
        self.discs_carry = any(item in self.upright for item in self.cylinders) and not (
            self.bearing
            or self.classes
            or self.orderings
            or any(
                self.strength(i, self.upright[i]).layers for i in self.cylinders & {*self.upright}
            )
        )
        resting = (
            self.is_stacked_with_care
            or self.unloading
            or bool(self.upright)
            or any(bin.fixed or bin.solids for bin in self.bins)
            or any(lowest for lowest, _ in self.heights.values())
        )
        #: The support to ask for, as a numerator and a denominator.
        self.share = self.resting_share() if resting else self._ratio(self.support)
        self._poses: dict[tuple[int, int], PoseLimits] = {}

    def _bin(self, container: Container, size: Size | None) -> "Bin":
        return Bin(self, container, size)

    def _ratio(self, share: Fraction) -> tuple[float, float]:
        """Return a share as a fraction that doubles compare exactly, or safely."""
        needed, whole = share.as_integer_ratio()
        exact = not needed or self.largest_base * whole < EXACT_DOUBLES
        return (needed if exact else needed * (1 + SAFETY)), whole

    def resting_share(self) -> tuple[float, float]:
        """Return the support to ask for where no box may float, even during the search."""
        return self._ratio(self.support or _RESTING)

    def pose_limits(self, item: int, height: int) -> PoseLimits:
        """Return the rules for a box that lies so many steps high."""
        if item not in self.strengths and item not in self.heights and item not in self.upright:
            return _FREE
        if (item, height) not in self._poses:
            load, pressure, layers = self.strength(item, height)
            if pressure is not None and self.is_disc(item, height):
                pressure *= DISC_AT_LEAST  # Nothing but its own kind stands on it.
            top, per_area = (math.inf, 1) if pressure is None else pressure.as_integer_ratio()
            if pressure is not None and top * self.largest_base >= EXACT_DOUBLES:
                top, per_area = float(pressure) * (1 - SAFETY), 1
            self._poses[item, height] = PoseLimits(
                *self.heights.get(item, (0, UNBOUNDED)),
                math.inf if load is None else at_most(_not_above(load)),
                top,
                per_area,
                layers or _ANY_LAYERS,
                self.sink(item, height),
                self.is_disc(item, height),
            )
        return self._poses[item, height]

    def fixed_limits(self, item: int, height: int) -> PoseLimits:
        """Return the rules for a box in place. The kernel cannot tell what a nest of such bears."""
        limits = self.pose_limits(item, height)
        return limits._replace(layers=1) if limits.sink else limits

    @cached_property
    def owners(self) -> dict[int, "Bin"]:
        """The container of each group that has a box in place."""
        return {
            self.group_of[item]: bin
            for bin in self.bins
            for item, *_ in bin.fixed
            if item in self.group_of
        }

    def worth_of(self, counts: Counts) -> list[float]:
        """Return the value at each of the objective's levels, in doubles."""
        worth = [0.0] * self.objective.levels
        for item in sorted(counts):
            worth[self.ranks[item]] += self.values[item] * counts[item]
        return worth


def _not_above(limit: Fraction) -> float:
    rounded = float(limit)
    return rounded if rounded <= limit else math.nextafter(rounded, 0)


class Bin(ContainerType):
    """A type of container, with what the search has learnt of the rules in Python."""

    def __init__(self, instance: BeamInstance, container: Container, size: Size | None) -> None:
        super().__init__(instance, container, size)
        self.instance = instance
        #: What it costs when it is as heavy as it may be.
        self.full_cost = self.tiers[-1].cost if self.tiers else self.price[0]
        self.balance = balance_limits(self)
        #: By type and orientation, the highest base that they accept; below 0 for none.
        self.learnt: dict[tuple[int, Triple], int] = {}
        #: 0 while they need only judge finished loads; 1 for each step; 2 for each step in order.
        self.strictness = 0

    def pose_limits(self, item: int, orientation: Triple) -> PoseLimits:
        """Return the rules for a box that lies one way in this container."""
        limits = self.instance.pose_limits(item, orientation[2])
        highest = self.learnt.get((item, orientation), UNBOUNDED)
        return limits._replace(highest=highest) if highest < limits.highest else limits

    def solids_within(self, size: Triple) -> list[tuple[list[int], list[int], PoseLimits]]:
        """Return the corner, extent and limits of each solid's part in some of the room."""
        found = []
        for low, high, bears in self.solids:
            corner = [max(at, 0) for at in low]
            extent = [min(end, side) - at for at, end, side in zip(corner, high, size, strict=True)]
            if min(extent) > 0:
                found.append((corner, extent, _FREE if bears else PoseLimits(layers=1)))
        return found

    def level_over_obstacles(self, counts: Counts) -> int | None:
        """Return the lowest level that stacks reach over the obstacles on the floor, if any."""
        tops = [
            high[2] for low, high, _ in self.solids if not low[2] and high[2] < self.size[2] / 2
        ]
        if not (tops and self.container.obstacles):
            return None
        heights = {dz for item in counts for _, _, dz in self.orientations[item]}
        return min((-(-max(tops) // dz) * dz for dz in heights), default=None)

    @property
    def has_learnt(self) -> bool:
        """Whether the rules in Python were found to limit some box's height."""
        return any(highest < UNBOUNDED for highest in self.learnt.values())

    def known_reach(self, item: int) -> int:
        """Return the height below which the search puts every box of a type."""
        tops = (self.pose_limits(item, each).highest + each[2] for each in self.orientations[item])
        return max(min(self.size[2], max(tops, default=1)), 1)
