"""Turns limits on the centre of gravity and on axles into figures that the kernel can compare."""

import math
from fractions import Fraction
from typing import NamedTuple

from cubeout.instance.containers import AxleSteps, ContainerType

#: Limits are rounded inwards to this fraction of a step, so that doubles hold them exactly.
_FINEST = 256
#: Where moments are too large to be exact, limits are drawn in by this share of the container.
_MARGIN = Fraction(1, 10**11)
#: Moments are exact in doubles, to that fraction of a step, up to here.
_EXACT_MOMENT = 2**44


class Window(NamedTuple):
    """Where the centre of gravity may lie, in steps from the corner of the usable inside."""

    lo: tuple[float, float]
    hi: tuple[float, float]
    #: Where the front and the rear axle are, and each one's limit times the wheelbase.
    axles: tuple[float, float, float, float] | None
    slides: bool
    #: The point to aim at, and for each axis, one over the moment that would be just too much.
    target: tuple[float, float]
    scale: tuple[float, float]
    #: The axles also bear what is left after each of so many stops.
    stops: int


class Limits(NamedTuple):
    """A container's exact limits, in steps."""

    size: tuple[Fraction, Fraction]
    centre: tuple[Fraction, Fraction]
    offsets: tuple[Fraction | None, ...]
    axles: AxleSteps | None
    slides: bool
    stops: int

    def window(self, weight: float) -> Window:
        """Return the window for a load that weighs at most `weight`."""
        reach = max(*self.size, *map(abs, self.axles[:2] if self.axles else ()))
        margin = 0 if weight * reach < _EXACT_MOMENT else reach * _MARGIN

        def down(limit: Fraction) -> float:
            return math.floor((limit - margin) * _FINEST) / _FINEST

        def up(limit: Fraction) -> float:
            return -down(-limit)

        dx, dy = (reach if each is None else min(each, reach) for each in self.offsets)
        (x, y), axles = self.centre, None
        lo, hi = (up(x - dx), up(y - dy)), (down(x + dx), down(y + dy))
        first, last = lo[0], hi[0]
        if self.axles:
            front, rear, max_front, max_rear, _ = self.axles
            base = rear - front
            axles = down(front), up(rear), down(max_front * base), down(max_rear * base)
            carried = max(min(weight, float(max_front + max_rear)), 1.0)
            first = max(first, axles[1] - axles[2] / carried)
            last = min(last, axles[0] + axles[3] / carried)
        target = min(max(float(x), min(first, last)), max(first, last)), float(y)
        # A tighter limit than a fiftieth of the container is left to the search, not the score.
        along = max((last - first) / 2, float(self.size[0]) / 50)
        across = max(float(dy), float(self.size[1]) / 50)
        scale = 1 / (along * max(weight, 1.0)), 1 / (across * max(weight, 1.0))
        return Window(lo, hi, axles, self.slides, target, scale, self.stops)


def balance_limits(bin: ContainerType) -> Limits | None:
    """Return a container's limits on balance, or None if it has none."""
    boxes = bin.boxes
    if boxes.offsets == (None, None) and bin.axles is None:
        return None
    step = Fraction(boxes.grid.step)
    length, width = (Fraction(side) / step for side in bin.container.room[:2])
    offsets = tuple(None if each is None else Fraction(each) / step for each in boxes.offsets)
    stops = max(boxes.stops, default=0) if bin.axles and bin.axles.each_stop else 0
    centre = length / 2, width / 2
    return Limits((length, width), centre, offsets, bin.axles, not bin.fixed, stops)
