"""A packing problem."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import attrs

from cubeout.model import fields, limits
from cubeout.model.box import Box
from cubeout.model.container import Container, is_shaped_inside
from cubeout.model.equipment import in_units
from cubeout.model.errors import InputError, suggest
from cubeout.model.frozen import EMPTY, own_data, record
from cubeout.model.numbers import show
from cubeout.model.pallet import Pallet
from cubeout.model.shapes import is_shaped
from cubeout.model.units import Units

DEFAULT_SUPPORT = Decimal("0.75")
_SPLITS = ("even_weight",)


def _settings(value: Mapping[str, Any]) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{show(value)} must be an object that maps rules' names to settings")
    return record(value)


fields.describe(_settings, type="object")


def _units(value: Units | Mapping[str, str]) -> Units:
    if not isinstance(value, Mapping):
        return value
    for key in value.keys() - attrs.fields_dict(Units):
        raise InputError(f"{show(key)} is not a field. {suggest(key, attrs.fields_dict(Units))}")
    return Units(**value)


def _split(value: str | None) -> str | None:
    return None if value is None else fields.one_of(value, _SPLITS, "a way to split")


fields.describe(_split, enum=[*_SPLITS, None])


def _repeats(where: str, types: Sequence[Box | Container | Pallet]) -> Iterator[str]:
    first: dict[str, int] = {}
    for index, item in enumerate(types):
        earlier = first.setdefault(item.id, index)
        if earlier != index:
            yield (
                f"{where}[{index}].id: {show(item.id)} is repeated from {where}[{earlier}]; "
                "each id must be unique"
            )


@attrs.frozen(field_transformer=fields.named)
class Problem:
    """Boxes to pack, the containers at hand and the rules to keep.

    Parameters
    ----------
    containers
        The types of container.
    boxes
        The types of box.
    units
        The units of all sizes and weights; mm and kg if left out.
    constraints
        Settings of rules by name, such as {"min_support": 1}.
    pallets
        Types of pallet. With any, boxes go onto pallets first, and the pallets into containers.
    split
        With "even_weight", the heaviest load is as light as can be, in no more containers.
    meta
        Your own data, which is carried into the plan and the load lists.

    Raises
    ------
    InputError
        An id is used twice, or the problem is past one of the limits.

    Examples
    --------
    >>> from cubeout import Box, Problem, Units, equipment
    >>> boxes = [Box("kettle", 60, 40, 30, weight=10.8, quantity=160)]
    >>> problem = Problem([equipment("20ft")], boxes, Units("cm"), {"min_support": 1})
    >>> problem.container("20ft").height > 200
    True
    """

    containers: tuple[Container, ...] = attrs.field(
        converter=fields.items, validator=fields.holds(Container, many=True)
    )
    boxes: tuple[Box, ...] = attrs.field(
        converter=fields.items, validator=fields.holds(Box, many=True)
    )
    units: Units = attrs.field(factory=Units, converter=_units, validator=fields.holds(Units))
    constraints: Mapping[str, Any] = attrs.field(factory=dict, converter=_settings, hash=False)
    pallets: tuple[Pallet, ...] = attrs.field(
        default=(), converter=fields.items, validator=fields.holds(Pallet, many=True), kw_only=True
    )
    split: str | None = attrs.field(default=None, converter=_split, kw_only=True)
    meta: Mapping[str, Any] = attrs.field(default=EMPTY, converter=own_data, kw_only=True)

    def __attrs_post_init__(self) -> None:
        try:
            containers = tuple(in_units(each, self.units) for each in self.containers)
        except InputError as error:
            raise error.at("containers") from None
        object.__setattr__(self, "containers", containers)
        faults = list(self._faults())
        if faults:
            raise InputError(*faults)

    def _faults(self) -> Iterator[str]:
        for where, types, most in (
            ("containers", self.containers, limits.MAX_CONTAINER_TYPES),
            ("boxes", self.boxes, limits.MAX_BOX_TYPES),
            ("pallets", self.pallets, limits.MAX_CONTAINER_TYPES),
        ):
            if not types and where != "pallets":
                yield f"{where}: the list is empty; it needs at least one"
            if len(types) > most:
                yield f"{where}: {len(types):,} types are more than the limit of {most:,}"
            yield from _repeats(where, types)
        placed = Counter(one.box for container in self.containers for one in container.placed)
        for name, count in placed.items():
            box = self._boxes.get(name)
            if box is None:
                yield f"placed: {show(name)} is not a box. {suggest(name, self._boxes)}"
            elif box.quantity is not None and count > box.quantity:
                yield f"placed: {count} of {show(name)} exceed its quantity, {box.quantity}"
        built = tuple(f"{pallet.id} #" for pallet in self.pallets)
        for index, box in enumerate(self.boxes):
            if box.id.startswith(built):
                yield f"boxes[{index}].id: {show(box.id)} begins as the ids of built pallets do"
            if box.group is not None and box.quantity is None:
                yield f"boxes[{index}].quantity: a box in a group needs a quantity"

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """How the cargo list that it came from was read. They are not saved, copied or compared."""
        return ()

    @cached_property
    def _boxes(self) -> dict[str, Box]:
        return {box.id: box for box in self.boxes}

    @cached_property
    def _containers(self) -> dict[str, Container]:
        return {container.id: container for container in self.containers}

    @cached_property
    def _endless(self) -> bool:
        return any(box.quantity is None for box in self.boxes)

    def box(self, id: str) -> Box:
        """Return the box with this id, or raise KeyError."""
        return self._boxes[id]

    def container(self, id: str) -> Container:
        """Return the container with this id, or raise KeyError."""
        return self._containers[id]

    def stock(self, container: Container) -> int | None:
        """Return how many of `container` a plan may use, or None for any number.

        One without a quantity counts as one where some box's quantity is "as many as fit".
        """
        if container.quantity is None and (self._endless or container.placed):
            return 1
        return container.quantity

    @property
    def min_support(self) -> Decimal:
        """The share of a box's base that must rest on the floor or on boxes."""
        setting = self.constraints.get("min_support")
        if setting is None:
            return DEFAULT_SUPPORT
        return fields.share(setting["share"] if isinstance(setting, Mapping) else setting)


def with_notes(problem: Problem, notes: Sequence[str]) -> Problem:
    """Give a problem that has just been read its notes, and return it."""
    object.__setattr__(problem, "notes", tuple(notes))
    return problem


def has_shapes(problem: Problem) -> bool:
    """Return whether some box or container of a problem is not a plain cuboid."""
    return any(map(is_shaped, problem.boxes)) or any(map(is_shaped_inside, problem.containers))
