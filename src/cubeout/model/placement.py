"""Where boxes are: one placement, and the load of one container."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal

import attrs

from cubeout.model import fields
from cubeout.model.numbers import show
from cubeout.model.size import Size


@attrs.frozen(field_transformer=fields.named)
class Placement:
    """One box in a container.

    Parameters
    ----------
    box
        The box's id.
    x, y, z : length
        Its lowest corner. x runs from the closed end to the door, y across and z up.
    dx, dy, dz : length
        Its extent along each axis.
    """

    box: str = attrs.field(converter=fields.name)
    x: Decimal = attrs.field(converter=fields.position)
    y: Decimal = attrs.field(converter=fields.position)
    z: Decimal = attrs.field(converter=fields.position)
    dx: Decimal = attrs.field(converter=fields.extent)
    dy: Decimal = attrs.field(converter=fields.extent)
    dz: Decimal = attrs.field(converter=fields.extent)


def trusted_placement(
    box: str, x: Decimal, y: Decimal, z: Decimal, dx: Decimal, dy: Decimal, dz: Decimal
) -> Placement:
    """Make a placement from values that are already tidy decimals, ten times as fast."""
    placement = object.__new__(Placement)
    put = object.__setattr__
    put(placement, "box", box)
    put(placement, "x", x)
    put(placement, "y", y)
    put(placement, "z", z)
    put(placement, "dx", dx)
    put(placement, "dy", dy)
    put(placement, "dz", dz)
    return placement


# A plan may repeat a load many times, and work on it is done once, by looking it up.
@attrs.frozen(field_transformer=fields.named, cache_hash=True)
class Load:
    """What goes into one container.

    Parameters
    ----------
    container
        The container's id.
    placements
        The boxes in loading order: each comes after those that carry it.
    size
        The inside sizes of a carton that is made to size. If left out, the least that hold the
        boxes where they are.
    """

    container: str = attrs.field(converter=fields.name)
    placements: tuple[Placement, ...] = attrs.field(
        converter=fields.items, validator=fields.holds(Placement, many=True)
    )
    size: Size | None = attrs.field(default=None, validator=fields.holds(Size), kw_only=True)


def count_boxes(loads: Iterable[Load]) -> Counter[str]:
    """Return how many of each box the loads hold."""
    return Counter(one.box for load in loads for one in load.placements)


def trusted_load(container: str, placements: Iterable[Placement], size: Size | None = None) -> Load:
    """Make a load of placements that need no checking."""
    load = Load(container, (), size=size)
    object.__setattr__(load, "placements", tuple(placements))
    return load


def describe(one: Placement) -> str:
    """Return words that tell a reader which box is meant."""
    return f"{show(one.box)} at ({show(one.x)}, {show(one.y)}, {show(one.z)})"
