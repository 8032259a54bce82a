"""Boxes must not be crushed."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.numbers import show
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


#: Doubles settle every box whose load is further than this, relatively, from its limit.
_DOUBT = 1e-9


class _SupportGraph:
    """How weight passes down: each box shares its own and its load by contact area."""

    def __init__(self, layout: "Layout") -> None:
        self.layout = layout
        self.resting = layout.resting_area.tolist()
        self.above: list[list[tuple[int, int]]] = [[] for _ in layout.boxes]
        for upper, lower, area in zip(*(part.tolist() for part in layout.contacts), strict=True):
            self.above[lower].append((upper, area))
        self.downwards = layout.ranks[0][:, 2].argsort()[::-1].tolist()

    def estimates(self) -> list[float]:
        """Return the load on every box, in doubles."""
        weights = [float(box.weight) for box in self.layout.boxes]
        borne = [0.0] * len(weights)
        for index in self.downwards:
            for upper, area in self.above[index]:
                borne[index] += (weights[upper] + borne[upper]) * (area / self.resting[upper])
        return borne

    def exact(self, wanted: list[int]) -> dict[int, Fraction]:
        """Return the exact load on some boxes, and on all that they carry."""
        needed, todo = set(wanted), list(wanted)
        while todo:
            found = {upper for upper, _ in self.above[todo.pop()]} - needed
            needed |= found
            todo += found
        borne: dict[int, Fraction] = {}
        for index in self.downwards if needed else ():
            if index in needed:
                borne[index] = sum(
                    (
                        (Fraction(self.layout.boxes[upper].weight) + borne[upper])
                        * Fraction(area, self.resting[upper])
                        for upper, area in self.above[index]
                    ),
                    Fraction(0),
                )
        return borne


@attrs.frozen
class MaxLoad(FromFields):
    """No box bears more than its `max_load`, and one whose limit is 0 has nothing on it."""

    name: ClassVar[str] = "max_load"

    def binds(self, problem: Problem) -> bool:
        return any(box.max_load is not None for box in problem.boxes)

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        stack = _SupportGraph(layout)
        borne = stack.estimates()
        limits = {
            index: box.max_load
            for index, box in enumerate(layout.boxes)
            if box.max_load is not None
            and stack.above[index]
            and borne[index] >= float(box.max_load) * (1 - _DOUBT)
        }
        exact = stack.exact([i for i in limits if borne[i] < float(limits[i]) * (1 + _DOUBT)])
        unit = layout.problem.units.weight
        for index, limit in limits.items():
            if not limit:
                yield self.fault(f"{layout.name(index)} must have nothing on top", index)
            elif index not in exact or exact[index] > Fraction(limit):
                yield self.fault(
                    f"{layout.name(index)} bears {borne[index]:.10g} {unit}, and its max_load is "
                    f"{show(limit)} {unit}",
                    index,
                )
