# cython: infer_types=True
"""Free room as a list of maximal cuboids, which may overlap (Parreño and others, 2008).

Under a support rule each space also has a floor: the rectangle of its base that carries. Its room
reaches past the floor as far as a box may overhang. A floor may span several tops of one height.
"""

import cython
from cython import address, cast, sizeof
from cython.cimports.cubeout.strategies.beam.kernel.structs import (
    CuboidP,
    PlacedP,
    Rect,
    RectP,
    Space,
    SpaceP,
    StateP,
    TaskP,
    WorkerP,
    cross,
    grow,
    i64,
    u64P,
)
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memset

#: The most floors that one new top is merged into; `floors` below holds one more.
MAX_FLOORS = cython.declare(cython.int, 12)
#: Past this many spaces on one new top, the needless go, and then the smallest, down to half.
MAX_PIECES = cython.declare(cython.int, 96)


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
    alike: cython.bint = outer.room.lo[2] == inner.room.lo[2] and outer.bridging == inner.bridging
    return alike and _covers(address(outer.floor), address(inner.floor))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _keep(
    w: WorkerP, face: cython.int, space: SpaceP, axis: cython.int, lo: i64, hi: i64
) -> cython.void:
    """Add to a face's pieces the part of a space between two planes, unless no box is so short."""
    least = w.task.least[axis]
    if hi - lo < least or not grow(
        w, address(w.pieces[face]), address(w.max_pieces[face]), w.n_pieces[face] + 1, sizeof(Space)
    ):
        return
    piece = address(w.pieces[face][w.n_pieces[face]])
    piece[0] = space[0]
    piece.room.lo[axis], piece.room.hi[axis] = lo, hi
    if axis < 2:
        first, last = max(space.floor.lo[axis], lo), min(space.floor.hi[axis], hi)
        if last <= first or (last - first) * w.task.share[1] < least * w.task.share[0]:
            return
        piece.floor.lo[axis], piece.floor.hi[axis] = first, last
    w.n_pieces[face] += 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _cut(w: WorkerP, space: SpaceP, solid: CuboidP, by_face: cython.bint) -> cython.void:
    """Keep what is left of a space around a cuboid that enters it.

    With `by_face`, each piece is listed by the cuboid's face that it lies against: 2 × axis, and 1
    more for the high one. Otherwise all are listed first.
    """
    room, supported = address(space.room), w.task.supported
    for axis in range(2 if supported else 0):
        # A cuboid that is clear of the floor takes only some of the room to overhang.
        if solid.hi[axis] <= space.floor.lo[axis]:
            _keep(w, (2 * axis + 1) * by_face, space, axis, solid.hi[axis], room.hi[axis])
            return
        if solid.lo[axis] >= space.floor.hi[axis]:
            _keep(w, 2 * axis * by_face, space, axis, room.lo[axis], solid.lo[axis])
            return
    for axis in range(3):
        _keep(w, 2 * axis * by_face, space, axis, room.lo[axis], solid.lo[axis])
        if axis < 2 or not supported:
            _keep(w, (2 * axis + 1) * by_face, space, axis, solid.hi[axis], room.hi[axis])


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _usable(w: WorkerP, state: StateP, space: SpaceP) -> cython.bint:
    """Return whether some block that is still to be had may fit a space."""
    task, index = w.task, address(w.task.index)
    rows = cython.declare(u64P[3])
    start: cython.int = 0
    for axis in range(3):
        length: i64 = space.room.hi[axis] - space.room.lo[axis]
        if axis < 2 and task.overhang:
            held: cython.double = space.floor.hi[axis] - space.floor.lo[axis]
            length = min(length, cast(i64, min(held * task.share[1] / task.share[0] + 1, 2e18)))
        row = index.fit_row[axis][length >> index.shift[axis]]
        rows[axis] = index.fits[axis] + row * index.words
        start = max(start, index.fit_start[axis][row])
    # The smallest blocks come last.
    for word in range(index.words - 1, start - 1, -1):
        if state.alive[word] & rows[0][word] & rows[1][word] & rows[2][word]:
            return True
    w.work += index.words - start
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _admit(
    w: WorkerP, state: StateP, face: cython.int, near: cython.p_int, n_near: cython.int
) -> cython.void:
    """Move to the state a face's pieces that neither another nor a space in `near` holds."""
    task, pieces, count = w.task, w.pieces[face], w.n_pieces[face]
    first_new = state.now.n_spaces
    w.n_pieces[face] = 0
    if not grow(
        w, address(state.spaces), address(state.max_spaces), first_new + count, sizeof(Space)
    ):
        return
    for index in range(count):
        piece = address(pieces[index])
        needless: cython.bint = False
        for other in range(n_near):
            needless |= _holds(task, address(state.spaces[near[other]]), piece)
        for other in range(index + 1, count):
            needless |= _holds(task, address(pieces[other]), piece)
        for other in range(first_new, state.now.n_spaces):
            needless |= _holds(task, address(state.spaces[other]), piece)
        if not needless and _usable(w, state, piece):
            state.spaces[state.now.n_spaces] = piece[0]
            aim(task, address(state.spaces[state.now.n_spaces]))
            state.now.n_spaces += 1
    w.work += count * (30 + 2 * (cast(i64, count) + n_near))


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
def _class_of(task: TaskP, placed: PlacedP) -> cython.int:
    return task.items[task.blocks[placed.block].item].stack_class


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
            if w.task.bridges and w.task.blocks[other.block].round:
                continue
            if w.task.stacking and _class_of(w.task, other) != _class_of(w.task, last):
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
def _add_bridge(w: WorkerP, state: StateP, floors: RectP, count: cython.int) -> cython.bint:
    """List the rectangle around the tops of the last block's height, unless it is listed."""
    last = address(state.placed[state.now.n_placed - 1])
    around = floors + count
    around[0] = last.top
    for index in range(state.now.n_placed - 1):
        other = address(state.placed[index])
        if other.at.hi[2] == last.at.hi[2] and other.top.lo[0] < other.top.hi[0]:
            for axis in range(2):
                around.lo[axis] = min(around.lo[axis], other.top.lo[axis])
                around.hi[axis] = max(around.hi[axis], other.top.hi[axis])
    w.work += state.now.n_placed
    listed: cython.bint = False
    for index in range(count):
        listed |= _covers(floors + index, around)
    return not listed


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _thin_out(w: WorkerP) -> cython.void:
    """Cut the first list of pieces down. Left alone, it can double with each overhang."""
    pieces, count = w.pieces[0], w.n_pieces[0]
    w.work += 2 * cast(i64, count) * count
    for index in range(count - 1, -1, -1):
        needless: cython.bint = False
        for other in range(count):
            needless |= other != index and _holds(w.task, pieces + other, pieces + index)
        if needless:
            count -= 1
            pieces[index] = pieces[count]
    for index in range(count):
        aim(w.task, pieces + index)
    while count > MAX_PIECES // 2:
        least: cython.int = 0
        for index in range(count):
            if pieces[index].volume < pieces[least].volume:
                least = index
        count -= 1
        pieces[least] = pieces[count]
    w.n_pieces[0] = count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _open_above(w: WorkerP, state: StateP) -> cython.void:
    """Add the spaces that stand on the last block."""
    task, last = w.task, address(state.placed[state.now.n_placed - 1])
    level = last.at.hi[2]
    if task.size[2] - level < task.least[2] or last.top.lo[0] == last.top.hi[0]:
        return
    if not grow(w, address(w.pieces[0]), address(w.max_pieces[0]), MAX_FLOORS + 1, sizeof(Space)):
        return
    floors = cython.declare(Rect[13])
    whole: cython.int = 0 if task.blocks[last.block].round else _floors(w, state, floors)
    w.n_pieces[0] = whole + (task.bridges and _add_bridge(w, state, floors, whole))
    for index in range(w.n_pieces[0]):
        piece = address(w.pieces[0][index])
        piece.floor, piece.bridging = floors[index], index == whole
        piece.room.lo[2], piece.room.hi[2] = level, task.size[2]
        for axis in range(2):
            piece.room.lo[axis] = max(piece.floor.lo[axis] - task.overhang, 0)
            piece.room.hi[axis] = min(piece.floor.hi[axis] + task.overhang, task.size[axis])
    for index in range(state.now.n_placed - 1):
        solid = address(state.placed[index].at)
        for number in range(w.n_pieces[0] - 1 if solid.hi[2] > level else -1, -1, -1):
            room = address(w.pieces[0][number].room)
            if cross(room, solid, 0) & cross(room, solid, 1) & cross(room, solid, 2):
                entered = w.pieces[0][number]
                w.n_pieces[0] -= 1
                w.pieces[0][number] = w.pieces[0][w.n_pieces[0]]
                _cut(w, address(entered), solid, False)
        if w.n_pieces[0] > MAX_PIECES:
            _thin_out(w)
    kept: cython.int = 0
    n_near: cython.int = 0
    for index in range(state.now.n_spaces):
        needless: cython.bint = False
        if state.spaces[index].room.lo[2] == level:
            for number in range(w.n_pieces[0]):
                needless |= _holds(task, address(w.pieces[0][number]), address(state.spaces[index]))
            if needless:
                continue
            w.near[n_near] = kept
            n_near += 1
        state.spaces[kept] = state.spaces[index]
        kept += 1
    state.now.n_spaces = kept
    w.work += 3 * (state.now.n_placed + kept)
    _admit(w, state, 0, w.near, n_near)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def occupy(w: WorkerP, state: StateP) -> cython.void:
    """Take the last placed block out of the free room.

    A piece lies against one face of the block, so only a space that does too can hold it.
    """
    count = before = state.now.n_spaces
    if not grow(w, address(w.near), address(w.max_near), 7 * cast(i64, count), sizeof(cython.int)):
        return
    solid = address(state.placed[state.now.n_placed - 1].at)
    n_near = cython.declare(cython.int[6])
    memset(n_near, 0, sizeof(n_near))
    w.work += 60 + 4 * count
    index: cython.int = 0
    while index < count:
        room = address(state.spaces[index].room)
        touches: cython.bint = True
        for axis in range(3):
            touches &= (room.lo[axis] <= solid.hi[axis]) & (solid.lo[axis] <= room.hi[axis])
        if touches:
            along, across = cross(room, solid, 0), cross(room, solid, 1)
            if along & across & cross(room, solid, 2):
                _cut(w, address(state.spaces[index]), solid, True)
                count -= 1
                state.spaces[index] = state.spaces[count]
                continue
            side: cython.int = along + (along & across)
            against: cython.int = 2 * side + (room.lo[side] == solid.hi[side])
            w.near[against * before + n_near[against]] = index
            n_near[against] += 1
        index += 1
    state.now.n_spaces = count
    for face in range(6):
        if w.n_pieces[face]:
            _admit(w, state, face, w.near + face * before, n_near[face])
    if w.task.supported:
        _open_above(w, state)
