"""A type of pallet, on which boxes are built up before they go into containers."""

from collections.abc import Iterable
from decimal import Decimal

import attrs

from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.container import Container
from cubeout.model.numbers import EXACT, ZERO


@attrs.frozen(field_transformer=fields.named)
class Pallet:
    """A type of pallet, and how many there are.

    Parameters
    ----------
    id
        Its name, which no other pallet in the problem has.
    length, width : length
        The sizes of its deck.
    height : length
        The most that its cargo may rise above the deck.
    max_weight : weight or None
        The most that its cargo may weigh.
    quantity
        How many there are. Unlimited, if left out.
    cost : price
        The price of using one.
    deck : length
        The height of the empty pallet.
    tare : weight
        The weight of the empty pallet.
    max_load : weight
        The weight that a built pallet bears. If left out it is 0: pallets are not stacked.
    overhang : length
        How far boxes may reach past each edge of the deck, but never more than half the shortest
        side that any box may have on it. A built pallet takes that much more room on every side.
    arrange
        How its cargo lies, as for a container. If left out, "height".
    """

    id: str = attrs.field(converter=fields.name)
    length: Decimal = attrs.field(converter=fields.size)
    width: Decimal = attrs.field(converter=fields.size)
    height: Decimal = attrs.field(converter=fields.size)
    max_weight: Decimal | None = attrs.field(default=None, converter=fields.optional_amount)
    quantity: int | None = attrs.field(default=None, converter=fields.quantity)
    cost: Decimal = attrs.field(default=ZERO, converter=fields.price)
    deck: Decimal = attrs.field(default=ZERO, converter=fields.amount, kw_only=True)
    tare: Decimal = attrs.field(default=ZERO, converter=fields.amount, kw_only=True)
    max_load: Decimal = attrs.field(default=ZERO, converter=fields.amount, kw_only=True)
    overhang: Decimal = attrs.field(default=ZERO, converter=fields.amount, kw_only=True)
    arrange: str | None = attrs.field(default=None, converter=fields.arrangement, kw_only=True)


def margin(overhang: Decimal, boxes: Iterable[Box]) -> Decimal:
    """Return how much longer and wider than its deck the cargo of a pallet may be."""
    if not overhang:
        return ZERO
    # With more, a box at the edge would have its centre off the deck.
    sides = (side for box in boxes for way in box.orientations for side in (way.dx, way.dy))
    return min(EXACT.multiply(2, overhang), min(sides))


def as_container(pallet: Pallet, boxes: Iterable[Box]) -> Container:
    """Return the room that a pallet has for a problem's boxes. Its deck lies in the middle."""
    more = margin(pallet.overhang, boxes)
    sizes = EXACT.add(pallet.length, more), EXACT.add(pallet.width, more), pallet.height
    terms = pallet.max_weight, pallet.quantity, pallet.cost
    return Container(pallet.id, *sizes, *terms, arrange=pallet.arrange)
