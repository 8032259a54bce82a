# cython: infer_types=True
"""Floors with holes: around obstacles, and on top of cylinders.

A bridging space has for its floor the rectangle around all the tops of one height. It promises no
support, so that is measured for each box at the base of a block.
"""

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    PlacedP,
    Rect,
    RectP,
    SpaceP,
    StateP,
    TaskP,
    WorkerP,
    cross,
    grow,
    i64,
)
from cython.cimports.libc.math import acos, asin, fabs, sqrt

#: An area on discs is drawn in by this share, which is far more than doubles can be out.
SAFETY = cython.declare(cython.double, 1e-9)
#: A bridging space whose corner holds nothing draws back from it at most so many times.
MOST_STEPS = cython.declare(cython.int, 6)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _quadrant(x: cython.double, y: cython.double) -> cython.double:
    """Return the signed area of the unit disc between the axes and a point."""
    along, across = min(fabs(x), 1.0), min(fabs(y), 1.0)
    area = along * across
    if along * along + across * across > 1:
        rims = along * sqrt(1 - along * along) + across * sqrt(1 - across * across)
        area = (rims + asin(along) - acos(across)) / 2
    return area if (x < 0) == (y < 0) else -area


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _on_disc(w: WorkerP, base: RectP, x: i64, y: i64, diameter: i64) -> cython.double:
    """Return the area of a base on the disc whose square starts at (x, y)."""
    w.work += 3
    if base.hi[0] <= x or base.hi[1] <= y:
        return 0
    if base.lo[0] >= x + diameter or base.lo[1] >= y + diameter:
        return 0
    radius = diameter / 2.0
    x0, x1 = (base.lo[0] - x) / radius - 1, (base.hi[0] - x) / radius - 1
    y0, y1 = (base.lo[1] - y) / radius - 1, (base.hi[1] - y) / radius - 1
    area = _quadrant(x1, y1) - _quadrant(x0, y1) - _quadrant(x1, y0) + _quadrant(x0, y0)
    w.work += 120
    return (area - SAFETY) * radius * radius


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _area_on(w: WorkerP, base: RectP, below: PlacedP) -> cython.double:
    """Return the area of a base that lies on a placed block's top."""
    along = min(base.hi[0], below.top.hi[0]) - max(base.lo[0], below.top.lo[0])
    across = min(base.hi[1], below.top.hi[1]) - max(base.lo[1], below.top.lo[1])
    block = address(w.task.blocks[below.block])
    if along <= 0 or across <= 0:
        return 0
    if not block.round:
        return 1.0 * along * across
    area: cython.double = 0
    x: i64
    y: i64
    if block.cluster:
        for number in range(w.task.first_disc[block.cluster - 1], w.task.first_disc[block.cluster]):
            disc = w.task.discs + 3 * number
            x = below.at.hi[0] - disc[0] - disc[2] if below.corner & 1 else below.at.lo[0] + disc[0]
            y = below.at.hi[1] - disc[1] - disc[2] if below.corner & 2 else below.at.lo[1] + disc[1]
            area += _on_disc(w, base, x, y, disc[2])
        return area
    diameter = block.cell[0]
    x = below.at.lo[0] + max(base.lo[0] - below.at.lo[0], 0) // diameter * diameter
    while x < min(base.hi[0], below.at.hi[0]):
        y = below.at.lo[1] + max(base.lo[1] - below.at.lo[1], 0) // diameter * diameter
        while y < min(base.hi[1], below.at.hi[1]):
            area += _on_disc(w, base, x, y, diameter)
            y += diameter
        x += diameter
    return area


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _part_is_held(
    w: WorkerP,
    state: StateP,
    new: PlacedP,
    number: cython.int,
    x: i64,
    y: i64,
    carriers: cython.int,
) -> cython.bint:
    """Return whether the boxes are held at the base of a block that lies at (x, y) in a new one."""
    task = w.task
    block = address(task.blocks[number])
    if block.part[0] >= 0:
        first = address(task.blocks[block.part[0]])
        if not _part_is_held(w, state, new, block.part[0], x, y, carriers):
            return False
        x += first.size[0] if block.axis == 0 else 0
        y += first.size[1] if block.axis == 1 else 0
        return block.axis == 2 or _part_is_held(w, state, new, block.part[1], x, y, carriers)
    base = cython.declare(Rect)
    offset = cython.declare(i64[2])
    needed: cython.double = task.share[0] * block.cell[0] * block.cell[1]
    for cell in range(cast(i64, block.repeat[0]) * block.repeat[1]):
        offset[0] = x + cell // block.repeat[1] * block.cell[0]
        offset[1] = y + cell % block.repeat[1] * block.cell[1]
        for axis in range(2):
            base.lo[axis] = new.at.lo[axis] + offset[axis]
            if new.corner >> axis & 1:
                base.lo[axis] = new.at.hi[axis] - offset[axis] - block.cell[axis]
            base.hi[axis] = base.lo[axis] + block.cell[axis]
        area: cython.double = 0
        for carrier in range(carriers):
            area += _area_on(w, address(base), address(state.placed[w.near[carrier]]))
        w.work += 10 + 4 * carriers
        if area * task.share[1] < needed:
            return False
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def is_held(w: WorkerP, state: StateP, new: PlacedP) -> cython.bint:
    """Return whether each box at a block's base has its support. Discs are not measured."""
    count = state.now.n_placed
    if w.task.blocks[new.block].round or not grow(
        w, address(w.near), address(w.max_near), count, sizeof(cython.int)
    ):
        return False
    carriers: cython.int = 0
    for index in range(count):
        at = address(state.placed[index].at)
        if at.hi[2] == new.at.lo[2] and cross(at, address(new.at), 0) & cross(
            at, address(new.at), 1
        ):
            w.near[carriers] = index
            carriers += 1
    w.work += count
    return _part_is_held(w, state, new, new.block, 0, 0, carriers)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def step_back(task: TaskP, space: SpaceP) -> cython.bint:
    """Draw a bridging space in at its corner, along y and x by turns; false if it is spent."""
    axis: cython.int = space.bridging & 1
    step: i64 = task.least[axis] // 4 + 1
    if space.bridging > MOST_STEPS:
        return False
    space.bridging += 1
    if space.floor.hi[axis] - space.floor.lo[axis] - step >= task.least[axis]:
        if space.corner >> axis & 1:
            space.room.hi[axis] = space.floor.hi[axis] = space.floor.hi[axis] - step
        else:
            space.room.lo[axis] = space.floor.lo[axis] = space.floor.lo[axis] + step
    return True
