"""Boxes must rest on something."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, ClassVar, Self

import attrs

from cubeout.constraints.base import BuiltIn
from cubeout.model import fields
from cubeout.model.numbers import EXACT, show, tidy
from cubeout.model.problem import DEFAULT_SUPPORT, Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


@attrs.frozen
class MinSupport(BuiltIn):
    """The share of a box's base that rests on the floor or on boxes."""

    name: ClassVar[str] = "min_support"
    share: Decimal = attrs.field(converter=fields.share)

    @classmethod
    def implied(cls, problem: Problem) -> Self:
        return cls(DEFAULT_SUPPORT)

    def binds(self, problem: Problem) -> bool:
        return self.share > 0

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        sides = layout.high - layout.low
        base, resting = sides[:, 0] * sides[:, 1], layout.resting_area
        needed, whole = self.share.as_integer_ratio()
        for index in ((layout.low[:, 2] > 0) & (resting < base)).nonzero()[0]:
            held, area = int(resting[index]), int(base[index])
            if held * whole < needed * area:
                yield self.fault(
                    f"{layout.name(index)} has support under {held * 10000 // area / 100:g}% of "
                    f"its base, and needs {show(tidy(EXACT.multiply(self.share, 100)))}%",
                    index,
                )
