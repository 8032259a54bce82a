"""Where boxes are: one placement, and the load of one container."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import TypeVar

import attrs

from cubeout.model import fields

_T = TypeVar("_T")


@attrs.frozen(field_transformer=fields.named)
class Placement:
    """One box in a container.

    Parameters
    ----------
    box
        The box's id.
    x, y, z
        Its lowest corner. x runs from the closed end to the door, y across and z up.
    dx, dy, dz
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


@attrs.frozen(field_transformer=fields.named)
class Load:
    """What goes into one container.

    Parameters
    ----------
    container
        The container's id.
    placements
        The boxes in loading order: each comes after those that carry it.
    """

    container: str = attrs.field(converter=fields.name)
    placements: tuple[Placement, ...] = attrs.field(
        converter=fields.items, validator=fields.holds(Placement, many=True)
    )


def once_each(work: Callable[[Load], _T], loads: Iterable[Load]) -> Iterator[_T]:
    """Yield `work(load)` for every load, working it out once for loads that are equal.

    Hashing a load is slow, so only those that begin and end alike are compared.
    """
    done: dict[object, tuple[Load, _T]] = {}
    for load in loads:
        rows = load.placements
        mark = load.container, len(rows), rows[:1], rows[-1:]
        known = done.get(mark)
        if known is None or (known[0] is not load and known[0] != load):
            known = done[mark] = load, work(load)
        yield known[1]
