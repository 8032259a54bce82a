"""A type of pallet, on which boxes are built up before they go into containers."""

from decimal import Decimal

import attrs

from cubeout.model import fields
from cubeout.model.container import Container
from cubeout.model.numbers import ZERO


@attrs.frozen(field_transformer=fields.named)
class Pallet:
    """A type of pallet, and how many there are.

    Parameters
    ----------
    id
        Its name, which no other pallet in the problem has.
    length, width
        The sizes of its deck.
    height
        The most that its cargo may rise above the deck.
    max_weight
        The most that its cargo may weigh.
    quantity
        How many there are. Unlimited, if left out.
    cost
        The price of using one.
    deck
        The height of the empty pallet.
    tare
        The weight of the empty pallet.
    max_load
        The weight that a built pallet bears. If left out it is 0: pallets are not stacked.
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


def as_container(pallet: Pallet) -> Container:
    """Return the room on a pallet."""
    sizes = pallet.length, pallet.width, pallet.height
    return Container(pallet.id, *sizes, pallet.max_weight, pallet.quantity, pallet.cost)
