"""Boxes must come out in the order of their stops."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar

import attrs

from cubeout.constraints.base import FromFields
from cubeout.model.problem import Problem
from cubeout.model.violation import Violation

if TYPE_CHECKING:
    from cubeout.constraints.layout import Layout


@attrs.frozen
class Stops(FromFields):
    """No box has one for a later stop above it, or between it and the door."""

    name: ClassVar[str] = "stop"

    def binds(self, problem: Problem) -> bool:
        return len({box.stop for box in problem.boxes} - {None}) > 1

    def inspect(self, layout: "Layout") -> Iterator[Violation]:
        import numpy as np

        from cubeout.constraints.rectangles import overlapping

        known = np.array([i for i, box in enumerate(layout.boxes) if box.stop is not None], int)
        stops = np.array([layout.boxes[index].stop for index in known], int)
        order = np.searchsorted(np.unique(stops), stops)
        low, high = layout.ranks
        for axis, where in ((2, "above it"), (0, "between it and the door")):
            outlines, blocked = layout.outlines(axis), set()
            # Two stops differ first in one bit, so each pair meets in one of these rounds.
            for bit in range(int(order.max(initial=0)).bit_length()):
                later, sheets = (order >> bit) & 1 == 1, order >> (bit + 1)
                for early, late in overlapping(
                    outlines, known[~later], sheets[~later], known[later], sheets[later]
                ):
                    wrong = low[late, axis] >= high[early, axis]
                    for one, other in zip(early[wrong].tolist(), late[wrong].tolist(), strict=True):
                        if one not in blocked:
                            blocked.add(one)
                            yield self.fault(
                                f"{layout.name(one)}, for stop {layout.boxes[one].stop}, has "
                                f"{layout.name(other)}, for stop {layout.boxes[other].stop}, "
                                + where,
                                one,
                                other,
                            )
