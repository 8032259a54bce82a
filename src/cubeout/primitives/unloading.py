"""The order in which boxes must come out."""

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING

import attrs

from cubeout.model.box import Box
from cubeout.model.violation import Violation
from cubeout.primitives.base import Check, Primitive

if TYPE_CHECKING:
    from cubeout.primitives.layout import Layout


@attrs.frozen
class UnloadOrder(Primitive):
    """No box has one for a later `stop` above it, or between it and the door."""


class UnloadCheck(Check[UnloadOrder], kind=UnloadOrder):
    def binds(self) -> bool:
        return len({box.stop for box in self.problem.boxes} - {None}) > 1

    def row(self, box: Box) -> Hashable:
        return box.stop

    def in_load(self, layout: "Layout") -> Iterator[Violation]:
        import numpy as np

        from cubeout.primitives.rectangles import overlapping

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
