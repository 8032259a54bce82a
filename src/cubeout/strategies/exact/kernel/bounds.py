# cython: infer_types=True
"""Quick proofs that boxes do not fit, whatever the rules.

Push every box of a layout towards one corner: it then ends at a sum of sides, so the room can be
cut down to the largest such sum. A dual feasible function maps sides so that those which fit in a
row still do. With one for each axis, the mapped boxes must fit by volume (Fekete and Schepers).
"""

import cython
from cython.cimports.cubeout.strategies.exact.kernel.bounds import FUNCTIONS, Mapped
from cython.cimports.cubeout.strategies.exact.kernel.structs import (
    MAX_BOXES,
    PiecePtr,
    Steps,
    StepsPtr,
    SubproblemPtr,
)

#: A mapped volume must exceed the room by more than rounding can explain.
_OVERFULL = cython.declare(cython.double, 1 + 1e-9)
#: With more sums of sides than this, one of them all but fills the room.
_MOST_SUMS = cython.declare(cython.int, 400)


def can_share(one: PiecePtr, other: PiecePtr, room: StepsPtr) -> cython.bint:
    """Return whether two pieces, with only their ways that fit the room, fit in it together."""
    for ours in range(one.orientations):
        for theirs in range(other.orientations):
            for axis in range(3):
                if one.orientation[ours][axis] + other.orientation[theirs][axis] <= room[axis]:
                    return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _least_waste(
    subproblem: SubproblemPtr, axis: cython.int, first: cython.int, gap: Steps, tries: cython.p_int
) -> Steps:
    """Return the least of `gap` that a row of pieces from `first` on leaves; 0 if tries run out."""
    tries[0] -= 1
    waste: Steps = gap if tries[0] > 0 else 0
    for index in range(first, subproblem.count):
        piece = subproblem.pieces + index
        if index > first and piece.shape == subproblem.pieces[index - 1].shape:
            continue
        for orientation in range(piece.orientations):
            side = piece.orientation[orientation][axis]
            fresh: cython.bint = side <= gap
            for earlier in range(orientation):
                fresh &= piece.orientation[earlier][axis] != side
            if fresh and waste:
                waste = min(waste, _least_waste(subproblem, axis, index + 1, gap - side, tries))
        if waste == 0:
            break
    return waste


def tighten(subproblem: SubproblemPtr) -> cython.void:
    """Cut the room down to the largest sums of sides."""
    for axis in range(3):
        tries: cython.int = _MOST_SUMS
        side = subproblem.bin.room[axis]
        subproblem.tight[axis] = side - _least_waste(
            subproblem, axis, 0, side, cython.address(tries)
        )
        subproblem.meter.work += 40 * (_MOST_SUMS - tries)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _mapped(side: Steps, room: Steps, function: cython.int) -> cython.double:
    """Return a side's share of the room under one of the dual feasible functions."""
    if function == 0 or side * (function + 1) % room == 0:
        return cython.cast(cython.double, side) / room
    return cython.cast(cython.double, side * (function + 1) // room) / function


def is_refuted(subproblem: SubproblemPtr) -> cython.bint:
    """Return whether some mapping overfills the tight room, and if so set the subproblem's core."""
    mapped = cython.declare(Mapped[MAX_BOXES])
    for piece in range(subproblem.count):
        for orientation in range(subproblem.pieces[piece].orientations):
            for axis in range(3):
                side, room = (
                    subproblem.pieces[piece].orientation[orientation][axis],
                    subproblem.tight[axis],
                )
                for function in range(FUNCTIONS):
                    mapped[piece].share[orientation][axis][function] = _mapped(side, room, function)
    subproblem.meter.work += 800 * subproblem.count
    enough = subproblem.count + 1
    for triple in range(FUNCTIONS * FUNCTIONS * FUNCTIONS):
        x, y, z = (
            triple % FUNCTIONS,
            triple // FUNCTIONS % FUNCTIONS,
            triple // FUNCTIONS // FUNCTIONS,
        )
        total = 0.0
        for piece in range(enough - 1):
            least = 1.0
            for orientation in range(subproblem.pieces[piece].orientations):
                share = mapped[piece].share[orientation]
                least = min(least, share[0][x] * share[1][y] * share[2][z])
            total += least
            if total > _OVERFULL:
                enough = piece + 1
                break
    subproblem.core = enough
    return enough <= subproblem.count
