"""A type of box, and the ways it may be turned."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

import attrs

from cubeout.model import fields
from cubeout.model.errors import InputError
from cubeout.model.frozen import (
    EMPTY,
    amount_or_by_side,
    amount_or_by_side_schema,
    own_data,
    record,
)
from cubeout.model.numbers import EXACT, ZERO, show, tidy

_N = TypeVar("_N", int, Decimal)
_SIDES = ("length", "width", "height")
_ROTATIONS = ("any", "upright", "fixed")
CUBOID, CYLINDER = _SHAPES = "cuboid", "cylinder"


@attrs.frozen(order=True)
class Orientation:
    """A box's extent along x, y and z when it is turned one way. It unpacks as the three.

    Parameters
    ----------
    dx, dy, dz : length
        Its extent along each axis.
    """

    dx: Decimal
    dy: Decimal
    dz: Decimal

    def __iter__(self) -> Iterator[Decimal]:
        return iter((self.dx, self.dy, self.dz))


def _rotation(value: str | Iterable[str]) -> str | tuple[str, ...]:
    if isinstance(value, str | dict) or not isinstance(value, Iterable):
        return fields.one_of(value, _ROTATIONS, "a rotation, or a list of sides")
    sides = tuple(dict.fromkeys(fields.one_of(side, _SIDES, "a side") for side in value))
    if not sides:
        raise InputError(f"{show(value)} must name at least one side that may be vertical")
    return sides


fields.describe(
    _rotation,
    anyOf=[
        {"enum": list(_ROTATIONS)},
        {"type": "array", "items": {"enum": list(_SIDES)}, "minItems": 1},
    ],
)


def _shape(value: str) -> str:
    return fields.one_of(value, _SHAPES, "a shape")


fields.describe(_shape, enum=list(_SHAPES))


def _pressure(
    value: fields.Number | Mapping[str, fields.Number | None] | None,
) -> Decimal | Mapping[str, Decimal] | None:
    return None if value is None else amount_or_by_side(value, _SIDES)


fields.describe(_pressure, **amount_or_by_side_schema(_SIDES, "null"))


@attrs.frozen(field_transformer=fields.named)
class Box:
    """A type of box, and how many there are.

    Parameters
    ----------
    id
        Its name, which no other box in the problem has.
    length, width, height : length
        Its outside sizes.
    weight : weight
        The weight of one.
    quantity
        How many to pack. None (null in a file) means as many as fit.
    rotation
        "any"; "upright" (the height stays vertical); "fixed" (the length also stays along the
        container's); or a list of the sides that may be vertical, such as ["height", "width"].
    max_load : weight or None
        The weight that it bears. 0 means nothing on top.
    stop
        Its delivery stop; 1 is unloaded first.
    priority
        Higher goes in first when not all fits.
    value : number or None
        What packing one is worth. Its volume, if left out.
    group
        Boxes of one group travel in one container, all of them or none.
    padding : length
        The thickness of wrapping on each face. Placements include it.
    floor_only
        Whether it must stand on the floor.
    containers
        The ids of the only containers that it may go in.
    max_layers
        The longest chain of boxes, each resting on the last, that may start with it. 1 means
        nothing on top.
    stack_class
        It rests on, and carries, only boxes of the same class.
    max_pressure
        The weight over the area at each contact on its top; or a limit for each side that may be
        vertical, as {"height": 0.05, "width": 0.02}.
    shape
        "cuboid", or "cylinder": its axis is its height, and its length and width are its diameter.
    nesting : length
        How far it sinks in when it stands upright and squarely on another of the same id.
    tags
        Names by which `apart` and `caps` know it, beside its id and its group.
    meta
        Your own data, which is carried into the plan and the load lists.
    attributes
        The values of the fields that plugins' rules declare, by name.

    Examples
    --------
    >>> from cubeout import Box
    >>> kettle = Box("kettle", 400, 300, 255, weight=1.8, quantity=100, rotation="upright")
    >>> kettle.volume
    Decimal('30600000')
    """

    id: str = attrs.field(converter=fields.name)
    length: Decimal = attrs.field(converter=fields.size)
    width: Decimal = attrs.field(converter=fields.size)
    height: Decimal = attrs.field(converter=fields.size)
    weight: Decimal = attrs.field(default=ZERO, converter=fields.amount)
    quantity: int | None = attrs.field(default=1, converter=fields.quantity)
    rotation: str | tuple[str, ...] = attrs.field(default="any", converter=_rotation)
    max_load: Decimal | None = attrs.field(
        default=None, converter=fields.optional_amount, kw_only=True
    )
    stop: int | None = attrs.field(default=None, converter=fields.optional_ordinal, kw_only=True)
    priority: int = attrs.field(default=0, converter=fields.rank, kw_only=True)
    value: Decimal | None = attrs.field(default=None, converter=fields.optional_price, kw_only=True)
    group: str | None = attrs.field(default=None, converter=fields.optional_name, kw_only=True)
    padding: Decimal = attrs.field(default=ZERO, converter=fields.amount, kw_only=True)
    floor_only: bool = attrs.field(default=False, converter=fields.flag, kw_only=True)
    containers: tuple[str, ...] | None = attrs.field(
        default=None, converter=fields.optional_names, kw_only=True
    )
    max_layers: int | None = attrs.field(
        default=None, converter=fields.optional_ordinal, kw_only=True
    )
    stack_class: str | None = attrs.field(
        default=None, converter=fields.optional_name, kw_only=True
    )
    max_pressure: Decimal | Mapping[str, Decimal] | None = attrs.field(
        default=None, converter=_pressure, kw_only=True
    )
    shape: str = attrs.field(default=CUBOID, converter=_shape, kw_only=True)
    nesting: Decimal = attrs.field(default=ZERO, converter=fields.amount, kw_only=True)
    tags: tuple[str, ...] = attrs.field(default=(), converter=fields.names, kw_only=True)
    meta: Mapping[str, Any] = attrs.field(default=EMPTY, converter=own_data, kw_only=True)
    attributes: Mapping[str, Any] = attrs.field(default=EMPTY, converter=record, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if self.shape == CYLINDER and self.length != self.width:
            raise InputError(
                f"width: {show(self.width)} must equal the length, {show(self.length)}: both are "
                "a cylinder's diameter"
            )
        if self.nesting >= self.height:
            raise InputError(
                f"nesting: {show(self.nesting)} must be less than the height, {show(self.height)}"
            )

    def get(self, name: str, default: Any = None) -> Any:
        """Return the field or the attribute called `name`, or `default` if it has none."""
        value = getattr(self, name) if name in _FIELDS else self.attributes.get(name)
        return default if value is None else value

    @property
    def outer(self) -> tuple[Decimal, Decimal, Decimal]:
        """Its length, width and height with the padding."""
        if self.padding == ZERO:
            return self.length, self.width, self.height
        sides = self.length, self.width, self.height
        length, width, height = (tidy(EXACT.fma(2, self.padding, side)) for side in sides)
        return length, width, height

    @cached_property
    def volume(self) -> Decimal:
        """The room that one takes, padding included."""
        length, width, height = self.outer
        return EXACT.multiply(EXACT.multiply(length, width), height)

    @property
    def worth(self) -> Decimal:
        """Its value, or its volume if it has none."""
        return self.volume if self.value is None else self.value

    @cached_property
    def orientations(self) -> tuple[Orientation, ...]:
        """The distinct ways that it may lie, padding included, in ascending order."""
        return tuple(
            Orientation(*orientation) for orientation in orientations_of(self.outer, self.rotation)
        )


_FIELDS = frozenset(attrs.fields_dict(Box))


def vertical_sides(box: Box, height: Decimal) -> list[str]:
    """Return the names of the sides that may be vertical when a box lies `height` high."""
    sides = dict(zip(_SIDES, box.outer, strict=True))
    return [side for side in _vertical(box.rotation) if sides[side] == height]


def _vertical(rotation: str | tuple[str, ...]) -> tuple[str, ...]:
    if isinstance(rotation, str):
        return _SIDES if rotation == "any" else ("height",)
    return rotation


def orientations_of(
    sides: tuple[_N, _N, _N], rotation: str | tuple[str, ...]
) -> list[tuple[_N, _N, _N]]:
    """Return the orders of a length, width and height that a rotation allows, ascending."""
    if rotation == "fixed":
        return [sides]
    if rotation == "any":
        a, b, c = sorted(sides)
        every = [(a, b, c), (a, c, b), (b, a, c), (b, c, a), (c, a, b), (c, b, a)]
        return every if a != b != c else sorted(set(every))
    orientations = set()
    for up in map(_SIDES.index, _vertical(rotation)):
        orientations.add((sides[up - 1], sides[up - 2], sides[up]))
        orientations.add((sides[up - 2], sides[up - 1], sides[up]))
    return sorted(orientations)
