# cython: infer_types=True
"""The complete search for pieces that fill the room exactly.

With no slack, each inner corner of the free room must take the corner of a piece. The search
branches at the corner that has the fewest choices. A piece is a choice only if the gaps that it
leaves, along the three edges from the corner, are sums of the other pieces' sides.

Most tilings can be built without the free room getting ragged. So the search first allows few
maximal spaces, and then more and more, until it has postponed nothing.
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.host import exhausted
from cython.cimports.cubeout.strategies.exact.kernel.rules import accept
from cython.cimports.cubeout.strategies.exact.kernel.spaces import SpacesPtr, carve, empty_room
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    FITS,
    FITS_RELAXED,
    INFEASIBLE,
    MAX_BOXES,
    MAX_ORIENTATIONS,
    UNKNOWN,
    Mask,
    PiecePtr,
    Steps,
    StepsPtr,
    SubproblemPtr,
    Verdict,
    bit,
    first_bits,
    holds,
    mix,
    put,
)
from cython.cimports.cubeout.strategies.exact.kernel.tiling import (
    MEMORY,
    Corner,
    CornerPtr,
    TilerPtr,
)
from cython.cimports.libc.string import memset

#: One piece in a corner leaves this many maximal spaces.
_FEW_SPACES = cython.declare(cython.int, 3)
#: Volumes this close, relatively, are compared as integers.
_CLOSE = cython.declare(cython.double, 1e-13)
#: Below this, close volumes differ by less than 2**64, so their low 64 bits tell them apart.
_LARGEST_VOLUME = cython.declare(cython.double, 1e32)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _low_bits(size: StepsPtr) -> Mask:
    return cython.cast(Mask, size[0]) * cython.cast(Mask, size[1]) * cython.cast(Mask, size[2])


def has_no_slack(subproblem: SubproblemPtr) -> cython.bint:
    """Return whether the pieces have exactly the volume of the tight room."""
    room = (
        cython.cast(cython.double, subproblem.tight[0]) * subproblem.tight[1] * subproblem.tight[2]
    )
    if room > _LARGEST_VOLUME or abs(room - subproblem.volume) > room * _CLOSE:
        return False
    slack = _low_bits(subproblem.tight)
    for piece in range(subproblem.count):
        slack -= _low_bits(subproblem.pieces[piece].orientation[0])
    return slack == 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fills(tiler: TilerPtr, pieces: Mask, axis: cython.int, gap: Steps) -> cython.bint:
    """Return whether a row of some of `pieces` is exactly `gap` long; True once work runs out."""
    if gap <= 0 or pieces == 0:
        return gap == 0
    row = tiler.rows + mix(mix(axis, gap), pieces) % MEMORY
    if row.stamp == tiler.stamp and row.pieces == pieces and row.gap == gap and row.axis == axis:
        return row.fills
    tiler.subproblem.meter.work += 40
    if exhausted(tiler.subproblem.meter):
        return True
    first: cython.int = 0
    while not pieces & bit(first):
        first += 1
    piece, others = tiler.subproblem.pieces + first, pieces ^ bit(first)
    fills: cython.bint = False
    for orientation in range(piece.orientations):
        fills = fills or _fills(tiler, others, axis, gap - piece.orientation[orientation][axis])
    fills = fills or _fills(tiler, others, axis, gap)
    row.stamp, row.pieces, row.gap, row.axis, row.fills = tiler.stamp, pieces, gap, axis, fills
    return fills


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _is_corner(spaces: SpacesPtr, index: cython.int) -> cython.bint:
    """Return whether a space's low corner is closed on three sides, and not met earlier."""
    point: StepsPtr = spaces.list[index].low
    for other in range(spaces.count):
        space = spaces.list + other
        inside: cython.bint = True
        same: cython.bint = True
        for axis in range(3):
            inside &= (space.low[axis] <= point[axis]) & (point[axis] < space.high[axis])
            same &= space.low[axis] == point[axis]
        if inside and (other < index or not same):
            return False
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _same_point(one: StepsPtr, other: StepsPtr) -> cython.bint:
    return one[0] == other[0] and one[1] == other[1] and one[2] == other[2]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fits_at(spaces: SpacesPtr, first: cython.int, size: StepsPtr) -> cython.bint:
    """Return whether a space that shares the low corner of space `first` holds `size`."""
    for index in range(first, spaces.count):
        space = spaces.list + index
        if _same_point(space.low, spaces.list[first].low) and holds(space, size):
            return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _list_choices(
    tiler: TilerPtr, spaces: SpacesPtr, first: cython.int, left: Mask, corner: CornerPtr
) -> cython.void:
    """List the pieces and ways that may go into the low corner of space `first`."""
    subproblem = tiler.subproblem
    edges = cython.declare(Steps[3])
    for axis in range(3):
        corner.at[axis], edges[axis] = spaces.list[first].low[axis], 0
    for index in range(first, spaces.count):
        for axis in range(3 if _same_point(spaces.list[index].low, corner.at) else 0):
            edges[axis] = max(edges[axis], spaces.list[index].high[axis] - corner.at[axis])
    corner.count, shape = 0, -1
    subproblem.meter.work += 64 * subproblem.count
    for piece in range(subproblem.count):
        if not left & bit(piece) or subproblem.pieces[piece].shape == shape:
            continue
        shape = subproblem.pieces[piece].shape
        for orientation in range(subproblem.pieces[piece].orientations):
            size: StepsPtr = subproblem.pieces[piece].orientation[orientation]
            possible = _fits_at(spaces, first, size)
            for axis in range(3):
                gap = edges[axis] - size[axis]
                possible = possible and _fills(tiler, left ^ bit(piece), axis, gap)
            if possible:
                corner.piece[corner.count], corner.orientation[corner.count] = piece, orientation
                corner.count += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _has_space(piece: PiecePtr, spaces: SpacesPtr) -> cython.bint:
    for index in range(spaces.count):
        for orientation in range(piece.orientations):
            if holds(spaces.list + index, piece.orientation[orientation]):
                return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fingerprint(tiler: TilerPtr, spaces: SpacesPtr, left: Mask) -> Mask:
    """Return a hash of the pieces left and the free room, however that was come by."""
    total = mix(mix(mix(0, tiler.stamp), tiler.most_spaces), left)
    for index in range(spaces.count):
        state: Mask = 1
        for axis in range(3):
            state = mix(mix(state, spaces.list[index].low[axis]), spaces.list[index].high[axis])
        total += state
    return total


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fill(tiler: TilerPtr, depth: cython.int, left: Mask) -> cython.bint:
    """Place the pieces that are `left`. Return whether the search is over."""
    subproblem, spaces = tiler.subproblem, tiler.free + depth
    if left == 0:
        tiler.verdict = FITS if accept(subproblem) else FITS_RELAXED
        return tiler.verdict == FITS
    subproblem.meter.work += 200 + 60 * spaces.count
    if spaces.partial or exhausted(subproblem.meter):
        if tiler.verdict == INFEASIBLE:
            tiler.verdict = UNKNOWN
        return True
    for piece in range(subproblem.count):
        if left & bit(piece) and not _has_space(subproblem.pieces + piece, spaces):
            return False
    if spaces.count > tiler.most_spaces:
        tiler.postponed = True
        return False
    fingerprint = _fingerprint(tiler, spaces, left)
    if tiler.dead_ends[fingerprint % MEMORY] == fingerprint:
        return False
    best, corner = cython.declare(Corner), cython.declare(Corner)
    memset(cython.address(best), 0, cython.sizeof(Corner))
    fewest: cython.int = MAX_BOXES * MAX_ORIENTATIONS + 1
    for index in range(spaces.count):
        if fewest > 1 and _is_corner(spaces, index):
            _list_choices(tiler, spaces, index, left, cython.address(corner))
            if corner.count < fewest:
                best, fewest = corner, corner.count
    thinnest = cython.declare(Steps[3], [1, 1, 1])
    for choice in range(best.count):
        piece = best.piece[choice]
        spot = cython.address(subproblem.at[piece])
        put(
            spot,
            best.at[0],
            best.at[1],
            best.at[2],
            subproblem.pieces[piece].orientation[best.orientation[choice]],
        )
        carve(spaces, spot, thinnest, spaces + 1)
        if _fill(tiler, depth + 1, left ^ bit(piece)):
            return True
    if tiler.verdict == INFEASIBLE:  # Once rules have refused a tiling, the way here matters too.
        tiler.dead_ends[fingerprint % MEMORY] = fingerprint
    return False


def tile(tiler: TilerPtr, subproblem: SubproblemPtr) -> Verdict:
    """Search a subproblem that has no slack."""
    tiler.subproblem, tiler.verdict = subproblem, INFEASIBLE
    tiler.stamp += 1
    subproblem.core = subproblem.count
    empty_room(tiler.free, subproblem.tight)
    tiler.most_spaces, tiler.postponed = _FEW_SPACES, True
    while tiler.postponed:
        tiler.postponed = False
        if _fill(tiler, 0, first_bits(subproblem.count)):
            break
        tiler.most_spaces += 1 + tiler.most_spaces // 6
    return tiler.verdict
