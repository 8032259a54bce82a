# cython: infer_types=True
"""Free room as a list of maximal cuboids, which may overlap (Parreño and others, 2008).

Under a support rule each space also has a floor: the rectangle of its base that carries. Its room
reaches past the floor as far as a box may overhang. A floor may span several tops of one height.
"""

import cython
from cython import address, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    CuboidP,
    Rect,
    RectP,
    Space,
    SpaceP,
    StateP,
    TaskP,
    WorkerP,
    cross,
    grow,
)
from cython.cimports.libc.math import INFINITY

#: The most floors that one new top is merged into; it is also the length of `floors` below.
MAX_FLOORS = cython.declare(cython.int, 12)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def aim(task: TaskP, space: SpaceP) -> cython.void:
    """Find the space's corner that is nearest to a corner of the container."""
    space.distance, space.volume, space.corner = 0, 1, 0
    for axis in range(3):
        lo = space.floor.lo[axis] if axis < 2 else space.room.lo[2]
        hi = space.floor.hi[axis] if axis < 2 else space.room.hi[2]
        gap = lo
        if task.tuning.corners >> axis & 1 and task.size[axis] - hi < lo:
            gap = task.size[axis] - hi
            space.corner |= 1 << axis
        space.distance += task.tuning.pull[axis] * gap
        space.volume *= hi - lo


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def nearest(w: WorkerP, state: StateP) -> cython.int:
    """Return the space to fill next: nearest to a corner, then largest. -1 if there is none."""
    best: cython.int = -1
    distance, volume = INFINITY, INFINITY
    for index in range(state.now.n_spaces):
        space = address(state.spaces[index])
        if space.distance < distance or (space.distance == distance and space.volume > volume):
            best, distance, volume = index, space.distance, space.volume
    w.work += state.now.n_spaces
    return best


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _covers(outer: RectP, inner: RectP) -> cython.bint:
    return (
        (outer.lo[0] <= inner.lo[0])
        & (outer.lo[1] <= inner.lo[1])
        & (inner.hi[0] <= outer.hi[0])
        & (inner.hi[1] <= outer.hi[1])
    )


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _holds(task: TaskP, outer: SpaceP, inner: SpaceP) -> cython.bint:
    """Return whether `outer` makes `inner` needless."""
    inside: cython.bint = True
    for axis in range(3):
        inside &= outer.room.lo[axis] <= inner.room.lo[axis]
        inside &= inner.room.hi[axis] <= outer.room.hi[axis]
    if not (inside and task.supported):
        return inside
    return outer.room.lo[2] == inner.room.lo[2] and _covers(
        address(outer.floor), address(inner.floor)
    )


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _keep(w: WorkerP, piece: SpaceP, axis: cython.int) -> cython.void:
    """Add a piece that was cut along an axis, unless no box is so short."""
    least = w.task.least[axis]
    if piece.room.hi[axis] - piece.room.lo[axis] < least:
        return
    if axis < 2:
        piece.floor.lo[axis] = max(piece.floor.lo[axis], piece.room.lo[axis])
        piece.floor.hi[axis] = min(piece.floor.hi[axis], piece.room.hi[axis])
        held = piece.floor.hi[axis] - piece.floor.lo[axis]
        if held <= 0 or held * w.task.share[1] < least * w.task.share[0]:
            return
    w.pieces[w.n_pieces] = piece[0]
    w.n_pieces += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _cut(w: WorkerP, space: Space, solid: CuboidP) -> cython.void:
    """Add to the worker's pieces what is left of a space around a cuboid that enters it."""
    if not grow(w, address(w.pieces), address(w.max_pieces), w.n_pieces + 6, sizeof(Space)):
        return
    for axis in range(2 if w.task.supported else 0):
        # A cuboid that is clear of the floor takes only some of the room to overhang.
        if solid.hi[axis] <= space.floor.lo[axis]:
            space.room.lo[axis] = solid.hi[axis]
        elif solid.lo[axis] >= space.floor.hi[axis]:
            space.room.hi[axis] = solid.lo[axis]
        else:
            continue
        _keep(w, address(space), axis)
        return
    for axis in range(3):
        if solid.lo[axis] > space.room.lo[axis]:
            piece = space
            piece.room.hi[axis] = solid.lo[axis]
            _keep(w, address(piece), axis)
        if solid.hi[axis] < space.room.hi[axis] and (axis < 2 or not w.task.supported):
            piece = space
            piece.room.lo[axis] = solid.hi[axis]
            _keep(w, address(piece), axis)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _admit(w: WorkerP, state: StateP, n_near: cython.int) -> cython.void:
    """Move to the state the pieces that neither another piece nor a space in `near` holds."""
    task, wanted = w.task, state.now.n_spaces + w.n_pieces
    if not grow(w, address(state.spaces), address(state.max_spaces), wanted, sizeof(Space)):
        return
    first_new = state.now.n_spaces
    for index in range(w.n_pieces):
        piece = address(w.pieces[index])
        needless: cython.bint = False
        for other in range(index + 1, w.n_pieces):
            needless |= _holds(task, address(w.pieces[other]), piece)
        for other in range(first_new, first_new if needless else state.now.n_spaces):
            needless |= _holds(task, address(state.spaces[other]), piece)
        for other in range(0 if needless else n_near):
            needless |= _holds(task, address(state.spaces[w.near[other]]), piece)
        if not needless:
            aim(task, piece)
            state.spaces[state.now.n_spaces] = piece[0]
            state.now.n_spaces += 1
    w.work += w.n_pieces * (10 + w.n_pieces + n_near)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _span(a: RectP, b: RectP, axis: cython.int, out: RectP) -> cython.bint:
    """Set `out` to the rectangle that runs through two that meet along an axis, if they do."""
    other = 1 - axis
    out.lo[axis], out.hi[axis] = min(a.lo[axis], b.lo[axis]), max(a.hi[axis], b.hi[axis])
    out.lo[other], out.hi[other] = max(a.lo[other], b.lo[other]), min(a.hi[other], b.hi[other])
    return a.lo[axis] <= b.hi[axis] and b.lo[axis] <= a.hi[axis] and out.lo[other] < out.hi[other]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _floors(w: WorkerP, state: StateP, floors: RectP) -> cython.int:
    """List the last block's top, and the rectangles that span it and other tops of its height."""
    last = address(state.placed[state.now.n_placed - 1])
    floors[0] = last.top
    count: cython.int = 1
    done: cython.int = 0
    joined = cython.declare(Rect)
    while done < count:
        for index in range(state.now.n_placed - 1):
            other = address(state.placed[index])
            if other.at.hi[2] != last.at.hi[2] or other.top.lo[0] == other.top.hi[0]:
                continue
            for axis in range(2):
                if not _span(address(floors[done]), address(other.top), axis, address(joined)):
                    continue
                known: cython.bint = (
                    joined.hi[1 - axis] - joined.lo[1 - axis] < w.task.least[1 - axis]
                )
                for floor in range(count):
                    known |= _covers(address(floors[floor]), address(joined))
                if not known and _covers(address(joined), address(floors[done])):
                    floors[done] = joined
                elif not known and count < MAX_FLOORS:
                    floors[count] = joined
                    count += 1
        done += 1
    w.work += count * state.now.n_placed
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _open_above(w: WorkerP, state: StateP) -> cython.void:
    """Add the spaces that stand on the last block."""
    task, last = w.task, address(state.placed[state.now.n_placed - 1])
    level = last.at.hi[2]
    if task.size[2] - level < task.least[2] or last.top.lo[0] == last.top.hi[0]:
        return
    if not grow(w, address(w.pieces), address(w.max_pieces), MAX_FLOORS, sizeof(Space)):
        return
    floors = cython.declare(Rect[12])
    w.n_pieces = _floors(w, state, floors)
    for index in range(w.n_pieces):
        piece = address(w.pieces[index])
        piece.floor = floors[index]
        piece.room.lo[2], piece.room.hi[2] = level, task.size[2]
        for axis in range(2):
            piece.room.lo[axis] = max(piece.floor.lo[axis] - task.overhang, 0)
            piece.room.hi[axis] = min(piece.floor.hi[axis] + task.overhang, task.size[axis])
    for index in range(state.now.n_placed - 1):
        solid = address(state.placed[index].at)
        for number in range(w.n_pieces - 1 if solid.hi[2] > level else -1, -1, -1):
            room = address(w.pieces[number].room)
            if cross(room, solid, 0) & cross(room, solid, 1) & cross(room, solid, 2):
                entered = w.pieces[number]
                w.n_pieces -= 1
                w.pieces[number] = w.pieces[w.n_pieces]
                _cut(w, entered, solid)
    kept: cython.int = 0
    n_near: cython.int = 0
    for index in range(state.now.n_spaces):
        needless: cython.bint = False
        if state.spaces[index].room.lo[2] == level:
            for number in range(w.n_pieces):
                needless |= _holds(task, address(w.pieces[number]), address(state.spaces[index]))
            if needless:
                continue
            w.near[n_near] = kept
            n_near += 1
        state.spaces[kept] = state.spaces[index]
        kept += 1
    state.now.n_spaces = kept
    w.work += 3 * (state.now.n_placed + kept)
    _admit(w, state, n_near)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def occupy(w: WorkerP, state: StateP) -> cython.void:
    """Take the last placed block out of the free room."""
    count = state.now.n_spaces
    if not grow(w, address(w.near), address(w.max_near), 7 * count, sizeof(cython.int)):
        return
    solid = address(state.placed[state.now.n_placed - 1].at)
    w.n_pieces = 0
    w.work += 3 * count
    n_near: cython.int = 0
    index: cython.int = 0
    while index < count:
        room = address(state.spaces[index].room)
        touches: cython.bint = True
        for axis in range(3):
            touches &= (room.lo[axis] <= solid.hi[axis]) & (solid.lo[axis] <= room.hi[axis])
        if touches:
            if cross(room, solid, 0) & cross(room, solid, 1) & cross(room, solid, 2):
                _cut(w, state.spaces[index], solid)
                count -= 1
                state.spaces[index] = state.spaces[count]
                continue
            # Every piece touches the block, so only a space that does can hold one.
            w.near[n_near] = index
            n_near += 1
        index += 1
    state.now.n_spaces = count
    _admit(w, state, n_near)
    if w.task.supported:
        _open_above(w, state)
