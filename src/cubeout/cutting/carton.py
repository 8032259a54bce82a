"""The sizes worth trying for some boxes in a carton that is made to size, and their prices.

Boxes can be pushed together until each side of the carton is a sum of their sides (the normal
patterns of Herz, 1972), so only those sums are tried.
"""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import TypeAlias

from cubeout.constraints.ruleset import RuleSet
from cubeout.model.container import Container, is_shaped_inside
from cubeout.model.grid import Grid
from cubeout.model.numbers import ZERO
from cubeout.model.parcel import cut_side
from cubeout.model.shapes import is_shaped, least_volume
from cubeout.model.size import SIDES
from cubeout.primitives.balance import AxleLimits, Balance
from cubeout.primitives.height import HeightRange

#: Inside sizes along x, y and z.
Sides: TypeAlias = Sequence[Decimal]
#: A carton's cost and its volume. Less is better.
Price: TypeAlias = tuple[Decimal, Decimal]
UNPRICED: Price = (Decimal("Infinity"), ZERO)
#: Sums are found on a grid of at most this many steps.
_MOST_STEPS = 2**16
#: The sizes kept for the side that is searched by bisection, and for each of the others.
_MOST_BISECTED, _MOST_LISTED = 1000, 64


def needs_spare_room(rules: RuleSet) -> bool:
    """Return whether a rule may hold in a carton, and not in the least that holds the load."""
    raised = any(each.lowest for each in rules.of(HeightRange))
    return bool(raised or rules.callbacks or rules.of(Balance) or rules.of(AxleLimits))


def _sums(extents: Sequence[tuple[set[int], int]], room: int) -> int:
    """Return, as bits, the lengths of rows of boxes, given each type's extents and count."""
    sums, mask = 1, (2 << room) - 1
    for own, count in extents:
        for _ in range(count):
            before = sums
            for extent in own:
                sums |= (before << extent) & mask
            if sums == before:
                break
    return sums


class Carton:
    """A container that is made to size, for some boxes that each fit it uncut.

    Without `every`, its sizes are also those for only some of the boxes.
    """

    def __init__(
        self, container: Container, counts: Mapping[str, int], rules: RuleSet, *, every: bool = True
    ) -> None:
        self._every = every
        self.container, made = container, container.made_to_size
        boxes = [(rules.problem.box(name), count) for name, count in counts.items()]
        self.weight = sum((box.weight * count for box, count in boxes), ZERO)
        self.volume = sum((least_volume(box) * count for box, count in boxes), ZERO)
        self.largest: Sides = container.length, container.width, container.height
        self.gaps = [a - b for a, b in zip(self.largest, container.room, strict=True)]
        self._walls = [a - b for a, b in zip(container.outside, self.largest, strict=True)]
        self._ways = [(set(map(tuple, container.orientations(box))), n) for box, n in boxes]
        #: Whether the carton and the boxes are all plain cuboids.
        self.is_plain = not (is_shaped_inside(container) or any(is_shaped(box) for box, _ in boxes))
        #: Whether the best sides need not be sums of the boxes' sides.
        self._spare = not self.is_plain or needs_spare_room(rules)
        bands = pairwise(container.rate.bands if container.rate else ())
        #: Whether the best size is sure to be among `sizes`, where boxes need no support.
        self.is_complete = not self._spare and all(a.price <= b.price for a, b in bands)
        #: The axes that are cut.
        self.axes = [axis for axis, side in enumerate(SIDES) if made and side in made.sides]
        #: Along each axis, rising.
        self.sizes = [
            self._sizes(axis) if axis in self.axes else [self.largest[axis]] for axis in range(3)
        ]

    def _sizes(self, axis: int) -> list[Decimal]:
        extents = [({way[axis] for way in ways}, count) for ways, count in self._ways]
        step, room = Grid(e for own, _ in extents for e in own).step, self.container.room[axis]
        if self._spare or room > step * _MOST_STEPS:
            step, self.is_complete = Decimal(1).scaleb(room.adjusted() - 3), False
        whole = [({math.ceil(e / step) for e in own}, count) for own, count in extents]
        last = int(room / step)
        sums = (2 << last) - 1 if self._spare else _sums(whole, last)

        def listed(growth: float, most: float) -> list[Decimal]:
            sizes: list[Decimal] = []
            at = (max if self._every else min)(min(own) for own, _ in whole)
            while (rest := sums >> at) and len(sizes) <= most:
                at += (rest & -rest).bit_length() - 1
                sizes.append(cut_side(self.container, SIDES[axis], at * step + self.gaps[axis]))
                at = max(int((sizes[-1] - self.gaps[axis]) / step) + 1, int(at * growth))
            return sizes

        most = _MOST_BISECTED if axis == self.axes[-1] else _MOST_LISTED
        if len(sizes := listed(1, most)) > most:
            self.is_complete = False
            sizes = listed(float(self.largest[axis] / sizes[0]) ** (1 / most), math.inf)
        return sizes if self.is_complete else sorted({*sizes, self.largest[axis]})

    @property
    def may_swap_ends(self) -> bool:
        """Whether length and width are alike to the boxes and the price."""
        turned = all((dy, dx, dz) in ways for ways, _ in self._ways for dx, dy, dz in ways)
        alike = self._walls[0] == self._walls[1] and self.gaps[0] == self.gaps[1]
        return turned and alike and not self._spare

    def price(self, sides: Sides, weight: Decimal | None = None) -> Price:
        """Return the price at some size with cargo of `weight`: by default, that of the boxes."""
        container, (x, y, z) = self.container, sides
        if container.rate is None:
            return container.cost, x * y * z
        gross = container.tare + (self.weight if weight is None else weight)
        walls = self._walls
        price = container.rate.price((x + walls[0], y + walls[1], z + walls[2]), gross)
        return UNPRICED if price is None else (container.cost + price, x * y * z)
