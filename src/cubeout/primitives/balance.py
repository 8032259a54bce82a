"""Where the cargo's weight may lie: near the middle, and within the axles' limits."""

from collections.abc import Hashable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.model import fields
from cubeout.model.box import Box
from cubeout.model.container import Axles
from cubeout.model.numbers import ZERO, show
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


@attrs.frozen
class Balance(Primitive):
    """The cargo's centre of gravity is near the centre of the floor, if it weighs anything.

    Parameters
    ----------
    length, width : length or None
        How far off it may be along x, and along y; None for any distance.
    """

    length: Decimal | None = attrs.field(default=None, converter=fields.optional_amount)
    width: Decimal | None = attrs.field(default=None, converter=fields.optional_amount)


@attrs.frozen
class AxleLimits(Primitive):
    """A container's `axles` bear the cargo; with `later`, what is left of it after each stop."""

    later: bool = False


class BalanceCheck(Check[Balance], kind=Balance):
    incremental: ClassVar[bool] = False

    def binds(self) -> bool:
        limited = any((each.length, each.width) != (None, None) for each in self.primitives)
        return limited and any(box.weight for box in self.problem.boxes)

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        weights, unit = [box.weight for box in layout.boxes], self.problem.units.length
        for axis, name in enumerate(("length", "width") if layout.weight else ()):
            centre = Fraction(layout.moment(axis, weights)) / Fraction(layout.weight)
            offset = abs(centre - Fraction(getattr(layout.container, name)) / 2)
            for limit in (getattr(each, name) for each in self.primitives):
                if limit is not None and offset > Fraction(limit):
                    yield self.fault(
                        f"the centre of gravity is {float(offset):.10g} {unit} off centre along "
                        f"{'xy'[axis]}, and the limit is {show(limit)} {unit}"
                    )


class AxleCheck(Check[AxleLimits], kind=AxleLimits):
    incremental: ClassVar[bool] = False

    def binds(self) -> bool:
        weighed = any(box.weight for box in self.problem.boxes)
        return weighed and any(container.axles for container in self.problem.containers)

    def row(self, box: Box) -> Hashable:
        return box.stop if any(each.later for each in self.primitives) else None

    def _overloads(self, layout: "Layout", axles: Axles, weights: list[Decimal]) -> Iterator[str]:
        total, front = sum(map(Fraction, weights)), Fraction(axles.front)
        moment, unit = Fraction(layout.moment(0, weights)), self.problem.units.weight
        on_rear = (moment - total * front) / (Fraction(axles.rear) - front)
        for which, carried, limit in (
            ("front", total - on_rear, axles.max_front),
            ("rear", on_rear, axles.max_rear),
        ):
            if carried > Fraction(limit):
                yield (
                    f"the {which} axle carries {float(carried):.10g} {unit} of cargo, and its "
                    f"limit is {show(limit)} {unit}"
                )

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        axles, boxes = layout.container.axles, layout.boxes
        for each in self.primitives if axles else ():
            assert axles
            if not each.later:
                weights = [box.weight for box in boxes]
                yield from map(self.fault, self._overloads(layout, axles, weights))
            elif axles.each_stop:
                for stop in sorted({box.stop for box in boxes if box.stop}):
                    left = [ZERO if box.stop and box.stop <= stop else box.weight for box in boxes]
                    for words in self._overloads(layout, axles, left):
                        yield self.fault(f"after stop {stop}, {words}")
