"""Scaling between exact decimals and the integers that engines work in."""

import math
from collections.abc import Iterable
from decimal import Decimal

from cubeout.model import limits
from cubeout.model.errors import InputError
from cubeout.model.numbers import EXACT, decimals, show, tidy
from cubeout.model.placement import Placement, trusted_placement
from cubeout.model.problem import Problem
from cubeout.model.size import Catalogue


class Grid:
    """The coarsest even grid on which some decimals all lie.

    The same problem in inches or in millimetres has the same numbers of steps.

    Parameters
    ----------
    values
        The numbers that must be whole numbers of steps.

    Examples
    --------
    >>> from cubeout import Grid
    >>> from decimal import Decimal
    >>> grid = Grid([Decimal("0.5"), Decimal("1.25")])
    >>> grid.steps(Decimal("1.25")), grid.size(3)
    (5, Decimal('0.75'))
    """

    def __init__(self, values: Iterable[Decimal]) -> None:
        aboves, belows = zip((0, 1), *map(Decimal.as_integer_ratio, set(values)), strict=True)
        #: The size of one step.
        self.step: Decimal = tidy(EXACT.divide(math.gcd(*aboves) or 1, math.lcm(*belows)))
        self._sizes: dict[int, Decimal] = {}
        self._steps: dict[Decimal, int] = {}

    @classmethod
    def of_lengths(cls, problem: Problem) -> "Grid":
        """Return the grid of a problem's sizes. Each is at most 10**18 steps."""
        values = {side for box in problem.boxes for side in box.outer}
        values.update(box.nesting for box in problem.boxes)
        for container in problem.containers:
            values.update((container.length, container.width, container.height))
            if made := container.made_to_size:
                values.update([made.step] if made.step else [])
                values.update(*made.sizes if isinstance(made, Catalogue) else ())
            if container.clearance:
                gaps = container.clearance
                values.update((gaps.ends, gaps.sides, gaps.top))
            for one in container.placed:
                values.update((one.x, one.y, one.z, one.dx, one.dy, one.dz))
            for each in container.obstacles:
                values.update((each.x, each.y, each.z, each.dx, each.dy, each.dz))
        return cls._bounded(values, "sizes")

    @classmethod
    def of_weights(cls, problem: Problem) -> "Grid":
        """Return the grid of a problem's box weights. Each is at most 10**18 steps."""
        return cls._bounded({box.weight for box in problem.boxes}, "weights")

    @classmethod
    def _bounded(cls, values: set[Decimal], what: str) -> "Grid":
        grid = cls(values)
        largest = max(values)
        if grid.steps(largest) > limits.MAX_STEPS:
            finest = max(values, key=decimals)
            raise InputError(
                f"the {what} {show(largest)} and {show(finest)} span more than 18 digits; "
                "round the finer one"
            )
        return grid

    def steps(self, value: Decimal) -> int:
        """Return how many whole steps `value` holds, rounding down one that is off the grid."""
        count = self._steps.get(value)
        if count is None:
            whole, rest = EXACT.divmod(value, self.step)
            count = self._steps[value] = int(whole) - (rest < 0)
        return count

    def size(self, steps: int) -> Decimal:
        """Return the decimal that is `steps` steps."""
        value = self._sizes.get(steps)
        if value is None:
            value = self._sizes[steps] = tidy(EXACT.multiply(self.step, int(steps)))
        return value

    def placement(self, box: str, x: int, y: int, z: int, dx: int, dy: int, dz: int) -> Placement:
        """Return the placement of the box with id `box` at a corner and extent in steps."""
        size = self.size
        return trusted_placement(box, size(x), size(y), size(z), size(dx), size(dy), size(dz))
