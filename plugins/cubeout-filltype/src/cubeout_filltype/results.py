"""What :func:`design` and :func:`orders` return. Sizes and weights are in the study's units."""

from decimal import Decimal
from typing import Literal

import attrs

from cubeout import Plan


@attrs.frozen(kw_only=True)
class Arrangement:
    """How items stand in a carton.

    Parameters
    ----------
    rows, stacks_per_row
        How many rows of stacks there are, and how many stacks the first has.
    rows_along
        The side of the carton that the rows run along: "length" or "width".
    staggered
        Whether every second row is shifted by half a diameter.
    stacks
        How many there are in all. Shifted rows may each have one stack fewer than the first.
    items_per_stack
        How many items a stack has.
    item_extent
        One item's extent along the carton's length, width and height.
    """

    rows: int
    stacks_per_row: int
    rows_along: Literal["length", "width"]
    staggered: bool
    stacks: int
    items_per_stack: int
    item_extent: tuple[Decimal, Decimal, Decimal]


@attrs.frozen(kw_only=True)
class Carton:
    """A full carton.

    Parameters
    ----------
    length, width, height : length
        Its outside sizes.
    items
        How many items it holds.
    weight : weight
        Its weight with them.
    arrangement
        How they stand in it. None for today's carton.
    """

    length: Decimal
    width: Decimal
    height: Decimal
    items: int
    weight: Decimal
    arrangement: Arrangement | None


@attrs.frozen(kw_only=True)
class Loading:
    """Cartons of one kind in a container, in layers that all have the same pattern.

    Parameters
    ----------
    carton
        The carton.
    cartons
        How many there are.
    cartons_per_layer, layers
        How they are stacked. The top layer may have fewer.
    utilisation : share
        The share of the container's volume that they fill, from 0 to 1.
    """

    carton: Carton
    cartons: int
    cartons_per_layer: int
    layers: int
    utilisation: float

    @property
    def total_items(self) -> int:
        """How many items the cartons hold."""
        return self.cartons * self.carton.items


@attrs.frozen(kw_only=True)
class Design:
    """The best carton for one item.

    Parameters
    ----------
    id
        The item's id.
    best
        The carton and the load that carry the most.
    current
        Today's carton in the same kind of pattern, if the item has one.
    runners_up
        The next best cartons, in order.
    """

    id: str
    best: Loading
    current: Loading | None
    runners_up: tuple[Loading, ...]

    @property
    def gain(self) -> float | None:
        """How much more the best carton carries than today's: 0.2 is 20% more."""
        if self.current is None or not self.current.cartons:
            return None
        return self.best.total_items / self.current.total_items - 1


@attrs.frozen(kw_only=True)
class Designs:
    """The result of :func:`design`.

    Parameters
    ----------
    items
        A design for each item, in the study's order.
    plan
        A validated plan with a load for each item, in that order. Its boxes are the best cartons.
    """

    items: tuple[Design, ...]
    plan: Plan = attrs.field(repr=False)


@attrs.frozen(kw_only=True)
class Section:
    """The part of a container's floor that one order has to itself.

    Parameters
    ----------
    id
        The item's id.
    container
        Which container it is in, from 1.
    x, y : length
        Its corner.
    direction
        "along" the container's length, or "across" what earlier sections left at the door end.
    section_length : length
        How far it reaches in that direction.
    cut
        Whether the order goes on in a later container.
    loading
        Its cartons.
    """

    id: str
    container: int
    x: Decimal
    y: Decimal
    direction: Literal["along", "across"]
    section_length: Decimal
    cut: bool
    loading: Loading


@attrs.frozen(kw_only=True)
class Shipment:
    """The result of :func:`orders`.

    Parameters
    ----------
    sections
        In loading order.
    plan
        A validated plan with a load for each container. Its boxes are the orders' cartons.
    """

    sections: tuple[Section, ...]
    plan: Plan = attrs.field(repr=False)
