"""A type of container: a carton, a pallet, a shelf, a van or a sea container."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any

import attrs

from cubeout.model import fields, limits
from cubeout.model.box import Box, Orientation
from cubeout.model.contour import Contour, has_place, named, read_contour
from cubeout.model.errors import InputError
from cubeout.model.frozen import EMPTY, own_data, record
from cubeout.model.numbers import EXACT, ZERO, show, tidy
from cubeout.model.obstacle import Obstacle, corners, free_sizes
from cubeout.model.placement import Placement
from cubeout.model.rate import Rate, heaviest
from cubeout.model.shapes import is_disc
from cubeout.model.size import SIDES, MadeToSize, Size


@attrs.frozen(field_transformer=fields.named)
class Door:
    """The opening that every box must pass, turned in one of the ways that it may be.

    Parameters
    ----------
    width, height : length
        The sizes of the opening.
    """

    width: Decimal = attrs.field(converter=fields.size)
    height: Decimal = attrs.field(converter=fields.size)

    def admits(self, box: Box) -> bool:
        """Return whether `box` passes."""
        if max(box.outer) <= min(self.width, self.height):
            return True
        return any(
            orientation.dy <= self.width and orientation.dz <= self.height
            for orientation in box.orientations
        )


@attrs.frozen(field_transformer=fields.named)
class Axles:
    """The two supports of a lorry or trailer, and the weight of cargo that each may carry.

    Parameters
    ----------
    front, rear : length
        Where they are along x. One that is ahead of the closed end is negative.
    max_front, max_rear : weight
        The limit of each, less what the empty vehicle puts on it.
    each_stop
        Whether the limits also hold after each stop's boxes are taken off.
    """

    front: Decimal = attrs.field(converter=fields.position)
    rear: Decimal = attrs.field(converter=fields.position)
    max_front: Decimal = attrs.field(converter=fields.amount)
    max_rear: Decimal = attrs.field(converter=fields.amount)
    each_stop: bool = attrs.field(default=False, converter=fields.flag, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if self.rear <= self.front:
            raise InputError(f"rear: {show(self.rear)} must be above front, {show(self.front)}")


@attrs.frozen(field_transformer=fields.named)
class Clearance:
    """The gaps to keep between the cargo and the container.

    Parameters
    ----------
    ends : length
        At the closed end, and again at the door.
    sides : length
        At each side wall.
    top : length
        Under the roof.
    """

    ends: Decimal = attrs.field(default=ZERO, converter=fields.amount)
    sides: Decimal = attrs.field(default=ZERO, converter=fields.amount)
    top: Decimal = attrs.field(default=ZERO, converter=fields.amount)


@attrs.frozen(field_transformer=fields.named)
class Container:
    """A type of container, and how many there are.

    Parameters
    ----------
    id
        Its name, which no other container in the problem has.
    length, width, height : length
        Its inside sizes.
    max_weight : weight or None
        The most that its cargo may weigh.
    quantity
        How many there are. Unlimited, if left out.
    cost : price
        The price of using one.
    tare : weight
        Its weight when empty. Its gross weight is that and the cargo's.
    max_gross_weight : weight or None
        The most that it may weigh when packed.
    outer
        Its outside sizes, for rates. The inside sizes, if left out.
    rate
        A carrier's price, which is added to `cost`.
    made_to_size
        Which sides are cut down to the cargo.
    door
        The opening that boxes must pass.
    axles
        The limits on a vehicle's axles.
    clearance
        The gaps to keep at the walls and the roof.
    placed
        Boxes that are already in it, in loading order. They count towards their quantities.
        There is then only one of this container, and it is always in the plan.
    obstacles
        Room that is not there, such as wheel arches.
    contour
        Its cross-section, the same all along: the (y, z) corners of a convex polygon. Only a level
        floor at z = 0 carries.
    arrange
        How the cargo lies: in the least "length" from the closed end; at the least "height";
        "spread" over the floor with its weight centred; or "none", as the search found it. If left
        out, it is "spread" for the named sea containers, "length" for another that is at least
        twice as long as it is wide and high, and else "height".
    meta
        Your own data, which is carried into the plan and the load lists.
    attributes
        The values of the fields that plugins' rules declare, by name.

    Examples
    --------
    >>> from cubeout import Container, Door
    >>> van = Container("van", 3200, 1700, 1800, max_weight=1100, quantity=1, door=Door(1550, 1700))
    >>> van.max_weight
    Decimal('1100')
    """

    id: str = attrs.field(converter=fields.name)
    length: Decimal = attrs.field(converter=fields.size)
    width: Decimal = attrs.field(converter=fields.size)
    height: Decimal = attrs.field(converter=fields.size)
    max_weight: Decimal | None = attrs.field(default=None, converter=fields.optional_amount)
    quantity: int | None = attrs.field(default=None, converter=fields.quantity)
    cost: Decimal = attrs.field(default=ZERO, converter=fields.price)
    tare: Decimal = attrs.field(default=ZERO, converter=fields.amount, kw_only=True)
    max_gross_weight: Decimal | None = attrs.field(
        default=None, converter=fields.optional_amount, kw_only=True
    )
    outer: Size | None = attrs.field(default=None, validator=fields.holds(Size), kw_only=True)
    rate: Rate | None = attrs.field(default=None, validator=fields.holds(Rate), kw_only=True)
    made_to_size: MadeToSize | None = attrs.field(
        default=None, validator=fields.holds(MadeToSize), kw_only=True
    )
    door: Door | None = attrs.field(default=None, validator=fields.holds(Door), kw_only=True)
    axles: Axles | None = attrs.field(default=None, validator=fields.holds(Axles), kw_only=True)
    clearance: Clearance | None = attrs.field(
        default=None, validator=fields.holds(Clearance), kw_only=True
    )
    placed: tuple[Placement, ...] = attrs.field(
        default=(),
        converter=fields.items,
        validator=fields.holds(Placement, many=True),
        kw_only=True,
    )
    obstacles: tuple[Obstacle, ...] = attrs.field(
        default=(),
        converter=fields.items,
        validator=fields.holds(Obstacle, many=True),
        kw_only=True,
    )
    contour: Contour | None = attrs.field(default=None, converter=read_contour, kw_only=True)
    arrange: str | None = attrs.field(default=None, converter=fields.arrangement, kw_only=True)
    meta: Mapping[str, Any] = attrs.field(default=EMPTY, converter=own_data, kw_only=True)
    attributes: Mapping[str, Any] = attrs.field(default=EMPTY, converter=record, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if self.placed and self.quantity not in (None, 1):
            raise InputError(f"quantity: {self.quantity} must be 1 where boxes are already placed")
        if self.placed and self.made_to_size:
            raise InputError("made_to_size: a carton with boxes already placed in it has its size")
        if min(self.room) <= 0:
            raise InputError("clearance: it leaves no room inside the container")
        if self.max_gross_weight is not None and self.max_gross_weight < self.tare:
            raise InputError(
                f"max_gross_weight: {show(self.max_gross_weight)} must be at least the tare, "
                f"{show(self.tare)}"
            )
        for side in SIDES if self.outer else ():
            if (outside := getattr(self.outer, side)) < (inside := getattr(self, side)):
                raise InputError(
                    f"outer.{side}: {show(outside)} must be at least the inside {side}, "
                    f"{show(inside)}"
                )
        if is_shaped_inside(self) and (faults := list(self._shape_faults())):
            raise InputError(*faults)

    def _shape_faults(self) -> Iterator[str]:
        if len(self.obstacles) > limits.MAX_OBSTACLES:
            count, most = len(self.obstacles), limits.MAX_OBSTACLES
            yield f"obstacles: {count:,} are more than the limit of {most}"
            return
        sides = {"length": self.length, "width": self.width, "height": self.height}
        for index, (low, high) in enumerate(map(corners, self.obstacles)):
            for axis, start, end, (name, side) in zip("xyz", low, high, sides.items(), strict=True):
                if end > side:
                    yield (
                        f"obstacles[{index}]: it spans {show(start)} to {show(end)} along {axis}, "
                        f"outside the container's {name} of {show(side)}"
                    )
        for index, point in enumerate(self.contour or ()):
            if point[0] > self.width or point[1] > self.height:
                yield (
                    f"contour[{index}]: {named(point)} is outside the container's width and "
                    f"height, {named((self.width, self.height))}"
                )

    def get(self, name: str, default: Any = None) -> Any:
        """Return the field or the attribute called `name`, or `default` if it has none."""
        value = getattr(self, name) if name in _FIELDS else self.attributes.get(name)
        return default if value is None else value

    @cached_property
    def volume(self) -> Decimal:
        """Its inside volume."""
        return EXACT.multiply(EXACT.multiply(self.length, self.width), self.height)

    @property
    def room(self) -> tuple[Decimal, Decimal, Decimal]:
        """The length, width and height that cargo may use: the inside less the clearance."""
        gaps = self.clearance
        if gaps is None:
            return self.length, self.width, self.height
        return (
            EXACT.fma(-2, gaps.ends, self.length),
            EXACT.fma(-2, gaps.sides, self.width),
            EXACT.subtract(self.height, gaps.top),
        )

    @property
    def outside(self) -> tuple[Decimal, Decimal, Decimal]:
        """Its outside length, width and height."""
        sizes = self.outer or self
        return sizes.length, sizes.width, sizes.height

    @cached_property
    def payload(self) -> Decimal | None:
        """The most that its cargo may weigh under all its limits and its rate, or None.

        It is negative if the rate does not take even the empty container, for its weight.
        """
        if self.max_gross_weight is None and self.rate is None:
            return self.max_weight
        rate = self.rate
        gross = self.max_gross_weight, heaviest(rate, rate.bands[-1]) if rate else None
        limits = [EXACT.subtract(limit, self.tare) for limit in gross if limit is not None]
        return tidy(min(limits if self.max_weight is None else [*limits, self.max_weight]))

    def price(self, weight: Decimal = ZERO) -> Decimal | None:
        """Return its cost and its rate's price with cargo of `weight`; None past the last band."""
        if self.rate is None:
            return self.cost
        price = self.rate.price(self.outside, EXACT.add(self.tare, weight))
        return None if price is None else tidy(EXACT.add(self.cost, price))

    def orientations(self, box: Box) -> tuple[Orientation, ...]:
        """Return the ways that `box` fits in when alone: none, if too heavy or the door bars it."""
        if (payload := self.payload) is not None and box.weight > payload:
            return ()
        if self.door is not None and not self.door.admits(box):
            return ()
        length, width, height = self.room
        shaped = is_shaped_inside(self)
        return tuple(
            orientation
            for orientation in box.orientations
            if orientation.dx <= length and orientation.dy <= width and orientation.dz <= height
            if not shaped or has_room(self, box, *orientation)
        )


_FIELDS = frozenset(attrs.fields_dict(Container))


def is_shaped_inside(container: Container) -> bool:
    """Return whether a container's room is less than a plain cuboid."""
    return bool(container.obstacles or container.contour)


def has_room(container: Container, box: Box, dx: Decimal, dy: Decimal, dz: Decimal) -> bool:
    """Return whether the contour and the obstacles each leave a place for a box within `room`."""
    gaps = container.clearance or Clearance()
    low = gaps.ends, gaps.sides, ZERO
    high = tuple(map(EXACT.add, low, container.room))
    within = low[1], EXACT.subtract(high[1], dy), ZERO, EXACT.subtract(high[2], dz)
    if container.contour and not has_place(container.contour, dy, dz, within):
        return False
    if not container.obstacles or is_disc(box, dz):  # A disc may go where its square does not.
        return True
    sizes = free_sizes(container.obstacles, low, high)
    return any(dx <= length and dy <= width and dz <= height for length, width, height in sizes)
