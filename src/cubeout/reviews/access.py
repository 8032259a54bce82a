"""Whether a loader at the door can put the boxes in, in the order given."""

import numpy as np

from cubeout.model.arrangement import REACH, needs_fork_lift
from cubeout.model.caution import Caution
from cubeout.model.transport import Transport
from cubeout.primitives.rectangles import Array
from cubeout.reviews.cargo import Cargo, boxes_are, exceeds

#: The depth map has at most this many cells a side, and the boxes together cover at most so many.
_MOST_CELLS, _MOST_COVERED = 2048, 200_000_000


def _cells(low: Array, high: Array) -> tuple[Array, Array]:
    """Return outlines in the cells of a map.

    There is a cell between every two edges unless those are too many. Then edges are rounded,
    which may lose an overlap thinner than a cell but never makes one.
    """
    edges = np.concatenate([low, high])
    most = _MOST_CELLS
    while True:
        cells = np.empty(edges.shape, np.int64)
        for axis, column in enumerate(edges.T):
            distinct, cells[:, axis] = np.unique(column, return_inverse=True)
            if len(distinct) > most:
                cells[:, axis] = np.rint((column - distinct[0]) * (most / np.ptp(distinct)))
        first, last = cells[: len(low)], cells[len(low) :]
        if (last - first).prod(axis=1).sum() <= _MOST_COVERED:
            return first, last
        most //= 2


def _furthest_earlier(low: Array, high: Array, depths: Array, limits: Array) -> Array:
    """Return the greatest depth among the earlier boxes whose outlines overlap each box's.

    It is minus infinity where there is none, and may be where it is below the box's limit.
    """
    asks = np.concatenate([[False], np.maximum.accumulate(depths)[:-1] >= limits[1:]])
    least_later = np.minimum.accumulate(np.where(asks, limits, np.inf)[::-1])[::-1]
    tells = np.concatenate([depths[:-1] >= least_later[1:], [False]])
    furthest = np.full(len(depths), -np.inf)
    concerned = np.flatnonzero(asks | tells)
    if len(concerned):
        first, last = _cells(low[concerned], high[concerned])
        depth_map = np.full(last.max(axis=0), -np.inf)
        for index, (y, z), (to_y, to_z) in zip(
            concerned.tolist(), first.tolist(), last.tolist(), strict=True
        ):
            outline = depth_map[y:to_y, z:to_z]
            if asks[index]:
                furthest[index] = outline.max(initial=-np.inf)
            if tells[index]:
                np.maximum(outline, depths[index], out=outline)
    return furthest


def walled_off(cargo: Cargo) -> Caution | None:
    """Warn of boxes that cannot slide in from the door, because an earlier one is in the way."""
    if not cargo.has_door:
        return None
    low, high = cargo.low, cargo.high
    stuck = np.flatnonzero(
        _furthest_earlier(low[:, 1:], high[:, 1:], low[:, 0], high[:, 0]) >= high[:, 0]
    )
    if not len(stuck):
        return None
    return Caution(
        "walled_off",
        f"{boxes_are(len(stuck))} behind cargo that is loaded earlier"
        f"{', the first' if len(stuck) > 1 else ':'} {cargo.name(stuck[0])}.",
        "Put each in before the boxes between it and the door, or load from above.",
        placements=tuple(stuck.tolist()),
    )


def out_of_reach(cargo: Cargo) -> Caution | None:
    """Warn of boxes that must be passed a long way over the cargo that is already in."""
    if cargo.transport is Transport.UNIT:
        return None
    lanes = [cargo.low[:, :2].copy(), cargo.high[:, :2].copy()]
    lanes[0][:, 0], lanes[1][:, 0] = 0, 1  # A lane has no height, so its map is one row.
    faces = cargo.high[:, 0]
    reaches = _furthest_earlier(lanes[0], lanes[1], faces, faces + REACH) - faces
    if cargo.transport is Transport.ROAD:
        reaches[needs_fork_lift(np.sort(cargo.sides)[:, 1], cargo.weights)] = 0
    far = np.flatnonzero(exceeds(reaches, REACH))
    if not len(far):
        return None
    worst = int(reaches.argmax())
    return Caution(
        "out_of_reach",
        f"{boxes_are(len(far))} over {cargo.length(REACH)} beyond cargo that is loaded earlier: "
        f"{cargo.name(worst)} by {cargo.length(reaches[worst])}.",
        "Build each wall to its full height before the next, so that nobody climbs on the cargo.",
        placements=tuple(far.tolist()),
    )
