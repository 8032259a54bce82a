"""What the top of a built pallet offers to whatever is put on it."""

import math
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property

from cubeout.model.placement import Load
from cubeout.model.problem import Problem
from cubeout.primitives.bearing import Bearing, limit_at
from cubeout.primitives.layout import Layout


class Top:
    """A pallet's cargo under a rigid deck that covers it. Figures are estimates, to steer by."""

    def __init__(self, cargo: Load, problem: Problem) -> None:
        self._layout = layout = Layout(cargo, problem)
        self._resting = layout.resting_area.tolist()
        contacts = zip(*(part.tolist() for part in layout.contacts), strict=True)
        #: Each contact after those on its upper box.
        self._contacts = sorted(contacts, key=lambda each: -cargo.placements[each[0]].z)
        sides, height = layout.high - layout.low, layout.high[:, 2].max()
        highest = (layout.high[:, 2] == height).nonzero()[0].tolist()
        self._areas = {n: int(sides[n, 0]) * int(sides[n, 1]) for n in highest}
        self._scale = 100**layout.places
        #: The ids of the boxes that reach the top, and of those on the deck.
        self.highest = {cargo.placements[n].box for n in highest}
        self.lowest = {one.box for one in cargo.placements if not one.z}
        #: The area of the top, and its share of the pallet's.
        self.area = Decimal(sum(self._areas.values())) / self._scale
        self.cover = self.area / (layout.container.length * layout.container.width)

    def _chains(self, starts: dict[int, int]) -> dict[int, int]:
        """Return the longest chain from each box up to one of `starts`, where there is one."""
        lengths = dict(starts)
        for upper, lower, _ in self._contacts:
            if upper in lengths:
                lengths[lower] = max(lengths.get(lower, 0), lengths[upper] + 1)
        return lengths

    @cached_property
    def layers(self) -> int:
        """The longest chain of boxes, each resting on the last."""
        return max(self._chains(dict.fromkeys(range(len(self._layout)), 1)).values())

    def _limit(self, bearing: Bearing, index: int) -> Decimal | None:
        layout = self._layout
        return limit_at(bearing, layout.boxes[index], layout.load.placements[index].dz)

    def spare_layers(self, bearing: Bearing) -> Decimal | None:
        """Return how many more layers the boxes bear, or None for any number."""
        chains = self._chains(dict.fromkeys(self._areas, 1)).items()
        limits = ((self._limit(bearing, index), length) for index, length in chains)
        return min((limit - length for limit, length in limits if limit is not None), default=None)

    def _spare(self, bearing: Bearing) -> Iterator[float]:
        total = sum(self._areas.values())
        shares = {index: area / total for index, area in self._areas.items()}
        weights = [float(box.weight) for box in self._layout.boxes]
        borne = [0.0] * len(weights)
        for upper, lower, area in self._contacts:
            part, down = area / self._resting[upper], weights[upper] + borne[upper]
            borne[lower] += down * part
            if upper in shares:
                shares[lower] = shares.get(lower, 0) + shares[upper] * part
                if (
                    bearing.measure == "pressure"
                    and (most := self._limit(bearing, lower)) is not None
                ):
                    yield (float(most) * self._resting[upper] / self._scale - down) / shares[upper]
        for index in self._areas if bearing.measure == "pressure" else shares:
            if (most := self._limit(bearing, index)) is not None:
                by_area = bearing.measure == "pressure"
                yield (
                    float(most * self.area)
                    if by_area
                    else (float(most) - borne[index]) / shares[index]
                )

    def spare_weight(self, bearing: Bearing) -> Decimal | None:
        """Return how much more weight the boxes bear, or None for any."""
        least = min(self._spare(bearing), default=math.inf)
        return None if least == math.inf else round(Decimal(f"{max(least, 0):.10g}"), 9)
