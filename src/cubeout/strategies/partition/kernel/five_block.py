# cython: language_level=3
"""Recursive five-block patterns (Morabito and Morales 1998; Birgin, Lobato and Morabito 2010).

A rectangle is cut in two, or into a pinwheel of five, and so is each part::

    +----+---------+
    |    |  back   |
    |left+----+----+ y2
    |    |mid |    |
    +----+----+right  y1
    |  front  |    |
    +---------+----+
         x1   x2

One more box than the best so far leaves a known area to waste. A pinwheel is dropped as soon as
the blocks chosen so far must waste more than that, which few survive.
"""

import cython
from cython.cimports.cubeout.strategies.partition.kernel.bounds import tightest
from cython.cimports.cubeout.strategies.partition.kernel.rectangles import Rectangles
from cython.cimports.cubeout.strategies.partition.kernel.structs import (
    Back,
    Cell,
    Frame,
    Split,
    Wheel,
)
from cython.cimports.libc.stdlib import free, malloc

#: What a call of `tightest` costs, in steps.
BOUND_STEPS = cython.declare(cython.longlong, 2000)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def hope(table: Rectangles, length: cython.int, width: cython.int, deep: cython.bint) -> cython.int:
    """Return the most that a block may come to hold."""
    column: cython.int = table.below[max(length, width)]
    cell: cython.pointer(Cell) = table.cells + column * table.rows + table.below[min(length, width)]
    return cell.ceiling if deep else cell.count


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def waste(
    table: Rectangles, length: cython.int, width: cython.int, deep: cython.bint
) -> cython.longlong:
    """Return the least area that a block leaves empty."""
    filled: cython.longlong = hope(table, length, width, deep)
    return cython.cast(cython.longlong, length) * width - filled * table.a * table.b


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def slack(table: Rectangles, frame: cython.pointer(Frame)) -> cython.longlong:
    """Return the area that a pattern with one more box leaves empty."""
    wanted: cython.longlong = frame.cell.count + 1
    return cython.cast(cython.longlong, frame.length) * frame.width - wanted * table.a * table.b


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def is_open(table: Rectangles, cell: cython.pointer(Cell)) -> cython.bint:
    """Return whether a rectangle may yet be improved, with the work that is left."""
    return cell.count < cell.ceiling and table.meter.left > 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def shortfall(table: Rectangles, length: cython.int, width: cython.int) -> cython.int:
    """Search a block, and return how many fewer it holds than was hoped."""
    hoped: cython.int = hope(table, length, width, True)
    settle(table, length, width)
    return hoped - hope(table, length, width, False)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def total(
    table: Rectangles, frame: cython.pointer(Frame), at: Wheel, deep: cython.bint
) -> cython.int:
    """Return the most that the five blocks of a pinwheel may come to hold."""
    return (
        hope(table, at.x2 - at.x1, at.y2 - at.y1, deep)
        + hope(table, at.x1, frame.width - at.y1, deep)
        + hope(table, at.x2, at.y1, deep)
        + hope(table, frame.length - at.x1, frame.width - at.y2, deep)
        + hope(table, frame.length - at.x2, at.y2, deep)
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def try_wheel(table: Rectangles, frame: cython.pointer(Frame), at: Wheel) -> cython.void:
    """Search the blocks of a pinwheel while it may still win, and keep it if it does."""
    cell: cython.pointer(Cell) = frame.cell
    lead: cython.int = total(table, frame, at, frame.deep) - cell.count
    if frame.deep:
        if lead > 0:
            lead -= shortfall(table, at.x2 - at.x1, at.y2 - at.y1)
        if lead > 0:
            lead -= shortfall(table, at.x1, frame.width - at.y1)
        if lead > 0:
            lead -= shortfall(table, at.x2, at.y1)
        if lead > 0:
            lead -= shortfall(table, frame.length - at.x1, frame.width - at.y2)
        if lead > 0:
            lead -= shortfall(table, frame.length - at.x2, at.y2)
    if lead > 0 and total(table, frame, at, False) > cell.count:
        cell.count, cell.split = total(table, frame, at, False), Split.PINWHEEL
        cell.x1, cell.x2, cell.y1, cell.y2 = at.x1, at.x2, at.y1, at.y2


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def wheels_from(
    table: Rectangles, frame: cython.pointer(Frame), first_x: cython.int, first_y: cython.int
) -> cython.longlong:
    """Try the pinwheels with one left block, and return the steps taken."""
    x1: cython.int = frame.xs[first_x]
    y1: cython.int = frame.ys[first_y]
    spare: cython.longlong = slack(table, frame) - waste(table, x1, frame.width - y1, frame.deep)
    if spare < 0:
        return 1
    backs: cython.int = 0
    index: cython.int
    for index in range(first_y + 1, frame.y_count):
        y2: cython.int = frame.ys[index]
        frame.backs[backs] = Back(y2, waste(table, frame.length - x1, frame.width - y2, frame.deep))
        backs += frame.backs[backs].waste <= spare
    steps: cython.longlong = frame.y_count - first_y
    for index in range(first_x + 1, frame.x_count if backs else 0):
        x2: cython.int = frame.xs[index]
        if x1 + x2 > frame.length:  # The pinwheels beyond are these, turned half a turn.
            break
        steps += 1
        rest: cython.longlong = spare - waste(table, x2, y1, frame.deep)
        choice: cython.int
        for choice in range(backs if rest >= 0 else 0):
            back: Back = frame.backs[choice]
            steps += 1
            if back.waste <= rest and (
                back.waste
                + waste(table, frame.length - x2, back.y2, frame.deep)
                + waste(table, x2 - x1, back.y2 - y1, frame.deep)
                <= rest
            ):
                try_wheel(table, frame, Wheel(x1, x2, y1, back.y2))
    return steps


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def try_wheels(table: Rectangles, frame: cython.pointer(Frame), deep: cython.bint) -> cython.void:
    """Try every pinwheel of a rectangle."""
    frame.deep = deep
    first_x: cython.int
    first_y: cython.int
    for first_x in range(frame.x_count):
        if 2 * frame.xs[first_x] >= frame.length:
            return
        for first_y in range(frame.y_count):
            if not is_open(table, frame.cell):
                return
            table.meter.spend(wheels_from(table, frame, first_x, first_y))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def try_cuts(table: Rectangles, frame: cython.pointer(Frame), split: Split) -> cython.void:
    """Try every cut in one direction, searching its two parts while it may still win."""
    cell: cython.pointer(Cell) = frame.cell
    side: cython.int = frame.length if split == Split.ACROSS else frame.width
    other: cython.int = frame.length + frame.width - side
    index: cython.int
    for index in range(1, table.below[side // 2] + 1):
        at: cython.int = table.points[index]
        if is_open(table, cell):
            lead: cython.int = hope(table, at, other, True) + hope(table, side - at, other, True)
            lead -= cell.count
            if lead > 0 and shortfall(table, at, other) < lead:
                settle(table, side - at, other)
        count: cython.int = hope(table, at, other, False) + hope(table, side - at, other, False)
        if count > cell.count:
            cell.count, cell.split, cell.x1 = count, split, at
    table.meter.spend(table.below[side // 2])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def settle(table: Rectangles, length: cython.int, width: cython.int) -> cython.void:
    """Find the best five-block pattern of a rectangle, unless the work runs out."""
    frame = cython.declare(Frame)
    frame.cell = table.cell(length, width)
    if not is_open(table, frame.cell):
        return
    frame.length = table.points[table.below[max(length, width)]]
    frame.width = table.points[table.below[min(length, width)]]
    frame.cell.bound = frame.cell.ceiling = cython.cast(
        cython.int, tightest(frame.length, frame.width, table.a, table.b, frame.cell.count)
    )
    table.meter.spend(BOUND_STEPS)
    frame.xs = cython.cast(cython.p_int, malloc(table.columns * cython.sizeof(cython.int)))
    frame.ys = cython.cast(cython.p_int, malloc(table.rows * cython.sizeof(cython.int)))
    frame.backs = cython.cast(cython.pointer(Back), malloc(table.rows * cython.sizeof(Back)))
    if frame.xs and frame.ys and frame.backs:
        frame.x_count = table.raster(frame.length, frame.xs)
        frame.y_count = table.raster(frame.width, frame.ys)
        try_wheels(table, cython.address(frame), False)
        try_cuts(table, cython.address(frame), Split.ACROSS)
        try_cuts(table, cython.address(frame), Split.ALONG)
        try_wheels(table, cython.address(frame), True)
    frame.cell.ceiling = frame.cell.count
    free(frame.xs)
    free(frame.ys)
    free(frame.backs)


def search_pinwheels(table: Rectangles) -> None:
    """Improve the whole layer's pattern in a filled table."""
    with cython.nogil:
        settle(table, table.length, table.width)
