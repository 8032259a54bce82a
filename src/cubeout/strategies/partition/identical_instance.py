"""One type of box in one container, in whole numbers."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import attrs

from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.grid import Grid

Triple: TypeAlias = tuple[int, int, int]


@attrs.frozen(kw_only=True)
class IdenticalInstance:
    """What the searches need to know. Sizes are in steps of the box's own grid.

    Parameters
    ----------
    room
        The sizes that cargo may use.
    orientations
        The box's extents in each way that it fits, the way that it was given first.
    support
        The share of its base that a box must rest on.
    payload
        The most boxes that the weight limit allows, if it limits them.
    bearing
        The weight that a box bears, its own included, as a multiple of its own; if limited.
    """

    grid: Grid
    room: Triple
    orientations: tuple[Triple, ...]
    support: Fraction
    payload: int | None
    bearing: Fraction | None

    @property
    def is_flat(self) -> bool:
        """Whether all ways have one height, so that the best load is copies of the best layer."""
        return len({orientation[2] for orientation in self.orientations}) == 1

    @property
    def is_free(self) -> bool:
        """Whether boxes may lie anywhere, whatever is or is not under them."""
        return not self.support and self.bearing is None

    def tiers(self, height: int) -> int:
        """Return how many boxes of one height may stand in a column."""
        fitting = self.room[2] // height
        return fitting if self.bearing is None else min(fitting, math.floor(self.bearing))


def _bearing(box: Box, most_boxes: int) -> Fraction | None:
    if box.max_load is None:
        return None
    if not box.max_load:
        return Fraction(1)
    if Fraction(box.weight) * (most_boxes - 1) <= box.max_load:
        return None
    return 1 + Fraction(box.max_load) / Fraction(box.weight)


def identical_instance(box: Box, container: Container, min_support: Decimal) -> IdenticalInstance:
    """Return the problem of filling one `container` with `box`."""
    grid = Grid(box.outer)
    length, width, height = map(grid.steps, container.room)
    given = tuple(map(grid.steps, box.outer))
    orientations = [
        (grid.steps(orientation.dx), grid.steps(orientation.dy), grid.steps(orientation.dz))
        for orientation in container.orientations(box)
    ]
    orientations.sort(key=lambda orientation: (orientation[2] != given[2], orientation != given))
    payload = None
    if container.max_weight is not None and box.weight:
        payload = Fraction(container.max_weight) // Fraction(box.weight)
    return IdenticalInstance(
        grid=grid,
        room=(length, width, height),
        orientations=tuple(orientations),
        support=Fraction(min_support),
        payload=payload,
        bearing=_bearing(box, length * width * height // math.prod(given)),
    )
