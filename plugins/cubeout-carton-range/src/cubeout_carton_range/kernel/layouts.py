# cython: language_level=3, infer_types=True, boundscheck=False, wraparound=False
"""Lays an order out greedily, many times, and tells which cartons hold one of the layouts.

A piece is dropped at a corner of those before it, and rests on the highest that it meets.
"""

import cython
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdlib import free, malloc

Cuboid = cython.struct(low=cython.double[3], high=cython.double[3])
Corner = cython.struct(x=cython.double, y=cython.double)
Layout = cython.struct(
    placed=cython.pointer[Cuboid],
    count=cython.int,
    corners=cython.pointer[Corner],
    corner_count=cython.int,
    extent=cython.double[3],
    limit=cython.double[3],
    # The axis along which the layout is kept short, or 3 to keep its volume small.
    axis=cython.int,
    support=cython.double,
)
#: Sizes are sums of doubles, so they count as equal within this share.
_SLACK = cython.declare(cython.double, 1e-9)
#: Between places that are otherwise equal, the one nearer the origin wins by this much.
_TIE = cython.declare(cython.double, 1e-5)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _drop(layout: cython.pointer[Layout], at: cython.pointer[Cuboid]) -> cython.bint:
    """Raise a cuboid from the floor until it is clear, and return whether it is carried there."""
    level, contact = 0.0, 0.0
    area = (at.high[0] - at.low[0]) * (at.high[1] - at.low[1])
    for index in range(layout.count):
        other = layout.placed + index
        along = min(at.high[0], other.high[0]) - max(at.low[0], other.low[0])
        across = min(at.high[1], other.high[1]) - max(at.low[1], other.low[1])
        if along <= 0 or along * across <= _SLACK * area or other.high[2] < level * (1 - _SLACK):
            continue
        if other.high[2] > level * (1 + _SLACK):
            level, contact = other.high[2], 0.0
        contact += along * across
    at.low[2], at.high[2] = level, at.high[2] + level
    return level == 0 or contact >= layout.support * area * (1 - _SLACK)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _score(layout: cython.pointer[Layout], at: cython.pointer[Cuboid]) -> cython.double:
    """Return how bad a place is. A higher one at the same corner is never better."""
    volume, distance = 1.0, 0.0
    for axis in range(3):
        if at.high[axis] > layout.limit[axis] * (1 + _SLACK):
            return INFINITY
        volume *= max(layout.extent[axis], at.high[axis])
        distance += at.low[axis]
    if layout.axis == 3:
        return volume * (1 + _TIE * distance / (distance + at.high[0]))
    return at.high[layout.axis] + _TIE * distance


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_corner(layout: cython.pointer[Layout], x: cython.double, y: cython.double) -> cython.void:
    for index in range(layout.corner_count):
        if layout.corners[index].x == x and layout.corners[index].y == y:
            return
    layout.corners[layout.corner_count] = Corner(x=x, y=y)
    layout.corner_count += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _place(layout: cython.pointer[Layout], ways: cython.p_double) -> cython.bint:
    """Put a piece in its best place, if it has one. `ways` is its six orientations, or fewer."""
    at, best = cython.declare(Cuboid), layout.placed + layout.count
    least: cython.double = INFINITY
    for way in range(6):
        size = ways + 3 * way
        for index in range(layout.corner_count if size[0] > 0 else 0):
            at.low[0], at.low[1], at.low[2] = layout.corners[index].x, layout.corners[index].y, 0
            for axis in range(3):
                at.high[axis] = at.low[axis] + size[axis]
            if _score(layout, cython.address(at)) < least and _drop(layout, cython.address(at)):
                score = _score(layout, cython.address(at))
                if score < least:
                    least, best[0] = score, at
    if least == INFINITY:
        return False
    layout.count += 1
    for axis in range(3):
        layout.extent[axis] = max(layout.extent[axis], best.high[axis])
    _add_corner(layout, best.high[0], best.low[1])
    _add_corner(layout, best.low[0], best.high[1])
    _add_corner(layout, best.high[0], 0)
    _add_corner(layout, 0, best.high[1])
    return True


def lay_out(
    ways: cython.double[:, :, ::1],
    turns: cython.int[:, ::1],
    axes: cython.int[::1],
    sizes: cython.double[:, ::1],
    support: cython.double,
) -> None:
    """Make a layout for each row of `turns`, which lists the pieces by their rows in `ways`.

    Each row of `sizes` limits its layout, and is replaced by that layout's sizes, or by infinity.
    """
    layout, count = cython.declare(Layout), turns.shape[1]
    layout.placed = cython.cast(cython.pointer[Cuboid], malloc(count * cython.sizeof(Cuboid)))
    layout.corners = cython.cast(cython.pointer[Corner], malloc(5 * count * cython.sizeof(Corner)))
    try:
        if not (layout.placed and layout.corners):
            raise MemoryError
        with cython.nogil:
            for row in range(turns.shape[0]):
                layout.count, layout.corner_count = 0, 0
                layout.axis, layout.support = axes[row], support
                _add_corner(cython.address(layout), 0, 0)
                for axis in range(3):
                    layout.extent[axis], layout.limit[axis] = 0, sizes[row, axis]
                for turn in range(count):
                    piece = cython.address(ways[turns[row, turn], 0, 0])
                    if not _place(cython.address(layout), piece):
                        break
                for axis in range(3):
                    sizes[row, axis] = layout.extent[axis] if layout.count == count else INFINITY
    finally:
        free(layout.placed)
        free(layout.corners)


def mark_fitting(
    sizes: cython.double[:, ::1],
    starts: cython.int[::1],
    freedoms: cython.int[::1],
    rooms: cython.double[:, :, ::1],
    fits: cython.uchar[:, ::1],
) -> None:
    """Set `fits[carton, order]` where the carton holds one of the order's `sizes`.

    `rooms[carton, freedom]` is the carton's sizes, as orders with that freedom to turn see them.
    """
    with cython.nogil:
        for carton in range(fits.shape[0]):
            for order in range(fits.shape[1]):
                room = cython.address(rooms[carton, freedoms[order], 0])
                for row in range(starts[order], starts[order + 1]):
                    size = cython.address(sizes[row, 0])
                    if size[0] <= room[0] and size[1] <= room[1] and size[2] <= room[2]:
                        fits[carton, order] = 1
                        break
