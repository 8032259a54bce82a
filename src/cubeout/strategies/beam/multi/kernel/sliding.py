# cython: infer_types=True
"""Inserts a box into a load whose boxes need no support, and so can slide out of its way.

Each pair of pieces is held apart along one axis. Along each axis that gives every piece an earliest
and a latest position, as in a project's schedule. A new box clears a piece if, along some axis, the
piece can end before it or start after it; and all such pieces can do so at once. So each position
along an axis has a set of pieces that it does not clear, and those in all three sets are ejected.
"""

import cython
from cython import address
from cython.cimports.cubeout.strategies.beam.kernel.structs import bit, i64, lowest_bit, u64
from cython.cimports.cubeout.strategies.beam.multi.kernel.loads import lightened, remove, rivals_of
from cython.cimports.cubeout.strategies.beam.multi.kernel.structs import (
    SLOTS,
    CargoP,
    Edge,
    EdgesByAxis,
    InsertionP,
    LoadP,
    PieceP,
    SetsByAxis,
    chance,
    cost_of,
)

#: A pair is held apart along the axis of its widest gap, give or take this share of the container.
_WHIM = cython.declare(cython.double, 0.6)
#: A shake parts the pieces anywhere up to this far along, so at times it slides them all back.
_SHAKE_REACH = cython.declare(cython.double, 1.2)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _sort(edges: cython.pointer[Edge], count: cython.int) -> cython.void:
    for index in range(1, count):
        edge, slot = edges[index], index
        while slot and edges[slot - 1].at > edge.at:
            edges[slot] = edges[slot - 1]
            slot -= 1
        edges[slot] = edge


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _index(edges: cython.pointer[Edge], count: cython.int) -> cython.void:
    """Sort edges that each name their own piece, and have each name those before it instead."""
    _sort(edges, count)
    before: u64 = 0
    for index in range(count):
        own: u64 = edges[index].before
        edges[index].before = before
        before |= own
    edges[count].at, edges[count].before = 1 << 62, before


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _gap(one: PieceP, other: PieceP, axis: cython.int) -> i64:
    """Return how far apart two pieces are along an axis; negative if they overlap along it."""
    return max(
        one.lo[axis] - other.lo[axis] - other.size[axis],
        other.lo[axis] - one.lo[axis] - one.size[axis],
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _schedule(load: LoadP, axis: cython.int, behind: cython.pointer[u64]) -> cython.void:
    """Work out the slack along one axis, given the pieces that each must stay behind."""
    order = cython.declare(Edge[SLOTS])
    count, pieces = load.count, address(load.pieces[0])
    early, late = address(load.early[axis][0]), address(load.late[axis][0])
    for index in range(count):
        order[index].at, order[index].before = pieces[index].lo[axis], bit(index)
        early[index], late[index] = 0, load.room.size[axis] - pieces[index].size[axis]
    _sort(order, count)
    for turn in range(count):
        own = lowest_bit(order[turn].before)
        others: u64 = behind[own]
        while others:
            other = lowest_bit(others)
            early[other] = max(early[other], early[own] + pieces[own].size[axis])
            others &= others - 1
        own = lowest_bit(order[count - 1 - turn].before)
        others = behind[own]
        while others:
            late[own] = min(late[own], late[lowest_bit(others)] - pieces[own].size[axis])
            others &= others - 1
    for index in range(count):
        load.ends[axis][index] = Edge(early[index] + pieces[index].size[axis], bit(index))
        load.starts[axis][index] = Edge(late[index], bit(index))
    _index(load.ends[axis], count)
    _index(load.starts[axis], count)


def measure_slack(cargo: CargoP, load: LoadP) -> cython.void:
    """Hold each pair apart along an axis on which they are far apart now, and find the slack."""
    behind = cython.declare(SetsByAxis)
    scale = cython.declare(cython.double[3])
    for axis in range(3):
        scale[axis] = 1.0 / load.room.size[axis]
    for index in range(load.count):
        own = address(load.pieces[index])
        behind[0][index] = behind[1][index] = behind[2][index] = 0
        for earlier in range(index):
            other = address(load.pieces[earlier])
            chosen: cython.int = 0
            widest: cython.double = -1
            for axis in range(3):
                gap = _gap(own, other, axis)
                if gap >= 0:
                    width: cython.double = gap * scale[axis] + _WHIM * chance(cargo)
                    if width > widest:
                        chosen, widest = axis, width
            if own.lo[chosen] < other.lo[chosen]:
                behind[chosen][index] |= bit(earlier)
            else:
                behind[chosen][earlier] |= bit(index)
    for axis in range(3):
        _schedule(load, axis, behind[axis])
    cargo.work += 100 + (100 + 15 * load.count) * load.count


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _part(load: LoadP, axis: cython.int, at: i64) -> cython.void:
    """Slide back the pieces that can end by `at`, and slide the others forward."""
    for index in range(load.count):
        piece, early = address(load.pieces[index]), load.early[axis][index]
        piece.lo[axis] = early if early + piece.size[axis] <= at else load.late[axis][index]


def shake(cargo: CargoP, load: LoadP) -> cython.void:
    """Slide the pieces at random, so that other axes may come to hold them apart."""
    for axis in range(3):
        _part(load, axis, cython.cast(i64, chance(cargo) * _SHAKE_REACH * load.room.size[axis]))


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _positions(load: LoadP, axis: cython.int, side: i64, found: cython.pointer[Edge]) -> cython.int:
    """List the positions along an axis that no other betters, each with the pieces in its way."""
    ends, starts = address(load.ends[axis][0]), address(load.starts[axis][0])
    last: i64 = load.room.size[axis] - side
    at: i64 = 0
    count: cython.int = 0
    while at <= last:
        while ends.at <= at:
            ends += 1
        while starts.at < at + side:
            starts += 1
        in_the_way: u64 = starts.before & ~ends.before
        if count and not in_the_way & ~found[count - 1].before:
            count -= 1
        found[count].at, found[count].before = at, in_the_way
        count += not count or (found[count - 1].before & ~in_the_way) != 0
        at = ends.at
    return count


def find_gap(cargo: CargoP, load: LoadP, number: cython.int, best: InsertionP) -> cython.void:
    """Put in `best` the cheapest insertion of a box, if it costs less than `best` does."""
    item = address(cargo.items[number])
    poses = address(load.room.poses[item.kind])
    along = cython.declare(EdgesByAxis)
    counts = cython.declare(cython.int[3])
    rivals = rivals_of(cargo, load, item) if cargo.conflicts else 0
    for pose in range(poses.count):
        for axis in range(3):
            counts[axis] = _positions(load, axis, poses.size[pose][axis], along[axis])
        cargo.work += 40 + 12 * load.count + 8 * counts[0] * counts[1] * counts[2]
        for x in range(counts[0]):
            for y in range(counts[1]):
                column: u64 = along[0][x].before & along[1][y].before
                for z in range(counts[2]):
                    ejected: u64 = column & along[2][z].before | rivals
                    cost = cost_of(cargo, load, ejected)
                    if cost < best.cost and cargo.resources:
                        ejected = lightened(cargo, load, item, ejected)
                        cost = cost_of(cargo, load, ejected)
                    if cost < best.cost:
                        best.cost, best.ejected, best.piece.item = cost, ejected, number
                        best.piece.lo[0], best.piece.lo[1] = along[0][x].at, along[1][y].at
                        best.piece.lo[2], best.piece.size = along[2][z].at, poses.size[pose]
                        if not ejected:
                            return


def open_gap(load: LoadP, insertion: InsertionP) -> cython.void:
    """Carry out an insertion."""
    for axis in range(3):
        _part(load, axis, insertion.piece.lo[axis])
    remove(load, insertion.ejected)
    load.pieces[load.count] = insertion.piece
    load.count += 1
