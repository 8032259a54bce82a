"""How high a box's base may be."""

from collections.abc import Hashable, Iterator
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

import attrs

from cubeout.model.box import Box
from cubeout.model.fields import Number
from cubeout.model.numbers import ZERO, show, to_decimal
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive, by_box, ids

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


def _height(value: Number) -> Decimal:
    return to_decimal(value)


def _optional_height(value: Number | None) -> Decimal | None:
    return None if value is None else to_decimal(value)


@attrs.frozen
class HeightRange(Primitive):
    """The base of some boxes lies within a range of heights above the container's floor.

    Parameters
    ----------
    boxes : str or iterable of str
        The boxes' ids.
    lowest, highest : length
        The ends of the range, in the problem's unit of length. `highest` may be None.

    Examples
    --------
    >>> from cubeout import HeightRange
    >>> HeightRange(["pump", "motor"], highest=0).highest
    Decimal('0')
    """

    boxes: tuple[str, ...] = attrs.field(converter=ids)
    lowest: Decimal = attrs.field(default=ZERO, converter=_height)
    highest: Decimal | None = attrs.field(default=None, converter=_optional_height)


class HeightCheck(Check[HeightRange], kind=HeightRange):
    @cached_property
    def _ranges(self) -> dict[str, tuple[Decimal, Decimal]]:
        endless = Decimal("Infinity")
        return {
            name: (
                max(ZERO, *(each.lowest for each in named)),
                min(endless if each.highest is None else each.highest for each in named),
            )
            for name, named in by_box(self.primitives).items()
        }

    def binds(self) -> bool:
        return any(low > 0 or high.is_finite() for low, high in self._ranges.values())

    def row(self, box: Box) -> Hashable:
        return self._ranges.get(box.id)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        ranges, unit = self._ranges, self.problem.units.length
        for index, one in enumerate(layout.load.placements):
            if one.box in ranges:
                lowest, highest = ranges[one.box]
                if one.z > highest:
                    where = f"no higher than {show(highest)} {unit}" if highest else "on the floor"
                    yield self.fault(f"{layout.name(index)} must stand {where}", index)
                elif one.z < lowest:
                    where = f"no lower than {show(lowest)} {unit}"
                    yield self.fault(f"{layout.name(index)} must stand {where}", index)
