"""Checks that hold for every load, whatever the rules: bounds, orientation, overlap, order."""

from collections.abc import Iterator

import numpy as np

from cubeout.model.box import orientations_of
from cubeout.model.numbers import EXACT, show
from cubeout.model.violation import Violation
from cubeout.primitives.layout import Layout
from cubeout.primitives.rectangles import Array, overlapping


def bounds(layout: Layout) -> Iterator[Violation]:
    """Yield a violation for each box that reaches outside the container."""
    container = layout.container
    for axis, side in enumerate((container.length, container.width, container.height)):
        outside = (layout.low[:, axis] < 0) | (layout.high[:, axis] > layout.floor(side))
        for index in outside.nonzero()[0].tolist():
            one = layout.load.placements[index]
            start, extent = ((one.x, one.dx), (one.y, one.dy), (one.z, one.dz))[axis]
            yield Violation(
                "bounds",
                f"{layout.name(index)} spans {show(start)} to {show(EXACT.add(start, extent))} "
                f"along {'xyz'[axis]}, outside the container's 0 to {show(side)}",
                placements=(index,),
            )


def orientation(layout: Layout) -> Iterator[Violation]:
    """Yield a violation for each box that has the wrong sizes, or is turned a forbidden way."""
    allowed: dict[str, set[object]] = {}
    for index, (one, box) in enumerate(zip(layout.load.placements, layout.boxes, strict=True)):
        if box.id not in allowed:
            allowed[box.id] = set(orientations_of(box.outer, box.rotation))
        extent = one.dx, one.dy, one.dz
        if extent not in allowed[box.id]:
            rotation = box.rotation if isinstance(box.rotation, str) else " or ".join(box.rotation)
            why = (
                f"which its rotation ({rotation}) forbids"
                if sorted(extent) == sorted(box.outer)
                else f"but its sizes are {' × '.join(map(show, box.outer))}"
            )
            message = f"{layout.name(index)} lies {' × '.join(map(show, extent))}, {why}"
            yield Violation("orientation", message, placements=(index,))


def _crossing(layout: Layout) -> Iterator[tuple[Array, Array]]:
    """Yield pairs (a, b) whose outlines overlap and where a's base is within b's height.

    The levels at which boxes start are the leaves of a segment tree. A box's height is a few of
    its nodes, and its base lies under one node at each depth, so a query for each depth finds
    every pair once. Tall boxes among many levels then cost a logarithm, not a factor.
    """
    if layout.from_above is not None:
        bottoms, tops = layout.levels
        bases = bottoms[:, None]
        a, b = (layout.from_above & (bottoms <= bases) & (bases < tops)).nonzero()
        yield a, b
        return
    low, high = layout.ranks
    outlines, everyone = layout.outlines(2), np.arange(len(layout))
    bottoms, tops = low[:, 2], high[:, 2]
    levels = np.unique(bottoms)
    node = np.searchsorted(levels, bottoms)
    start, end = node.copy(), np.searchsorted(levels, tops)
    while (unfinished := start < end).any():
        left, right = unfinished & (start % 2 == 1), unfinished & (end % 2 == 1)
        spans = np.concatenate([everyone[left], everyone[right]])
        sheets = np.concatenate([start[left], end[right] - 1])
        bases = np.flatnonzero(np.isin(node, sheets))
        yield from overlapping(outlines, bases, node[bases], spans, sheets)
        start, end, node = (start + 1) // 2 * unfinished, end // 2 * unfinished, node // 2


def overlap(layout: Layout) -> Iterator[Violation]:
    """Yield a violation for each pair of boxes that share some volume."""
    bottoms, _ = layout.levels
    for a, b in _crossing(layout):
        once = (bottoms[a] > bottoms[b]) | (a > b)
        for one, other in zip(*layout.meeting(b[once], a[once]), strict=True):
            message = f"{layout.name(one)} overlaps {layout.name(other)}"
            yield Violation("overlap", message, placements=(int(one), int(other)))


def loading_order(layout: Layout) -> Iterator[Violation]:
    """Yield a violation for each box that is listed before one that carries it."""
    upper, lower, _ = layout.contacts
    early = upper < lower
    for one, other in zip(upper[early].tolist(), lower[early].tolist(), strict=True):
        message = f"{layout.name(one)} is loaded before {layout.name(other)}, which carries it"
        yield Violation("loading_order", message, placements=(one, other))
