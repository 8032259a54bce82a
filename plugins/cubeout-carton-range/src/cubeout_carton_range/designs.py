"""Makes the cartons that a range may have, where any size can be ordered."""

import math
import statistics
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

import attrs
import numpy as np

from cubeout import Box, Container, Rate, Size, Units
from cubeout_carton_range.envelopes import Floats

#: By default, a usual product is about this many steps long.
_STEPS_A_PRODUCT = 50


def usual_step(products: Sequence[Box], units: Units) -> Decimal:
    """Return a round step for sizes, such as 5 mm or a quarter of an inch."""
    aim = float(statistics.median(max(box.outer) for box in products)) / _STEPS_A_PRODUCT
    if units.length in ("in", "ft"):
        return Decimal(2) ** round(math.log2(aim))
    power = Decimal(10) ** math.floor(math.log10(aim))
    return min((power * times for times in (1, 2, 5, 10)), key=lambda x: abs(float(x) - aim))


def _surface(sides: Iterable[Decimal]) -> Decimal:
    a, b, c = sides
    return a * b + b * c + c * a


def _rounded(value: Decimal) -> Decimal:
    return Decimal(f"{value:.3g}")


@attrs.frozen(kw_only=True)
class Designs:
    """New cartons, of the same board as those that they are `like`."""

    step: Decimal
    rate: Rate | None
    max_weight: Decimal | None
    like: Sequence[Container]
    _board: dict[str, Any] = attrs.field(init=False)

    @_board.default
    def _measure(self) -> dict[str, Any]:
        """Return the usual walls, and the usual tare and cost for an area."""
        if not self.like:
            return {"walls": (0, 0, 0), "tare": Decimal(0), "cost": Decimal(0)}
        sizes = [(x.length, x.width, x.height) for x in self.like]
        pairs = list(zip(self.like, sizes, strict=True))
        walls = [statistics.median(x.outside[i] - s[i] for x, s in pairs) for i in range(3)]
        tare = statistics.median(x.tare / _surface(s) for x, s in pairs)
        cost = statistics.median(x.cost / _surface(s) for x, s in pairs)
        return {"walls": walls, "tare": tare, "cost": cost}

    def steps(self, sizes: Floats) -> list[tuple[int, ...]]:
        """Return the different sizes in whole steps, rounded up."""
        counts = np.maximum(np.ceil(sizes / float(self.step) - 1e-6), 1).astype(np.int64)
        return list(dict.fromkeys(map(tuple, counts.tolist())))

    def carton(self, steps: Sequence[int]) -> Container:
        """Return the carton of so many steps."""
        length, width, height = sides = [(self.step * count).normalize() for count in steps]
        walls, area = self._board["walls"], _surface(sides)
        outer = Size(*(side + wall for side, wall in zip(sides, walls, strict=True)))
        return Container(
            "x".join(f"{side:f}" for side in sides),
            *(length, width, height),
            max_weight=self.max_weight,
            cost=_rounded(self._board["cost"] * area),
            tare=_rounded(self._board["tare"] * area),
            outer=outer if any(walls) else None,
            rate=self.rate,
        )
