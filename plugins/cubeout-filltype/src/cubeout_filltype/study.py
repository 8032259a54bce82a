"""What the user states: the container, the limits of a carton, and the items."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal

import attrs

from cubeout import Box, Container, InputError, Problem, Units, equipment
from cubeout_filltype import values

#: `orders` tries every waiting order in every container, so its time grows with the square of this.
MAX_ITEMS = 1000


@attrs.frozen(field_transformer=values.named, kw_only=True)
class CartonLimits:
    """What any carton must keep to.

    Parameters
    ----------
    length, width, height
        The least and the most of each outside size.
    wall : length
        The thickness of each of its six faces.
    tare : weight
        Its weight when empty, with any bags and liners.
    max_weight : weight or None
        The most that it may weigh when full.
    """

    length: tuple[Decimal, ...] = attrs.field(converter=values.span)
    width: tuple[Decimal, ...] = attrs.field(converter=values.span)
    height: tuple[Decimal, ...] = attrs.field(converter=values.span)
    wall: Decimal = attrs.field(default=Decimal(0), converter=values.gap)
    tare: Decimal = attrs.field(default=Decimal(0), converter=values.weight)
    max_weight: Decimal | None = attrs.field(default=None, converter=values.optional_weight)


@attrs.frozen(field_transformer=values.named)
class CurrentCarton:
    """The carton that an item goes in today. It need not keep to the limits.

    Parameters
    ----------
    length, width, height : length
        Its outside sizes.
    items
        How many items it holds.
    """

    length: Decimal = attrs.field(converter=values.size)
    width: Decimal = attrs.field(converter=values.size)
    height: Decimal = attrs.field(converter=values.size)
    items: int = attrs.field(converter=values.positive)


@attrs.frozen(field_transformer=values.named)
class Item:
    """A product: round with a `diameter`, or box-shaped with a `length` and a `width`.

    Parameters
    ----------
    id
        Its name, which no other item has.
    height : length
        The height of one.
    diameter : length or None
        Its greatest diameter. A round item stands upright.
    length, width : length or None
        Its other sizes, if it is box-shaped.
    nesting_step : length or None
        What each further one adds to a stack, if they nest. Its height, if left out.
    weight : weight
        The weight of one.
    staggered
        Whether rows of round stacks may also be staggered, as in a honeycomb.
    rotation
        "upright"; or "any", if a box-shaped item that does not nest may lie on any side.
    current_carton
        Today's carton, to compare with.
    quantity
        How many are ordered. Only :func:`orders` needs it.
    priority
        An order with a higher one is loaded first.
    """

    id: str = attrs.field(converter=values.name)
    height: Decimal = attrs.field(converter=values.size)
    diameter: Decimal | None = attrs.field(default=None, converter=values.optional_size)
    length: Decimal | None = attrs.field(default=None, converter=values.optional_size)
    width: Decimal | None = attrs.field(default=None, converter=values.optional_size)
    nesting_step: Decimal | None = attrs.field(default=None, converter=values.optional_size)
    weight: Decimal = attrs.field(default=Decimal(0), converter=values.weight)
    staggered: bool = False
    rotation: Literal["upright", "any"] = "upright"
    current_carton: CurrentCarton | None = None
    quantity: int | None = attrs.field(default=None, converter=values.optional_count)
    priority: int = attrs.field(default=0, converter=values.whole)

    def __attrs_post_init__(self) -> None:
        if faults := list(self._faults()):
            raise InputError(*faults)

    def _faults(self) -> Iterator[str]:
        sides = [side for side in ("length", "width") if getattr(self, side) is not None]
        if self.diameter is None and len(sides) < 2:
            yield "diameter is missing; give it, or both length and width"
        if self.diameter is not None and sides:
            yield f"{sides[0]}: an item with a diameter has none; give one or the other"
        if self.nesting_step is not None and self.nesting_step > self.height:
            yield f"nesting_step: {self.nesting_step} must be at most the height, {self.height}"
        if self.staggered and self.diameter is None:
            yield "staggered: only an item with a diameter can be"
        if self.rotation not in ("upright", "any"):
            yield f'rotation: {values.quoted(self.rotation)} must be "upright" or "any"'
        if self.rotation == "any" and (self.diameter or self.nesting_step):
            yield 'rotation: "any" is for box-shaped items that do not nest; others stand upright'

    @property
    def base(self) -> tuple[Decimal, Decimal]:
        """The length and the width of the floor that one stands on."""
        length, width = self.diameter or self.length, self.diameter or self.width
        assert length is not None
        assert width is not None
        return length, width


def _items(items: Iterable[Item]) -> tuple[Item, ...]:
    return tuple(items)


@attrs.frozen(field_transformer=values.named, kw_only=True)
class Study:
    """The input of :func:`design` and :func:`orders`, and the shape of their JSON file.

    Read a file with ``cubeout.read_record(path, Study)``.

    Parameters
    ----------
    container
        A :class:`cubeout.Container`, or a name that :func:`cubeout.equipment` knows, as "40hc".
    carton
        The limits of a carton.
    items
        The products.
    units
        The units of all sizes and weights; mm and kg if left out.
    target_utilization : share
        For :func:`orders`: no order is cut for a container that is already this full.
    min_split : share
        For :func:`orders`: an order is cut only if more than this share of it goes in.
    """

    container: str | Container
    carton: CartonLimits
    items: tuple[Item, ...] = attrs.field(converter=_items)
    units: Units = attrs.field(factory=Units)
    target_utilization: Decimal = attrs.field(default=Decimal("0.95"), converter=values.share)
    min_split: Decimal = attrs.field(default=Decimal("0.5"), converter=values.share)

    def __attrs_post_init__(self) -> None:
        if faults := list(self._faults()):
            raise InputError(*faults)

    def _faults(self) -> Iterator[str]:
        try:
            container = container_of(self)
        except InputError as error:
            yield from error.at("container").messages
        else:
            for field in ("axles", "placed"):
                if getattr(container, field):
                    yield f"container.{field}: filltype cannot keep this rule; leave it out"
            if container.quantity == 0:
                yield "container.quantity: 0 must be 1 or more"
        if not 1 <= len(self.items) <= MAX_ITEMS:
            yield f"items: the list has {len(self.items):,}; it needs from 1 to {MAX_ITEMS:,}"
        first: dict[str, int] = {}
        for index, item in enumerate(self.items):
            if first.setdefault(item.id, index) != index:
                yield (
                    f"items[{index}].id: {values.quoted(item.id)} is repeated from "
                    f"items[{first[item.id]}]; each id must be unique"
                )


def container_of(study: Study) -> Container:
    """Return a study's container, looking it up if it is given by name."""
    given = study.container
    if isinstance(given, str):
        return equipment(given, study.units)
    # A problem puts named equipment into its own units.
    return Problem([given], [Box("any", 1, 1, 1)], study.units).containers[0]
