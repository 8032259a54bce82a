"""Where a box may go, and how it may lie."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

import attrs

from cubeout.model.box import Box, Orientation
from cubeout.model.container import Container
from cubeout.model.numbers import show, to_decimal
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive, by_box, ids, optional_ids

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


def _orientations(value: Iterable[Iterable[Decimal]] | None) -> tuple[Orientation, ...] | None:
    return None if value is None else tuple(Orientation(*map(to_decimal, each)) for each in value)


@attrs.frozen
class Allowed(Primitive):
    """Some boxes go only in some containers, or lie only in some ways.

    Parameters
    ----------
    boxes : str or iterable of str
        The boxes' ids.
    containers : str, iterable of str or None
        The ids of the containers that they may go in; None for any.
    orientations : iterable of Orientation or None
        Those of their own orientations that they may have; None for all.
    message : str
        What a violation says of a box in another container.

    Examples
    --------
    >>> from cubeout import Allowed
    >>> Allowed("cheese", containers=["cool-s", "cool-m"]).boxes
    ('cheese',)
    """

    boxes: tuple[str, ...] = attrs.field(converter=ids)
    containers: tuple[str, ...] | None = attrs.field(default=None, converter=optional_ids)
    orientations: tuple[Orientation, ...] | None = attrs.field(
        default=None, converter=_orientations
    )
    message: str = attrs.field(default="", kw_only=True)


class AllowedCheck(Check[Allowed], kind=Allowed):
    @cached_property
    def _named(self) -> dict[str, list[Allowed]]:
        return by_box(self.primitives)

    def _barring(self, box: str, container: str) -> Allowed | None:
        for each in self._named.get(box, ()):
            if each.containers is not None and container not in each.containers:
                return each
        return None

    def _turnable(self, box: Box) -> tuple[Orientation, ...]:
        lists = [each.orientations for each in self._named.get(box.id, ())]
        return tuple(o for o in box.orientations if all(own is None or o in own for own in lists))

    def binds(self) -> bool:
        everywhere = {container.id for container in self.problem.containers}
        return any(
            each.orientations is not None
            or (each.containers is not None and not everywhere.issubset(each.containers))
            for each in self.primitives
            if each.boxes
        )

    def row(self, box: Box) -> Hashable:
        if box.id not in self._named:
            return None
        barred = [each.id for each in self.problem.containers if self._barring(box.id, each.id)]
        turnable = self._turnable(box)
        return (*barred, turnable) if barred or turnable != box.orientations else None

    @property
    def is_positional(self) -> bool:
        return any(each.orientations is not None for each in self.primitives)

    def admits(self, counts: Mapping[str, int], container: Container) -> bool:
        return not any(self._barring(name, container.id) for name in counts)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        container = layout.container.id
        named = {box.id: box for box in layout.boxes if box.id in self._named}
        barring = {name: self._barring(name, container) for name in named}
        forbidden = {
            n: set(box.orientations) - set(self._turnable(box)) for n, box in named.items()
        }
        for index, one in enumerate(layout.load.placements if named else ()):
            if each := barring.get(one.box):
                message = each.message or f"may not go in {show(container)}"
                yield self.fault(f"{layout.name(index)} {message}", index)
            elif Orientation(one.dx, one.dy, one.dz) in forbidden.get(one.box, ()):
                sizes = " × ".join(map(show, (one.dx, one.dy, one.dz)))
                yield self.fault(f"{layout.name(index)} may not lie {sizes}", index)
