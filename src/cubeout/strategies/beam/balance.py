"""Turns limits on the centre of gravity and on axles into figures that the kernel can compare."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from cubeout.model.container import Container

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


class Limits(NamedTuple):
    """A container's exact limits, in steps."""

    size: tuple[Fraction, Fraction]
    centre: tuple[Fraction, Fraction]
    offset: Fraction | None
    axles: tuple[Fraction, Fraction, Fraction, Fraction] | None
    slides: bool

    def window(self, weight: float) -> Window:
        """Return the window for a load that weighs at most `weight`."""
        reach = max(*self.size, *map(abs, self.axles[:2] if self.axles else ()))
        margin = 0 if weight * reach < _EXACT_MOMENT else reach * _MARGIN

        def down(limit: Fraction) -> float:
            return math.floor((limit - margin) * _FINEST) / _FINEST

        def up(limit: Fraction) -> float:
            return -down(-limit)

        offset = reach if self.offset is None else min(self.offset, reach)
        (x, y), axles = self.centre, None
        lo, hi = (up(x - offset), up(y - offset)), (down(x + offset), down(y + offset))
        first, last = lo[0], hi[0]
        if self.axles:
            front, rear, max_front, max_rear = self.axles
            base = rear - front
            axles = down(front), up(rear), down(max_front * base), down(max_rear * base)
            carried = max(min(weight, float(max_front + max_rear)), 1.0)
            first = max(first, axles[1] - axles[2] / carried)
            last = min(last, axles[0] + axles[3] / carried)
        target = min(max(float(x), min(first, last)), max(first, last)), float(y)
        # A tighter limit than a fiftieth of the container is left to the search, not the score.
        along = max((last - first) / 2, float(self.size[0]) / 50)
        across = max(float(offset), float(self.size[1]) / 50)
        scale = 1 / (along * max(weight, 1.0)), 1 / (across * max(weight, 1.0))
        return Window(lo, hi, axles, self.slides, target, scale)


def balance_limits(
    container: Container, offset: Decimal | None, step: Decimal, weight_step: Decimal
) -> Limits | None:
    """Return a container's limits on balance, or None if it has none."""
    if offset is None and container.axles is None:
        return None

    def steps(length: Decimal) -> Fraction:
        return Fraction(length) / Fraction(step)

    length, width = steps(container.room[0]), steps(container.room[1])
    axles = None
    if container.axles:
        start = steps(container.clearance.ends) if container.clearance else 0
        axles = (
            steps(container.axles.front) - start,
            steps(container.axles.rear) - start,
            Fraction(container.axles.max_front) / Fraction(weight_step),
            Fraction(container.axles.max_rear) / Fraction(weight_step),
        )
    limit = None if offset is None else steps(offset)
    return Limits((length, width), (length / 2, width / 2), limit, axles, not container.placed)
